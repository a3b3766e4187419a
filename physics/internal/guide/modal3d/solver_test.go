package modal3d

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"filtersweep/physics/internal/family"
)

var everyClass = []family.Mode{named("TE10"), named("TE20"), named("TE01"), named("TM11")}

// drawn is a guide of a few sections that differ in width, height or both, in either direction.
func drawn(r *rand.Rand) *Guide {
	g := &Guide{Widths: metres(19.05), Heights: metres(9.525)}
	for range 2 + r.IntN(4) {
		width := g.Widths[len(g.Widths)-1]
		if r.IntN(4) > 0 {
			width = (15 + 9*r.Float64()) * 1e-3
		}
		g.Widths = append(g.Widths, width)
		g.Heights = append(g.Heights, (4+8*r.Float64())*1e-3)
		g.Lengths = append(g.Lengths, (1+5*r.Float64())*1e-3)
	}
	g.Widths, g.Heights = append(g.Widths, g.Widths[0]), append(g.Heights, g.Heights[0])
	return g
}

func sweep(t *testing.T, g *Guide, mode family.Mode, f []float64, visit func(int, Response)) {
	t.Helper()
	if err := g.Solver(g.ClassOf(mode), Normal).Sweep(t.Context(), f, visit); err != nil {
		t.Fatal(err)
	}
}

func TestPowerIsKeptOrLost(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 6 {
		g := drawn(r)
		lossy := *g
		lossy.Conductivity = aluminium
		for _, mode := range everyClass {
			var f []float64
			for range 12 {
				f = append(f, g.Cutoff(0, mode)+r.Float64()*(41e9-g.Cutoff(0, mode)))
			}
			sweep(t, g, mode, f, func(i int, s Response) {
				if sum := s.Power(Source, mode) + s.Power(Load, mode); !(math.Abs(sum-1) < 1e-8) {
					t.Errorf("%v at %g Hz: %.10f of the power leaves a lossless guide", mode, f[i], sum)
				}
			})
			sweep(t, &lossy, mode, f, func(i int, s Response) {
				if sum := s.Power(Source, mode) + s.Power(Load, mode); !(sum < 1 && sum > 0.5) {
					t.Errorf("%v at %g Hz: %.6f of the power leaves a lossy guide", mode, f[i], sum)
				}
			})
		}
	}
}

// A guide that is turned end for end, or about its axis, is the same guide.
func TestSymmetry(t *testing.T) {
	g := drawn(rand.New(rand.NewPCG(2, 2)))
	g.Conductivity = aluminium
	reversed := &Guide{slices.Clone(g.Widths), slices.Clone(g.Heights), slices.Clone(g.Lengths), aluminium, false}
	slices.Reverse(reversed.Widths)
	slices.Reverse(reversed.Heights)
	slices.Reverse(reversed.Lengths)
	turned := &Guide{g.Heights, g.Widths, g.Lengths, aluminium, false}
	f := []float64{19e9, 33e9}
	for _, mode := range everyClass {
		var s11, s21 [2]complex128
		sweep(t, g, mode, f, func(i int, r Response) { s11[i], s21[i] = r.S(Source, Source, mode), r.S(Load, Source, mode) })
		sweep(t, reversed, mode, f, func(i int, r Response) {
			if d := cmplx.Abs(r.S(Load, Load, mode)-s11[i]) + cmplx.Abs(r.S(Load, Source, mode)-s21[i]); !(d < 1e-9) {
				t.Errorf("%v at %g Hz: the reversed guide differs by %g", mode, f[i], d)
			}
		})
		other := family.Mode{Kind: mode.Kind, M: mode.N, N: mode.M}
		sweep(t, turned, other, f, func(i int, r Response) {
			if d := cmplx.Abs(r.S(Source, Source, other)-s11[i]) + cmplx.Abs(r.S(Load, Source, other)-s21[i]); !(d < 4e-3) {
				t.Errorf("%v at %g Hz: the turned guide differs by %g", mode, f[i], d)
			}
		})
	}
}

