package receiver

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"beaconbench/internal/wire/baud"
)

// traffic is what a stream has brought so far.
type traffic struct {
	mu     sync.Mutex
	gauge  baud.Gauge
	bursts int
	// aside explains a message in the text that was not a burst.
	aside string
}

func (t *traffic) note(data []byte, bursts int, aside string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.gauge.Feed(data)
	t.bursts += bursts
	t.aside = aside
}

// Advice says why no burst may have come: nothing arrived, or only text without
// one, or what looks like the wrong baud rate. It names the rate if the stream
// has a method Baud() int.
func (r *Receiver) Advice() string {
	t := &r.traffic
	t.mu.Lock()
	defer t.mu.Unlock()
	switch {
	case r.live() && t.gauge.Wrong():
		return r.wrongRate()
	case t.bursts > 0:
		return ""
	case t.aside != "":
		return t.aside
	case !r.live() && t.gauge.Bytes == 0:
		return "It is empty"
	case !r.live() && t.gauge.Wrong():
		return "It is not text. If it was saved from a serial port, the baud rate may have been wrong"
	case !r.live():
		return "Its text contains no message in hex; an ID alone is not a burst"
	case t.gauge.Bytes == 0:
		return "The receiver sent nothing. Check that it is on this port, switched on and in range of the beacon, and repeat the self-test"
	case r.hunted():
		return fmt.Sprintf("The receiver uses %d baud, and a burst may have been lost while that rate was being "+
			"detected. Repeat the self-test with ‹baud %[1]d›", r.rate())
	case !t.gauge.Text:
		return "Only a few stray bytes came from the receiver. Check its cable and its baud rate, and repeat the self-test"
	}
	return "The receiver sent text, but no burst. Check its antenna and its frequency, and that it prints messages in hex, and repeat the self-test"
}

func (r *Receiver) wrongRate() string {
	rate, at := r.rate(), ""
	switch {
	case r.hunted():
		rate = baud.Usual // where the hunt began; the rate it has reached may be untried
	case rate != 0:
		at = fmt.Sprintf(" at %d baud", rate)
	}
	var rates []string
	for _, other := range baud.Others(rate) {
		rates = append(rates, strconv.Itoa(other))
	}
	return fmt.Sprintf("The data received%s is not text, so the baud rate is probably wrong. "+
		"Repeat the self-test with ‹baud› set to the receiver's rate: "+
		"try %s, then %s", at, rates[0], strings.Join(rates[1:], ", "))
}

func (r *Receiver) rate() int {
	if s, ok := r.src.(interface{ Baud() int }); ok {
		return s.Baud()
	}
	return 0
}

// hunted reports whether the stream has changed its rate in search of text.
func (r *Receiver) hunted() bool {
	s, ok := r.src.(interface{ Hunted() bool })
	return ok && s.Hunted()
}
