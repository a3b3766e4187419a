package physics_test

import (
	"math"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

// At its cutoff a Butterworth ladder of g = 1, 2, 1 passes half of 1 W, which is 10/√2 V across the load.
// The currents follow from there, with susceptances of 1 and a reactance of 2, in units of 50 Ω.
func TestEachPartHasItsOwnStress(t *testing.T) {
	r := dt.OK(t, ask("ladder"), dt.Inputs{"response": "butterworth", "filter_order": 3, "cutoff_ghz": 0.1})
	filter, err := physics.Restore("ladder", r.Row)
	if err != nil {
		t.Fatal(err)
	}
	parts, err := filter.Stresses([]physics.Interval{{From: 0.1e9, To: 0.1e9}})
	if err != nil || len(parts) != 3 {
		t.Fatal(parts, err)
	}
	load := 10 / math.Sqrt2
	for i, want := range []physics.PartStress{
		{Name: "C1", Volts: load * math.Sqrt(5), Amperes: load * math.Sqrt(5) / 50},
		{Name: "L2", Volts: load * 2 * math.Sqrt2, Amperes: load * math.Sqrt2 / 50},
		{Name: "C3", Volts: load, Amperes: load / 50},
	} {
		if parts[i].Name != want.Name {
			t.Errorf("part %d is %s, not %s", i, parts[i].Name, want.Name)
		}
		dt.Near(t, want.Name+"'s voltage", parts[i].Volts, want.Volts, 1e-4)
		dt.Near(t, want.Name+"'s current", parts[i].Amperes, want.Amperes, 1e-5)
	}
}

func TestAPassbandFromDCWarnsOnlyIfMultipactorIsAsked(t *testing.T) {
	in := dt.Inputs{"outer_diameter_mm": 7, "cutoff_ghz": 2, "max_attenuation_at_ghz": 6, "return_loss_db": 20, "filter_order": 3, "metal": "silver"}
	if r := dt.OK(t, ask("coax"), in); warns(r, "multipactor") {
		t.Errorf("it warns %q", r.Get("warnings").Texts)
	}
	if r := dt.OK(t, ask("coax"), in.With(dt.Inputs{"multipactor_threshold_v_per_ghz_mm": 60})); !warns(r, "multipactor") {
		t.Error("it does not say why there is no multipactor power")
	}
}
