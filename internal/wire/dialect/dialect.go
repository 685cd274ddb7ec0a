// Package dialect finds bursts in the text that receivers print.
//
// A receiver whose output is known is described by a file in dialects/, whose
// keys are the fields of dialect, report, note and aside below. All of them apply at
// once, so there is nothing to choose. What no dialect claims is left to a
// general rule, which looks for hex that has the shape of a message.
//
// Nothing is repaired or judged here. Whatever looks like a burst is reported,
// with Damage where the text cannot be trusted.
package dialect

import (
	"embed"
	"io/fs"
	"regexp"
	"sync"

	"beaconbench/internal/text/tomlfile"
	"beaconbench/internal/wire/checksum"
)

// A dialect is one receiver's way of printing bursts.
type dialect struct {
	Name string
	// Repaired is set if the receiver corrects a burst before it prints it.
	Repaired bool
	// Banner matches a line that only this receiver prints. What the general
	// rule finds after it is put down to this receiver.
	Banner  *regexp.Regexp
	Reports []report `toml:"report"`
	Notes   []note   `toml:"note"`
	Asides  []aside  `toml:"aside"`
}

// An aside is text that holds a message which nobody heard. It gives no burst.
type aside struct {
	Pattern *regexp.Regexp
	// Advice is for a technician who expected a burst of it.
	Advice string
}

// A report is text that gives a burst. The first to match a line reads it.
type report struct {
	// Pattern may have these named groups:
	//
	//	message            the hex, in which spaces are ignored
	//	bits               how many bits the receiver says that message has
	//	self_test, normal  match only for a burst with that sync
	//	unit, counter      tell a repeated packet from a new burst
	//	covered, sum       the text under Checksum, and its value in hex
	Pattern *regexp.Regexp
	// Digits lists the lengths that message may have.
	Digits   []int
	Checksum checksum.Func
	// NextLine is set if an empty message means that the next line holds it.
	NextLine bool `toml:"next_line"`
	// Padding is "left" or "right" for a second-generation message as it was
	// received, whose two spare bits are there and say nothing of the sync.
	Padding string
	// Corrected is set if this is the receiver's last word on a burst, after
	// correction. It counts only if the burst was not given as received.
	Corrected bool
	// Wait is how long the burst is held back for a note or a fuller report.
	Wait tomlfile.Duration
	// Damage is set for a pattern that catches broken reports.
	Damage string
}

// A note is a line about the burst before it.
type note struct {
	Pattern  *regexp.Regexp
	SelfTest bool `toml:"self_test"`
	Normal   bool
	Damage   string
	// UnlessNoBCH2 waives Damage for a burst that was sent with no BCH-2.
	UnlessNoBCH2 bool `toml:"unless_no_bch2"`
	// Spreading is set if the note names the spreading code of a
	// second-generation burst, whose bits may come before it or after.
	Spreading bool
	// UnlessSynced waives Damage for a burst whose sync has been given.
	UnlessSynced bool `toml:"unless_synced"`
	// PadsNext makes this a note about the next line instead: the burst there
	// stopped at bit 112, and the rest is the receiver's padding.
	PadsNext bool `toml:"pads_next"`
}

//go:embed dialects/*.toml
var files embed.FS

var builtIn = sync.OnceValue(func() []dialect {
	dialects, err := load(files)
	if err != nil {
		panic(err) // The files are part of the program.
	}
	return dialects
})

func load(fsys fs.FS) ([]dialect, error) {
	paths, err := fs.Glob(fsys, "dialects/*.toml")
	if err != nil {
		return nil, err
	}
	dialects := make([]dialect, len(paths))
	for i, path := range paths {
		if _, err := tomlfile.ReadFS(fsys, path, &dialects[i]); err != nil {
			return nil, err
		}
	}
	return dialects, nil
}
