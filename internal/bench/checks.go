package bench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/rules/national"
)

// evidence is all that the checks may look at.
type evidence struct {
	*Record
	rules *national.Rules
	// history is the logbook's passes that concern this beacon, ID or aircraft, newest first.
	history []Record
	// audit is that of an intended ID which was given, not planned.
	audit *Audit
	// missed are the bands on which the meter saw nothing.
	missed []string
}

// A finding is a check's answer. The zero finding means that it does not apply.
type finding struct {
	result Result
	detail string
}

func found(result Result, format string, args ...any) finding {
	return finding{result, fmt.Sprintf(format, args...)}
}

// checks is every check that a job makes. The first to fail is given as the reason.
var checks = []struct {
	name  string
	check func(*evidence) finding
}{
	{"Self-test sync", checkSync},
	{"Read-back", checkReadBack},
	{"Burst heard", checkHeard},
	{"BCH-1", eachBurst(checkBCH1)},
	{"BCH-2", eachBurst(checkBCH2)},
	{"Message form", eachBurst(checkForm)},
	{"Hex ID", eachBurst(checkID)},
	{"One ID", checkOneID},
	{"Identity", checkIdentity},
	{"As ordered", checkOrdered},
	{"Format and homer", eachBurst(checkFormat)},
	{"Beacon's own report", eachBurst(checkReport)},
	{"In service", checkInService},
	{"Source", checkSource},
	{"Label", func(e *evidence) finding { return e.compare("label", e.Label) }},
	{"Registration", func(e *evidence) finding { return e.compare("register", e.Registered) }},
	{"Position", checkPosition},
	{"Transmitter", checkReadings},
	{"Meter", checkMeter},
	{"Calibration", checkCalibration},
	{"Checklist", checkInspections},
	{"Battery", checkBattery},
	{"Coding", checkCoding},
	{"Unique ID", checkUnique},
	{"Same ID", checkChanged},
	{"Same aircraft", checkMoved},
	{"Installed check", checkInstalled},
}

// judge fills in the checks and the verdict. A pass needs the job to have run
// to its end, with all the bursts it wanted, and no check to have failed.
func (e *evidence) judge() {
	all := slices.Concat(e.Unjudged, e.Bursts)
	e.Alarm = !e.Shielded && slices.ContainsFunc(all, Live)
	e.Simulated = slices.Contains([]device.Origin{e.Programmer.Origin, e.Tester.Origin, e.HomerTester.Origin, e.Meter.Origin}, device.Simulated) ||
		slices.ContainsFunc(all, func(b device.Burst) bool { return b.Simulated })
	e.IDOnly = slices.ContainsFunc(e.Bursts, trusted) &&
		!slices.ContainsFunc(e.Bursts, func(b device.Burst) bool { return b.Message.BCH1() != frame.BCHAbsent })
	e.Checks = nil
	for _, c := range checks {
		if f := c.check(e); f.result != "" {
			e.Checks = append(e.Checks, Check{c.name, f.result, f.detail})
		}
	}
	switch {
	case slices.ContainsFunc(e.Checks, func(c Check) bool { return c.Result == Failed }):
		e.Verdict = Fail
	case e.Stopped != "" || len(e.Bursts) < max(e.Wanted, 1) || e.Task.Examines() && (e.audit == nil || e.unproven()):
		e.Verdict = Incomplete
	default:
		e.Verdict = Pass
	}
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
			if f := check(e, b.Message); worse(f.result, worst.result) {
				if worst = f; worse(f.result, Passed) {
					worst.detail = e.which(i) + f.detail
				}
			}
		}
		return worst
	}
}

func (e *evidence) which(burst int) string {
	if len(e.Bursts) == 1 {
		return ""
	}
	return fmt.Sprintf("Burst %d of %d: ", burst+1, len(e.Bursts))
}

