package corrugated

import (
	"math"

	"filtersweep/physics/internal/family"
	"filtersweep/physics/internal/guide/eplane"
	"filtersweep/physics/internal/guide/lowpass"
)

// Freedom implements family.Freer.
func (Family) Freedom() family.Freedom {
	f := eplane.Freedom(append(lowpass.PrototypeParameters(), model, tune, transformerSections), eplane.UsualTooth)
	f.Limits = append(f.Limits, eplane.UsualCeiling())
	return f
}

// Suggest implements family.Freer. The transformers' sections count toward the order.
func (Family) Suggest(v family.Values, b *family.Brief, d family.Draw) error {
	guide, standard := family.ResolveGuide(v)
	lowpass.Suggest(v, b, d, guide.Cutoff())
	order := v.Count(family.Order)
	if d.Random != nil {
		v.Set(transformerSections, math.Floor(d.Share()*float64(min(order/4, 3)+1)))
		if v.Count(transformerSections) > 0 {
			v.Set(family.Height, d.Between(0.3, 0.8)*standard)
		}
		v.SetWord(family.StopAt, "compensation") // that is near enough for a start
	}
	if core := order - 2*v.Count(transformerSections); core > 0 && v.Number(family.Height) != standard {
		v.Set(family.Order, float64(core))
	}
	return nil
}

// Free implements family.Freer.
func (Family) Free(v family.Values, g *family.Goal) (*family.Space, error) {
	guide, port := family.ResolveGuide(v)
	if v.Count(transformerSections) == 0 {
		port = guide.Height
	}
	w := eplane.ReadWorkshop(v, g, port)
	space := w.Space(g.Order)
	space.Comb = func(b *family.Brief, d family.Draw, x family.Lists) { comb(w, b, d, x) }
	return space, nil
}

// comb is teeth and slots in turn. The slots are stubs of about a quarter wave in the stopbands, where
// each gives a zero of transmission. Most combs are as fine as the workshop allows.
func comb(w *eplane.Workshop, b *family.Brief, d family.Draw, x family.Lists) {
	cutoff := family.Guide{Width: w.Width}.Cutoff()
	stop := b.Above()
	quarterWave := func(f float64) float64 { return math.Pi / 2 / family.Wavenumber(f, cutoff) }
	deepest, shallowest := quarterWave(stop.From)/w.Share(), 0.7*quarterWave(stop.To)/w.Share()
	gap := w.Gap * math.Pow(max(w.Port/2/w.Gap, 1), d.Share()*d.Share())
	stretch := math.Pow(max(quarterWave(stop.To)/w.Slot, 1), math.Pow(d.Share(), 3))
	firstSlot := 1
	if d.Share() < 0.2 {
		firstSlot = 0
	}
	heights, lengths := x[eplane.FreeHeights], x[eplane.FreeLengths]
	for i := range heights {
		heights[i], lengths[i] = gap*d.Between(1, 1.6), stretch*w.Tooth*d.Between(1, 1.5)
		if i == 0 || i == len(heights)-1 {
			heights[i] = math.Sqrt(heights[i] * w.Port)
		}
		if i%2 == firstSlot {
			heights[i] = min(gap+d.Between(shallowest, deepest), w.Height*d.Between(0.8, 1.2))
			lengths[i] = stretch * w.Slot * d.Between(1, 1.5)
		}
	}
}
