package replay

import (
	"bytes"
	"context"
	"io"
	"net"
	"sync/atomic"

	"beaconbench/device"
	"beaconbench/device/link"
	"beaconbench/internal/rig/trace"
	"beaconbench/internal/wire/benchlink"
)

// A linkTester is the Bench Link driver, talking to a recording. Bytes cannot be
// played as they are, since each session has its own number: each request gets
// the recorded answer to the same question, addressed anew.
type linkTester struct {
	*link.Device
	answers map[question]benchlink.Packet
	ended   atomic.Bool
}

// A question is a request without its session and sequence.
type question struct {
	kind  benchlink.Type
	burst uint32
}

func ask(request benchlink.Packet) question {
	n, _ := request.Fields.Number()
	return question{request.Type, n}
}

func playLink(s *trace.Stream, place string) *linkTester {
	host, far := net.Pipe()
	t := &linkTester{Device: link.New(host, place), answers: answers(s)}
	go t.serve(far)
	return t
}

// answers leaves out the polls that found nothing.
func answers(s *trace.Stream) map[question]benchlink.Packet {
	type address struct {
		session  uint32
		sequence uint16
	}
	replies := map[address][]benchlink.Packet{}
	for _, p := range packets(s.Received()) {
		if at := (address{p.Session, p.Sequence}); p.Type.IsReply() && p.Type != benchlink.Busy {
			replies[at] = append(replies[at], p)
		}
	}
	found := map[question]benchlink.Packet{}
	for _, e := range s.Exchanges {
		for _, request := range packets(e.Sent) {
			for _, reply := range replies[address{request.Session, request.Sequence}] {
				_, answered := found[ask(request)]
				if !answered && len(reply.Fields) > 0 {
					found[ask(request)] = reply
				}
			}
		}
	}
	return found
}

func packets(wire []byte) (all []benchlink.Packet) {
	for d := benchlink.NewDecoder(bytes.NewReader(wire)); ; {
		p, err := d.Next()
		if err != nil {
			return all
		}
		all = append(all, p)
	}
}

func (t *linkTester) serve(conn net.Conn) {
	defer conn.Close()
	for requests := benchlink.NewDecoder(conn); ; {
		request, err := requests.Next()
		if err != nil {
			return
		}
		reply, ok := t.answers[ask(request)]
		if !ok {
			t.ended.Store(true)
			return
		}
		reply.Session, reply.Sequence = request.Session, request.Sequence
		wire, err := reply.Encode()
		if err != nil {
			return
		}
		if _, err := conn.Write(wire); err != nil {
			return
		}
	}
}

func (t *linkTester) Next(ctx context.Context) (device.Burst, error) {
	b, err := t.Device.Next(ctx)
	if err != nil && t.ended.Load() {
		err = io.EOF
	}
	return b, err
}
