package bch

import (
	"math/bits"
	"slices"
)

// A field is GF(2ᵐ), as tables of the powers of α.
type field struct {
	order int // 2ᵐ − 1
	exp   [255]uint8
	log   [256]uint8
}

func newField(primitive uint) field {
	size := uint(1) << (bits.Len(primitive) - 1)
	f := field{order: int(size) - 1}
	x := uint(1)
	for i := range f.order {
		f.exp[i], f.log[x] = uint8(x), uint8(i)
		if x <<= 1; x&size != 0 {
			x ^= primitive
		}
	}
	return f
}

func (f *field) power(n int) uint8 { return f.exp[n%f.order] }

func (f *field) multiply(a, b uint8) uint8 {
	if a == 0 || b == 0 {
		return 0
	}
	return f.power(int(f.log[a]) + int(f.log[b]))
}

func (f *field) inverse(a uint8) uint8 { return f.power(f.order - int(f.log[a])) }

// berlekampMassey returns the error locator polynomial, lowest power first.
// Its length less one is the number of errors.
func (f *field) berlekampMassey(syndromes []uint8) []uint8 {
	locator := make([]uint8, len(syndromes)+1)
	locator[0] = 1
	earlier, earlierMiss := slices.Clone(locator), uint8(1)
	errors, gap := 0, 1
	for n, miss := range syndromes {
		for k := 1; k <= errors; k++ {
			miss ^= f.multiply(locator[k], syndromes[n-k])
		}
		if miss == 0 {
			gap++
			continue
		}
		before := slices.Clone(locator)
		scale := f.multiply(miss, f.inverse(earlierMiss))
		for k := gap; k < len(locator); k++ {
			locator[k] ^= f.multiply(scale, earlier[k-gap])
		}
		gap++
		if 2*errors <= n {
			errors, earlier, earlierMiss, gap = n+1-errors, before, miss, 1
		}
	}
	return locator[:errors+1]
}
