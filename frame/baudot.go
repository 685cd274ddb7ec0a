package frame

import (
	"strings"
	"unicode/utf8"

	"beaconbench/internal/tables/fieldid"
	"beaconbench/internal/text/prose"
)

// The modified Baudot code: C/S T.001 Table A3.
var baudotCodes = map[rune]uint64{
	'A': 0b111000, 'B': 0b110011, 'C': 0b101110, 'D': 0b110010, 'E': 0b110000, 'F': 0b110110,
	'G': 0b101011, 'H': 0b100101, 'I': 0b101100, 'J': 0b111010, 'K': 0b111110, 'L': 0b101001,
	'M': 0b100111, 'N': 0b100110, 'O': 0b100011, 'P': 0b101101, 'Q': 0b111101, 'R': 0b101010,
	'S': 0b110100, 'T': 0b100001, 'U': 0b111100, 'V': 0b101111, 'W': 0b111001, 'X': 0b110111,
	'Y': 0b110101, 'Z': 0b110001, ' ': 0b100100, '-': 0b011000, '/': 0b010111,
	'0': 0b001101, '1': 0b011101, '2': 0b011001, '3': 0b010000, '4': 0b001010,
	'5': 0b000001, '6': 0b010101, '7': 0b011100, '8': 0b001100, '9': 0b000011,
}

const undefined = '?'

var baudotCharacters = func() (table [64]byte) {
	for i := range table {
		table[i] = undefined
	}
	for character, code := range baudotCodes {
		table[code] = byte(character)
	}
	return table
}()

// characters appends the text of r, which has size bits to a character. The
// five-bit form drops the leading 1 of a letter.
func characters(text []byte, r raw, size int) []byte {
	implied := uint64(6-size) << 5
	for shift := r.width - size; shift >= 0; shift -= size {
		text = append(text, baudotCharacters[r.n>>shift&ones(size)|implied])
	}
	return text
}

func baudotText(r raw, size int) string { return strings.TrimSpace(string(characters(nil, r, size))) }

func baudotCheck(r raw, size int) oddity {
	var buffer [8]byte
	blank := true
	for _, character := range characters(buffer[:0], r, size) {
		if character == undefined {
			return fault("contains a code that is not a Baudot character, shown as ?")
		}
		blank = blank && character == ' '
	}
	if blank {
		return warning("is blank")
	}
	return oddity{}
}

type justification bool

const left, right justification = false, true

// baudot codes text in a field of the given number of six-bit characters.
func baudot(c Code, item, text string, length int, side justification) (uint64, error) {
	count := utf8.RuneCountInString(text)
	if count == 0 {
		return 0, missing(c, item)
	}
	if count > length {
		return 0, refuse(item, "%s %q has %d characters; the %s protocol holds %d", prose.Term(item), text, count, c.Protocol, length)
	}
	padded := text + strings.Repeat(" ", length-count)
	if side == right {
		padded = strings.Repeat(" ", length-count) + text
	}
	var n uint64
	for _, character := range padded {
		code, ok := baudotCodes[character]
		if !ok {
			return 0, refuse(item, "%s %q contains %q, which a beacon cannot send. Use A-Z, 0-9, hyphen and /", prose.Term(item), text, character)
		}
		n = n<<6 | code
	}
	return n, nil
}

// text is for a member of a Code that is written in six-bit Baudot.
func text(item string, side justification, member func(*Code) *string) codec {
	return codec{
		explain: func(r raw) string { return baudotText(r, 6) },
		check: func(r raw) oddity {
			edge := r.n & ones(6)
			if side == left {
				edge = r.n >> (r.width - 6)
			}
			o := baudotCheck(r, 6)
			if o.text == "" && baudotCharacters[edge] == ' ' {
				return warning("is padded with spaces on the wrong side")
			}
			return o
		},
		load:  func(c *Code, r raw) { *member(c) = baudotText(r, 6) },
		store: func(c Code, width int) (uint64, error) { return baudot(c, item, *member(&c), width/6, side) },
	}
}

var (
	mark         = text("mark", right, func(c *Code) *string { return &c.Mark }).as(fieldid.Mark)
	callSignLeft = text("call-sign", left, func(c *Code) *string { return &c.CallSign }).as(fieldid.CallSign)
)

// operator is an ICAO designator: three letters of five or of six bits.
var operator = codec{
	id:      fieldid.Operator,
	explain: func(r raw) string { return baudotText(r, r.width/3) },
	check: func(r raw) oddity {
		if o := baudotCheck(r, r.width/3); o.text != "" {
			return o
		}
		var buffer [3]byte
		if !isDesignator(string(characters(buffer[:0], r, r.width/3))) {
			return warning("is not three letters")
		}
		return oddity{}
	},
	load: func(c *Code, r raw) { c.Operator = baudotText(r, r.width/3) },
	store: func(c Code, width int) (n uint64, err error) {
		if c.Operator == "" {
			return 0, missing(c, "operator")
		}
		if !isDesignator(c.Operator) {
			return 0, refuse("operator", "operator %q is not an ICAO designator of three letters, such as AFR", c.Operator)
		}
		for _, letter := range c.Operator {
			n = n<<(width/3) | baudotCodes[letter]&ones(width/3)
		}
		return n, nil
	},
}

func isDesignator(text string) bool { return len(text) == 3 && all(text, 'A', 'Z') }

func all(text string, lowest, highest byte) bool {
	for i := range len(text) {
		if text[i] < lowest || text[i] > highest {
			return false
		}
	}
	return true
}
