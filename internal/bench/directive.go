package bench

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"beaconbench/internal/history"
	"beaconbench/internal/rules/model"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// A Compliance is the technician's answer on a directive. 14 CFR 91.417(a)(2) has what a record of one holds.
type Compliance struct {
	Name   string   `json:"name"`
	Status Standing `json:"status"`
	// Note says how it was complied with, or why it does not apply.
	Note string `json:"note,omitempty"`
	// InForce and Months are as the catalogue has the directive, if it does.
	InForce calendar.Date `json:"in_force,omitempty"`
	Months  int           `json:"months,omitempty"`
}

// A Standing is where a beacon stands with a directive.
type Standing string

// The standings.
const (
	Complied Standing = "done"
	Exempt   Standing = "n/a"
	Open     Standing = "open"
)

var standings = map[string]Standing{
	"done": Complied, "complied": Complied, "complied with": Complied, "c/w": Complied, "yes": Complied, "y": Complied,
	"n/a": Exempt, "na": Exempt, "not applicable": Exempt,
	"open": Open, "no": Open, "n": Open, "not done": Open,
}

var answered = regexp.MustCompile(`^([^=]*\d[^=]*)=([^,]*)(?:,(.*))?$`)

// ParseCompliance reads an answer such as "2017-16-01=done, to paragraph (g)".
func ParseCompliance(text string) (Compliance, error) {
	m := answered.FindStringSubmatch(text)
	if m == nil {
		return Compliance{}, fmt.Errorf("%q does not name a directive. Write its number and done, n/a or open, "+
			"as in 2017-16-01=done", text)
	}
	c := Compliance{Name: prose.Tidy(m[1]), Status: standings[strings.ToLower(prose.Tidy(m[2]))], Note: prose.Tidy(m[3])}
	switch {
	case c.Status == "":
		return c, fmt.Errorf("%q is not an answer. Write done, n/a or open, and any note after a comma", m[2])
	case c.Status == Exempt && c.Note == "":
		return c, errors.New("n/a needs a note, after a comma, that says why the directive does not apply")
	}
	return c, nil
}

// String returns the answer as a logbook has it.
func (c Compliance) String() string {
	words := map[Standing]string{Complied: "complied with", Exempt: "does not apply", Open: "NOT complied with"}[c.Status]
	name := c.Name
	if c.InForce != "" {
		name += ", in force from " + string(c.InForce)
	}
	return strings.TrimSuffix(name+": "+words+", "+strings.TrimSuffix(c.Note, "."), ", ") + "."
}

// directives returns those that bind any model which the beacon may be, in its country.
func (e *evidence) directives() []model.Directive {
	var all []model.Directive
	for _, m := range e.candidates() {
		for _, d := range m.Directives {
			listed := slices.ContainsFunc(all, func(other model.Directive) bool { return other.Name == d.Name })
			if !listed && d.Binds(e.countries()) {
				all = append(all, d)
			}
		}
	}
	return all
}

// nameDirectives completes each answer from the catalogue.
func (e *evidence) nameDirectives() {
	e.Directives = slices.Clone(e.Directives)
	for _, m := range e.candidates() {
		for _, d := range m.Directives {
			for i := range e.Directives {
				if c := &e.Directives[i]; d.Is(c.Name) {
					c.Name, c.InForce, c.Months = d.Name, d.InForce, d.Months
				}
			}
		}
	}
}

// owed returns the directives that the job has not answered, and that no earlier answer still covers.
func (e *evidence) owed() []model.Directive {
	// One that recurs is asked about again at an inspection that comes a little early.
	const earlyMonths = 3
	today := calendar.Of(e.Started)
	if !e.inspects() || e.IntendedID.IsZero() {
		return nil
	}
	return slices.DeleteFunc(e.directives(), func(d model.Directive) bool {
		last := e.memory.Beacon.Date(history.DirectiveDue, d.Name)
		covered := last.Known() && (last.Value.Date == "" || last.Value.Date > today.AddMonths(min(earlyMonths, d.Months/4)))
		return covered || d.InForce > today ||
			slices.ContainsFunc(e.Directives, func(c Compliance) bool { return d.Is(c.Name) })
	})
}

func checkDirectives(e *evidence) finding {
	var texts []prose.Text
	result := Passed
	for _, c := range e.Directives {
		texts = append(texts, prose.Plain(c.String()))
		if c.Status == Open {
			result = Warned
		}
	}
	for _, d := range e.owed() {
		result = Warned
		if last := e.memory.Beacon.Date(history.DirectiveDue, d.Name); last.Known() {
			texts = append(texts, prose.Sprintf("Record %d shows that %s is due on %s, and this job has not complied with it. "+
				"Use ‹directive› to answer it.", last.Record, d.Name, last.Value.Date))
			continue
		}
		texts = append(texts, prose.Sprintf("%s may apply, and was not answered. %s Use ‹directive› to answer it.",
			d.Name, d.Text))
	}
	if texts == nil {
		return finding{}
	}
	return finding{result: result, detail: prose.Join(texts, " "), partial: result == Passed}
}

// directiveDates returns when each directive that was answered is next due. One that is settled has no date.
func (r *Record) directiveDates() []history.Due {
	var dates []history.Due
	for _, c := range r.Directives {
		due := history.Due{Kind: history.DirectiveDue, What: c.Name, Checklist: c.Name}
		switch {
		case c.Status == Open:
			due.Date = calendar.Of(r.Started)
		case c.Status == Complied && c.Months > 0:
			due.Date = calendar.Of(r.Started).AddMonths(c.Months)
		}
		dates = append(dates, due)
	}
	return dates
}
