package bench

import (
	"slices"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/model"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/text/prose"
)

// A CheckID identifies a check to code and to scripts. It never changes.
type CheckID string

// The checks that code refers to.
const (
	syncCheck        CheckID = "self_test_sync"
	heardCheck       CheckID = "burst_heard"
	bch1Check        CheckID = "bch1"
	bch2Check        CheckID = "bch2"
	formCheck        CheckID = "message_form"
	handoverCheck    CheckID = "to_register"
	hexIDCheck       CheckID = "hex_id"
	oneIDCheck       CheckID = "one_id"
	identityCheck    CheckID = "identity"
	LabelCheck       CheckID = "label"
	RegisteredCheck  CheckID = "registration"
	positionCheck    CheckID = "position"
	BatteryCheck     CheckID = "battery"
	installedCheck   CheckID = "installed_check"
	transmitterCheck CheckID = "transmitter"
	checklistCheck   CheckID = "checklist"
	placeCheck       CheckID = "which_beacon"
	releaseCheck     CheckID = "hydrostatic_release"
	unmendedCheck    CheckID = "earlier_defect"
	FlashesCheck     CheckID = "flashes"
	figuresCheck     CheckID = "figures"
	stoppedCheck     CheckID = "stopped"
	useCheck         CheckID = "battery_use"
	notesCheck       CheckID = "model_notes"
	directivesCheck  CheckID = "directives"
	newBatteryCheck  CheckID = "new_battery"
	ReportCheck      CheckID = "report"
	ExtentCheck      CheckID = "extent"
	CodingCheck      CheckID = "coding"
)

// A checker is one check. Scripts match its name too, so that never changes either.
type checker struct {
	id    CheckID
	name  string
	check func(*evidence) finding
}

// checks is every check that a job makes. The first to fail is given as the reason.
var checks = []checker{
	{syncCheck, "Self-test sync", checkSync},
	{"read_back", "Read-back", checkReadBack},
	{heardCheck, "Burst heard", checkHeard},
	{bch1Check, "BCH-1", eachBurst(checkBCH1)},
	{bch2Check, "BCH-2", eachBurst(checkBCH2)},
	{formCheck, "Message form", eachBurst(checkForm)},
	{hexIDCheck, "Hex ID", eachBurst(checkID)},
	{oneIDCheck, "One ID", checkOneID},
	{identityCheck, "Identity", checkIdentity},
	{"as_ordered", "As ordered", checkOrdered},
	{"format_and_homer", "Format and homer", eachBurst(checkFormat)},
	{"beacon_report", "Beacon's own report", eachBurst(checkReport)},
	{"in_service", "In service", checkInService},
	{"source", "Source", checkSource},
	{ReportCheck, "Report", checkReported},
	{LabelCheck, "Label", checkLabel},
	{RegisteredCheck, "Registration", checkRegistered},
	{"renewal", "Renewal", checkRenewal},
	{positionCheck, "Position", eachBurst(checkPosition)},
	{transmitterCheck, "Transmitter", checkReadings},
	{FlashesCheck, "Flashes", checkFlashes},
	{stoppedCheck, "Stopped", checkStopped},
	{"meter", "Meter", checkMeter},
	{"calibration", "Calibration", checkCalibration},
	{checklistCheck, "Checklist", checkInspections},
	{figuresCheck, "Figures", checkFigures},
	{ExtentCheck, "Extent", checkExtent},
	{BatteryCheck, "Battery", checkBattery},
	{newBatteryCheck, "New battery", checkNewBattery},
	{"battery_life", "Battery life", checkBatteryLife},
	{useCheck, "Battery use", checkBatteryUse},
	{releaseCheck, "Hydrostatic release", checkRelease},
	{CodingCheck, "Coding", checkCoding},
	{"unique_id", "Unique ID", checkUnique},
	{"same_id", "Same ID", checkChanged},
	{placeCheck, "Which beacon", checkPlace},
	{"same_aircraft", "Same aircraft", checkMoved},
	{handoverCheck, "To register", checkHandover},
	{unmendedCheck, "Earlier defect", checkUnmended},
	{"removed", "Removed ELT", checkAbsence},
	{installedCheck, "Installed check", checkInstalled},
	{"model", "Model", checkModel},
	{directivesCheck, "Directives", checkDirectives},
	{"known_cause", "Known cause", checkWrongID},
	{notesCheck, "Notes", checkNotes},
}

