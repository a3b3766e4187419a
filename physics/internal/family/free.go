package family

import (
	"context"
	"math"
	"math/rand/v2"
	"strconv"

	"filtersweep/physics/table"
)

// Freer is a Family whose dimensions can all be set free, so that a study's mask and limits steer
// them toward its objective. The shared code does the search. It writes trial dimensions into the
// family's own columns, and builds each trial with Restore.
type Freer interface {
	Freedom() Freedom
	// Suggest fills in the prototype's parameters that a point leaves out, so that Resolve accepts it
	// and Design gives a start for the search. It begins with Brief.Place. It may change the order, as
	// long as the design has the lists of the order that it was given.
	Suggest(v Values, b *Brief, d Draw) error
	// Free lists the dimensions of a filter of the goal's order, which is at least 1. The values have
	// been through Resolve, and hold every one of Freedom.Limits. Free also writes the columns of
	// Declaration.Geometry that are neither inputs nor free, such as the ports'.
	Free(v Values, g *Goal) (*Space, error)
}

// Freedom is what a study must know about a Freer before any point is designed.
type Freedom struct {
	// Prototype lists the family's own parameters that only shape a prototype. With an objective they
	// are optional, and a row shows them only if the study gave them.
	Prototype []*table.Field
	// Losses lists the parameters that give the filter some loss, other than its metal.
	Losses []*table.Field
	// Figures lists the columns that Geometry.Record writes and that an objective or a limit can steer.
	Figures []*table.Field
	// Limits lists the limits that a free design cannot do without.
	Limits []DefaultLimit
	// Remedies names, for a figure whose floor no free dimension can lift far, the change of a parameter that does.
	Remedies map[*table.Field]string
}

// DefaultLimit is a floor or a ceiling on one of Freedom.Figures, for a study that sets none.
type DefaultLimit struct {
	Column  *table.Field
	Ceiling bool
	// Of is the limit for a point that has been through Resolve, or 0 if the column has no meaning there.
	// It may read the limits that come before it in the list.
	Of func(v Values, g *Goal) float64
}

// Round is a number to two significant digits, as suits a default limit.
func Round(x float64) float64 { return Digits(x, 2) }

// Digits is a number to so many significant digits.
func Digits(x float64, digits int) float64 {
	round, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return round
}

// Floor is a row's floor on a column, or 0 if it has none.
func (v Values) Floor(column *table.Field) float64 {
	return v.Number(&table.Field{Name: "floor_" + column.Name, Unit: column.Unit})
}

// Ceiling is a row's ceiling on a column, or infinity if it has none.
func (v Values) Ceiling(column *table.Field) float64 {
	ceiling := &table.Field{Name: "ceiling_" + column.Name, Unit: column.Unit}
	if !v.Has(ceiling) {
		return math.Inf(1)
	}
	return v.Number(ceiling)
}

// Sketcher is a model that can be solved sooner and a little less accurately, which will do for a start
// of the search, and for steering a geometry that has a Space.Simplify. No figure is ever measured on a sketch.
type Sketcher interface {
	// Sketch is called before the model is first used.
	Sketch()
}

// Lists holds a value for each entry of each of a Space's lists.
type Lists [][]float64

// Space is the free dimensions of a filter of one order. Only Lists is required.
type Space struct {
	Lists []FreeList
	// Mirrored says that the filter is its own mirror image if every list reads the same from both ends.
	// The search then keeps it so.
	Mirrored bool
	// Alternating says that the entries of a list are of two kinds in turn, like teeth and slots.
	Alternating bool
	// Figures gives those of Freedom.Figures that have a formula. The others are read from Geometry.Record,
	// which is slower, and steers badly where a column is the least or the greatest of several dimensions.
	Figures []Extreme
	// Clearances appends ratios that the search keeps at 1 or more, so that the parts fit together.
	Clearances func(x Lists, to []float64) []float64
	// Comb fills in a start that owes nothing to a prototype. It need not keep within the bounds.
	Comb func(b *Brief, d Draw, x Lists)
	// Omit fixes some of the Lists so as to leave out a part that takes up room however small it is made.
	// The search then tries the filter without that part too.
	Omit func()
	// Standard gives the nearest values that can be bought, at or below x and above it.
	Standard func(x float64) (below, above float64)
	// Build stands in for Restore.
	Build func(x Lists) (Geometry, error)
	// Final builds the search's result, where a row measures that by another model than the search does.
	Final func(x Lists) (Geometry, error)

	// Simplify changes a row so that Restore gives a much quicker geometry with nearly the same response,
	// such as one with sharp corners. The search is run on that, and only its best designs go on with the true one.
	Simplify func(v Values)
	// Surrogate is a quick model for the search to steer by, where the geometry's own is slow. The search
	// then calls Align with its best dimensions and their geometry, after which Surrogate is to agree
	// with that geometry's own model there. It repeats this until the geometry itself meets the mask.
	Surrogate func(x Lists) (Model, error)
	Align     func(ctx context.Context, x Lists, g Geometry) error
	// Propose gives a start in a family whose model is so costly that a start takes seconds. It searches
	// the family's own recipe for the least merit, or with the zero Draw only tries the plainest ones.
	// It is nil if no recipe has dimensions. The Surrogate of such a family has the geometry's derivatives.
	Propose func(ctx context.Context, b *Brief, d Draw, merit func(Lists) float64) Lists
	// Starts is the number of starts in a family that cannot afford the usual, or 0.
	Starts int
}

