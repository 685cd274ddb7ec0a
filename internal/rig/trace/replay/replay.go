// Package replay is a [device.Tester] that gives the bursts in a saved trace.
//
// The traffic goes through the driver that first read it. Only the tester's
// part is played, so the trace of any job will do.
package replay

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/device/receiver"
	"beaconbench/internal/rig/profile"
	"beaconbench/internal/rig/trace"
	"beaconbench/internal/text/prose"
)

// A Tester holds the bursts of a trace, port by port.
type Tester struct {
	info   device.Info
	bursts []device.Burst
	// end is what Next returns after the last burst.
	end error
}

var _ device.Tester = (*Tester)(nil)

// Open reads the trace in r, which errors and records call place. The profile
// is the one with which it was made, or nil.
func Open(ctx context.Context, r io.Reader, p *profile.Profile, place string) (*Tester, error) {
	streams, err := trace.Read(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", place, err)
	}
	t := &Tester{info: device.Info{Name: "Trace", Place: place, Origin: device.Replayed}, end: io.EOF}
	for _, s := range streams {
		var source device.Tester
		switch s.Kind {
		case trace.Feed:
			continue
		case trace.Receiver:
			source = receiver.New(io.NopCloser(bytes.NewReader(s.Received())), device.Info{Name: "a serial receiver", Origin: device.Replayed})
		case trace.Link:
			source = playLink(s, place)
		case trace.Profile:
			if p == nil {
				return nil, prose.Errorf("%s was made with a profile. Use ‹profile› to choose the same one", place)
			}
			source = profile.Replay(p, s, place)
		default:
			return nil, fmt.Errorf("%s has traffic of the unknown kind %q. Update beaconbench", place, s.Kind)
		}
		err := t.take(ctx, source)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if errors.Is(t.end, io.EOF) && !errors.Is(err, errors.ErrUnsupported) {
			t.end = err
		}
	}
	return t, nil
}

// take keeps all the bursts of source, and returns the error that ended them.
func (t *Tester) take(ctx context.Context, source device.Tester) error {
	defer source.Close()
	info, err := source.Identify(ctx)
	if err != nil {
		return err
	}
	for {
		b, err := source.Next(ctx)
		if err != nil {
			return err
		}
		if len(t.bursts) == 0 {
			t.info.Name = "Trace of " + cmp.Or(strings.TrimSpace(info.Name), "an instrument")
			t.info.Serial, t.info.Firmware = info.Serial, info.Firmware
		}
		b.At = time.Time{}
		t.bursts = append(t.bursts, b)
	}
}

// Identify names the instrument that heard the first burst, as [device.Replayed].
func (t *Tester) Identify(context.Context) (device.Info, error) { return t.info, nil }

// Next returns the next burst, and after the last [io.EOF], or the first error
// that a driver met in the trace.
func (t *Tester) Next(ctx context.Context) (b device.Burst, err error) {
	if err := ctx.Err(); err != nil {
		return b, err
	}
	if len(t.bursts) == 0 {
		return b, t.end
	}
	b, t.bursts = t.bursts[0], t.bursts[1:]
	return b, nil
}

// Close does nothing, as the trace has been read.
func (t *Tester) Close() error { return nil }
