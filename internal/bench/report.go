package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/tables/fieldid"
	"beaconbench/internal/text/prose"
)

// A report is what a sound message says of the beacon that sent it.
type report struct {
	frame.Code
	selfTest bool
	fields   messageFields
	// carriedAs is what the beacon is said or taken to be.
	carriedAs beacon.Kind
}

// symptoms are what a message can show to be wrong, where no one field is odd by itself.
var symptoms = []func(report) finding{
	manualOnly,
	emergencyCode,
	lowBattery,
	trackingWithReturnLink,
	wrongRotatingField,
	returnLinkProvider,
	strayReturnMessage,
	approvalBlock,
}

// checkReport heeds what the message says of the beacon, however its ID was arrived at.
func checkReport(e *evidence, m frame.Message) finding {
	if m.IDOnly() || !m.Sound() {
		return finding{}
	}
	r := report{
		Code:      m.Code(),
		selfTest:  m.Sync() == frame.SyncSelfTest,
		fields:    fieldsOf(m),
		carriedAs: e.Aircraft.Kind,
	}
	if r.carriedAs == "" && e.Task.Examines() && beacon.TypeOf(r.Code) == frame.BeaconELT {
		r.carriedAs = beacon.Fixed
	}
	var worst Result
	var details []prose.Text
	for _, symptom := range symptoms {
		f := symptom(r)
		if worse(f.result, worst) {
			worst = f.result
			details = slices.Insert(details, 0, f.detail)
		} else if f.result != "" {
			details = append(details, f.detail)
		}
	}
	return finding{result: worst, detail: prose.Join(details, " ")}
}

// C/S T.001 A2.9.
func manualOnly(r report) finding {
	const advice = "That bit is not protected by BCH, so repeat the test first; " +
		"if the result is the same, recode the beacon."
	switch {
	case !r.ManualOnly:
	case r.Protocol == frame.SerialUserEPIRBFloatFree:
		return found(Failed, "This float-free EPIRB is coded for manual activation only (bit 108). %s", advice)
	case r.carriedAs == beacon.Fixed:
		return found(Warned, "This ELT is coded for manual activation only (bit 108), but a fixed ELT must be automatic. "+
			"%s If it is not a fixed ELT, use ‹kind› to enter its type.", advice)
	}
	return finding{}
}

// C/S T.001 A2.9.
func emergencyCode(r report) finding {
	if r.fields.number(fieldid.EmergencyPresent) == 0 {
		return finding{}
	}
	var flags []string
	for _, f := range r.fields {
		if f.ID == fieldid.EmergencyFlag && f.Binary == "1" {
			flags = append(flags, strings.ToLower(f.Name))
		}
	}
	what := cmp.Or(r.fields.get(fieldid.NatureOfDistress).Value, strings.Join(flags, ", "), "unspecified")
	return found(Warned, "An emergency code is set (%s), and rescuers would receive it. "+
		"Those bits are not protected by BCH, so repeat the test; if the result is the same, clear the code.", what)
}

// lowBattery draws the line at half, where 14 CFR 91.207(c) has a battery replaced.
func lowBattery(r report) finding {
	// C/S T.018 Table 3.3 has four classes of three bits up to 50 %, and Table 3.4 one of two bits.
	halfOrLess := []string{"000", "001", "010", "011", "00"}
	left := r.fields.get(fieldid.BatteryLeft)
	if !slices.Contains(halfOrLess, left.Binary) {
		return finding{}
	}
	return found(Warned, "The beacon reports a low battery, with %s left. Replace the battery.", left.Value)
}

// C/S T.018 Table 3.10.
func trackingWithReturnLink(r report) finding {
	if r.Beacon != frame.BeaconELTDT || !r.ReturnLink {
		return finding{}
	}
	return found(Failed, "This ELT(DT) is coded with the return link service, which an ELT(DT) never has. "+
		"Recode the beacon.")
}

// The rotating fields, by their numbers in C/S T.018 Tables 3.3 to 3.9.
const (
	rotatingObjective    = 0
	rotatingInFlight     = 1
	rotatingReturnLink   = 2
	rotatingNational     = 3
	rotatingTwoWay       = 4
	rotatingCancellation = 15
)