// The attenuation of each mode has a closed form.
func TestLossOfAPlainGuide(t *testing.T) {
	const a, b, length, f = 19.05e-3, 9.525e-3, 0.1, 30e9
	resistance := math.Sqrt(math.Pi * f * family.VacuumImpedance / family.SpeedOfLight / aluminium)
	for _, flat := range []bool{false, true} {
		g := &Guide{[]float64{a, a, a}, []float64{b, b, b}, []float64{length}, aluminium, flat}
		for _, name := range []string{"TE10", "TE30", "TE01", "TE11", "TM11", "TE21", "TM21"} {
			mode := named(name)
			m, n, ratio := float64(mode.M), float64(mode.N), math.Pow(g.Cutoff(0, mode)/f, 2)
			em, en := min(m+1, 2), min(n+1, 2)
			want := (en*m*m*b/a+em*n*n)/(m*m*b/a+n*n*a/b)*(1-ratio) + (en+em*b/a)*ratio
			if mode.Kind == family.TM {
				want = 2 * (m*m*b*b*b + n*n*a*a*a) / (a * (m*m*b*b + n*n*a*a))
			}
			want *= resistance / (family.VacuumImpedance * b * math.Sqrt(1-ratio)) * length
			sweep(t, g, mode, []float64{f}, func(_ int, r Response) {
				if got := -math.Log(r.Power(Load, mode)) / 2; !(math.Abs(got/want-1) < 2e-3) {
					t.Errorf("%s, flat %v: %.6g Np, want %.6g", name, flat, got, want)
				}
			})
		}
	}
}

// The response is the same on both sides of the edge between two tiers, and whatever else is asked.
func TestTiersJoin(t *testing.T) {
	g, mode := drawn(rand.New(rand.NewPCG(3, 3))), named("TE10")
	g.Conductivity = aluminium
	for _, edge := range []float64{2 * g.Cutoff(0, mode), 3.5 * g.Cutoff(0, mode)} {
		var s [3]complex128
		sweep(t, g, mode, []float64{edge * (1 - 1e-9), edge * (1 + 1e-9), 40e9}, func(i int, r Response) { s[i] = r.S(Load, Source, mode) })
		if !(cmplx.Abs(s[0]-s[1]) < 1e-3) {
			t.Errorf("S21 jumps from %v to %v at %g Hz", s[0], s[1], edge)
		}
		sweep(t, g, mode, []float64{edge * (1 - 1e-9)}, func(_ int, r Response) {
			if alone := r.S(Load, Source, mode); alone != s[0] {
				t.Errorf("S21 is %v alone, and %v among other frequencies", alone, s[0])
			}
		})
	}
}

func TestGradientAgainstDifferences(t *testing.T) {
	g := &Guide{metres(19.05, 22, 22, 17, 18, 19.05), metres(9.525, 4, 10, 2.5, 7, 9.525), metres(5, 2, 3, 6), aluminium, false}
	fine := Resolution{Width: 6, Height: 3, Spare: 2, Terms: 64, Reach: 9}
	for _, p := range []Probe{{12e9, named("TE10")}, {34e9, named("TE30")}, {23e9, named("TE20")}, {35e9, named("TM11")}} {
		slopes, err := g.Solver(g.ClassOf(p.Mode), Normal).Gradient(t.Context(), []Probe{p}, Widths, Heights, Lengths)
		if err != nil {
			t.Fatal(err)
		}
		s := slopes[0]
		var got, want [2][]float64 // the real part of S11, and the logarithm of the transmitted amplitude
		for entry := range s.DReflected {
			const step = 5e-6
			var s11, level [2]float64
			for side := range 2 {
				moved := Guide{slices.Clone(g.Widths), slices.Clone(g.Heights), slices.Clone(g.Lengths), aluminium, false}
				[][]float64{moved.Widths[1:], moved.Heights[1:], moved.Lengths}[entry/4][entry%4] += step * float64(2*side-1)
				err = moved.Solver(moved.ClassOf(p.Mode), fine).Sweep(t.Context(), []float64{p.Frequency}, func(_ int, r Response) {
					s11[side], level[side] = real(r.S(Source, Source, p.Mode)), math.Log(r.Power(Load, p.Mode))/2
				})
				if err != nil {
					t.Fatal(err)
				}
			}
			got[0], want[0] = append(got[0], real(s.DReflected[entry])), append(want[0], (s11[1]-s11[0])/(2*step))
			got[1], want[1] = append(got[1], real(s.DTransmitted[entry]/s.Transmitted)), append(want[1], (level[1]-level[0])/(2*step))
		}
		for i := range got {
			largest := max(slices.Max(want[i]), -slices.Min(want[i]))
			for entry := range got[i] {
				if !(math.Abs(got[i][entry]-want[i][entry]) < 0.03*largest) {
					t.Errorf("%v: derivative %d of figure %d is %.4g, want %.4g of at most %.4g", p, entry, i, got[i][entry], want[i][entry], largest)
				}
			}
		}
	}
}

