package coax

import (
	"fmt"
	"math"
	"slices"

	"filtersweep/physics/internal/family"
)

// readSleeve is the sleeves' permittivity, or 0 if the filling is uniform.
func readSleeve(v family.Values) float64 {
	if v.Word(filling) != sleeved {
		return 0
	}
	return v.Number(permittivity)
}

// alternate is each section's permittivity in a filter whose low-impedance sections have a sleeve. It is
// nil if they have none.
func alternate(sleeve float64, order int, highFirst bool) []float64 {
	if sleeve == 0 {
		return nil
	}
	list := make([]float64, order)
	for i := range list {
		list[i] = 1
		if (i%2 == 1) == highFirst {
			list[i] = sleeve
		}
	}
	return list
}

// restoreSleeves reads the permittivities of so many sections, which are nil if the filling is uniform.
func restoreSleeves(v family.Values, count int) ([]float64, error) {
	if v.Word(filling) != sleeved {
		if v.Has(permittivities) {
			return nil, fmt.Errorf("%s is given, and filling is not low: set filling to low, or remove the list", permittivities.Name)
		}
		return nil, nil
	}
	list, err := v.Dimensions(permittivities, count)
	if err != nil {
		return nil, fmt.Errorf("%w: with filling low, give each section's, and 1 for air", err)
	}
	for i, x := range list {
		if limits := permittivity.Limits; !limits.Admits(x) {
			return nil, fmt.Errorf("%s has %g at position %d: every entry must be from %g to %g", permittivities.Name, x, i+1, limits.Min, limits.Max)
		}
	}
	one := v.Number(permittivity)
	agrees := func(x float64) bool { return math.Abs(x-one) <= 1e-12*one } // a row's list is rounded
	if one > 1 && slices.Max(list) > 1 && !slices.ContainsFunc(list, agrees) {
		return nil, fmt.Errorf("permittivity is %g, and no entry of %s is: make them agree, or remove permittivity", one, permittivities.Name)
	}
	return list, nil
}

// sleeves is the outline's loops of dielectric: one on each side of each section that has a sleeve.
func (g geometry) sleeves() (loops []family.Loop) {
	from := 0.0
	for i, permittivity := range g.Permittivities {
		to := from + g.Lengths[i]
		for _, y := range [2][2]float64{{-g.Outer / 2, -g.Inner[i+1] / 2}, {g.Inner[i+1] / 2, g.Outer / 2}} {
			if permittivity > 1 {
				corners := []family.Vertex{{X: from, Y: y[0]}, {X: to, Y: y[0]}, {X: to, Y: y[1]}, {X: from, Y: y[1]}}
				loops = append(loops, family.Loop{Layer: family.Dielectric, Vertices: corners})
			}
		}
		from = to
	}
	return loops
}
