package bench

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables/fieldid"
)

// An orderable is something that an order may ask for outside the ID.
type orderable struct {
	item  encoder.Item
	label string
	// read returns what m says of it in the order's words, or "" if it says nothing.
	// Where a value of m could stand for several, it returns the wanted one.
	read func(m frame.Message, wanted string) string
}

// orderables are compared only where the order gave them: a default of ours fails no beacon.
var orderables = []orderable{
	{encoder.Operator, "operator", sentOperator},
	{encoder.Homer, "homer", sentHomer},
	{encoder.GPS, "GPS", sentGPS},
	{encoder.Short, "short format", sentShort},
	{encoder.ExternalPosition, "external position", sentExternalPosition},
	{encoder.RLS, "return link", sentReturnLink},
	{encoder.Tracking, "distress tracking", sentTracking},
	{encoder.Kind, "kind", sentKind},
}

func sentOperator(m frame.Message, wanted string) string {
	if !fieldsOutsideID(m).has(fieldid.Operator) {
		return ""
	}
	// To name none is true enough where the ID itself holds the operator.
	if m.Code().Operator == noOperator && m.ID().Message().Code().Operator == wanted {
		return wanted
	}
	return m.Code().Operator
}

func sentHomer(m frame.Message, wanted string) string {
	if !fieldsOutsideID(m).has(fieldid.Homer) {
		return ""
	}
	// The one bit means any homer in the second generation, and 121.5 MHz in the first.
	// So another kind of homer sets it in the second, and clears it in the first.
	sent := m.Code().Homer
	wantedAnother := wanted == string(frame.HomerSART) || wanted == string(frame.HomerOther)
	bitSet := sent != frame.HomerNone
	if wantedAnother && bitSet == isSecondGeneration(m) {
		return wanted
	}
	return homerFact(sent)
}

// sentGPS can tell only in a user protocol. C/S T.018 lets a self-test have either
// default position, and a location protocol always has room for one.
func sentGPS(m frame.Message, _ string) string {
	if beacon.FamilyOf(m.Protocol()) != beacon.User {
		return ""
	}
	return yesOrNo(m.Long())
}

func sentShort(m frame.Message, wanted string) string {
	// A user protocol is short unless it has a position, so to say no is to order nothing of it.
	if isSecondGeneration(m) || wanted != "yes" && m.Resolution() == 0 {
		return ""
	}
	return yesOrNo(!m.Long())
}

func sentExternalPosition(m frame.Message, _ string) string {
	if !fieldsOutsideID(m).has(fieldid.PositionSource) {
		return ""
	}
	return yesOrNo(m.Code().External)
}

func sentReturnLink(m frame.Message, _ string) string {
	if !isSecondGeneration(m) {
		return ""
	}
	return yesOrNo(m.Code().ReturnLink)
}

func sentTracking(m frame.Message, _ string) string {
	if !isSecondGeneration(m) {
		return ""
	}
	return yesOrNo(m.Code().Beacon == frame.BeaconELTDT)
}

func sentKind(m frame.Message, wanted string) string {
	fields, code := fieldsOutsideID(m), m.Code()
	switch {
	case !fields.has(fieldid.BeaconType):
		return ""
	case code.Beacon == "":
		return fields.get(fieldid.BeaconType).Value
	case beacon.TypeOf(code) == beacon.Kind(wanted).Type():
		return wanted
	}
	return string(code.Beacon)
}

// fromIntendedBeacon reports whether what m says outside its ID is the intended beacon's word.
func (e *evidence) fromIntendedBeacon(m frame.Message) bool {
	return !m.IDOnly() && m.Sound() && m.ID().Matches(e.IntendedID)
}

// departure says how m differs from what was ordered outside the ID, if it does.
func (e *evidence) departure(m frame.Message) string {
	if !e.fromIntendedBeacon(m) {
		return ""
	}
	var differences []string
	for _, o := range orderables {
		wanted := e.Coding.Ordered[o.item]
		if wanted == "" {
			continue
		}
		if sent := o.read(m, wanted); sent != "" && sent != wanted {
			differences = append(differences, fmt.Sprintf("its %s is %q, not %q", o.label, sent, wanted))
		}
	}
	return strings.Join(differences, "; ")
}

