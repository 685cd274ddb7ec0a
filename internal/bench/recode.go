package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"beaconbench/encoder"
	"beaconbench/frame"
)

// FactsOf returns all that a code says of its beacon and its craft.
func FactsOf(m frame.Message) Facts {
	c, facts := m.Code(), Facts{}
	has := func(names ...string) bool {
		return slices.ContainsFunc(m.Fields(), func(f frame.Field) bool { return slices.Contains(names, f.Name) })
	}
	set := func(item encoder.Item, holds bool, text string) {
		if holds && text != "" {
			facts[item] = text
		}
	}
	number := func(item encoder.Item, n int) { set(item, n != 0, strconv.Itoa(n)) }
	inService := !c.Test || isSecond(m)
	number(encoder.Country, int(c.Country))
	number(encoder.TAC, int(c.TAC))
	number(encoder.OperatorSerial, c.OperatorSerial)
	number(encoder.AIS, int(c.AIS))
	set(encoder.MMSI, c.MMSI != 0, fmt.Sprintf("%09d", c.MMSI))
	set(encoder.Protocol, inService, string(c.Protocol))
	set(encoder.Serial, inService && (c.Serial != 0 || has("Serial number", "National number")), strconv.Itoa(c.Serial))
	set(encoder.Unit, c.Number > 0, strconv.Itoa(c.Number+1))
	set(encoder.Mark, true, c.Mark)
	set(encoder.Address, c.Address != 0, c.Address.String())
	set(encoder.Operator, c.Operator != "ZGA", c.Operator)
	set(encoder.CallSign, true, c.CallSign)
	set(encoder.Kind, true, otherThanELT(c))
	set(encoder.Homer, has("Homer"), cmp.Or(string(c.Homer), "none"))
	set(encoder.ExternalPosition, has("Position source"), yesOrNo(true, c.External))
	set(encoder.GPS, isSecond(m) && c.Format != frame.FormatShort || !isSecond(m) && (m.Long() || m.Resolution() > 0), "yes")
	set(encoder.Short, !isSecond(m) && !m.IDOnly() && c.Format == frame.FormatShort && m.Resolution() > 0, "yes")
	set(encoder.RLS, c.ReturnLink || c.Protocol == frame.RLS, "yes")
	set(encoder.Tracking, c.Beacon == frame.BeaconELTDT || c.Protocol == frame.ELTDT, "yes")
	return facts
}

// A Change is one item of an old code, beside the same item of the new.
type Change struct {
	Item string `json:"item"`
	Old  string `json:"old"`
	New  string `json:"new"`
}

// Changes sets two codes side by side, with the items that stay as well.
func Changes(old, next frame.Message) []Change {
	was, is := FactsOf(old), FactsOf(next)
	was[encoder.Protocol], is[encoder.Protocol] = string(old.Protocol()), string(next.Protocol())
	changes := []Change{{"hex-id", old.ID().String(), next.ID().String()}}
	for _, item := range []encoder.Item{
		encoder.Country, encoder.Protocol, encoder.Mark, encoder.Address, encoder.Operator, encoder.OperatorSerial, encoder.MMSI, encoder.CallSign, encoder.AIS,
		encoder.Unit, encoder.TAC, encoder.Serial, encoder.Homer, encoder.GPS, encoder.ExternalPosition, encoder.RLS, encoder.Tracking,
	} {
		if was[item] != "" || is[item] != "" {
			changes = append(changes, Change{string(item), was[item], is[item]})
		}
	}
	return changes
}

// checkStart finds a beacon that does not hold the code from which its new one was made.
func (r *run) checkStart() finding {
	if from := r.job.From; from.IsZero() || r.Old.IsZero() || r.Old.ID().Matches(from.ID()) || r.Old.ID().Matches(r.IntendedID) {
		return finding{}
	}
	return found(Warned, "The new code was made from %s, but this beacon holds %s. Make sure that it is the right beacon.", Whose(r.job.From), Whose(r.Old))
}
