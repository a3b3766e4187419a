package planar

import (
	"context"
	"slices"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/table"
)

// A surrogate lets a family's circuit stand in for the full-wave solver, for yields and for designs to a
// mask. It works on rows. Each entry of their lists of dimensions is multiplied by a ratio, which is
// fitted so that the circuit has the response that was solved for one row. The circuit then gives only
// the change from that row, and the solver the rest.
type surrogate struct {
	family  family.Family
	lists   []*table.Field
	aligner aligner // its dimensions are the ratios

	// These are nil until it has been aligned.
	solved  *fullWave
	nominal *Circuit
	known   map[sampleKey]sample
}

type sampleKey struct {
	f     float64
	lossy bool
}

// sample is the solved response at one frequency, and the nominal circuit's.
type sample struct{ solved, circuit network.S }

func newSurrogate(f family.Family, g *family.Goal) *surrogate {
	s := &surrogate{family: f}
	for _, column := range f.Describe().Toleranced {
		if column.Kind == table.Numbers || column == Tap {
			s.lists = append(s.lists, column)
		}
	}
	skirt := (g.Upper - g.Lower) / 8
	switch g.Band {
	case family.Lowpass:
		s.aligner.runs = runs(g, 0, 1.2*g.Upper)
	case family.Bandstop:
		s.aligner.runs = runs(g, g.Lower+skirt, g.Upper-skirt)
	default:
		s.aligner.runs = runs(g, max(g.Lower-skirt, 0.8*g.Lower), g.Upper+skirt)
	}
	return s
}

// Approximate implements family.Approximable.
func (m *fullWave) Approximate(ctx context.Context, f family.Family, v family.Values, g *family.Goal) (func(family.Values) (family.Geometry, error), error) {
	s := newSurrogate(f, g)
	if err := s.align(ctx, v, m); err != nil {
		return nil, err
	}
	return func(v family.Values) (family.Geometry, error) {
		geometry, err := f.Restore(v)
		if err != nil {
			return nil, err
		}
		model, err := s.model(v)
		return approximated{geometry, model}, err
	}, nil
}

// approximated is a geometry with a surrogate's model in place of its own.
type approximated struct {
	family.Geometry
	model family.Model
}

func (a approximated) Model() family.Model { return a.model }

// restoreIn is a row's geometry, as one of the two models measures it.
func restoreIn(f family.Family, v family.Values, fullWave bool) (family.Geometry, error) {
	v = family.Values{Row: v.Row.Clone()}
	v.SetWord(measured, closedForm)
	if fullWave {
		v.SetWord(measured, inFullWave)
	}
	return f.Restore(v)
}

// circuit is that of a row whose dimensions are multiplied by some ratios, or by none.
func (s *surrogate) circuit(v family.Values, ratios []float64) (*Circuit, error) {
	v = family.Values{Row: v.Row.Clone()}
	v.SetWord(measured, closedForm)
	for _, column := range s.lists {
		list := v.Entries(column)
		if len(ratios) == 0 || list == nil {
			continue
		}
		for i := range list {
			list[i] *= ratios[i]
		}
		v.SetEntries(column, list)
		ratios = ratios[len(list):]
	}
	geometry, err := s.family.Restore(v)
	if err != nil {
		return nil, err
	}
	return geometry.Model().(*Circuit), nil
}

// align makes the surrogate agree with the solved model of a row.
func (s *surrogate) align(ctx context.Context, v family.Values, solved *fullWave) error {
	a := &s.aligner
	v = family.Values{Row: v.Row.Clone()}
	a.circuit = func(ratios []float64) *Circuit {
		c, _ := s.circuit(v, ratios) // it is nil after an error
		return c
	}
	a.further = s.stopbandSamples()
	if s.solved != nil {
		if err := a.align(ctx, solved, false); err != nil {
			return err
		}
	}
	if s.solved == nil || !a.fits() {
		s.resetRatios(v)
		if err := a.align(ctx, solved, true); err != nil {
			return err
		}
	}
	if !a.fits() {
		s.resetRatios(v)
	}
	s.keepSymmetry(v)
	nominal, err := s.circuit(v, a.z)
	if err != nil {
		return err
	}
	s.solved, s.nominal = solved, nominal
	s.known = map[sampleKey]sample{}
	return nil
}

