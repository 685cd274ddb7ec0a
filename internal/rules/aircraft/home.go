package aircraft

import (
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/tables"
)

// What a mark or an address says of the country to which an aircraft belongs.

// borrowed is the State of a register that has no block of addresses, and uses another's.
const borrowed = "-"

// CivilRegisters is [RegistersOf] without the guesses. Digits with no hyphen before them, on
// a register whose shapes are not listed, are as likely a military serial, as ZM400 is.
func CivilRegisters(mark Mark) []tables.Register {
	return slices.DeleteFunc(RegistersOf(mark), func(r tables.Register) bool {
		numbered := strings.Contains(shapeAfter(r.Prefix, mark.Stem()), "9")
		return r.Shapes == nil && numbered && !mark.Hyphenated()
	})
}

// Homes returns the ISO letters of the countries on whose registers a mark may be, the likeliest first.
func Homes(mark Mark) []string {
	var homes []string
	for _, register := range CivilRegisters(mark) {
		if iso := countryOf(register); iso != "" && !slices.Contains(homes, iso) {
			homes = append(homes, iso)
		}
	}
	return homes
}

// countryOf returns the country whose codes a register uses. A territory with none of its own has its state's.
func countryOf(register tables.Register) string {
	for _, iso := range append(slices.Clone(register.ISO), register.State) {
		if tables.CountriesOf(iso) != nil {
			return iso
		}
	}
	return ""
}

// Home returns the one country to which an aircraft plainly belongs, or "". That
// is its mark's, or for a mark with no civil shape, its address's.
func Home(mark Mark, address frame.Address) string {
	registers := CivilRegisters(mark)
	if len(registers) == 0 && mark != "" {
		return StateOf(address)
	}
	plain := slices.ContainsFunc(registers, func(r tables.Register) bool {
		return r.Shapes != nil || strings.HasPrefix(string(mark), r.Prefix)
	})
	if homes := Homes(mark); plain && len(homes) == 1 {
		return homes[0]
	}
	return ""
}

// StateOf returns the ISO letters of the state whose block holds an address, or "".
func StateOf(address frame.Address) string {
	block, _ := tables.BlockOf(int(address))
	if tables.CountriesOf(block.ISO) == nil {
		return ""
	}
	return block.ISO
}

// Lodges reports whether a country's aircraft may have an address. A territory's are
// in its state's block, Liechtenstein's are Swiss, and a register with no block borrows them.
func Lodges(country tables.Country, address frame.Address) bool {
	block, _ := tables.BlockOf(int(address))
	if block.ISO == country.State || slices.Contains(country.ISO, block.ISO) {
		return true
	}
	return slices.ContainsFunc(tables.RegistersIn(country), func(r tables.Register) bool { return Gives(r, address) })
}

// Gives reports whether a register may give an address.
func Gives(r tables.Register, address frame.Address) bool {
	block, _ := tables.BlockOf(int(address))
	return r.State == borrowed || r.State == block.ISO || slices.Contains(r.ISO, block.ISO)
}

// Begins reports whether a mark begins as a country's do, whatever its shape after that.
func Begins(mark Mark, country tables.Country) bool {
	return slices.ContainsFunc(tables.RegistersOf(string(mark)), func(r tables.Register) bool {
		rest, begun := strings.CutPrefix(string(mark), r.Prefix)
		// After a prefix with no hyphen, such as N, comes a digit.
		setApart := strings.Contains(r.Prefix, "-") || strings.IndexAny(rest, digits) == 0
		return begun && setApart && r.Serves(country)
	})
}

// IsStateSerial reports whether a mark is what a state's own aircraft have in place of a
// civil one. That is so if the address is the state's, and is no civil mark's.
func IsStateSerial(mark Mark, address frame.Address) bool {
	countries := tables.CountriesOf(StateOf(address))
	if countries == nil || MarkOf(address) != "" {
		return false
	}
	return len(CivilRegisters(mark)) == 0 && !Begins(mark, countries[0])
}
