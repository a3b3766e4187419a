package artwork

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strconv"
)

// Length is in nanometres, which is the grid of both KiCad and Gerber.
type Length int64

// MM is a millimetre.
const MM Length = 1e6

func fromMM(x float64) Length { return Length(math.Round(x * float64(MM))) }

// InMM is the length in millimetres.
func (l Length) InMM() float64 { return float64(l) / float64(MM) }

// String gives the length in millimetres, exactly and with no exponent.
func (l Length) String() string { return strconv.FormatFloat(l.InMM(), 'f', -1, 64) }

// Point is a place seen from above, with X from source to load and Y upward.
type Point struct{ X, Y Length }

// Rectangle has its sides along the axes.
type Rectangle struct{ Left, Right, Bottom, Top Length }

// Grown is the rectangle with a margin at each end, and another at each side.
func (r Rectangle) Grown(along, across Length) Rectangle {
	return Rectangle{r.Left - along, r.Right + along, r.Bottom - across, r.Top + across}
}

// Center is the rectangle's middle.
func (r Rectangle) Center() Point { return Point{(r.Left + r.Right) / 2, (r.Bottom + r.Top) / 2} }

// Corners run anticlockwise.
func (r Rectangle) Corners() Polygon {
	return Polygon{{r.Left, r.Bottom}, {r.Right, r.Bottom}, {r.Right, r.Top}, {r.Left, r.Top}}
}

// Polygon is a closed run of sides along the axes, with the copper on its left. So it runs
// anticlockwise round an island, and clockwise round a window in one.
type Polygon []Point

// sides yields the start and the end of each side, the closing one too.
func (p Polygon) sides() iter.Seq2[Point, Point] {
	return func(yield func(Point, Point) bool) {
		for i, from := range p {
			if !yield(from, p[(i+1)%len(p)]) {
				return
			}
		}
	}
}

func (p Polygon) bounds() Rectangle {
	r := Rectangle{p[0].X, p[0].X, p[0].Y, p[0].Y}
	for _, c := range p {
		r = Rectangle{min(r.Left, c.X), max(r.Right, c.X), min(r.Bottom, c.Y), max(r.Top, c.Y)}
	}
	return r
}

func (p Polygon) isWindow() bool {
	area := 0.0
	for from, to := range p.sides() {
		area += from.X.InMM() * (to.Y - from.Y).InMM()
	}
	return area < 0
}

// winding is 1 at a point inside an island's border, -1 inside a window's, and else 0.
func (p Polygon) winding(at Point) (turns int) {
	for from, to := range p.sides() {
		if from.X > at.X && (from.Y <= at.Y) != (to.Y <= at.Y) {
			turns += cmp.Compare(to.Y, from.Y)
		}
	}
	return turns
}

// distance is from a point to the nearest side.
func (p Polygon) distance(at Point) Length {
	least := math.Inf(1)
	for from, to := range p.sides() {
		side := Polygon{from, to}.bounds()
		dx := max(side.Left-at.X, 0, at.X-side.Right)
		dy := max(side.Bottom-at.Y, 0, at.Y-side.Top)
		least = min(least, math.Hypot(float64(dx), float64(dy)))
	}
	return Length(least)
}

// room is the radius of a circle about a point that the copper holds, or 0 if the point is off the copper.
func room(borders []Polygon, at Point) (radius Length) {
	toWindow := Length(math.MaxInt64)
	toWindowAround := toWindow
	for _, p := range borders {
		if p.isWindow() {
			toWindow = min(toWindow, p.distance(at))
		}
		if p.winding(at) < 0 {
			toWindowAround = min(toWindowAround, p.distance(at))
		}
	}
	// Of the islands round a point in a window, only one within that window has copper there.
	for _, p := range borders {
		if p.winding(at) > 0 && p.distance(at) < toWindowAround {
			radius = max(radius, p.distance(at))
		}
	}
	return min(radius, toWindow)
}

// finest finds the narrowest strip and the narrowest gap, between sides that face each other. The gap
// is 0 if there is none.
func finest(borders []Polygon) (strip, gap Length) {
	// Sides are sorted by their heading. Each of the first kind in a pair has its copper on the higher side.
	type side struct{ place, from, to Length }
	var east, west, south, north []side
	for _, p := range borders {
		for from, to := range p.sides() {
			switch {
			case to.X > from.X:
				east = append(east, side{from.Y, from.X, to.X})
			case to.X < from.X:
				west = append(west, side{from.Y, to.X, from.X})
			case to.Y < from.Y:
				south = append(south, side{from.X, to.Y, from.Y})
			default:
				north = append(north, side{from.X, from.Y, to.Y})
			}
		}
	}
	for _, pair := range [...][2][]side{{east, west}, {south, north}} {
		for _, lower := range pair[0] {
			for _, upper := range pair[1] {
				const rounding = 2
				if min(lower.to, upper.to)-max(lower.from, upper.from) <= rounding {
					continue
				}
				if across := upper.place - lower.place; across > rounding {
					strip = min(cmp.Or(strip, across), across)
				} else if across < -rounding {
					gap = min(cmp.Or(gap, -across), -across)
				}
			}
		}
	}
	return strip, gap
}

// withoutWindows joins each window to the island round it by a cut of no width, since neither a KiCad
// polygon nor a Gerber region has a hole. Every cut runs along X, as Gerber asks of the cuts in one region.
func withoutWindows(borders []Polygon) []Polygon {
	var islands, windows []Polygon
	taken := map[Length]bool{} // a cut keeps off these Y, so that it meets no corner
	for _, p := range borders {
		if p.isWindow() {
			windows = append(windows, p)
		} else {
			islands = append(islands, p)
		}
		for _, c := range p {
			taken[c.Y] = true
		}
	}
	// From left to right, so that whatever a cut meets is already part of an island.
	slices.SortStableFunc(windows, func(a, b Polygon) int { return cmp.Compare(a.bounds().Left, b.bounds().Left) })
	for _, window := range windows {
		// The lowest of its leftmost corners starts a side that runs up.
		corner := slices.MinFunc(window, func(a, b Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
		next := (slices.Index(window, corner) + 1) % len(window)
		start := Point{corner.X, (corner.Y + window[next].Y) / 2}
		for taken[start.Y] {
			start.Y++
		}
		taken[start.Y] = true
		island, side := nearestOnLeft(islands, start)
		end := Point{islands[island][side].X, start.Y}
		detour := slices.Concat(Polygon{end, start}, window[next:], window[:next], Polygon{start, end})
		islands[island] = slices.Concat(islands[island][:side+1], detour, islands[island][side+1:])
	}
	return islands
}

// nearestOnLeft finds the side by which a line toward lower X leaves the copper, from a point in it.
func nearestOnLeft(islands []Polygon, at Point) (island, side int) {
	nearest := Length(math.MinInt64)
	for i, p := range islands {
		for j, from := range p {
			to := p[(j+1)%len(p)]
			if to.Y < at.Y && at.Y < from.Y && nearest < from.X && from.X <= at.X {
				nearest = from.X
				island, side = i, j
			}
		}
	}
	return island, side
}
