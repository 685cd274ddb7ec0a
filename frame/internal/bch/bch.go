// Package bch checks and corrects shortened binary BCH codes.
//
// A word is a polynomial whose first bit is the highest power. There is no
// preset, reflection or inversion, as in C/S T.001 Annex B and T.018 Appendix B.
package bch

import "math/bits"

// A Code is one BCH code, whose generator has the roots α¹ to α²ᵗ.
type Code struct {
	degree   int
	capacity int
	length   int
	table    [256]uint64 // (i << degree) mod the generator
	field    field
}

// New returns the code of the given generator that corrects capacity errors in
// words of length bits. primitive defines the field, which is at most GF(2⁸).
func New(generator uint64, primitive uint, capacity, length int) *Code {
	c := &Code{degree: bits.Len64(generator) - 1, capacity: capacity, length: length, field: newField(primitive)}
	for i := range c.table {
		r := uint64(i) << c.degree
		for shift := 7; shift >= 0; shift-- {
			if r>>(c.degree+shift)&1 == 1 {
				r ^= generator << shift
			}
		}
		c.table[i] = r
	}
	return c
}

// Feed returns the remainder of a word whose earlier bits left the remainder
// rem, and whose next bits are the low width bits of v.
func (c *Code) Feed(rem, v uint64, width int) uint64 {
	mask := uint64(1)<<c.degree - 1
	for width > 0 {
		n := min(width, 8)
		width -= n
		rem = rem<<n | v>>width&(1<<n-1)
		rem = rem&mask ^ c.table[uint8(rem>>c.degree)]
	}
	return rem
}

// Locate returns the wrong bits of a word that left the remainder rem, each as
// its distance from the word's last bit. It reports false if no pattern within
// the code's capacity explains the remainder.
func (c *Code) Locate(rem uint64) ([]int, bool) {
	f := &c.field
	syndromes := make([]uint8, 2*c.capacity)
	for i := range syndromes {
		for r := rem; r != 0; r &= r - 1 {
			syndromes[i] ^= f.power((i + 1) * bits.TrailingZeros64(r))
		}
	}
	locator := f.berlekampMassey(syndromes)
	errors := len(locator) - 1
	if errors > c.capacity {
		return nil, false
	}
	// A root beyond c.length lies in the implied leading zeros, and is not found.
	var wrong []int
	for at := range c.length {
		var sum uint8
		for k, coefficient := range locator {
			sum ^= f.multiply(coefficient, f.power(k*(f.order-at)))
		}
		if sum == 0 {
			wrong = append(wrong, at)
		}
	}
	return wrong, len(wrong) == errors
}
