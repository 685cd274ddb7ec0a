package encoder

import (
	"fmt"
	"slices"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables"
)

// markRoom is how many characters of a mark either generation holds.
const markRoom = 7

// codeMark turns the mark as written into the characters to code. Whether the
// hyphen is among them changes the ID.
func (p *planner) codeMark(c *frame.Code, o option) error {
	written, suffixes := p.mark(), o.coding.Suffixes
	if p.rules.Hyphen == national.Drop || p.rules.Hyphen == "" && len(written) > markRoom {
		c.Mark = string(written.Bare())
	}
	if len(suffixes) > 0 {
		if written.Suffixed() {
			return refuse(Mark, "the tail number has a suffix. Use ‹mark %s› without it, and set ‹unit› and ‹kind›: "+
				"for any %s, the units get %q in that order", written.Stem(), p.kind.Title(), suffixes)
		}
		if c.Number >= len(suffixes) {
			return refuse(Unit, "unit %d is out of range: %s allows at most %d of this kind under one tail number. %s", c.Number+1, p.rules.Name, len(suffixes), p.allowed())
		}
		c.Mark, c.Number = c.Mark+suffixes[c.Number], 0
	}
	if len(c.Mark) > markRoom {
		how := " without its hyphen"
		if c.Mark != string(written.Bare()) || !written.Hyphenated() {
			how = " as coded"
		}
		return refuse(Mark, "tail number %q has %d characters%s; the %s protocol holds %d. Use ‹address› to code it by its 24-bit address", written, len(c.Mark), how, o.protocol.Title(), markRoom)
	}
	return nil
}

// adviseHyphen warns of a mark that is coded as typed, but not as it is usually written.
func (p *planner) adviseHyphen(c frame.Code, book *national.Book) {
	if p.rules.Hyphen != "" || c.Mark != p.code.Mark {
		return
	}
	// A bare country code does not apply its rules, but they still say what is usual.
	if own, err := book.Holding(c.Country); err == nil && own.Hyphen == national.Drop {
		return
	}
	usual := aircraft.Written(p.mark(), tables.CountryOf(int(c.Country)).State)
	if usual != p.mark() && len(usual) <= markRoom {
		p.warn(fmt.Sprintf("The tail number is coded as typed, %s, but is usually written %s. The hyphen changes the ID", c.Mark, usual))
	}
}

// checkNNumber refuses a mark that the FAA cannot have issued, on a beacon of the
// United States. Another register's mark is left to [CrossCheck], as it is anywhere.
func (p *planner) checkNNumber() error {
	mark, country := p.mark(), p.code.Country
	if country == 0 {
		country = p.rules.Countries[0]
	}
	if mark == "" || tables.CountryOf(int(country)).State != "US" {
		return nil
	}
	if _, known := aircraft.RegisterOf(mark); known || aircraft.IsStateSerial(mark, p.code.Address) {
		return nil
	}
	return refuse(Mark, "tail number %s is not a valid US tail number: %s. %s", mark, aircraft.NNumberRule, remedy(mark, tables.RegistersIn(tables.CountryOf(int(country)))[0]))
}

// checkMark holds a mark, as written or as coded, against the registers of a country code's holder.
func checkMark(mark aircraft.Mark, holder tables.Country) string {
	if aircraft.Fits(mark, holder) {
		return ""
	}
	other, foreign := aircraft.RegisterOf(mark)
	begun := slices.DeleteFunc(tables.RegistersOf(string(mark)), func(r tables.Register) bool {
		return !r.Serves(holder) || r.Shapes == nil
	})
	switch {
	// A slip on the country's own register is likelier than one whose shapes are unknown.
	case foreign && (len(begun) == 0 || other.Shapes != nil):
		return fmt.Sprintf("Tail number %s is on the register of %s, but the country code is %s. An aircraft that moves to another country's register must be recoded", mark, other.Name, frame.Country(holder.Code))
	case len(begun) > 0 && begun[0].State == "US":
		return fmt.Sprintf("Tail number %s is not a valid US tail number: %s. %s", mark, aircraft.NNumberRule, remedy(mark, begun[0]))
	case len(begun) > 0:
		return fmt.Sprintf("Tail number %s does not match the format used in %s, which is %s. %s", mark, begun[0].Name, aircraft.UsualShapes(begun[0]), remedy(mark, begun[0]))
	case len(tables.RegistersOf(string(mark))) == 0:
		return fmt.Sprintf("Tail number %s does not begin with a known nationality prefix. Check that it is complete", mark)
	}
	return fmt.Sprintf("Tail number %s does not have the prefix of %s, and does not match another country's format. Check that it is complete", mark, holder.Name)
}

func remedy(mark aircraft.Mark, r tables.Register) string {
	const check = "Check it against the certificate of registration"
	if meant, slip := aircraft.Slip(mark, r); meant != "" {
		return fmt.Sprintf("Is it %s, with %s? %s", meant, slip, check)
	}
	return check
}