// trusted reports whether the ID of a burst means anything.
func trusted(b device.Burst) bool {
	return b.Damage == "" && !b.Message.IsZero() && b.Message.BCH1() != frame.BCHBad
}

func checkSync(e *evidence) finding {
	has := func(sync frame.Sync) bool {
		return slices.ContainsFunc(e.Bursts, func(b device.Burst) bool { return b.FrameSync() == sync })
	}
	live := slices.ContainsFunc(e.Unjudged, Live) || slices.ContainsFunc(e.Bursts, Live)
	switch {
	case live && !e.Shielded:
		return found(Failed, "A burst had normal sync, which raises a distress alert. Switch the beacon off and call the rescue coordination centre.")
	case has(frame.SyncDamaged):
		return found(Failed, "The frame sync is neither self-test nor normal. Repeat the test; if the beacon was switched on, switch it off.")
	case live:
		return found(Warned, "A burst had normal sync. The technician states that the beacon was shielded.")
	case has(frame.SyncNormal):
		return found(Passed, "The burst had normal sync, but satellites raise no alert for a system beacon.")
	case has(frame.SyncUnknown):
		return found(NotChecked, "The source does not show whether the burst was a self-test.")
	case len(e.Bursts) == 0:
		return finding{}
	}
	return found(Passed, "The burst was a self-test, which satellites ignore.")
}

func checkReadBack(e *evidence) finding {
	held := e.ReadBack
	switch {
	case !e.Task.Writes():
		return finding{}
	case held.IsZero():
		return found(NotChecked, "The code was not read back.")
	case held == e.Old && !held.ID().Matches(e.IntendedID):
		return found(Failed, "The beacon ignored the write, and still holds %s. Check the cable and that the beacon is in programming mode.", Whose(held))
	case !held.ID().Matches(e.IntendedID):
		return found(Failed, "The beacon does not hold the intended code: %s.", Difference(e.IntendedID, held.ID()))
	case !held.Sound() || held.Filler():
		return found(Failed, "What the beacon holds is damaged: %s.", strings.Join(held.Warnings(), "; "))
	case held.Sync() == frame.SyncSelfTest:
		return found(Failed, "The beacon holds self-test sync as its working sync, so its alert would be ignored.")
	case held.IDOnly() && held.String() != held.ID().String():
		return found(Warned, "The programmer shows %s, which is the intended ID with a position in it. Make sure that it was copied rightly.", held)
	case held.IDOnly():
		return found(Passed, "The ID that the programmer shows is the intended one (%s).", e.Programmer.Origin)
	case held.WithSync(frame.SyncNormal) == e.Intended:
		return found(Passed, "The beacon holds the intended message, bit for bit.")
	case e.departure(held) != "":
		return found(Failed, "The ID is right, but the beacon does not hold what was ordered: %s.", e.departure(held))
	case held == e.Old && held.Code() != e.Intended.Code():
		return found(Failed, "The beacon ignored the write: its old message has the same ID, but is not the one written.")
	}
	return found(Warned, "The ID is right, but the beacon holds %s where %s was written.", held, e.Intended)
}

// DamageOf says, in a sentence with no full stop, why a burst is not to be trusted.
func DamageOf(b device.Burst) string {
	damage := strings.TrimSuffix(b.Damage, ".")
	if rest, ok := strings.CutPrefix(damage, "the burst is cut short"); ok {
		return "The burst is cut short" + rest
	}
	return "The report of the burst is damaged: " + damage
}

func checkHeard(e *evidence) finding {
	for i, b := range e.Bursts {
		if b.Damage != "" || b.Message.IsZero() {
			return found(Failed, "%s%s. Repeat the test.", e.which(i), DamageOf(b))
		}
	}
	switch n := len(e.Bursts); {
	case n == 0:
		return found(NotChecked, "No burst was heard, so nothing of the transmission was checked.")
	case n < e.Wanted:
		return found(NotChecked, "Only %d of %d bursts came.", n, e.Wanted)
	case n == 1:
		return found(Passed, "One burst (%s).", e.Tester.Origin)
	default:
		return found(Passed, "%d bursts (%s).", n, e.Tester.Origin)
	}
}