// C/S T.018 Table 3.10.
func wrongRotatingField(r report) finding {
	field := r.fields.get(fieldid.RotatingField)
	// A spare value has its own warning, which checkForm gives.
	if !r.fields.has(fieldid.RotatingField) || !r.selfTest || field.Warning != "" {
		return finding{}
	}
	allowed := []uint64{rotatingNational, rotatingCancellation}
	switch {
	case r.Beacon == frame.BeaconELTDT:
		allowed = append(allowed, rotatingInFlight)
	case r.ReturnLink:
		allowed = append(allowed, rotatingReturnLink, rotatingTwoWay)
	default:
		allowed = append(allowed, rotatingObjective)
	}
	if slices.Contains(allowed, r.fields.number(fieldid.RotatingField)) {
		return finding{}
	}
	return found(Warned, "The self-test has rotating field %s, which does not match its beacon type and its return "+
		"link bit. Ask the manufacturer.", field.Value)
}

// C/S T.001 A3.3.7, and T.018 Table 3.5.
func returnLinkProvider(r report) finding {
	const glonass, bds = 2, 3
	provider := r.fields.number(fieldid.ReturnLinkProvider)
	if r.Test || provider != glonass && provider != bds {
		return finding{}
	}
	return found(Warned, "The return link is requested from %s, which as of October 2024 is allowed only with a test "+
		"code. Confirm that it is in service.", r.fields.get(fieldid.ReturnLinkProvider).Value)
}

// C/S T.018 Table 3.5.
func strayReturnMessage(r report) finding {
	if r.fields.number(fieldid.ReturnMessage) == 0 || r.fields.number(fieldid.ReturnMessageReceived) == 1 {
		return finding{}
	}
	return found(Warned, "The burst contains a return link message, but also reports that none was received. "+
		"Ask the manufacturer.")
}

// The blocks in which second-generation TACs are allotted. They are known only
// from a decoder, so they never fail a beacon.
const (
	firstPLBTAC   = 10000
	firstEPIRBTAC = 12000
	firstELTTAC   = 14000
	lastELTTAC    = 17999
)

// approvedAs is [beacon.KindOf] by the block in which a second-generation TAC lies.
func approvedAs(tac frame.TAC) beacon.Kind {
	switch {
	case tac >= firstPLBTAC && tac < firstEPIRBTAC:
		return beacon.PLB
	case tac >= firstEPIRBTAC && tac < firstELTTAC:
		return beacon.EPIRB
	}
	return ""
}

func approvalBlock(r report) finding {
	approved := approvedAs(r.TAC)
	allotted := r.TAC >= firstPLBTAC && r.TAC <= lastELTTAC
	if r.Beacon == "" || !allotted || approved == beacon.KindOf(r.Code) {
		return finding{}
	}
	return found(Warned, "The beacon is coded as type %s, but TAC %d is in the range for %ss. "+
		"Check both against its label.", r.Beacon, r.TAC, cmp.Or(approved.Type(), frame.BeaconELT))
}

// checkInService fails an installed beacon whose alert no rescue centre would act on.
func checkInService(e *evidence) finding {
	sender := e.sender()
	what := notForService(sender)
	switch {
	case what == "" || e.Task.Erases():
		return finding{}
	case e.Stage == Installed:
		return found(Failed, "The installed beacon has %s, so no rescue centre would act on its alert. "+
			"Recode it before it is used.", what)
	case sender.Code().Test:
		// On the bench, checkCoding warns of a test code.
		return finding{}
	}
	return found(Warned, "The beacon has %s. Recode it before it goes into service.", what)
}

// sender returns the beacon's message as it was heard, or else as it is meant to be.
func (e *evidence) sender() frame.Message {
	if heard, ok := e.Heard(); ok && trusted(heard) {
		return heard.Message
	}
	return e.IntendedID.Message()
}

// notForService describes a code that is not a distress beacon's, or returns "".
func notForService(m frame.Message) string {
	const (
		systemBeaconType = 0b111 // C/S T.018 Table 3.1
		approvalTestTAC  = 949   // C/S T.001 A3.3.7.1
	)
	c := m.Code()
	systemType := fieldsOf(m).number(fieldid.BeaconType) == systemBeaconType
	switch {
	case c.Test:
		return "a test code"
	case c.Protocol == frame.Orbitography, isSecondGeneration(m) && (c.TAC >= firstSystemTAC || systemType):
		return "the code of one of the satellite system's own beacons"
	case c.Protocol == frame.RLS && c.TAC%1000 == approvalTestTAC:
		return fmt.Sprintf("TAC %d, which is reserved for type-approval tests", c.TAC)
	}
	return ""
}
