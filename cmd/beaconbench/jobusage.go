package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// headingKey is the annotation that holds a flag's heading.
const headingKey = "heading"

// fileUnder puts the flags that have no heading yet under one.
func fileUnder(cmd *cobra.Command, heading string) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Annotations[headingKey] == nil {
			cobra.CheckErr(cmd.Flags().SetAnnotation(f.Name, headingKey, []string{heading}))
		}
	})
}

// usageByHeading is the usage of a job's command, whose flags are too many for one list.
func usageByHeading(cmd *cobra.Command) error {
	var headings []string
	sets := map[string]*pflag.FlagSet{}
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		if f.Name == "help" {
			return
		}
		heading := cmp.Or(strings.Join(f.Annotations[headingKey], ""), "Code")
		if sets[heading] == nil {
			headings, sets[heading] = append(headings, heading), pflag.NewFlagSet(heading, pflag.ContinueOnError)
			sets[heading].SortFlags = false
		}
		sets[heading].AddFlag(f)
	})
	cmd.Printf("Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), cmd.Example)
	for _, heading := range headings {
		cmd.Printf("\n%s:\n%s", heading, sets[heading].FlagUsagesWrapped(lineWidth))
	}
	cmd.Printf("\nGlobal Flags:\n%s", cmd.InheritedFlags().FlagUsagesWrapped(lineWidth))
	return nil
}
