package profile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/wire/benchlink"
)

// A Device is an instrument that a profile describes. It is safe for concurrent
// use, and every call returns as soon as its context ends. What the profile
// lacks is [errors.ErrUnsupported].
type Device struct {
	spec  *spec
	line  line
	place string

	// turn is a lock that a context can give up on. It guards this group.
	turn    chan struct{}
	talk    talk
	greeted bool
	info    device.Info
	seen    memory

	// waiting holds fetched bursts, so that a caller who gives up loses none.
	mu      sync.Mutex
	waiting []device.Burst
}

var (
	_ device.Programmer = (*Device)(nil)
	_ device.Tester     = (*Device)(nil)
	_ device.SelfTester = (*Device)(nil)
	_ device.Drainer    = (*Device)(nil)
)

// New returns the instrument at the far end of conn, which it takes over. Place
// names the port in errors and records. Nothing is sent until the first call.
func New(p *Profile, conn io.ReadWriteCloser, place string) *Device {
	return newDevice(p, newWire(&p.spec.Framing, conn), place)
}

func newDevice(p *Profile, l line, place string) *Device {
	return &Device{spec: &p.spec, line: l, place: place, turn: make(chan struct{}, 1), talk: talk{spec: &p.spec, line: l}}
}

// Identify says what the instrument is. Only the first call that succeeds asks
// it, and discards the bursts that it holds from before.
func (d *Device) Identify(ctx context.Context) (device.Info, error) {
	if err := d.do(ctx, func() error { return nil }); err != nil {
		return device.Info{}, err
	}
	return d.info, nil
}

// Read returns the message stored in the beacon, or [device.ErrBlank].
func (d *Device) Read(ctx context.Context) (frame.Message, error) {
	var a answer
	err := d.offer("read", d.spec.Read)
	if err == nil {
		err = d.do(ctx, func() (err error) {
			a, err = d.talk.run(ctx, "read", d.spec.Read, d.spec.Retries, nil)
			return err
		})
	}
	if errors.Is(err, errNone) {
		return frame.Message{}, device.ErrBlank
	}
	if err != nil {
		return frame.Message{}, err
	}
	m, err := frame.Parse(a.groups[messageGroup])
	if err != nil {
		return frame.Message{}, d.errorf("read something that is not a message: %w", err)
	}
	return m, nil
}

// Write stores m in the beacon. It refuses a message with self-test sync or a
// wrong BCH field, and gives normal sync to one that has none.
func (d *Device) Write(ctx context.Context, m frame.Message) error {
	if err := d.offer("write", d.spec.Write); err != nil {
		return err
	}
	c, err := d.spec.writing(m)
	if err != nil {
		return fmt.Errorf("nothing was written: %w", err)
	}
	return d.once(ctx, "write", c)
}

// syncDigits is the length in hex of bits 1-24 of a first-generation message.
const syncDigits = 6

// writing returns the steps that write m, having found that all can be sent.
func (s *spec) writing(m frame.Message) (command, error) {
	if err := benchlink.CheckWritable(m); err != nil {
		return nil, err
	}
	whole := m.WithSync(frame.SyncNormal).String()
	fill := strings.NewReplacer(messageSlot, whole, noSyncSlot, whole[syncDigits:], idSlot, m.ID().String())
	c := slices.Clone(s.Write)
	for i := range c {
		if m.Protocol() == frame.SecondGeneration && strings.Contains(c[i].Send, noSyncSlot) {
			return nil, fmt.Errorf("the profile sends %s, which only a first-generation message has", noSyncSlot)
		}
		c[i].Send = fill.Replace(c[i].Send)
		if _, err := s.Framing.seal(strings.ReplaceAll(c[i].Send, tagSlot, "00")); err != nil {
			return nil, fmt.Errorf("the profile cannot send this message: %w", err)
		}
	}
	return c, nil
}

// SelfTest asks the beacon for one self-test.
func (d *Device) SelfTest(ctx context.Context) error {
	if err := d.offer("self_test", d.spec.SelfTest); err != nil {
		return err
	}
	return d.once(ctx, "self-test", d.spec.SelfTest)
}

// Close closes the connection and ends the calls in progress. Later calls do nothing.
func (d *Device) Close() error { return d.line.Close() }

// once runs a command that acts on the beacon. It is never tried again: when a
// reply is lost, the instrument may well have acted.
func (d *Device) once(ctx context.Context, name string, c command) error {
	return d.do(ctx, func() error {
		_, err := d.talk.run(ctx, name, c, 0, nil)
		return err
	})
}

// do runs work with the turn held and the instrument greeted. If ctx ends, work
// goes on to the end of its exchange, so what it sets may be read only on success.
func (d *Device) do(ctx context.Context, work func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case d.turn <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	done := make(chan error, 1)
	go func() {
		defer func() { <-d.turn }()
		err := d.greet(ctx)
		if err == nil {
			err = work()
		}
		done <- err
	}()
	select {
	case err := <-done:
		return d.blame(ctx, err)
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (d *Device) greet(ctx context.Context) error {
	if d.greeted {
		return nil
	}
	if err := d.line.pause(ctx, d.spec.Settle.Duration); err != nil {
		return err
	}
	if _, err := d.talk.run(ctx, "the handshake", d.spec.Handshake, d.spec.Retries, nil); err != nil {
		return err
	}
	a, err := d.talk.run(ctx, "identify", d.spec.Identify, d.spec.Retries, nil)
	if err != nil {
		return err
	}
	text := func(group string) string { return d.spec.Framing.text(a.groups[group]) }
	d.info = device.Info{
		Name:     cmp.Or(text(nameGroup), d.spec.Name),
		Serial:   text(serialGroup),
		Firmware: text(firmwareGroup),
		Place:    d.place,
		Origin:   device.Instrument,
	}
	if a.simulator {
		d.info.Origin = device.Simulated
	}
	if len(d.spec.Fetch) > 0 {
		if err := d.arm(ctx); err != nil {
			return err
		}
		if err := d.empty(ctx, func(device.Burst) {}); err != nil {
			return err
		}
	}
	d.greeted = true
	return nil
}

// offer says so if the profile lacks a command.
func (d *Device) offer(name string, c command) error {
	if len(c) == 0 {
		return lacking(fmt.Sprintf("the profile %q has no [[%s]]", d.spec.Name, name))
	}
	return nil
}

type lacking string

func (l lacking) Error() string      { return string(l) }
func (lacking) Is(target error) bool { return target == errors.ErrUnsupported }

// blame makes the instrument the subject of an error of its own.
func (d *Device) blame(ctx context.Context, err error) error {
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, io.EOF):
		return io.EOF
	}
	return d.errorf("%w", err)
}

func (d *Device) errorf(format string, args ...any) error {
	return fmt.Errorf("the instrument on %s %w", d.place, fmt.Errorf(format, args...))
}
