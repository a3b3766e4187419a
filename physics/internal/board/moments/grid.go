package moments

import (
	"cmp"
	"slices"

	"filtersweep/physics/internal/board/copper"
)

// A grid is copper on the intervals of two axes, and the places where it is driven.
type grid struct {
	x, y  *axis
	metal [][]bool // by the interval of x, and then of y
	vias  []via
	// The ports are gaps at the end walls. An open board has no wall to push against, so there they are
	// its first two vias, which lie under the ends of the feeds.
	open bool
	// taps are the intervals of x at whose start the copper is cut by a gap as well.
	taps       []int
	symmetries []symmetry // the first does nothing
}

type via struct {
	x, y    int     // its foot's shapes
	squares float64 // its resistance over Rs
}

// viaSide, times a via's diameter, is the side of the square over which an even current has the
// inductance of the round wall: the two have the same geometric mean distance.
const viaSide = 1.118

// A symmetry mirrors the board in x, in y, or in both, which turns it half round.
type symmetry struct{ x, y bool }

// plan is everything that a problem needs solved, before any work is done on it.
type plan struct {
	Problem
	board *grid
	lines [2]*grid // a plain length of each feed, with the board's own ports
	// probe is the distance between a line's taps. Beyond is how far each feed's plane is from its port,
	// less the distance to the middle of its line.
	probe  float64
	beyond [2]float64
}

// lead is the length of feed over which a port's own fields die away.
func (s Stack) lead() float64 {
	if s.open() {
		return 16 * s.substrate()
	}
	return 8 * s.substrate()
}

// shapes are all of the copper out to the ports, the vias' squares first. Extent holds them.
func (p Problem) shapes() (shapes []copper.Rectangle, extent copper.Rectangle) {
	for _, v := range p.Layout.Vias {
		shapes = append(shapes, copper.Square(v.X, v.Y, viaSide*v.Diameter))
	}
	shapes = append(shapes, p.Layout.Rectangles...)
	stumps := p.Layout.FeedsTo(p.Layout.Feeds[0].X, p.Layout.Feeds[1].X)
	extent = stumps[0].Join(stumps[1]).Join(copper.Layout{Rectangles: shapes}.Bounds())
	extent.Left -= p.lead()
	extent.Right += p.lead()
	feeds := p.Layout.FeedsTo(extent.Left, extent.Right)
	return append(shapes, feeds[:]...), extent
}

// walls are those of the box. On an open board only the Gaussians see them, so they stand beyond their reach.
func (p Problem) walls(extent copper.Rectangle) copper.Rectangle {
	along, across := 0.0, p.Clearance
	if p.open() {
		along = 0.75 * p.wavelength(wavenumber(p.To))
		across = along
	}
	return copper.Rectangle{Left: extent.Left - along, Right: extent.Right + along, Bottom: extent.Bottom - across, Top: extent.Top + across}
}

func (p Problem) plan() (*plan, error) {
	if err := p.checkRange(); err != nil {
		return nil, err
	}
	shapes, extent := p.shapes()
	walls, wavelength := p.walls(extent), p.wavelength(wavenumber(p.To))
	launch := min(2*p.nearest(), wavelength/12) // the length of the interval at each port
	xs := []float64{walls.Left, walls.Right, extent.Left + launch, extent.Right - launch}
	ys := []float64{walls.Bottom, walls.Top}
	for _, r := range shapes {
		xs = append(xs, r.Left, r.Right)
		ys = append(ys, r.Bottom, r.Top)
	}
	xs, ys = copper.Merge(xs, p.Resolution()), copper.Merge(ys, p.Resolution())
	if err := checkEdges(len(xs), len(ys)); err != nil {
		return nil, err
	}
	covered := make([][2]span, len(shapes))
	for i, r := range shapes {
		covered[i] = [2]span{{copper.Closest(xs, r.Left), copper.Closest(xs, r.Right)}, {copper.Closest(ys, r.Bottom), copper.Closest(ys, r.Top)}}
	}
	feeds := covered[len(shapes)-2:]
	if err := p.checkResolved(slices.Concat(covered[:len(p.Layout.Vias)], feeds)); err != nil {
		return nil, err
	}
	board := &grid{metal: paint(len(xs)-1, len(ys)-1, covered...), open: p.open()}
	board.x = newAxis(p, fromZero(xs), board.metal)
	board.y = newAxis(p, fromZero(ys), transposed(board.metal))
	board.addPorts(feeds[0][1], feeds[1][1])
	for i, v := range p.Layout.Vias {
		board.addVia(covered[i][0], covered[i][1], p.squares(v.Diameter))
	}
	board.findSymmetries(p.ignoreSymmetry)

	pl := &plan{Problem: p, board: board, probe: wavelength / 6}
	half := pl.probe + launch + 8*p.substrate()
	pl.beyond = [2]float64{p.Layout.Feeds[0].X - extent.Left - half, extent.Right - p.Layout.Feeds[1].X - half}
	toWall := extent.Left - walls.Left // exactly 0 in a box, where a line must end on the wall itself
	pl.addLines(copper.Merge([]float64{0, pl.probe, half - launch, half, half + toWall}, 0), feeds[0][1], feeds[1][1])
	return pl, pl.checkSize()
}

