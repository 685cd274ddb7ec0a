package main

import (
	"context"
	"errors"
	"time"

	"beaconbench/internal/rig"

	"github.com/spf13/cobra"
)

func (a *app) feedCommand() *cobra.Command {
	f := feeder{app: a}
	cmd := &cobra.Command{
		Use:   "feed --port PORT --format nmea|aviation --position LAT,LON",
		Short: "Send a known position to an ELT's navigation input",
		Long: `Sends a position once a second, as an aircraft's GPS does, until it is stopped.
Start it before the self-test. The input is RS-232, so a logic-level adapter
will not work. It exits 3 if the port fails.`,
		Example: `  beaconbench feed --port COM4 --format aviation --position 45.32,-75.6567
  beaconbench feed --port - --position "45 19 12 N, 75 39 24 W" --count 1`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return f.run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.port, "port", "", "send on the serial `PORT`, or - for standard output")
	flags.StringVar(&f.format, "format", rig.FeedFormats[0], "the `FORMAT` that the ELT reads: nmea or aviation")
	flags.StringVar(&f.position, "position", "", "the position, as `LAT,LON` in degrees; south and west are negative")
	flags.IntVar(&f.baud, "baud", 0, "the port's baud `RATE` (default 4800 for nmea, 9600 for aviation)")
	flags.BoolVar(&f.crlf, "crlf", false, "end Aviation items with CR LF instead of CR")
	flags.IntVar(&f.count, "count", 0, "stop after `N` records")
	flags.DurationVar(&f.duration, "duration", 0, "stop after this `TIME`")
	complete(cmd, "format", rig.FeedFormats...)
	return cmd
}

type feeder struct {
	*app
	port, format, position string
	baud, count            int
	crlf                   bool
	duration               time.Duration
}

func (f *feeder) run(ctx context.Context) error {
	switch {
	case f.port == "":
		return errors.New("use --port to name the port that is wired to the ELT's navigation input; beaconbench ports lists the ports")
	case f.position == "":
		return errors.New("enter the position to send, for example --position 45.32,-75.6567")
	case f.baud < 0 || f.count < 0 || f.duration < 0:
		return errors.New("--baud, --count and --duration cannot be negative")
	}
	feed, err := rig.ParseFeed(f.position, f.port, f.format)
	if err != nil {
		return err
	}
	feed.Baud, feed.CRLF = f.baud, f.crlf
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if f.duration > 0 {
		defer time.AfterFunc(f.duration, stop).Stop()
	}
	// The format's control characters must reach standard output as they are.
	return failed(feed.Send(ctx, f.stdout, f.count, func(news string) { f.progress("%s Stop with Ctrl+C.", news) }))
}
