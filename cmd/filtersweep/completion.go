package main

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"filtersweep/physics/table"
	"filtersweep/sinks"
	"filtersweep/sweep"
)

// addCompletions gives each flag of each command the completion that its name calls for, unless
// it has one of its own. A flag that takes a number or a band is kept from offering files.
func addCompletions(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			complete := cobra.NoFileCompletions
			switch name := f.Name; {
			case f.Value.Type() == "bool", name == "out", name == "reuse", name == "study":
				return
			case name == "set":
				complete = completeSet
			case name == "minimize", name == "maximize", name == "by", name == "where", name == "columns":
				complete = completeColumn(name == "minimize" || name == "maximize")
			case name == "format" && cmd.Name() == "best":
				complete = cobra.FixedCompletions([]string{"table", "csv", "json"}, cobra.ShellCompDirectiveNoFileComp)
			case name == "format":
				complete = cobra.FixedCompletions([]string{"parquet", "arrow"}, cobra.ShellCompDirectiveNoFileComp)
			case name == "to" && cmd.Name() == "report":
				complete = completeEnding(".html")
			case name == "to" && cmd.Name() == "merge":
				complete = completeEnding(".parquet", ".arrow", ".csv")
			case name == "to":
				complete = completeEnding(sinks.ExportEndings()...)
			}
			_ = cmd.RegisterFlagCompletionFunc(f.Name, complete) // it refuses a flag that has one
		})
	}
}

// completeEnding completes a file that may not exist yet: after its dot, with each kind of file.
func completeEnding(endings ...string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
		begun := filepath.Ext(typed)
		stem := strings.TrimSuffix(typed, begun)
		if begun == "" || strings.Trim(filepath.Base(typed), ".") == "" {
			for _, e := range endings {
				offers = append(offers, e[1:])
			}
			return offers, cobra.ShellCompDirectiveFilterFileExt
		}
		for _, e := range endings {
			offers = append(offers, stem+e)
		}
		return startingWith(typed, offers), cobra.ShellCompDirectiveNoFileComp
	}
}

func startingWith(typed string, offers []string) []string {
	return slices.DeleteFunc(offers, func(o string) bool { return !strings.HasPrefix(o, typed) })
}

// completeColumn completes the last word from the columns of the results on the command line.
func completeColumn(numeric bool) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
		before := strings.TrimRight(typed, "abcdefghijklmnopqrstuvwxyz0123456789_")
		for _, path := range args {
			results, err := sinks.Open(cmp.Or(cmd.Context(), context.Background()), path)
			if err != nil {
				continue
			}
			for _, f := range results.Schema.Fields() {
				if f.Kind == table.Number || f.Kind == table.Integer || (!numeric && f.Kind != table.Numbers && f.Kind != table.Texts) {
					offers = append(offers, cobra.CompletionWithDesc(before+f.Name, printable(f.Doc)))
				}
			}
		}
		slices.Sort(offers)
		return startingWith(typed, slices.Compact(offers)), cobra.ShellCompDirectiveNoFileComp
	}
}

// completeDesign completes a family, and then the parameters that are not yet given.
func completeDesign(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return completeFamily(cmd, args, typed)
	}
	return completeParameter(args[0], args[1:], typed)
}

// completeSet completes a parameter of the study on the command line.
func completeSet(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 && cmd.Name() == "refine" {
		if results, err := sinks.Open(cmp.Or(cmd.Context(), context.Background()), args[0]); err == nil {
			return completeParameter(results.Metadata.Family, nil, typed)
		}
	}
	if len(args) > 0 {
		if study, err := sweep.Load(args[0]); err == nil {
			return completeParameter(study.Family(), nil, typed)
		}
	}
	return nil, cobra.ShellCompDirectiveNoFileComp
}

// completeParameter completes KEY=, and after it the words that the key takes.
func completeParameter(family string, given []string, typed string) (offers []string, directive cobra.ShellCompDirective) {
	directive = cobra.ShellCompDirectiveNoFileComp
	key, _, hasValue := strings.Cut(typed, "=")
	if !hasValue {
		directive |= cobra.ShellCompDirectiveNoSpace
	} else if key == "extends" {
		return nil, cobra.ShellCompDirectiveDefault
	}
	keys, _ := sweep.Keys(family) // an unknown family has none
	for _, declared := range keys {
		f := *declared
		if path := strings.Split(key, "."); len(path) == 3 {
			f.Key = strings.Replace(f.Key, "<name>", path[1], 1)
		}
		taken := func(pair string) bool { return strings.HasPrefix(pair, f.Key+"=") }
		section, _, nested := strings.Cut(f.Key, ".")
		switch {
		case hasValue && f.Key == key:
			for _, c := range f.Choices {
				offers = append(offers, key+"="+c.Name)
			}
			if f.Auto {
				offers = append(offers, key+"=auto")
			}
		case hasValue || slices.ContainsFunc(given, taken) || slices.ContainsFunc(offers, taken):
		case nested && !strings.HasPrefix(typed, section+"."): // the section first, and then its keys
			if !slices.Contains(offers, section+".") {
				offers = append(offers, section+".")
			}
		case !strings.Contains(f.Key, "<name>"):
			offers = append(offers, cobra.CompletionWithDesc(f.Key+"=", f.Doc))
		}
	}
	return startingWith(typed, offers), directive
}
