package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
)

// A report is what a sound message says of the beacon that sent it.
type report struct {
	frame.Code
	selfTest bool
	fields   map[string]frame.Field
	ordered  map[encoder.Item]string
}

// symptoms are what a message can show to be wrong, where no one field is odd by itself.
var symptoms = []func(report) finding{
	manualOnly, emergencyCode, lowBattery, trackingWithReturnLink, wrongRotatingField, returnLinkProvider, strayReturnMessage, approvalBlock,
}

// checkReport heeds what the message says of the beacon, however its ID was arrived at.
func checkReport(e *evidence, m frame.Message) finding {
	if m.IDOnly() || !m.Sound() {
		return finding{}
	}
	r := report{m.Code(), m.Sync() == frame.SyncSelfTest, map[string]frame.Field{}, e.Coding.Ordered}
	for _, f := range m.Fields() {
		r.fields[f.Name] = f
	}
	var all finding
	for _, symptom := range symptoms {
		if f := symptom(r); worse(f.result, all.result) {
			all = finding{f.result, strings.TrimSpace(f.detail + " " + all.detail)}
		} else if f.result != "" {
			all.detail += " " + f.detail
		}
	}
	return all
}

// C/S T.001 A2.9.
func manualOnly(r report) finding {
	const advice = "That bit has no BCH, so repeat the test first; if it stays, recode the beacon."
	switch {
	case !r.ManualOnly:
	case r.Protocol == frame.SerialUserEPIRBFloatFree:
		return found(Failed, "This float-free EPIRB says that it can only be started by hand (bit 108). %s", advice)
	case r.ordered[encoder.Kind] == "fixed":
		return found(Warned, "This fixed ELT says that it can only be started by hand (bit 108). %s", advice)
	}
	return finding{}
}

// C/S T.001 A2.9.
func emergencyCode(r report) finding {
	if r.fields["Emergency code present"].Binary != "1" {
		return finding{}
	}
	var named []string
	for _, flag := range []string{"Fire", "Medical help needed", "Disabled"} {
		if r.fields[flag].Binary == "1" {
			named = append(named, strings.ToLower(flag))
		}
	}
	what := cmp.Or(r.fields["Nature of distress"].Value, strings.Join(named, ", "), "unspecified")
	return found(Warned, "An emergency code is set (%s), which rescuers would be told. Those bits have no BCH, so repeat the test; if it stays, clear the code.", what)
}

// lowBattery draws the line at half, where 14 CFR 91.207(c) has a battery replaced.
// The classes are those of C/S T.018 Tables 3.3 and 3.4.
func lowBattery(r report) finding {
	f := r.fields["Battery left"]
	if !slices.Contains([]string{"000", "001", "010", "011", "00"}, f.Binary) {
		return finding{}
	}
	return found(Warned, "The beacon reports a low battery, with %s left. Replace the battery.", f.Value)
}

// C/S T.018 Table 3.10.
func trackingWithReturnLink(r report) finding {
	if r.Beacon != frame.BeaconELTDT || !r.ReturnLink {
		return finding{}
	}
	return found(Failed, "This ELT(DT) says that it has the return link service, which none has. Recode the beacon.")
}

// C/S T.018 Table 3.10.
func wrongRotatingField(r report) finding {
	const national, cancellation = "0011", "1111"
	f, due := r.fields["Rotating field"], []string{"0000"}
	switch {
	case r.Protocol != frame.SecondGeneration || !r.selfTest || f.Binary == national || f.Binary == cancellation || f.Warning != "":
		return finding{}
	case r.Beacon == frame.BeaconELTDT:
		due = []string{"0001"}
	case r.ReturnLink:
		due = []string{"0010", "0100"}
	}
	if slices.Contains(due, f.Binary) {
		return finding{}
	}
	return found(Warned, "The self-test has rotating field %s, which does not go with its type of beacon and its return link bit. Ask the maker.", f.Value)
}

// C/S T.001 A3.3.7, and T.018 Table 3.5.
func returnLinkProvider(r report) finding {
	provider := r.fields["RLS provider"].Value
	if r.Test || provider != "GLONASS" && provider != "BDS" {
		return finding{}
	}
	return found(Warned, "The return link is asked of %s, which as of October 2024 is allowed only with a test code. Confirm that it is in service.", provider)
}

// C/S T.018 Table 3.5.
func strayReturnMessage(r report) finding {
	if !strings.Contains(r.fields["Return message"].Binary, "1") || r.fields["Type-1 received"].Binary == "1" {
		return finding{}
	}
	return found(Warned, "The burst quotes a return link message, but says that none was received. Ask the maker.")
}

// approvedAs is [otherThanELT] by the block in which a second-generation TAC lies.
// The blocks are known only from a decoder, so they never fail a beacon.
func approvedAs(c frame.Code) string {
	switch {
	case c.TAC >= 10000 && c.TAC < 12000:
		return "plb"
	case c.TAC >= 12000 && c.TAC < 14000:
		return "epirb"
	}
	return ""
}

func approvalBlock(r report) finding {
	kind, allotted := approvedAs(r.Code), r.TAC >= 10000 && r.TAC < 18000
	if r.Beacon == "" || !allotted || kind == otherThanELT(r.Code) {
		return finding{}
	}
	return found(Warned, "The beacon says that it is of the type %s, but TAC %d is among those of %ss. Check both against its label.", r.Beacon, r.TAC, strings.ToUpper(cmp.Or(kind, "elt")))
}

// checkInService fails an installed beacon whose alert no rescue centre would act on.
func checkInService(e *evidence) finding {
	sender := e.IntendedID.Message()
	if heard, ok := e.Heard(); ok && trusted(heard) {
		sender = heard.Message
	}
	c, what := sender.Code(), ""
	beaconType, _ := outside(sender, "Beacon type")
	switch {
	case e.Task == Erase:
	case c.Test:
		what = "a test code"
	case c.Protocol == frame.Orbitography, isSecond(sender) && (c.TAC >= firstSystemTAC || beaconType.Binary == "111"):
		what = "the code of one of the satellite system's own beacons"
	case c.Protocol == frame.RLS && c.TAC%1000 == approvalTestTAC:
		what = fmt.Sprintf("TAC %d, which is kept for type-approval tests", c.TAC)
	}
	switch {
	case what == "":
	case e.Stage == Installed:
		return found(Failed, "The installed beacon has %s, on which no rescue centre would act. Recode it before it is used.", what)
	case !c.Test: // The Coding check tells of a test code on the bench.
		return found(Warned, "The beacon has %s. Recode it before it goes into service.", what)
	}
	return finding{}
}

const approvalTestTAC = 949 // C/S T.001 A3.3.7.1
