package bench

import (
	"regexp"
	"slices"
	"strings"

	"beaconbench/internal/history"
	"beaconbench/internal/text/prose"
)

// Earlier releases stored less than a record now holds. What they left out is
// worked out here, once, from the wording that they used. That wording is part of
// their format, so it stays in this file however today's messages change.

// Upgrade completes a record that has just been read, if an earlier release wrote it.
func (r *Record) Upgrade() {
	for i := range r.Due {
		r.nameChecklist(&r.Due[i])
	}
	for i := range r.Inspections {
		r.Inspections[i].findOptional()
	}
	if len(r.Checks) == 0 || r.Checks[0].ID != "" {
		return
	}
	defer r.findAddressGiven()
	r.Stopped = upgradeText(r.Stopped)
	for i, warning := range r.Coding.Warnings {
		r.Coding.Warnings[i] = upgradeText(warning)
	}
	for i := range r.Checks {
		r.Checks[i].upgrade()
	}
}

// storedOptional are the items of the released checklists that need not apply.
var storedOptional = map[string][]string{
	"us-91.207":      {"battery-marked"},
	"ca-operational": {"sweeps", "rearmed"},
	"easa-battery":   {"battery-age", "expiry-marked"},
	"imo-epirb":      {"release-in-order", "signal-121"},
}

// findOptional marks the optional items, which were not stored as such.
func (i *Inspection) findOptional() {
	if i.Entry != "" {
		return
	}
	for n, a := range i.Answers {
		i.Answers[n].Optional = slices.Contains(storedOptional[i.Name], a.Key)
	}
}

// findAddressGiven works out whether the aircraft's address was given. A code that was worked out had it
// from the order. An inspection said that the ID "is" the aircraft's only by what it was told, or by a formula.
func (r *Record) findAddressGiven() {
	confirmed := slices.ContainsFunc(r.Checks, func(c Check) bool {
		return c.ID == identityCheck && c.Result == Passed && strings.Contains(c.Detail.String(), ", which is ")
	})
	r.AddressGiven = r.Aircraft.Address != 0 && (confirmed || !r.Intended.IsZero() && !r.Task.Erases())
}

// nameChecklist finds the checklist of an inspection that is due, which was stored only by its title.
func (r *Record) nameChecklist(due *history.Due) {
	if due.Kind != history.InspectionDue || due.Checklist != "" {
		return
	}
	i := slices.IndexFunc(r.Inspections, func(done Inspection) bool { return done.Title == due.What })
	if i >= 0 {
		due.Checklist = r.Inspections[i].Name
	}
}

func (c *Check) upgrade() {
	if i := slices.IndexFunc(checks, func(known checker) bool { return known.name == c.Name }); i >= 0 {
		c.ID = checks[i].id
	}
	switch c.ID {
	case checklistCheck:
		// It quotes the shop's own checklist, and never gave advice.
		c.Detail = prose.Plain(c.Detail.String())
	case transmitterCheck:
		c.Partial = c.Result == Passed && strings.Contains(c.Detail.String(), "Not judged")
	default:
		c.Detail = upgradeText(c.Detail)
	}
}

// The first release named flags. The second mentioned fields as they are mentioned
// now, but could not tell them from brackets in a user's text.
var (
	storedFlag   = regexp.MustCompile(`(^|[ (])-{2}([a-z][a-z-]*[a-z])`)
	storedFields = strings.Fields(`address ais battery-expiry baud call-sign center country data distress-tracking
		external-position format gain gps homer kind mark mmsi operator operator-serial position profile protocol
		rate registered rls rules serial short tac test tester trace unit yes`)
)

func upgradeText(stored prose.Text) prose.Text {
	isField := func(name string) bool { return slices.Contains(storedFields, name) }
	markup := stored.Markup()
	if strings.Contains(markup, "--") {
		markup = storedFlag.ReplaceAllStringFunc(markup, func(flag string) string {
			before, name, _ := strings.Cut(flag, "--")
			if !isField(name) {
				return flag
			}
			return before + prose.Field(name).Markup()
		})
	}
	return prose.Parse(markup).KeepingMentions(isField)
}
