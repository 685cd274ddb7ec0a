package fleet

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"beaconbench/encoder"
)

// A field is what a column means: an item of the code, or one of these.
type field = encoder.Item

const (
	owner        field = "owner"
	model        field = "model"
	beaconSerial field = "beacon serial"
	hexID        field = "hex id"
	raft         field = "raft"
	renter       field = "renter"
	// someSerial is headed in a way that does not say which serial it is.
	someSerial field = "s/n"
)

// synonyms are the headings of each field, beside its own name.
var synonyms = map[field]string{
	encoder.Rules:    "country rules, national rules, state of registry, iso",
	encoder.Country:  "country code, mid",
	encoder.Protocol: "",
	encoder.Kind:     "beacon kind, elt kind, beacon type, elt type",
	encoder.Unit:     "unit number, unit no, elt number, elt no, elt unit",
	encoder.Mark: "registration, reg, regn, reg no, reg mark, registration mark, registration number, registration no, aircraft registration, aircraft reg, " +
		"a/c reg, tail, tail number, tail no, n-number, immatriculation, kennzeichen, registrering, rejestracja, бортовой номер, אות קריאה",
	encoder.Address: "mode s, mode s code, mode s address, mode s hex, mode s code hex, icao address, icao hex, icao 24, icao 24-bit address, " +
		"24-bit, 24-bit address, 24-bit code, aircraft address, hex address, address hex",
	encoder.Operator:       "operator designator, operator code, designator, 3ld",
	encoder.Serial:         "serial to code, coded serial, c/s serial",
	encoder.OperatorSerial: "",
	encoder.TAC:            "tac number, tac no, type approval, type approval number, type approval certificate, csta",
	encoder.MMSI:           "",
	encoder.AIS:            "ais id, ais identity, epirb-ais",
	encoder.CallSign:       "radio call sign",
	encoder.Homer:          "homing",
	encoder.GPS:            "gnss, has gps",
	encoder.RLS:            "return link",
	encoder.Tracking:       "elt(dt)",
	encoder.Short:          "",
	encoder.Test:           "test code",

	encoder.ExternalPosition: "",

	owner:        "owner name, customer",
	model:        "beacon model, elt model",
	beaconSerial: "beacon serial number, beacon serial no, beacon s/n, elt serial, elt serial number, elt serial no, elt s/n, plb serial, plb s/n, case serial",
	someSerial:   "serial number, serial no, serial nr, ser no",
	hexID:        "hex, hex code, 15 hex, 15 hex id, 23 hex id, beacon id, beacon hex id, elt id, elt hex, elt hex id, uin",
	raft:         "life raft, raft serial, raft s/n, raft number, raft no, raft id, flotte, livflotte",
	renter:       "rented to, rented by, hirer, hyrestagare",
}

var fieldsByKey = sync.OnceValue(func() map[string]field {
	fields := map[string]field{}
	for f, names := range synonyms {
		for name := range strings.SplitSeq(string(f)+", "+names, ", ") {
			fields[headingKey(name)] = f
		}
	}
	delete(fields, "")
	return fields
})

// headingKey keeps only the letters and digits of a heading.
func headingKey(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, strings.ReplaceAll(heading, "#", "no"))
}

// fieldOf returns "" for a column that is only carried through.
func fieldOf(heading string) field { return fieldsByKey()[headingKey(heading)] }

// coded reports whether f is an item of the code.
func coded(f field) bool {
	return !slices.Contains([]field{"", owner, model, beaconSerial, hexID, raft, renter, someSerial}, f)
}

// A column is one column of a list.
type column struct {
	heading string
	field   field
}

// understand gives each column its meaning, and each a heading of its own.
func understand(header []string) ([]column, error) {
	columns := make([]column, len(header))
	for i, heading := range header {
		c := column{heading, fieldOf(heading)}
		if j := slices.IndexFunc(columns, func(o column) bool { return o.field == c.field }); c.field != "" && j >= 0 {
			return nil, fmt.Errorf("the columns %q and %q both give the %s. Rename one of them", header[j], heading, c.field)
		}
		if heading == "" || slices.Contains(header[:i], heading) {
			c.heading = strings.TrimSpace(fmt.Sprintf("%s column %d", heading, i+1))
		}
		columns[i] = c
	}
	return columns, nil
}

// Understood says how each column was understood.
func (l *List) Understood() string {
	var read, carried []string
	for _, c := range l.columns {
		switch {
		case c.field == "":
			carried = append(carried, c.heading)
		case c.field == someSerial && l.has(beaconSerial):
			read = append(read, c.heading+" as the serial to code, only where a row can be coded no other way")
		case c.field == someSerial:
			read = append(read, c.heading+" as beacon serial (coded only where a row can be coded no other way)")
		case c.field == encoder.Serial:
			read = append(read, c.heading+" as the serial to code")
		case headingKey(c.heading) == headingKey(string(c.field)):
			read = append(read, c.heading)
		default:
			read = append(read, c.heading+" as "+string(c.field))
		}
	}
	text := "Read " + strings.Join(read, ", ") + "."
	if len(carried) > 0 {
		text += " Only carried through: " + strings.Join(carried, ", ") + "."
	}
	return text
}
