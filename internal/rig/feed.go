package rig

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"beaconbench/internal/rig/feed"
	"beaconbench/internal/rig/port"
	"beaconbench/internal/rig/trace"
	"beaconbench/internal/text/prose"
)

// A Feed is the known position of a job.
type Feed struct {
	feed.Config
	// Port leads to the beacon's navigation input. If it is empty, something
	// else feeds the position, unless the beacon is the simulator's.
	Port string
	// Baud is the port's rate, if it is not the format's usual one.
	Baud int
}

// FeedFormats are the formats of a feed, the usual one first.
var FeedFormats = []string{string(feed.NMEA), string(feed.Aviation)}

// ParseFeed reads a position, and the port and format in which to send it. With
// no position there is no feed.
func ParseFeed(position, portName, format string) (*Feed, error) {
	if position == "" && portName == "" {
		return nil, nil
	}
	if position == "" {
		return nil, prose.Errorf("there is a feed port, but no position. Use ‹position› to enter one")
	}
	f := &Feed{Port: portName}
	var err error
	f.Position, err = feed.ParsePosition(position)
	if err != nil {
		return nil, err
	}
	f.Format, err = feed.ParseFormat(cmp.Or(format, string(feed.NMEA)))
	return f, err
}

// feedLead is how long a beacon has the feed before the job goes on. An ELT
// may stop taking positions once it is activated.
const feedLead = 2 * time.Second

func (s *session) startFeed(ctx context.Context) error {
	var (
		input io.WriteCloser
		lead  time.Duration
	)
	switch f := s.Feed; {
	case f == nil:
		return nil
	case f.Port != "" && !ParseDevice(f.Port).Simulated():
		p, _, err := s.openPort(f.Port, port.Settings{Baud: cmp.Or(f.Baud, f.Format.Baud())}, trace.Feed)
		if err != nil {
			return err
		}
		input, lead = p, feedLead
	case s.simulator != nil:
		input = s.simulator.Navigation()
	default:
		return nil
	}
	s.closeOnRelease(input)
	stop, err := feed.Start(ctx, input, s.Feed.Config)
	if err != nil {
		return fmt.Errorf("the position could not be sent to the beacon: %w", err)
	}
	s.onRelease(func() error {
		if err := stop(); err != nil {
			return fmt.Errorf("the position feed was interrupted: %w", err)
		}
		return nil
	})
	select {
	case <-time.After(lead):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Send sends count records, or with zero all until ctx ends, on the feed's port or else to out.
func (f *Feed) Send(ctx context.Context, out io.Writer, count int, tell func(news string)) error {
	if f.Port != "-" {
		rate := cmp.Or(f.Baud, f.Format.Baud())
		line, err := port.Open(f.Port, rate)
		if err != nil {
			return err
		}
		defer line.Close()
		out = line
		tell(fmt.Sprintf("Sending %s to %s (%s, %d baud).", f.Position, f.Port, f.Format, rate))
	}
	if err := feed.Run(ctx, out, f.Config, count); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}
