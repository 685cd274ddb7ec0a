package simulator

import (
	"bytes"
	"context"
	"errors"
	"io"
	"sync/atomic"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/simulator/internal/fictional"
)

// serveExample answers the commands of the example profile on conn.
func (s *Simulator) serveExample(ctx context.Context, conn io.ReadWriter) error {
	lead := &exampleLead{conn: s.overheard(conn), beacon: s.beacon}
	wired := &exampleBeacon{lead: lead}
	defer s.beacon.tune(wired)()
	return fictional.Serve(ctx, lead, wired)
}

// An exampleLead is the fictional instrument's cable, with the faults of one.
type exampleLead struct {
	conn      io.ReadWriter
	beacon    *beacon
	unplugged bool // until the next client's handshake
}

func (l *exampleLead) Read(p []byte) (int, error) {
	n, err := l.conn.Read(p)
	if bytes.Contains(p[:n], []byte("REMOTE")) {
		l.unplugged = false
		l.beacon.newClient()
	}
	return n, err
}

func (l *exampleLead) Write(p []byte) (int, error) {
	if l.unplugged {
		return len(p), nil
	}
	if l.beacon.fault == NoisyLine {
		if _, err := io.WriteString(l.conn, static); err != nil {
			return 0, err
		}
	}
	return l.conn.Write(p)
}

// unlessLoose does what would have been done had the cable held.
func (l *exampleLead) unlessLoose(do func() error) error {
	if l.unplugged = l.beacon.fault == Unplug; l.unplugged {
		return errors.New("the cable is pulled")
	}
	return do()
}

// An exampleBeacon is the beacon as the fictional instrument sees it. It keeps
// only the latest burst, so that no client is given a backlog as news.
type exampleBeacon struct {
	lead   *exampleLead
	latest atomic.Pointer[device.Burst]
}

func (e *exampleBeacon) hear(b device.Burst) { e.latest.Store(&b) }
func (e *exampleBeacon) Read() frame.Message { return e.lead.beacon.read() }
func (e *exampleBeacon) SelfTest() error     { return e.lead.unlessLoose(e.lead.beacon.selfTest) }

func (e *exampleBeacon) Write(m frame.Message) error {
	return e.lead.unlessLoose(func() error { return e.lead.beacon.write(m) })
}

func (e *exampleBeacon) Fetch() (device.Burst, bool) {
	if b := e.latest.Swap(nil); b != nil {
		return *b, true
	}
	return device.Burst{}, false
}
