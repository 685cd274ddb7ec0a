package rtltcp

import (
	"context"
	"encoding/binary"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"
)

// Tick is the length of the pieces that [Serve] sends.
const Tick = 20 * time.Millisecond

// An Antenna returns the next [Tick] of samples, as a receiver so tuned would
// give them. Nil pulls the dongle out.
type Antenna func(Tuning) []byte

// Serve plays a simulated rtl_tcp in real time, with a new antenna for each
// client, whose context ends when the client leaves. It closes l and returns
// nil when ctx ends. Each client finds a correction of leftPPM in force.
func Serve(ctx context.Context, l net.Listener, leftPPM float64, connect func(context.Context) Antenna) error {
	var clients sync.WaitGroup
	defer clients.Wait()
	serving, stop := context.WithCancel(ctx)
	defer stop()
	context.AfterFunc(serving, func() { _ = l.Close() })
	for {
		conn, err := l.Accept()
		if err != nil {
			if ctx.Err() != nil {
				return nil
			}
			return err
		}
		clients.Go(func() {
			connected, leave := context.WithCancel(serving)
			defer leave()
			context.AfterFunc(connected, func() { _ = conn.Close() })
			stream(conn, leftPPM, connect(connected))
		})
	}
}

// stream ends when a write fails, which is how a client says goodbye.
func stream(conn net.Conn, leftPPM float64, antenna Antenna) {
	var tuning atomic.Pointer[Tuning]
	tuning.Store(&Tuning{Rate: 2_048_000, Center: 100e6, PPM: leftPPM}) // as rtl_tcp starts
	go func() {
		for command := [commandSize]byte{}; ; {
			if _, err := io.ReadFull(conn, command[:]); err != nil {
				return
			}
			tuning.Store(new(tuning.Load().obey(command)))
		}
	}()
	out := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte(magic), simulatedTuner), 0)
	for due := time.Now(); out != nil; out = antenna(*tuning.Load()) {
		if _, err := conn.Write(out); err != nil {
			return
		}
		due = due.Add(Tick)
		time.Sleep(time.Until(due))
	}
}
