package bench

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables"
	"beaconbench/internal/tables/fieldid"
	"beaconbench/internal/text/prose"
)

// namingItems are the ways in which a code can name its craft.
var namingItems = []encoder.Item{encoder.Mark, encoder.Address, encoder.Operator, encoder.MMSI, encoder.CallSign}

// A recoding makes a new code from an old one.
type recoding struct {
	auditor Auditor
	old     frame.Message
	// was is what the old code says, and given what the order does.
	was   Facts
	given Known
	// oldRules are those of the old code's country, and suffix is what followed its mark.
	oldRules *national.Rules
	suffix   aircraft.Suffix
}

// Recode plans an old code again, with what is given in place of what it had. It
// keeps all else that the new rules allow, and warns of what it cannot keep.
func (au Auditor) Recode(old frame.Message, given Known) (encoder.Plan, error) {
	au = au.orBuiltIn()
	oldRules, err := au.Rules.Holding(old.Country())
	if err != nil {
		return encoder.Plan{}, err
	}
	r := recoding{auditor: au, old: old, was: FactsOf(old), given: given, oldRules: oldRules}
	_, r.suffix = aircraft.Split(aircraft.Mark(old.Code().Mark))
	if r.lacksVesselID() {
		return encoder.Plan{}, prose.Errorf("%s is only the first 15 digits of a second-generation ID, "+
			"so its vessel ID is incomplete. Use ‹from› with all 23 digits, or identify the aircraft or vessel", old.ID())
	}
	plan, facts, err := r.plan()
	if err != nil {
		return plan, err
	}
	rules := national.None
	if plan.Rules != "" {
		if rules, err = au.Rules.Of(plan.Rules); err != nil {
			return plan, err
		}
	}
	plan.Message = r.withOldBits(plan.Message, rules)
	if len(given.Facts) == 0 && !plan.Message.ID().Matches(old.ID()) {
		return encoder.Plan{}, prose.Errorf("%s cannot be recoded as it is. Identify the aircraft or vessel, "+
			"for example with ‹mark›", old.ID())
	}
	plan = au.vetted(plan, facts)
	plan.Warnings = append(plan.Warnings, prose.Markups(r.losses(plan.Message, rules))...)
	if _, suffix := aircraft.Split(aircraft.Mark(plan.Message.Code().Mark)); suffix != "" && !rules.HasSuffixes() {
		plan.Mark, plan.Unit = string(aircraft.Mark(plan.Mark).Stem()), max(plan.Unit, suffix.Digit())
	}
	return plan, nil
}

func (r *recoding) gives(items ...encoder.Item) bool { return r.given.Facts.gives(items...) }

func (r *recoding) lacksVesselID() bool {
	id := r.old.ID()
	partial := isSecondGeneration(r.old) && id == id.Short()
	return partial && isSet(fieldsOf(r.old).get(fieldid.VesselIDType)) && !r.gives(namingItems...)
}

// plan returns the plan that keeps most, with the facts that gave it.
func (r *recoding) plan() (encoder.Plan, Facts, error) {
	var refusal error
	for _, inCountry := range r.countries(r.inheritedFacts()) {
		// The last refusal is that of the facts which insist on least.
		var last error
		for _, numbered := range r.numberings(inCountry) {
			for _, facts := range r.protocols(numbered) {
				plan, err := r.auditor.encode(facts)
				if err == nil && (r.suffix == "" || holdsSuffix(plan, facts)) {
					return plan, facts, nil
				}
				last = cmp.Or(err, last)
			}
		}
		refusal = cmp.Or(refusal, last)
	}
	if refusal == nil {
		refusal = prose.Errorf("the new code cannot hold the tail number's suffix. Use ‹unit› instead")
	}
	return encoder.Plan{}, nil, refusal
}