// checkOrdered compares what was ordered outside the ID.
func checkOrdered(e *evidence) finding {
	var heard []frame.Message
	for i, b := range e.Bursts {
		if how := e.departure(b.Message); how != "" {
			advice := "Recode the beacon, or correct what was entered."
			if !isSecondGeneration(b.Message) && b.Message.BCH2() == frame.BCHAbsent {
				advice = "Bits 107-112 of this burst have no BCH, so repeat the test before you recode the beacon."
			}
			return found(Failed, "%sThe ID is correct, but the beacon is not coded as requested: %s. %s",
				e.burstLabel(i), how, advice)
		}
		if e.fromIntendedBeacon(b.Message) {
			heard = append(heard, b.Message)
		}
	}
	var seen, unseen []string
	for _, o := range orderables {
		wanted := e.Coding.Ordered[o.item]
		shows := func(m frame.Message) bool { return wanted != "" && o.read(m, wanted) != "" }
		switch {
		case slices.ContainsFunc(heard, shows):
			seen = append(seen, o.label)
		case e.Intended.IsZero() || !shows(e.Intended):
			// The intended message has no place for it, so no burst could show it.
		case o.item == encoder.Operator && len(heard) > 0:
			return missingOperator(heard, wanted)
		default:
			unseen = append(unseen, o.label)
		}
	}
	switch {
	case len(unseen) > 0:
		return found(NotChecked, "Requested, but not seen in an error-free burst: %s.", strings.Join(unseen, ", "))
	case len(seen) > 0:
		return found(Passed, "The burst has the requested settings that are outside the ID: %s.", strings.Join(seen, ", "))
	}
	return finding{}
}

// missingOperator is for an ELT(DT), whose ordinary self-test holds its operator:
// C/S T.001 4.5.4. Its other bursts may have the position's offsets there.
func missingOperator(heard []frame.Message, wanted string) finding {
	for _, m := range heard {
		if _, located := m.Position(); !located && m.Sync() != frame.SyncNormal {
			return found(Failed, "The ID is correct, but the burst has no operator, and %s was requested. "+
				"If this was not a GNSS self-test, recode the beacon.", wanted)
		}
	}
	return found(Warned, "The operator %s was not compared, since this burst has a position in its place. "+
		"Run the ordinary self-test too.", wanted)
}

// lacksHomer reports whether m says outside its ID that there is no homer, where one is to be expected.
func lacksHomer(m frame.Message) bool {
	sent := m.Code()
	// A ship security beacon must have no homer, and an ELT(DT) need have none.
	excused := sent.Protocol == frame.StandardShipSecurity || sent.Beacon == frame.BeaconELTDT
	return sent.Homer == frame.HomerNone && !excused && fieldsOutsideID(m).has(fieldid.Homer)
}

// checkFormat looks at the format and the homer where the order left them open.
func checkFormat(e *evidence, m frame.Message) finding {
	if !e.fromIntendedBeacon(m) {
		return finding{}
	}
	sent := m.Code()
	noHomer := lacksHomer(m)
	rulesNamed := e.Coding.Rules != ""
	demanded := e.rules.Homer == national.Required && !sent.Test && (beacon.KindOf(sent) == "" || rulesNamed)
	short := sent.Format == frame.FormatShort
	switch {
	case noHomer && demanded:
		result := Warned
		if rulesNamed && e.rules.Certainty == national.Primary {
			result = Failed
		}
		return found(result, "The burst shows that no 121.5 MHz homer is fitted, and %s requires one.", e.rules.Name)
	case short && !isSecondGeneration(m):
		return found(Warned, "The burst has the short location format, which is withdrawn. An older beacon may keep it.")
	case noHomer && e.Coding.Ordered[encoder.Homer] == "" && e.Intended.Code().Homer != frame.HomerNone:
		return found(Warned, "The burst shows that no 121.5 MHz homer is fitted, though nearly every beacon has one. "+
			"Check that against its label.")
	case short && e.Coding.Ordered[encoder.GPS] == "yes":
		return found(Warned, "The burst shows that the beacon cannot provide a position. "+
			"This can be normal in a self-test; check the position with a GNSS self-test.")
	}
	return finding{}
}
