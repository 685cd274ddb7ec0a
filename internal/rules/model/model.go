// Package model is the catalogue of beacon models: how each is tested, what its
// signals mean, its battery, its limits and the directives on it. Each family of
// models is a TOML file. The catalogue is never complete, so it cannot show that
// no directive applies.
package model

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/figure"
)

// A Model is all that is known of one.
type Model struct {
	Maker string `toml:"-"    json:"maker"`
	Name  string `toml:"name" json:"name"`
	// Also are other names for it, and Parts its part numbers. In both, * stands for any text.
	Also    []string    `toml:"also"    json:"also,omitempty"`
	Parts   []string    `toml:"parts"   json:"parts,omitempty"`
	TACs    []frame.TAC `toml:"tacs"    json:"tacs,omitempty"`
	Battery Battery     `toml:"battery" json:"battery,omitzero"`
	Source
	Facts `toml:"-"`
	// File is the path of a shop's own file.
	File string `toml:"-" json:"file,omitempty"`

	family     string
	makerNames []string
}

// Facts are those that the models of a family share, unless one names the models that it is for.
type Facts struct {
	SelfTest   SelfTest    `toml:"self_test" json:"self_test,omitzero"`
	Signals    []Signal    `toml:"signal"    json:"signals,omitempty"`
	Limits     []Limit     `toml:"limit"     json:"limits,omitempty"`
	Directives []Directive `toml:"directive" json:"directives,omitempty"`
	Notes      []Note      `toml:"note"      json:"notes,omitempty"`
}

// A Source says where a fact was read.
type Source struct {
	Manual     string `toml:"source"      json:"source,omitempty"`
	SecondHand bool   `toml:"second_hand" json:"second_hand,omitempty"`
	// ConfirmedFor names the models that the manual is for, if it is not for the whole family.
	ConfirmedFor []string `toml:"confirmed_for" json:"-"`
	// Unconfirmed is set if this model is not among them.
	Unconfirmed bool `toml:"-" json:"unconfirmed,omitempty"`
	// Models names those that the fact holds for, if it does not for the whole family.
	Models []string `toml:"models" json:"-"`
}

// Advises reports whether the fact is too weakly sourced to fail a beacon on.
func (s Source) Advises() bool { return s.SecondHand || s.Unconfirmed }

// Cite names the manual, and says if it is no proof.
func (s Source) Cite() string {
	switch {
	case s.Unconfirmed:
		return s.Manual + "; not confirmed for this model"
	case s.SecondHand:
		return s.Manual + "; not the manufacturer's own"
	}
	return s.Manual
}

// A Battery is a model's pack. Its life is only a check on a typed date: the date on the pack governs.
type Battery struct {
	Part  string `toml:"part"  json:"part,omitempty"`
	Years int    `toml:"years" json:"years,omitempty"`
	Source
}

// A SelfTest says how to start one, and what is dangerous about that.
type SelfTest struct {
	Start  string `toml:"start"  json:"start"`
	Danger string `toml:"danger" json:"danger,omitempty"`
	Source
}

// A Signal is one meaning of a count of flashes or beeps. A count may have several.
type Signal struct {
	Count   Count   `toml:"count"   json:"count"`
	Result  Outcome `toml:"result"  json:"result"`
	Meaning string  `toml:"meaning" json:"meaning"`
	Check   string  `toml:"check"   json:"check,omitempty"`
	Source
}

// An Outcome is what a signal says of the beacon.
type Outcome string

// The outcomes.
const (
	Sound    Outcome = "pass"
	Doubtful Outcome = "warning"
	Faulty   Outcome = "fail"
)

// A Limit is on the checklist item or the reading that has its key.
type Limit struct {
	Key string        `toml:"key" json:"key"`
	Min figure.Amount `toml:"min" json:"min,omitzero"`
	Max figure.Amount `toml:"max" json:"max,omitzero"`
	Source
}

// A Directive is an authority's order on the model.
type Directive struct {
	Name    string        `toml:"name"     json:"name"`
	InForce calendar.Date `toml:"in_force" json:"in_force,omitempty"`
	Text    string        `toml:"text"     json:"text"`
	// Countries have the ISO letters of those whose aircraft it binds. With none it binds any.
	Countries []string `toml:"countries" json:"countries,omitempty"`
	// Months is its interval, if it recurs.
	Months int `toml:"months" json:"months,omitempty"`
	Source
}

// A Note is advice, such as a bulletin. With WrongID it is given only when the beacon sends one.
type Note struct {
	Text    string `toml:"text"     json:"text"`
	WrongID bool   `toml:"wrong_id" json:"wrong_id,omitempty"`
	Source
}

// A Count is a number of flashes or beeps, or two groups of them, as in 3+1.
type Count string

var countPattern = regexp.MustCompile(`^(0|[1-9]\d?)(\+[1-9]\d?)?$`)

// ParseCounts reads one count, or several with commas between.
func ParseCounts(text string) ([]Count, error) {
	var counts []Count
	for part := range strings.SplitSeq(text, ",") {
		groups := strings.Split(part, "+")
		for i := range groups {
			groups[i] = strings.TrimSpace(groups[i])
		}
		count := strings.Join(groups, "+")
		if !countPattern.MatchString(count) {
			return nil, fmt.Errorf("%q is not a count of flashes. Write it as 6, or 3+1, or for several codes 5,6", text)
		}
		if !slices.Contains(counts, Count(count)) {
			counts = append(counts, Count(count))
		}
	}
	return counts, nil
}

// Title returns the maker and the name.
func (m *Model) Title() string { return m.Maker + " " + m.Name }

// Akin reports whether two models are of one family.
func (m *Model) Akin(other *Model) bool { return m.family == other.family }

// Meanings returns what the model's manuals say of a count.
func (m *Model) Meanings(count Count) []Signal {
	return slices.DeleteFunc(slices.Clone(m.Signals), func(s Signal) bool { return s.Count != count })
}

// AllIsWell returns the signal of a beacon with no fault, if that is known.
func (m *Model) AllIsWell() (Signal, bool) {
	if i := slices.IndexFunc(m.Signals, func(s Signal) bool { return s.Result == Sound }); i >= 0 {
		return m.Signals[i], true
	}
	return Signal{}, false
}

// Limit returns the one with a key. The model may be nil.
func (m *Model) Limit(key string) (Limit, bool) {
	if m == nil {
		return Limit{}, false
	}
	if i := slices.IndexFunc(m.Limits, func(l Limit) bool { return fold(l.Key) == fold(key) }); i >= 0 {
		return m.Limits[i], true
	}
	return Limit{}, false
}

// Binds reports whether the directive is for an aircraft of any of some countries.
func (d Directive) Binds(countries []string) bool {
	return d.Countries == nil || slices.ContainsFunc(countries, func(iso string) bool { return slices.Contains(d.Countries, iso) })
}

// Is reports whether a name is the directive's, with or without the words before its number.
func (d Directive) Is(name string) bool {
	number := strings.TrimLeft(fold(d.Name), "abcdefghijklmnopqrstuvwxyz")
	return strings.HasSuffix(fold(d.Name), fold(name)) && strings.HasSuffix(fold(name), number) && fold(name) != ""
}
