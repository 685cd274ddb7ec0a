package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
)

// The checks of what the technician states, and the dates that follow from it.

func checkInspections(e *evidence) finding {
	var failed, titles []string
	unfinished := false
	for _, inspection := range e.Inspections {
		if other := e.notCoveredBy(inspection); other != "" {
			return found(Failed, "The checklist \"%s\" is not for %s, and this beacon is one or is coded as one. "+
				"Recode the beacon, or use the checklist for its type.", inspection.Title, other)
		}
		titles = append(titles, inspection.Title)
		for _, a := range inspection.Answers {
			if a.Failed() {
				failed = append(failed, a.Finding())
			}
			unfinished = unfinished || a.Result == NotChecked
		}
	}
	switch {
	case len(failed) > 0:
		return found(Failed, "%s.", strings.Join(failed, ". "))
	case unfinished:
		return found(NotChecked, "The checklist was not finished.")
	case len(titles) > 0:
		return found(Passed, "Every item that applies has passed: %s.", strings.Join(titles, "; "))
	}
	return finding{}
}

// notCoveredBy returns the type of beacon that this is said or coded to be, if a checklist is not for that.
func (e *evidence) notCoveredBy(inspection Inspection) string {
	sender := e.sender().Code()
	said := beacon.Kind(e.Coding.Ordered[encoder.Kind]).Type()
	// Some countries give a PLB an ELT's code, so there the technician's word comes first.
	types := []frame.Beacon{beacon.KindOf(sender).Type(), cmp.Or(said, beacon.TypeOf(sender))}
	for _, is := range types {
		if is != "" && len(inspection.Beacons) > 0 && !slices.Contains(inspection.Beacons, is) {
			return string(is) + "s"
		}
	}
	return ""
}

// checkRenewal finds a registration that has run out, where the country wants it renewed.
// A date that was only assumed proves nothing.
func checkRenewal(e *evidence) finding {
	due := e.renewal()
	switch {
	case e.rules.Registration.RenewalYears == 0, e.Task.Erases(), due.Assumed, due.Date >= calendar.Of(e.Started):
		return finding{}
	case e.RegisteredOn == "":
		return found(Warned, "Record %d shows that this was due on %s: %s. Tell the owner. "+
			"If it has been done, use ‹registered-on› to enter the date.",
			e.memory.Renewal.Record, due.Date, due.What)
	}
	return found(Warned, "The registration date is %s, so this was due on %s: %s. Tell the owner.",
		e.RegisteredOn, due.Date, due.What)
}

// checkBattery fails only an inspection: a flat date says nothing of the coding.
func checkBattery(e *evidence) finding {
	switch {
	case e.BatteryExpiry == "":
		return finding{}
	case calendar.Of(e.Started).Doubts(e.BatteryExpiry):
		return found(Warned, "The battery expiry date %s is too far ahead. Check the year on its label.", e.BatteryExpiry)
	case e.BatteryExpiry >= calendar.Of(e.Started):
		return finding{}
	}
	result, advice := Warned, "Replace it before the beacon goes into service."
	if e.inspects() {
		result, advice = Failed, "Replace it."
	}
	if record := e.source(recalledBattery); record != 0 {
		return found(result, "Record %d shows that the battery expired on %s. "+
			"%s If that has been done, use ‹battery-expiry› to enter the new date.",
			record, e.BatteryExpiry, advice)
	}
	return found(result, "The battery expired on %s. %s", e.BatteryExpiry, advice)
}

// checkNewBattery points out what contradicts the word that the battery was replaced.
func checkNewBattery(e *evidence) finding {
	if !e.ChangedBattery() {
		return finding{}
	}
	for _, i := range e.Inspections {
		for _, a := range i.Answers {
			if a.ForNewBattery && a.Result == NotApplicable {
				return found(Warned, "The battery was replaced, but the item %s, about a new battery, was answered n/a.", a.Key)
			}
		}
	}
	const leastMonths = 12
	if e.BatteryExpiry < calendar.Of(e.Started).AddMonths(leastMonths) {
		return found(Warned, "The new battery expires on %s, within a year. Check that this is not the old battery's date.",
			e.BatteryExpiry)
	}
	return finding{}
}

