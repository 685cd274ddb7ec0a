package simulator

import (
	"io"

	"beaconbench/frame"
	"beaconbench/internal/wire/benchlink"
)

// An unplugging is what a pulled cable does to a connection.
type unplugging int

const (
	hangUp  unplugging = iota
	goQuiet            // until the next session: a pseudo-terminal that hung up would lose its path
)

// serveLink answers Bench Link requests on conn until it fails or is unplugged.
func (s *Simulator) serveLink(conn io.ReadWriter, pull unplugging) error {
	if conn = s.overheard(conn); s.fault == NoisyLine {
		conn = &noisyLine{line: conn}
	}
	server := &linkServer{beacon: s.beacon, looseCable: s.fault == Unplug}
	defer s.beacon.tune(&server.receiver)()

	decoder := benchlink.NewDecoder(conn)
	for {
		request, err := decoder.Next()
		if err != nil {
			return err
		}
		reply, ok := server.answer(request)
		if server.unplugged && pull == hangUp {
			return nil
		}
		if !ok {
			continue
		}
		wire, err := reply.Encode()
		if err != nil {
			return err
		}
		if _, err := conn.Write(wire); err != nil {
			return err
		}
	}
}

// A linkServer is the device's end of one Bench Link.
type linkServer struct {
	beacon     *beacon
	receiver   receiver
	looseCable bool
	unplugged  bool

	open bool
	last benchlink.Packet // the kept reply, which names the session and the last sequence
}

// answer follows "Acting once" in docs/developer/bench-link.md. Its work takes no time,
// so it is never busy.
func (s *linkServer) answer(request benchlink.Packet) (reply benchlink.Packet, ok bool) {
	known := s.open && request.Session == s.last.Session
	switch {
	case request.Type.IsReply():
		return reply, false
	case request.Version != benchlink.Version:
		return request.Refuse(benchlink.BadVersion), true
	case !known && request.Type != benchlink.Hello:
		return request.Refuse(benchlink.UnknownSession), true
	case !known:
		s.open, s.unplugged = true, false
		s.receiver.reset()
		s.beacon.newClient()
	case s.unplugged:
		return reply, false
	case request.Sequence == s.last.Sequence:
		return s.last, true
	case int16(request.Sequence-s.last.Sequence) < 0:
		return reply, false
	case s.looseCable && (request.Type == benchlink.Write || request.Type == benchlink.SelfTest):
		s.unplugged = true
		return reply, false
	}
	s.last = s.perform(request)
	return s.last, true
}

func (s *linkServer) perform(request benchlink.Packet) benchlink.Packet {
	switch request.Type {
	case benchlink.Hello:
		const can = benchlink.CanProgram | benchlink.CanSelfTest | benchlink.CanListen | benchlink.IsSimulator
		return request.Reply(benchlink.OK,
			benchlink.Text(benchlink.TagName, "beaconbench simulator"),
			benchlink.Byte(benchlink.TagCapabilities, byte(can)))
	case benchlink.Read:
		return request.Reply(benchlink.OK, benchlink.Text(benchlink.TagMessage, s.beacon.read().String()))
	case benchlink.Write:
		m, err := frame.Parse(request.Fields.Text(benchlink.TagMessage))
		if err != nil {
			return request.Refuse(benchlink.BadRequest)
		}
		return outcome(request, s.beacon.write(m), benchlink.UnfitMessage)
	case benchlink.SelfTest:
		return outcome(request, s.beacon.selfTest(), benchlink.BeaconFailed)
	case benchlink.Fetch:
		return s.fetch(request)
	default:
		return request.Refuse(benchlink.Unsupported)
	}
}

func (s *linkServer) fetch(request benchlink.Packet) benchlink.Packet {
	wanted, ok := request.Fields.Number()
	if !ok {
		return request.Refuse(benchlink.BadRequest)
	}
	burst, n, ok := s.receiver.fetch(wanted)
	if !ok {
		return request.Reply(benchlink.OK)
	}
	return request.Reply(benchlink.OK, append(benchlink.Fields{benchlink.Number(n)}, benchlink.BurstFields(burst)...)...)
}

// outcome returns a bare OK, or a refusal that gives err as its detail.
func outcome(request benchlink.Packet, err error, reason benchlink.Reason) benchlink.Packet {
	if err != nil {
		return request.Refuse(reason, benchlink.Text(benchlink.TagDetail, err.Error()))
	}
	return request.Reply(benchlink.OK)
}
