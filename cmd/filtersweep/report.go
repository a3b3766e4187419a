package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"filtersweep/sweep"
)

func reportCommand() *cobra.Command {
	options := sweep.ReportOptions{Quote: func(path string) string { return commandLine(asArgument(path)) }}
	cmd := &cobra.Command{
		Use:   "report RESULTS... --to FILE.html",
		Short: "Write the trade study as one page",
		Long: `Write the trade study as one HTML file, which works offline and is small enough to mail: size
against order with the Pareto front, where designs fail and why, and each design's response,
outline and dimensions. Of many rows, it holds the fronts and a sample, and counts them all.`,
		Example: `  filtersweep report results/study --to study.html
  filtersweep report results/iris results/corrugated --where 'length_mm < 120' --to short.html`,
		Args: someResults,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if cmd.Flags().Changed("designs") && options.Designs < 1 {
				return badInput(fmt.Errorf("--designs is %d: give at least 1", options.Designs))
			}
			tuneRuntime(min(sweep.DefaultWorkers(), 16))
			summary, err := sweep.Report(cmd.Context(), paths, options)
			if err != nil {
				return err
			}
			w, shown := cmd.ErrOrStderr(), counted(summary.Rows, "design")
			for _, caveat := range summary.Caveats {
				fmt.Fprintln(w, printable(caveat))
			}
			if int64(summary.Designs) < summary.Rows {
				shown = commas(int64(summary.Designs)) + " of " + shown + ": the fronts, and a sample"
			}
			fmt.Fprintf(w, "%s, %s, shows %s\n", printable(options.To), diskSize(float64(summary.Bytes)), shown)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.To, "to", "", "the `FILE` to write, ending in .html")
	addWhereFlag(cmd, &options.Where)
	flags.IntVar(&options.Designs, "designs", 0, fmt.Sprintf(
		"show `N` designs, or as many as fit in 10 MB, and draw every response (default %d, with fewer responses if they are slow)", sweep.ReportDesigns))
	_ = cmd.MarkFlagRequired("to")
	return cmd
}