// stopbandSamples are a few of the frequencies outside the runs that the surrogate has been asked about since it
// was last aligned. A passband alone does not say where a circuit's transmission zeros are.
func (s *surrogate) stopbandSamples() []float64 {
	const most = 16
	var f []float64
	for key := range s.known {
		covers := func(run []float64) bool { return run[0] <= key.f && key.f <= run[len(run)-1] }
		if key.f > s.aligner.runs[0][len(s.aligner.runs[0])-1]/10 && !slices.ContainsFunc(s.aligner.runs, covers) {
			f = append(f, key.f)
		}
	}
	slices.Sort(f)
	if len(f) <= most {
		return f
	}
	for i := range most {
		f[i] = f[i*(len(f)-1)/(most-1)]
	}
	return f[:most]
}

func (s *surrogate) resetRatios(v family.Values) {
	a := &s.aligner
	a.dimensions, a.z = nil, nil
	for _, column := range s.lists {
		// A response hardly tells a width from a gap, so both are pulled toward the truth, and widths harder.
		// Their ratios would else wander from one alignment to the next.
		d := dimension{scale: 0.3, lower: 0.1, upper: 10, rest: 1}
		switch column {
		case Gaps:
			d.scale = 1
		case family.Sections, StubLengths:
			d.scale, d.length, d.rest = min(a.width(), 0.5), true, 0
		}
		for range v.Entries(column) {
			a.dimensions = append(a.dimensions, d)
			a.z = append(a.z, 1)
		}
	}
}

// keepSymmetry gives a symmetric row symmetric ratios, which rounding in the fit may have spoilt.
func (s *surrogate) keepSymmetry(v family.Values) {
	if slices.ContainsFunc(s.lists, func(column *table.Field) bool { return !family.Palindrome(v.Entries(column)) }) {
		return
	}
	ratios := s.aligner.z
	for _, column := range s.lists {
		count := len(v.Entries(column))
		family.MirrorFrom(ratios[:count], (count+1)/2)
		ratios = ratios[count:]
	}
}

// model is the plain circuit of a row until the surrogate has been aligned.
func (s *surrogate) model(v family.Values) (family.Model, error) {
	c, err := s.circuit(v, s.aligner.z)
	switch {
	case err != nil:
		return nil, err
	case s.solved == nil:
		return c, nil
	case s.solved.open():
		return radiating{&corrected{s, c}}, nil
	}
	return &corrected{s, c}, nil
}

// Mapped makes a family's free dimensions follow the point's model and measure. In full wave the search
// steers by a surrogate, and has few starts, since each of its rounds ends with a solve.
func (w *Workshop) Mapped(f family.Family, g *family.Goal, space *family.Space) *family.Space {
	if !w.setting.TuneInFullWave && !w.setting.MeasureInFullWave {
		return space
	}
	row := family.Values{Row: w.v.Row.Clone()}
	rowOf := func(x family.Lists) family.Values {
		for i, list := range space.Lists {
			row.SetEntries(list.Column, x[i])
		}
		return row
	}
	space.Build = func(x family.Lists) (family.Geometry, error) { return restoreIn(f, rowOf(x), w.setting.TuneInFullWave) }
	space.Final = func(x family.Lists) (family.Geometry, error) { return f.Restore(rowOf(x)) }
	if !w.setting.TuneInFullWave {
		return space
	}
	s := newSurrogate(f, g)
	space.Starts = 4
	space.Surrogate = func(x family.Lists) (family.Model, error) { return s.model(rowOf(x)) }
	space.Align = func(ctx context.Context, x family.Lists, geometry family.Geometry) error {
		e := geometry.(etched)
		return s.align(ctx, rowOf(x), e.board.fullWave(e.layout))
	}
	return space
}
