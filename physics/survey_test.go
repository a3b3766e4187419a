package physics_test

import (
	"fmt"
	"math"
	"math/rand/v2"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
)

// surveyed is a seeded mask with an objective, and a way to draw prototypes that might meet it.
type surveyed struct {
	name      string
	request   physics.Request
	inputs    dt.Inputs
	prototype func(d dice) dt.Inputs
}

type dice struct{ *rand.Rand }

func (d dice) between(a, b float64) float64 { return a + (b-a)*d.Float64() }

// round is a number between two others, as a user would type it.
func (d dice) round(a, b float64) float64 {
	x := d.between(a, b)
	unit := math.Pow10(int(math.Floor(math.Log10(x))) - 2)
	return math.Round(x/unit) * unit
}

func (d dice) word(words ...string) string { return words[d.IntN(len(words))] }

func (d dice) odd(most int) int { return 3 + 2*d.IntN((most-1)/2) }

var (
	leastLoss  = physics.Objective{Column: "insertion_loss_db"}
	leastArea  = physics.Objective{Column: "area_mm2"}
	mostMargin = physics.Objective{Column: "margin_db", Maximize: true}
	widestGap  = physics.Objective{Column: "min_gap_mm", Maximize: true}
)

func passing(name string, o physics.Objective, from, to, returnLoss float64, stopbands ...physics.Stopband) physics.Request {
	r := ask(name, stopbands...)
	r.Objective, r.Passband = o, physics.Passband{From: from * 1e9, To: to * 1e9, ReturnLoss: returnLoss}
	return r
}

// ripple draws a return loss for a prototype: mostly a little better than the mask's.
func (s *surveyed) ripple(d dice) float64 {
	return s.request.Passband.ReturnLoss + 8*math.Pow(d.Float64(), 3)
}

// edge draws a prototype's band edge, from the passband's toward a stopband's.
func edge(d dice, pass, stop float64) float64 {
	return (pass + (stop-pass)*0.6*math.Pow(d.Float64(), 2)) / 1e9
}

func (s *surveyed) lowpass(d dice) dt.Inputs {
	return dt.Inputs{"return_loss_db": s.ripple(d), "cutoff_ghz": edge(d, s.request.Passband.To, s.request.Stopbands[0].From)}
}

func (s *surveyed) bandpass(d dice) dt.Inputs {
	pass, stop := s.request.Passband, s.request.Stopbands
	return dt.Inputs{
		"return_loss_db": s.ripple(d), "filter_order": 2 + d.IntN(6),
		"lower_edge_ghz": edge(d, pass.From, stop[0].To), "upper_edge_ghz": edge(d, pass.To, stop[1].From),
	}
}

type guide struct {
	name          string
	width, height float64
}

var surveyedGuides = []guide{
	{"WR-28", 7.112, 3.556}, {"WR-42", 10.668, 4.318}, {"WR-62", 15.7988, 7.8994}, {"WR-75", 19.05, 9.525},
	{"WR-90", 22.86, 10.16}, {"WR-112", 28.4988, 12.6238}, {"WR-137", 34.8488, 15.7988}, {"WR-229", 58.166, 29.083},
}

func (g guide) cutoff() float64 { return 149.896229 / g.width }

func steppedGuide(d dice, name string, g guide, o physics.Objective, more dt.Inputs) surveyed {
	from := g.cutoff() * d.round(1.3, 1.45)
	to := from * d.round(1.08, 1.18)
	low := to * d.round(1.2, 1.7)
	s := &surveyed{request: passing(name, o, from, to, d.round(20, 26), stop("s", low, low*d.round(1.03, 1.12), d.round(35, 65)))}
	s.inputs = dt.Inputs{
		"waveguide": g.name, "floor_min_gap_mm": g.height * d.round(0.12, 0.25),
		"floor_min_tooth_mm": g.width * d.round(0.04, 0.08), "floor_min_slot_mm": g.width * d.round(0.08, 0.12),
	}.With(more)
	if name == "corrugated" {
		s.inputs["ceiling_max_height_mm"] = g.width * d.round(0.6, 0.75)
	}
	s.prototype = func(d dice) dt.Inputs {
		in := s.lowpass(d).With(dt.Inputs{"electrical_length_deg": d.between(15, 65)})
		if name == "iris" {
			return in.With(dt.Inputs{"filter_order": 2 + d.IntN(12), "iris_thickness_mm": s.inputs["floor_min_tooth_mm"].(float64) * d.between(1, 2)})
		}
		in["filter_order"], in["first"] = d.odd(21), d.word("low", "low", "high")
		if sections := d.IntN(4); sections > 0 {
			in["transformer_sections"], in["height_mm"] = sections, g.height*d.between(0.3, 0.9)
		}
		return in
	}
	return *s
}

