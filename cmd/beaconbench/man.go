package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"beaconbench/internal/shop"
)

func (a *app) manCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "man",
		Short:   "Print the help of every command as one manual page",
		Example: "  beaconbench man > beaconbench.1",
		Hidden:  true,
		Args:    noArguments,
		Run:     func(cmd *cobra.Command, _ []string) { a.manPage(cmd.Root()) },
	}
}

func (a *app) manPage(root *cobra.Command) {
	a.printf(".TH BEACONBENCH 1 \"\" \"beaconbench %s\" \"User Commands\"\n.nh\n.ad l\n", roff(root.Version))
	a.printf(".SH NAME\nbeaconbench \\- %s\n", roff(root.Short))
	a.printf(".SH SYNOPSIS\n.B beaconbench\n.RI [ COMMAND ]\n.RI [ FLAGS ]\n.SH DESCRIPTION\n")
	a.manCommandBody(root)
	a.printf(".SH COMMANDS\n")
	a.manCommands(root)
	a.printf(".SH ENVIRONMENT\n.TP\n.B %s\nThe data folder, unless \\-\\-data names one.\n", shop.DataVariable)
	a.printf(".TP\n.B NO_COLOR\nIf set, the screens use no colour.\n")
	a.printf(".SH FILES\n.TP\n.I ~/.local/share/beaconbench\nThe default data folder on Linux: records, key and settings.\n")
	a.printf(".TP\n.I /usr/share/doc/beaconbench\nThe full manual.\n")
}

func (a *app) manCommands(parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		if cmd.IsAvailableCommand() {
			a.printf(".SS %s\n", roff(parent.CommandPath()+" "+cmd.Use))
			a.manCommandBody(cmd)
			a.manCommands(cmd)
		}
	}
}

func (a *app) manCommandBody(cmd *cobra.Command) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(cmp.Or(cmd.Long, cmd.Short)), "\n\n") {
		if strings.Contains(paragraph, "  ") || strings.Contains(paragraph, "\t") { // a table, or commands
			a.printf(".PP\n.nf\n%s\n.fi\n", roff(paragraph))
		} else {
			a.printf(".PP\n%s\n", roff(paragraph))
		}
	}
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		if !f.Hidden {
			a.manFlag(f)
		}
	})
	if cmd.Example != "" {
		a.printf(".PP\nFor example:\n.PP\n.EX\n%s\n.EE\n", roff(cmd.Example))
	}
}

func (a *app) manFlag(f *pflag.Flag) {
	names := "--" + f.Name
	if f.Shorthand != "" {
		names = "-" + f.Shorthand + ", " + names
	}
	value, usage := pflag.UnquoteUsage(f)
	switch f.DefValue {
	case "", "false", "0", "0s", "[]":
	default:
		usage += " (default " + f.DefValue + ")"
	}
	a.printf(".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff(names), roff(value), roff(usage))
}

// roff keeps text from being taken for requests, and keeps what a shell needs
// from being typeset into something else.
func roff(text string) string {
	text = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "`", `\(ga`, "~", `\(ti`).Replace(text)
	return strings.ReplaceAll("\n"+text, "\n.", "\n\\&.")[1:]
}
