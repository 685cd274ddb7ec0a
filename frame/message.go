package frame

import "strconv"

// A Message is a beacon's message, or as much of one as was given: it may lack
// its sync, stop early, or be only an ID. It keeps both the bits as received
// and their correction; its fields are read from the correction.
//
// Messages are immutable and comparable. The zero Message is none, and says
// nothing.
type Message struct {
	heard, bits word
	given       span
	identity    *identity
	bch1, bch2  BCH
	idDigits    uint8 // not zero if only an ID was given
	second      bool
	rightPadded bool // a second-generation message came without its leading bits
}

// C/S T.001 2.2.4 and A1.
const (
	formatFlag = 25
	lastShort  = 112
	lastLong   = 144
	bitSyncAll = 0x7FFF
	syncNormal = 0b000101111
	syncTest   = 0b011010000
)

var (
	bitSyncBits   = span{1, 15}
	frameSyncBits = span{16, 24}
	countryBits   = span{27, 36}
	longOnlyBits  = span{113, 144}
)

// settle works out all that follows from the bits heard. BCH-1 comes first,
// because bit 25, which gives the length, may be one that it corrects.
func (m *Message) settle() {
	m.bits, m.bch1, m.bch2 = m.heard, BCHAbsent, BCHAbsent
	switch {
	case m.idDigits != 0:
	case m.second:
		if m.given.to == guardSecond.check.to {
			m.bch1 = guardSecond.correct(&m.bits)
		}
	default:
		m.bch1 = guard1.correct(&m.bits)
	}
	m.identity = identify(&m.bits, m.second)
	if m.endsInPDF2() && !m.padded() {
		m.bch2 = guard2.correct(&m.bits)
		m.identity = identify(&m.bits, m.second) // Some layouts are chosen by bits of PDF-2.
	}
}

// endsInPDF2 reports whether bits 113-144 were given and should hold PDF-2 and
// its BCH. An orbitography beacon sends other data there.
func (m *Message) endsInPDF2() bool {
	return m.Long() && m.given.to == lastLong && m.identity.protocol != Orbitography
}

// padded reports whether bits 113-144 are what ground systems put for nothing.
func (m *Message) padded() bool {
	tail := m.heard.get(longOnlyBits)
	return tail == 0 || tail == ones(32)
}

// holds reports whether the bits of s were given and mean something.
func (m *Message) holds(s span) bool {
	switch {
	case s.from < m.given.from || s.to > m.given.to:
		return false
	case m.second && m.idDigits != 0:
		for _, part := range secondID {
			if s.from >= part.message.from && s.to <= part.message.to {
				return true
			}
		}
		return false
	default:
		return m.second || s.to <= lastShort || m.bch2 != BCHAbsent || m.Long() && !m.Filler()
	}
}

// IsZero reports whether m is the zero Message.
func (m Message) IsZero() bool { return m.identity == nil }

// IDOnly reports whether m was given as a hex ID, with no BCH and no sync.
func (m Message) IDOnly() bool { return m.idDigits != 0 }

// Long reports whether m is a first-generation message whose bit 25 is set.
func (m Message) Long() bool { return !m.second && m.bits.bit(formatFlag) }

// Cut reports whether m is a long message that stops by bit 112, as the
// self-test of any location protocol but [ELTDT] may.
func (m Message) Cut() bool { return m.Long() && m.given.to < lastLong }

// Filler reports whether m is a long message whose bits 113-144 are all ones or
// all zeros. In ground-segment data that means they were not available. From a
// beacon it means that they are stuck.
func (m Message) Filler() bool { return m.endsInPDF2() && m.padded() }

// BCH1 returns the state of PDF-1, or of the whole of a second-generation message.
func (m Message) BCH1() BCH { return orAbsent(m.bch1) }

// BCH2 returns the state of PDF-2.
func (m Message) BCH2() BCH { return orAbsent(m.bch2) }

func orAbsent(state BCH) BCH {
	if state == "" {
		return BCHAbsent
	}
	return state
}

