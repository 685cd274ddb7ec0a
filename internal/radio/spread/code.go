package spread

import "sync"

// The waveform: C/S T.018 2.2 and 2.3. The two arms take turns, so a burst is
// handled as one run of half-chips, with I at the even places and Q at the odd.
const (
	carrier     = 406.05e6
	chipRate    = 38_400
	chipsPerBit = 256
	// A symbol is one bit of each arm.
	preambleSymbols, symbols = 25, 150
	halvesPerSymbol          = 2 * chipsPerBit
	preambleHalves           = preambleSymbols * halvesPerSymbol
)

// A code is the spreading of both arms, as 1 and -1.
type code struct {
	selfTest bool
	halves   []float64
}

// codes are those of Table 2.2.
var codes = sync.OnceValue(func() [2]*code {
	return [2]*code{newCode(false, 0x000001, 0x1AC1FC), newCode(true, 0x52C9F0, 0x3CE928)}
})

func newCode(selfTest bool, states ...uint32) *code {
	c := &code{selfTest, make([]float64, symbols*halvesPerSymbol)}
	for k := range c.halves {
		register := &states[k%2]
		c.halves[k] = 1 - 2*float64(*register&1)
		*register = *register>>1 | (*register^*register>>18)&1<<22
	}
	return c
}

// despread takes the code off z, which is the signal at half-chip k, and turns Q onto the real axis.
func (c *code) despread(z complex128, k int) complex128 {
	if k%2 == 1 {
		z = complex(imag(z), -real(z))
	}
	return complex(real(z)*c.halves[k], imag(z)*c.halves[k])
}
