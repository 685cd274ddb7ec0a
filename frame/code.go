package frame

import (
	"fmt"
	"strings"

	"beaconbench/internal/text/prose"
)

// A Code is what a beacon is programmed with. Each protocol uses some of the
// members and ignores the rest.
type Code struct {
	Protocol Protocol
	Country  Country
	Format   Format

	Mark     string // exactly as it is to be coded: the hyphen counts
	Address  Address
	Operator string
	// Serial is also the data of the test, national and orbitography protocols.
	Serial   int
	TAC      TAC
	MMSI     MMSI
	CallSign string
	// Number tells apart the beacons on one craft. The first is 0.
	Number int
	// OperatorSerial goes with Operator in a second-generation beacon, whose
	// Serial is the factory's.
	OperatorSerial int
	// AIS is a second-generation EPIRB's own identity, 974xxyyyy. Only yyyy is
	// coded, so xx reads back as 00.
	AIS MMSI

	Beacon Beacon // for RLS and the second generation
	Homer  Homer
	// Test marks a code that is not for service. It asks for the test coding of
	// RLS, ELT(DT) and the second generation; the test protocols have it always.
	Test         bool
	ManualOnly   bool // the beacon cannot activate itself
	External     bool // the position comes from outside the beacon
	ReturnLink   bool // a second-generation beacon has RLS enabled
	Cancellation bool // the message is the one that cancels an alert
}

// A CodeError says why a [Code] cannot be encoded.
type CodeError struct {
	// Item names the member at fault as the command line does: "mark", "unit".
	Item string
	// Reason may mention other items, as ‹name› or ‹name value›.
	Reason string
}

func (e *CodeError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the reason as an error that knows which items it mentions.
func (e *CodeError) Unwrap() error { return prose.Parse(e.Reason).Err() }

func refuse(item, format string, args ...any) error {
	return &CodeError{Item: item, Reason: prose.Sprintf(format, args...).Markup()}
}

func missing(c Code, item string) error {
	return refuse(item, "the %s protocol needs the %s", c.Protocol, prose.Term(item))
}

// Encode returns the message to program for c. It has normal sync and no
// position. The error is a [*CodeError].
func Encode(c Code) (Message, error) {
	id, err := identityFor(c)
	if err != nil {
		return Message{}, err
	}
	f := id.family
	if c.Format == FormatUsual {
		c.Format = f.usual
	}
	if c.Format != f.usual && c.Format != f.other {
		return Message{}, refuse("format", "the %s protocol cannot be coded in a %s form", c.Protocol, c.Format)
	}
	if c.Protocol == StandardShipSecurity && c.Homer == Homer121 {
		return Message{}, refuse("homer", "the %s protocol forbids a 121.5 MHz homer. Set the homer to none", c.Protocol)
	}
	rest := f.restFor(c)
	var w word
	id.apply(&w)
	rest.apply(&w)
	for _, part := range [][]field{f.head, id.fields, rest.fields} {
		for _, field := range part {
			if field.codec.store == nil {
				continue
			}
			n, err := field.codec.store(c, field.span().width())
			if err != nil {
				return Message{}, err
			}
			w.set(field.span(), n)
		}
	}
	m := Message{identity: id, given: span{1, lastShort}, bch1: BCHOK, bch2: BCHAbsent}
	switch {
	case f == &secondFamily:
		m.second, m.given.to = true, guardSecond.check.to
	case isLong(c):
		m.given.to, m.bch2 = lastLong, BCHOK
	}
	return m.sealed(w), nil
}

// sealed returns m with the bits of w, and with the BCH fields that m has made to fit.
func (m Message) sealed(w word) Message {
	switch {
	case m.bch1 == BCHAbsent:
	case m.second:
		guardSecond.seal(&w)
	default:
		guard1.seal(&w)
	}
	if m.bch2 != BCHAbsent {
		guard2.seal(&w)
	}
	return m.with(w)
}

func identityFor(c Code) (*identity, error) {
	for i := range identities {
		if id := &identities[i]; id.protocol == c.Protocol && id.wants(c) {
			return id, nil
		}
	}
	if c.Protocol == RLS {
		return nil, refuse("protocol", "the %s protocol codes one ELT, EPIRB or PLB by TAC and serial, or a PLB or up to two EPIRBs by MMSI", RLS)
	}
	return nil, refuse("protocol", "%q is not a protocol that can be coded", c.Protocol)
}

func (f *family) restFor(c Code) *layout {
	for i := range f.rest {
		if f.rest[i].wants(c) {
			return &f.rest[i]
		}
	}
	panic("frame: no layout writes the " + string(c.Protocol) + " protocol")
}

// Code returns what the beacon that sent m is programmed with, as far as m tells.
func (m Message) Code() Code {
	c := Code{Protocol: m.Protocol()}
	for f := range m.fields {
		if f.codec.load != nil {
			f.codec.load(&c, f.read(&m.bits))
		}
	}
	c.Test = c.Test || c.Protocol == TestUser || c.Protocol == StandardTest || c.Protocol == NationalTest
	if !m.IsZero() && !m.IDOnly() && !m.second {
		format := FormatShort
		if m.Long() {
			format = FormatLong
		}
		if format != m.identity.family.usual {
			c.Format = format
		}
	}
	return c
}

// String says whose code this is in a few words, as in "4X-NIV" or
// "address 738542, unit 2".
func (c Code) String() string {
	var parts []string
	add := func(present bool, part string) {
		if present {
			parts = append(parts, part)
		}
	}
	add(c.Test, "test code")
	add(c.Mark != "", c.Mark)
	add(c.Address != 0, "address "+c.Address.String())
	add(c.MMSI != 0, fmt.Sprintf("MMSI %09d", c.MMSI))
	add(c.AIS != 0, fmt.Sprintf("AIS 974xx%04d", c.AIS%aisTails))
	add(c.CallSign != "", "call sign "+c.CallSign)
	add(c.Operator != "", "operator "+c.Operator)
	add(c.OperatorSerial != 0, fmt.Sprintf("number %d", c.OperatorSerial))
	add(c.TAC != 0 && (c.Serial != 0 || len(parts) == 0 || c.Protocol == SecondGeneration), fmt.Sprintf("TAC %d", c.TAC))
	add(c.Serial != 0 || len(parts) == 0 && c.Protocol != Spare, fmt.Sprintf("serial %d", c.Serial))
	add(c.Number != 0, fmt.Sprintf("unit %d", c.Number+1))
	add(len(parts) == 0, "an unassigned code")
	return strings.Join(parts, ", ")
}