// addLines plans a plain length of each feed. Outward are the edges of its intervals from its middle.
func (p *plan) addLines(outward []float64, source, load span) {
	xs := slices.Clone(outward)
	for _, x := range outward[1:] {
		xs = append(xs, -x)
	}
	slices.Sort(xs)
	count, y := len(xs)-1, p.board.y
	along := span{count/2 - 3, count/2 + 3}
	x := newAxis(p.Problem, fromZero(xs), paint(count, 1, [2]span{along, {0, 1}}))
	for i, across := range [2]span{source, load} {
		if i == 1 && (load == source || y.symmetric && load == source.mirrored(len(y.intervals))) {
			p.lines[1] = p.lines[0]
			break
		}
		line := &grid{x: x, y: y, open: p.open(), taps: []int{count/2 - 1, count / 2, count/2 + 1}}
		line.metal = paint(count, len(y.intervals), [2]span{along, across})
		line.addPorts(across, across)
		line.findSymmetries(p.ignoreSymmetry)
		p.lines[i] = line
	}
}

func fromZero(places []float64) []float64 {
	shifted := make([]float64, len(places))
	for i, x := range places {
		shifted[i] = x - places[0]
	}
	return shifted
}

// paint marks the intervals that some rectangles cover.
func paint(columns, rows int, rectangles ...[2]span) [][]bool {
	metal := make([][]bool, columns)
	for i := range metal {
		metal[i] = make([]bool, rows)
	}
	for _, r := range rectangles {
		for _, column := range metal[r[0].first:r[0].last] {
			for j := r[1].first; j < r[1].last; j++ {
				column[j] = true
			}
		}
	}
	return metal
}

func transposed(metal [][]bool) [][]bool {
	t := paint(len(metal[0]), len(metal))
	for i := range metal {
		for j, on := range metal[i] {
			t[j][i] = on
		}
	}
	return t
}

func (g *grid) addPorts(source, load span) {
	if g.open {
		first := span{1, 2}
		g.addVia(first, source, 0)
		g.addVia(first.mirrored(len(g.metal)), load, 0)
	}
}

func (g *grid) addVia(along, across span, squares float64) {
	g.vias = append(g.vias, via{g.x.addFoot(along), g.y.addFoot(across), squares})
}

func (g *grid) findSymmetries(ignore bool) {
	g.symmetries = []symmetry{{}}
	for _, s := range [...]symmetry{{x: true}, {y: true}, {x: true, y: true}} {
		if !ignore && g.has(s) {
			g.symmetries = append(g.symmetries, s)
		}
	}
}

func (g *grid) has(s symmetry) bool {
	if s.x && !g.x.symmetric || s.y && !g.y.symmetric {
		return false
	}
	for i, column := range g.metal {
		image := g.metal[flipped(i, len(g.metal), s.x)]
		for j, on := range column {
			if on != image[flipped(j, len(column), s.y)] {
				return false
			}
		}
	}
	for _, v := range g.vias {
		image := g.image(source{footing, v.x, v.y}, s)
		if !slices.ContainsFunc(g.vias, func(o via) bool { return cmp.Or(o.x-image.i, o.y-image.j) == 0 }) {
			return false
		}
	}
	return true
}

func flipped(i, count int, flip bool) int {
	if flip {
		return count - 1 - i
	}
	return i
}

// unknowns counts the rooftops and the vias.
func (g *grid) unknowns() int {
	count := len(g.vias)
	for i, column := range g.metal {
		along := g.x.intervals[i].shapes.size()
		for j, on := range column {
			if !on {
				continue
			}
			across := g.y.intervals[j].shapes.size()
			count += (along-1)*across + along*(across-1)
			if i == 0 {
				count += across
			}
			if i+1 == len(g.metal) || g.metal[i+1][j] {
				count += across
			}
			if j+1 < len(column) && column[j+1] {
				count += along
			}
		}
	}
	return count
}