func judgeBCH(name string, state frame.BCH, m frame.Message) finding {
	if state == frame.BCHOK {
		return found(Passed, "Right as received.")
	}
	warnings := m.Warnings()
	i := slices.IndexFunc(warnings, func(w string) bool { return strings.HasPrefix(w, name) })
	return found(Failed, "%s. Repeat the test; if it happens again, suspect the beacon.", warnings[i])
}

func checkBCH1(_ *evidence, m frame.Message) finding {
	if m.BCH1() == frame.BCHAbsent {
		return found(NotChecked, "The source does not give the BCH bits.")
	}
	return judgeBCH("BCH", m.BCH1(), m)
}

func checkBCH2(_ *evidence, m frame.Message) finding {
	switch {
	case m.BCH2() != frame.BCHAbsent:
		return judgeBCH("BCH-2", m.BCH2(), m)
	case m.Protocol() == frame.SecondGeneration:
		return finding{}
	case m.IDOnly():
		return found(NotChecked, "The source does not give the BCH bits.")
	case m.Protocol() == frame.Orbitography:
		return found(NotChecked, "An orbitography message has none.")
	case m.Filler():
		return found(Failed, "Bits 113-144 are all ones or all zeros where PDF-2 should be. Either they are stuck in the beacon, or the source filled them in.")
	case !m.Cut():
		return found(NotChecked, "A short message has none.")
	case m.Protocol() == frame.ELTDT || m.Sync() == frame.SyncNormal:
		return found(Failed, "The long message stops at bit 112, which only a self-test may, and never an ELT(DT)'s.")
	case m.Sync() == frame.SyncUnknown:
		return found(Warned, "The long message stops at bit 112, as only a self-test may. Make sure that no digits were lost.")
	}
	return found(NotChecked, "The self-test stops at bit 112, as C/S T.001 allows.")
}

func checkForm(_ *evidence, m frame.Message) finding {
	if m.BCH1() == frame.BCHBad || m.BCH2() == frame.BCHBad {
		return found(NotChecked, "The bits cannot be trusted.")
	}
	if faults := m.Faults(); len(faults) > 0 {
		return found(Failed, "No working beacon sends this. %s.", strings.Join(faults, ". "))
	}
	var odd []string
	for _, f := range m.Fields() {
		if f.Warning != "" {
			odd = append(odd, fmt.Sprintf("%s (bits %s) reads %s: %s.", f.Name, f.Bits(), f.Value, f.Warning))
		}
	}
	if m.Code().Cancellation {
		if m.Sync() == frame.SyncSelfTest {
			return found(Failed, "No working beacon sends this. Its self-test is the message that cancels an alert.")
		}
		odd = append(odd, "This is a cancellation message, not an ordinary self-test.")
	}
	switch {
	case len(odd) > 0:
		return found(Warned, "%s", strings.Join(odd, " "))
	case m.IDOnly():
		return found(NotChecked, "Only the ID was seen.")
	}
	return found(Passed, "Fixed bits and fields are as the standard lays down.")
}

func checkID(e *evidence, m frame.Message) finding {
	id := m.ID()
	switch {
	case e.Task.Examines():
		return finding{}
	case m.BCH1() == frame.BCHBad:
		return found(NotChecked, "The bits that hold the ID cannot be trusted.")
	case !id.Matches(e.IntendedID):
		return found(Failed, "Wrong ID: %s.%s", Difference(e.IntendedID, id), e.explainWrongID(id))
	case m.BCH1() == frame.BCHCorrected:
		return found(NotChecked, "It is the intended ID only after correction.")
	case id != e.IntendedID:
		return found(Warned, "The first 15 digits are the intended ones. The rest of the vessel ID was not compared.")
	case m.IDOnly() && m.String() != id.String():
		return found(Passed, "%s is the intended ID; the source shows it with position bits in it.", Whose(m))
	}
	return found(Passed, "%s is the intended ID.", Whose(m))
}

