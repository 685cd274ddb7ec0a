package dialect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
)

// Lengths in hex digits.
const (
	syncDigits  = 6  // bits 1-24
	shortBody   = 22 // bits 25-112
	longBody    = 30 // bits 25-144
	shortDigits = syncDigits + shortBody
	longDigits  = syncDigits + longBody
	secondWhole = 63
)

const (
	normalSync   = "FFFE2F"
	selfTestSync = "FFFED0"
)

// A sighting is a burst as one stretch of a line gives it.
type sighting struct {
	device.Burst
	start, end    int     // of the stretch
	report        *report // nil for the general rule
	unit, counter string
	padded        bool // the receiver's padding was dropped from a long message
	open          bool // the receiver has yet to say its last word on a second-generation burst
	mayBeTail     bool // its sync may have been sent before the stream was opened
	worded        bool // the log has named its spreading code
	excused       bool // the receiver's verdict on a BCH-2 that was never sent has been waived
}

// sight reads hex, which must have one of the given lengths.
func sight(hex string, lengths ...int) sighting {
	var s sighting
	switch {
	case strings.IndexFunc(hex, func(r rune) bool { return r > 'z' || !isHex(byte(r)) }) >= 0:
		s.Damage = "the message has characters that are not hex digits"
	case !slices.Contains(lengths, len(hex)):
		s.Damage = fmt.Sprintf("the message has %d hex digits, so some were lost or added", len(hex))
	default:
		m, err := frame.Parse(hex)
		if err != nil {
			s.Damage = err.Error()
		}
		s.Message = m
		if m.BCH1() != frame.BCHBad && !m.Long() {
			s.Message = upToBit112(m) // Some receivers always print 144 bits.
		}
		if slipped(hex) {
			s.Message, s.Damage = frame.Message{}, "the message is shifted by one digit"
		}
	}
	if len(hex) >= syncDigits && (s.Message.IsZero() || s.Message.Sync() == frame.SyncDamaged) {
		s.Sync, _ = resemblesSync(hex[:syncDigits])
	}
	return s
}

// slipped reports whether hex is a message with no sync that has gained a zero
// in front and lost its last digit. A cyclic code may still check when shifted.
func slipped(hex string) bool {
	if len(hex) != shortBody && len(hex) != longBody || hex[0] != '0' {
		return false
	}
	m, err := frame.Parse((hex[1:] + "0")[:shortBody])
	return err == nil && m.Sound()
}

// upToBit112 drops bits 113-144 of a first-generation message that has them.
func upToBit112(m frame.Message) frame.Message {
	if hex := m.String(); len(hex) == longDigits || len(hex) == longBody {
		if short, err := frame.Parse(hex[:len(hex)-(longBody-shortBody)]); err == nil {
			return short
		}
	}
	return m
}

// resemblesSync reports whether six characters are a sync with at most two of
// them wrong, and which sync if that can still be told.
func resemblesSync(text string) (frame.Sync, bool) {
	var normal, selfTest int
	for i := range min(len(text), syncDigits) {
		if upper(text[i]) == normalSync[i] {
			normal++
		}
		if upper(text[i]) == selfTestSync[i] {
			selfTest++
		}
	}
	switch {
	case max(normal, selfTest) < syncDigits-2:
		return frame.SyncUnknown, false
	case normal > selfTest:
		return frame.SyncNormal, true
	case selfTest > normal:
		return frame.SyncSelfTest, true
	}
	return frame.SyncUnknown, true
}

// sound reports whether neither the text nor the bits show any harm.
func (s *sighting) sound() bool {
	intact := func(b frame.BCH) bool { return b == frame.BCHOK || b == frame.BCHAbsent }
	m := s.Message
	return s.Damage == "" && !m.IsZero() && intact(m.BCH1()) && intact(m.BCH2()) && m.Sync() != frame.SyncDamaged
}

// whole reports whether s is sound and cannot be the start of a longer form.
func (s *sighting) whole() bool {
	m := s.Message
	return s.sound() && !m.Cut() && (m.IDOnly() || m.BCH1() != frame.BCHAbsent)
}

// lacksBCH2 reports whether s was sent with no BCH-2.
func (s *sighting) lacksBCH2() bool {
	m := s.Message
	return s.padded || !m.IsZero() && m.BCH2() == frame.BCHAbsent && !m.Filler() && !m.Cut()
}

func (s *sighting) damage(why string) { s.Damage = cmp.Or(s.Damage, why) }

// match reads the first report of this kind in line.
func (r *report) match(line string) (s sighting, hex string, ok bool) {
	at := r.Pattern.FindStringSubmatchIndex(line)
	if at == nil {
		return s, "", false
	}
	group := func(name string) string {
		if i := r.Pattern.SubexpIndex(name); i >= 0 && at[2*i] >= 0 {
			return line[at[2*i]:at[2*i+1]]
		}
		return ""
	}
	hex = withoutSpaces(group("message"))
	if s = sight(hex, r.Digits...); r.Padding != "" && s.Damage == "" {
		s = sightPadded(hex, r.Padding)
	}
	s.open = r.Padding != ""
	s.start, s.end, s.report = at[0], at[1], r
	s.unit, s.counter = group("unit"), group("counter")
	s.Damage = cmp.Or(r.Damage, s.Damage)

	if bits := group("bits"); bits != "" && bits != strconv.Itoa(4*len(hex)) {
		s.damage(fmt.Sprintf("the receiver received %.4s bits but printed %d", bits, 4*len(hex)))
	}
	if r.Checksum != nil {
		given, want := group("sum"), r.Checksum([]byte(group("covered")))
		if sum, err := strconv.ParseUint(given, 16, 32); err != nil || uint32(sum) != want {
			s.damage(fmt.Sprintf("the packet's checksum is %q, but its text gives %0*X", given, len(given), want))
		}
	}
	switch {
	case group("normal") != "",
		s.Message.IsZero() && strings.Contains(strings.ToUpper(line[s.start:s.end]), normalSync):
		s.Sync = frame.SyncNormal
	case group("self_test") != "":
		s.Sync = frame.SyncSelfTest
	}
	return s, hex, true
}

func withoutSpaces(s string) string { return strings.Join(strings.Fields(s), "") }

func isHex(c byte) bool { return '0' <= c && c <= '9' || 'A' <= upper(c) && upper(c) <= 'F' }

func isLetter(c byte) bool { return 'A' <= upper(c) && upper(c) <= 'Z' }

func upper(c byte) byte {
	if 'a' <= c && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}
