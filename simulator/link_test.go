package simulator

import (
	"bytes"
	"io"
	"reflect"
	"testing"

	"beaconbench/frame"
	"beaconbench/internal/wire/benchlink"
	"beaconbench/internal/wire/benchlink/benchlinktest"
)

func TestExamplesOfTheSpecification(t *testing.T) {
	examples := benchlinktest.Examples(t, "../docs/developer/bench-link.md")
	hello, read, write, selfTest, fetch1, fetch2, restarted := examples[0], examples[1], examples[3], examples[4], examples[5], examples[6], examples[7]
	conn := simulate(t, Config{Holds: parse(t, "56E6804002202009655250")}).Dial()
	defer func() { _ = conn.Close() }()
	decoder := benchlink.NewDecoder(conn)
	ask := func(e benchlinktest.Exchange) benchlink.Packet {
		_, err := conn.Write(e.Request)
		check(t, err)
		reply, err := decoder.Next()
		check(t, err)
		return reply
	}
	expect := func(e benchlinktest.Exchange) {
		if got, err := ask(e).Encode(); !bytes.Equal(got, e.Reply) {
			t.Errorf("got  % X, %v\nwant % X", got, err, e.Reply)
		}
	}
	expect(restarted)
	ask(hello) // Its name and its measurements are the simulator's own.
	for _, e := range []benchlinktest.Exchange{read, write, write, selfTest, selfTest} {
		expect(e)
	}
	if got := ask(fetch1).Fields.Text(benchlink.TagMessage); got != "FFFED0"+short[6:] {
		t.Errorf("heard %s", got)
	}
	expect(fetch2)
}

func request(sequence uint16, t benchlink.Type, fields ...benchlink.Field) benchlink.Packet {
	return benchlink.Packet{Version: 1, Session: 7, Sequence: sequence, Type: t, Fields: fields}
}

func TestRepeatsDoNotWriteAgain(t *testing.T) {
	s := linkServer{beacon: simulate(t, Config{}).beacon}
	s.answer(request(0xFFFE, benchlink.Hello))
	write := request(0xFFFF, benchlink.Write, benchlink.Text(benchlink.TagMessage, short))
	first, _ := s.answer(write)
	check(t, s.beacon.write(parse(t, long))) // so that a second write would show

	if again, _ := s.answer(write); first.Type != benchlink.OK || !reflect.DeepEqual(again, first) {
		t.Errorf("answered %v, then %v", first, again)
	}
	if _, ok := s.answer(request(0, benchlink.Read)); !ok {
		t.Error("the sequence does not wrap")
	}
	if _, ok := s.answer(write); ok {
		t.Error("an old request was answered")
	}
	if got := s.beacon.read().String(); got != long {
		t.Errorf("the beacon holds %s", got)
	}
}

func TestRefusals(t *testing.T) {
	write := func(m string) benchlink.Packet {
		return request(1, benchlink.Write, benchlink.Text(benchlink.TagMessage, m))
	}
	for _, tt := range []struct {
		request benchlink.Packet
		want    benchlink.Reason
	}{
		{benchlink.Packet{Version: 2, Session: 8, Type: benchlink.Hello}, benchlink.BadVersion},
		{benchlink.Packet{Version: 1, Session: 8, Type: benchlink.SelfTest}, benchlink.UnknownSession},
		{request(1, 0x06), benchlink.Unsupported},
		{request(1, benchlink.Fetch), benchlink.BadRequest},
		{write("nonsense"), benchlink.BadRequest},
		{write(parse(t, short).WithSync(frame.SyncSelfTest).String()), benchlink.UnfitMessage},
		{write(parse(t, short).Flip(60).String()), benchlink.UnfitMessage},
	} {
		s := linkServer{beacon: simulate(t, Config{Holds: parse(t, long)}).beacon}
		s.answer(request(0, benchlink.Hello))
		reply, _ := s.answer(tt.request)
		if got := benchlink.Reason(reply.Fields.Byte(benchlink.TagReason)); got != tt.want || s.beacon.read().String() != long {
			t.Errorf("%v: %v, and the beacon holds %v", tt.request, got, s.beacon.read())
		}
	}
}

func TestNoiseSpoilsBothDirections(t *testing.T) {
	zeros := make([]byte, 200)
	var sent bytes.Buffer
	_, err := (&noisyLine{line: &sent}).Write(zeros)
	check(t, err)
	received, err := io.ReadAll(&noisyLine{line: bytes.NewBuffer(zeros)})
	check(t, err)
	for _, got := range [][]byte{sent.Bytes(), received} {
		if len(got) >= len(zeros) || bytes.Count(got, []byte{0}) == len(got) {
			t.Errorf("no byte was lost, or none flipped: % X", got)
		}
	}
}
