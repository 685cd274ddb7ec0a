package bench

import (
	"cmp"
	"fmt"
	"slices"

	"beaconbench/internal/bench/limits"
	"beaconbench/internal/text/prose"
)

// A Discrepancy is something that a job has failed, as the owner is told of it.
type Discrepancy struct {
	Defect prose.Text
	Action string
}

const (
	repairAction  = "Repair or replace the beacon, and test it again."
	recodeAction  = "Have the beacon correctly coded, and register its new ID."
	readingAction = "Check the coax and its connectors. If they are good, repair or replace the beacon."
	defaultAction = "Fix the defect, and inspect again."
)

// actions say what the owner must have done when a check fails, if that is not a repair.
var actions = map[CheckID]string{
	identityCheck:   recodeAction,
	hexIDCheck:      recodeAction,
	CodingCheck:     recodeAction,
	"as_ordered":    recodeAction,
	"in_service":    recodeAction,
	installedCheck:  "Check any programming dongle, and have the beacon correctly coded.",
	oneIDCheck:      "Test the beacon again, with no other beacon nearby.",
	RegisteredCheck: "Correct the registration so that it has the ID which the beacon sends, or recode the beacon.",
	LabelCheck:      "Fit a label with the ID which the beacon sends, or recode the beacon.",
	BatteryCheck:    "Replace the battery, and mark its expiry date on the beacon.",
	useCheck:        "Replace the battery, and mark its expiry date on the beacon.",
	FlashesCheck:    "Find the cause with the manufacturer's manual, repair it, and test again.",
	releaseCheck:    "Replace the hydrostatic release.",
	positionCheck:   "Check the navigation input and its wiring, and test again.",
	checklistCheck:  "Fit a beacon of the required type, or have this one correctly coded.",
}

// Discrepancies returns all that the job has failed: each item of a checklist, each reading and each other check.
func (r *Record) Discrepancies() []Discrepancy {
	var all []Discrepancy
	for _, a := range r.failedAnswers() {
		all = append(all, Discrepancy{prose.Plain(a.Finding() + "."), cmp.Or(a.Action, defaultAction)})
	}
	itemFailed := all != nil
	for _, p := range r.readingPoints() {
		if p.Result == Failed {
			defect := fmt.Sprintf("%s is %s. The limit is %s.", p.Subject, p.Text, p.Reading.Limit)
			action := readingAction
			if p.Reading.Quantity == limits.Interval {
				action = repairAction
			}
			all = append(all, Discrepancy{prose.Plain(defect), action})
		}
	}
	for _, c := range r.Checks {
		told := c.ID == transmitterCheck || c.ID == checklistCheck && itemFailed
		if c.Result == Failed && !told {
			all = append(all, Discrepancy{c.Detail, cmp.Or(actions[c.ID], repairAction)})
		}
	}
	return all
}

func (r *Record) failedAnswers() []Answer {
	var all []Answer
	for _, i := range r.Inspections {
		all = append(all, i.Answers...)
	}
	return slices.DeleteFunc(all, func(a Answer) bool { return !a.Failed() })
}
