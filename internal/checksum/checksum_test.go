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