// checkRelease treats an EPIRB's hydrostatic release as checkBattery does its battery.
func checkRelease(e *evidence) finding {
	today, result := calendar.Of(e.Started), Warned
	if e.inspects() {
		result = Failed
	}
	switch record := e.source(recalledRelease); {
	case e.ReleaseExpiry == "":
		return finding{}
	case today.Doubts(e.ReleaseExpiry):
		return found(Warned, "The hydrostatic release's date %s is too far ahead. Check the year.", e.ReleaseExpiry)
	case e.ReleaseExpiry >= today:
		return finding{}
	case record != 0:
		return found(result, "Record %d shows that the hydrostatic release expired on %s. Replace it. "+
			"If that has been done, use ‹release-expiry› to enter the new date.", record, e.ReleaseExpiry)
	}
	return found(result, "The hydrostatic release expired on %s. Replace it.", e.ReleaseExpiry)
}

func checkCalibration(e *evidence) finding {
	var overdue []string
	for _, i := range e.Instruments {
		if calendar.Of(e.Started).Doubts(i.CalibrationDue) {
			return found(Warned, "The calibration due date %s is too far ahead. Check the year on the label of %s.",
				i.CalibrationDue, i.Name)
		}
		if i.CalibrationDue != "" && i.CalibrationDue < calendar.Of(e.Started) {
			overdue = append(overdue, fmt.Sprintf("%s was due on %s", i.Name, i.CalibrationDue))
		}
	}
	if len(overdue) == 0 {
		return finding{}
	}
	return found(Warned, "Calibration is overdue: %s.", strings.Join(overdue, "; "))
}

// dates returns what falls due after a job that has passed.
func (e *evidence) dates() []history.Due {
	if e.Verdict == Recorded {
		return e.dueBack()
	}
	if e.Verdict != Pass || e.Task.Erases() {
		return nil
	}
	var dates []history.Due
	today := calendar.Of(e.Started)
	if e.BatteryExpiry != "" {
		dates = append(dates, history.BatteryChange(e.BatteryExpiry))
	}
	if e.ReleaseExpiry != "" {
		dates = append(dates, history.ReleaseChange(e.ReleaseExpiry))
	}
	for _, i := range e.Inspections {
		if i.Months > 0 && !i.Partial() {
			next := i.NextAfter(today)
			if e.Task.Has(Transmits) && i.Name == string(e.Task) {
				next.Kind = history.PerformanceDue
			}
			dates = append(dates, next)
		}
	}
	dates = append(dates, slices.DeleteFunc(e.directiveDates(), func(d history.Due) bool { return d.Date == "" })...)
	if e.rules.Registration.RenewalYears > 0 && !e.OnShelf && !e.IntendedID.Message().Code().Test {
		dates = append(dates, e.renewal())
	}
	return dates
}

// DueByDate returns what falls due after the job, soonest first.
func (r *Record) DueByDate() []history.Due {
	return slices.SortedStableFunc(slices.Values(r.Due), func(a, b history.Due) int { return cmp.Compare(a.Date, b.Date) })
}

// NextAfter returns when an inspection that was done on a day is due again.
func (i Inspection) NextAfter(day calendar.Date) history.Due {
	next := day.AddMonths(i.Months)
	if i.CalendarMonths {
		next = next.MonthEnd()
	}
	return history.Due{Kind: history.InspectionDue, What: i.Title, Checklist: i.Name, Date: next}
}

// renewal returns when the registration must be renewed. A new ID is registered
// today. An old one was registered at some time before, which may not be known.
func (e *evidence) renewal() history.Due {
	registered := cmp.Or(e.RegisteredOn, calendar.Of(e.Started))
	newID := e.Task.Has(Recodes) && !e.Old.ID().Matches(e.IntendedID)
	due := history.Due{
		Kind:    history.RegistrationDue,
		What:    cmp.Or(e.rules.Registration.Renewal, "Registration renewal"),
		Date:    registered.AddMonths(12 * e.rules.Registration.RenewalYears),
		Assumed: e.RegisteredOn == "" && !newID,
	}
	if due.Assumed {
		return cmp.Or(e.memory.Renewal.Value, due)
	}
	return due
}
