package bench

import (
	"fmt"
	"slices"
	"strings"
)

// How much of an inspection was done, and where.

// LeftOut reports whether a required item was answered n/a. One with no note cannot have been required.
func (a Answer) LeftOut() bool { return a.Result == NotApplicable && !a.Optional && a.Note != "" }

// Partial reports whether a required item was left out. Such an inspection sets no next date.
func (i Inspection) Partial() bool { return slices.ContainsFunc(i.Answers, Answer.LeftOut) }

// Partial reports whether any of the job's checklists is.
func (r *Record) Partial() bool { return slices.ContainsFunc(r.Inspections, Inspection.Partial) }

// PartialOn reports whether the checklist of a name is.
func (r *Record) PartialOn(checklist string) bool {
	return slices.ContainsFunc(r.Inspections, func(i Inspection) bool { return i.Name == checklist && i.Partial() })
}

// Extent says what a partial inspection left out, or returns "".
func (r *Record) Extent() string {
	var keys []string
	var consequence string
	for _, i := range r.Inspections {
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
		return ""
	}
	return fmt.Sprintf("This inspection is partial%s. Not done: %s.", consequence, strings.Join(keys, ", "))
}

func checkExtent(e *evidence) finding {
	if e.Partial() {
		return found(Warned, "%s", e.Extent())
	}
	for _, i := range e.Inspections {
		for _, a := range i.Answers {
			if e.OnShelf && a.OnAircraft && a.Result == Passed {
				return found(Warned, "The item %s has passed, but it can be checked only on an aircraft, and the job names none. "+
					"Use ‹mark›, or answer it n/a.", a.Key)
			}
		}
	}
	return finding{}
}

// conditionChecks are those whose warning is about the beacon's fitness for service, and not about its papers.
var conditionChecks = []CheckID{
	BatteryCheck, releaseCheck, transmitterCheck, "calibration",
	FlashesCheck, figuresCheck, useCheck, directivesCheck,
}

// ForLogbook returns the warnings that belong in a logbook. Those on the coding may speak of our sources.
func (r *Record) ForLogbook() []Check {
	var all []Check
	for _, c := range r.Checks {
		elsewhere := c.ID == CodingCheck || c.ID == ExtentCheck || c.ID == newBatteryCheck
		if c.Result == Warned && !elsewhere || c.ID == unmendedCheck {
			all = append(all, c)
		}
	}
	return all
}

// Reservations returns the findings of a pass that keep the beacon from being approved for service.
func (r *Record) Reservations() []Check {
	var all []Check
	for _, c := range r.Checks {
		if c.Result == Warned && slices.Contains(conditionChecks, c.ID) || c.ID == unmendedCheck {
			all = append(all, c)
		}
	}
	return all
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
