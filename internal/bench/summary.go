package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/prose"
)

// What screens, commands and paper all say of a record, worded once.

// AlarmText is what to do about a live burst.
const AlarmText = "LIVE DISTRESS BURST RECEIVED. Switch the beacon off now, " +
	"and call the rescue coordination centre to cancel the alert."

// Headline returns the verdict with what qualifies it, as in "PASS (ID check only)".
func (r *Record) Headline() string {
	text := strings.ToUpper(string(r.Verdict))
	if r.IDOnly {
		text += " (ID check only)"
	}
	return text
}

// ChangedBattery reports whether the job fitted a new battery.
func (r *Record) ChangedBattery() bool { return r.NewBattery || r.Task.Has(ChangesBattery) }

// Work names what was done, as a record does.
func (r *Record) Work() string {
	if r.NewBattery {
		return r.Task.Definition().Work + " and battery change"
	}
	return r.Task.Definition().Work
}

// Done returns what a logbook entry says of the work, beside the self-test and the checklists.
func (r *Record) Done() string {
	done := r.Task.Definition().Done
	if r.NewBattery {
		return strings.TrimSpace(done + " " + Battery.Definition().Done)
	}
	return done
}

// firstFailure returns the first check that has failed, or nil.
func (r *Record) firstFailure() *Check {
	for i := range r.Checks {
		if r.Checks[i].Result == Failed {
			return &r.Checks[i]
		}
	}
	return nil
}

// Summary says in a sentence or two why the verdict is what it is. It can stand alone.
func (r *Record) Summary() prose.Text {
	if r.Verdict == Pass && r.IDOnly {
		return prose.Concat(prose.Plain("PASS. "), r.Explanation())
	}
	return r.Explanation()
}

// Explanation is the summary for a place that has just given the verdict.
func (r *Record) Explanation() prose.Text {
	if failure := r.firstFailure(); failure != nil {
		return failure.Detail
	}
	const idOnly = "Hex ID read from the tester; BCH not checked."
	noun, craft := r.beaconNoun(), cmp.Or(string(r.Aircraft.Mark), "its vessel or owner")
	switch {
	case r.Verdict == Void && r.Amends != nil:
		return prose.Sprintf("Record %d is void: %s", r.Amends.Record, r.Amends.Why)
	case r.Verdict == Recorded:
		return prose.Sprintf("%s", strings.TrimSuffix(r.Done()+" Reason: "+r.Reason, " Reason: "))
	case r.Verdict != Pass:
		return r.Stopped
	case r.Performance != nil && r.Partial():
		return prose.Sprintf("The performance test is partial. What was done has passed, and the %s has stopped.", noun)
	case r.Performance != nil && !r.IDOnly:
		return prose.Sprintf("The %s has passed its performance test, and has stopped transmitting.", noun)
	case r.OnShelf && r.IDOnly:
		return prose.Sprintf("%s The %s is not in an aircraft.", idOnly, noun)
	case r.OnShelf:
		return prose.Sprintf("The %s's %s has no errors. "+
			"It is not in an aircraft, so its ID was not compared with one.", noun, r.messageNoun())
	case r.IDOnly:
		return prose.Plain(idOnly)
	case r.Task.Examines():
		return prose.Sprintf("The %s is correctly coded for %s, and its %s has no errors.", noun, craft, r.messageNoun())
	case r.Task.Erases():
		return prose.Plain("The identity is erased: the beacon now sends a test code.")
	}
	return prose.Sprintf("The %s sends the intended ID, and its %s has no errors.", noun, r.messageNoun())
}

// beaconNoun returns ELT, EPIRB or PLB if the code shows which it is, and otherwise "beacon".
func (r *Record) beaconNoun() string {
	heard, _ := r.Heard()
	is := beacon.TypeOf(cmp.Or(heard.Message, r.IntendedID.Message()).Code())
	if is == frame.BeaconELT || is == frame.BeaconEPIRB || is == frame.BeaconPLB {
		return string(is)
	}
	return "beacon"
}

// messageNoun calls the message a self-test only if its sync showed that it was one.
func (r *Record) messageNoun() string {
	if r.Performance == nil && r.result(syncCheck) == Passed && !slices.ContainsFunc(r.Bursts, System) {
		return "self-test message"
	}
	return "message"
}

// AmendmentNote says which record this one corrects, and whether it has since been
// corrected or voided itself. It is empty for most.
func (r *Record) AmendmentNote() string {
	var parts []string
	switch p := r.Proof; {
	case p.Voided:
		parts = append(parts, fmt.Sprintf("VOID: this record was withdrawn by record %d.", p.AmendedBy))
	case p.AmendedBy != 0:
		parts = append(parts, fmt.Sprintf("SUPERSEDED: this record was corrected by record %d.", p.AmendedBy))
	}
	if a := r.Amends; a != nil && r.Verdict != Void {
		why, changes := strings.TrimSuffix(a.Why, "."), strings.Join(a.Changes, "; ")
		parts = append(parts, fmt.Sprintf("This corrects record %d (%s). %s.", a.Record, why, changes))
	}
	return strings.Join(parts, " ")
}