// FreeList is a column of Declaration.Geometry whose entries are free, each between its own bounds.
// A column that is a single number has one entry. The bounds are above zero, unless they are equal,
// which fixes the entry.
type FreeList struct {
	Column      *table.Field
	Least, Most []float64
}

// Between is a list of count entries that have the same bounds.
func Between(column *table.Field, count int, least, most float64) FreeList {
	list := FreeList{Column: column, Least: make([]float64, count), Most: make([]float64, count)}
	for i := range count {
		list.Least[i] = least
		list.Most[i] = max(least, most)
	}
	return list
}

// Extreme is a column that is the least or the greatest of some terms, each above zero and smooth
// in the dimensions. A sum, such as a length, is the greatest of one term.
type Extreme struct {
	Column *table.Field
	Least  bool
	// Bounded says that the lists' bounds keep the floor on a least, or the ceiling on a greatest.
	Bounded bool
	// Terms appends the terms, of which there are always as many.
	Terms func(x Lists, to []float64) []float64
}

// Entries is the Terms of a column that is the least or the greatest entry of some lists.
func Entries(lists ...int) func(Lists, []float64) []float64 {
	return func(x Lists, to []float64) []float64 {
		for _, i := range lists {
			to = append(to, x[i]...)
		}
		return to
	}
}

// Sum is the Terms of a column that is the sum of every entry of some lists.
func Sum(lists ...int) func(Lists, []float64) []float64 {
	return func(x Lists, to []float64) []float64 {
		sum := 0.0
		for _, i := range lists {
			for _, entry := range x[i] {
				sum += entry
			}
		}
		return append(to, sum)
	}
}

// Draw is a seeded source of choices. The zero Draw always takes the middle of a range.
type Draw struct{ Random *rand.Rand }

// Share is evenly spread from 0 to 1.
func (d Draw) Share() float64 {
	if d.Random == nil {
		return 0.5
	}
	return d.Random.Float64()
}

// Between is spread evenly in its logarithm, between two numbers above zero.
func (d Draw) Between(a, b float64) float64 { return a * math.Pow(b/a, d.Share()) }

// Placing lists the shared parameters that place a prototype's passband and shape it.
func Placing() []*table.Field { return append(BandEdges(), Cutoff, Ripple, ReturnLoss, Response) }

// Brief is a mask, as far as a start needs to know it.
type Brief struct {
	Passband   Interval // From is 0 if the study leaves it out
	ReturnLoss float64  // in dB; 0 if the point's own ripple or return_loss stands for it
	Stopbands  []Interval
	Notch      Interval // the gap in a band-stop's passband, once its point has been through Resolve
}

// Above is the span of the stopbands that lie above the passband. If there are none, it is the
// frequency of twice the passband's upper edge.
func (b *Brief) Above() Interval {
	span := Interval{From: math.Inf(1)}
	for _, s := range b.Stopbands {
		if s.From > b.Passband.To {
			span = Interval{From: min(span.From, s.From), To: max(span.To, s.To)}
		}
	}
	if span.To == 0 {
		return Interval{From: 2 * b.Passband.To, To: 2 * b.Passband.To}
	}
	return span
}

// below is the highest frequency of the stopbands that lie below the passband, or half the
// passband's lower edge if there are none.
func (b *Brief) below() float64 {
	highest := 0.0
	for _, s := range b.Stopbands {
		if s.To < b.Passband.From {
			highest = max(highest, s.To)
		}
	}
	if highest == 0 {
		return b.Passband.From / 2
	}
	return highest
}

// Place fills in the ripple and the band edges that a point leaves out. The zero Draw gives those of
// the mask. Any other gives a prototype with some margin: a better match, over a wider band.
func (b *Brief) Place(v Values, band Band, d Draw) {
	lower, upper, returnLoss := b.Passband.From, b.Passband.To, b.ReturnLoss
	if d.Random != nil {
		reach := 0.6 * d.Share() * d.Share()
		widest := math.Inf(1)
		if band == Bandpass {
			widest = 2 * (upper - lower)
		}
		lower -= reach * min(lower-b.below(), widest)
		upper += reach * min(b.Above().From-upper, widest)
		returnLoss += 8 * d.Share() * d.Share()
	}
	if !v.Has(Ripple) && b.ReturnLoss > 0 {
		v.Fill(ReturnLoss, returnLoss)
	}
	switch {
	case band == Lowpass:
		v.Fill(Cutoff, upper)
	case band == Highpass:
		v.Fill(Cutoff, lower)
	case band == Bandpass && !v.Has(Center):
		v.Fill(LowerEdge, lower)
		v.Fill(UpperEdge, upper)
	case band == Bandstop && !v.Has(Center) && b.Notch.To > 0:
		inner := Interval{From: b.Notch.To, To: b.Notch.From}
		for _, s := range b.Stopbands {
			inner = Interval{From: min(inner.From, s.From), To: max(inner.To, s.To)}
		}
		share := 0.45 * d.Share() * d.Share()
		v.Fill(LowerEdge, b.Notch.From+share*max(inner.From-b.Notch.From, 0))
		v.Fill(UpperEdge, b.Notch.To-share*max(b.Notch.To-inner.To, 0))
	}
}
