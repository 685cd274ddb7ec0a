package national

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/figure"
	"beaconbench/internal/text/prose"
)

// A Line is one statement of a country's rules.
type Line struct{ Heading, Text string }

// Everywhere is the rule for test transmissions that holds in every country.
const Everywhere = "Use the self-test. The first five minutes of the hour do not apply to 406 MHz: a live burst raises an alert at once, and must be agreed with the mission control centre first."

// Describe puts the rules into words.
func (r *Rules) Describe() []Line {
	var lines []Line
	add := func(heading, text string) {
		if text != "" {
			lines = append(lines, Line{heading, text})
		}
	}
	add("Country", fmt.Sprintf("%s (%s), code %s", r.Name, r.ISO, strings.ReplaceAll(strings.Trim(fmt.Sprintf("%d", r.Countries), "[]"), " ", ", ")))
	add("File", r.File)
	add("Source", r.Source)
	add("Date", r.Date)
	add("Certainty", fmt.Sprintf("%s: %s", r.Certainty, r.Certainty.Explain()))
	for i := range r.Codings {
		add(fmt.Sprintf("Coding %d", i+1), r.Codings[i].describe())
	}
	switch {
	case len(r.Closed) == len(beacon.Kinds):
		add("Others", "No other coding is allowed.")
	case len(r.Closed) > 0:
		add("Others", "No other coding is allowed for these kinds: "+strings.Join(beacon.Names(r.Closed), ", ")+".")
	case r.Partial:
		add("Others", "The list is incomplete, so any other coding is also accepted.")
	case len(r.Codings) > 0:
		add("Others", "Any other coding of C/S T.001 is accepted with a warning.")
	}
	add("Hyphen", map[Hyphen]string{"": "A tail number is coded as written if it fits, otherwise without its hyphen.", Keep: "A tail number is coded with its hyphen.", Drop: "A tail number is coded without its hyphen."}[r.Hyphen])
	add("Homer", map[Need]string{Required: "A 121.5 MHz homer is required."}[r.Homer])
	add("National use", map[Need]string{Forbidden: "The ID's bits for national use are zero."}[r.NationalUse])
	if r.AddressPrefix != "" {
		add("Address", "It begins with "+r.AddressPrefix+".")
	}
	for _, c := range r.Carriage {
		add("Must carry", c.Band+": "+c.Carry)
	}
	add("Registration", r.Registration.Advice)
	add("Removal", r.Removal.Rule)
	add("Testing", r.Testing.String())
	for _, note := range append(r.Notes[:len(r.Notes):len(r.Notes)], r.CarriageNotes...) {
		add("Note", note)
	}
	return lines
}

// String returns the rule with its source, or [Everywhere] if there is none.
func (t Testing) String() string {
	switch {
	case t.Rule == "":
		return Everywhere
	case t.Source == "":
		return t.Rule
	}
	return t.Rule + " (" + t.Source + ")"
}

// Brief returns the rule without its source, as a job shows it.
func (t Testing) Brief() string { return cmp.Or(t.Rule, Everywhere) }

// Timing says where the clock stands to the first five minutes of the hour, and
// how long it is until they begin. Where the rule has no such window it says nothing.
func (t Testing) Timing(now time.Time) (text string, wait time.Duration) {
	const window = 5 * time.Minute
	if t.Window == "" {
		return "", 0
	}
	hour := "hour"
	if t.Window == "utc" {
		now, hour = now.UTC(), "UTC hour"
	}
	into := time.Duration(now.Minute())*time.Minute + time.Duration(now.Second())*time.Second
	clock := func(d time.Duration) string { return fmt.Sprintf("%d:%02d", d/time.Minute, d%time.Minute/time.Second) }
	if into < window {
		return fmt.Sprintf("The first five minutes of the %s are now: %s left.", hour, clock(window-into)), 0
	}
	return fmt.Sprintf("The first five minutes of the %s begin in %s.", hour, clock(time.Hour-into)), time.Hour - into
}

func (c *Coding) describe() string {
	var what []string
	for _, p := range c.Protocols {
		what = append(what, string(p))
	}
	text := strings.Join(what, " or ")
	if c.Identity != "" {
		text = strings.TrimSpace(text + " by " + prose.Term(c.Identity))
	}
	if len(c.Kinds) > 0 {
		text += " (" + strings.Join(beacon.Names(c.Kinds), ", ") + ")"
	}
	return text + ": " + c.Rule + "."
}

// parseMass reads kilograms, with the separators of any locale.
func parseMass(text string) (Kilograms, error) {
	const lightest, heaviest = 100, 650_000
	number := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "kg")
	mass, err := figure.Read(number, func(kg float64) bool { return kg >= lightest && kg <= heaviest })
	if _, ok := errors.AsType[*figure.AmbiguousError](err); ok {
		return 0, fmt.Errorf("mass %q %w", text, err)
	}
	if err != nil || mass <= 0 {
		return 0, fmt.Errorf("mass %q is not a number of kilograms above zero, such as 1200", text)
	}
	return Kilograms(mass), nil
}
