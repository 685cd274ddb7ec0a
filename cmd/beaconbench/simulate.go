package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/simulator"
)

func faultFlag(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "fault", "", "simulate the fault `NAME` (simulate --help lists them)")
	complete(cmd, "fault", simulator.Faults()...)
}

func (a *app) simulateCommand() *cobra.Command {
	var (
		fault, speak, holds string
		recording           simulator.Recording
	)
	cmd := &cobra.Command{
		Use:   "simulate [--fault NAME] [--speak DIALECT] [-o FILE]",
		Short: "Serve the simulator on a port, or record its signal",
		Long: `Serves a simulated beacon and its instruments on pseudo-terminals, to one client
at a time, until it is stopped. The first line printed is the path of the port
that uses the dialect. The next two lines name the same beacon's Bench Link port
and its navigation input, for feed.

A simulated receiver gets a self-test about once a second. It shows only what
the real one can: none reports frequency or power, and dec406-v10 reports no
sync.

A meter measures the self-tests that a job requests on the Bench Link port.

With rtltcp or a network meter, the first line is HOST:PORT. With audio or iq,
one self-test is written to a file, whose extension sets its format. When tuned
to 121.5 or 243 MHz, rtltcp, audio and iq produce the homer. Nothing is
transmitted.

Dialects:` + described(simulator.Dialects()) + "\n\nFaults:" + described(simulator.Faults()),
		Example: `  beaconbench simulate --fault noisy-line
  beaconbench simulate --speak sarsatjrx --fault bad-bch1
  beaconbench simulate --speak rtltcp
  beaconbench simulate --speak iq --fault slow-bit-rate -o burst.sigmf
  beaconbench simulate --speak audio --center 121500000 -o homer.wav`,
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
			if dialect == "audio" || dialect == "iq" || recording != (simulator.Recording{}) {
				recording.Dialect = dialect
				return a.recordSignal(sim, recording)
			}
			return failed(sim.Serve(cmd.Context(), dialect, func(ports simulator.Ports) {
				a.printf("%s\n", ports.Main)
				a.row("Bench Link", ports.Link)
				a.row("Navigation", ports.Navigation)
				driver := "serial"
				if ports.Main == ports.Link {
					driver = "link"
				} else if slices.Contains([]simulator.Dialect{"rtltcp", "tinysa", "rigol", "siglent", "mini-circuits"}, dialect) {
					driver = string(dialect)
				}
				a.progress("The simulator is at %s:%s, as %s. Stop it with Ctrl+C.", driver, ports.Main, dialect.Describe())
			}))
		},
	}
	faultFlag(cmd, &fault)
	cmd.Flags().StringVar(&speak, "speak", "", "use this `DIALECT` (default bench-link)")
	complete(cmd, "speak", simulator.Dialects()...)
	cmd.Flags().StringVar(&holds, "holds", "", "start with this `MESSAGE` in the beacon")
	cmd.Flags().StringVarP(&recording.Path, "output", "o", "", "with audio or iq, the `FILE` to write; - is a WAV on standard output")
	cmd.Flags().Float64Var(&recording.Rate, "rate", 0, "the file's sample rate, in `HZ` (default 48000 for audio, 240000 for iq)")
	cmd.Flags().Float64Var(&recording.Center, "center", 0, "the file's centre frequency, in `HZ` (default: the burst's frequency)")
	return cmd
}

func (a *app) recordSignal(sim *simulator.Simulator, r simulator.Recording) error {
	var out io.Writer
	switch {
	case r.Dialect != "audio" && r.Dialect != "iq":
		return errors.New("-o, --rate and --center describe a file of samples. Use --speak audio or --speak iq with them")
	case r.Path == "":
		return errors.New("there is no file to write. Name one with -o, such as -o burst.wav")
	case r.Path == "-":
		out = a.out
	}
	r, err := sim.Record(r, out)
	if err != nil {
		return err
	}
	a.progress("Receive it with --tester %s:%s --rate %.0f --center %.0f", r.Dialect, r.Path, r.Rate, r.Center)
	return nil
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
