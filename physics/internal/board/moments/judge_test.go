package moments

import (
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"strings"
	"testing"

	"filtersweep/physics/internal/board/copper"
	"filtersweep/physics/internal/board/lines"
	"filtersweep/physics/internal/network"
	"filtersweep/physics/internal/testkit"
)

const mm, ghz = 1e-3, 1e9

// judgedBoard is a boxed board with the S-parameters that openEMS found, in mm and GHz.
type judgedBoard struct {
	Permittivity, Height, Cover float64
	Walls                       [2]float64
	Rects, Vias                 [][4]float64
	Feeds                       [2][3]float64
	GHz                         []float64
	S11, S21                    [][2]float64
}

func judged(t testing.TB) map[string]judgedBoard {
	data, err := os.ReadFile(testkit.Numbers(t, "boards", "openems.json"))
	if err != nil {
		t.Fatal(err)
	}
	var entries map[string]json.RawMessage
	if err := json.Unmarshal(data, &entries); err != nil {
		t.Fatal(err)
	}
	delete(entries, "note")
	boards := map[string]judgedBoard{}
	for name, entry := range entries {
		var b judgedBoard
		if err := json.Unmarshal(entry, &b); err != nil {
			t.Fatal(err)
		}
		boards[name] = b
	}
	return boards
}

func (b judgedBoard) problem() (p Problem, f []float64) {
	p.Stack = Stack{Permittivity: b.Permittivity, Height: b.Height * mm, Lid: (b.Cover - b.Height) * mm}
	for _, r := range b.Rects {
		p.Layout.Rectangles = append(p.Layout.Rectangles, copper.Rectangle{Left: r[0] * mm, Bottom: r[1] * mm, Right: r[2] * mm, Top: r[3] * mm})
	}
	for _, v := range b.Vias { // a square post of side D/1.18 is as inductive as a round one of diameter D
		p.Layout.Vias = append(p.Layout.Vias, copper.Via{X: (v[0] + v[2]) / 2 * mm, Y: (v[1] + v[3]) / 2 * mm, Diameter: 1.18 * (v[2] - v[0]) * mm})
	}
	for i, feed := range b.Feeds {
		p.Layout.Feeds[i] = copper.Feed{X: feed[0] * mm, Bottom: feed[1] * mm, Top: feed[2] * mm}
	}
	_, extent := p.shapes()
	p.Clearance = b.Walls[1]*mm - extent.Top
	for _, x := range b.GHz {
		f = append(f, x*ghz)
	}
	p.From, p.To = f[0], f[len(f)-1]
	return p, f
}