// Flipped returns the numbers of the bits that correction changed.
func (m Message) Flipped() []int {
	if m.bits == m.heard {
		return nil
	}
	var flipped []int
	for n := m.given.from; n <= m.given.to; n++ {
		if m.bits.bit(n) != m.heard.bit(n) {
			flipped = append(flipped, n)
		}
	}
	return flipped
}

// Corrected returns the message that m would be with its corrections made.
func (m Message) Corrected() Message { return m.with(m.bits) }

// Flip returns m with the numbered bits inverted, as noise would leave it.
// Bits that m does not have are ignored.
func (m Message) Flip(bits ...int) Message {
	w := m.heard
	for _, n := range bits {
		if n >= m.given.from && n <= m.given.to {
			w.flip(n)
		}
	}
	return m.with(w)
}

// WithField returns m with the bits of a field, which may be another message's, and with its
// BCH made to fit. A field that m has no room for leaves it as it is.
func (m Message) WithField(f Field) Message {
	bits := span{f.From, f.To}
	n, err := strconv.ParseUint(f.Binary, 2, 64)
	if err != nil || len(f.Binary) != bits.width() || m.IsZero() || !m.holds(bits) {
		return m
	}
	w := m.bits
	w.set(bits, n)
	return m.sealed(w)
}

func (m Message) with(heard word) Message {
	if !m.IsZero() {
		m.heard = heard
		m.settle()
	}
	return m
}

// Sync says whether m was sent as a self-test.
func (m Message) Sync() Sync {
	if m.IsZero() || m.IDOnly() || m.given.from != 1 || m.rightPadded {
		return SyncUnknown
	}
	bits, normal, test := m.syncBits()
	switch m.bits.get(bits) {
	case normal:
		return SyncNormal
	case test:
		return SyncSelfTest
	}
	return SyncDamaged
}

func (m *Message) syncBits() (bits span, normal, test uint64) {
	if m.second {
		return leadBits, 0b00, 0b10
	}
	return frameSyncBits, syncNormal, syncTest
}

// WithSync returns m with [SyncNormal] or [SyncSelfTest]. Any other sync leaves
// it as it is, and so does an ID.
func (m Message) WithSync(sync Sync) Message {
	if m.IsZero() || m.IDOnly() || sync != SyncNormal && sync != SyncSelfTest {
		return m
	}
	w := m.heard
	bits, pattern, test := m.syncBits()
	if sync == SyncSelfTest {
		pattern = test
	}
	w.set(bits, pattern)
	m.rightPadded = false
	if !m.second {
		w.set(bitSyncBits, bitSyncAll)
		m.given = span{1, max(m.given.to, lastShort)}
	}
	return m.with(w)
}

// Country returns the country code.
func (m Message) Country() Country {
	if m.second {
		return Country(m.bits.get(secondCountryBits))
	}
	return Country(m.bits.get(countryBits))
}

// Protocol returns the protocol, or "" for the zero Message.
func (m Message) Protocol() Protocol {
	if m.IsZero() {
		return ""
	}
	return m.identity.protocol
}

// String returns the bits as received, in upper-case hex. [Parse] reads it back.
func (m Message) String() string {
	var w word
	switch {
	case m.IsZero():
		return ""
	case m.second && m.IDOnly():
		return m.ID().String()
	case m.rightPadded:
		return m.heard.hex((m.given.to + 2) / 4)
	case m.second:
		w.set(span{1, 2}, m.heard.get(leadBits))
		w.copyFrom(span{3, m.given.to + 2}, &m.heard, 1)
		return w.hex((m.given.to + 2) / 4)
	}
	w.copyFrom(span{1, m.given.width()}, &m.heard, m.given.from)
	return w.hex(m.given.width() / 4)
}

// MarshalText implements [encoding.TextMarshaler].
func (m Message) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (m *Message) UnmarshalText(text []byte) (err error) {
	if *m = (Message{}); len(text) > 0 {
		*m, err = Parse(string(text))
	}
	return err
}