func (e *evidence) explainWrongID(id frame.ID) string {
	var text string
	for _, past := range e.history {
		if !past.Simulated && past.IntendedID.Matches(id) && past.Aircraft.Mark != "" {
			text = fmt.Sprintf(" Record %d has that ID on %s.", past.Number, past.Aircraft.Mark)
			break
		}
	}
	if e.inAircraft() && (e.ReadBack.ID().Matches(e.IntendedID) || e.Stage == Installed) {
		text += " Look for a dongle or programming adapter that rewrites the beacon."
	}
	return text
}

func checkOneID(e *evidence) finding {
	var ids []frame.ID
	for _, b := range e.Bursts {
		if id := b.Message.ID(); trusted(b) && !slices.ContainsFunc(ids, id.Matches) {
			ids = append(ids, id)
		}
	}
	stranger := slices.IndexFunc(e.Unjudged, func(b device.Burst) bool { return trusted(b) && !slices.ContainsFunc(ids, b.Message.ID().Matches) })
	switch {
	case len(ids) > 1:
		return found(Failed, "The bursts carry %d different IDs, among them %s and %s.", len(ids), ids[0], ids[1])
	case len(ids) == 1 && !e.Task.Writes() && stranger >= 0:
		return found(Warned, "A further burst, which was not judged, carries another ID: %s. Repeat the test with more bursts.", Whose(e.Unjudged[stranger].Message))
	case len(ids) == 1 && len(e.Bursts) > 1:
		return found(Passed, "Every burst that could be read carries the same ID.")
	}
	return finding{}
}

func checkSource(e *evidence) finding {
	if i := slices.IndexFunc(e.Bursts, func(b device.Burst) bool { return b.Caution != "" }); i >= 0 {
		return found(Warned, "%s%s", e.which(i), sentence(errors.New(e.Bursts[i].Caution)))
	}
	if slices.ContainsFunc(e.Bursts, func(b device.Burst) bool { return b.Repaired }) {
		return found(Warned, "This receiver repairs bursts before it reports them, so bit errors that it corrected cannot be seen here.")
	}
	return finding{}
}

// compare holds an ID that is written down somewhere against the intended one.
func (e *evidence) compare(where string, id frame.ID) finding {
	switch {
	case id.IsZero(), e.IntendedID.IsZero():
		return finding{}
	case id.Matches(e.IntendedID) && e.Task.Examines():
		return found(Passed, "The %s has the ID that was heard.", where)
	case id.Matches(e.IntendedID):
		return found(Passed, "The %s has the intended ID.", where)
	case id.Message().ID().Matches(e.IntendedID):
		return found(Failed, "The %s has %s, which differs from %s at %s. An ID has the default position there; it was miscopied, or taken from an instrument that shows the position.",
			where, id, e.IntendedID, characters(Differing(e.IntendedID, id)))
	}
	return found(Failed, "The %s has another ID: %s.", where, Difference(e.IntendedID, id))
}

// checkCoding judges the intended code itself. A forbidden one fails only under
// rules that were asked for.
func checkCoding(e *evidence) finding {
	warnings := e.Coding.Warnings
	if a := e.audit; a != nil && a.Fault != nil && !e.Task.Examines() {
		if a.Stranger || e.Coding.Rules != "" {
			return found(Failed, "%s", sentence(a.Fault))
		}
		warnings = append([]string{strings.TrimSuffix(sentence(a.Fault), ".")}, warnings...)
	}
	if len(warnings) == 0 {
		return finding{}
	}
	return found(Warned, "%s.", strings.Join(warnings, ". "))
}