func solved(t testing.TB, p Problem) *Solution {
	t.Helper()
	s, err := Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func sweep(t testing.TB, p Problem, f []float64, lossy bool) []network.S {
	t.Helper()
	s := make([]network.S, len(f))
	if err := solved(t, p).Scatter(t.Context(), f, lossy, s); err != nil {
		t.Fatal(err)
	}
	return s
}

func loss(s complex128) float64 { return -20 * math.Log10(cmplx.Abs(s)) }

// crossings are the ends of the first band in which the loss is under the level.
func crossings(f []float64, level float64, lossAt func(i int) float64) (found []float64) {
	for i := range len(f) - 1 {
		before, after := lossAt(i)-level, lossAt(i+1)-level
		if before*after < 0 {
			found = append(found, f[i]+(f[i+1]-f[i])*before/(before-after))
		}
		if before < 0 && after > 0 {
			break
		}
	}
	return found
}

func halfPower(f []float64, s []network.S) []float64 {
	return crossings(f, 3, func(i int) float64 { return loss(s[i].S21) })
}

// apart is the greatest relative difference between two lists of edges.
func apart(t *testing.T, a, b []float64) (worst float64) {
	t.Helper()
	if len(a) == 0 || len(a) != len(b) {
		t.Fatalf("the edges are %v and %v", a, b)
	}
	for i := range a {
		worst = max(worst, math.Abs(a[i]/b[i]-1))
	}
	return worst
}

func TestHalfPowerPointsAgreeWithOpenEMSAndWithAFinerBasis(t *testing.T) {
	for name, b := range judged(t) {
		p, f := b.problem()
		ours := halfPower(f, sweep(t, p, f, false))
		theirs := crossings(f, 3, func(i int) float64 { return loss(complex(b.S21[i][0], b.S21[i][1])) })
		p.Refine = 1
		miss, moved := apart(t, ours, theirs), apart(t, ours, halfPower(f, sweep(t, p, f, false)))
		t.Logf("%s: %.2f %% from openEMS, and a finer basis moves it by %.3f %%", name, 100*miss, 100*moved)
		if miss > 0.006 || moved > 0.001 {
			t.Errorf("%s: the edges are %v, and openEMS has %v", name, ours, theirs)
		}
	}
}

func feedOf(t *testing.T, s Stack, width, f float64) (impedance, index, attenuation float64) {
	t.Helper()
	p := Problem{Stack: s, From: f / 2, To: f}
	p.Layout.Feeds = [2]copper.Feed{{Top: width}, {Top: width}}
	z, gamma, err := solved(t, p).Feeds(f, true)
	if err != nil {
		t.Fatal(err)
	}
	return real(z[0]), imag(gamma[0]) / wavenumber(f), real(gamma[0])
}

// Scikit-rf's metal loss is Hammerstad's estimate, which has no thickness in it. Finite elements inside the
// copper show that to be 1.2 to 1.8 times the truth, so the metal's part is held to them.
func TestLinesAgreeWithScikitRF(t *testing.T) {
	data, err := os.ReadFile(testkit.Numbers(t, "boards", "scikit-rf.csv"))
	if err != nil {
		t.Fatal(err)
	}
	var worst [5]float64
	within := 0
	rows := strings.Fields(string(data))[1:]
	for _, row := range rows {
		var s Stack
		var width, f, impedance, index, estimate, dielectric, metal float64
		if _, err := fmt.Sscanf(row, "%g,%g,%g,%g,%g,%g,%g,%g,%g,%g,%g",
			&s.Permittivity, &s.LossTangent, &s.Height, &s.Thickness, &width, &f, &impedance, &index, &estimate, &dielectric, &metal); err != nil {
			t.Fatal(err)
		}
		s.Height, s.Thickness, width, f = s.Height*mm, s.Thickness*mm, width*mm, f*ghz
		z, n, inDielectric := feedOf(t, s, width, f)
		s.Conductivity = 5.8e7
		_, _, whole := feedOf(t, s, width, f)
		for i, ratio := range [...]float64{z / impedance, n / index, inDielectric / dielectric, (whole - inDielectric) / metal, whole / (dielectric + metal)} {
			worst[i] = max(worst[i], math.Abs(ratio-1))
			if !(math.Abs(ratio-1) < [...]float64{0.01, 0.01, 0.03, 0.1, 0.1}[i]) {
				t.Errorf("%s: figure %d is %.3f of what it should be", row, i, ratio)
			}
		}
		if math.Abs(whole/(estimate+dielectric)-1) < 0.1 {
			within++
		}
	}
	t.Logf("impedance, speed, dielectric loss, metal loss and whole loss are within %.4f; %d of %d lines are within 10 %% of scikit-rf's own whole loss", worst, within, len(rows))
}

// Cohn's impedance of a thin centred strip is exact, and is 50 Ω in air at this width.
func TestStriplineHasItsExactImpedanceAndWheelersLoss(t *testing.T) {
	const b, width, f = mm, 1.4423896 * mm, 5 * ghz
	s := Stack{Permittivity: 4, LossTangent: 0.002, Height: b / 2, Lid: b / 2, Clearance: 4 * b, Filled: true}
	z, n, alpha := feedOf(t, s, width, f)
	if math.Abs(z/25-1) > 0.003 || math.Abs(n/2-1) > 0.002 || math.Abs(alpha/(wavenumber(f)*0.002)-1) > 0.01 {
		t.Errorf("the line has %g Ω, an index of %g and %g Np/m", z, n, alpha)
	}
	for _, thickness := range []float64{0, 0.017 * mm, 0.035 * mm} {
		s = Stack{Permittivity: 4, Conductivity: 5.8e7, Thickness: thickness, Height: (b - thickness) / 2, Lid: (b + thickness) / 2, Clearance: 4 * b, Filled: true}
		line := lines.New(lines.Stack{Medium: lines.Stripline, Height: b, Thickness: thickness, Permittivity: 4, Conductivity: 5.8e7}).Line(0.4 * mm)
		if _, _, alpha := feedOf(t, s, line.Width, f); math.Abs(alpha/line.Attenuation(line.Static, f)-1) > 0.06 {
			t.Errorf("copper %g m thick loses %g Np/m, and by Wheeler's rule %g", thickness, alpha, line.Attenuation(line.Static, f))
		}
	}
}

// The filter and its measurements are those of test/lpf in Thomas Lepoix's Qucs-RFlayout.
func TestABuiltSteppedFilterHasItsMeasuredRejection(t *testing.T) {
	f := []float64{2 * ghz, 2.592 * ghz, 3 * ghz, 3.5 * ghz, 3.888 * ghz, 4.5 * ghz}
	measured := []float64{18.9, 31.4, 38.1, 46.8, 52.3, 61.5}
	p := Problem{Stack: Stack{Permittivity: 4.2, LossTangent: 0.035, Height: 0.8 * mm, Thickness: 0.035 * mm, Conductivity: 5.8e7}, From: f[0], To: f[5]}
	x := 0.0
	for i, length := range []float64{4.5, 1.5, 18, 2.5, 18, 1.5, 4.5} {
		half := []float64{0.25, 10.25}[i%2] * mm
		p.Layout.Rectangles = append(p.Layout.Rectangles, copper.Rectangle{Left: x, Right: x + length*mm, Bottom: -half, Top: half})
		x += length * mm
	}
	const half = 0.775 * mm // of a line of 50 Ω
	p.Layout.Feeds = [2]copper.Feed{{Bottom: -half, Top: half}, {X: x, Bottom: -half, Top: half}}
	for i, s := range sweep(t, p, f, true) {
		t.Logf("%.3f GHz: %.1f dB, and %.1f were measured", f[i]/ghz, loss(s.S21), measured[i])
		if math.Abs(loss(s.S21)-measured[i]) > 4 {
			t.Error("that is over 4 dB apart")
		}
	}
}
