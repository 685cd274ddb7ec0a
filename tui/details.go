package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// A detailsScreen shows all that a record holds.
type detailsScreen struct {
	scroll
	record *bench.Record
}

func (s *detailsScreen) title() string { return fmt.Sprintf("Record %d: details", s.record.Number) }

func (*detailsScreen) help() string {
	return "Every check and reading of the job, the message bit by bit, and the record's signature. " +
		"A line with -- was not checked, or has no limit."
}

func (*detailsScreen) bindings() []binding { return []binding{scrollHint, pageHint} }

func (s *detailsScreen) view(width, height int) string {
	r := s.record
	received, _ := r.Heard()
	findings := func(width int) string {
		return stack(strong.Render("Checks"), checks(r, width), section("Warm-up", warmUp(r, width)), inspections(r, width),
			section("Readings", append(readingRows(r.Readings, width), graphs(received, width, 8))...), reportSection(r.Report, width))
	}
	evidence := func(width int) string {
		return stack(strong.Render("Job"), particulars(r, width), provenance(r, width),
			section("Message received", wrap(received.Message.String(), width), bitFields(received.Message.Fields(), width)))
	}
	if width >= wideWidth {
		return s.scroll.view(abreast(width, findings, evidence), height)
	}
	return s.scroll.view(stack(findings(width), gap, evidence(width)), height)
}

func checks(r *bench.Record, width int) string {
	var rows []string
	for _, c := range slices.SortedStableFunc(slices.Values(r.Checks), func(a, b bench.Check) int { return a.Result.Compare(b.Result) }) {
		rows = append(rows, judgedLine(c.Result, strong.Render(clean(c.Title())+":")+" "+worded(c.Detail), width))
	}
	return cmp.Or(stack(rows...), "None was made.")
}

func judgedLine(result bench.Result, text string, width int) string {
	return beside(cell(outcome(result), resultWidth), wrap(text, width-resultWidth))
}

func inspections(r *bench.Record, width int) string {
	var sections []string
	for _, inspection := range r.Inspections {
		var rows []string
		for _, a := range inspection.Answers {
			text := clean(a.Text)
			if a.Remark() != "" {
				text += "\n" + faint.Render(clean(a.Remark()))
			}
			rows = append(rows, judgedLine(a.Result, text, width))
		}
		sections = append(sections, section(wrap(clean(inspection.Title), width), rows...))
	}
	return stack(sections...)
}

func readingRows(readings []bench.Reading, width int) []string {
	rows := make([]string, len(readings))
	several := slices.ContainsFunc(readings, func(r bench.Reading) bool { return r.Burst > 1 })
	for i, r := range readings {
		text := r.Label() + ": " + r.Figure()
		if by := cmp.Or(r.Instrument, string(r.Origin)); by != "" {
			text += " (" + by + ")"
		}
		if r.Limit != "" {
			text += "; limit " + r.Limit
		}
		if several && r.Burst > 0 {
			text += fmt.Sprintf("; burst %d", r.Burst)
		}
		rows[i] = judgedLine(r.Result, clean(text), width)
	}
	return rows
}

// facts draws labels with their values, and leaves out those that have none.
func facts(width int, rows ...[2]string) string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		if value := wrap(clean(row[1]), width-labelWidth); value != "" {
			lines[i] = beside(faint.Render(cell(row[0], labelWidth)), value)
		}
	}
	return stack(lines...)
}

// particulars draws who did what, on which aircraft.
func particulars(r *bench.Record, width int) string {
	return facts(width, [][2]string{
		{"Work", r.Work()},
		{"Date", r.Started.Format("2006-01-02 15:04")},
		{"Aircraft", prose.List(", ", r.Aircraft.String(), r.AircraftType)},
		{"Vessel", r.VesselName},
		{"Total time", r.TotalTime},
		{"Owner", prose.List(", ", r.Owner, r.Phone)},
		{"Beacon", prose.List(" ", r.BeaconMaker, r.BeaconModel)},
		{"Beacon serial", r.BeaconSerial},
		{"Hex ID", r.IntendedID.Grouped()},
		{"Battery until", string(r.BatteryExpiry)},
		{"Battery part", r.BatteryPart},
		{"Release until", string(r.ReleaseExpiry)},
		{"Registered on", string(r.RegisteredOn)},
		{"Reason", r.Reason},
		{"Work order", r.WorkOrder},
		{"Technician", prose.List(", ", r.Technician, r.Licence())},
		{"Shop", prose.List(", ", r.Shop.Name, r.Shop.Approval)},
		{"Tester", describeDevice(r.Tester)},
	}...)
}

// provenance draws where the record's values came from, and what proves it.
func provenance(r *bench.Record, width int) string {
	old := r.OldNote
	if !r.Old.IsZero() {
		old = bench.IDAndOwner(r.Old)
	}
	rows := [][2]string{
		{"Programmer", describeDevice(r.Programmer)},
		{"Meter", describeDevice(r.Meter)},
		{"Stage", string(r.Stage)},
		{"Stopped", worded(r.Stopped)},
		{"Old code", old},
		{"Beacon now", r.BeaconState()},
		{"Coding", r.Coding.Reason},
		{"On file", r.Recalled()},
		{"Corrected", strings.Join(r.Retyped, "; ")},
	}
	for _, i := range r.Instruments {
		rows = append(rows, [2]string{"Instrument", i.String()})
	}
	for _, photo := range r.Photos {
		rows = append(rows, [2]string{"Photograph", photo.Name})
	}
	return facts(width, append(rows, [2]string{"Digest", r.Proof.Digest}, [2]string{"Signing key", r.Proof.Fingerprint})...)
}

func describeDevice(info device.Info) string {
	if info == (device.Info{}) {
		return ""
	}
	return bench.DescribeDevice(info)
}
