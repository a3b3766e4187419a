package physics_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

// wantYield holds a yield to another estimate from as many trials, within three standard errors of
// their difference. Both must be far from 0 and 100 %, where any two would agree.
func wantYield(t *testing.T, r dt.Row, passed int) {
	t.Helper()
	n := r.Number("trials")
	p := float64(passed) / n
	t.Logf("%.1f %%, and %.1f %% independently", r.Number("yield_pct"), 100*p)
	if dt.Near(t, "the yield", r.Number("yield_pct"), 100*p, 300*math.Sqrt(2*p*(1-p)/n)); n*p*(1-p) < 5 {
		t.Errorf("a yield of %g tests little", p)
	}
}

// The independent Monte Carlo shares nothing with the product but the nominal values.
func TestYieldOfALadderAgainstItsImpedance(t *testing.T) {
	const trials, tolerance = 4000, 0.05
	request := ask("ladder", stop("s", 2, 3, 30.5))
	request.Passband = physics.Passband{To: 0.95e9, ReturnLoss: 17.5}
	r := dt.OK(t, request, ladder.With(dt.Inputs{"tolerance_pct": 100 * tolerance, "trials": trials}))
	random, passed := rand.New(rand.NewPCG(7, 7)), 0
	for range trials {
		l, c := slices.Clone(r.List("inductances_nh")), slices.Clone(r.List("capacitances_pf"))
		for i := range l {
			l[i] *= 1 + tolerance*(2*random.Float64()-1)
			c[i] *= 1 + tolerance*(2*random.Float64()-1)
		}
		reflection := func(ghz float64) float64 {
			z := complex(50, 0)
			for i := range slices.Backward(l) {
				z = 1/(1/z+complex(0, 2e-3*math.Pi*ghz*c[i])) + complex(0, 2*math.Pi*ghz*l[i])
			}
			return cmplx.Abs((z - 50) / (z + 50))
		}
		worst := 0.0
		for i := range 96 {
			worst = max(worst, reflection(0.01*float64(i)))
		}
		if -20*math.Log10(worst) >= 17.45 && -10*math.Log10(1-math.Pow(reflection(2), 2)) >= 30.5 {
			passed++
		}
	}
	wantYield(t, r, passed)
}

// No lossy guide is matched at its cutoff, so the trials leave the loss out there, as the row does.
func TestAPassbandFromTheCutoffHasTheYieldOfPerfectWalls(t *testing.T) {
	request := ask("corrugated")
	request.Passband.ReturnLoss = 22
	in := dt.Inputs{
		"waveguide": "WR-75", "height_mm": 4, "cutoff_ghz": 12, "max_attenuation_at_ghz": 16, "return_loss_db": 26, "filter_order": 9,
		"tolerance_mm": 0.05, "trials": 400,
	}
	perfect := dt.OK(t, request, in)
	wantYield(t, dt.OK(t, request, in.With(dt.Inputs{"metal": "silver"})), int(4*perfect.Number("yield_pct")))
}

