// Package spice writes a lumped design as a SPICE netlist.
package spice

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"filtersweep/internal/export/design"
	"filtersweep/physics"
)

// LTspice's manual gives the default, under "L. Inductor". ngspice has no Rser, so the netlist cannot set it.
const advice = `* Run it with: ngspice -b FILE
* LTspice adds 1 milliohm to each inductor, which a narrow band shows as extra loss.
* There, end each inductor's line with Rser=0.
`

// The source is 2 V, so the incident wave is 1 V: S11 is what the input has beyond that, and S21
// the output times the root of the ports' ratio. A linear circuit needs no operating point, and
// one with a node between two capacitors has none.
const bench = `
* The bench. The voltages at the nodes s11 and s21 are those S-parameters.
Vsource drive 0 DC 0 AC 2
Rsource drive in %.12g
Xfilter in out filter
Rload out 0 %.12g
Vincident incident 0 DC 0 AC 1
Es11 s11 0 in incident 1
Es21 s21 0 out 0 %.12g

.options noopac nopage
%s
.print ac vdb(s11) vdb(s21)
.end
`

// Encode writes the circuit as a subcircuit, in a bench that prints S11 and S21 in dB over a span.
func Encode(d *design.Design, netlist physics.Netlist, span physics.Span) []byte {
	var b bytes.Buffer
	for _, line := range design.Comments(d, span.To) {
		fmt.Fprintf(&b, "* %s\n", line)
	}
	if parts := design.Stresses(d); len(parts) > 0 {
		for _, part := range parts {
			fmt.Fprintf(&b, "* stress: %s\n", strings.Join(part, ", "))
		}
		fmt.Fprintf(&b, "* %s\n", strings.ReplaceAll(design.StressNote, ". ", ".\n* "))
	}
	b.WriteString(advice + "\n.subckt filter in out\n")
	for _, p := range netlist.Parts {
		fmt.Fprintf(&b, "%s %s %s %.12g\n", p.Name, p.From, p.To, p.Value)
	}
	b.WriteString(".ends filter\n")
	source, load := d.Filter.Ports()
	fmt.Fprintf(&b, bench, source, load, math.Sqrt(source/load), analysis(span))
	return b.Bytes()
}

// analysis asks for a span. Of a sweep of two frequencies ngspice takes only the first, so each then
// has a line of its own.
func analysis(span physics.Span) string {
	const line = ".ac lin %d %.15g %.15g"
	if span.Count == 2 {
		return fmt.Sprintf(line+"\n"+line, 1, span.From, span.From, 1, span.To, span.To)
	}
	return fmt.Sprintf(line, span.Count, span.From, span.To)
}
