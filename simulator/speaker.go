package simulator

import (
	"context"
	"fmt"
	"io"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
)

const (
	// mark tells a reader that no real beacon sent the burst that follows. It
	// goes in one write with each, so that no client can get one without it.
	mark = "beaconbench simulator\r\n"
	// static is the noise between bursts on a noisy line. Text is not sent
	// again when spoiled, so noise within a burst would fail a sound beacon.
	static = "\x00\xff\xfe~\x1b[\x80?\xe0\x00\r\x7f\xf8\n"

	selfTestInterval = time.Second
	// backlog is the most text left unread. It fits the smallest buffer of any
	// system's pseudo-terminal, so that a write never blocks.
	backlog = 900
)

// An outlet is where a receiver's text waits to be read.
type outlet interface {
	io.Writer
	// discard drops what is waiting, and reports whether there was any.
	discard() bool
}

// A speaker is a receiver that prints what it hears.
type speaker chan frame.Message

func (s speaker) hear(b device.Burst) {
	select {
	case s <- b.Message:
	default:
	}
}

// speak prints each self-test until ctx ends or the cable is pulled. Nobody can
// press a simulated switch, so after a second without one it makes its own.
func (s *Simulator) speak(ctx context.Context, out outlet, printed printer, heard speaker) error {
	var bursts, unread int
	for {
		var m frame.Message
		idle := false
		select {
		case <-ctx.Done():
			return nil
		case m = <-heard:
		case <-time.After(selfTestInterval):
			// A beacon that cannot send is a silent one, to a receiver.
			m, _ = s.beacon.selfTestAlone()
			idle = true
		}
		if s.fault == Unplug {
			m = frame.Message{}
		}
		if !m.IsZero() {
			bursts++
		}
		text := mark + printed(m, bursts)
		if s.fault == NoisyLine {
			text = static + text + static
		}
		if idle || unread+len(text) > backlog {
			// The cable is pulled once there is a client to notice.
			if stale := out.discard(); s.fault == Unplug && unread > 0 && !stale {
				return nil
			}
			unread = 0
		}
		if _, err := io.WriteString(out, text); err != nil {
			return err
		}
		unread += len(text)
	}
}

// Listen returns, in process, the output of a receiver that speaks d. It hears
// each self-test that a client asks for, and otherwise one a second. Text that
// lies unread for a second is dropped.
func (s *Simulator) Listen(d Dialect) (io.ReadCloser, error) {
	entry, err := d.entry()
	if err != nil {
		return nil, err
	}
	if entry.print == nil {
		return nil, fmt.Errorf("%s prints no text, and so is not a receiver's dialect", entry.name)
	}
	ctx, cancel := context.WithCancel(context.Background())
	out := &printout{texts: make(chan []byte, backlog/len(mark)), stop: cancel}
	heard := make(speaker, queueSize)
	untune := s.beacon.tune(heard)
	go func() {
		defer close(out.texts)
		defer untune()
		_ = s.speak(ctx, out, entry.print, heard) // A printout cannot fail.
	}()
	return out, nil
}

// A printout is an outlet in memory.
type printout struct {
	texts chan []byte
	rest  []byte // of the text being read
	stop  func()
}

func (p *printout) Write(text []byte) (int, error) {
	p.texts <- append([]byte(nil), text...)
	return len(text), nil
}

func (p *printout) discard() (stale bool) {
	for {
		select {
		case <-p.texts:
			stale = true
		default:
			return stale
		}
	}
}

func (p *printout) Read(buf []byte) (int, error) {
	if len(p.rest) == 0 {
		var open bool
		if p.rest, open = <-p.texts; !open {
			return 0, io.ErrClosedPipe
		}
	}
	n := copy(buf, p.rest)
	p.rest = p.rest[n:]
	return n, nil
}

func (p *printout) Close() error {
	p.stop()
	return nil
}
