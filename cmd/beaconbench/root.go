package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"beaconbench/internal/shop"
	"beaconbench/tui"
)

// version is set when a release is built.
var version string

// buildVersion falls back on what the go command recorded of the checkout.
func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "(devel)" && info.Main.Version != "" {
		return info.Main.Version
	}
	return "v0.0.0-unknown (built by " + runtime.Version() + " with no record of its commit)"
}

func init() {
	// On Windows, cobra would refuse to start from a double click.
	cobra.MousetrapHelpText = ""
	cobra.EnableCommandSorting = false
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "beaconbench",
		Short: "Inspect, code and verify 406 MHz distress beacons",
		Long: `beaconbench receives a beacon's self-test, checks that it is correctly coded for
its aircraft, and keeps a record for an inspector. It also calculates the code
that a country's rules require, and programs it. With no command it opens its
screens.

Exit codes: 0 pass, 1 fail, 2 bad input or a forbidden code, 3 incomplete.`,
		Example: `  beaconbench demo
  beaconbench inspect --mark N123AB --tester typed:FFFED096E3A05ED97FDFFEA4043783E0F66C
  beaconbench program --rules IL --mark 4X-NIV --programmer sim --yes`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(*cobra.Command, []string) (err error) {
			a.shop, err = shop.At(a.dataDir)
			if err == nil {
				a.shop.Rebuilding = a.rebuilding()
			}
			return err
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !isTerminal(a.stdin) || !isTerminal(a.stdout) {
				return cmd.Help()
			}
			return failed(tui.Run(cmd.Context(), tui.Config{Shop: a.shop}))
		},
	}
	root.SetIn(a.stdin)
	root.SetOut(a.out)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w. See %s --help", err, cmd.CommandPath())
	})
	root.PersistentFlags().StringVar(&a.dataDir, "data", "", "keep the records and settings in `DIR` (or set "+shop.DataVariable+")")
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print one JSON object per line")
	root.AddCommand(a.demoCommand())
	root.AddCommand(a.jobCommands()...)
	root.AddCommand(
		a.decodeCommand(),
		a.encodeCommand(),
		a.listenCommand(),
		a.feedCommand(),
		a.aircraftCommand(),
		a.recordsCommand(),
		a.fleetCommand(),
		a.formCommand(),
		a.rulesCommand(),
		a.modelsCommand(),
		a.checklistsCommand(),
		a.doctorCommand(),
		a.portsCommand(),
		a.simulateCommand(),
		a.manCommand(),
	)
	acceptAliases(root)
	return root
}

// noArguments refuses stray words, which are most often half of a value with a space in it.
func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("%q is not a flag of %s. Put a value with spaces in quotes, and see %[2]s --help", args[0], cmd.CommandPath())
	}
	return nil
}

// oneArgument demands the one thing that a command works on.
func oneArgument(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one %s, but was given %d. See %[1]s --help", cmd.CommandPath(), what, len(args))
		}
		return nil
	}
}

// group returns a command that only holds others.
func group(cmd *cobra.Command, children ...*cobra.Command) *cobra.Command {
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) > 0 {
			return fmt.Errorf("%s has no command %q. See %[1]s --help", cmd.CommandPath(), args[0])
		}
		return cmd.Help()
	}
	cmd.AddCommand(children...)
	return cmd
}

// complete offers the values of a flag to the shell.
func complete[S ~string](cmd *cobra.Command, flag string, values ...S) {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = string(v)
	}
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp)))
}
