// Package link drives a Bench Link device: a programmer, a tester, or both.
//
// Bench Link is this project's own protocol, specified in docs/developer/bench-link.md.
// It has been tried against the simulator and not on hardware.
package link

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/wire/benchlink"
)

// Baud is the speed of a Bench Link serial port.
const Baud = 115200

const (
	pollInterval = 100 * time.Millisecond
	// maxDrain is more bursts than any queue holds; it stops a device that never runs dry.
	maxDrain = 1024
)

// A Device is the host's end of a Bench Link. It is safe for concurrent use,
// and every call returns as soon as its context ends.
type Device struct {
	line  *line
	place string

	// turn is a lock that a context can give up on. It guards the rest.
	turn       chan struct{}
	newSession func() uint32
	session    uint32
	sequence   uint16
	greeted    bool
	info       device.Info
	can        benchlink.Capabilities
	nextBurst  uint32
	// forgotten is set for good once the device no longer knows the session.
	forgotten error
}

var (
	_ device.Programmer = (*Device)(nil)
	_ device.Tester     = (*Device)(nil)
	_ device.SelfTester = (*Device)(nil)
	_ device.Drainer    = (*Device)(nil)
)

// New returns the device at the far end of conn, which it takes over. Place
// names the port in errors and records. Nothing is sent until the first call.
func New(conn io.ReadWriteCloser, place string) *Device {
	return &Device{
		line:       newLine(conn),
		place:      place,
		turn:       make(chan struct{}, 1),
		newSession: func() uint32 { return 1 + rand.Uint32N(1<<32-1) },
		nextBurst:  1,
	}
}

// Identify says what the device is. Only the first call that succeeds asks it.
func (d *Device) Identify(ctx context.Context) (device.Info, error) {
	if err := d.acquire(ctx); err != nil {
		return device.Info{}, err
	}
	defer d.release()
	return d.info, nil
}

// Read returns the message stored in the beacon, or [device.ErrBlank].
func (d *Device) Read(ctx context.Context) (frame.Message, error) {
	reply, err := d.call(ctx, benchlink.Read)
	if err != nil {
		return frame.Message{}, err
	}
	m, err := frame.Parse(reply.Text(benchlink.TagMessage))
	if err != nil {
		return frame.Message{}, d.errorf("read something that is not a message: %w", err)
	}
	return m, nil
}

// Write stores m in the beacon, once, however often the request must be sent.
// It refuses a message with self-test sync or a wrong BCH field, and gives
// normal sync to one that has none.
func (d *Device) Write(ctx context.Context, m frame.Message) error {
	if err := benchlink.CheckWritable(m); err != nil {
		return fmt.Errorf("nothing was written: %w", err)
	}
	_, err := d.call(ctx, benchlink.Write, benchlink.Text(benchlink.TagMessage, m.WithSync(frame.SyncNormal).String()))
	return err
}

// SelfTest asks the beacon for one self-test. The error is
// [errors.ErrUnsupported] if the device cannot, and the switch must be pressed.
func (d *Device) SelfTest(ctx context.Context) error {
	_, err := d.call(ctx, benchlink.SelfTest)
	return err
}

// Next waits for a burst. Bursts that the device had no room to keep are
// reported as one damaged burst.
func (d *Device) Next(ctx context.Context) (device.Burst, error) {
	for {
		if b, ok, err := d.fetch(ctx); ok || err != nil {
			return b, err
		}
		select {
		case <-ctx.Done():
			return device.Burst{}, ctx.Err()
		case <-time.After(pollInterval):
		}
	}
}

// Drain returns the bursts that are waiting. With an error, it returns those
// fetched before it.
func (d *Device) Drain(ctx context.Context) ([]device.Burst, error) {
	var bursts []device.Burst
	for range maxDrain {
		b, ok, err := d.fetch(ctx)
		if !ok {
			return bursts, err
		}
		bursts = append(bursts, b)
	}
	return bursts, d.errorf("keeps reporting bursts; check that no beacon nearby is transmitting")
}

// Close closes the connection and ends the calls in progress. Later calls do nothing.
func (d *Device) Close() error { return d.line.close() }

// fetch returns the next burst, if one is waiting.
func (d *Device) fetch(ctx context.Context) (b device.Burst, ok bool, err error) {
	if err := d.acquire(ctx); err != nil {
		return b, false, err
	}
	defer d.release()
	reply, err := d.request(ctx, benchlink.Fetch, benchlink.Number(d.nextBurst))
	if err != nil {
		return b, false, err
	}
	n, numbered := reply.Number()
	_, heard := reply.Find(benchlink.TagMessage)
	switch {
	case !numbered && !heard:
		return b, false, nil
	case !numbered || n < d.nextBurst:
		return b, false, d.errorf("numbers its bursts wrongly, so an old one could be mistaken for a new one; update its firmware")
	case n > d.nextBurst:
		b.Damage = fmt.Sprintf("the device's queue overflowed, and it lost %d of the bursts it received", n-d.nextBurst)
		d.nextBurst = n
	default:
		b = reply.Burst()
		d.nextBurst++
	}
	b.Source = "Bench Link"
	b.At = time.Now()
	b.Simulated = d.can.Has(benchlink.IsSimulator)
	b.Repaired = d.can.Has(benchlink.RepairsBursts)
	return b, true, nil
}

// errorf returns an error whose subject is the device.
func (d *Device) errorf(format string, args ...any) error {
	return fmt.Errorf("the Bench Link device on %s %w", d.place, fmt.Errorf(format, args...))
}

// unable is the error for a request that the device has said it cannot serve.
type unable string

func (u unable) Error() string      { return string(u) }
func (unable) Is(target error) bool { return target == errors.ErrUnsupported }
