package physics_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
	"filtersweep/physics/table"
)

// shift adds to a column, or to each entry of a list.
func shift(r dt.Row, name string, by float64) {
	if v := r.Get(name); v.Kind == table.Number {
		r.Set(name, table.Value{Kind: table.Number, Number: v.Number + by})
	}
	for i := range r.List(name) {
		r.List(name)[i] += by
	}
}

// etched moves each edge of a board's copper outward.
func etched(r dt.Row, by float64) {
	for _, name := range []string{"port_width_mm", "widths_mm", "stub_widths_mm", "neck_width_mm"} {
		shift(r, name, 2*by)
	}
	shift(r, "gaps_mm", -2*by)
	if r.Number("neck_length_mm") > 0 {
		shift(r, "neck_length_mm", -2*by)
	}
	switch lengths := r.List("lengths_mm"); r.Word("family") {
	case "stepped": // wide, narrow, wide
		lengths[0], lengths[1], lengths[2] = lengths[0]+2*by, lengths[1]-2*by, lengths[2]+2*by
	case "stub":
		shift(r, "stub_lengths_mm", by)
	case "coupled-line":
		shift(r, "lengths_mm", by)
	case "interdigital":
		shift(r, "lengths_mm", by)
	case "hairpin":
		shift(r, "lengths_mm", 2*by)
		shift(r, "arm_spacings_mm", -2*by)
		shift(r, "tap_mm", by)
	case "gap-coupled":
		shift(r, "lengths_mm", 2*by)
	}
}

// Each error that a whole board or guide shares is drawn here again, built, and swept with its loss.
func TestSharedErrorsAgainstASeparateMonteCarlo(t *testing.T) {
	apply := map[string]func(r dt.Row, by float64){
		"permittivity_tolerance_pct":    func(r dt.Row, by float64) { shift(r, "permittivity", by/100*r.Number("permittivity")) },
		"substrate_height_tolerance_mm": func(r dt.Row, by float64) { shift(r, "substrate_height_mm", by) },
		"etch_tolerance_mm":             etched,
		"width_tolerance_mm":            func(r dt.Row, by float64) { shift(r, "width_mm", by) },
	}
	board := dt.Inputs{"substrate": "RO4003C", "substrate_height_mm": 1.524, "return_loss_db": 24, "filter_order": 3}
	lowpass, band := board.With(dt.Inputs{"cutoff_ghz": 2}), board.With(dt.Inputs{"center_ghz": 2, "bandwidth_pct": 8})
	stepped := lowpass.With(dt.Inputs{"low_impedance_ohm": 20, "high_impedance_ohm": 100})
	guide := dt.Inputs{"waveguide": "WR-90", "return_loss_db": 24, "filter_order": 3}
	for _, c := range []struct {
		family   string
		in       dt.Inputs
		from, to float64 // the passband, in GHz
		limits   map[string]float64
	}{
		{"coupled-line", band, 1.935, 2.065, map[string]float64{"permittivity_tolerance_pct": 3}},
		{"coupled-line", band, 1.935, 2.065, map[string]float64{"substrate_height_tolerance_mm": 0.25}},
		{"coupled-line", band, 1.935, 2.065, map[string]float64{"etch_tolerance_mm": 0.05}},
		{"coupled-line", band, 1.935, 2.065, map[string]float64{"permittivity_tolerance_pct": 3, "substrate_height_tolerance_mm": 0.2, "etch_tolerance_mm": 0.04}},
		{"hairpin", band.With(dt.Inputs{"model": "closed-form"}), 1.935, 2.065, map[string]float64{"etch_tolerance_mm": 0.08}},
		{"interdigital", band.With(dt.Inputs{"model": "closed-form"}), 1.935, 2.065, map[string]float64{"etch_tolerance_mm": 0.15}},
		{"stepped", stepped, 0.1, 1.95, map[string]float64{"etch_tolerance_mm": 0.3}},
		{"stub", lowpass, 0.1, 1.95, map[string]float64{"etch_tolerance_mm": 0.15}},
		{"gap-coupled", board.With(dt.Inputs{"substrate": "alumina", "center_ghz": 8, "bandwidth_pct": 1}), 7.97, 8.03, map[string]float64{"etch_tolerance_mm": 0.006}},
		{"post", guide.With(dt.Inputs{"center_ghz": 10, "bandwidth_pct": 4}), 9.83, 10.17, map[string]float64{"width_tolerance_mm": 0.4}},
		{"corrugated", filterI.With(dt.Inputs{"filter_order": 9}), 10.7, 11.95, map[string]float64{"width_tolerance_mm": 0.9}},
	} {
		trials := 400
		if testing.Short() {
			trials = 100
		}
		in, name := c.in.With(dt.Inputs{"trials": trials}), c.family
		for column, limit := range c.limits {
			in[column] = limit
		}
		if len(c.limits) == 1 {
			for column := range c.limits {
				name += " " + strings.Split(column, "_tolerance")[0]
			}
		}
		t.Run(name, func(t *testing.T) {
			request := ask(c.family)
			request.Passband = physics.Passband{From: c.from * 1e9, To: c.to * 1e9, ReturnLoss: 19}
			r := dt.OK(t, request, in)
			random, passed := rand.New(rand.NewPCG(7, 7)), 0
			for range trials {
				built := dt.Row{Row: r.Clone()}
				for _, f := range r.Schema.Fields() {
					if limit, ok := c.limits[f.Name]; ok {
						apply[f.Name](built, limit*(2*random.Float64()-1))
					}
				}
				if filter, err := physics.Restore(c.family, built.Row); err == nil {
					if swept, _ := dt.Sweep(t, filter, c.from*1e9, c.to*1e9, 41); swept >= 18.95 {
						passed++
					}
				}
			}
			wantYield(t, r, passed)
		})
	}
}

// FR-4 is sold with a permittivity anywhere from 4.2 to 4.6.
func TestYieldOnFR4CountsItsPermittivity(t *testing.T) {
	request := ask("coupled-line")
	request.Passband = physics.Passband{From: 2.4e9, To: 2.4835e9, ReturnLoss: 14}
	in := dt.Inputs{"substrate": "FR-4", "substrate_height_mm": 1.6, "center_ghz": 2.4414, "bandwidth_pct": 5, "return_loss_db": 22, "filter_order": 3, "tolerance_mm": 0.025}
	machined := dt.OK(t, request, in).Number("yield_pct")
	r := dt.OK(t, request, in.With(dt.Inputs{"permittivity_tolerance_pct": 100 * 0.2 / 4.4}))
	passing := 0.0 // the share of the range of permittivity that keeps the return loss
	for i := range 40 {
		built := dt.Row{Row: r.Clone()}
		shift(built, "permittivity", 0.01*(float64(i)-19.5))
		swept, _ := dt.Sweep(t, built.Filter(t), 2.4e9, 2.4835e9, 41)
		if swept >= 13.95 {
			passing += 2.5
		} else if (i == 0 || i == 39) && swept > 12 {
			t.Errorf("at the end of the range the return loss is still %g dB", swept)
		}
	}
	t.Logf("%g %% with machining alone, and %g %% with the permittivity, against %g %% of its range", machined, r.Number("yield_pct"), passing)
	dt.Near(t, "the yield with machining alone", machined, 100, 1)
	dt.Near(t, "the yield", r.Number("yield_pct"), passing, 11)
	if passing > 70 {
		t.Errorf("%g %% of the range passes, which tests little", passing)
	}
}
