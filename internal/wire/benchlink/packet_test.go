package benchlink_test

import (
	"bytes"
	"encoding/binary"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/wire/benchlink"
	"beaconbench/internal/wire/benchlink/benchlinktest"
)

func examples(tb testing.TB) (packets [][]byte) {
	tb.Helper()
	for _, e := range benchlinktest.Examples(tb, "../../../docs/developer/bench-link.md") {
		packets = append(packets, e.Request, e.Reply)
	}
	return packets
}

func decodeAll(wire []byte) (packets []benchlink.Packet) {
	d := benchlink.NewDecoder(iotest.OneByteReader(bytes.NewReader(wire)))
	for {
		p, err := d.Next()
		if err != nil {
			return packets
		}
		packets = append(packets, p)
	}
}

// crc is the specification's CRC, a bit at a time and without the library.
func crc(data []byte) uint16 {
	sum := uint16(0xFFFF)
	for _, b := range data {
		sum ^= uint16(b) << 8
		for range 8 {
			sum = sum<<1 ^ 0x1021*(sum>>15)
		}
	}
	return sum
}

// seal adds the CRC and the framing to body.
func seal(body []byte) []byte {
	body = binary.BigEndian.AppendUint16(slices.Clone(body), crc(body))
	return []byte("\x7E" + strings.NewReplacer("\x7E", "\x7D\x5E", "\x7D", "\x7D\x5D").Replace(string(body)) + "\x7E")
}

func TestExamplesOfTheSpecification(t *testing.T) {
	if got := crc([]byte("123456789")); got != 0x29B1 {
		t.Fatalf("the test's own CRC gives %04X", got)
	}
	for _, wire := range examples(t) {
		body := []byte(strings.NewReplacer("\x7E", "", "\x7D\x5E", "\x7E", "\x7D\x5D", "\x7D").Replace(string(wire)))
		if want := seal(body[:len(body)-2]); !bytes.Equal(wire, want) {
			t.Errorf("the page has % X\nits rules give % X", wire, want)
		}
		packets := decodeAll(wire)
		if len(packets) != 1 || packets[0].Session != 0x12347E56 {
			t.Fatalf("% X decodes to %v", wire, packets)
		}
		if again, err := packets[0].Encode(); err != nil || !bytes.Equal(again, wire) {
			t.Errorf("% X encodes to % X, %v", wire, again, err)
		}
	}
}

func TestGarbageCostsNoLaterPacket(t *testing.T) {
	good := examples(t)[3]
	sealed := func(digits string) []byte { return seal(benchlinktest.Bytes(t, digits)) }
	garbage := [][]byte{
		[]byte("boot loader v2\r\n"),
		{0x7E, 0x7E, 0x7D},
		bytes.Repeat([]byte{0x7D}, 5001),
		append(slices.Clone(good[:len(good)-1]), 0x7D),
		sealed("01 00000001 0000 01"),                                    // no length
		sealed("01 00000001 0000 01 0001"),                               // wrong length
		sealed("01 00000001 0000 01 0001 10"),                            // half a field
		sealed("01 00000001 0000 01 0003 10 02 41"),                      // a field past the end
		sealed("01 00000001 0000 01 0202" + strings.Repeat("00", 0x202)), // too long
	}
	for i := 1; i < len(good)-1; i++ {
		garbage = append(garbage, good[:i], slices.Delete(slices.Clone(good), i, i+1))
		for bit := range 8 {
			flipped := slices.Clone(good)
			flipped[i] ^= 1 << bit
			garbage = append(garbage, flipped)
		}
	}
	want := decodeAll(good)
	for _, g := range garbage {
		if got := decodeAll(slices.Concat(g, good)); !reflect.DeepEqual(got, want) {
			t.Errorf("after % X, decoded %v", g, got)
		}
	}
}

