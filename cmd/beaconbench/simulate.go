package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/simulator"
)

func faultFlag(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "fault", "", "give the simulator the fault `NAME` (simulate --help lists them)")
	complete(cmd, "fault", simulator.Faults()...)
}

func (a *app) simulateCommand() *cobra.Command {
	var fault, holds string
	var faults strings.Builder
	for _, f := range simulator.Faults() {
		faults.WriteString("\n" + hanging(fmt.Sprintf("  %-15s", f), f.Describe()))
	}
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Serve the simulator on a pseudo-terminal",
		Long: `Serves a simulated beacon, programmer and tester on a pseudo-terminal, to one
client after another, until it is stopped. The first line printed is its path.

Faults:` + faults.String(),
		Example: "  beaconbench simulate --fault noisy-line",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			var config simulator.Config
			if config.Fault, err = simulator.ParseFault(fault); err != nil {
				return err
			}
			if holds != "" {
				if config.Holds, err = frame.Parse(holds); err != nil {
					return fmt.Errorf("--holds: %w", err)
				}
			}
			sim, err := simulator.New(config)
			if err != nil {
				return err
			}
			return failed(sim.ServeTerminal(cmd.Context(), func(path string) {
				a.printf("%s\n", path)
				a.progress("The simulator is at link:%s. Stop it with Ctrl+C.", path)
			}))
		},
	}
	faultFlag(cmd, &fault)
	cmd.Flags().StringVar(&holds, "holds", "", "start with this `MESSAGE` in the beacon")
	return cmd
}