func lowpassOf(d dice, name string, o physics.Objective, cutoff float64, in dt.Inputs, own func(dice) dt.Inputs) surveyed {
	to := cutoff * d.round(0.8, 1.2)
	low := to * d.round(1.6, 2)
	s := &surveyed{inputs: in, request: passing(name, o, 0, to, d.round(15, 22), stop("s", low, low*d.round(1.1, 1.3), d.round(22, 38)))}
	s.prototype = func(d dice) dt.Inputs { return s.lowpass(d).With(own(d)) }
	return *s
}

func bandpassOf(d dice, name string, o physics.Objective, centre, share float64, in dt.Inputs, own func(dice) dt.Inputs) surveyed {
	centre *= d.round(0.93, 1.07)
	half := centre * share * d.round(0.35, 0.65)
	below, above := centre-half*d.round(3, 4.5), centre+half*d.round(3, 5)
	s := &surveyed{inputs: in, request: passing(name, o, centre-half, centre+half, d.round(15, 22),
		stop("lower", below-2*half, below, d.round(22, 40)), stop("upper", above, above+2*half, d.round(22, 36)))}
	s.prototype = func(d dice) dt.Inputs { return s.bandpass(d).With(own(d)) }
	return *s
}

func bandstopOf(d dice, name string, o physics.Objective, centre float64, in dt.Inputs) surveyed {
	half := centre * d.round(0.25, 0.35)
	in = in.With(dt.Inputs{"band": "bandstop", "lower_edge_ghz": centre - half, "upper_edge_ghz": centre + half})
	s := &surveyed{inputs: in, request: passing(name, o, centre/5, centre+2*half, d.round(14, 18), stop("s", centre-half/5, centre+half/5, d.round(25, 35)))}
	s.prototype = func(d dice) dt.Inputs {
		return dt.Inputs{
			"return_loss_db": s.ripple(d), "filter_order": d.odd(7),
			"lower_edge_ghz": edge(d, 1e9*(centre-half), 1e9*centre), "upper_edge_ghz": edge(d, 1e9*(centre+half), 1e9*centre),
		}
	}
	return *s
}

