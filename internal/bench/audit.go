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
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables"
)

// Facts are what is said of a beacon and its craft, as typed.
type Facts map[encoder.Item]string

// Request reads the facts for the encoder.
func (f Facts) Request() (request encoder.Request, err error) {
	for _, item := range slices.Sorted(maps.Keys(f)) {
		err = cmp.Or(err, request.Set(item, f[item]))
	}
	return request, err
}

// An Auditor judges codes that somebody else made. The zero Auditor knows the built-in rules.
type Auditor struct {
	Rulebook *encoder.Rulebook
	Rules    *national.Book
}

// An Audit says whether an ID lawfully identifies a craft.
type Audit struct {
	// Craft is the one in the facts, as far as they go, and else the one in the ID.
	Craft Aircraft
	// Rules are those by which it was judged, if they could be found.
	Rules *national.Rules
	// Plan is how the rules give the ID, if they do.
	Plan encoder.Plan
	// Fault is why the ID does not fit. Stranger is set if that is because it is another craft's.
	Fault    error
	Stranger bool
	// Confirmed is set if the identity in the ID was found among the facts.
	Confirmed bool
	// Doubts are what the published lists have against the ID.
	Doubts []string
}

// An audit is one in progress.
type audit struct {
	by Auditor
	Audit
	id    frame.ID
	code  frame.Code
	known Facts
}

// Audit holds an ID against what is known of its craft, and against the rules:
// those among the facts, or else those of the mark's register or the ID's country.
func (au Auditor) Audit(id frame.ID, known Facts) Audit {
	au = au.orBuiltIn()
	a := audit{by: au, id: id, code: id.Message().Code(), known: known}
	a.Craft = au.Craft(known)
	if a.Fault = a.compareCraft(); a.Fault == nil {
		a.Craft.Mark, a.Craft.Address = cmp.Or(a.Craft.Mark, stem(a.code.Mark)), cmp.Or(a.Craft.Address, a.code.Address)
	}
	a.Craft.Kind = cmp.Or(otherThanELT(a.code), a.Craft.Kind, approvedAs(a.code))
	if a.Stranger = a.Fault != nil; !a.Stranger {
		a.Fault = a.checkCountry()
	}
	if a.Fault == nil {
		a.Fault = a.checkRules()
	}
	if a.Plan.Unit > 1 || a.code.Number > 0 {
		a.Craft.Unit = max(a.Plan.Unit, a.code.Number+1)
	}
	// The lists would only say again what a fault says.
	crossed := a.code
	if a.Fault == nil {
		crossed.Mark, crossed.Address = cmp.Or(a.Craft.Mark, crossed.Mark), a.Craft.Address
	}
	a.Doubts, _ = encoder.CrossCheck(crossed)
	return a.Audit
}

func (au Auditor) orBuiltIn() Auditor {
	if au.Rulebook == nil {
		return Auditor{encoder.NewRulebook(""), national.NewBook("")}
	}
	return au
}

// Craft returns the craft that the facts describe.
func (au Auditor) Craft(known Facts) Aircraft {
	craft := Aircraft{Mark: strings.ToUpper(strings.Join(strings.Fields(known[encoder.Mark]), "")), Kind: strings.TrimSuffix(strings.ToLower(known[encoder.Kind]), " elt")}
	const anyCountry = "366"
	if request, err := (Facts{encoder.Country: anyCountry, encoder.Address: known[encoder.Address]}).Request(); err == nil && known[encoder.Address] != "" {
		plan, _ := au.orBuiltIn().Rulebook.Plan(request)
		craft.Address = plan.Address
	}
	return craft
}

// Says returns what an ID holds, in a few words.
func Says(id frame.ID) string {
	c := id.Message().Code()
	return fmt.Sprintf("%s, country %s, %s", owner(c), c.Country, c.Protocol)
}

var eltKinds = []string{"fixed", "portable", "survival"}

// otherThanELT returns the kind of beacon that a code is for, or "" if that may be an ELT.
func otherThanELT(c frame.Code) string {
	switch name := string(c.Protocol); {
	case c.Beacon == frame.BeaconPLB, strings.HasSuffix(name, "-plb"):
		return "plb"
	case c.Beacon == frame.BeaconEPIRB, strings.Contains(name, "-epirb"), c.Beacon == "" && (c.MMSI != 0 || c.CallSign != ""):
		return "epirb"
	}
	return ""
}

// stem returns a mark without the suffix that numbers a further beacon.
func stem(mark string) string {
	mark, _, _ = strings.Cut(mark, "/")
	return mark
}

