package bench

import (
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/text/prose"
)

// A Reporter is a tester whose figures come in a report, apart from its bursts.
type Reporter interface {
	// Report returns nil if there is none.
	Report() *Report
}

// A Report is what was read from a tester's own.
type Report struct {
	File Attachment `json:"file,omitzero"`
	// Tester is the name under which its labels are remembered.
	Tester     string       `json:"tester,omitempty"`
	Instrument Instrument   `json:"instrument,omitzero"`
	Lines      []ReportLine `json:"lines,omitempty"`
	// Saved is set if the tester saved it as a file, and Changed if that has gained another burst since it was first read.
	Saved   bool `json:"saved,omitempty"`
	Changed bool `json:"-"`

	// These become the record's readings, and a check.
	Measurements []device.Measurement `json:"-"`
	Warnings     []prose.Text         `json:"-"`
}

// A ReportLine is a label of a report, with its value and what became of it.
type ReportLine struct {
	Text string `json:"text"`
	// Label is what to assign it by.
	Label string `json:"label,omitempty"`
	// Took says what it was taken for. If it was passed over, Why may say why.
	Took string `json:"took,omitempty"`
	Why  string `json:"why,omitempty"`
	// IsFigure is set if it is a reading or may be one, and Unitless if it has no unit.
	IsFigure bool `json:"-"`
	Unitless bool `json:"-"`
	// Unsure is set if it was passed over with a warning.
	Unsure bool `json:"-"`
}

// Attachments returns the record's pictures, and its tester's report.
func (r *Record) Attachments() []*Attachment {
	all := r.Details.Attachments()
	if r.Report != nil {
		all = append(all, &r.Report.File)
	}
	return all
}

// readReport takes the tester's report as it now reads.
func (r *run) readReport() {
	reporter, has := r.devices.Tester.(Reporter)
	if !has {
		return
	}
	r.Report, r.reported = nil, reporter.Report()
	if r.reported != nil && r.reported.File.SHA256 != "" {
		r.Report = r.reported
	}
}

// addReportedTester lists the tester that a report names, unless the shop's settings say the same of it.
func (r *Record) addReportedTester() {
	if r.Report == nil || r.Report.Instrument.Name == "" {
		return
	}
	own := r.Report.Instrument
	listed := slices.ContainsFunc(r.Instruments, func(i Instrument) bool {
		sameDate := own.CalibrationDue == "" || own.CalibrationDue == i.CalibrationDue
		return i == own || own.Serial != "" && prose.Key(i.Serial) == prose.Key(own.Serial) && sameDate
	})
	if !listed {
		r.Instruments = append(slices.Clip(r.Instruments), own)
	}
}

func checkReported(e *evidence) finding {
	if e.reported == nil {
		return finding{}
	}
	if e.reported.Changed {
		return found(Failed, "The report gained another burst after it was read. Save a report of this beacon alone.")
	}
	warnings := slices.Clone(e.reported.Warnings)
	if used := e.memory.ReportUsed; used != 0 {
		warnings = append(warnings, prose.Sprintf("This same report was used in record %d. "+
			"Make sure that it is the report of this test.", used))
	}
	if warnings != nil {
		return finding{result: Warned, detail: prose.Join(warnings, " ")}
	}
	f := found(Passed, "%s is attached. Readings taken from it: %d.", e.Report.File.Name, len(e.reported.Measurements))
	f.partial = true
	return f
}

// PassedOver returns the lines that have a figure in them, and were not taken.
func (r *Report) PassedOver() []ReportLine {
	return slices.DeleteFunc(slices.Clone(r.Lines), func(l ReportLine) bool {
		return l.Took != "" || l.Why == "" && !strings.ContainsAny(strings.TrimPrefix(l.Text, l.Label), "0123456789")
	})
}
