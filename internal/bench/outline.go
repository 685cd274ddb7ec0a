package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/text/prose"
)

// A Point is one line of a result in brief.
type Point struct {
	// Result is empty for a remark.
	Result  Result
	Subject string
	Text    prose.Text
	// Advice is what to do next, unless Text says that.
	Advice string
	// Reading is set if the point is a measurement.
	Reading *Reading
}

// NeedsAttention reports whether the result is a failure, a warning or a doubt.
func (r Result) NeedsAttention() bool { return worse(r, Passed) }

// Compare orders results so that the worst comes first.
func (r Result) Compare(other Result) int {
	return slices.Index(severity, other) - slices.Index(severity, r)
}

// Outline returns the result in brief: all that needs attention, worst first, and then the rest in a few lines.
func (r *Record) Outline() []Point {
	points := slices.Concat(r.checkPoints(), r.passPoints(), r.readingPoints(), r.remarkPoints())
	slices.SortStableFunc(points, func(a, b Point) int { return a.Result.Compare(b.Result) })
	return points
}

// checkPoints are the checks that need attention. Each defect of a checklist has a point of its own.
func (r *Record) checkPoints() []Point {
	var points, defects []Point
	for _, a := range r.failedAnswers() {
		defects = append(defects, Point{
			Result: Failed, Subject: "Checklist", Text: prose.Plain(a.Finding()), Advice: cmp.Or(a.Action, defaultAction),
		})
	}
	for _, c := range r.Checks {
		switch {
		case !c.Result.NeedsAttention(), c.ID == transmitterCheck:
		case c.ID == checklistCheck && defects != nil:
			points = append(points, defects...)
		default:
			points = append(points, Point{Result: c.Result, Subject: c.Title(), Text: c.Detail})
		}
	}
	return points
}

// messageChecks are those that a message with no errors has not failed.
var messageChecks = []CheckID{syncCheck, heardCheck, bch1Check, bch2Check, formCheck}

// passPoints sum up the checks that hold.
func (r *Record) passPoints() []Point {
	var points []Point
	add := func(result Result, subject, text string) {
		points = append(points, Point{Result: result, Subject: subject, Text: prose.Plain(text)})
	}
	if r.result(identityCheck) == Passed || r.result(hexIDCheck) == Passed {
		add(Passed, "Hex ID", r.IntendedID.Grouped()+", "+r.IntendedID.Message().Code().String())
	}
	faulty := slices.ContainsFunc(messageChecks, func(id CheckID) bool { return r.result(id) == Failed })
	switch {
	case faulty:
	case r.IDOnly:
		add(NotChecked, "Message", "Hex ID read from the tester; BCH not checked")
	case r.result(bch1Check) == Passed && r.messageNoun() != "message":
		add(Passed, "Message", "Self-test, no errors")
	case r.result(bch1Check) == Passed:
		add(Passed, "Message", "No errors")
	}
	for _, i := range r.Inspections {
		if result := r.result(checklistCheck); result != Failed {
			add(result, "Checklist", i.Tally()+" ("+i.Name+")")
		}
	}
	if r.result(FlashesCheck) == Passed {
		add(Passed, "Flashes", r.Flashes+", no fault")
	}
	for _, c := range r.Checks {
		if c.Result == Passed && (c.ID == stoppedCheck || c.ID == directivesCheck) {
			points = append(points, Point{Result: Passed, Subject: c.Title(), Text: c.Detail})
		}
	}
	return points
}

// mainQuantities are shown even when they are within their limits.
var mainQuantities = []device.Quantity{device.Frequency, device.Power, device.HomerFrequency, device.HomerPower}

// readingPoints has the worst reading of each quantity that needs attention or is a main one, and counts the others.
func (r *Record) readingPoints() []Point {
	warm := slices.DeleteFunc(slices.Clone(r.Readings), func(reading Reading) bool { return reading.WarmUp })
	worst := slices.SortedStableFunc(slices.Values(warm), func(a, b Reading) int {
		return a.Result.Compare(b.Result)
	})
	var points []Point
	seen, others := map[device.Quantity]bool{}, 0
	for _, reading := range worst {
		switch {
		case seen[reading.Quantity]:
		case reading.Result.NeedsAttention(), slices.Contains(mainQuantities, reading.Quantity),
			reading.Quantity == limits.Interval:
			points = append(points, Point{
				Result: reading.Result, Subject: reading.Label(), Text: prose.Plain(reading.Figure()),
				Advice: r.adviceOn(reading), Reading: &reading,
			})
		case reading.Result == Passed:
			others++
		}
		seen[reading.Quantity] = true
	}
	if others > 0 {
		points = append(points, Point{
			Result: Passed, Subject: "Other readings", Text: prose.Sprintf("%d within limits", others),
		})
	}
	return points
}

func (r *Record) adviceOn(reading Reading) string {
	const repair = "If it stays outside its limits, send the beacon for repair."
	limit, _ := r.LimitOf(reading)
	switch {
	case !reading.Result.NeedsAttention():
		return ""
	case reading.Result == Undecided:
		return "Too close to the limit to tell. Use a more accurate instrument."
	case reading.Quantity == limits.Interval:
		return "Check that the tester hears every burst, and retest. " + repair
	case isPower(reading.Measurement) && reading.Value < limit.Low, reading.Quantity == device.HomerPower:
		return "Check the coax and the pad, then test into a 50 Ω load."
	case isPower(reading.Measurement):
		return "Check the value of the pad, and retest. " + repair
	case reading.Quantity == device.Frequency, reading.Quantity == device.HomerFrequency:
		return "Check the tester's calibration, and retest. " + repair
	}
	return "Retest. " + repair
}

// LimitOf returns as numbers the limit that a reading was held against, unless it had none that is known today.
func (r *Record) LimitOf(reading Reading) (limits.Limit, bool) {
	heard, _ := r.Heard()
	return limits.Described(reading.Limit, reading.Measurement, cmp.Or(heard.Message, r.IntendedID.Message()))
}

// remarkPoints say what the job has left undone.
func (r *Record) remarkPoints() []Point {
	var points []Point
	if parts := unmeasuredParts(r.Readings); parts != nil && len(r.Bursts) > 0 {
		points = append(points, Point{Subject: "Not measured", Text: prose.Plain(strings.Join(parts, ", "))})
	}
	for _, c := range r.Checks {
		stillToDo := c.ID == handoverCheck || c.ID == unmendedCheck || c.ID == installedCheck && !r.showsFitted()
		if c.ID == notesCheck {
			points = append(points, Point{Subject: "Notes", Text: prose.Plain("See the details for advice on this model")})
		}
		if c.Result == NotChecked && stillToDo && r.Verdict == Pass {
			points = append(points, Point{Subject: "To do", Text: c.Detail})
		}
	}
	return points
}

// unmeasuredParts names the parts of the transmitter of which there is no reading at all.
func unmeasuredParts(readings []Reading) []string {
	return partsWithout(readings, func(Reading) bool { return true })
}

// Tally counts a checklist's answers, as in "5 passed, 1 not applicable".
func (i Inspection) Tally() string {
	counts := map[Result]int{}
	for _, a := range i.Answers {
		if a.Failed() {
			counts[Failed]++
		} else {
			counts[a.Result]++
		}
	}
	var parts []string
	add := func(result Result, words string) {
		if n := counts[result]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, words))
		}
	}
	add(Failed, "NOT PASSED")
	add(NotChecked, "NOT ANSWERED")
	add(Passed, "passed")
	add(Warned, "doubtful")
	add(Noted, "recorded only")
	add(NotApplicable, "not applicable")
	return strings.Join(parts, ", ")
}