func TestEncodeRefusesWhatDoesNotFit(t *testing.T) {
	field := func(n int) benchlink.Field { return benchlink.Text(benchlink.TagDetail, strings.Repeat("~", n)) }
	for _, fields := range []benchlink.Fields{{field(256)}, {field(255), field(254)}} {
		if _, err := (benchlink.Packet{Fields: fields}).Encode(); err == nil {
			t.Errorf("%d oversized fields were encoded", len(fields))
		}
	}
	wire, err := benchlink.Packet{Fields: benchlink.Fields{field(255), field(253)}}.Encode()
	if err != nil || len(decodeAll(wire)) != 1 {
		t.Errorf("the largest packet does not get through: %v", err)
	}
}

func TestBurstReports(t *testing.T) {
	message := benchlink.Text(benchlink.TagMessage, "FFFED056E6804002202009655250")
	measurement := func(digits string) benchlink.Field {
		return benchlink.Field{Tag: benchlink.TagMeasurement, Value: benchlinktest.Bytes(t, digits)}
	}
	phase := measurement("08 01 FFFFFFFFFFEF3720 0000000000004E20")
	b := benchlink.Fields{benchlink.Text(0x99, "maker's"), measurement("70" + strings.Repeat("00", 17)), phase, message}.Burst()
	want := []device.Measurement{{Quantity: device.PhaseNegative, Value: -1.1, Uncertainty: 0.02, Uncalibrated: true}}
	if b.Damage != "" || !slices.Equal(b.Measurements, want) {
		t.Errorf("got %+v", b)
	}
	if got := benchlink.BurstFields(b); !reflect.DeepEqual(got, benchlink.Fields{message, phase}) {
		t.Errorf("reported as %v", got)
	}
	for _, fields := range []benchlink.Fields{
		{},
		{benchlink.Text(benchlink.TagMessage, "FFFED056E")},
		{message, benchlink.Text(benchlink.TagDamage, "")},
		{message, measurement("01 00")},
	} {
		if fields.Burst().Damage == "" {
			t.Errorf("%v is not damaged", fields)
		}
	}
}

func TestCheckWritable(t *testing.T) {
	for digits, want := range map[string]string{
		"FFFE2F56E6804002202009655250":         "",
		"96E3AAAAAA7FDFF8211F3583E0FAA8":       "",
		"56E680400220200965525":                "whole message",
		"ADCD00800440401":                      "whole message",
		"FFFED056E6804002202009655250":         "self-test sync",
		"FFFE0056E6804002202009655250":         "damaged sync",
		"FFFE2F56E6804002202009755250":         "BCH-1",
		"FFFE2F96E3AAAAAA7FDFF8211F3583E0FAA9": "BCH-2",
		"FFFE2F96E3AAAAAA7FDFF8211F35":         "stops at bit 112",
	} {
		m, err := frame.Parse(digits)
		if err != nil {
			t.Fatal(err)
		}
		if err := benchlink.CheckWritable(m); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", digits, err, want)
		}
	}
}

func FuzzDecoder(f *testing.F) {
	packets := examples(f)
	for _, wire := range packets {
		f.Add(wire)
	}
	hello := decodeAll(packets[0])[0]
	f.Fuzz(func(t *testing.T, data []byte) {
		// Sealing the data too takes the fuzzer past the CRC.
		got := decodeAll(slices.Concat(data, seal(data), packets[0]))
		if len(got) == 0 || !reflect.DeepEqual(got[len(got)-1], hello) {
			t.Fatalf("the packet after the garbage was lost: %v", got)
		}
		for _, p := range got {
			wire, err := p.Encode()
			if err != nil || !reflect.DeepEqual(decodeAll(wire), []benchlink.Packet{p}) {
				t.Fatalf("%v does not survive encoding: %v", p, err)
			}
			if b := p.Fields.Burst(); b.Message.IsZero() && b.Damage == "" {
				t.Fatalf("%v gives an empty burst that is not damaged", p)
			}
		}
	})
}
