package bench

import (
	"fmt"
	"slices"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/prose"
)

// The part of an audit that holds the craft in an ID against the one that is known.

// compareCraft reports whether the ID names the craft that is known. The error is
// for an ID that names another.
func (a *auditing) compareCraft() (confirmed bool, err error) {
	coded, known := a.code, a.known
	codesAircraft := coded.Mark != "" || coded.Address != 0
	codesShip := coded.MMSI != 0 || coded.CallSign != ""
	switch {
	case coded.Mark != "" && known.Mark != "":
		return a.compareMark()
	case coded.Address != 0 && known.Address != 0:
		return a.compare(coded.Address == known.Address, "aircraft", "address "+known.Address.String())
	case coded.MMSI != 0 && known.MMSI != 0:
		return a.compare(coded.MMSI == known.MMSI, "ship", fmt.Sprintf("MMSI %09d", known.MMSI))
	case coded.CallSign != "" && known.CallSign != "":
		return a.compare(prose.Key(coded.CallSign) == known.CallSign, "ship", "call sign "+known.CallSign)
	case codesAircraft && known.NamesShip() && !known.NamesAircraft():
		return false, fmt.Errorf("the ID is for an aircraft, not a ship: it contains %s", a.says())
	case codesShip && known.NamesAircraft() && !known.NamesShip():
		return false, fmt.Errorf("the ID is for a ship, not an aircraft: it contains %s", a.says())
	case coded.Mark != "":
		return a.compareByScheme(a.mark, known.Address)
	}
	return a.compareByScheme(known.Mark, coded.Address)
}

func (a *auditing) compare(same bool, craft, wanted string) (confirmed bool, err error) {
	if same {
		return true, nil
	}
	return false, fmt.Errorf("the ID is for another %s: it contains %s, not %s", craft, a.says(), wanted)
}

func (a *auditing) compareMark() (confirmed bool, err error) {
	coded, known := aircraft.Mark(a.code.Mark), a.known.Mark
	holder := tables.CountryOf(int(a.code.Country))
	suffix, named := aircraft.Names(coded, known)
	if !named && a.known.Facts.country().Code == 0 {
		// The mark may have been given without its prefix. If so, checkCountry asks for the country.
		suffix, named = aircraft.Names(coded, aircraft.Registered(known, holder))
	}
	if !named {
		if _, bare := aircraft.Names(aircraft.Registered(a.mark, holder), known); bare {
			return false, fmt.Errorf("the ID contains %s, which is %s without its nationality prefix. Recode the beacon",
				a.says(), known)
		}
		return a.compare(false, "aircraft", string(known))
	}
	a.mark, a.suffix = known.Stem(), suffix
	if wanted, _ := aircraft.Names(known, known); wanted != "" && wanted.Digit() != suffix.Digit() {
		return false, fmt.Errorf("the ID is for another unit: it contains %s, not %s", a.says(), known)
	}
	return true, nil
}

// compareByScheme is for a mark on one side and an address on the other. Real
// aircraft lie off most schemes, so only a binding one can show that they differ.
func (a *auditing) compareByScheme(mark aircraft.Mark, address frame.Address) (confirmed bool, err error) {
	bare := mark.Stem().Bare()
	usual, _ := aircraft.AddressOf(bare)
	switch {
	case address == 0:
		return false, nil
	case address == usual:
		return true, nil
	case aircraft.BindingAddress(bare) != 0:
		return false, fmt.Errorf("the ID is for another aircraft, not %s: it contains %s, "+
			"and by its country's usual scheme %[1]s has address %[3]s, not %s. "+
			"If the aircraft register shows a different address, enter both the tail number and the address",
			mark, a.says(), usual, address)
	}
	return false, a.checkBlock(mark, address)
}

// checkBlock finds an address that lies outside the block of the mark's state.
func (a *auditing) checkBlock(mark aircraft.Mark, address frame.Address) error {
	registers := aircraft.CivilRegisters(mark)
	gives := func(r tables.Register) bool { return aircraft.Gives(r, address) }
	if aircraft.StateOf(address) == "" || len(registers) == 0 || slices.ContainsFunc(registers, gives) {
		return nil
	}
	return fmt.Errorf("the ID is for another aircraft: it contains %s, and the country of %s does not assign address %s",
		a.says(), mark, address)
}
