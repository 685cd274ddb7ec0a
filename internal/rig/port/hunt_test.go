package port

import (
	"bytes"
	"io"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

const report = "MT6001007FFFED093C3C0FFEE2D697B0333B590C593D200DB\r" // an MT-RX-3 packet

// uart returns what an 8N1 receiver at one rate makes of text sent at another:
// it waits for a falling edge, and samples the middle of each bit.
func uart(text string, sent, read int) []byte {
	level := func(tick int) byte { // 16 ticks to one of the receiver's bits
		bit := tick * sent / (16 * read)
		if tick < 0 || bit >= 10*len(text) {
			return 1
		}
		return byte((uint(text[bit/10])<<1 | 1<<9) >> (bit % 10) & 1)
	}
	var got []byte
	for tick := 0; tick*sent < 160*read*len(text); tick++ {
		if level(tick-1) == 0 || level(tick) == 1 || level(tick+8) == 1 {
			continue
		}
		var c byte
		for i := range 8 {
			c |= level(tick+24+16*i) << i
		}
		got, tick = append(got, c), tick+152
	}
	return got
}

// A wire is a line on which the rate matters.
type wire struct {
	*io.PipeReader
	far  *io.PipeWriter
	rate atomic.Int64
}

func (w *wire) Baud() int              { return int(w.rate.Load()) }
func (w *wire) setBaud(rate int) error { w.rate.Store(int64(rate)); return nil }

// say sends text, waits, and reports whether the text arrived whole.
func (w *wire) say(text string, rate int, then time.Duration) bool {
	got := uart(text, rate, w.Baud())
	_, _ = w.far.Write(got)
	time.Sleep(then)
	return bytes.Equal(got, []byte(text))
}

func onWire(t *testing.T, test func(*testing.T, *wire, *Hunter)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		w := new(wire)
		w.PipeReader, w.far = io.Pipe()
		h := hunt(w)
		defer func() { _ = h.Close() }()
		go func() { _, _ = io.Copy(io.Discard, h) }()
		test(t, w, h)
	})
}

func TestHuntFindsEachRate(t *testing.T) {
	for _, rate := range []int{115200, 9600, 4800, 38400, 57600, 19200} {
		for _, pace := range []time.Duration{250 * time.Millisecond, time.Minute} {
			onWire(t, func(t *testing.T, w *wire, h *Hunter) {
				lost := 0
				for range 40 {
					if !w.say(report, rate, pace) {
						lost++
					}
				}
				if got, ok := h.Found(); got != rate || !ok || h.Hunted() != (lost > 0) || pace == time.Minute && lost > 7 {
					t.Errorf("%d baud, a report every %v: found %d, %v, and lost %d", rate, pace, got, ok, lost)
				}
			})
		}
	}
}

func TestBootNoiseDoesNotLeadAway(t *testing.T) {
	boot := strings.Repeat(" ets Jan  8 2013,rst cause:2, boot mode:(3,6)\r\n", 5)
	onWire(t, func(t *testing.T, w *wire, h *Hunter) {
		w.say(boot, 74880, time.Minute) // on opening, with no banner
		w.say("\x00\xFF", 115200, time.Minute)
		w.say(boot, 74880, 500*time.Millisecond) // a restart
		w.say("### Boot complete !\r\n", 115200, time.Minute)
		w.say("45°19'12\"N, 75°39'24\"W\r\n", 115200, time.Minute)
		if h.Hunted() {
			t.Fatalf("moved to %d baud", h.Baud())
		}
		w.say(boot, 74880, time.Minute) // a restart with no banner
		if w.say(report, 115200, time.Minute); !w.say(report, 115200, 0) {
			t.Errorf("a second report was lost, at %d baud", h.Baud())
		}
	})
}

// The 406-SD-1 drops from 9600 to 4800 baud when its NMEA output starts.
func TestHuntFollowsAChangeOfRate(t *testing.T) {
	onWire(t, func(t *testing.T, w *wire, h *Hunter) {
		for _, rate := range []int{9600, 4800} {
			for range 20 {
				w.say(report, rate, time.Second)
			}
			if got, ok := h.Found(); got != rate || !ok {
				t.Errorf("found %d, %v; want %d", got, ok, rate)
			}
		}
	})
}
