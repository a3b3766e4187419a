package planar_test

import (
	"strings"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

// forEach runs a test on a design of each family, with a passband inside its own and a stopband.
func forEach(t *testing.T, test func(*testing.T, physics.Request, dt.Inputs)) {
	board := dt.Inputs{"substrate": "RO4003C", "substrate_height_mm": 0.813, "return_loss_db": 20, "filter_order": 5}
	for _, c := range []struct {
		family         string
		in             dt.Inputs
		from, to, stop float64
	}{
		{"stepped", dt.Inputs{"low_impedance_ohm": 20, "high_impedance_ohm": 110, "cutoff_ghz": 2}, 1e9, 1.9e9, 3.6e9},
		{"stub", dt.Inputs{"band": "bandpass", "center_ghz": 2, "bandwidth_pct": 50}, 1.7e9, 2.4e9, 3.1e9},
		{"coupled-line", dt.Inputs{"center_ghz": 5, "bandwidth_pct": 10}, 4.85e9, 5.15e9, 4.4e9},
		{"gap-coupled", dt.Inputs{"center_ghz": 10, "bandwidth_pct": 2}, 9.95e9, 10.05e9, 9.75e9},
	} {
		t.Run(c.family, func(t *testing.T) {
			r := physics.Request{Family: c.family, Stopbands: []physics.Stopband{{Name: "stop", From: c.stop, To: c.stop, Rejection: 15}}}
			r.Passband.From, r.Passband.To, r.Passband.ReturnLoss = c.from, c.to, 16
			test(t, r, board.With(c.in))
		})
	}
}

func TestAutoOrderIsTheLowestThatMeets(t *testing.T) {
	forEach(t, func(t *testing.T, r physics.Request, in dt.Inputs) {
		for _, rejection := range []float64{10, 18, 26, 34, 42} {
			r.Stopbands[0].Rejection = rejection
			lowest := 1
			for lowest < 20 && !(dt.Design(t, r, in.With(dt.Inputs{"filter_order": lowest})).Number("margin_db") >= 0) {
				lowest++
			}
			dt.Near(t, "the order", dt.OK(t, r, in.With(dt.Inputs{"filter_order": "auto"})).Number("filter_order"), float64(lowest), 0)
		}
	})
}

func TestYieldFallsAsToleranceGrows(t *testing.T) {
	forEach(t, func(t *testing.T, r physics.Request, in dt.Inputs) {
		var yields []float64
		for _, tolerance := range []float64{1e-4, 0.03, 1} {
			yields = append(yields, dt.OK(t, r, in.With(dt.Inputs{"tolerance_mm": tolerance, "trials": 40})).Number("yield_pct"))
		}
		if !(yields[0] == 100 && yields[1] >= yields[2] && yields[2] < 25) {
			t.Errorf("the yields are %v", yields)
		}
	})
}

func TestASubstrateInTheWrongUnitIsInvalid(t *testing.T) {
	forEach(t, func(t *testing.T, r physics.Request, in dt.Inputs) {
		row := dt.Design(t, r, in.With(dt.Inputs{"substrate_height_mm": 225555}))
		if row.Word("status") != "invalid" || !strings.Contains(row.Word("message"), "check the units") {
			t.Errorf("%s: %s", row.Word("status"), row.Word("message"))
		}
	})
}
