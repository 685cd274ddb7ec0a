package national

import (
	"errors"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/tomlfile"
)

var (
	identities = []string{"", "mark", "address", "operator", "serial", "mmsi", "call-sign"}
	needs      = []Need{"", Required, Forbidden}
)

// A checker gathers the mistakes in one table of a file.
type checker struct {
	file   tomlfile.File
	place  tomlfile.Place
	errors []error
}

func (c *checker) require(key string, ok bool, format string, args ...any) {
	if !ok {
		c.place.Key = key
		c.errors = append(c.errors, c.file.Errorf(c.place, format, args...))
	}
}

func oneOf[S ~string](c *checker, key string, choices []S, values ...S) {
	var names []string
	for _, choice := range choices {
		if choice != "" {
			names = append(names, string(choice))
		}
	}
	for _, v := range values {
		c.require(key, slices.Contains(choices, v), "%s %q is not one of: %s", key, v, strings.Join(names, ", "))
	}
}

func (c *checker) country(key string, code frame.Country) {
	c.require(key, code >= 201 && code <= 775, "country code %d is out of range: they run from 201 to 775", int(code))
}

// check returns every mistake in r, each with its line.
func (r *Rules) check(file tomlfile.File) error {
	c := &checker{file: file}
	c.require("name", r.Name != "", `name is missing. Add a line such as name = "Sweden"`)
	c.require("source", r.Source != "", "source is missing. Say which text these rules come from")
	c.require("date", r.Date != "", "date is missing. Enter the date of the source, in quotes")
	oneOf(c, "certainty", []Certainty{Primary, Secondary, Unconfirmed, Plain}, r.Certainty)
	c.require("countries", len(r.Countries) > 0, "countries is missing. Add a line such as countries = [265]")
	for _, code := range r.Countries {
		c.country("countries", code)
	}
	oneOf(c, "closed", beacon.Kinds, r.Closed...)
	c.require("closed", len(r.Closed) == 0 || len(r.Codings) > 0, "the list of codings is closed, but there is no [[coding]]")
	oneOf(c, "homer", []Need{"", Required}, r.Homer)
	oneOf(c, "national_use", []Need{"", Forbidden}, r.NationalUse)
	oneOf(c, "hyphen", []Hyphen{"", Keep, Drop}, r.Hyphen)
	c.require("address_prefix", strings.Trim(r.AddressPrefix, "0123456789ABCDEF") == "", "address_prefix must be upper-case hex digits")
	c.require("mark_prefix", r.MarkPrefix == strings.ToUpper(r.MarkPrefix), "mark_prefix must be in upper case")
	c.place = tomlfile.Place{Table: "testing"}
	oneOf(c, "window", []string{"", "local", "utc"}, r.Testing.Window)
	c.place = tomlfile.Place{Table: "registration"}
	c.require("renewal_years", r.Registration.RenewalYears >= 0, "renewal_years cannot be negative")
	c.place = tomlfile.Place{Table: "removal"}
	c.require("days", r.Removal.Days >= 0, "days cannot be negative")
	for i, coding := range r.Codings {
		c.place = tomlfile.Place{Table: "coding", Index: i}
		c.coding(&coding)
	}
	return errors.Join(c.errors...)
}

func (c *checker) coding(coding *Coding) {
	c.require("", len(coding.Protocols) > 0 || coding.Identity != "", "this coding needs protocols, an identity, or both")
	c.require("rule", coding.Rule != "", "this coding has no rule. Say in a sentence what allows it")
	for _, p := range coding.Protocols {
		c.require("protocols", beacon.FamilyOf(p) != 0, "%q is not a protocol. The help of beaconbench encode lists them", p)
	}
	oneOf(c, "identity", identities, coding.Identity)
	oneOf(c, "kinds", beacon.Kinds, coding.Kinds...)
	oneOf(c, "gps", needs, coding.GPS)
	oneOf(c, "tac", needs, coding.TAC)
	if coding.Country != 0 {
		c.country("country", coding.Country)
	}
}
