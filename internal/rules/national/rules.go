// Package national holds each country's rules for beacons, as data. The
// built-in ones are the files under rules/, and a shop's own take their place.
// docs/shop/countries.md describes the format.
package national

import (
	"fmt"
	"slices"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
)

// Rules are one country's rules.
type Rules struct {
	ISO string `toml:"-" json:"iso"`
	// File is the shop's own file, if the rules are not built in.
	File string `toml:"-" json:"file,omitempty"`

	Name      string    `toml:"name"      json:"name"`
	Source    string    `toml:"source"    json:"source"`
	Date      string    `toml:"date"      json:"date"`
	Certainty Certainty `toml:"certainty" json:"certainty"`
	// Countries are the codes that an ELT may have. The first is the usual one.
	Countries []frame.Country `toml:"countries" json:"countries"`
	// Closed are the kinds of beacon for which only Codings are allowed.
	Closed []beacon.Kind `toml:"closed" json:"closed,omitempty"`
	// Partial says that Codings are only some of those allowed, so another is no cause for doubt.
	Partial bool `toml:"partial" json:"partial,omitempty"`

	Homer         Need   `toml:"homer"          json:"homer,omitempty"`
	NationalUse   Need   `toml:"national_use" json:"national_use,omitempty"`
	Hyphen        Hyphen `toml:"hyphen"         json:"hyphen,omitempty"`
	MarkPrefix    string `toml:"mark_prefix"    json:"mark_prefix,omitempty"`
	AddressPrefix string `toml:"address_prefix" json:"address_prefix,omitempty"`

	Codings       []Coding     `toml:"coding"       json:"codings,omitempty"`
	Carriage      []Carriage   `toml:"carriage"     json:"carriage,omitempty"`
	CarriageNotes []string     `toml:"carriage_notes" json:"carriage_notes,omitempty"`
	Registration  Registration `toml:"registration" json:"registration,omitzero"`
	Removal       Removal      `toml:"removal" json:"removal,omitzero"`
	Testing       Testing      `toml:"testing"      json:"testing,omitzero"`
	Notes         []string     `toml:"notes"        json:"notes,omitempty"`
}

// Certainty says how well a country's rules are sourced.
type Certainty string

// The degrees of certainty. Only Primary rules refuse; the others warn.
const (
	Primary     Certainty = "primary"
	Secondary   Certainty = "secondary"
	Unconfirmed Certainty = "unconfirmed"
	// Plain marks a country with no coding rule, which follows C/S T.001 alone.
	Plain Certainty = "plain"
)

// Explain says what the certainty means for the technician.
func (c Certainty) Explain() string {
	return map[Certainty]string{
		Primary:     "taken from the rule's own text; it can refuse a code",
		Secondary:   "taken from a secondary source; it only warns",
		Unconfirmed: "not confirmed; it only warns",
		Plain:       "no national coding rule is known, so C/S T.001 alone applies",
	}[c]
}

// A Need says whether something must be there. The zero Need leaves it open.
type Need string

// The needs.
const (
	Required  Need = "required"
	Forbidden Need = "forbidden"
)

// Hyphen says what becomes of the hyphen in a mark. The zero Hyphen keeps it if it fits.
type Hyphen string

// The treatments of a hyphen.
const (
	Keep Hyphen = "keep"
	Drop Hyphen = "drop"
)

