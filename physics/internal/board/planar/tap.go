package planar

import (
	"math"

	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
)

// The ways to feed a band-pass's end resonators.
const (
	Tapped  = "tapped"
	Coupled = "coupled"
)

// Feed declares the parameter that chooses between Tapped and Coupled. The first word is the default.
func Feed(words ...string) *table.Field {
	return family.Word("feed", "how a feed reaches its end resonator: joined to it at a tap, or coupled to it across a gap", words...)
}

var (
	// ResonatorImpedance sets the width of a band-pass's strips.
	ResonatorImpedance = family.Quantity("resonator_impedance", unit.Ohm, family.Positive,
		"the resonators' impedance: a higher one gives narrower strips and wider gaps, and more loss")
	// Tap is where a tapped feed joins its resonator.
	Tap = family.Figure("tap", unit.MM,
		"to a tapped feed's centre line: from the outer end of a straight half-wave resonator, the outside of a hairpin's bend, or a via's centre")
	// ViaDiameter is that of the vias which short a family's lines.
	ViaDiameter = family.Quantity("via_diameter", unit.MM, family.Lengths,
		"the via that shorts each stub or resonator; by default half of substrate_height, or less to fit a resonator")
)

// TapAngle is how far from its voltage null a resonator of impedance z is tapped, in radians, for an
// external Q. The feed has the conductance g, and slope is as for prototype.Inverters. The voltage goes
// as sin θ from the null, so Q = slope/(z·g·sin²θ). The angle stops short of the open end.
func TapAngle(q, slope, z, g float64) float64 {
	return math.Asin(min(math.Sqrt(slope/(z*g*q)), 0.97))
}

// Junction is the tee where a feed taps a resonator, seen from the feed. It leads from the resonator's
// edge to its centre line. It is an Element.
type Junction struct {
	feed   *Strip
	length float64 // of the feed's own line
	tee    lines.Tee
	// Shortening is how much shorter the resonator acts on each side of the tap.
	Shortening float64
	Caveats    lines.Caveats
}

// Junction is the tee of a feed with a resonator.
func (b *Board) Junction(feed, resonator *Strip) *Junction {
	tee := b.Tee(resonator.Line, resonator.Line, feed.Line)
	static := tee.At(0)
	return &Junction{feed: feed, length: resonator.Width/2 - static.Stub, tee: tee, Shortening: static.Before, Caveats: tee.Caveats}
}

func (j *Junction) after(m network.Lossless, f float64) network.Lossless {
	w, node := j.feed.At(f), j.tee.At(f)
	return m.Line(w.Impedance, w.Beta(f)*j.length).Shunt(node.Susceptance).Transformer(1 / node.TurnsBefore)
}

// Extend implements Element.
func (j *Junction) Extend(f []float64, m []network.Lossless) {
	for i := range f {
		m[i] = j.after(m[i], f[i])
	}
}

// Lossy implements Element. The junction is too short to lose anything.
func (j *Junction) Lossy(f float64) network.Chain { return j.after(network.Direct(), f).Chain() }
