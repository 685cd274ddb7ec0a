package simulator

import (
	"fmt"

	"beaconbench/frame"
)

// previousCode is what the beacon holds unless told. Nobody is likely to intend
// it, so a write that is ignored shows.
var previousCode = frame.Code{
	Protocol: frame.AviationUser, Format: frame.FormatLong, Country: 428, Mark: "4X-OLD", Homer: frame.Homer121,
}

// Errors in the BCH fields, one more than each code can
// correct, and placed so that they are not mistaken for fewer. They leave the
// ID readable.
var (
	beyondBCH1 = []int{87, 92, 98, 105}
	beyondBCH2 = []int{134, 136, 138}
	beyondBCH  = []int{204, 209, 217, 222, 231, 238, 247} // the second generation's one field
)

func withBadBCH1(m frame.Message) frame.Message {
	if m.Protocol() == frame.SecondGeneration {
		return m.Flip(beyondBCH...)
	}
	return m.Flip(beyondBCH1...)
}

// withBadBCH2 damages BCH-2, in the long form of a short message. Where even
// that has none it damages BCH-1, as a fault must never pass.
func withBadBCH2(m frame.Message) frame.Message {
	if m.BCH2() == frame.BCHAbsent {
		code := m.Code()
		code.Format = frame.FormatLong
		long, err := frame.Encode(code)
		if err != nil || long.BCH2() == frame.BCHAbsent {
			return withBadBCH1(m)
		}
		m = long
	}
	return m.Flip(beyondBCH2...)
}

// mistyped returns m with its identity one character or one count out.
func mistyped(m frame.Message) (frame.Message, error) { return recode(m, 1) }

// stranger returns the message of some other craft, in m's protocol.
func stranger(m frame.Message) (frame.Message, error) { return recode(m, 3) }

// recode changes the last few places of m's identity. It tries each item that
// can be one, as only the protocol knows which it uses.
func recode(m frame.Message, places int) (frame.Message, error) {
	bits := 1<<(4*places-3) - 1 // reaches into that many hex digits
	for _, change := range []func(*frame.Code){
		func(c *frame.Code) { c.Mark = shift(c.Mark, places) },
		func(c *frame.Code) { c.Address ^= frame.Address(bits) },
		func(c *frame.Code) { c.CallSign = shift(c.CallSign, places) },
		func(c *frame.Code) { c.MMSI ^= frame.MMSI(bits) },
		func(c *frame.Code) { c.Serial ^= bits },
		func(c *frame.Code) { c.Serial++ },
		func(c *frame.Code) { c.Country ^= 1 },
	} {
		code := m.Code()
		change(&code)
		if other, err := frame.Encode(code); err == nil && !other.ID().Matches(m.ID().Short()) {
			return other, nil
		}
	}
	// What cannot be encoded again, such as a spare protocol, gives way to another code.
	other, err := frame.Encode(previousCode)
	if err != nil {
		return other, fmt.Errorf("coding another identity: %w", err)
	}
	return other, nil
}

// shift moves each of the last few letters and digits of s on by one.
func shift(s string, places int) string {
	text := []byte(s)
	for i := max(0, len(text)-places); i < len(text); i++ {
		switch c := text[i]; {
		case 'A' <= c && c <= 'Z':
			text[i] = 'A' + (c-'A'+1)%26
		case '0' <= c && c <= '9':
			text[i] = '0' + (c-'0'+1)%10
		}
	}
	return string(text)
}
