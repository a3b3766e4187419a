package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"filtersweep/internal/bands"
	"filtersweep/physics"
	"filtersweep/sinks"
	"filtersweep/sweep"
)

func exportCommand() *cobra.Command {
	var (
		selection sweep.Selection
		out       designOutput
	)
	cmd := &cobra.Command{
		Use:   "export RESULTS (--point N... | --where EXPR) --to FILE...",
		Short: "Write designs as Touchstone, DXF, STEP, KiCad, Gerber, drawings, pictures, netlists or their geometry",
		Long: `Write a design in the form that the file's ending names:

  .s2p         Touchstone S-parameters
  .dxf         the outline in mm: a guide's walls, or a board's copper
  .step        the interior of a guide or a coax, as an exact solid in mm
  .pdf         a workshop drawing of a guide, a coax or a board, with every dimension
  .kicad_mod   a board's filter as a KiCad footprint
  .zip         a board to order: Gerber X2 layers, Excellon drills and the stack-up
  .svg, .png   a sheet with the response against the mask, and the outline or circuit
  .cir         a lumped filter's SPICE netlist, which runs as it stands
  .yaml        the geometry, which analyze reads

For several designs, put {point} in the file's name, and it is replaced by each one's number.`,
		Example: `  filtersweep export results/study --point 42 --to filter.step --to filter.pdf --to filter.png
  filtersweep export results/study --point 42 --to filter.s2p --span 8GHz:16GHz:801
  filtersweep export results/board --point 7 --to filter.kicad_mod --to filter.zip
  filtersweep export results/study --where 'meets_spec and length_mm < 40' --to 'filter-{point}.dxf'`,
		Args: oneArgument("a dataset's directory or a file of results"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := out.parse(cmd); err != nil {
				return err
			}
			designs, err := selectDesigns(cmd, args[0], selection)
			if err != nil {
				return err
			}
			return exportEach(cmd, designs, out, len(selection.Points) > 0)
		},
	}
	addSelectionFlags(cmd, &selection)
	cmd.MarkFlagsOneRequired("point", "where")
	out.addFlags(cmd)
	_ = cmd.MarkFlagRequired("to")
	return cmd
}

// pointMark stands for a design's number in a file's name.
const pointMark = "{point}"

// exportEach writes some designs. One that has no geometry is refused if it was named, and else passed over.
func exportEach(cmd *cobra.Command, designs *sweep.Designs, out designOutput, named bool) error {
	for _, path := range out.paths {
		if len(designs.Points) > 1 && !strings.Contains(path, pointMark) {
			ending := filepath.Ext(path)
			return badInput(fmt.Errorf("%d designs cannot all be written to %s: put %s in the name, as in %s",
				len(designs.Points), path, pointMark, commandLine(strings.TrimSuffix(path, ending)+"-"+pointMark+ending)))
		}
	}
	if named && len(designs.Points) > 1 {
		if err := designs.Each(cmd.Context(), demandGeometry); err != nil {
			return err
		}
	}
	written := 0
	err := designs.Each(cmd.Context(), func(d *sinks.Design) error {
		point := pointOf(d)
		warn := func(text string) { fmt.Fprintf(cmd.ErrOrStderr(), "warning: point %s: %s\n", point, printable(text)) }
		if !named && !hadGeometry(d) {
			warn("it is " + d.Verdict() + " and has no geometry, so it is not written")
			return nil
		}
		own := out
		own.paths = nil
		for _, path := range out.paths {
			own.paths = append(own.paths, strings.ReplaceAll(path, pointMark, point))
		}
		if err := own.write(cmd, d); err != nil {
			return err
		}
		written++
		if verdict := d.Verdict(); d.Row.Get("meets_spec").Number == 0 && verdict != "" {
			warn(verdict)
		}
		for _, w := range d.Warnings(0) {
			warn(w)
		}
		return nil
	})
	switch {
	case err != nil && written > 0:
		return exitError{exitFailed, err} // the status of bad input promises that nothing was written
	case err == nil && written == 0:
		return badInput(errors.New("no design that passes --where has a geometry: choose others"))
	}
	return err
}

func pointOf(d *sinks.Design) string {
	return strconv.FormatFloat(d.Row.Get("point").Number, 'f', 0, 64)
}

func hadGeometry(d *sinks.Design) bool { return d.Filter != nil || len(d.Omitted) > 0 }

func demandGeometry(d *sinks.Design) error {
	if hadGeometry(d) {
		return nil
	}
	return badInput(fmt.Errorf("point %s is %s, and has no geometry: %s", pointOf(d), d.Verdict(), printable(d.Row.Get("message").Text)))
}

// designOutput is the flags that say where one design goes.
type designOutput struct {
	paths    []string
	spanText string
	span     physics.Span
}

func (o *designOutput) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&o.paths, "to", nil, "write the design to `FILE`, which ends in "+strings.Join(sinks.ExportEndings(), ", ")+"; may be repeated")
	cmd.Flags().StringVar(&o.spanText, "span", "", "the response's frequencies, as `FROM:TO:COUNT` (default: the bands and their skirts)")
}

func (o *designOutput) parse(cmd *cobra.Command) (err error) {
	if cmd.Flags().Changed("span") {
		o.span, err = bands.ParseSpan(o.spanText)
	}
	return badInput(err)
}

// write writes the files, if there are any.
func (o *designOutput) write(cmd *cobra.Command, d *sinks.Design) error {
	if len(o.paths) == 0 {
		return nil
	}
	if err := sinks.Export(d, o.span, o.paths...); err != nil {
		return err
	}
	o.noteSpan(cmd, d)
	fmt.Fprintln(cmd.ErrOrStderr(), "wrote", printable(strings.Join(o.paths, ", ")))
	return nil
}

// noteSpan says where the span leaves what the ports carry, or what the models hold for.
func (o *designOutput) noteSpan(cmd *cobra.Command, d *sinks.Design) {
	if o.span.Count > 0 && o.span.From <= d.Filter.Cutoff() {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: the response is taken only above %.5g GHz, where the ports carry a wave\n", d.Filter.Cutoff()/1e9)
	}
	for _, w := range d.Warnings(o.span.To)[len(d.Warnings(0)):] {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning: over this span:", printable(w))
	}
}

// present writes the files and prints the datasheet. A span that goes to no file is printed as a table.
func (o *designOutput) present(cmd *cobra.Command, d *sinks.Design) error {
	if err := o.write(cmd, d); err != nil {
		return err
	}
	text := sinks.Datasheet(d)
	if o.span.Count > 0 && len(o.paths) == 0 && d.Filter != nil {
		table, err := sinks.ResponseTable(d, o.span)
		if err != nil {
			return err
		}
		o.noteSpan(cmd, d)
		text += table
	}
	_, err := io.WriteString(cmd.OutOrStdout(), text)
	return err
}
