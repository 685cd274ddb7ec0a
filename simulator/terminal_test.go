//go:build linux || darwin

package simulator

import (
	"context"
	"errors"
	"testing"
	"time"

	"beaconbench/device/link"
	"beaconbench/internal/rig/port"
)

// serve returns a function that connects a client through the serial library.
func serve(t *testing.T, cfg Config) (connect func() *link.Device) {
	t.Helper()
	s := simulate(t, cfg)
	ready, done := make(chan string), make(chan error, 1)
	go func() { done <- s.ServeTerminal(t.Context(), func(path string) { ready <- path }) }()
	var path string
	select {
	case path = <-ready:
	case err := <-done:
		t.Fatal(err)
	}
	t.Cleanup(func() { check(t, <-done) })
	return func() *link.Device {
		p, err := port.Open(path, link.Baud)
		check(t, err)
		return link.New(p, path)
	}
}

func TestTerminalServesOneClientAfterAnother(t *testing.T) {
	for _, fault := range []Fault{"none", NoisyLine} {
		t.Run(string(fault), func(t *testing.T) {
			t.Parallel()
			connect := serve(t, Config{Fault: fault, Holds: parse(t, long)})
			previous := long
			for _, code := range []string{short, long} {
				d := connect()
				if m, err := d.Read(t.Context()); m.String() != previous {
					t.Errorf("read %v, %v; want %s", m, err, previous)
				}
				if _, burst, _ := job(t, d, parse(t, code)); burst.String() != "FFFED0"+code[6:] {
					t.Errorf("wrote %s, heard %v", code, burst)
				}
				check(t, d.SelfTest(t.Context())) // The next client must not hear this one.
				check(t, d.Close())
				previous = code
			}
		})
	}
}

func TestTerminalOutlivesAnUnplugging(t *testing.T) {
	connect := serve(t, Config{Fault: Unplug, Holds: parse(t, long)})
	for range 2 {
		d := connect()
		if m, err := d.Read(t.Context()); m.String() != long {
			t.Errorf("read %v, %v", m, err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 250*time.Millisecond)
		if err := d.Write(ctx, parse(t, short)); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("Write: %v", err)
		}
		cancel()
		check(t, d.Close())
	}
}