// inheritedFacts returns what is given, with what still holds of the old code.
func (r *recoding) inheritedFacts() Facts {
	old, facts := r.old.Code(), maps.Clone(r.was)
	if old.Test && !r.gives(encoder.Test, encoder.Protocol, encoder.Serial) && !r.gives(namingItems...) {
		facts[encoder.Test], facts[encoder.Protocol] = "yes", string(old.Protocol)
		facts[encoder.Serial] = strconv.Itoa(old.Serial)
	}
	if r.gives(namingItems...) {
		for _, item := range namingItems {
			delete(facts, item)
		}
		delete(facts, encoder.OperatorSerial)
		// In the first generation, the serial number beside an operator is that operator's, not the beacon's.
		if old.Operator != "" && old.Protocol != frame.SecondGeneration && !r.gives(encoder.Operator) {
			delete(facts, encoder.Serial)
		}
	}
	maps.Copy(facts, r.given.Facts)

	// A code by address stays one, where the new mark surely gives its address.
	byAddress := fieldsOf(r.old).has(fieldid.Address)
	if address := aircraft.BindingAddress(r.given.Mark); byAddress && address != 0 && !r.gives(encoder.Address) {
		facts[encoder.Address] = address.String()
	}
	// The protocol stays, unless the beacon is to be named in a way that it has no
	// room for, or is said to be of another sort.
	namedAsBefore := byAddress && facts.gives(encoder.Address) ||
		slices.ContainsFunc(namingItems, func(item encoder.Item) bool { return r.gives(item) && r.was.gives(item) })
	renamed := r.gives(namingItems...) && !namedAsBefore
	resorted := r.gives(encoder.RLS, encoder.Tracking, encoder.Test, encoder.Kind)
	if (renamed || resorted) && !r.gives(encoder.Protocol) {
		delete(facts, encoder.Protocol)
	}
	return facts
}

// countries returns the facts under each country that may be meant, the likeliest first.
// The old country code stays only if the new rules, or the new craft's, allow it.
func (r *recoding) countries(facts Facts) []Facts {
	under := func(name string) Facts {
		named := facts.With(encoder.Rules, name)
		rules, err := r.auditor.Rules.Named(name)
		if err != nil || !slices.Contains(rules.Countries, r.old.Country()) {
			delete(named, encoder.Country)
		}
		return named
	}
	homes := r.given.Homes()
	holder := tables.CountryOf(int(r.old.Country()))
	switch address := r.given.Address; {
	case r.gives(encoder.Country):
		return []Facts{facts}
	case r.gives(encoder.Rules):
		return []Facts{under(facts[encoder.Rules])}
	case slices.ContainsFunc(homes, holder.Serves):
		return []Facts{under(r.oldRules.ISO), facts}
	case len(homes) == 1:
		return []Facts{under(homes[0])}
	case len(homes) > 1:
		// The encoder asks for the country.
		return []Facts{facts.With(encoder.Country, "")}
	case aircraft.StateOf(address) != "" && !aircraft.Lodges(holder, address):
		return []Facts{under(aircraft.StateOf(address))}
	}
	return []Facts{facts}
}

// numberings returns the facts with the old mark's suffix kept in each way, the best first: as
// it is, or as the unit for which it stands. Abroad the standard's own unit number comes first.
func (r *recoding) numberings(facts Facts) []Facts {
	mark, ownSuffix := aircraft.Split(aircraft.Mark(facts[encoder.Mark]))
	switch {
	case r.suffix == "", r.gives(encoder.Mark) && ownSuffix != "":
		return []Facts{facts}
	case r.gives(encoder.Unit):
		return []Facts{facts.With(encoder.Mark, string(mark))}
	case !r.gives(encoder.Rules, encoder.Protocol) && !r.gives(namingItems...):
		// The mark's own bits are put back afterwards, however it was spelt.
		return []Facts{facts.With(encoder.Mark, string(mark))}
	}
	kind, unit := r.oldRules.PlaceOf(r.suffix)
	asUnit := facts.With(encoder.Mark, string(mark))
	asUnit[encoder.Kind] = cmp.Or(facts[encoder.Kind], string(kind))
	asUnit[encoder.Unit] = cmp.Or(facts[encoder.Unit], strconv.Itoa(unit))

	if mark == "" {
		return []Facts{asUnit}
	}
	asSuffix := facts.With(encoder.Mark, string(mark)+string(r.suffix.Slashed()))
	asSuffix[encoder.Kind] = asUnit[encoder.Kind]
	abroad := facts[encoder.Country] != r.was[encoder.Country]
	if abroad && unit > 1 && unit == r.suffix.Digit() && r.old.Code().Number == 0 {
		return []Facts{asUnit, asSuffix}
	}
	return []Facts{asSuffix, asUnit}
}

// protocols returns the facts with the old protocol, and then without, since the new rules may not allow it.
func (r *recoding) protocols(facts Facts) []Facts {
	if r.gives(encoder.Protocol) || !facts.gives(encoder.Protocol) {
		return []Facts{facts}
	}
	return []Facts{facts, facts.With(encoder.Protocol, "")}
}

// holdsSuffix reports whether a plan's code has any suffix that the facts put on the mark.
func holdsSuffix(plan encoder.Plan, facts Facts) bool {
	return !aircraft.Mark(facts[encoder.Mark]).Suffixed() || plan.Message.Code().Mark != ""
}
