package bench

import (
	"cmp"
	"fmt"
	"slices"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables"
)

// An Auditor judges codes that somebody else made. The zero Auditor knows the built-in rules.
type Auditor struct {
	Rulebook *encoder.Rulebook
	Rules    *national.Book
}

// An Audit says whether an ID lawfully identifies a craft.
type Audit struct {
	// Craft is the one that is known, as far as that goes, and else the one in the ID.
	Craft Aircraft
	// Rules are those by which it was judged, if they could be found.
	Rules *national.Rules
	// Plan is how the rules give the ID, if they do.
	Plan encoder.Plan
	// Fault is why the ID does not fit. Stranger is set if that is because it is another craft's.
	Fault    error
	Stranger bool
	// Confirmed is set if the identity in the ID is among what is known.
	Confirmed bool
	// Doubts are what the published lists have against the ID.
	Doubts []string
}

// An auditing is an audit in progress.
type auditing struct {
	auditor Auditor
	id      frame.ID
	code    frame.Code
	known   Known
	Audit
}

// Audit holds an ID against what is known of its craft, and against the rules:
// those that are named, or else those of the mark's register or the ID's country.
func (au Auditor) Audit(id frame.ID, known Known) Audit {
	if au.Rulebook == nil {
		au = Auditor{Rulebook: encoder.NewRulebook(""), Rules: national.NewBook("")}
	}
	a := auditing{auditor: au, id: id, code: id.Message().Code(), known: known}
	a.Craft = known.Aircraft()
	a.Craft.Kind = cmp.Or(beacon.KindOf(a.code), a.Craft.Kind, approvedAs(a.code.TAC))
	a.Confirmed, a.Fault = a.compareCraft()
	a.Stranger = a.Fault != nil
	if !a.Stranger {
		a.Craft.Mark = cmp.Or(a.Craft.Mark, a.codedMark().Stem())
		a.Craft.Address = cmp.Or(a.Craft.Address, a.code.Address)
		a.Fault = a.checkCountry()
	}
	if a.Fault == nil {
		a.Fault = a.checkRules()
	}
	if a.Plan.Unit > 1 || a.code.Number > 0 {
		a.Craft.Unit = max(a.Plan.Unit, a.code.Number+1)
	}
	// After a fault the craft is left out, since the lists would only repeat the fault.
	crossed := a.code
	if a.Fault == nil {
		crossed.Mark = cmp.Or(string(a.Craft.Mark), crossed.Mark)
		crossed.Address = a.Craft.Address
	}
	a.Doubts, _ = encoder.CrossCheck(crossed)
	return a.Audit
}

func (a *auditing) codedMark() aircraft.Mark { return aircraft.Mark(a.code.Mark) }

// compareCraft reports whether the ID names the craft that is known. The error is
// for an ID that names another.
func (a *auditing) compareCraft() (confirmed bool, err error) {
	coded, known := a.code, a.known
	compare := func(same bool, craft, wanted string) (bool, error) {
		if same {
			return true, nil
		}
		return false, fmt.Errorf("the ID is another %s's: it says %s, not %s", craft, DescribeID(a.id), wanted)
	}
	codesAircraft := coded.Mark != "" || coded.Address != 0
	codesShip := coded.MMSI != 0 || coded.CallSign != ""
	switch {
	case coded.Mark != "" && known.Mark != "":
		return compare(Key(a.codedMark().Stem()) == Key(known.Mark.Stem()), "aircraft", string(known.Mark))
	case coded.Address != 0 && known.Address != 0:
		return compare(coded.Address == known.Address, "aircraft", "address "+known.Address.String())
	case coded.MMSI != 0 && known.MMSI != 0:
		return compare(coded.MMSI == known.MMSI, "ship", fmt.Sprintf("MMSI %09d", known.MMSI))
	case coded.CallSign != "" && known.CallSign != "":
		return compare(Key(coded.CallSign) == known.CallSign, "ship", "call sign "+known.CallSign)
	case codesAircraft && known.NamesShip() && !known.NamesAircraft():
		return false, fmt.Errorf("the ID is an aircraft's, not a ship's: it says %s", DescribeID(a.id))
	case codesShip && known.NamesAircraft() && !known.NamesShip():
		return false, fmt.Errorf("the ID is a ship's, not an aircraft's: it says %s", DescribeID(a.id))
	case coded.Mark != "":
		return a.compareByScheme(a.codedMark(), known.Address)
	}
	return a.compareByScheme(known.Mark, coded.Address)
}

// compareByScheme is for a mark on one side and an address on the other.
func (a *auditing) compareByScheme(mark aircraft.Mark, address frame.Address) (confirmed bool, err error) {
	usual, _ := aircraft.AddressOf(aircraft.Mark(Key(mark.Stem())))
	switch {
	case usual == 0 || address == 0:
		return false, a.checkBlock(mark)
	case usual != address:
		return false, fmt.Errorf("the ID is another aircraft's: it says %s, and by its country's usual scheme "+
			"%s has address %s, not %s. If the register has it otherwise, give both mark and address",
			DescribeID(a.id), mark, usual, address)
	}
	return true, nil
}

// checkBlock finds a coded address that lies outside the block of the mark's state.
func (a *auditing) checkBlock(mark aircraft.Mark) error {
	block, allotted := tables.BlockOf(int(a.code.Address))
	registers := aircraft.RegistersOf(mark)
	// Some blocks are ICAO's own, and have no two letters of a state.
	if !allotted || len(block.ISO) != 2 || registers == nil {
		return nil
	}
	for _, r := range registers {
		borrowsAddresses := r.State == "-"
		if borrowsAddresses || r.State == block.ISO || slices.Contains(r.ISO, block.ISO) {
			return nil
		}
	}
	return fmt.Errorf("the ID is another aircraft's: it says %s, an address that the register of %s does not give",
		DescribeID(a.id), mark)
}

// checkCountry settles whose rules apply, and finds an ID of another country.
func (a *auditing) checkCountry() (err error) {
	holder := tables.CountryOf(int(a.code.Country))
	named := a.known.Facts[encoder.Rules]
	if named == "" && a.known.Facts[encoder.Country] != "" {
		a.Rules = national.None
		return nil
	}
	if homes := a.known.Homes(); homes != nil && !slices.ContainsFunc(homes, holder.Serves) {
		named = cmp.Or(named, homes[0])
	}
	if named == "" {
		a.Rules, err = a.auditor.Rules.Holding(a.code.Country)
		return err
	}
	a.Rules, err = a.auditor.Rules.Named(named)
	if err != nil {
		return err
	}
	if !holder.Serves(a.Rules.ISO) && !slices.Contains(a.Rules.Countries, a.code.Country) {
		return fmt.Errorf("the ID says %s, which is not a country code of %s. "+
			"A craft that changes register must be recoded", DescribeID(a.id), a.Rules.Name)
	}
	return nil
}
