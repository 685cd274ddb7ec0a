package frame

import "beaconbench/frame/internal/bch"

// A word holds bits 1 to 256, with bit 1 at the top of its first element.
type word [4]uint64

// A span is a run of bits, both ends included.
type span struct{ from, to int }

func (s span) width() int { return s.to - s.from + 1 }

func ones(width int) uint64 { return 1<<width - 1 }

// get returns the bits of s, of which there are at most 64, as a number.
func (w *word) get(s span) uint64 {
	i, skip := uint(s.from-1)/64, uint(s.from-1)%64
	v := w[i] << skip
	if i < 3 {
		v |= w[i+1] >> (64 - skip)
	}
	return v >> (64 - s.width())
}

// set replaces the bits of s, of which there are at most 64.
func (w *word) set(s span, v uint64) {
	i, skip := uint(s.from-1)/64, uint(s.from-1)%64
	mask, v := ^uint64(0)<<(64-s.width()), v<<(64-s.width())
	w[i] = w[i]&^(mask>>skip) | v>>skip
	if i < 3 {
		w[i+1] = w[i+1]&^(mask<<(64-skip)) | v<<(64-skip)
	}
}

func (w *word) bit(n int) bool { return w.get(span{n, n}) == 1 }

func (w *word) flip(n int) { w[(n-1)/64] ^= 1 << (63 - (n-1)%64) }

// copyFrom fills the bits of s with those of src that start at from.
func (w *word) copyFrom(s span, src *word, from int) {
	for s.from <= s.to {
		n := min(s.width(), 64)
		w.set(span{s.from, s.from + n - 1}, src.get(span{from, from + n - 1}))
		s.from, from = s.from+n, from+n
	}
}

// hex writes the first digits of w.
func (w *word) hex(digits int) string {
	var text [64]byte
	for i, v := range w[:(digits+15)/16] {
		for j := range 16 {
			text[16*i+j] = "0123456789ABCDEF"[v>>60]
			v <<= 4
		}
	}
	return string(text[:digits])
}

// A guard is a BCH code with the bits that it protects.
type guard struct {
	code        *bch.Code
	data, check span
}

var (
	// C/S T.001 Annex B.
	guard1 = guard{bch.New(0x26D9E3, 0x89, 3, 82), span{25, 85}, span{86, 106}}
	guard2 = guard{bch.New(0x1539, 0x43, 2, 38), span{107, 132}, span{133, 144}}
	// C/S T.018 Appendix B.
	guardSecond = guard{bch.New(0x1C7EB85DF3C97, 0x11D, 6, 250), span{1, 202}, span{203, 250}}
)

func (g *guard) remainder(w *word) uint64 {
	var rem uint64
	for from := g.data.from; from <= g.check.to; from += 64 {
		s := span{from, min(from+63, g.check.to)}
		rem = g.code.Feed(rem, w.get(s), s.width())
	}
	return rem
}

// seal writes the check bits.
func (g *guard) seal(w *word) {
	w.set(g.check, 0)
	w.set(g.check, g.remainder(w))
}

// correct mends w if it can, and says what it found.
func (g *guard) correct(w *word) BCH {
	rem := g.remainder(w)
	if rem == 0 {
		return BCHOK
	}
	wrong, ok := g.code.Locate(rem)
	if !ok {
		return BCHBad
	}
	for _, back := range wrong {
		w.flip(g.check.to - back)
	}
	return BCHCorrected
}
