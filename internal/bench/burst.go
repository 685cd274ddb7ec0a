package bench

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/text/prose"
)

// The checks that a burst came whole, and is one that a working beacon would send.

// Live reports whether a burst has, or is said to have had, normal sync, and
// so raises a distress alert. A system beacon's does not.
func Live(b device.Burst) bool {
	normal := b.Message.Sync() == frame.SyncNormal || b.Sync == frame.SyncNormal
	return normal && !System(b)
}

// trusted reports whether the ID of a burst means anything.
func trusted(b device.Burst) bool {
	return b.Damage == "" && !b.Message.IsZero() && b.Message.BCH1() != frame.BCHBad
}

func hasBCH(b device.Burst) bool { return b.Message.BCH1() != frame.BCHAbsent }

func isSecondGeneration(m frame.Message) bool { return m.Protocol() == frame.SecondGeneration }

func checkSync(e *evidence) finding {
	has := func(sync frame.Sync) bool {
		return slices.ContainsFunc(e.Bursts, func(b device.Burst) bool { return b.FrameSync() == sync })
	}
	live := slices.ContainsFunc(e.Unjudged, Live) || slices.ContainsFunc(e.Bursts, Live)
	switch {
	case live && !e.Shielded:
		return found(Failed, "A burst had normal sync, which raises a distress alert. "+
			"Switch the beacon off and call the rescue coordination centre.")
	case has(frame.SyncDamaged):
		return found(Failed, "The frame sync is neither self-test nor normal. "+
			"Repeat the test; if the beacon was switched on, switch it off.")
	case live && e.Performance != nil:
		return found(Passed, "The bursts were live, as this test needs. The technician states that the beacon was shielded.")
	case live:
		return found(Warned, "A burst had normal sync. The technician states that the beacon was shielded.")
	case has(frame.SyncNormal):
		return found(Passed, "The burst had normal sync, but satellites do not raise an alert for a system beacon.")
	case has(frame.SyncUnknown):
		return found(NotChecked, "The tester does not show whether the burst was a self-test.")
	case len(e.Bursts) == 0:
		return finding{}
	}
	return found(Passed, "The burst was a self-test, which satellites ignore.")
}

// DamageOf says, in a sentence with no full stop, why a burst is not to be trusted.
func DamageOf(b device.Burst) prose.Text {
	damage := prose.Plain(b.Damage)
	// A radio has the signal itself. Any other tester has only a report of it.
	if b.Raw == "" && !damage.IsZero() {
		return damage.Sentence().WithoutStop()
	}
	return prose.Sprintf("The tester's report of the burst is damaged: %s", damage.WithoutStop())
}

func checkHeard(e *evidence) finding {
	if e.NoBurst {
		return found(Failed, "The technician states that the self-test sent nothing. "+
			"The beacon must be repaired or replaced.")
	}
	for i, b := range e.Bursts {
		if b.Damage != "" || b.Message.IsZero() {
			return found(Failed, "%s%s. Repeat the test.", e.burstLabel(i), DamageOf(b))
		}
	}
	switch n := len(e.Bursts); {
	case n == 0:
		return found(NotChecked, "No burst was received, so the transmission was not checked.")
	case n < e.Wanted:
		return found(NotChecked, "Only %d of %d bursts were received.", n, e.Wanted)
	case n == 1:
		return found(Passed, "One burst (%s).", e.Tester.Origin)
	default:
		return found(Passed, "%d bursts (%s).", n, e.Tester.Origin)
	}
}

// lastOfBCH1 is the last bit that BCH-1 protects in the first generation: C/S T.001 A1.
const lastOfBCH1 = 106

// judgeBCH passes only a field that needed no correction. flipped are its bits that did.
func judgeBCH(name string, state frame.BCH, flipped []int, m frame.Message) finding {
	const advice = "Repeat the test; if it happens again, the beacon may be faulty."
	if state == frame.BCHOK {
		return found(Passed, "No errors.")
	}
	if state == frame.BCHBad {
		return found(Failed, "%s does not match and cannot be corrected: "+
			"the fields that it protects cannot be trusted. %s", name, advice)
	}
	numbers := make([]string, len(flipped))
	for i, n := range flipped {
		numbers[i] = strconv.Itoa(n)
	}
	noun := "bit"
	if len(flipped) > 1 {
		noun = "bits"
	}
	return found(Failed, "%s had errors as received: %s %s corrected, giving %s. %s",
		name, noun, strings.Join(numbers, ", "), m.Corrected(), advice)
}