func markKey(mark string) string { return Key(strings.ReplaceAll(stem(mark), "−", "")) }

// compareCraft finds the ID of another craft. Where one side has the mark and
// the other the address, it goes by the country's usual scheme.
func (a *audit) compareCraft() error {
	c, mark, address := a.code, a.known[encoder.Mark], a.Craft.Address
	same := func(is bool, craft, wanted string) error {
		if a.Confirmed = is; is {
			return nil
		}
		return fmt.Errorf("the ID is another %s's: it says %s, not %s", craft, Says(a.id), wanted)
	}
	switch mmsi, sign := a.known[encoder.MMSI], a.known[encoder.CallSign]; {
	case c.Mark != "" && mark != "":
		return same(markKey(c.Mark) == markKey(mark), "aircraft", mark)
	case c.Address != 0 && address != 0:
		return same(c.Address == address, "aircraft", "address "+address.String())
	case c.MMSI != 0 && mmsi != "":
		return same(fmt.Sprintf("%09d", c.MMSI) == Key(mmsi), "ship", "MMSI "+mmsi)
	case c.CallSign != "" && sign != "":
		return same(Key(c.CallSign) == Key(sign), "ship", "call sign "+sign)
	case (c.Mark != "" || c.Address != 0) && mark == "" && address == 0 && mmsi+sign != "":
		return fmt.Errorf("the ID is an aircraft's, not a ship's: it says %s", Says(a.id))
	case (c.MMSI != 0 || c.CallSign != "") && mmsi+sign == "" && (mark != "" || address != 0):
		return fmt.Errorf("the ID is a ship's, not an aircraft's: it says %s", Says(a.id))
	case c.Mark != "":
		mark = c.Mark
	default:
		address = c.Address
	}
	if usual, _ := aircraft.AddressOf(markKey(mark)); usual != 0 && address != 0 {
		if a.Confirmed = usual == address; !a.Confirmed {
			return fmt.Errorf("the ID is another aircraft's: it says %s, and by its country's usual scheme %s has address %s, not %s. If the register has it otherwise, give both mark and address", Says(a.id), mark, usual, address)
		}
	}
	// Whatever the scheme, an address lies in the block of the aircraft's state.
	block, allotted := tables.BlockOf(int(c.Address))
	registers := aircraft.RegistersOf(strings.ToUpper(mark))
	lodges := func(r tables.Register) bool {
		return r.State == block.ISO || r.State == "-" || slices.Contains(r.ISO, block.ISO)
	}
	if !a.Confirmed && allotted && len(block.ISO) == 2 && registers != nil && !slices.ContainsFunc(registers, lodges) {
		return fmt.Errorf("the ID is another aircraft's: it says %s, an address that the register of %s does not give", Says(a.id), mark)
	}
	return nil
}

// checkCountry settles whose rules apply, and finds an ID of another country.
func (a *audit) checkCountry() (err error) {
	holder, named := tables.CountryOf(int(a.code.Country)), a.known[encoder.Rules]
	if named == "" && a.known[encoder.Country] != "" {
		a.Rules = national.None
		return nil
	}
	if homes := Homes(a.known); homes != nil && !slices.ContainsFunc(homes, holder.Serves) {
		named = cmp.Or(named, homes[0])
	}
	if named == "" {
		a.Rules, err = a.by.Rules.Holding(a.code.Country)
		return err
	}
	if a.Rules, err = a.by.Rules.Named(named); err == nil && !holder.Serves(a.Rules.ISO) && !slices.Contains(a.Rules.Countries, a.code.Country) {
		return fmt.Errorf("the ID says %s, which is not a country code of %s. A craft that changes register must be recoded", Says(a.id), a.Rules.Name)
	}
	return err
}

// Homes returns the ISO letters of the countries to which a craft may belong, by its mark or its MMSI.
func Homes(known Facts) (homes []string) {
	for _, register := range aircraft.RegistersOf(strings.ToUpper(strings.TrimSpace(known[encoder.Mark]))) {
		// A territory with no country code of its own has its state's.
		for _, iso := range append(slices.Clone(register.ISO), register.State) {
			if tables.CountriesOf(iso) != nil {
				homes = append(homes, iso)
				break
			}
		}
	}
	if mid, err := strconv.Atoi(Key(known[encoder.MMSI])); err == nil && homes == nil {
		homes = tables.CountryOf(mid / 1_000_000).ISO
	}
	return homes
}
