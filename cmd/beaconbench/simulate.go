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
	var fault, speak, holds string
	cmd := &cobra.Command{
		Use:   "simulate [--fault NAME] [--speak DIALECT]",
		Short: "Serve the simulator on a pseudo-terminal",
		Long: `Serves a simulated beacon and its instruments on pseudo-terminals, to one client
after another, until it is stopped. The first line printed is the path of the
port that speaks the dialect. The next two name the same beacon's Bench Link
port and its navigation input, for feed.

A receiver hears a self-test about once a second. It shows only what the real
one can: none gives frequency or power, and dec406-v10 gives no sync.

Dialects:` + described(simulator.Dialects()) + "\n\nFaults:" + described(simulator.Faults()),
		Example: `  beaconbench simulate --fault noisy-line
  beaconbench simulate --speak sarsatjrx --fault bad-bch1`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dialect, err := simulator.ParseDialect(speak)
			if err != nil {
				return err
			}
			config := simulator.Config{Fault: simulator.Fault(fault)}
			if holds != "" {
				if config.Holds, err = frame.Parse(holds); err != nil {
					return fmt.Errorf("--holds: %w", err)
				}
			}
			sim, err := simulator.New(config)
			if err != nil {
				return err
			}
			return failed(sim.Serve(cmd.Context(), dialect, func(ports simulator.Ports) {
				a.printf("%s\n", ports.Main)
				a.row("Bench Link", ports.Link)
				a.row("Navigation", ports.Navigation)
				driver := "serial"
				if ports.Main == ports.Link {
					driver = "link"
				}
				a.progress("The simulator is at %s:%s, as %s. Stop it with Ctrl+C.", driver, ports.Main, dialect.Describe())
			}))
		},
	}
	faultFlag(cmd, &fault)
	cmd.Flags().StringVar(&speak, "speak", "", "speak this `DIALECT` (bench-link unless told)")
	complete(cmd, "speak", simulator.Dialects()...)
	cmd.Flags().StringVar(&holds, "holds", "", "start with this `MESSAGE` in the beacon")
	return cmd
}

// described lists names for a help text, each on a new line with what it means.
func described[Name interface {
	~string
	Describe() string
}](names []Name) string {
	var list strings.Builder
	for _, name := range names {
		list.WriteString("\n" + hanging(fmt.Sprintf("  %-15s", name), name.Describe()))
	}
	return list.String()
}
