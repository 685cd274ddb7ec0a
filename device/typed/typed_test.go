package typed_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"

	"beaconbench/device"
	"beaconbench/device/typed"
)

func Example() {
	tester, err := typed.New("fffed0 d6e6202820000c29ff51041775302d; 278781FFDCFFBFF")
	if err != nil {
		log.Fatal(err)
	}
	for {
		burst, err := tester.Next(context.Background())
		if err != nil {
			break
		}
		fmt.Println(burst.Message.ID(), "ID only:", burst.Message.IDOnly())
	}
	// Output:
	// ADCC40504000185 ID only: false
	// 278781FFDCFFBFF ID only: true
}

func TestDamagedBitsAreHandedOnAsTyped(t *testing.T) {
	const oneBitWrong = "FFFED0D7E6202820000C29FF51041775302D"
	tester, err := typed.New(oneBitWrong + ",")
	if err != nil {
		t.Fatal(err)
	}
	if info, _ := tester.Identify(t.Context()); info.Origin != device.Typed {
		t.Errorf("origin %q", info.Origin)
	}
	if b, err := tester.Next(t.Context()); err != nil || b.Message.String() != oneBitWrong {
		t.Errorf("got %v, %v", b.Message, err)
	}
	if _, err := tester.Next(t.Context()); !errors.Is(err, io.EOF) {
		t.Errorf("after the last: %v", err)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		",;":                             "nothing was typed",
		"D6E6202820000C29FF510":          "the 15 Hex ID for an ID check only",
		"ADCC40504000185,ADCC4O50400018": "entry 2 of 2",
		"0039823D32618658622811F0000000000003FFF004030680258": "51",
	} {
		if _, err := typed.New(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
