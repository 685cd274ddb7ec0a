package encoder

import (
	"slices"

	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
)

// An option is a way of coding, under one coding of a country's rules.
type option struct {
	*way
	coding *national.Coding
	// listed is false for a coding of the standard that the rules do not name.
	listed bool
}

// standardOf returns the standard that defines a protocol.
func standardOf(protocol frame.Protocol) *national.Rules {
	if protocol == frame.SecondGeneration {
		return national.SecondGeneration
	}
	return national.None
}

// optionsOf lists every way under the rules in their order, and then the rest.
func optionsOf(rules *national.Rules) []option {
	var options []option
	for i := range rules.Codings {
		coding := &rules.Codings[i]
		for j := range ways {
			if w := &ways[j]; covers(coding, w) {
				options = append(options, option{w, coding, true})
			}
		}
	}
	for j := range ways {
		plain := &national.Coding{Rule: standardOf(ways[j].protocol).Name + " allows it"}
		options = append(options, option{&ways[j], plain, false})
	}
	return options
}

// concerns reports whether a country's rules have a say in a beacon that was not
// ordered under them. They are aviation rules: a ship's EPIRB or a walker's PLB
// is theirs only if they name a coding for it.
func (b *Rulebook) concerns(rules *national.Rules, plan Plan) bool {
	k := beacon.Kind(plan.Kind)
	return k.IsELT() || plan.Mark != "" || plan.Address != 0 ||
		slices.ContainsFunc(b.optionsOf(rules), func(o option) bool { return o.listed && o.suits(k) })
}

func covers(coding *national.Coding, w *way) bool {
	if coding.Identity != "" && coding.Identity != string(w.identity()) {
		return false
	}
	if len(coding.Protocols) > 0 {
		return slices.Contains(coding.Protocols, w.protocol)
	}
	return w.class != testCoded && w.class != byNameOnly
}

// suits reports whether o is for beacons of kind k.
func (o option) suits(k beacon.Kind) bool {
	return slices.Contains(o.kinds, k) && (len(o.coding.Kinds) == 0 || slices.Contains(o.coding.Kinds, k))
}

// lacks returns what o needs that r does not have.
func (o option) lacks(r *Request) []Item {
	var lacking []Item
	for _, item := range o.needs {
		if !r.has(item) && (item != Test || !r.code.Test) {
			lacking = append(lacking, item)
		}
	}
	if o.coding.TAC == national.Required && !r.has(TAC) && !slices.Contains(lacking, TAC) {
		lacking = append(lacking, TAC)
	}
	// An operator that was given must not quietly give way to no vessel ID at all.
	if o.class == secondGeneration && o.identity() == Serial && r.has(Operator) {
		lacking = append(lacking, OperatorSerial)
	}
	// To name a location protocol, or its short form, is to say that a position is sent.
	sendsPosition := r.gps || o.locates() && (r.code.Protocol == o.protocol || r.short)
	needsPosition := o.coding.GPS == national.Required || o.locates() && (o.class == ordinary || o.class == testCoded)
	if needsPosition && !sendsPosition {
		lacking = append(lacking, GPS)
	}
	return lacking
}

func beaconOf(k beacon.Kind, tracking bool) frame.Beacon {
	if tracking && k.IsELT() {
		return frame.BeaconELTDT
	}
	return k.Type()
}
