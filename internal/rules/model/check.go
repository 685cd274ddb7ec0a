package model

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"beaconbench/internal/tables"
	"beaconbench/internal/text/tomlfile"
)

// HomerPower is the key of a limit on the power at 121.5 MHz.
const HomerPower = "homer-power"

// A checker keeps the first mistake that is found in a family's file.
type checker struct {
	*family
	file  tomlfile.File
	table string
	index int
	err   error
}

func (c *checker) need(holds bool, key, advice string) {
	if !holds && c.err == nil {
		c.err = c.file.Errorf(tomlfile.Place{Table: c.table, Index: c.index, Key: key}, "%s", advice)
	}
}

// enter goes on to one of the file's tables, and checks its source.
func (c *checker) enter(table string, index int, s Source) {
	c.table, c.index = table, index
	c.need(s.Manual != "", "source", "the source is missing. Name the manual and its revision")
	for key, names := range map[string][]string{"models": s.Models, "confirmed_for": s.ConfirmedFor} {
		for _, name := range names {
			listed := slices.ContainsFunc(c.Models, func(m Model) bool { return m.Name == name })
			c.need(listed, key, name+" is not the name of a model in this file")
		}
	}
}

// check also brings the file's counts, dates and countries to their usual form.
func (f *family) check(file tomlfile.File) error {
	const mostYears = 20
	c := checker{family: f, file: file}
	c.need(fold(f.Maker) != "", "maker", `the maker is missing. Add it, as in maker = "Artex"`)
	c.need(f.Models != nil, "maker", "there is no model. Add a [[model]] with a name")
	for i, m := range f.Models {
		c.table, c.index = "model", i
		c.need(fold(m.Name) != "", "name", "the model's name is missing")
		c.need(m.Battery.Years >= 0 && m.Battery.Years <= mostYears, "battery", "the battery's life must be 1 to 20 years")
	}
	if f.SelfTest.Start != "" {
		c.enter("self_test", 0, f.SelfTest.Source)
	}
	for i, s := range f.Signals {
		c.enter("signal", i, s.Source)
		c.need(countPattern.MatchString(string(s.Count)), "count", `the count must be written as "6" or "3+1"`)
		c.need(slices.Contains([]Outcome{Sound, Doubtful, Faulty}, s.Result), "result", "the result must be pass, warning or fail")
		c.need(s.Meaning != "", "meaning", "the meaning is missing")
	}
	for i, l := range f.Limits {
		c.enter("limit", i, l.Source)
		c.checkLimit(l)
	}
	for i := range f.Directives {
		c.enter("directive", i, f.Directives[i].Source)
		c.checkDirective(&f.Directives[i])
	}
	for i, n := range f.Notes {
		c.enter("note", i, n.Source)
		c.need(n.Text != "", "text", "the text is missing")
	}
	return c.err
}

func (c *checker) checkLimit(l Limit) {
	c.need(l.Key != "", "key", "the key is missing. Use that of a checklist's item, or "+HomerPower)
	c.need(!l.Min.IsZero() || !l.Max.IsZero(), "key", `the limit needs a min or a max, as in max = "6 µA"`)
	if !l.Min.IsZero() && !l.Max.IsZero() {
		least, err := l.Min.In(l.Max.Unit)
		c.need(err == nil && least.Value <= l.Max.Value, "min", "min must be of the same quantity as max, and not above it")
	}
	if fold(l.Key) == fold(HomerPower) {
		_, err := cmp.Or(l.Min, l.Max).In("dBm")
		c.need(err == nil, "key", "a limit on "+HomerPower+" must be in dBm or mW")
	}
}

func (c *checker) checkDirective(d *Directive) {
	const mostMonths = 240
	c.need(fold(d.Name) != "", "name", "the directive's name is missing")
	c.need(d.Months >= 0 && d.Months <= mostMonths, "months", "months must be 1 to 240, or left out")
	if d.InForce != "" {
		_, err := time.Parse(time.DateOnly, string(d.InForce))
		c.need(err == nil, "in_force", `the date must be written as "2017-10-24"`)
	}
	for i, iso := range d.Countries {
		d.Countries[i] = strings.ToUpper(iso)
		c.need(tables.CountriesOf(d.Countries[i]) != nil, "countries", iso+" is not a country's two ISO letters")
	}
}
