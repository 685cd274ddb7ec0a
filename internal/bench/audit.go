package bench

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/rules/tables"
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
	Auditor
	Audit
	id    frame.ID
	code  frame.Code
	known Facts
	rules *national.Rules
}

// Audit holds an ID against what is known of its craft, and against the rules:
// those among the facts, or else those of the mark's register or the ID's country.
func (au Auditor) Audit(id frame.ID, known Facts) Audit {
	if au.Rulebook == nil {
		au = Auditor{encoder.NewRulebook(""), national.NewBook("")}
	}
	a := audit{Auditor: au, id: id, code: id.Message().Code(), known: known}
	a.Craft = Aircraft{
		Mark:    cmp.Or(strings.ToUpper(strings.TrimSpace(known[encoder.Mark])), stem(a.code.Mark)),
		Address: cmp.Or(a.address(), a.code.Address),
		Kind:    cmp.Or(otherThanELT(a.code), approvedAs(a.code)),
	}
	a.Fault = a.compareCraft()
	if a.Stranger = a.Fault != nil; !a.Stranger {
		a.Fault = a.checkCountry()
	}
	if a.Fault == nil {
		a.Fault = a.checkRules()
	}
	// The lists would only say again what a fault says.
	crossed := a.code
	if a.Fault == nil {
		crossed.Mark, crossed.Address = cmp.Or(a.Craft.Mark, crossed.Mark), a.Craft.Address
	}
	a.Doubts, _ = encoder.CrossCheck(crossed)
	return a.Audit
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

// address returns the address among the facts as the encoder reads it, or zero.
func (a *audit) address() frame.Address {
	const anyCountry = "366"
	request, err := Facts{encoder.Country: anyCountry, encoder.Address: a.known[encoder.Address]}.Request()
	if err != nil || a.known[encoder.Address] == "" {
		return 0
	}
	plan, _ := a.Rulebook.Plan(request)
	return plan.Address
}

// compareCraft finds the ID of another craft. Where one side has the mark and
// the other the address, it goes by the country's usual scheme.
func (a *audit) compareCraft() error {
	c, mark, address := a.code, a.known[encoder.Mark], a.address()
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
	return nil
}

// checkCountry settles whose rules apply, and finds an ID of another country.
func (a *audit) checkCountry() (err error) {
	holder := tables.CountryOf(int(a.code.Country))
	holds := func(iso string) bool { return holder.State == iso || slices.Contains(holder.ISO, iso) }
	named := a.known[encoder.Rules]
	if named == "" && a.known[encoder.Country] != "" {
		a.rules = national.None
		return nil
	}
	registers := tables.RegistersOf(markKey(a.known[encoder.Mark]))
	if named == "" && len(registers) > 0 && !slices.ContainsFunc(registers, func(r tables.Register) bool { return holds(r.State) || slices.ContainsFunc(r.ISO, holds) }) {
		named = registers[0].State
	}
	if named == "" {
		a.rules, err = a.Rules.Holding(a.code.Country)
		return err
	}
	if a.rules, err = a.Rules.Named(named); err == nil && !holds(a.rules.ISO) && !slices.Contains(a.rules.Countries, a.code.Country) {
		return fmt.Errorf("the ID says %s, which is not a country code of %s. An aircraft that changes register must be recoded", Says(a.id), a.rules.Name)
	}
	return err
}

var errOther = errors.New("no coding that the facts and the rules allow gives that")

// checkRules looks for the plan that gives the ID. What the facts do not say is
// taken from the ID, and what the ID does not tell is tried every way.
func (a *audit) checkRules() error {
	name := string(a.code.Protocol)
	if a.known[encoder.GPS] == "no" && (strings.HasPrefix(name, "standard-") || a.code.Protocol == frame.NationalELT) {
		return fmt.Errorf("the ID says %s: that is a location protocol, but the beacon is said to have no GPS", Says(a.id))
	}
	var refusal error
	for _, facts := range a.candidates() {
		request, err := facts.Request()
		if err != nil {
			continue
		}
		switch plan, err := a.Rulebook.Plan(request); {
		case err != nil:
			refusal = cmp.Or(refusal, err)
		case a.gives(plan):
			maps.DeleteFunc(plan.Ordered, func(item encoder.Item, _ string) bool { return a.known[item] == "" })
			a.Plan = plan
			return nil
		default:
			refusal = errOther
		}
	}
	if !a.bound() {
		return nil
	}
	if refusal = cmp.Or(refusal, errOther); errors.Is(refusal, errOther) {
		// The craft's own plan says best what the ID should have been.
		own := Facts{encoder.Rules: a.rules.ISO, encoder.Mark: a.Craft.Mark}
		maps.Copy(own, a.known)
		own[encoder.Rules] = a.rules.ISO
		if request, err := own.Request(); err == nil {
			if plan, err := a.Rulebook.Plan(request); err == nil && !a.gives(plan) {
				return errors.New(Difference(plan.Message.ID(), a.id))
			}
		}
	}
	return fmt.Errorf("the ID says %s: %w", Says(a.id), refusal)
}

// gives reports whether a plan has the ID, but for the bits that each country assigns.
func (a *audit) gives(plan encoder.Plan) bool {
	id := plan.Message.ID()
	return id.Matches(a.id) || !isSecond(plan.Message) && id.Message().Code() == a.code
}

// bound reports whether anything could forbid the ID: a fact about its coding, or
// the rules. Those are an aviation authority's, so they do not reach a ship's or a walker's beacon.
func (a *audit) bound() bool {
	for item, text := range a.known {
		if text != "" && !slices.Contains([]encoder.Item{encoder.Rules, encoder.Mark, encoder.Address, encoder.MMSI, encoder.CallSign}, item) {
			return true
		}
	}
	const shortID = 15
	partial := isSecond(a.id.Message()) && len(a.id.String()) == shortID
	aboard := a.Craft.Mark != "" || a.Craft.Address != 0 || a.Craft.Kind == ""
	return aboard && !partial && !a.code.Test && a.rules.Certainty != national.Plain
}

// candidates returns the facts completed from the ID, in every way that it leaves
// open: first all of them, and then without those that the ID leaves out, as a coding may.
func (a *audit) candidates() []Facts {
	c := a.code
	number := func(n int) string {
		if n == 0 {
			return ""
		}
		return strconv.Itoa(n)
	}
	held := Facts{
		encoder.Country: number(int(c.Country)), encoder.Protocol: string(c.Protocol),
		encoder.Mark: stem(c.Mark), encoder.Address: "", encoder.Operator: c.Operator, encoder.CallSign: c.CallSign,
		encoder.Serial: strconv.Itoa(c.Serial), encoder.OperatorSerial: number(c.OperatorSerial),
		encoder.TAC: number(int(c.TAC)), encoder.MMSI: number(int(c.MMSI)), encoder.AIS: number(int(c.AIS)),
	}
	if c.Address != 0 {
		held[encoder.Address] = c.Address.String()
	}
	// Only a user protocol has the homer in its ID.
	if strings.Contains(string(c.Protocol), "user") {
		held[encoder.Homer] = cmp.Or(string(c.Homer), "none")
	}
	if c.Protocol == frame.ELTDT {
		held[encoder.Tracking] = "yes"
	}
	whole, bare := Facts{}, Facts{}
	maps.Copy(whole, a.known)
	maps.Copy(bare, a.known)
	for item, value := range held {
		// The marks are known to agree but for the hyphen, on which only the rules may insist.
		if text := a.known[item]; value != "" && (text == "" || item == encoder.Mark && !strings.Contains(text, "/")) {
			whole[item], bare[item] = value, value
		} else if value == "" {
			delete(bare, item)
		}
	}
	whole[encoder.Rules], bare[encoder.Rules] = a.rules.ISO, a.rules.ISO

	kinds, units := eltKinds, []string{strconv.Itoa(c.Number + 1)}
	if kind := otherThanELT(c); kind != "" {
		kinds = []string{kind}
	}
	if strings.Contains(c.Mark, "/") {
		units = strings.Fields("1 2 3 4 5 6 7 8 9")
	}
	all := a.vary([]Facts{whole, bare}, encoder.Kind, kinds...)
	return a.vary(a.vary(all, encoder.Unit, units...), encoder.GPS, "no", "yes")
}

// vary returns each of all with each of the values, unless the item is known.
func (a *audit) vary(all []Facts, item encoder.Item, values ...string) (varied []Facts) {
	if a.known[item] != "" {
		return all
	}
	for _, facts := range all {
		for _, value := range values {
			next := maps.Clone(facts)
			next[item] = value
			varied = append(varied, next)
		}
	}
	return varied
}
