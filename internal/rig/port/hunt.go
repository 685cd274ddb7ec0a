package port

import (
	"io"
	"slices"
	"sync"
	"time"

	"beaconbench/internal/wire/baud"
)

const (
	// bootTime is how long after opening noise says nothing of the rate: opening
	// a port resets many boards, and some start at a rate of their own.
	bootTime = time.Second
	// homePatience is how long after noise the likeliest rate waits for text,
	// such as the banner of a board that has restarted. It is short of a second, so
	// that the rate does not change just as a once-a-second sender begins again.
	homePatience = 900 * time.Millisecond
	// patience is the same for the other rates. It outlasts a report, so that
	// one report moves the hunt by one step.
	patience = 300 * time.Millisecond
	// glitch is how many bytes of noise a touched cable may give. A whole report
	// from a slower device gives many more.
	glitch = 8
)

// A Hunter reads a port, and changes its rate while what arrives is not text.
// It sends nothing and holds nothing back: noise is passed on too.
type Hunter struct {
	line   tunable
	booted time.Time

	mu    sync.Mutex
	gauge baud.Gauge  // of what has come at this rate
	home  int         // the last rate that gave text, or else the first
	tried int         // how many rates since then
	moved bool        // the rate has been changed
	move  *time.Timer // runs from noise until text
}

// tunable is what a Hunter needs of a [Port].
type tunable interface {
	io.ReadCloser
	Baud() int
	setBaud(rate int) error
}

// Hunt takes over p, and starts at 115200 baud.
func Hunt(p *Port) *Hunter { return hunt(p) }

func hunt(line tunable) *Hunter {
	if line.Baud() != baud.Usual {
		_ = line.setBaud(baud.Usual) // A port that cannot starts where it is.
	}
	return &Hunter{line: line, booted: time.Now().Add(bootTime), home: line.Baud()}
}

// Read waits for at least one byte.
func (h *Hunter) Read(b []byte) (int, error) {
	n, err := h.line.Read(b)
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.gauge.Feed(b[:n]) {
		h.home, h.tried = h.line.Baud(), 0
		h.stay()
	}
	if time.Now().Before(h.booted) {
		h.gauge.Noise = 0
	}
	if h.move == nil && h.gauge.Wrong() && (h.line.Baud() != h.home || h.gauge.Noise > glitch) {
		h.leaveSoon()
	}
	return n, err
}

func (h *Hunter) stay() {
	if h.move != nil {
		h.move.Stop()
		h.move = nil
	}
}

func (h *Hunter) leaveSoon() {
	wait := patience
	if h.line.Baud() == h.home {
		wait = homePatience
	}
	var move *time.Timer
	move = time.AfterFunc(wait, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		if h.move == move {
			h.step()
		}
	})
	h.move = move
}

func (h *Hunter) step() {
	// Home gets an early second turn, in case it was only noise that led away from it.
	round := slices.Insert(append(baud.Others(h.home), h.home), 1, h.home)
	// A rate that the port refuses is passed over at the next noise, and Read
	// reports a port that has gone.
	_ = h.line.setBaud(round[h.tried%len(round)])
	h.tried++
	h.gauge, h.moved, h.move = baud.Gauge{}, true, nil
}

// Baud returns the rate that is being listened at.
func (h *Hunter) Baud() int { return h.line.Baud() }

// Found returns the rate, and whether text is arriving at it.
func (h *Hunter) Found() (rate int, ok bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.line.Baud(), h.gauge.Text && !h.gauge.Wrong()
}

// Hunted reports whether the rate has had to change, so that what arrived
// before was lost.
func (h *Hunter) Hunted() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.moved
}

// Close closes the port.
func (h *Hunter) Close() error {
	h.mu.Lock()
	h.stay()
	h.mu.Unlock()
	return h.line.Close()
}
