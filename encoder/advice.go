package encoder

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables"
)

// advise adds the warnings and notes that a chosen coding calls for.
func (p *planner) advise(o option, m frame.Message, book *national.Book) {
	c, rules := m.Code(), p.rules
	p.warn(o.coding.Warning)
	if o.coding.Note != "" {
		p.note("%s", o.coding.Note)
	}
	if p.gps {
		p.warn(o.coding.GPSWarning)
	}
	if c.External {
		p.warn(o.coding.ExternalWarning)
	}
	if p.code.Number > 0 {
		p.warn(o.coding.UnitWarning)
	}
	p.adviseUnlisted(o)
	if !slices.ContainsFunc(ways, func(w way) bool { return w.protocol == o.protocol && slices.Contains(w.kinds, p.kind) }) {
		p.warn(fmt.Sprintf("The %s protocol is not meant for any %s", o.protocol, p.kind.Title()))
	}
	if rules.Certainty == national.Plain && len(rules.Countries) > 1 && p.code.Country == 0 && !o.codes(MMSI) {
		p.note("%s has the country codes %s. This code uses %d; use ‹country› to choose another", rules.Name, strings.Trim(fmt.Sprintf("%d", rules.Countries), "[]"), int(c.Country))
	}
	if c.Mark != "" && c.Mark != p.code.Mark {
		p.note("The tail number %s is coded as %s", p.code.Mark, c.Mark)
	}
	p.adviseHyphen(c, book)
	if p.code.TAC != 0 && c.TAC == 0 {
		p.note("This coding leaves out the TAC")
	}
	if p.code.AIS != 0 && c.AIS == 0 {
		p.note("This coding leaves out the AIS identity, which only a second-generation beacon can send")
	}
	if p.hasSerial && !o.codes(Serial) {
		p.note("This coding leaves out the serial number")
	}
	p.plan.Warnings = append(p.plan.Warnings, m.Warnings()...)

	// The cross-checks see all that is known, coded or not.
	known := c
	known.Mark, known.Address, known.Beacon = p.code.Mark, p.code.Address, beaconOf(p.kind, p.tracking)
	if known.TAC == 0 {
		known.TAC = p.code.TAC
	}
	// A last digit in a mark that was typed is likelier a slip than a unit's number.
	warnings, notes := crossCheck(known, p.mark().Stem())
	p.plan.Warnings, p.plan.Notes = append(p.plan.Warnings, warnings...), append(p.plan.Notes, notes...)
}

// adviseUnlisted speaks of a coding that the country's list leaves out. That is a
// doubt only if the list sets out to name the codings of this sort of beacon.
func (p *planner) adviseUnlisted(o option) {
	listed := func(other option) bool { return other.listed && other.suits(p.kind) }
	alike := func(other option) bool { return listed(other) && (other.class == o.class || o.class == byNameOnly) }
	switch {
	case o.listed || !slices.ContainsFunc(p.options, listed):
	case !p.rules.Partial && slices.ContainsFunc(p.options, alike):
		p.warn(fmt.Sprintf("This is not one of the codings listed for %s. Confirm it with the authority", p.rules.Name))
	default:
		p.note("The rules for %s neither list this coding nor forbid it", p.rules.Name)
	}
}

// CrossCheck holds the parts of a code against each other and against the
// published lists: the country against the mark's prefix and the address's
// block, the mark against its register's shapes and against the address, and the
// TAC against the kind of beacon.
// The lists are second-hand, so a finding is only ever a warning. The notes say
// what else the lists know.
func CrossCheck(c frame.Code) (warnings, notes []string) {
	mark, _ := aircraft.Split(aircraft.Mark(c.Mark))
	return crossCheck(c, mark)
}

func crossCheck(c frame.Code, mark aircraft.Mark) (warnings, notes []string) {
	add := func(to *[]string, text string) {
		if text != "" {
			*to = append(*to, text)
		}
	}
	if c.Test {
		warnings = append(warnings, "This is a test code, so its alerts may not reach a rescue centre. Recode the beacon before it goes into service")
	}
	holder := tables.CountryOf(int(c.Country))
	if mark != "" && holder.Code != 0 && !aircraft.IsStateSerial(mark, c.Address) {
		add(&warnings, checkMark(mark, holder))
	}
	if c.Address != 0 && holder.Code != 0 {
		add(&warnings, checkBlock(c.Address, holder))
	}
	switch usual, _ := aircraft.AddressOf(mark); {
	case usual != 0 && c.Address == 0:
		notes = append(notes, fmt.Sprintf("By its country's usual scheme, %s has address %s (octal %s)", mark, usual, usual.Octal()))
	case usual != 0 && usual != c.Address:
		warnings = append(warnings, fmt.Sprintf("By its country's usual scheme, %s has address %s, not %s. Check both against the aircraft register", mark, usual, c.Address))
	case mark == "" && c.Address != 0:
		if usual := aircraft.MarkOf(c.Address); usual != "" {
			notes = append(notes, fmt.Sprintf("By its country's usual scheme, address %s is %s", c.Address, usual))
		}
	}
	if approval, ok := tables.ApprovalOf(int(c.TAC)); ok && !(c.Test && c.Protocol == frame.RLS) {
		notes = append(notes, fmt.Sprintf("TAC %d is %s", c.TAC, approval))
		add(&warnings, checkApproval(c, approval))
	}
	return warnings, notes
}

func checkBlock(address frame.Address, holder tables.Country) string {
	block, ok := tables.BlockOf(int(address))
	switch {
	case !ok:
		return fmt.Sprintf("Address %s is not in any country's block. Check it", address)
	case !aircraft.Lodges(holder, address):
		return fmt.Sprintf("Address %s is in the block of %s, but the country code is %s. An aircraft that moves to another country's register must be recoded", address, block.Name, frame.Country(holder.Code))
	}
	return ""
}

func checkApproval(c frame.Code, approval tables.Approval) string {
	coded := cmp.Or(c.Beacon, beacon.TypeOf(c))
	if approvedAs(approval, c.TAC, coded) {
		return ""
	}
	return fmt.Sprintf("TAC %d is listed as %s, not as %s. Check it against the beacon's label", c.TAC, approval.Type, coded)
}

// approvedAs reports whether a certificate may cover a kind of beacon. The list
// gives only the type of its first model, so the rest of what is known counts too.
func approvedAs(approval tables.Approval, tac frame.TAC, coded frame.Beacon) bool {
	if coded == frame.BeaconELTDT {
		coded = frame.BeaconELT
	}
	// One return-link model holds a number in each series, whatever its own type.
	series := map[frame.TAC]frame.Beacon{1: frame.BeaconEPIRB, 2: frame.BeaconELT, 3: frame.BeaconPLB}[tac/1000]
	switch {
	case approval.Type == "", coded == series:
		return true
	case coded == frame.BeaconELT:
		return approval.ELT
	case coded == frame.BeaconEPIRB && approval.Type == "SSAS":
		return true
	}
	names := func(text string) bool { return strings.Contains(text, string(coded)) }
	return names(approval.Type) || slices.ContainsFunc(approval.Models, names)
}
