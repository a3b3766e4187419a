package artwork

import (
	"slices"
	"testing"
)

func window(r Rectangle) Polygon {
	p := r.Corners()
	slices.Reverse(p)
	return p
}

// frame is an island with three windows, two of them in line. The first holds an island that has a window of its own.
func frame() []Polygon {
	return []Polygon{
		window(Rectangle{120, 160, 20, 80}),
		Rectangle{0, 200, 0, 100}.Corners(),
		window(Rectangle{20, 100, 20, 80}),
		window(Rectangle{50, 70, 40, 60}),
		Rectangle{26, 90, 30, 70}.Corners(),
		window(Rectangle{170, 190, 40, 90}),
	}
}

func TestCutsLeaveTheSameCopper(t *testing.T) {
	islands := withoutWindows(frame())
	if len(islands) != 2 {
		t.Fatalf("%d polygons for 2 islands", len(islands))
	}
	turns := func(polygons []Polygon, at Point) (n int) {
		for _, p := range polygons {
			n += p.winding(at)
		}
		return n
	}
	for x := Length(-5); x < 210; x += 2 {
		for y := Length(-5); y < 110; y += 2 {
			if got, want := turns(islands, Point{x, y}), turns(frame(), Point{x, y}); got != want {
				t.Fatalf("at %d, %d the copper is %d deep, and should be %d", x, y, got, want)
			}
		}
	}
	for _, p := range islands {
		for from, to := range p.sides() {
			if (from.X == to.X) == (from.Y == to.Y) {
				t.Errorf("the side from %v to %v is empty or slanted", from, to)
			}
			if middle := (Point{(from.X + to.X) / 2, (from.Y + to.Y) / 2}); turns(frame(), middle) == 0 &&
				!slices.ContainsFunc(frame(), func(b Polygon) bool { return b.distance(middle) == 0 }) {
				t.Errorf("the cut from %v to %v leaves the copper", from, to)
			}
		}
	}
}

func TestRoomEndsAtTheNearestEdge(t *testing.T) {
	for at, want := range map[Point]Length{{5, 50}: 5, {112, 50}: 8, {103, 84}: 5, {30, 50}: 4, {140, 50}: 0, {-1, 50}: 0} {
		if got := room(frame(), at); got != want {
			t.Errorf("room at %d, %d is %d, and should be %d", at.X, at.Y, got, want)
		}
	}
}

func TestFinestStripAndGap(t *testing.T) {
	if strip, gap := finest(frame()); strip != 10 || gap != 6 {
		t.Errorf("strip %d and gap %d, which should be 10 and 6", strip, gap)
	}
	if strip, gap := finest([]Polygon{Rectangle{0, 50, 0, 7}.Corners()}); strip != 7 || gap != 0 {
		t.Errorf("a lone strip 7 wide has strip %d and gap %d", strip, gap)
	}
}
