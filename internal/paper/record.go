package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
)

// describe lists all that is on a record, from top to bottom.
func describe(r *bench.Record) layout.Document {
	d := layout.Document{
		Title:     "406 MHz beacon test record",
		Reference: "Unnumbered record",
		Date:      cmp.Or(r.Finished, r.Started),
	}
	if r.Number > 0 {
		d.Reference = fmt.Sprintf("Record %d", r.Number)
	}
	if r.Simulated {
		d.Watermark = "SIMULATED"
	}
	d.Footer = strings.Join([]string{d.Reference, r.Headline(), "intended ID " + r.IntendedID.String(), moment(r.Started), "beaconbench"}, " · ")
	d.Blocks = layout.Stack{
		banner(r),
		notices(r),
		layout.Columns{Left: subject(r), Right: job(r), Share: 0.5},
		identities(r),
		messages(r),
		checks(r),
		layout.Columns{Left: fields(r), Right: layout.Stack{readings(r), instruments(r), coding(r)}, Share: 0.42},
		signal(r),
		layout.Boxes{"Technician's signature", "Licence number and date", "Stamp"},
	}
	return d
}

// banner shows the ID that was heard, since that is what a rescue centre would
// be sent. Only if none was does it show the intended one.
func banner(r *bench.Record) layout.Banner {
	b := layout.Banner{
		Word: strings.ToUpper(string(r.Verdict)), Alert: r.Verdict != bench.Pass,
		Label: "Intended hex ID (none was heard)", Code: r.IntendedID.String(),
	}
	if r.IDOnly {
		b.Qualifier = "ID check only"
	}
	if heard, ok := r.Heard(); ok {
		id := heard.Message.ID()
		b.Label, b.Code = "Hex ID transmitted", id.String()
		switch {
		case !sound(heard):
			b.Label = "Hex ID read from a faulty burst"
		case !id.Matches(r.IntendedID):
			b.Label += ", which is NOT the intended one"
		case len(r.IntendedID.String()) > len(b.Code):
			b.Label += ", in its 15-digit form"
		}
	}
	return b
}

func notices(r *bench.Record) (blocks layout.Stack) {
	if r.Alarm {
		blocks = append(blocks, layout.Notice{Text: bench.AlarmText, Alert: true})
	}
	if r.Simulated {
		blocks = append(blocks, layout.Notice{Text: "SIMULATED. This record is no evidence about any real beacon."})
	}
	summary, state := r.Summary(), r.BeaconState()
	if r.Verdict == bench.Pass {
		return append(blocks, layout.Notice{Text: strings.TrimSpace(summary + " " + state)})
	}
	blocks = append(blocks, layout.Notice{Text: summary})
	if r.Stopped != summary {
		blocks = append(blocks, layout.Notice{Text: r.Stopped})
	}
	return append(blocks, layout.Notice{Text: state})
}

// notGiven fills a line that an inspector would look for.
const notGiven = "not given"

func subject(r *bench.Record) layout.Block {
	var t layout.Table
	a := r.Aircraft
	if a.Mark != "" {
		t.Add(quiet("Mark"), layout.Cell{Text: a.Mark, Style: layout.ID})
	} else {
		t.Pair("Mark", notGiven)
	}
	if a.Address != 0 {
		t.Add(quiet("24-bit address"), layout.Cell{Text: a.Address.String(), Style: layout.Code})
	}
	t.Pair("Owner", cmp.Or(r.Owner, notGiven))
	t.Pair("Beacon model", cmp.Or(r.BeaconModel, notGiven))
	t.Pair("Beacon serial", cmp.Or(r.BeaconSerial, notGiven))
	unit := ""
	if a.Unit > 0 {
		unit = "unit " + strconv.Itoa(a.Unit)
	}
	t.Pair("Carried as", list(", ", a.Kind, unit))
	return layout.Titled("Aircraft and beacon", t)
}

func job(r *bench.Record) layout.Block {
	task := map[bench.Task]string{bench.Program: "Program and verify", bench.Verify: "Verify", bench.Erase: "Erase"}[r.Task]
	stage := map[bench.Stage]string{bench.OnBench: "on the bench", bench.Installed: "as installed"}[r.Stage]
	if r.Shielded {
		stage = list(", ", stage, "in a shielded enclosure")
	}
	var t layout.Table
	t.Pair("Work", list(", ", cmp.Or(task, string(r.Task)), stage))
	if r.BenchRecord > 0 {
		t.Pair("Follows", fmt.Sprintf("bench record %d", r.BenchRecord))
	}
	t.Pair("Work order", cmp.Or(r.WorkOrder, notGiven))
	t.Pair("Technician", cmp.Or(r.Technician, notGiven))
	t.Pair("Started", moment(r.Started))
	t.Pair("Finished", cmp.Or(moment(r.Finished), "not recorded"))
	if r.Fed != nil {
		t.Pair("Position fed", r.Fed.String())
	}
	return layout.Titled("Job", t)
}

func checks(r *bench.Record) layout.Block {
	var t layout.Table
	for _, c := range r.Checks {
		t.Add(result(c.Result), plain(c.Name), plain(c.Detail))
	}
	return layout.Titled("Checks", t)
}

func instruments(r *bench.Record) layout.Block {
	var t layout.Table
	add := func(role string, info device.Info) {
		if info != (device.Info{}) {
			t.Pair(role, bench.Describe(info))
		}
	}
	if r.Programmer == r.Tester {
		add("Programmer and tester", r.Tester)
	} else {
		add("Programmer", r.Programmer)
		add("Tester", r.Tester)
	}
	add("Homer receiver", r.HomerTester)
	return layout.Titled("Instruments", t)
}

func coding(r *bench.Record) layout.Block {
	var t layout.Table
	t.Pair("Rules", list(": ", r.Coding.Rules, r.Coding.Source))
	t.Pair("Coding", r.Coding.Reason)
	for _, warning := range r.Coding.Warnings {
		// A job that got as far as its checks has these among them.
		if !slices.ContainsFunc(r.Checks, func(c bench.Check) bool { return strings.Contains(c.Detail, warning) }) {
			t.Pair("Warning", warning)
		}
	}
	return layout.Titled("Rules followed", t)
}

// moment gives the zone as an offset, which is all that a stored record keeps of it.
func moment(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format("2006-01-02 15:04:05 UTC-07:00")
}

func result(r bench.Result) layout.Cell {
	switch r {
	case bench.Failed:
		return layout.Cell{Text: "FAIL", Style: layout.Alert}
	case bench.Warned, bench.Undecided:
		return layout.Cell{Text: strings.ToUpper(string(r)), Style: layout.Strong}
	case bench.Passed:
		return plain("pass")
	case bench.NotChecked:
	}
	return quiet(string(r))
}

func plain(text string) layout.Cell { return layout.Cell{Text: text} }
func quiet(text string) layout.Cell { return layout.Cell{Text: text, Style: layout.Quiet} }

// list joins those of parts that are not empty.
func list(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), separator)
}
