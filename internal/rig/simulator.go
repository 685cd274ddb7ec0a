package rig

import (
	"context"
	"io"
	"os"

	"beaconbench/device/link"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/rig/trace"
	"beaconbench/internal/text/safefile"
	"beaconbench/simulator"
)

// remembering is the simulator in process, with a file for its beacon's memory.
type remembering struct {
	*link.Device
	path string
}

func openSimulator(_ context.Context, s *session, _ Device) (io.Closer, error) {
	// With no memory, or a spoilt one, the simulator starts with a beacon of its own.
	text, _ := os.ReadFile(s.Memory)
	held, _ := frame.Parse(string(text))
	usable := held.Sound() && held.Sync() == frame.SyncNormal
	takesNewCode := s.Intended.IsZero() || bench.Fits(held, s.Intended)
	if !usable || !takesNewCode {
		held = frame.Message{}
	}
	var err error
	s.simulator, err = simulator.New(simulator.Config{Fault: s.Fault, Holds: held})
	if err != nil {
		return nil, err
	}
	conn, err := s.traced(s.simulator.Dial(), "sim", trace.Link)
	if err != nil {
		return nil, err
	}
	return remembering{link.New(conn, "sim"), s.Memory}, nil
}

// Read keeps what it reads, since a job reads back whatever it writes.
func (r remembering) Read(ctx context.Context) (frame.Message, error) {
	m, err := r.Device.Read(ctx)
	if err == nil && r.path != "" {
		err = safefile.WriteIn(r.path, []byte(m.String()+"\n"))
	}
	return m, err
}