// Each family's dimensions are listed here again, disturbed one by one, and swept.
func TestYieldAgainstSweepsOfDisturbedGeometries(t *testing.T) {
	board := dt.Inputs{"permittivity": 3.55, "substrate_height_mm": 1.524, "conductivity_s_per_m": 1e30, "return_loss_db": 22, "filter_order": 3}
	band := func(percent float64) dt.Inputs { return dt.Inputs{"center_ghz": 2, "bandwidth_pct": percent} }
	for family, c := range map[string]struct {
		in         dt.Inputs
		from, to   float64 // the passband, in GHz
		tolerance  float64
		dimensions []string
	}{
		"corrugated": {filterI.With(dt.Inputs{"filter_order": 9, "return_loss_db": 22}), 10.7, 11.9, 0.1, []string{"heights_mm", "lengths_mm"}},
		"coax": {
			dt.Inputs{"outer_diameter_mm": 7, "cutoff_ghz": 4, "electrical_length_deg": 35, "return_loss_db": 22, "filter_order": 7},
			0.1, 3.9, 0.05, []string{"inner_diameters_mm", "lengths_mm"},
		},
		"post": {
			dt.Inputs{"waveguide": "WR-90", "center_ghz": 10, "bandwidth_pct": 4, "return_loss_db": 22, "filter_order": 3},
			9.83, 10.17, 0.03, []string{"post_diameters_mm", "spacings_mm"},
		},
		"stepped":      {board.With(dt.Inputs{"cutoff_ghz": 2, "low_impedance_ohm": 20, "high_impedance_ohm": 100}), 0.1, 1.95, 0.25, []string{"widths_mm", "lengths_mm"}},
		"stub":         {board.With(dt.Inputs{"cutoff_ghz": 2}), 0.1, 1.95, 0.2, []string{"widths_mm", "lengths_mm", "stub_widths_mm", "stub_lengths_mm"}},
		"coupled-line": {board.With(band(8)), 1.935, 2.065, 0.04, []string{"widths_mm", "gaps_mm", "lengths_mm"}},
		"gap-coupled": {
			board.With(band(1)).With(dt.Inputs{"permittivity": 9.8, "center_ghz": 8}), 7.97, 8.03, 0.003, []string{"widths_mm", "gaps_mm", "lengths_mm"},
		},
		"resonator": {
			band(10).With(dt.Inputs{"return_loss_db": 22, "filter_order": 3}),
			1.92, 2.08, 0.005, []string{"inductances_nh", "capacitances_pf", "coupling_capacitances_pf"},
		},
	} {
		t.Run(family, func(t *testing.T) {
			trials, parts := 600, family == "resonator"
			if testing.Short() {
				trials = 100
			}
			request, in := ask(family), c.in.With(dt.Inputs{"tolerance_mm": c.tolerance, "trials": trials})
			if parts {
				in = in.With(dt.Inputs{"tolerance_mm": nil, "tolerance_pct": 100 * c.tolerance})
			}
			request.Passband = physics.Passband{From: c.from * 1e9, To: c.to * 1e9, ReturnLoss: 19}
			r := dt.OK(t, request, in)
			random, passed := rand.New(rand.NewPCG(7, 7)), 0
			for range trials {
				built := dt.Row{Row: r.Clone()}
				for _, name := range c.dimensions {
					for i, x := range built.List(name) {
						e := c.tolerance * (2*random.Float64() - 1)
						if parts {
							e *= x
						}
						built.List(name)[i] += e
					}
				}
				if filter, err := physics.Restore(family, built.Row); err == nil {
					if swept, _ := dt.Sweep(t, filter, c.from*1e9, c.to*1e9, 61); swept >= 18.95 {
						passed++
					}
				}
			}
			wantYield(t, r, passed)
			wantYieldOfEveryTrial(t, request, r)
		})
	}
}

func TestYieldIsSeededByThePoint(t *testing.T) {
	request := ask("ladder")
	request.Passband = physics.Passband{To: 0.95e9, ReturnLoss: 18}
	in := ladder.With(dt.Inputs{"tolerance_pct": 5})
	design := dt.Prepare(t, request, in)
	var yields []float64
	for point := range 12 {
		r := design(in.With(dt.Inputs{"point": point % 6}))
		yields = append(yields, r.Number("yield_pct"))
		if r.Number("trials") != 200 || len(r.Warnings()) > 0 {
			t.Errorf("%g trials, and the warnings %q", r.Number("trials"), r.Warnings())
		}
	}
	if !slices.Equal(yields[:6], yields[6:]) || slices.Min(yields) == slices.Max(yields) {
		t.Errorf("two rounds over six points give %v", yields)
	}
}

func TestYieldWithNoMargin(t *testing.T) {
	r := dt.OK(t, ask("corrugated", stop("s", 15, 15.5, 50)), filterI.With(dt.Inputs{"tolerance_mm": 0, "trials": 3}))
	dt.Near(t, "the yield with no errors", r.Number("yield_pct"), 100, 0)
	r = dt.OK(t, ask("corrugated"), filterI.With(dt.Inputs{"tolerance_mm": 0.02, "trials": 50}))
	if r.Number("yield_pct") > 2 || !warns(r, "no margin") {
		t.Errorf("the yield is %g, with the warnings %q", r.Number("yield_pct"), r.Warnings())
	}
	if r = dt.Design(t, ask("ladder"), ladder.With(dt.Inputs{"trials": 50})); r.Word("status") != "invalid" {
		t.Errorf("trials with no tolerance is %s", r.Word("status"))
	}
}

// BenchmarkYield reports what 100 trials cost, in points of the same design without them.
func BenchmarkYield(b *testing.B) {
	for name, request := range map[string]physics.Request{"passband": ask("corrugated"), "stopband": ask("corrugated", stop("s", 14.5, 15.5, 40))} {
		request.Passband = physics.Passband{From: 10.7e9, To: 11.9e9, ReturnLoss: 20}
		b.Run(name, func(b *testing.B) {
			in := filterI.With(dt.Inputs{"tolerance_mm": 0.01, "trials": 100})
			plain, toleranced := dt.Prepare(b, request, filterI), dt.Prepare(b, request, in)
			var points, trials float64
			for b.Loop() {
				start := time.Now()
				for range 100 {
					plain(filterI)
				}
				middle := time.Now()
				b.ReportMetric(toleranced(in).Number("yield_pct"), "yield-%")
				points, trials = points+middle.Sub(start).Seconds()/100, trials+time.Since(middle).Seconds()
			}
			b.ReportMetric(trials/points-1, "points/100-trials")
		})
	}
}