// checkTitles has today's words for the checks whose released names differ from them.
var checkTitles = map[CheckID]string{
	heardCheck:      "Burst received",
	syncCheck:       "Self-test mode",
	oneIDCheck:      "Other IDs",
	formCheck:       "Message format",
	"beacon_report": "Beacon status",
	"source":        "Tester",
	installedCheck:  "Installed test",
	stoppedCheck:    "Switched off",
	"as_ordered":    "As requested",
}

// evidence is all that the checks may look at.
type evidence struct {
	*Record
	rules *national.Rules
	// memory is what the history knows of the craft and the beacon.
	memory history.Memory
	// stranger is what it knows of a beacon that was heard in place of the intended one.
	stranger history.Memory
	// audit is that of an intended ID which was given or heard, not planned.
	audit *Audit
	// model is the beacon's, and expected that of the one which was meant. Either is nil if it is not known.
	model, expected *model.Model
	// approved are the models that have the TAC in its ID, and involved those with one in any ID of the job.
	approved, involved model.Catalogue
	// reported is the Report, or only what must be said of figures that were not taken.
	reported *Report
	// beforeWrite is how many of the unjudged bursts came before the write was done.
	beforeWrite int
	// missedBands are those on which the meter saw nothing, in MHz.
	missedBands []string
	// meterDoubts say why its readings are missing or may be wrong, and meterOn is the band that it was last set to.
	meterDoubts []string
	meterOn     band
}

// A finding is a check's answer. The zero finding means that the check does not apply.
type finding struct {
	result Result
	detail prose.Text
	// partial is set for a pass that leaves part of its subject unjudged.
	partial bool
}

func found(result Result, format string, args ...any) finding {
	return finding{result: result, detail: prose.Sprintf(format, args...)}
}

// judge fills in the checks and the verdict.
func (e *evidence) judge() {
	if e.Task.Has(Removes) {
		e.Checks, e.Verdict = []Check{}, Recorded
		if !e.Stopped.IsZero() {
			e.Verdict = Incomplete
		}
		return
	}
	all := slices.Concat(e.Unjudged, e.Bursts)
	e.Alarm = !e.Shielded && slices.ContainsFunc(all, Live)
	e.Simulated = e.usedSimulator() || slices.ContainsFunc(all, isSimulated)
	e.IDOnly = slices.ContainsFunc(e.Bursts, trusted) && !slices.ContainsFunc(e.Bursts, hasBCH)
	e.Checks = nil
	for _, c := range checks {
		f := c.check(e)
		if f.result != "" {
			e.Checks = append(e.Checks, Check{ID: c.id, Name: c.name, Result: f.result, Detail: f.detail, Partial: f.partial})
		}
	}
	e.Verdict = e.verdict()
}

// verdict is a pass only if no check has failed, and the job ran to its end with
// all the bursts that it wanted and something to hold them against.
func (e *evidence) verdict() Verdict {
	switch {
	case e.firstFailure() != nil:
		return Fail
	case !e.Stopped.IsZero(), len(e.Bursts) < max(e.Wanted, 1), e.result(checklistCheck) == NotChecked:
		return Incomplete
	case e.MayBeOn(), e.Task.Examines() && (e.audit == nil || e.unproven()):
		return Incomplete
	}
	return Pass
}

func (e *evidence) usedSimulator() bool {
	devices := []device.Info{e.Programmer, e.Tester, e.HomerTester, e.Meter}
	return slices.ContainsFunc(devices, func(info device.Info) bool { return info.Origin == device.Simulated })
}

// severity orders results, so that the worst burst speaks for all.
var severity = []Result{"", NotChecked, Passed, Undecided, Warned, Failed}

func worse(a, b Result) bool { return slices.Index(severity, a) > slices.Index(severity, b) }

// eachBurst makes a check of every burst that has bits to look at. One that has
// none has already failed checkHeard.
func eachBurst(check func(*evidence, frame.Message) finding) func(*evidence) finding {
	return func(e *evidence) finding {
		var worst finding
		for i, b := range e.Bursts {
			if b.Message.IsZero() {
				continue
			}
			f := check(e, b.Message)
			if !worse(f.result, worst.result) {
				continue
			}
			worst = f
			if worse(f.result, Passed) {
				worst.detail = prose.Concat(e.burstLabel(i), f.detail)
			}
		}
		return worst
	}
}

// burstLabel begins a finding about one of several bursts.
func (e *evidence) burstLabel(index int) prose.Text {
	if len(e.Bursts) == 1 {
		return prose.Text{}
	}
	return prose.Sprintf("Burst %d of %d: ", index+1, len(e.Bursts))
}