// A Coding is one coding that the rules name. They are tried in order.
type Coding struct {
	// Protocols and Identity select the protocols: either, or both together.
	Protocols []frame.Protocol `toml:"protocols" json:"protocols,omitempty"`
	Identity  string           `toml:"identity"  json:"identity,omitempty"`
	Kinds     []beacon.Kind    `toml:"kinds"     json:"kinds,omitempty"`
	Rule      string           `toml:"rule"      json:"rule"`

	GPS     Need          `toml:"gps"     json:"gps,omitempty"`
	TAC     Need          `toml:"tac"     json:"tac,omitempty"`
	Country frame.Country `toml:"country" json:"country,omitempty"`
	// Suffixes follow the mark of the first unit, the second, and so on.
	Suffixes []string `toml:"suffixes" json:"suffixes,omitempty"`

	// Note informs, where there is nothing to settle.
	Note string `toml:"note" json:"note,omitempty"`
	// The warnings are given always, with a position, with one from outside the beacon, and for a further unit.
	Warning         string `toml:"warning"      json:"warning"`
	GPSWarning      string `toml:"gps_warning"  json:"gps_warning,omitempty"`
	ExternalWarning string `toml:"external_warning" json:"external_warning,omitempty"`
	UnitWarning     string `toml:"unit_warning" json:"unit_warning,omitempty"`
}

// HasSuffixes reports whether the rules say what follows a mark.
func (r *Rules) HasSuffixes() bool {
	return slices.ContainsFunc(r.Codings, func(c Coding) bool { return len(c.Suffixes) > 0 })
}

// PlaceOf returns the kind and the unit for which a suffix stands. Where the rules
// do not say, the kind is not known and the unit is the suffix's digit.
func (r *Rules) PlaceOf(suffix aircraft.Suffix) (kind beacon.Kind, unit int) {
	for _, coding := range r.Codings {
		i := slices.Index(coding.Suffixes, string(suffix))
		if i >= 0 && len(coding.Kinds) == 1 {
			return coding.Kinds[0], i + 1
		}
		if i >= 0 {
			return "", i + 1
		}
	}
	return "", max(suffix.Digit(), 1)
}

// Lists reports whether the rules name a coding for a kind of beacon by that kind's name.
func (r *Rules) Lists(kind beacon.Kind) bool {
	return slices.ContainsFunc(r.Codings, func(c Coding) bool { return slices.Contains(c.Kinds, kind) })
}

// Kilograms is an aircraft's maximum take-off mass.
type Kilograms float64

// Carriage says what aircraft in one band of mass must carry. The bands are
// tried in order, and a bound of zero is none.
type Carriage struct {
	From  Kilograms `toml:"from_kg" json:"from_kg,omitempty"`
	Over  Kilograms `toml:"over_kg" json:"over_kg,omitempty"`
	Band  string    `toml:"band"    json:"band"`
	Carry string    `toml:"carry"   json:"carry"`
}

// MustCarry reads an aircraft's mass as people type it, and returns its band.
func (r *Rules) MustCarry(typed string) (Kilograms, Carriage, error) {
	mass, err := parseMass(typed)
	if err != nil {
		return 0, Carriage{}, err
	}
	for _, c := range r.Carriage {
		if mass >= c.From && mass > c.Over {
			return mass, c, nil
		}
	}
	return 0, Carriage{}, fmt.Errorf("the rules known for %s do not say what an aircraft of this mass must carry", r.Name)
}

// Registration says where a beacon is registered, and how often again.
type Registration struct {
	Advice       string `toml:"advice"        json:"advice,omitempty"`
	RenewalYears int    `toml:"renewal_years" json:"renewal_years,omitempty"`
	// Renewal names what falls due, if that is not the registration itself.
	Renewal string `toml:"renewal" json:"renewal,omitempty"`
}

// Removal is the rule for an aircraft whose ELT has been taken out.
type Removal struct {
	// Days is how long it may fly without one.
	Days int    `toml:"days" json:"days,omitempty"`
	Rule string `toml:"rule" json:"rule,omitempty"`
}

// Testing is the rule for test transmissions.
type Testing struct {
	Rule   string `toml:"rule"   json:"rule,omitempty"`
	Source string `toml:"source" json:"source,omitempty"`
	// Window is set where some tests belong in the first five minutes of the
	// hour: to "local" or "utc".
	Window string `toml:"window" json:"window,omitempty"`
}

// Citation names the source with its date.
func (r *Rules) Citation() string { return r.Source + " (" + r.Date + ")" }
