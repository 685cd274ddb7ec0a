// Package simulator is a 406 MHz beacon with its programmer and tester, for
// trying beaconbench without equipment. It speaks real bytes, of Bench Link or
// another [Dialect], in process or on a pseudo-terminal, and makes the
// samples that a radio would give. Its beacon takes a position feed, and can be
// given a [Fault].
//
// It tells its client that it is a simulator, except in a file of raw samples,
// which has no room to.
package simulator

import (
	"fmt"
	"io"
	"net"

	"beaconbench/frame"
	"beaconbench/internal/wire/benchlink"
)

// Config describes the bench to simulate. The zero Config is a sound one.
type Config struct {
	// Fault is what is wrong with the bench, if anything.
	Fault Fault
	// Holds is the message in the beacon at the start. If it is zero, the
	// beacon holds a long message for an aircraft it was fitted to before.
	Holds frame.Message
}

// A Simulator is one beacon, which remembers what was written to it from one
// connection to the next. It is safe for concurrent use.
type Simulator struct {
	fault  Fault
	beacon *beacon
}

// New returns a simulator of the bench that cfg describes.
func New(cfg Config) (*Simulator, error) {
	fault, err := ParseFault(string(cfg.Fault))
	if err != nil {
		return nil, err
	}
	holds := cfg.Holds
	if holds.IsZero() {
		if holds, err = frame.Encode(previousCode); err != nil {
			return nil, fmt.Errorf("coding the simulated beacon: %w", err)
		}
	}
	if holds.Sync() == frame.SyncSelfTest {
		holds = holds.WithSync(frame.SyncNormal) // A message copied from a self-test will do.
	}
	if err := benchlink.CheckWritable(holds); err != nil {
		return nil, fmt.Errorf("the simulated beacon cannot hold %v: %w", cfg.Holds, err)
	}
	return &Simulator{fault: fault, beacon: newBeacon(holds, fault)}, nil
}

// Dial returns a Bench Link connection to the simulator, in process. Several
// may be open at once, and each hears every burst.
func (s *Simulator) Dial() io.ReadWriteCloser {
	host, far := net.Pipe()
	go func() {
		// However the service ends, all that the host can learn is that the line is dead.
		_ = s.serveLink(far, hangUp)
		_ = far.Close()
	}()
	return host
}
