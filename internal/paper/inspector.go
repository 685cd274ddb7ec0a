package paper

import (
	"slices"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/text/prose"
)

// A record is written for an inspector, who has no use for advice on giving the
// order, or for doubts about where our own copy of a rule came from.

// Finding returns a text as an inspector is to read it.
func Finding(text prose.Text) string { return text.WithoutAdvice().Worded(prose.OnPaper) }

// withSourcesCited returns a copy of a record with its sources as [Cited] gives them.
func withSourcesCited(record *bench.Record) *bench.Record {
	r := *record
	r.Coding.Source = checklist.Cited(r.Coding.Source)
	r.Inspections = slices.Clone(r.Inspections)
	for i := range r.Inspections {
		list := &r.Inspections[i]
		list.Source = checklist.Cited(list.Source)
		list.Answers = slices.Clone(list.Answers)
		for j, a := range list.Answers {
			list.Answers[j].Source = checklist.Cited(a.Source)
		}
	}
	return &r
}