func everyMode(g *Guide, below float64) []family.Mode {
	return family.RectangularModes(g.Widths[0], g.Heights[0], below)
}

// A class is searched alone, so that its own weakest spike is compared. With -everything, each one is.
func TestSearchAgreesWithAFineGrid(t *testing.T) {
	bands := []family.Interval{{From: 21.4e9, To: 25.5e9}, {From: 32.1e9, To: 38.25e9}}
	for n, c := range readJudged(t) {
		g := c.guide()
		search := g.Search(Normal)
		for b, band := range bands {
			for i, first := range everyClass {
				if !*everything && (n >= 4 || i != n || b != n%2) && (c.Name != "gap2" || b != 0 || i != 0) {
					continue
				}
				modes := slices.DeleteFunc(everyMode(g, band.To), func(m family.Mode) bool { return g.ClassOf(m) != g.ClassOf(first) })
				peaks, err := search.Peaks(t.Context(), band, modes, 0, 0)
				if err != nil {
					t.Fatal(err)
				}
				var f []float64
				for x := band.From; x <= band.To; x += 2e6 {
					f = append(f, x)
				}
				var grid Peak
				err = search.Solver(first).Sweep(t.Context(), f, func(i int, r Response) {
					for _, m := range modes {
						if power := r.Power(Load, m); power > grid.Power {
							grid = Peak{Probe{f[i], m}, power}
						}
					}
				})
				// The grid may miss the top of a spike by 1 MHz, which is its half-width at the least.
				if below := grid.Rejection() - peaks[0].Rejection(); err != nil || below < -0.01 || below > 3 {
					t.Errorf("%s: the search finds %.2f dB at %v, and the grid %.2f dB at %v (%v)", c.Name, peaks[0].Rejection(), peaks[0].Probe, grid.Rejection(), grid.Probe, err)
				} else if *everything {
					t.Logf("%s, %v: the grid finds %.3f dB more", c.Name, grid.Probe, below)
				}
			}
		}
	}
}

var everything = flag.Bool("everything", false, "compare the search with a grid in every class and band of every guide")

func TestWhatCannotBeSolved(t *testing.T) {
	g := drawn(rand.New(rand.NewPCG(4, 4)))
	s := g.Solver(Class{1, 0}, Normal)
	for _, f := range []float64{1e13, math.Inf(1), math.NaN(), 0} {
		var outside family.RangeError
		if err := s.Sweep(t.Context(), []float64{f}, func(int, Response) {}); !errors.As(err, &outside) {
			t.Errorf("%g Hz gives %v, want a RangeError", f, err)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := s.Sweep(stopped, []float64{12e9}, func(int, Response) {}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled sweep gives %v", err)
	}
}

func BenchmarkSearch(b *testing.B) {
	cases := readJudged(b)
	g := cases[slices.IndexFunc(cases, func(c judged) bool { return c.Name == "gap2" })].guide()
	for b.Loop() {
		if _, err := g.Search(Normal).Peaks(b.Context(), family.Interval{From: 32.1e9, To: 38.25e9}, everyMode(g, 38.25e9), 0, 0); err != nil {
			b.Fatal(err)
		}
	}
}
