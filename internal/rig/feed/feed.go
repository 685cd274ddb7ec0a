// Package feed sends a known position to a beacon's navigation input, as an
// aircraft's GPS does: in NMEA 0183 or in Aviation format, once a second.
package feed

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"beaconbench/frame"
)

const (
	interval = time.Second
	// writePatience is ample for a record at the slowest rate of any beacon.
	writePatience = 5 * time.Second
)

// Config says what to send.
type Config struct {
	Format   Format
	Position frame.Position
	// CRLF ends Aviation items in CR LF, and not in CR alone, which is all that
	// the Artex interface takes. NMEA sentences always end in CR LF.
	CRLF bool
	// Now gives the time for NMEA sentences. If nil, it is [time.Now].
	Now func() time.Time
}

// Start sends one record before it returns, and then one a second until ctx
// ends, a write fails, or stop is called. Stop returns that write's error, and
// may be called more than once.
func Start(ctx context.Context, w io.Writer, cfg Config) (stop func() error, err error) {
	if err := cfg.first(ctx, w); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	ended := make(chan error, 1)
	go func() { ended <- cfg.repeat(ctx, w, 0) }()
	return sync.OnceValue(func() error {
		cancel()
		return <-ended
	}), nil
}

// Run sends count records a second apart, or with a count of zero goes on until
// ctx ends. Once a record has gone, the end of ctx is no error.
func Run(ctx context.Context, w io.Writer, cfg Config, count int) error {
	if err := cfg.first(ctx, w); err != nil {
		return err
	}
	return cfg.repeat(ctx, w, count)
}

func (c Config) first(ctx context.Context, w io.Writer) error {
	if c.Format != NMEA && c.Format != Aviation {
		return unknownFormat(string(c.Format))
	}
	if err := errors.Join(latitude.check(c.Position.Lat), longitude.check(c.Position.Lon), ctx.Err()); err != nil {
		return err
	}
	return c.send(w)
}

// repeat sends the records after the first.
func (c Config) repeat(ctx context.Context, w io.Writer, count int) error {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for sent := 1; sent != count; sent++ {
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
		}
		if err := c.send(w); err != nil {
			return err
		}
	}
	return nil
}

// send gives up on a write that blocks, so that a stuck port cannot hang a job.
func (c Config) send(w io.Writer) error {
	record, written := c.record(), make(chan error, 1)
	go func() {
		_, err := io.WriteString(w, record)
		written <- err
	}()
	select {
	case err := <-written:
		if err != nil {
			return fmt.Errorf("the position could not be sent: %w", err)
		}
		return nil
	case <-time.After(writePatience):
		return fmt.Errorf("the position could not be sent: the port has accepted no data for %v. Check the cable and the adapter", writePatience)
	}
}
