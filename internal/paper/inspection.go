package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

func checklists(r *bench.Record) (blocks layout.Stack) {
	for _, i := range r.Inspections {
		var t layout.Table
		var bases []string
		sourced := slices.ContainsFunc(i.Answers, func(a bench.Answer) bool { return a.Source != "" })
		for _, a := range i.Answers {
			row := layout.Row{result(cmp.Or(a.Result, "NOT ANSWERED")),
				plain(prose.List("\n", a.Text, prose.Labelled("Measured: ", a.Measured.String()), prose.Labelled("Note: ", a.Note)))}
			if a.Measured.Basis != "" && !slices.Contains(bases, a.Measured.Basis) {
				bases = append(bases, a.Measured.Basis)
			}
			if sourced {
				row = append(row, quiet(a.Source))
			}
			t.Add(row...)
		}
		note := prose.List(" ", "As answered by the technician: "+cmp.Or(i.Tally(), "no items")+".", prose.Labelled("Source: ", i.Source),
			prose.Labelled("\nLimits: ", strings.Join(bases, "; ")))
		blocks = append(blocks, layout.Titled("Checklist: "+i.Title, t, layout.Paragraph(quiet(note))))
	}
	return blocks
}

// releases returns the statements that the signature is put to. Only a pass has any.
func releases(r *bench.Record) (statements []string) {
	for _, i := range r.Inspections {
		statement := i.Release
		if statement != "" && r.Verdict != bench.Pass {
			statement = "No release is given, because the job did not pass."
		}
		if statement != "" && !slices.Contains(statements, statement) {
			statements = append(statements, statement)
		}
	}
	return statements
}

func nextDue(r *bench.Record) layout.Block {
	var t layout.Table
	for _, due := range r.DueByDate() {
		t.Add(layout.Cell{Text: string(due.Date), Style: layout.Strong}, plain(due.Qualified(due.What)))
	}
	return layout.Titled("Next due", t)
}

// lapsed reports whether a date had gone by when the job was done.
func lapsed(date calendar.Date, r *bench.Record) bool {
	return date != "" && date < calendar.Of(r.Started)
}

func instruments(r *bench.Record) layout.Block {
	var t layout.Table
	add := func(role string, info device.Info) {
		if info != (device.Info{}) {
			t.Pair(role, bench.DescribeDevice(info))
		}
	}
	if r.Programmer == r.Tester {
		add("Programmer, tester", r.Tester)
	} else {
		add("Programmer", r.Programmer)
		add("Tester", r.Tester)
	}
	add("Meter", r.Meter)
	add("Homer receiver", r.HomerTester)
	for _, i := range r.Instruments {
		cell := plain(prose.List(", ",
			prose.Labelled("serial ", i.Serial),
			cmp.Or(prose.Labelled("calibrated ", string(i.Calibrated)), "calibration not checked"),
			prose.Labelled("due ", string(i.CalibrationDue))))
		if lapsed(i.CalibrationDue, r) {
			cell = layout.Cell{Text: cell.Text + ": OVERDUE", Style: layout.Strong}
		}
		t.Add(plain(i.Name), cell)
	}
	return layout.Titled("Instruments", t)
}

// plates gives each photograph a page.
func plates(r *bench.Record) (all []layout.Plate) {
	for i, photo := range r.Photos {
		var t layout.Table
		t.Pair("Name", photo.Name)
		t.Add(quiet("SHA-256"), layout.Cell{Text: strings.ToLower(photo.SHA256), Style: layout.Code})
		heading := fmt.Sprintf("Photograph %d of %d", i+1, len(r.Photos))
		all = append(all, layout.Plate{Caption: layout.Titled(heading, t), Picture: layout.Picture(photo)})
	}
	return all
}