// survey lists the masks, which cover eight guides and every family but tapered, whose prototypes take too long.
func survey() (all []surveyed) {
	d := dice{rand.New(rand.NewPCG(14, 0))}
	nothing := func(dice) dt.Inputs { return nil }
	for i, g := range surveyedGuides {
		more := dt.Inputs{}
		if i%4 == 1 {
			more["symmetry"] = "asymmetric"
		}
		all = append(all, steppedGuide(d, "corrugated", g, shortest, more))
	}
	for _, i := range []int{0, 3, 6} {
		all = append(all, steppedGuide(d, "iris", surveyedGuides[i], shortest, nil))
	}

	commensurate := func(d dice) dt.Inputs {
		return dt.Inputs{"filter_order": d.odd(15), "electrical_length_deg": d.between(10, 50), "first": d.word("low", "high")}
	}
	all = append(all,
		lowpassOf(d, "coax", shortest, 3, dt.Inputs{"outer_diameter_mm": 7, "floor_min_gap_mm": 0.3}, commensurate),
		lowpassOf(d, "coax", shortest, 1, dt.Inputs{"outer_diameter_mm": 16, "permittivity": 2.1, "floor_min_diameter_mm": 0.8}, commensurate),
		lowpassOf(d, "coax", widestGap, 2, dt.Inputs{"outer_diameter_mm": 10, "ceiling_length_mm": 110, "max_order": 7, "floor_min_diameter_mm": 0.5},
			func(d dice) dt.Inputs { return commensurate(d).With(dt.Inputs{"filter_order": d.odd(7)}) }),
		bandpassOf(d, "post", shortest, 10, 0.03, dt.Inputs{"waveguide": "WR-90", "floor_min_diameter_mm": 0.4}, nothing),
		bandpassOf(d, "post", mostMargin, 6.5, 0.02, dt.Inputs{"waveguide": "WR-137", "ceiling_length_mm": 130, "max_order": 7}, nothing),
		bandpassOf(d, "post", shortest, 33, 0.01, dt.Inputs{"waveguide": "WR-28"}, nothing))

	board := dt.Inputs{"permittivity": 3.55, "loss_tangent": 0.0027, "substrate_height_mm": 0.813, "metal_thickness_mm": 0.017}
	stripline := dt.Inputs{"medium": "stripline", "permittivity": 2.2, "substrate_height_mm": 1.6, "metal_thickness_mm": 0.017}
	steps := func(d dice) dt.Inputs {
		return dt.Inputs{
			"filter_order": 3 + d.IntN(9), "first": d.word("low", "high"),
			"low_impedance_ohm": d.between(14, 30), "high_impedance_ohm": d.between(85, 140),
		}
	}
	stubs := func(d dice) dt.Inputs {
		return dt.Inputs{"filter_order": 2 + d.IntN(6), "electrical_length_deg": d.between(35, 65)}
	}
	all = append(all,
		lowpassOf(d, "stepped", shortest, 2, board.With(dt.Inputs{"floor_min_width_mm": 0.2}), steps),
		lowpassOf(d, "stepped", leastArea, 1.5, stripline.With(dt.Inputs{"floor_min_width_mm": 0.15}), steps),
		lowpassOf(d, "stub", leastArea, 2.5, board.With(dt.Inputs{"floor_min_width_mm": 0.1}), stubs),
		bandpassOf(d, "stub", shortest, 2.4, 0.2, board.With(dt.Inputs{"band": "bandpass", "ceiling_max_width_mm": 14}), nothing),
		bandstopOf(d, "stub", shortest, 3, board.With(dt.Inputs{"floor_min_width_mm": 0.1})),
		bandpassOf(d, "coupled-line", shortest, 5, 0.08, board.With(dt.Inputs{"floor_min_gap_mm": 0.1}), nothing),
		bandpassOf(d, "coupled-line", widestGap, 2.4, 0.06, stripline.With(dt.Inputs{"floor_min_width_mm": 0.25, "max_order": 7}), nothing),
		bandpassOf(d, "gap-coupled", shortest, 10, 0.02, stripline.With(dt.Inputs{"floor_min_gap_mm": 0.03}), nothing),
		bandpassOf(d, "gap-coupled", leastLoss, 9, 0.03, board.With(dt.Inputs{"floor_min_gap_mm": 0.03, "max_order": 7}), nothing))

	parts := dt.Inputs{"inductor_q": 80, "capacitor_q": 500, "max_order": 7}
	oddOrder := func(d dice) dt.Inputs { return dt.Inputs{"filter_order": d.odd(7)} }
	tanks := func(d dice) dt.Inputs { return dt.Inputs{"inductance_nh": d.between(10, 120)} }
	all = append(all,
		lowpassOf(d, "ladder", leastLoss, 0.1, parts, oddOrder),
		lowpassOf(d, "ladder", mostMargin, 0.03, parts.With(dt.Inputs{"part_series": "E24"}), oddOrder),
		bandpassOf(d, "ladder", leastLoss, 0.07, 0.2, parts.With(dt.Inputs{"band": "bandpass"}), oddOrder),
		bandstopOf(d, "ladder", mostMargin, 0.1, parts),
		bandpassOf(d, "resonator", leastLoss, 0.145, 0.06, parts.With(dt.Inputs{"floor_min_inductance_nh": 10}), tanks),
		bandpassOf(d, "resonator", mostMargin, 0.1, 0.1, parts.With(dt.Inputs{"part_series": "E96", "max_order": 6}),
			func(d dice) dt.Inputs { return tanks(d).With(dt.Inputs{"filter_order": 3 + d.IntN(4)}) }))

	quick := dt.Inputs{"model": "closed-form", "max_order": 7}
	drilled := quick.With(dt.Inputs{"via_diameter_mm": 0.2})
	resonators := func(d dice) dt.Inputs { return dt.Inputs{"resonator_impedance_ohm": d.between(45, 115)} }
	hairpins := func(d dice) dt.Inputs { return resonators(d).With(dt.Inputs{"arm_spacing_mm": d.between(0.2, 2.5)}) }
	all = append(all,
		bandpassOf(d, "hairpin", leastArea, 2.4, 0.1, board.With(quick), hairpins),
		bandpassOf(d, "hairpin", leastLoss, 4, 0.08, stripline.With(quick), hairpins),
		bandpassOf(d, "interdigital", leastArea, 1.5, 0.12, board.With(drilled), resonators),
		bandpassOf(d, "interdigital", shortest, 3, 0.08, stripline.With(drilled), resonators),
		bandpassOf(d, "inductive-iris", shortest, 8.2, 0.05, dt.Inputs{"waveguide": "WR-112", "iris_thickness_mm": 2}, nothing),
		bandpassOf(d, "inductive-iris", mostMargin, 30, 0.02,
			dt.Inputs{"waveguide": "WR-28", "iris_thickness_mm": 0.8, "ceiling_length_mm": 36, "max_order": 7}, nothing))
	for i := range all {
		all[i].name = fmt.Sprintf("%02d-%s", i, all[i].request.Family)
		all[i].inputs = all[i].inputs.With(dt.Inputs{"filter_order": "auto"})
	}
	return all
}
