package family

// Manufacturable is an Outliner that can be written as a workshop drawing and, unless it is a board,
// as a solid.
type Manufacturable interface {
	Outliner
	Workpiece() Workpiece
}

// Workpiece is what a workshop needs beside the outline: how the outline becomes a body, and the
// features that a drawing numbers. Both have the same X and Y.
type Workpiece struct {
	Form     Form
	Features []Feature // from source to load, with a Port first and last
}

// Form says how an outline becomes a body.
type Form string

// The forms. The rounded corners of a guide are the arcs of its outline.
const (
	EPlane  Form = "e-plane" // a guide of one width, whose outline is its side view
	HPlane  Form = "h-plane" // a guide of one height, whose outline is its top view, with any posts
	Centred Form = "centred" // a guide of sharp, centred sections; its outline gives only its ends
	Coaxial Form = "coaxial" // a coax, whose outline is a section along its axis
	Board   Form = "board"   // copper on a substrate
)

// Feature is one element of a filter. A size that it does not have is 0.
type Feature struct {
	Kind FeatureKind
	// X and Y are where its centre line starts, or the centre of a post or a via. A guide's Y is 0.
	X, Y float64
	// Length runs along X, but a stub's along Y. A port has none: it lies beyond its X.
	Length float64
	// Width and Height are a guide's inside. Width is also a strip's, a via's pad's, or a coax's bore.
	Width, Height float64
	Diameter      float64 // of an inner conductor, a post or a via
	Gap           float64 // between the two strips of a coupled section, whose Y is the gap's middle
	Permittivity  float64 // of what fills a section or a port of a coax
}

// FeatureKind says what a feature is.
type FeatureKind string

// The kinds of feature.
const (
	PortFeature    FeatureKind = "port"
	SectionFeature FeatureKind = "section"
	PostFeature    FeatureKind = "post"
	StubFeature    FeatureKind = "stub"
	GapFeature     FeatureKind = "gap"
	ViaFeature     FeatureKind = "via"
	// RectangleFeature is a piece of copper in a layout that is no run of sections. Such pieces come in any order, and may overlap.
	RectangleFeature FeatureKind = "rectangle"
)

// InLine lays sections of these lengths end to end from X = 0, between two ports. It asks for the
// cross-section of each by its place from port to port, where 0 is the source.
func InLine(lengths []float64, crossSection func(place int) Feature) []Feature {
	features := make([]Feature, len(lengths)+2)
	x := 0.0
	for place := range features {
		f := crossSection(place)
		f.Kind = PortFeature
		f.X = x
		if 0 < place && place <= len(lengths) {
			f.Kind = SectionFeature
			f.Length = lengths[place-1]
		}
		features[place] = f
		x += f.Length
	}
	return features
}