func checkBCH1(_ *evidence, m frame.Message) finding {
	switch {
	case m.BCH1() == frame.BCHAbsent:
		return found(NotChecked, "The tester does not report the BCH bits.")
	case isSecondGeneration(m):
		return judgeBCH("BCH", m.BCH1(), m.Flipped(), m)
	}
	flipped := slices.DeleteFunc(m.Flipped(), func(bit int) bool { return bit > lastOfBCH1 })
	return judgeBCH("BCH-1", m.BCH1(), flipped, m)
}

func checkBCH2(_ *evidence, m frame.Message) finding {
	switch {
	case m.BCH2() != frame.BCHAbsent:
		flipped := slices.DeleteFunc(m.Flipped(), func(bit int) bool { return bit <= lastOfBCH1 })
		return judgeBCH("BCH-2", m.BCH2(), flipped, m)
	case isSecondGeneration(m):
		return finding{}
	case m.IDOnly():
		return found(NotChecked, "The tester does not report the BCH bits.")
	case m.Protocol() == frame.Orbitography:
		return found(NotChecked, "An orbitography message has no BCH-2.")
	case m.Filler():
		return found(Failed, "Bits 113-144 are all ones or all zeros where PDF-2 should be. "+
			"Either they are stuck in the beacon, or the tester filled them in.")
	case !m.Cut():
		return found(NotChecked, "A short message has no BCH-2.")
	case m.Protocol() == frame.ELTDT || m.Sync() == frame.SyncNormal:
		return found(Failed, "The long message stops at bit 112. That is allowed only in a self-test, "+
			"and never for an ELT(DT).")
	case m.Sync() == frame.SyncUnknown:
		return found(Warned, "The long message stops at bit 112, which is allowed only in a self-test. "+
			"Make sure that no digits were lost.")
	}
	return found(NotChecked, "The self-test stops at bit 112, as C/S T.001 allows.")
}

func checkForm(_ *evidence, m frame.Message) finding {
	if m.BCH1() == frame.BCHBad || m.BCH2() == frame.BCHBad {
		return found(NotChecked, "The bits cannot be trusted.")
	}
	if faults := m.Faults(); len(faults) > 0 {
		return found(Failed, "The message is not valid. %s.", strings.Join(faults, ". "))
	}
	var odd []string
	for _, f := range m.Fields() {
		if f.Warning != "" {
			odd = append(odd, fmt.Sprintf("%s (bits %s) reads %s: %s.", f.Title(), f.Bits(), f.Value, f.Warning))
		}
	}
	if m.Code().Cancellation {
		if m.Sync() == frame.SyncSelfTest {
			return found(Failed, "The message is not valid. The beacon's self-test is the message that cancels an alert.")
		}
		odd = append(odd, "This is a cancellation message, not an ordinary self-test.")
	}
	switch {
	case len(odd) > 0:
		return found(Warned, "%s", strings.Join(odd, " "))
	case m.IDOnly():
		return found(NotChecked, "Only the hex ID was available.")
	}
	return found(Passed, "The fixed bits and fields meet the standard.")
}

func mayHaveBeenLive(b device.Burst) bool { return b.Unfinished && b.FrameSync() != frame.SyncSelfTest }

// checkSource passes on what the tester says against its own reception.
func checkSource(e *evidence) finding {
	for i, b := range e.Bursts {
		if b.Caution != "" {
			return found(Warned, "%s%s", e.burstLabel(i), prose.Parse(b.Caution).Sentence())
		}
	}
	if len(e.Bursts) > 0 && slices.ContainsFunc(e.Unjudged, mayHaveBeenLive) {
		return found(Warned, "Part of another report was received, and it does not show whether that burst was a "+
			"self-test. Make sure that the beacon is not switched on.")
	}
	if slices.ContainsFunc(e.Bursts, func(b device.Burst) bool { return b.Repaired }) {
		return found(Warned, "This receiver corrects bit errors before it reports a burst, "+
			"so those errors cannot be seen here.")
	}
	return finding{}
}
