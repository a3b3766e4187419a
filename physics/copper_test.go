package physics_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/table"
)

// drawnCopper is a line between two feeds with some stubs on it, in mm, as a geometry file has it.
type drawnCopper struct{ rectangles, vias, feeds []float64 }

func drawCopper(random *rand.Rand) (c drawnCopper) {
	size := func(least, most float64) float64 { return math.Round(10*(least+(most-least)*random.Float64())) / 10 }
	x, half := size(1, 2), size(0.5, 1)
	for range 1 + random.IntN(2) {
		width, reach := size(0.8, 2), size(3, 7)
		side := float64(2*random.IntN(2) - 1)
		c.rectangles = append(c.rectangles, x, min(0, side*reach), x+width, max(0, side*reach))
		if random.IntN(2) == 0 {
			c.vias = append(c.vias, x+width/2, side*(reach-0.5), 0.4)
		}
		x += width + size(1, 3)
	}
	c.rectangles = append(c.rectangles, 0, -half, x, half)
	c.feeds = []float64{0, -half, half, x, -half, half}
	return c
}

// turned is the same copper after half a turn about a point, so that its ports change places, with half
// of each rectangle drawn twice.
func (c drawnCopper) turned(x, y float64) (o drawnCopper) {
	for r := range slices.Chunk(c.rectangles, 4) {
		left, bottom, right, top := x-r[2], y-r[3], x-r[0], y-r[1]
		o.rectangles = append(o.rectangles, left, bottom, right, top, left, bottom, (left+right)/2, top)
	}
	for v := range slices.Chunk(c.vias, 3) {
		o.vias = append(o.vias, x-v[0], y-v[1], v[2])
	}
	f := c.feeds
	o.feeds = []float64{x - f[3], y - f[5], y - f[4], x - f[0], y - f[2], y - f[1]}
	return o
}

func (c drawnCopper) response(t *testing.T, f []float64) []physics.S {
	all := physics.Analysable()
	d := all[slices.IndexFunc(all, func(d physics.Declaration) bool { return d.Name == "board" })]
	row := table.NewRow(table.NewSchema(d.GeometryKeys()))
	for name, x := range map[string]float64{"permittivity": 3.55, "substrate_height_mm": 0.8, "metal_thickness_mm": 0, "conductivity_s_per_m": 1e30} {
		row.Set(name, table.Value{Kind: table.Number, Number: x})
	}
	for name, list := range map[string][]float64{"rectangles_mm": c.rectangles, "vias_mm": c.vias, "feeds_mm": c.feeds} {
		row.Set(name, table.Value{Kind: table.Numbers, Numbers: list})
	}
	row.Set("enclosure", table.Value{Kind: table.Text, Text: "box"})
	filter, err := physics.Restore("board", row)
	if err != nil {
		t.Fatal(err)
	}
	s, err := filter.Response(f)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Lossless copper in a box keeps its power, and it does not matter where or in what pieces it is drawn.
func TestRandomCopper(t *testing.T) {
	f := physics.Span{From: 0.5e9, To: 4e9, Count: 8}.Frequencies()
	for seed := range *specifications / 10 {
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			c := drawCopper(random)
			turned := c.turned(100*random.NormFloat64(), 100*random.NormFloat64()).response(t, f)
			for i, s := range c.response(t, f) {
				if power := math.Pow(cmplx.Abs(s.S11), 2) + math.Pow(cmplx.Abs(s.S21), 2); !(math.Abs(power-1) < 1e-6) {
					t.Errorf("%g of the power comes out at %g Hz", power, f[i])
				}
				if o := turned[i]; !(max(cmplx.Abs(s.S21-o.S21), cmplx.Abs(s.S11-o.S22), cmplx.Abs(s.S22-o.S11)) < 1e-3) {
					t.Errorf("at %g Hz %v has %v, and turned round it has %v", f[i], c, s, o)
				}
			}
		})
	}
}
