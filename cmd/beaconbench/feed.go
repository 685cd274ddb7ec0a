package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"beaconbench/internal/rig/feed"
	"beaconbench/internal/rig/port"
)

func (a *app) feedCommand() *cobra.Command {
	f := feeder{app: a}
	cmd := &cobra.Command{
		Use:   "feed --port PORT --format nmea|aviation --position LAT,LON",
		Short: "Send a known position to an ELT's navigation input",
		Long: `Sends a position once a second, as an aircraft's GPS does, until it is stopped.
Start it before the self-test. The input is RS-232, so a logic-level adapter
will not do. It exits 3 if the port fails.`,
		Example: `  beaconbench feed --port COM4 --format aviation --position 45.32,-75.6567
  beaconbench feed --port - --position "45 19 12 N, 75 39 24 W" --count 1`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			config, err := f.config()
			if err != nil {
				return err
			}
			return failed(f.run(cmd.Context(), config))
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.port, "port", "", "send on the serial `PORT`, or - for standard output")
	flags.StringVar(&f.format, "format", string(feed.NMEA), "the `FORMAT` that the ELT reads: nmea or aviation")
	flags.StringVar(&f.position, "position", "", "the position, as `LAT,LON` in degrees; south and west are negative")
	flags.IntVar(&f.baud, "baud", 0, "the port's `RATE` (4800 for nmea and 9600 for aviation, unless told)")
	flags.BoolVar(&f.crlf, "crlf", false, "end Aviation items in CR LF, and not in CR alone")
	flags.IntVar(&f.count, "count", 0, "stop after `N` records")
	flags.DurationVar(&f.duration, "duration", 0, "stop after this `TIME`")
	complete(cmd, "format", feed.NMEA, feed.Aviation)
	return cmd
}

type feeder struct {
	*app
	port, format, position string
	baud, count            int
	crlf                   bool
	duration               time.Duration
}

func (f *feeder) config() (config feed.Config, err error) {
	switch {
	case f.port == "":
		return config, errors.New("name the port that is wired to the ELT's navigation input with --port; beaconbench ports lists them")
	case f.position == "":
		return config, errors.New("give the position to send, as in --position 45.32,-75.6567")
	case f.baud < 0 || f.count < 0 || f.duration < 0:
		return config, errors.New("--baud, --count and --duration cannot be negative")
	}
	config.CRLF = f.crlf
	if config.Format, err = feed.ParseFormat(f.format); err != nil {
		return config, err
	}
	config.Position, err = feed.ParsePosition(f.position)
	return config, err
}

func (f *feeder) run(ctx context.Context, config feed.Config) error {
	// The format's control characters must reach standard output as they are.
	line := f.stdout
	if f.port != "-" {
		baud := cmp.Or(f.baud, config.Format.Baud())
		opened, err := port.Open(f.port, baud)
		if err != nil {
			return err
		}
		defer opened.Close()
		line = opened
		f.progress("Sending %s to %s (%s, %d baud). Stop with Ctrl+C.", config.Position, f.port, config.Format, baud)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if f.duration > 0 {
		defer time.AfterFunc(f.duration, stop).Stop()
	}
	if err := feed.Run(ctx, line, config, f.count); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}
