package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/national"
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
	{encoder.Operator, "operator", func(m frame.Message, wanted string) string {
		f, _ := outside(m, "Operator")
		// ZGA stands for none, which is true enough where the ID itself holds the operator.
		if f.Value == "ZGA" && m.ID().Message().Code().Operator == wanted {
			return wanted
		}
		return f.Value
	}},
	{encoder.Homer, "homer", func(m frame.Message, wanted string) string {
		_, held := outside(m, "Homer")
		another := wanted == string(frame.HomerSART) || wanted == string(frame.HomerOther)
		switch set := m.Code().Homer != frame.HomerNone; {
		case !held:
			return ""
		// The one bit means any homer in the second generation, and 121.5 MHz in the first.
		case another && set == isSecond(m):
			return wanted
		}
		return cmp.Or(string(m.Code().Homer), "none")
	}},
	{encoder.GPS, "GPS", func(m frame.Message, _ string) string {
		// C/S T.018 lets a self-test have either default, and a location protocol always has room.
		return yesOrNo(strings.Contains(string(m.Protocol()), "user"), m.Long())
	}},
	{encoder.Short, "short format", func(m frame.Message, wanted string) string {
		// A user protocol is short unless it has a position, so to say no is to order nothing of it.
		return yesOrNo(!isSecond(m) && (wanted == "yes" || m.Resolution() > 0), !m.Long())
	}},
	{encoder.ExternalPosition, "external position", func(m frame.Message, _ string) string {
		_, held := outside(m, "Position source")
		return yesOrNo(held, m.Code().External)
	}},
	{encoder.RLS, "return link", func(m frame.Message, _ string) string { return yesOrNo(isSecond(m), m.Code().ReturnLink) }},
	{encoder.Tracking, "distress tracking", func(m frame.Message, _ string) string {
		return yesOrNo(isSecond(m), m.Code().Beacon == frame.BeaconELTDT)
	}},
	{encoder.Kind, "kind", func(m frame.Message, wanted string) string {
		f, held := outside(m, "Beacon type")
		kind := otherThanELT(m.Code())
		if held && m.Code().Beacon != "" && (kind == wanted || kind == "" && slices.Contains(eltKinds, wanted)) {
			return wanted
		}
		return f.Value
	}},
}

func isSecond(m frame.Message) bool { return m.Protocol() == frame.SecondGeneration }

func yesOrNo(said, yes bool) string {
	switch {
	case !said:
		return ""
	case yes:
		return "yes"
	}
	return "no"
}

// outside returns the named field, if m has it outside its ID.
func outside(m frame.Message, name string) (frame.Field, bool) {
	inID := m.ID().Message().Fields()
	for _, f := range m.Fields() {
		if f.Name == name && !slices.ContainsFunc(inID, func(o frame.Field) bool { return o.From == f.From }) {
			return f, true
		}
	}
	return frame.Field{}, false
}

// comparable reports whether what m says outside its ID is the intended beacon's word.
func (e *evidence) comparable(m frame.Message) bool {
	return !m.IDOnly() && m.Sound() && m.ID().Matches(e.IntendedID)
}

// departure says how m differs from what was ordered outside the ID, if it does.
func (e *evidence) departure(m frame.Message) string {
	var differences []string
	for _, o := range orderables {
		if wanted := e.Coding.Ordered[o.item]; wanted != "" && e.comparable(m) {
			if got := o.read(m, wanted); got != "" && got != wanted {
				differences = append(differences, fmt.Sprintf("its %s is %q, not %q", o.label, got, wanted))
			}
		}
	}
	return strings.Join(differences, "; ")
}

// checkOrdered compares what was ordered outside the ID.
func checkOrdered(e *evidence) finding {
	var heard []frame.Message
	for i, b := range e.Bursts {
		if how := e.departure(b.Message); how != "" {
			advice := "Recode the beacon, or correct the order."
			if !isSecond(b.Message) && b.Message.BCH2() == frame.BCHAbsent {
				advice = "Bits 107-112 of this burst have no BCH, so repeat the test before you recode the beacon."
			}
			return found(Failed, "%sThe ID is right, but the beacon is not coded as ordered: %s. %s", e.which(i), how, advice)
		}
		if e.comparable(b.Message) {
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
		case o.item == encoder.Operator && len(heard) > 0:
			return missingOperator(heard, wanted)
		default:
			unseen = append(unseen, o.label)
		}
	}
	switch {
	case len(unseen) > 0:
		return found(NotChecked, "Ordered, but not seen in a sound burst: %s.", strings.Join(unseen, ", "))
	case len(seen) > 0:
		return found(Passed, "What was ordered outside the ID is in the burst: %s.", strings.Join(seen, ", "))
	}
	return finding{}
}

// missingOperator is for an ELT(DT), whose ordinary self-test holds its operator:
// C/S T.001 4.5.4. Its other bursts may have the position's offsets there.
func missingOperator(heard []frame.Message, wanted string) finding {
	for _, m := range heard {
		if _, located := m.Position(); !located && m.Sync() != frame.SyncNormal {
			return found(Failed, "The ID is right, but the burst names no operator, and %s was ordered. If this was not a GNSS self-test, recode the beacon.", wanted)
		}
	}
	return found(Warned, "The operator %s was not compared, since this burst has a position in its place. Run the ordinary self-test too.", wanted)
}

// checkFormat looks at the format and the homer where the order left them open.
func checkFormat(e *evidence, m frame.Message) finding {
	if !e.comparable(m) {
		return finding{}
	}
	got := m.Code()
	_, saysHomer := outside(m, "Homer")
	silent := saysHomer && got.Homer == frame.HomerNone && got.Protocol != frame.StandardShipSecurity && got.Beacon != frame.BeaconELTDT
	demanded := e.rules.Homer == national.Required && !got.Test && (otherThanELT(got) == "" || e.Coding.Rules != "")
	switch {
	case silent && demanded && e.Coding.Rules != "" && e.rules.Certainty == national.Primary:
		return found(Failed, "The burst says that no 121.5 MHz homer is fitted, and %s demands one.", e.rules.Name)
	case silent && demanded:
		return found(Warned, "The burst says that no 121.5 MHz homer is fitted, and %s demands one.", e.rules.Name)
	case !isSecond(m) && got.Format == frame.FormatShort:
		return found(Warned, "The burst has the short location format, which is withdrawn. An older beacon may keep it.")
	case silent && e.Coding.Ordered[encoder.Homer] == "" && e.Intended.Code().Homer != frame.HomerNone:
		return found(Warned, "The burst says that no 121.5 MHz homer is fitted, though nearly every beacon has one. Check that against its label.")
	case isSecond(m) && got.Format == frame.FormatShort && e.Coding.Ordered[encoder.GPS] == "yes":
		return found(Warned, "The burst says that the beacon can never have a position. A self-test may say so; prove the position with a GNSS self-test.")
	}
	return finding{}
}
