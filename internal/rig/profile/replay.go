package profile

import (
	"bytes"
	"context"
	"io"
	"regexp"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/internal/rig/trace"
)

// Replay returns a tester that gives the bursts in a trace made with p, and then
// [io.EOF]. Exchanges that a tester has no part in, such as a write, are passed over.
func Replay(p *Profile, s *trace.Stream, place string) device.Tester {
	return newDevice(p, &recording{framing: p.spec.Framing, rest: s.Exchanges}, place)
}

// A recording is a line that answers each command as the trace next does.
type recording struct {
	framing framing
	rest    []trace.Exchange
	reply   []byte
}

func (r *recording) send(body string, _ time.Time) (string, error) {
	commands := r.framing
	if commands.ReplyEnd = commands.End; commands.binary() {
		body = strings.ReplaceAll(squeeze(body), strings.ToUpper(tagSlot), tagSlot)
	}
	same, err := regexp.Compile("^" + strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(body)), regexp.QuoteMeta(tagSlot), "(..)") + "()$")
	if err != nil {
		return "", err
	}
	for len(r.rest) > 0 {
		e := r.rest[0]
		r.rest = r.rest[1:]
		if m := same.FindStringSubmatch(commands.cut(e.Sent).body); m != nil {
			r.reply = e.Received
			return m[1], nil
		}
	}
	return "", io.EOF
}

func (r *recording) receive(time.Time) ([]byte, error) {
	data := bytes.Clone(r.reply)
	switch r.reply = nil; {
	case len(data) > 0:
		return data, nil
	case len(r.rest) == 0:
		return nil, io.EOF
	}
	return nil, errSilent
}

func (r *recording) pause(ctx context.Context, _ time.Duration) error { return ctx.Err() }

func (r *recording) Close() error { return nil }
