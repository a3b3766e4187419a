package family

import (
	"context"
	"fmt"

	"filtersweep/physics/internal/network"
)

// Model is the response of a geometry. Shared code measures a design through it alone, so no
// family can report what it merely hoped for. One goroutine uses a model at a time.
// It may also be PowerHandling, Multimoded, Resonant, Converting, Radiating, a Preparer or a Rejecter.
//
// A model may be slow, and may fail. A slow one returns the context's error soon after the context
// is done. One that is asked beyond its range returns a RangeError, and never a made-up number.
type Model interface {
	// Characteristic sets k[i] to S11/(j·S21) of the lossless structure at f[i], referred to the
	// structure's own ports. It is real if the structure is symmetric. Every f[i] is above Cutoff.
	// Where power can leave in other modes, 1/(1 + |K|²) is the share that reaches the load in all of them.
	Characteristic(ctx context.Context, f []float64, k []complex128) error
	// Scatter sets s[i] to the S-parameters at f[i], with whatever loss was given.
	Scatter(ctx context.Context, f []float64, s []network.S) error
	Traits() Traits
	// Warnings names the models used outside their range, and the higher modes that propagate, for
	// a user who has asked about these frequencies.
	Warnings(AskedUpTo) []Warning
}

// Traits tells the shared code how to sample a model.
type Traits struct {
	Cutoff float64 // the ports carry nothing at or below it: a guide's cutoff, else 0
	Delay  float64 // every line's length over its wave speed, summed; 0 for lumped parts
	Lossy  bool    // Scatter includes some loss
	// Slow says that a frequency costs a millisecond or more. Shared code then solves the model at
	// few frequencies in each band, and measures a rational function that it fits to those.
	Slow bool
	// Costly says that the work grows steeply with the highest frequency that is asked, so a search
	// should keep near the passband.
	Costly bool
	// Continued is the frequency below which the response is only continued toward DC, and not solved; 0 if there is none.
	Continued float64
	// Overmoded is the frequency above which some part carries a higher mode that the model
	// includes, so that the response may have narrow features; 0 if there is none.
	Overmoded float64
	// Trapping says that a resonance may be so weakly coupled to the ports that no grid finds it, at any
	// frequency. The model is Resonant.
	Trapping bool
	// NextCutoff is where a port starts to carry such a mode, and the response has a cusp; 0 if not known.
	NextCutoff float64
	// The ports' reference impedances in ohms; 0 where S is normalised to a guide's mode.
	Source, Load float64
}

// AskedUpTo is the highest frequency of each kind that a study asks about, or 0 for none.
type AskedUpTo struct {
	Passband, Stopbands, Traces float64
	// Unmoded is the highest frequency of the stopbands that list no modes.
	Unmoded float64
	// Bands are the passbands and the stopbands themselves.
	Bands []Interval
}

// Highest is the highest of them all.
func (a AskedUpTo) Highest() float64 { return max(a.Passband, a.Stopbands, a.Traces) }

// RangeError says that a model was asked for what it cannot solve, and what to change.
type RangeError string

func (e RangeError) Error() string { return string(e) }

// OutOfRange words a RangeError.
func OutOfRange(format string, args ...any) error { return RangeError(fmt.Sprintf(format, args...)) }

// PowerHandling is the model of a guide or a coax, which knows the voltages across its gaps.
type PowerHandling interface {
	// Gaps lists the distances between conductors across which Voltages are taken.
	Gaps() []float64
	// Voltages sets volts[i*len(Gaps())+j] to the greatest amplitude across gap j at f[i], for 1 W
	// incident at the source and a matched load.
	Voltages(ctx context.Context, f, volts []float64) error
}

// Resonant is a model that can count its resonances, so that none is lost between two samples.
type Resonant interface {
	// Resonances is Characteristic, and also sets count[i] to the number of resonances below f[i],
	// give or take a constant.
	Resonances(ctx context.Context, f []float64, k []complex128, count []int) error
}

// Converting is a lossy model that can turn the incident mode into others that its ports carry.
type Converting interface {
	// Transmission sets t[i] to a number with the phase of S21 at f[i], whose squared size is the
	// share of the incident power that reaches the load in all modes, with whatever loss was given.
	Transmission(ctx context.Context, f []float64, t []complex128) error
}

// Radiating is a model that loses power even with perfect metal and dielectric, as an open board
// does. K then says only how S11 compares with S21, so the lossless figures come from these.
type Radiating interface {
	// ScatterLossless is Scatter with perfect metal and dielectric.
	ScatterLossless(ctx context.Context, f []float64, s []network.S) error
}

// Preparer is a model that solves best if it knows beforehand how far up it will be asked.
type Preparer interface {
	// Prepare is called before a mask is measured. The model may still be asked about higher frequencies.
	Prepare(ctx context.Context, asked AskedUpTo) error
}

// Rejecter is a Multimoded model that searches a stopband itself, since one solution serves many of
// its modes. Its figure has the walls' loss in it, and stands for the lossless one too.
type Rejecter interface {
	// Rejection finds the weakest point of a band, over waves that arrive in any of some modes.
	Rejection(ctx context.Context, band Interval, modes []Mode) (Weakest, error)
}

// Weakest is where a stopband attenuates least.
type Weakest struct {
	DB, Frequency float64
	Mode          Mode
}

// Notched is a model that knows about where its transmission zeros are. A passband's lobes crowd
// toward a zero that is near it, and a stopband has a lobe between each two.
type Notched interface {
	// TransmissionZeros lists their frequencies, rising.
	TransmissionZeros() []float64
}

// Stressed is the model of a lumped filter, which knows what its parts must withstand.
type Stressed interface {
	// Stress appends, for each frequency and for each part in turn, the square of its peak voltage and
	// then that of its peak current, for 1 W incident at the source.
	Stress(f []float64, to []float64) []float64
	// StressedParts names those parts, in the same order and as the netlist does.
	StressedParts() []string
}
