package frame

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconbench/internal/tables/fieldid"
)

// A Field is one field of a message, explained.
type Field struct {
	// From and To are the numbers of its first and last bits.
	From, To int
	Name     string
	Value    string
	// Binary is its bits, after correction.
	Binary string
	// Warning is what is odd about it, if anything, and Fault is set if no
	// working beacon would send that.
	Warning string
	Fault   bool
	// ID is how this module's own code knows the field, whatever its Name.
	ID fieldid.ID
}

// Title returns the field's name as people read it. Its Name is what scripts match.
func (f Field) Title() string {
	if f.ID == fieldid.Mark {
		return "Tail number"
	}
	return f.Name
}

// Bits returns the numbers of the field's bits, as in "27-36" or "25".
func (f Field) Bits() string {
	if f.From == f.To {
		return strconv.Itoa(f.From)
	}
	return strconv.Itoa(f.From) + "-" + strconv.Itoa(f.To)
}

// Fields explains every field that m holds, in the order sent.
func (m Message) Fields() []Field {
	var fields []Field
	for f := range m.fields {
		fields = append(fields, m.explain(f))
	}
	guards := []*guard{&guard1, &guard2}
	if m.second {
		guards[0] = &guardSecond
	}
	for i, state := range []BCH{m.BCH1(), m.BCH2()} {
		if state != BCHAbsent {
			fields = append(fields, m.explain(&field{guards[i].check.from, guards[i].check.to, m.bchName(i + 1), says(string(state))}))
		}
	}
	slices.SortStableFunc(fields, func(a, b Field) int { return a.From - b.From })
	return fields
}

func (m *Message) bchName(n int) string {
	if m.second {
		return "BCH"
	}
	return "BCH-" + strconv.Itoa(n)
}

func (m *Message) explain(f *field) Field {
	r, o := f.read(&m.bits), m.judge(f)
	return Field{
		From: f.from, To: f.to, Name: f.name, ID: f.codec.id,
		Value: f.codec.explain(r), Binary: r.String(), Warning: o.text, Fault: o.fault,
	}
}

func (m *Message) judge(f *field) oddity {
	if f.codec.check == nil {
		return oddity{}
	}
	return f.codec.check(f.read(&m.bits))
}

// Sound reports whether m is as a working beacon would send it: no BCH field
// was corrected or bad, and there are no [Message.Faults].
func (m Message) Sound() bool {
	damaged := func(state BCH) bool { return state == BCHCorrected || state == BCHBad }
	if m.IsZero() || damaged(m.bch1) || damaged(m.bch2) || m.judgeWhole().fault {
		return false
	}
	for f := range m.fields {
		if m.judge(f).fault {
			return false
		}
	}
	return true
}

// Faults lists what m holds that no working beacon would send. The state of the
// BCH fields, and [Message.Filler], are apart from this.
func (m Message) Faults() []string { return m.remarks(true) }

// Warnings lists all that a reader should know of m: damage, faults, odd
// fields, and what its form leaves out.
func (m Message) Warnings() []string {
	if m.IsZero() {
		return nil
	}
	return slices.Concat(m.damage(), m.remarks(false), m.formNotes())
}

func (m *Message) remarks(faultsOnly bool) []string {
	var remarks []string
	for f := range m.fields {
		if o := m.judge(f); o.fault || o.text != "" && !faultsOnly {
			e := m.explain(f)
			remarks = append(remarks, fmt.Sprintf("%s (bits %s) reads %s: %s", e.Title(), e.Bits(), e.Value, e.Warning))
		}
	}
	if o := m.judgeWhole(); o.fault || o.text != "" && !faultsOnly {
		remarks = append(remarks, o.text)
	}
	return remarks
}

// judgeWhole finds what is wrong with no one field.
func (m *Message) judgeWhole() oddity {
	if m.second && m.Sync() == SyncDamaged {
		return fault("The two leading bits say neither normal nor self-test")
	}
	if m.IDOnly() && !m.second && m.ID() != firstID(&m.bits) && !m.showsPosition() {
		return fault("The ID ends in neither the default position nor a valid one, so a digit was copied wrongly")
	}
	coarse, fine := m.positionHeld()
	if !coarse {
		return oddity{}
	}
	g := m.identity.family.grid
	_, hasLat := g.magnitude(g.latitude(), m.bits.get(g.lat))
	_, hasLon := g.magnitude(g.longitude(), m.bits.get(g.lon))
	switch {
	case hasLat && m.bits.get(g.lon) == g.noLon, hasLon && m.bits.get(g.lat) == g.noLat:
		return fault("Only one of latitude and longitude is the default")
	case !fine:
	case hasLat && hasLon:
		if _, ok := m.Position(); !ok {
			return fault("The offsets put the position out of range")
		}
	case !hasLat && !hasLon && (m.bits.get(g.latOffset)&15 != noSeconds || m.bits.get(g.lonOffset)&15 != noSeconds):
		return warning("There are offsets, but no position to add them to")
	}
	return oddity{}
}

func (m *Message) damage() []string {
	var notes []string
	for i, state := range []BCH{m.bch1, m.bch2} {
		switch state {
		case BCHBad:
			notes = append(notes, m.bchName(i+1)+" does not match and cannot be corrected: the fields that it protects cannot be trusted")
		case BCHCorrected:
			var bits []string
			for _, n := range m.Flipped() {
				if (n > guard1.check.to && !m.second) == (i == 1) {
					bits = append(bits, strconv.Itoa(n))
				}
			}
			noun := "bit"
			if len(bits) > 1 {
				noun = "bits"
			}
			notes = append(notes, fmt.Sprintf("%s had errors as received: %s %s corrected, giving %s", m.bchName(i+1), noun, strings.Join(bits, ", "), m.Corrected()))
		case BCHOK, BCHAbsent:
		}
	}
	return notes
}

func (m *Message) formNotes() []string {
	var notes []string
	note := func(applies bool, text string) {
		if applies {
			notes = append(notes, text)
		}
	}
	if m.second {
		note(m.idDigits == 15, "This is the first 15 digits of a second-generation ID; the vessel ID needs all 23")
		return notes
	}
	if m.IDOnly() {
		id := m.ID().String()
		note(id != m.String() && m.showsPosition(), m.String()+" is bits 26-85 with a position in them, as some instruments show it. The 15 Hex ID is "+id)
		return notes
	}
	family := m.identity.family
	note(m.Filler(), "PDF-2 is absent: bits 113-144 are filler, all ones or all zeros")
	note(m.Cut(), fmt.Sprintf("The long message stops at bit %d, so it has no BCH-2", m.given.to))
	note(!m.Long() && family.other == FormatShort, "The short location format is withdrawn from C/S T.001; only older beacons send it")
	note(!m.Long() && m.given.to == lastLong && !m.padded(), "Bit 25 says short, so bits 113-144 were ignored")
	return notes
}
