package physics_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"filtersweep/physics"
	dt "filtersweep/physics/internal/testkit/designtest"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// drawing is a random specification of a family, made from its declaration. A parameter that it has
// no range for takes one by its kind and unit, so that a new one is covered as soon as it is declared.
type drawing struct {
	*rand.Rand
	physics.Declaration
	in      dt.Inputs
	request physics.Request

	guide        physics.Guide
	floor        float64 // its cutoff in GHz, or 0 in a family without one
	ghz, percent float64 // the cutoff or the centre, and the bandwidth
}

func draw(d physics.Declaration, seed uint64) *drawing {
	s := &drawing{Rand: rand.New(rand.NewPCG(seed, uint64(len(d.Name)))), Declaration: d, in: dt.Inputs{}}
	s.guide = physics.Guides()[s.IntN(len(physics.Guides()))]
	if s.ghz, s.percent = s.between(0.3, 12), s.between(1, 80); s.takes("waveguide") {
		s.floor = 0.299792458 / (2 * s.guide.Width)
		s.ghz, s.percent = s.floor*s.between(1.15, 1.95), s.between(0.3, 20)
	}
	s.drawParameters()
	s.drawRequest()
	s.drawSpec()
	return s
}

func (s *drawing) between(a, b float64) float64 { return a * math.Pow(b/a, s.Float64()) }

func (s *drawing) chance(p float64) bool { return s.Float64() < p }

func (s *drawing) forms(key string) []*table.Field {
	return slices.DeleteFunc(slices.Clone(s.Parameters), func(f *table.Field) bool { return f.Key != key })
}

func (s *drawing) takes(key string) bool { return len(s.forms(key)) > 0 }

func (s *drawing) give(key string) {
	forms := s.forms(key)
	for _, f := range forms {
		delete(s.in, f.Name)
	}
	if strings.HasSuffix(key, "_tolerance") { // drawSharedTolerance gives these
		return
	}
	f := forms[s.IntN(len(forms))]
	s.in[f.Name] = s.value(f)
}

// drawParameters gives some of the optional parameters, and then one alternative of each rule.
func (s *drawing) drawParameters() {
	ruled := map[string]bool{"tolerance": true, "trials": true, "max_order": true, "multipactor_threshold": true}
	for _, r := range s.Rules {
		for _, key := range slices.Concat(r.OneOf...) {
			ruled[key] = true
		}
	}
	for _, f := range s.Parameters {
		if !ruled[f.Key] && s.chance(0.3) || f.Key == "band" {
			s.give(f.Key)
		}
	}
	for _, r := range s.Rules {
		if r.When != "" {
			f := s.forms(r.When)[0]
			word, given := s.in[f.Name].(string)
			if !given {
				word = f.Default.Text
			}
			if !slices.Contains(r.Is, word) {
				continue
			}
		}
		if !r.Optional || s.chance(0.5) {
			for _, key := range r.OneOf[s.IntN(len(r.OneOf))] {
				s.give(key)
			}
		}
	}
	if s.in["transformer_sections"] != nil || s.takes("passband_to") {
		s.give("passband_from")
	}
	if s.in["metal"] != nil && s.takes("multipactor_threshold") {
		s.give("multipactor_threshold")
	}
	if s.chance(0.15) {
		s.in["filter_order"], s.in["max_order"] = "auto", 1+s.IntN(11)
	}
	if s.takes("resonator_impedance") {
		s.keepQuick()
	}
	if s.chance(0.15) {
		s.in[s.forms("tolerance")[0].Name], s.in["trials"] = 0, 2
	}
	if s.chance(0.15) {
		// One number lies anywhere within its limits.
		given := slices.DeleteFunc(slices.Clone(s.Parameters), func(f *table.Field) bool { return f.Kind != table.Number || s.in[f.Name] == nil })
		f := given[s.IntN(len(given))]
		s.in[f.Name] = s.between(max(f.Limits.Min, 1e-12), min(f.Limits.Max, 1e12))
	}
}

// slow reports whether the drawing may take seconds. An open board in full wave costs several times as much
// as one in a box, and a tuning that fails solves it some tens of times. A milled guide's rounded steps are
// solved afresh for each higher mode.
func (s *drawing) slow() bool {
	order, fixed := s.in["filter_order"].(int)
	if s.in["model"] == "full-wave" && s.takes("enclosure") || s.in["measure"] == "full-wave" {
		closed := s.in["enclosure"] == "box" || s.in["medium"] == "stripline"
		return !closed || !fixed || order > 5
	}
	milled := s.in["cutter_radius_mm"] != nil || s.in["edge_radius_mm"] != nil
	return milled && order > 9 || !fixed && s.takes("resonator_impedance") && s.in["max_order"].(int) > 6
}

// keepQuick solves a board of many strips in full wave no more often than others, and then only a small one.
// The surveys of package planar have the large ones.
func (s *drawing) keepQuick() {
	if s.in["model"] == nil {
		s.in["model"] = "closed-form"
	}
	if s.in["model"] == "full-wave" || s.in["measure"] == "full-wave" {
		s.in["filter_order"] = 2 + s.IntN(2)
		delete(s.in, "max_order")
	}
}

