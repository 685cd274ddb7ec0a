package order

import (
	"slices"

	"beaconbench/internal/bench"
	"beaconbench/internal/rig/report"
	"beaconbench/internal/shop"
)

func addLabel(v *values, text string) error {
	label, err := report.ParseLabel(text)
	v.setup.Assigned = append(v.setup.Assigned, label)
	return err
}

// Explain remembers what a line of a report means, for that report's tester.
func Explain(s *shop.Shop, r *bench.Report, label report.Label) error {
	label.Tester = r.Tester
	return report.Remember(s.Dir, label)
}

// rememberLabels keeps those that a job has explained, and that its report has.
func rememberLabels(s *shop.Shop, w *Work, r *bench.Record) {
	for _, label := range w.Setup.Assigned {
		has := func(line bench.ReportLine) bool { return label.Is(line.Label) }
		if r.Report == nil || !slices.ContainsFunc(r.Report.Lines, has) {
			r.Notify("The report has no line with the label " + label.Text + ", so that was not remembered")
		} else if err := Explain(s, r.Report, label); err != nil {
			r.Notify("The label " + label.Text + " could not be remembered: " + err.Error())
		}
	}
}
