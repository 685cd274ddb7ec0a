package simulator

import (
	"fmt"
	"strings"
	"unicode"

	"beaconbench/frame"
)

// A Dialect is what the simulator speaks on a port or in a file, by its name in [Dialects].
// The zero Dialect is Bench Link.
type Dialect string

const (
	benchLink    Dialect = "bench-link"
	example      Dialect = "example"
	rtlTCP       Dialect = "rtltcp"
	tinySA       Dialect = "tinysa"
	rigol        Dialect = "rigol"
	siglent      Dialect = "siglent"
	miniCircuits Dialect = "mini-circuits"
	audio        Dialect = "audio"
	iq           Dialect = "iq"
)

// A printer returns what a receiver prints on hearing the nth burst. The zero
// Message asks for what it prints while it hears nothing.
type printer func(m frame.Message, n int) string

type dialectEntry struct {
	name        Dialect
	description string
	aliases     string  // without punctuation
	print       printer // nil for one that prints no text
}

var dialects = []dialectEntry{
	{benchLink, "a Bench Link programmer and tester", "link", nil},
	{"mt6", "a WTE MT-RX-3 that sends raw packets", "wte mtrx mtrx3 wtemtrx3 wtemt6", printMT6},
	{"mt1", "a WTE MT-RX-3 that sends decoded packets", "wtemt1", printMT1},
	{"sarsatjrx", "a SarsatJRX decoder", "jrx", printSarsatJRX},
	{"sarduino", "a Sarduino decoder", "", printSarduino},
	{"f4dvk", "the F4DVK RP2040 decoder", "f4dvkrp2040", printF4DVK},
	{"dec406-v7", "the program dec406 V7", "dec406", printDec406V7},
	{"dec406-v10", "the program dec406 v10", "dec406v102", printDec406V10},
	{example, "the fictional instrument of the example profile", "fictional", nil},
	{rtlTCP, "an RTL-SDR behind rtl_tcp, on loopback", "rtlsdr", nil},
	{tinySA, "a tinySA Ultra behind 40 dB", "", nil},
	{rigol, "a Rigol DSA815 behind 40 dB, on loopback", "", nil},
	{siglent, "a Siglent SSA3021X behind 40 dB, on loopback", "", nil},
	{miniCircuits, "a Mini-Circuits sensor behind 40 dB, on loopback", "", nil},
	{audio, "a file of a receiver's audio", "", nil},
	{iq, "a file of I/Q samples", "", nil},
}

// Dialects lists the dialects.
func Dialects() []Dialect {
	list := make([]Dialect, len(dialects))
	for i, d := range dialects {
		list[i] = d.name
	}
	return list
}

// ParseDialect returns the dialect with the given name, whatever its case and
// punctuation. "" names Bench Link.
func ParseDialect(name string) (Dialect, error) {
	d, err := Dialect(name).entry()
	return d.name, err
}

// Describe says in a line what speaks the dialect.
func (d Dialect) Describe() string {
	if known, err := d.entry(); err == nil {
		return known.description
	}
	return "unknown dialect"
}

func (d Dialect) entry() (dialectEntry, error) {
	if d == "" {
		d = benchLink
	}
	var names []string
	for _, known := range dialects {
		for name := range strings.FieldsSeq(string(known.name) + " " + known.aliases) {
			if bare(name) == bare(string(d)) {
				return known, nil
			}
		}
		names = append(names, string(known.name))
	}
	return dialectEntry{}, fmt.Errorf("the simulator has no dialect %q; choose from %s", d, strings.Join(names, ", "))
}

func bare(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
