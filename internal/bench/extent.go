package bench

import (
	"slices"
	"strings"
)

// How much of an inspection was done, and where.

// LeftOut reports whether a required item was answered n/a. One with no note cannot have been required.
func (a Answer) LeftOut() bool { return a.Result == NotApplicable && !a.Optional && a.Note != "" }

// Partial reports whether a required item was left out. Such an inspection sets no next date.
func (i Inspection) Partial() bool { return slices.ContainsFunc(i.Answers, Answer.LeftOut) }

func checkExtent(e *evidence) finding {
	var keys []string
	var consequence string
	for _, i := range e.Inspections {
		for _, a := range i.Answers {
			if a.LeftOut() {
				keys = append(keys, a.Key)
			}
		}
		if i.Partial() && i.Months > 0 {
			consequence = ", and sets no next date"
		}
	}
	if keys == nil {
		return finding{}
	}
	return found(Warned, "This inspection is partial%s. Not done: %s.", consequence, strings.Join(keys, ", "))
}

// settleStage takes a beacon to be installed, unless told, if a checklist has checked it on its craft.
func (r *run) settleStage() {
	checkedAboard := func(i Inspection) bool {
		return slices.ContainsFunc(i.Answers, func(a Answer) bool {
			return a.OnAircraft && (a.Result == Passed || a.Result == Failed)
		})
	}
	untold := r.job.Details.Stage == "" && r.Task.Examines() && !r.OnShelf
	if untold && slices.ContainsFunc(r.Inspections, checkedAboard) {
		r.Stage = Installed
	}
}