func (s *drawing) value(f *table.Field) any {
	wavelength := 299.792458 / s.ghz
	half := s.percent / 200
	ranges := map[string][2]float64{
		"cutoff_ghz":                         {s.ghz, s.ghz},
		"center_ghz":                         {s.ghz, s.ghz},
		"bandwidth_pct":                      {s.percent, s.percent},
		"bandwidth_ghz":                      {2 * half * s.ghz, 2 * half * s.ghz},
		"lower_edge_ghz":                     {s.ghz / (1 + half), s.ghz / (1 + half)},
		"upper_edge_ghz":                     {s.ghz * (1 + half), s.ghz * (1 + half)},
		"passband_from_ghz":                  {max(0.7*s.ghz, 1.05*s.floor), 0.95 * s.ghz},
		"passband_to_ghz":                    {0.96 * s.ghz, s.ghz},
		"input_width_mm":                     {1e3 * s.guide.Width, 1.2e3 * s.guide.Width},
		"output_width_mm":                    {0.9e3 * s.guide.Width, 1e3 * s.guide.Width},
		"gap_mm":                             {50 * s.guide.Height, 300 * s.guide.Height},
		"length_spread_pct":                  {1, 20},
		"max_attenuation_at_ghz":             {1.1 * s.ghz, 2.2 * s.ghz},
		"ripple_db":                          {0.003, 2},
		"return_loss_db":                     {8, 35},
		"width_mm":                           {1e3 * s.guide.Width, 1e3 * s.guide.Width},
		"height_mm":                          {300 * s.guide.Height, 1e3 * s.guide.Height},
		"section_length_mm":                  {wavelength / 10, wavelength / 4},
		"outer_diameter_mm":                  {wavelength / 30, wavelength / 3},
		"electrical_length_deg":              {20, 70},
		"impedance_ohm":                      {30, 90},
		"low_impedance_ohm":                  {10, 30},
		"high_impedance_ohm":                 {80, 150},
		"resonator_impedance_ohm":            {40, 110},
		"inductance_nh":                      {3 / s.ghz, 30 / s.ghz},
		"permittivity":                       {1, 12},
		"loss_tangent":                       {1e-4, 0.03},
		"substrate_height_mm":                {0.1, 2},
		"metal_thickness_mm":                 {0.002, 0.07},
		"via_diameter_mm":                    {0.1, 0.6},
		"conductivity_s_per_m":               {1e6, 6e7},
		"expansion_ppm_per_k":                {1, 30},
		"stopband_attenuation_db":            {20, 90},
		"inductor_capacitance_pf":            {0.002 / s.ghz, 0.1 / s.ghz},
		"inductor_q":                         {20, 500},
		"capacitor_q":                        {50, 5000},
		"multipactor_threshold_v_per_ghz_mm": {30, 100},
	}
	r, known := ranges[f.Name]
	switch {
	case known:
		return s.between(r[0], r[1])
	case f.Key == "waveguide":
		return s.guide.Name
	case f.Kind == table.Text:
		return f.Choices[s.IntN(len(f.Choices))].Name
	case f.Key == "order" && s.chance(0.1):
		return 1 + s.IntN(24)
	case f.Key == "order":
		return 1 + s.IntN(9)
	case f.Kind == table.Integer:
		return int(min(f.Limits.Min+float64(s.IntN(4)), f.Limits.Max))
	case f.Unit == unit.MM:
		return wavelength * s.between(0.002, 0.06)
	case f.Unit == unit.GHz:
		return s.ghz * s.between(0.5, 2)
	}
	return s.between(max(f.Limits.Min, 1e-3), min(f.Limits.Max, 1e3))
}

// drawRequest adds stopbands on a skirt or far from it, and at times a passband and traces.
func (s *drawing) drawRequest() {
	r, hz, width := physics.Request{Family: s.Name}, s.ghz*1e9, s.percent/100
	if s.in["cutoff_ghz"] != nil {
		width = 0.3
	}
	for i := range s.IntN(3) {
		near := 1 + width*s.between(0.55, 3)
		far := min(near*(1+width*s.between(0.02, 4)), 2*near)
		b := physics.Stopband{Name: "s" + strconv.Itoa(i), From: hz * near, To: hz * far, Rejection: s.between(5, 60)}
		switch band := s.in["band"]; {
		case band == "bandstop":
			b.From, b.To = hz/(1+width*s.between(0.01, 0.4)), hz*(1+width*s.between(0.01, 0.4))
		case band == "highpass" || s.in["cutoff_ghz"] == nil && s.chance(0.5):
			b.From, b.To = hz/far, hz/near
		}
		if s.takes("waveguide") && s.chance(0.3) {
			b.Modes = [][]int{{physics.AllModes}, {1, 2}, {2, 3}}[s.IntN(3)]
		}
		r.Stopbands = append(r.Stopbands, b)
	}
	if s.chance(0.3) {
		r.Passband.ReturnLoss = s.between(8, 25)
	}
	if s.chance(0.2) {
		r.Passband.From, r.Passband.To = hz*(1-width*s.between(0.2, 0.6)), hz*(1+width*s.between(0.2, 0.6))
		if s.in["cutoff_ghz"] != nil && s.in["band"] != "highpass" {
			r.Passband.To = hz * s.between(0.96, 1.01)
		}
	}
	if s.chance(0.2) {
		r.Traces = physics.Span{From: 0, To: 2 * hz, Count: 9}
	}
	if s.takes("expansion") && s.chance(0.4) {
		r.Temperature = physics.Temperatures{From: s.between(150, 310), To: s.between(310, 450)}
	}
	s.request = r
}
