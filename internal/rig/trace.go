package rig

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"beaconbench/internal/rig/profile"
	"beaconbench/internal/rig/trace"
	"beaconbench/internal/rig/trace/replay"
)

// traced returns conn, with its traffic added to the trace if there is one.
// After an error conn is closed.
func (s *session) traced(conn io.ReadWriteCloser, name string, kind trace.Kind) (io.ReadWriteCloser, error) {
	if s.Trace == "" {
		return conn, nil
	}
	if s.traceFile == nil {
		f, err := os.OpenFile(s.Trace, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
		if err != nil {
			return nil, errors.Join(fmt.Errorf("the trace cannot be written: %w", err), conn.Close())
		}
		s.traceFile = f
		s.onRelease(f.Close)
	}
	return trace.Record(conn, s.traceFile, trace.Header{Kind: kind, Port: name}), nil
}

func openTrace(ctx context.Context, s *session, d Device) (io.Closer, error) {
	var described *profile.Profile
	if s.Profile != "" {
		var err error
		described, err = profile.Load(s.Profile)
		if err != nil {
			return nil, err
		}
	}
	f, place, err := s.openFile(d.argument)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return replay.Open(ctx, f, described, place)
}
