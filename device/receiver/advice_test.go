package receiver_test

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"

	"beaconbench/device"
	"beaconbench/device/receiver"
)

// A line is a stream at 9600 baud.
type line struct {
	io.ReadCloser
	hunted bool
}

func (line) Baud() int      { return 9600 }
func (l line) Hunted() bool { return l.hunted }

func TestAdvice(t *testing.T) {
	noise := strings.Repeat("\x00\x80\xF8x", 20)
	for _, c := range []struct {
		origin     device.Origin
		hunted     bool
		text, want string
	}{
		{device.Instrument, false, "", "The receiver sent nothing"},
		{device.Instrument, false, noise, "at 9600 baud is not text"},
		{device.Instrument, false, noise, "try 115200, then 4800"},
		{device.Instrument, true, noise, "try 9600, then 4800"},
		{device.Instrument, false, "### Boot complete !\r\n" + noise, "baud rate is probably wrong"},
		{device.Instrument, false, noise + "### Boot complete !\r\n45°19'\r\n", "text, but no burst"},
		{device.Instrument, true, noise + "SS,1,042\r", "Repeat the self-test with ‹baud 9600›"},
		{device.Instrument, false, "Frame HEX: " + sample + "\r\n", "what a generator built"},
		{device.Instrument, true, noise + sample + "\r\n", ""},
		{device.Replayed, false, "", "empty"},
		{device.Replayed, false, noise, "not text"},
		{device.Replayed, false, "Hex ID: 278781FFDCFFBFF\n", "no message in hex"},
	} {
		synctest.Test(t, func(t *testing.T) {
			r := receiver.New(line{io.NopCloser(strings.NewReader(c.text)), c.hunted}, device.Info{Origin: c.origin})
			defer func() { _ = r.Close() }()
			synctest.Wait()
			if got := r.Advice(); !strings.Contains(got, c.want) || c.want == "" && got != "" {
				t.Errorf("%q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}
