// Package baud tells text from what a serial port makes of it at the wrong rate.
package baud

import (
	"math/bits"
	"slices"
)

// Usual is the rate of the open decoders.
const Usual = 115200

// Others returns the rates that a receiver is likely to use, the likeliest
// first, without the given one.
func Others(rate int) []int {
	return slices.DeleteFunc([]int{Usual, 9600, 4800, 38400, 57600, 19200}, func(r int) bool { return r == rate })
}

// A wrong rate gives some printable bytes too, but seldom many in a row, and
// then the same few over again.
const (
	shortestLine = 8
	shortestRun  = 20
	leastVariety = 5
)

// A Gauge watches a stream. The zero Gauge has seen nothing.
type Gauge struct {
	// Bytes counts all that came.
	Bytes int
	// Text is set once a stretch has come that a wrong rate would not give.
	Text bool
	// Noise counts the bytes that are not ASCII text, since the last such stretch.
	Noise int

	run  int       // text bytes in a row
	seen [2]uint64 // the set of them
}

// Feed takes the next bytes, and reports whether they held or ended a stretch of text.
func (g *Gauge) Feed(p []byte) (text bool) {
	g.Bytes += len(p)
	for _, c := range p {
		lineEnd := c == '\r' || c == '\n'
		if !lineEnd && c != '\t' && c != '\x1b' && (c < ' ' || c > '~') {
			g.Noise++
			g.run, g.seen = 0, [2]uint64{}
			continue
		}
		g.run++
		g.seen[c/64] |= 1 << (c % 64)
		variety := bits.OnesCount64(g.seen[0]) + bits.OnesCount64(g.seen[1])
		if variety >= leastVariety && (g.run >= shortestRun || lineEnd && g.run >= shortestLine) {
			g.Text, g.Noise, text = true, 0, true
		}
	}
	return text
}

// Wrong reports whether the latest bytes look like the wrong rate. After text
// that takes more of them, since text may have accents and a board may restart.
func (g *Gauge) Wrong() bool {
	if g.Text {
		return g.Noise >= 32
	}
	// A port far slower than the sender makes only a few bytes of a whole line.
	return g.Noise >= 2
}
