package encoder

import (
	"fmt"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/aircraft"
	"beaconbench/internal/national"
	"beaconbench/internal/tables"
)

// advise adds the warnings and notes that a chosen coding calls for.
func (p *planner) advise(o option, m frame.Message) {
	c, rules := m.Code(), p.rules
	p.warn(o.coding.Warning)
	if p.gps {
		p.warn(o.coding.GPSWarning)
	}
	if p.code.Number > 0 {
		p.warn(o.coding.UnitWarning)
	}
	if !o.listed && slices.ContainsFunc(p.options, func(other option) bool { return other.listed && other.suits(p.kind) }) {
		p.warn(fmt.Sprintf("The codings known for %s do not include this one. Confirm it with the authority", rules.Name))
	}
	if !slices.ContainsFunc(ways, func(w way) bool { return w.protocol == o.protocol && slices.Contains(w.kinds, p.kind) }) {
		p.warn(fmt.Sprintf("The %s protocol is not meant for any %s", o.protocol, p.kind))
	}
	if rules.Certainty == national.Plain && len(rules.Countries) > 1 && p.code.Country == 0 {
		p.warn(fmt.Sprintf("%s holds the country codes %s, and no rule is known that picks one. Confirm %d, or give --country", rules.Name, strings.Trim(fmt.Sprintf("%d", rules.Countries), "[]"), int(c.Country)))
	}
	if c.Mark != "" && c.Mark != p.code.Mark {
		p.note("The mark %s is coded as %s", p.code.Mark, c.Mark)
	}
	if usual := hyphenated(c.Mark, tables.CountryOf(int(c.Country)).State); rules.Hyphen == "" && c.Mark == p.code.Mark && usual != c.Mark && len(usual) <= markRoom {
		p.warn(fmt.Sprintf("The mark is coded as typed, %s, but is usually written %s. The hyphen changes the ID", c.Mark, usual))
	}
	if p.code.TAC != 0 && c.TAC == 0 {
		p.note("This coding leaves out the TAC")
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
	warnings, notes := CrossCheck(known)
	p.plan.Warnings, p.plan.Notes = append(p.plan.Warnings, warnings...), append(p.plan.Notes, notes...)
}

// CrossCheck holds the parts of a code against each other and against the
// published lists: the country against the mark's prefix and the address's
// block, the mark against the address, and the TAC against the kind of beacon.
// The lists are second-hand, so a finding is only ever a warning. The notes say
// what else the lists know.
func CrossCheck(c frame.Code) (warnings, notes []string) {
	add := func(to *[]string, text string) {
		if text != "" {
			*to = append(*to, text)
		}
	}
	if c.Test {
		warnings = append(warnings, "This is a test code, whose alerts may reach no rescue centre. Recode the beacon before it goes into service")
	}
	holder := tables.CountryOf(int(c.Country))
	mark, _, _ := strings.Cut(c.Mark, "/")
	if mark != "" && holder.Code != 0 {
		add(&warnings, checkRegister(mark, holder))
	}
	if c.Address != 0 && holder.Code != 0 {
		add(&warnings, checkBlock(c.Address, holder))
	}
	switch usual, _ := aircraft.AddressOf(mark); {
	case usual != 0 && c.Address == 0:
		notes = append(notes, fmt.Sprintf("By its country's usual scheme, %s has address %s (octal %s)", mark, usual, usual.Octal()))
	case usual != 0 && usual != c.Address:
		warnings = append(warnings, fmt.Sprintf("By its country's usual scheme, %s has address %s, not %s. Check both against the register", mark, usual, c.Address))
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

func checkRegister(mark string, holder tables.Country) string {
	registers := tables.RegistersOf(mark)
	for _, r := range registers {
		if r.State == holder.State || slices.Contains(r.ISO, holder.ISO[0]) {
			return ""
		}
	}
	if len(registers) == 0 {
		return fmt.Sprintf("Mark %s begins with no known nationality prefix. Check that it is whole", mark)
	}
	return fmt.Sprintf("Mark %s is on the register of %s, but the country code is %s. An aircraft that changes register must be recoded", mark, registers[0].Name, frame.Country(holder.Code))
}

func checkBlock(address frame.Address, holder tables.Country) string {
	block, ok := tables.BlockOf(int(address))
	switch {
	case !ok:
		return fmt.Sprintf("Address %s lies in no state's block. Check it", address)
	case block.ISO != holder.State && !slices.Contains(holder.ISO, block.ISO):
		return fmt.Sprintf("Address %s lies in the block of %s, but the country code is %s. An aircraft that changes register must be recoded", address, block.Name, frame.Country(holder.Code))
	}
	return ""
}

func checkApproval(c frame.Code, approval tables.Approval) string {
	beacon := c.Beacon
	if beacon == "" {
		if i := slices.IndexFunc(ways, func(w way) bool { return w.protocol == c.Protocol }); i >= 0 && len(ways[i].kinds) < len(kinds) {
			beacon = beaconOf(ways[i].kinds[0], false)
		}
	}
	fits := strings.Contains(approval.Type, string(beacon))
	if beacon == frame.BeaconELT || beacon == frame.BeaconELTDT {
		fits = approval.ELT
	}
	if fits || approval.Type == "" {
		return ""
	}
	return fmt.Sprintf("TAC %d is listed as %s, not as %s. Check it against the beacon's label", c.TAC, approval.Type, beacon)
}
