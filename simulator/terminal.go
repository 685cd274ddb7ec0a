package simulator

import (
	"context"
	"fmt"
	"io"
	"net"
	"slices"
	"sync"

	"beaconbench/internal/radio/rtltcp"
)

// A line is the simulator's end of a pseudo-terminal.
type line interface {
	io.ReadCloser
	outlet
}

// Ports are the paths of the pseudo-terminals on one simulated beacon.
type Ports struct {
	// Main speaks the dialect that was asked for. It takes a position feed too,
	// unless it is a meter's, or a HOST:PORT.
	Main string
	// Link speaks Bench Link. It is Main, if that does.
	Link string
	// Navigation is the beacon's navigation input: see [Simulator.Navigation].
	Navigation string
}

// ServeTerminal is [Simulator.Serve] for those who want only Bench Link.
func (s *Simulator) ServeTerminal(ctx context.Context, ready func(path string)) error {
	return s.Serve(ctx, benchLink, func(p Ports) {
		if ready != nil {
			ready(p.Main)
		}
	})
}

// Serve serves new pseudo-terminals, to one client after another, and calls
// ready once they can be opened. A receiver behaves as in [Simulator.Listen].
// Serve returns nil when ctx ends. Windows has no pseudo-terminals; use
// [Simulator.Dial] there. rtltcp and the meters of the network are served on a
// loopback port, and on Windows without the other two. A meter hears the
// self-tests that are asked for on the Bench Link port.
func (s *Simulator) Serve(ctx context.Context, d Dialect, ready func(Ports)) error {
	entry, err := d.entry()
	if err != nil {
		return err
	}
	if entry.name == audio || entry.name == iq {
		return fmt.Errorf("%s is written to a file, not served", entry.name)
	}
	var services sync.WaitGroup
	defer services.Wait()
	serving, stop := context.WithCancelCause(ctx)
	defer stop(nil)

	networked := slices.Contains([]Dialect{rtlTCP, rigol, siglent, miniCircuits}, entry.name)
	meter, leftPPM := newMeter(entry.name, s.fault == LeftOver), map[Fault]float64{LeftOver: 20}[s.fault]
	defer s.beacon.tune(meter)()
	open := func(serve func(line) error) string {
		terminal, path, err := openTerminal()
		if err != nil {
			if !networked { // which can do without
				stop(err)
			}
			return ""
		}
		shut := func() { _ = terminal.Close() } // Nothing is buffered, so nothing can be lost.
		context.AfterFunc(serving, shut)
		services.Go(func() {
			defer shut()
			if err := serve(terminal); err != nil {
				stop(fmt.Errorf("serving the simulator on %s: %w", path, err))
			}
		})
		return path
	}
	ports := Ports{
		Link:       open(func(l line) error { return s.serveLink(l, goQuiet) }),
		Navigation: open(s.serveNavigation),
	}
	switch ports.Main = ports.Link; {
	case networked:
		l, err := new(net.ListenConfig).Listen(serving, "tcp", "127.0.0.1:0")
		if err != nil {
			return fmt.Errorf("serving the simulator on loopback: %w", err)
		}
		ports.Main = l.Addr().String()
		if entry.name == rtlTCP {
			services.Go(func() { stop(rtltcp.Serve(serving, l, leftPPM, s.plugDongle)) })
		} else {
			services.Go(func() { stop(meter.accept(serving, l)) })
		}
	case entry.name == tinySA:
		ports.Main = open(func(l line) error { return meter.serve(l, l) })
	case entry.name == example:
		ports.Main = open(func(l line) error { return s.serveExample(serving, l) })
	case entry.print != nil:
		heard := make(speaker, queueSize)
		defer s.beacon.tune(heard)()
		ports.Main = open(func(l line) error {
			services.Go(func() { _ = s.serveNavigation(l) }) // If the line fails, speak reports it.
			return s.speak(serving, l, entry.print, heard)
		})
	}
	if ready != nil && serving.Err() == nil {
		ready(ports)
	}
	if <-serving.Done(); ctx.Err() != nil {
		return nil
	}
	return context.Cause(serving)
}

func (s *Simulator) serveNavigation(l line) error {
	_, err := io.Copy(s.Navigation(), l)
	return err
}
