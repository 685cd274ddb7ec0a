package checksum

import (
	"strings"
	"testing"
)

// The packets published with github.com/roby2014/wte-mt-rx-parser.
func TestXORRotate16(t *testing.T) {
	var sum Func
	if err := sum.UnmarshalText([]byte("xor-rotate-16")); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]uint32{
		"FFFE2FA00E0000CBAB959DB0903788C71B79":        0xF84B,
		"FFFE2FA0062C93A9AB959E55EE7788C71B79":        0x1131,
		"MT1001000AL400C592753572B323433212S1723756E": 0x4706,
	} {
		if got := sum([]byte(text)); got != want {
			t.Errorf("%s: got %04X, want %04X", text, got, want)
		}
	}
}

func TestUnknownNameListsTheKnown(t *testing.T) {
	var sum Func
	if err := sum.UnmarshalText([]byte("sum")); err == nil || !strings.Contains(err.Error(), "xor-rotate-16") {
		t.Errorf("got %v", err)
	}
}

// The CRCs are the published check values. The digits 1-9 add up to 0x1DD.
func TestCheckValues(t *testing.T) {
	for name, want := range map[string]struct {
		sum  uint32
		size int
	}{
		"sum8": {0xDD, 1}, "sum8-negated": {0x23, 1}, "sum16": {0x01DD, 2}, "xor8": {0x31, 1},
		"crc-16/arc": {0xBB3D, 2}, "crc-16/aug-ccitt": {0xE5CC, 2}, "crc-16/buypass": {0xFEE8, 2},
		"crc-16/ccitt-false": {0x29B1, 2}, "crc-16/dnp": {0xEA82, 2}, "crc-16/kermit": {0x2189, 2},
		"crc-16/maxim": {0x44C2, 2}, "crc-16/mcrf4xx": {0x6F91, 2}, "CRC-16/MODBUS": {0x4B37, 2},
		"crc-16/usb": {0xB4C8, 2}, "crc-16/x-25": {0x906E, 2}, "crc-16/xmodem": {0x31C3, 2},
		"crc-32": {0xCBF43926, 4},
	} {
		var sum Sum
		if err := sum.UnmarshalText([]byte(name)); err != nil {
			t.Fatal(err)
		}
		if got := sum.Of([]byte("123456789")); got != want.sum || sum.Size != want.size {
			t.Errorf("%s: got %X in %d bytes, want %X in %d", name, got, sum.Size, want.sum, want.size)
		}
	}
}
