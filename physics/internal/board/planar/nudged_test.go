package planar_test

import (
	"fmt"
	"math/cmplx"
	"slices"
	"testing"

	"filtersweep/physics"
	"filtersweep/physics/internal/families/stepped"
	"filtersweep/physics/internal/families/stub"
	"filtersweep/physics/internal/family"
	dt "filtersweep/physics/internal/testkit/designtest"
)

type freeFamily interface {
	family.Family
	family.Freer
}

// A nudge changes the response by about 1e-7, so an element that was wrongly taken from the base would show.
func TestANudgedCircuitIsTheWholeCircuit(t *testing.T) {
	board := dt.Inputs{"substrate": "RO4003C", "substrate_height_mm": 0.813, "return_loss_db": 20}
	for f, in := range map[freeFamily]dt.Inputs{
		stepped.Family{}: {"low_impedance_ohm": 20, "high_impedance_ohm": 110, "cutoff_ghz": 2},
		stub.Family{}:    {"band": "bandpass", "center_ghz": 2, "bandwidth_pct": 50},
	} {
		for _, order := range []int{1, 6, 7} {
			name := f.Describe().Name
			t.Run(fmt.Sprint(name, order), func(t *testing.T) {
				row := dt.Design(t, physics.Request{Family: name}, board.With(in).With(dt.Inputs{"filter_order": order}))
				nudgeEach(t, f, family.Values{Row: row.Row}, order)
			})
		}
	}
}

func nudgeEach(t *testing.T, f freeFamily, v family.Values, order int) {
	space, err := f.Free(v, &family.Goal{Band: family.Lowpass, Upper: 2e9, Order: order})
	if err != nil {
		t.Fatal(err)
	}
	var x family.Lists
	for _, list := range space.Lists {
		x = append(x, v.List(list.Column))
	}
	compare := func() {
		t.Helper()
		for i, list := range space.Lists {
			v.SetList(list.Column, x[i])
		}
		geometry, err := f.Restore(v)
		if err != nil {
			t.Fatal(err)
		}
		nudged, err := space.Surrogate(x)
		if err != nil {
			t.Fatal(err)
		}
		for _, at := range [][]float64{{1.6e9, 2e9}, {1.8e9, 2.2e9, 2.6e9}, {1.6e9, 2e9}} {
			got, want := dt.Characteristic(nudged, at), dt.Characteristic(geometry.Model(), at)
			gotS, wantS := dt.Scatter(t, nudged, at), dt.Scatter(t, geometry.Model(), at)
			for i := range at {
				miss := max(cmplx.Abs(got[i]-want[i])/(1+cmplx.Abs(want[i])),
					cmplx.Abs(gotS[i].S11-wantS[i].S11), cmplx.Abs(gotS[i].S21-wantS[i].S21), cmplx.Abs(gotS[i].S22-wantS[i].S22))
				if !(miss < 1e-12) {
					t.Fatalf("at %g Hz, the response of %v is off by %g", at[i], x, miss)
				}
			}
		}
	}
	compare()
	for _, factor := range []float64{1 + 2e-7, 1.05} {
		for _, list := range x {
			base := slices.Clone(list)
			for i := range list {
				for _, moved := range []int{i, len(list) - 1 - i} { // alone, and then with its mirror image
					list[moved] = base[moved] * factor
					compare()
				}
				copy(list, base)
			}
		}
	}
}