// BeaconState says what a job that writes has left in the beacon.
func (r *Record) BeaconState() string {
	switch {
	case !r.Task.Writes() || r.Verdict == Void:
		return ""
	case !r.ReadBack.IsZero() && r.Programmer.Origin == device.Typed:
		return fmt.Sprintf("The programmer shows %s, as the technician typed it.", IDAndOwner(r.ReadBack))
	case !r.ReadBack.IsZero():
		return fmt.Sprintf("The beacon holds %s, confirmed by read-back.", IDAndOwner(r.ReadBack))
	case r.Write == Done && r.Verdict == Pass:
		return fmt.Sprintf("%s was written. The programmer cannot read it back.", r.IntendedID)
	case r.Write == Done:
		return fmt.Sprintf("%s was written, but not read back. Verify the beacon before it is used.", r.IntendedID)
	case r.Write == Begun && r.Old.IsZero():
		return "The write was not confirmed, so what the beacon holds is unknown. Program it again before it is used."
	case r.Write == Begun:
		return fmt.Sprintf("The write was not confirmed: the beacon may hold its old code %s, the new one, or neither. "+
			"Program it again before it is used.", IDAndOwner(r.Old))
	case !r.Old.IsZero():
		return fmt.Sprintf("Nothing was written. The beacon still holds %s.", IDAndOwner(r.Old))
	}
	return "Nothing was written."
}

// Heard returns the burst that best stands for the job: the first with another
// ID than the intended one, else the first that was not sound, else the first
// with a whole message.
func (r *Record) Heard() (device.Burst, bool) {
	for _, telling := range []func(device.Burst) bool{
		func(b device.Burst) bool { return trusted(b) && !b.Message.ID().Matches(r.IntendedID) },
		func(b device.Burst) bool { return !b.Message.IsZero() && (!b.Message.Sound() || b.Message.Filler()) },
		hasBCH,
		func(b device.Burst) bool { return !b.Message.IsZero() },
	} {
		if i := slices.IndexFunc(r.Bursts, telling); i >= 0 {
			return r.Bursts[i], true
		}
	}
	return device.Burst{}, false
}

// DescribeID returns what an ID holds, in a few words.
func DescribeID(id frame.ID) string {
	c := id.Message().Code()
	return fmt.Sprintf("%s, country %s, %s", owner(c), c.Country, c.Protocol.Title())
}

// IDAndOwner returns a message's ID with the identity in it, as in "B58642B7626B2F1 (4X-NIV)".
func IDAndOwner(m frame.Message) string { return fmt.Sprintf("%s (%s)", m.ID(), m.Code()) }

// DescribeDevice names an instrument for a record, with where its values came from.
func DescribeDevice(info device.Info) string {
	parts := []string{info.Name}
	add := func(label, value string) {
		if value != "" {
			parts = append(parts, label+" "+value)
		}
	}
	add("serial", info.Serial)
	add("firmware", info.Firmware)
	add("at", info.Place)
	// A name such as "Simulated beacon" needs no origin after it.
	if info.Origin == device.Instrument || strings.Contains(strings.ToLower(info.Name), string(info.Origin)) {
		return strings.Join(parts, ", ")
	}
	return strings.Join(parts, ", ") + " (" + string(info.Origin) + ")"
}

// Equipment returns the shop's instruments that the job names, and any other device that it used.
func (r *Record) Equipment() []Instrument {
	all := slices.Clone(r.Instruments)
	for _, info := range []device.Info{r.Programmer, r.Tester, r.HomerTester, r.Meter} {
		used := Instrument{Name: info.Name, Serial: info.Serial}
		listed := slices.ContainsFunc(all, func(i Instrument) bool {
			return i == used || used.Serial != "" && prose.Key(i.Serial) == prose.Key(used.Serial)
		})
		if !listed && (info.Origin == device.Instrument || info.Origin == device.Simulated) {
			all = append(all, used)
		}
	}
	return all
}

// VesselNumber returns the MMSI or the call sign of a record's vessel, as it was given or else as it is coded.
func (r *Record) VesselNumber() string {
	if r.Aircraft.Mark != "" || r.OnShelf || r.tie() == history.Disproven {
		return r.Aircraft.Vessel
	}
	return cmp.Or(r.Aircraft.Vessel, CodedVessel(r.IntendedID))
}

// CodedVessel names the vessel in an ID by its MMSI or its call sign, or returns "".
func CodedVessel(id frame.ID) string {
	code := id.Message().Code()
	return vesselName(code.MMSI, code.CallSign)
}

// Vessel names a record's vessel with its number, or returns "" if it has none.
func (r *Record) Vessel() string { return strings.Trim(r.VesselName+", "+r.VesselNumber(), ", ") }
