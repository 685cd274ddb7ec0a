package paper

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// A Pack is all the records of a period, for an auditor: an index of the work, the
// instruments that were used, and each record. [Pack.Add] the records, and then write it.
type Pack struct {
	Shop bench.Shop
	// Scope says which records these are.
	Scope string
	Now   time.Time

	index   []indexed
	uses    []*use
	country string
}

// An indexed is as much of a record as the index needs, so that a pack of thousands takes little memory.
type indexed struct {
	number  int
	started time.Time
	outcome string
	row     layout.Row
}

// A use is one instrument under one calibration, with the records that it was used for.
type use struct {
	bench.Instrument
	first, last     calendar.Date
	records, lapsed []int
}

// Add puts a record in the index.
func (p *Pack) Add(r *bench.Record) {
	day := calendar.Of(r.Started)
	outcome, result := standing(r)
	p.index = append(p.index, indexed{number: r.Number, started: r.Started, outcome: outcome, row: layout.Row{
		plain(indexNumber(r)), plain(string(day)), plain(cmp.Or(string(r.Aircraft.Mark), r.Vessel(), r.Aircraft.String())),
		plain(prose.List(" ", r.BeaconModel, r.BeaconSerial)), plain(r.Work()), plain(r.WorkOrder), plain(r.Technician), result,
	}})
	p.country = Options{Country: p.country}.For(r.Aircraft.Mark, r.Coding.Rules).Country
	// A correction repeats the job that it corrects.
	if r.Amends != nil && r.Verdict == bench.Void {
		return
	}
	for _, instrument := range r.Equipment() {
		i := slices.IndexFunc(p.uses, func(u *use) bool { return u.Instrument == instrument })
		if i < 0 {
			p.uses, i = append(p.uses, &use{Instrument: instrument, first: day, last: day}), len(p.uses)
		}
		u := p.uses[i]
		u.first, u.last, u.records = min(u.first, day), max(u.last, day), append(u.records, r.Number)
		if lapsed(instrument.CalibrationDue, r) || instrument.Calibrated > day {
			u.lapsed = append(u.lapsed, r.Number)
		}
	}
}

func indexNumber(r *bench.Record) string {
	if number(r) == r.Number {
		return strconv.Itoa(r.Number)
	}
	return fmt.Sprintf("%d (printed as %d)", r.Number, number(r))
}

// standing returns how a record counts in the totals, and its result for the index.
func standing(r *bench.Record) (outcome string, result layout.Cell) {
	text := r.Headline()
	if r.Partial() {
		text += ", partial"
	}
	if r.Simulated {
		text += ", SIMULATED"
	}
	switch p := r.Proof; {
	case p.Voided:
		return "voided", layout.Cell{Text: fmt.Sprintf("VOIDED by %d (was %s)", p.AmendedBy, text), Style: layout.Alert}
	case p.AmendedBy != 0:
		return "superseded", quiet(fmt.Sprintf("Superseded by %d (was %s)", p.AmendedBy, text))
	case r.Verdict == bench.Void && r.Amends != nil:
		return "voiding another", plain(fmt.Sprintf("Voids %d", cmp.Or(r.Proof.Amended, r.Amends.Record)))
	case r.Amends != nil:
		text += fmt.Sprintf(", corrects %d", cmp.Or(r.Proof.Amended, r.Amends.Record))
	}
	outcome = string(r.Verdict)
	if r.Simulated {
		outcome = "simulated"
	}
	if r.Verdict.Sound() {
		return outcome, plain(text)
	}
	return outcome, layout.Cell{Text: text, Style: layout.Strong}
}

// Len returns how many records have been added.
func (p *Pack) Len() int { return len(p.index) }

// PDF writes the pack. fetch returns each record in turn, whole, with the entry to attach for it in its Proof.
func (p *Pack) PDF(w io.Writer, o Options, fetch func(number int) (*bench.Record, error)) (warnings []string, err error) {
	slices.SortFunc(p.index, func(a, b indexed) int { return cmp.Or(a.started.Compare(b.started), a.number-b.number) })
	return layout.Stream(w, o.For("", p.country).page(), func(yield func(layout.Document, error) bool) {
		if !yield(p.front(), nil) {
			return
		}
		for _, entry := range p.index {
			r, err := fetch(entry.number)
			if err != nil {
				yield(layout.Document{}, err)
				return
			}
			if !yield(describe(r), nil) {
				return
			}
		}
	})
}

func (p *Pack) front() layout.Document {
	index := layout.Table{Head: []string{"Record", "Date", "Aircraft", "Beacon", "Work", "Work order", "Technician", "Result"}}
	var outcomes []string
	counts := map[string]int{}
	for _, entry := range p.index {
		index.Add(entry.row...)
		if counts[entry.outcome] == 0 {
			outcomes = append(outcomes, entry.outcome)
		}
		counts[entry.outcome]++
	}
	for i, outcome := range outcomes {
		outcomes[i] = fmt.Sprintf("%d %s", counts[outcome], outcome)
	}
	var about layout.Table
	about.Pair("Covers", p.Scope)
	about.Pair("Records", fmt.Sprintf("%d: %s", len(p.index), prose.List(", ", outcomes...)))
	about.Pair("Order", "By date. A record that corrects or voids one of these is included, whatever its own date.")
	about.Pair("To verify", "Each signed record is attached to this file. Run: beaconbench records check FILE.pdf")
	today := string(calendar.Of(p.Now))
	return layout.Document{
		Title: "Audit pack", Reference: today, Date: p.Now, Issuer: IssuerOf(p.Shop), Footer: prose.List(" · ", "Audit pack", p.Scope, "beaconbench"),
		Blocks: layout.Stack{about, layout.Titled("Instruments", p.instruments()), layout.Titled("Index of work", index)},
	}
}

func (p *Pack) instruments() layout.Block {
	if p.uses == nil {
		return layout.Paragraph(plain("No instrument is named on these records."))
	}
	slices.SortFunc(p.uses, func(a, b *use) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Serial, b.Serial), cmp.Compare(a.first, b.first))
	})
	t := layout.Table{Head: []string{"Instrument", "Serial", "Calibrated", "Next due", "Used", "Records", "Calibration on those days"}}
	for _, u := range p.uses {
		slices.Sort(u.records)
		slices.Sort(u.lapsed)
		state := plain("In date")
		switch {
		case u.lapsed != nil:
			state = layout.Cell{Text: "OVERDUE or not yet valid for record " + bench.Runs(u.lapsed), Style: layout.Alert}
		case u.CalibrationDue == "":
			state = layout.Cell{Text: "No due date recorded", Style: layout.Strong}
		}
		used := prose.List(" to ", slices.Compact([]string{string(u.first), string(u.last)})...)
		t.Add(plain(u.Name), plain(u.Serial), plain(string(u.Calibrated)), plain(string(u.CalibrationDue)),
			plain(used), plain(bench.Runs(u.records)), state)
	}
	return t
}
