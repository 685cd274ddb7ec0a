package bench

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/tables/fieldid"
)

// FactsOf returns all that a code says of its beacon and its craft.
func FactsOf(m frame.Message) Facts {
	c, fields := m.Code(), fieldsOf(m)
	facts := Facts{
		encoder.Country:        numberOrNone(int(c.Country)),
		encoder.TAC:            numberOrNone(int(c.TAC)),
		encoder.OperatorSerial: numberOrNone(c.OperatorSerial),
		encoder.AIS:            numberOrNone(int(c.AIS)),
		encoder.Mark:           c.Mark,
		encoder.Address:        addressOrNone(c.Address),
		encoder.CallSign:       c.CallSign,
		encoder.Kind:           string(kindShown(c)),
	}
	setIf := func(holds bool, item encoder.Item, text string) {
		if holds {
			facts[item] = text
		}
	}
	// A first-generation test code has a protocol of its own, which says nothing of the beacon.
	inService := !c.Test || isSecondGeneration(m)
	setIf(inService, encoder.Protocol, string(c.Protocol))
	setIf(inService && (c.Serial != 0 || fields.has(fieldid.Serial) || fields.has(fieldid.Data)),
		encoder.Serial, strconv.Itoa(c.Serial))
	setIf(c.MMSI != 0, encoder.MMSI, fmt.Sprintf("%09d", c.MMSI))
	setIf(c.Number > 0, encoder.Unit, strconv.Itoa(c.Number+1))
	setIf(c.Operator != noOperator, encoder.Operator, c.Operator)
	setIf(fields.has(fieldid.Homer), encoder.Homer, homerFact(c.Homer))
	setIf(fields.has(fieldid.PositionSource), encoder.ExternalPosition, yesOrNo(c.External))
	setIf(c.ReturnLink || c.Protocol == frame.RLS, encoder.RLS, "yes")
	setIf(c.Beacon == frame.BeaconELTDT || c.Protocol == frame.ELTDT, encoder.Tracking, "yes")
	if isSecondGeneration(m) {
		setIf(c.Format != frame.FormatShort, encoder.GPS, "yes")
	} else {
		locates := beacon.FamilyOf(c.Protocol).Locates()
		setIf(m.Long() || locates, encoder.GPS, "yes")
		setIf(c.Format == frame.FormatShort && locates, encoder.Short, "yes")
	}
	maps.DeleteFunc(facts, func(_ encoder.Item, text string) bool { return text == "" })
	return facts
}

// noOperator is the designator that an ELT(DT) sends in place of one: C/S T.001 A3.3.8.
const noOperator = "ZGA"

func numberOrNone(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

func addressOrNone(a frame.Address) string {
	if a == 0 {
		return ""
	}
	return a.String()
}

func homerFact(h frame.Homer) string { return cmp.Or(string(h), "none") }

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

// A Change is one item of an old code, beside the same item of the new.
type Change struct {
	Item string `json:"item"`
	Old  string `json:"old"`
	New  string `json:"new"`
}

// comparedItems are those that Changes lists, in order.
var comparedItems = []encoder.Item{
	encoder.Country, encoder.Protocol, encoder.Mark, encoder.Address, encoder.Operator, encoder.OperatorSerial,
	encoder.MMSI, encoder.CallSign, encoder.AIS, encoder.Unit, encoder.TAC, encoder.Serial,
	encoder.Homer, encoder.GPS, encoder.ExternalPosition, encoder.RLS, encoder.Tracking,
}

// Changes sets two codes side by side, with the items that stay as well.
func Changes(old, next frame.Message) []Change {
	was := FactsOf(old).With(encoder.Protocol, string(old.Protocol()))
	is := FactsOf(next).With(encoder.Protocol, string(next.Protocol()))
	changes := []Change{{Item: "hex-id", Old: old.ID().String(), New: next.ID().String()}}
	for _, item := range comparedItems {
		if was[item] != "" || is[item] != "" {
			changes = append(changes, Change{Item: string(item), Old: was[item], New: is[item]})
		}
	}
	if was, is := nationalBits(old), nationalBits(next); was != "" || is != "" {
		changes = append(changes, Change{Item: "national-use", Old: was, New: is})
	}
	return changes
}

// nationalBits returns a message's bits for national use, or "" if they are all zero.
func nationalBits(m frame.Message) string {
	var set []string
	for _, f := range m.Fields() {
		if f.ID == fieldid.NationalUse && isSet(f) {
			set = append(set, f.Binary)
		}
	}
	return strings.Join(set, " ")
}

// ChangedBits returns the numbers of the bits in which a new code differs from the old.
// Of an old code that is only an ID, only the bits of the ID are compared.
func ChangedBits(old, next frame.Message) []int {
	// Whether the old one was heard in a self-test is no part of its code.
	was, is := bitsOf(old.WithSync(frame.SyncNormal)), bitsOf(next)
	var changed []int
	for _, n := range slices.Sorted(maps.Keys(was)) {
		if was[n] != is[n] {
			changed = append(changed, n)
		}
	}
	if old.IDOnly() || old.Cut() {
		return changed
	}
	for _, n := range slices.Sorted(maps.Keys(is)) {
		if _, had := was[n]; !had {
			changed = append(changed, n)
		}
	}
	return changed
}

func bitsOf(m frame.Message) map[int]rune {
	bits := map[int]rune{}
	for _, f := range m.Fields() {
		for i, bit := range f.Binary {
			bits[f.From+i] = bit
		}
	}
	return bits
}

// DescribeChangedBits says which bits change, by the new code's fields: "29, 34-36 (Country)".
func DescribeChangedBits(old, next frame.Message) string {
	changed := ChangedBits(old, next)
	var parts []string
	for _, f := range next.Fields() {
		inField := func(n int) bool { return n >= f.From && n <= f.To }
		bits := slices.DeleteFunc(slices.Clone(changed), func(n int) bool { return !inField(n) })
		if len(bits) > 0 {
			parts = append(parts, fmt.Sprintf("%s (%s)", Runs(bits), f.Title()))
			changed = slices.DeleteFunc(changed, inField)
		}
	}
	if len(changed) > 0 {
		parts = append(parts, Runs(changed)+" (no longer sent)")
	}
	return cmp.Or(strings.Join(parts, "; "), "none")
}

// checkStart finds a beacon that does not hold the code from which its new one was made.
func (r *run) checkStart() finding {
	from, held := r.job.From, r.Old.ID()
	if from.IsZero() || held.IsZero() || held.Matches(from.ID()) || held.Matches(r.IntendedID) {
		return finding{}
	}
	return found(Warned, "The new code was made from %s, but this beacon holds %s. "+
		"Make sure that it is the right beacon.", IDAndOwner(from), IDAndOwner(r.Old))
}
