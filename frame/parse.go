package frame

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// Parse reads a message or an ID in hex. It takes
//
//	15 digits   a hex ID
//	21          bits 25-108, as a Russian registration telegram gives them
//	22, 30      a short or long message without sync
//	28, 36      the same with sync
//	32          bits 17-144, as Artex's programmer shows them, if sync and BCH agree
//	23          a second-generation hex ID
//	51, 63      a second-generation message, without or with its BCH; its two
//	            spare bits may be at the end, and it then has no sync
//
// in any case, and with spaces, hyphens, 0x and look-alike letters as people
// paste them. It never cuts or pads. Bits that are wrong are not an error: see
// [Message.BCH1] and [Message.Faults].
func Parse(text string) (Message, error) {
	var given word
	digits, ok := scanPlain(text, &given)
	if !ok {
		var err error
		if digits, err = scanPasted(text, &given); err != nil {
			return Message{}, err
		}
	}
	var m Message
	switch digits {
	case 15, 23:
		if digits == 23 && !secondMarker.matches(&given) {
			return Message{}, errors.New("23 hex digits were given, but they do not begin like a second-generation ID, and a first-generation message has 22. Look for a wrong or doubled digit")
		}
		m = fromID(&given, digits)
	case 21, 22, 30:
		m.given = span{25, 24 + 4*digits}
		m.heard.copyFrom(m.given, &given, 1)
	case 28, 36:
		m.given, m.heard = span{1, 4 * digits}, given
	case 32:
		return fromBit17(&given)
	case 51, 63:
		return fromSecond(&given, digits), nil
	case 0:
		return Message{}, errors.New("no hex digits were given")
	default:
		return Message{}, fmt.Errorf("%d hex digits were given, but an ID has 15 or 23, and a message 21, 22, 28, 30, 36, 51 or 63. Look for a lost or doubled digit", digits)
	}
	m.settle()
	return m, nil
}

// fromBit17 reads bits 17-144. No standard has that form, and a longer one may
// have lost digits, so everything that can be checked must hold.
func fromBit17(given *word) (Message, error) {
	m := Message{given: span{1, lastLong}}
	m.heard.set(bitSyncBits, bitSyncAll)
	m.heard.copyFrom(span{17, lastLong}, given, 1)
	m.settle()
	if m.Sync() == SyncDamaged || m.bch1 != BCHOK || m.bch2 != BCHOK {
		return Message{}, errors.New("32 hex digits were given, but the sync and BCH fields do not match bits 17-144, the format that Artex's programmer shows. Look for a wrong, lost or doubled digit")
	}
	return m, nil
}

// fromSecond reads a second-generation message, which is two bits short of
// whole digits. They usually lead, but C/S T.018 Appendix B and some receivers
// also put them last. A cyclic code still checks when it is shifted, so it is
// the fields that must tell which.
func fromSecond(given *word, digits int) Message {
	usual := Message{second: true, given: span{1, 4*digits - 2}}
	right := usual
	usual.heard.copyFrom(usual.given, given, 3)
	usual.heard.copyFrom(leadBits, given, 1)
	usual.settle()
	if usual.hasFixedBits() || given.get(span{4*digits - 1, 4 * digits}) != 0 {
		return usual
	}
	right.rightPadded = true
	right.heard.copyFrom(right.given, given, 1)
	right.settle()
	switch {
	case usual.hasIssuedTAC() && !right.hasIssuedTAC():
		return usual
	case right.hasFixedBits(), right.hasIssuedTAC() && !usual.hasIssuedTAC() && right.bch1 != BCHBad:
		return right
	}
	return usual
}

// hasFixedBits reports whether bits 141-154 of a second-generation message are
// ones, or the zeros that go before a cancellation's rotating field.
func (m *Message) hasFixedBits() bool {
	const cancellation = 0b1111
	return m.bits.get(span{141, 154}) == ones(14) || m.bits.get(span{141, 158}) == cancellation
}

func (m *Message) hasIssuedTAC() bool {
	n := m.bits.get(span{1, 16})
	return n >= 9998 && n <= 17999 || n >= 65521
}

// nibbles maps a byte to one more than its value as a hex digit, or to zero.
var nibbles = func() (table [256]uint8) {
	for i, digit := range "0123456789ABCDEF" {
		table[digit], table[unicode.ToLower(digit)] = uint8(i+1), uint8(i+1)
	}
	return table
}()

// scanPlain reads text that is nothing but hex digits.
func scanPlain(text string, w *word) (digits int, ok bool) {
	if len(text) > 64 {
		return 0, false
	}
	for i := range len(text) {
		n := nibbles[text[i]]
		if n == 0 {
			return 0, false
		}
		w[i/16] |= uint64(n-1) << (60 - 4*(i%16))
	}
	return len(text), true
}

// lookAlikes are the Cyrillic and Greek letters that are drawn as hex digits are.
var lookAlikes = map[rune]rune{'А': 'A', 'В': 'B', 'С': 'C', 'Е': 'E', 'Α': 'A', 'Β': 'B', 'Ε': 'E'}

// likely gives the digit that a letter was probably misread for. That is never
// put right unasked, since O could as well be D, and S be 8.
var likely = map[rune]rune{'O': '0', 'О': '0', 'Ο': '0', 'Q': '0', 'I': '1', 'L': '1', 'Z': '2', 'З': '3', 'S': '5', 'G': '6'}

func scanPasted(text string, w *word) (digits int, err error) {
	*w = word{}
	runes := []rune(strings.Trim(strings.TrimSpace(text), `"'“”‘’«»`))
	for i := 0; i < len(runes); i++ {
		r := unicode.ToUpper(runes[i])
		if isSeparator(r) {
			continue
		}
		startsGroup := i == 0 || isSeparator(runes[i-1])
		if startsGroup && r == '0' && i+1 < len(runes) && strings.ContainsRune("xXхХ", runes[i+1]) {
			i++
			continue
		}
		if plain, ok := lookAlikes[r]; ok {
			r = plain
		} else if r >= '０' && r <= 'Ｚ' {
			r -= '０' - '0'
		}
		digits++
		if r > unicode.MaxASCII || nibbles[r] == 0 {
			if digit, ok := likely[r]; ok {
				return 0, fmt.Errorf("digit %d is the letter %q, which is not hex. It is probably the digit %c", digits, runes[i], digit)
			}
			return 0, fmt.Errorf("digit %d is %q, which is not hex. Use only 0-9 and A-F", digits, runes[i])
		}
		if digits <= 64 {
			w.set(span{4*digits - 3, 4 * digits}, uint64(nibbles[r]-1))
		}
	}
	return digits, nil
}

func isSeparator(r rune) bool {
	return unicode.IsSpace(r) || unicode.In(r, unicode.Pd, unicode.Cf) || strings.ContainsRune(":_−", r)
}
