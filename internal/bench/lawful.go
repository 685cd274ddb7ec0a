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
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/tables/fieldid"
	"beaconbench/internal/text/prose"
)

// The part of an audit that holds an ID against its country's rules. An ID is
// lawful if the encoder, under those rules, can be brought to give it.

var errOtherID = errors.New("no allowed coding of these details produces that ID")

// checkRules looks for the plan that gives the ID. What the facts do not say is
// taken from the ID, and what the ID does not tell is tried every way.
func (a *auditing) checkRules() error {
	family := beacon.FamilyOf(a.code.Protocol)
	needsGPS := family == beacon.StandardLocation || a.code.Protocol == frame.NationalELT
	if gps := a.known.Facts[encoder.GPS]; needsGPS && gps != "" && !prose.IsYes(prose.Tidy(gps)) {
		return fmt.Errorf("the ID contains %s: that is a location protocol, but the beacon was entered as having no GPS",
			a.says())
	}
	var refusal error
	for facts := range a.candidates {
		plan, err := a.auditor.encode(facts)
		switch {
		case err != nil:
			refusal = cmp.Or(refusal, err)
		case !a.gives(plan):
			refusal = errOtherID
		default:
			return a.accept(plan)
		}
	}
	fault := a.explain(cmp.Or(refusal, errOtherID))
	switch {
	case a.constrained():
		return fault
	case a.Rules.Lists(a.kind()) && !a.partial():
		// The rules have a coding for such a beacon, but nothing shows that this one is flown.
		a.doubt(prose.Sprintf("If this beacon is carried in an aircraft, %s does not allow its code: %v",
			a.Rules.Name, fault))
	}
	return nil
}

// accept takes a plan that gives the ID, with all that the encoder has against it.
func (a *auditing) accept(plan encoder.Plan) error {
	if err := a.checkCarriage(plan); err != nil {
		return err
	}
	// What was only tried on the ID's behalf was not ordered.
	maps.DeleteFunc(plan.Ordered, func(item encoder.Item, _ string) bool { return a.known.Facts[item] == "" })
	a.Plan = plan
	if !a.reached() {
		return nil
	}
	for _, warning := range plan.Warnings {
		a.doubt(prose.Parse(warning))
	}
	for _, f := range a.fields {
		if f.ID == fieldid.NationalUse && isSet(f) && a.Rules.NationalUse == national.Forbidden {
			a.doubt(prose.Sprintf("Bits %s are %s, but %s requires them to be zero. Confirm this code with the authority",
				f.Bits(), f.Binary, a.Rules.Name))
		}
	}
	return nil
}

// checkCarriage is for a plan that gives the ID only to a portable or survival ELT,
// where nobody has said which kind this is. A suffix that the rules lay down says so itself.
func (a *auditing) checkCarriage(plan encoder.Plan) error {
	kind := beacon.Kind(plan.Kind)
	bySuffix, _ := a.Rules.PlaceOf(a.suffix)
	if a.known.Kind != "" || !kind.IsELT() || kind == beacon.Fixed || kind == bySuffix || !a.constrained() {
		return nil
	}
	if a.Rules.Lists(kind) && plan.Source == a.Rules.Citation() {
		a.want(encoder.Kind, "The beacon is coded with %s, which %s allows for a %s but not for a fixed one. "+
			"Use ‹kind› to enter its type.", a.says(), a.Rules.Name, kind.Title())
		return nil
	}
	return prose.Errorf("the ID contains %s, which %s does not allow for a fixed ELT. "+
		"If this is a %s one, use ‹kind %[3]s›", a.says(), a.Rules.Name, kind)
}

// explain says why no plan gives the ID. The craft's own plan says best what the ID should have been.
func (a *auditing) explain(refusal error) error {
	if errors.Is(refusal, errOtherID) {
		own := a.known.Facts.With(encoder.Rules, a.Rules.ISO)
		own[encoder.Mark] = string(a.writtenMark())
		plan, err := a.auditor.encode(own)
		if err == nil && !a.gives(plan) {
			return errors.New(Difference(plan.Message.ID(), a.id))
		}
	}
	return fmt.Errorf("the ID contains %s: %w", a.says(), refusal)
}

// gives reports whether a plan has the ID, but for the bits that each country
// assigns, and for whatever the rules leave open in the spelling of the mark.
func (a *auditing) gives(plan encoder.Plan) bool {
	id := plan.Message.ID()
	if id.Matches(a.id) {
		return true
	}
	planned := id.Message().Code()
	if a.spells(aircraft.Mark(planned.Mark)) {
		planned.Mark = a.code.Mark
	}
	return !a.partial() && planned == a.code
}

// spells reports whether the ID's mark will do for one that the rules would code.
func (a *auditing) spells(planned aircraft.Mark) bool {
	switch {
	case planned == "" || a.code.Mark == "" || a.Rules.HasSuffixes():
		return false
	case a.Rules.Hyphen != "":
		stem := strings.TrimSuffix(a.code.Mark, string(a.suffix))
		return strings.TrimRight(stem, "- ") == string(planned)
	}
	return true
}

// partial reports whether the ID is the first 15 digits of a second-generation one, which stop inside its vessel ID.
func (a *auditing) partial() bool { return isSecondGeneration(a.message) && a.id == a.id.Short() }

// CraftItems are the facts that say whose a beacon is, and nothing of how it is coded.
var CraftItems = []encoder.Item{encoder.Rules, encoder.Mark, encoder.Address, encoder.MMSI, encoder.CallSign}

// constrained reports whether anything could forbid the ID: a fact about its coding, or the rules.
func (a *auditing) constrained() bool {
	for item, text := range a.known.Facts {
		if text != "" && item != encoder.Country && !slices.Contains(CraftItems, item) {
			return true
		}
	}
	named := a.known.Facts[encoder.Rules] != ""
	binding := a.aboard() || named && a.Rules.Lists(a.kind())
	return binding && !a.partial() && !a.code.Test && a.Rules.Certainty != national.Plain
}

// aboard reports whether the beacon may be an aircraft's. The rules are an aviation authority's.
func (a *auditing) aboard() bool {
	kind := cmp.Or(a.known.Kind, a.kind())
	return a.Craft.Mark != "" || a.Craft.Address != 0 || kind == "" || kind.IsELT()
}

// reached reports whether the rules have any say in the beacon.
func (a *auditing) reached() bool {
	return a.aboard() || a.Rules.Lists(a.kind()) || a.Rules.Certainty == national.Plain
}

// candidates yields the facts completed from the ID, in every way that it leaves
// open. A fixed ELT comes first, since that is what an aircraft's beacon is taken for.
func (a *auditing) candidates(yield func(Facts) bool) {
	kinds := beacon.ELTs
	if kind := cmp.Or(a.known.Kind, a.kind()); kind != "" {
		kinds = []beacon.Kind{kind}
	}
	for _, kind := range kinds {
		// A coding may leave out an identity that is known, so the facts are tried without those too.
		for _, withUncoded := range []bool{true, false} {
			facts := a.completedFacts(withUncoded)
			facts[encoder.Kind] = string(kind)
			if !yield(facts) {
				return
			}
			if facts[encoder.GPS] == "" && !yield(facts.With(encoder.GPS, "yes")) {
				return
			}
		}
	}
}

// completedFacts returns what is known, and else what the ID holds.
func (a *auditing) completedFacts(withUncoded bool) Facts {
	facts := a.known.Facts.With(encoder.Rules, a.Rules.ISO)
	if a.Craft.Mark != "" {
		// The marks are known to agree, and gives judges the spelling.
		facts[encoder.Mark] = string(a.writtenMark())
	}
	for item, coded := range a.codedFacts() {
		switch {
		case coded == "" && !withUncoded:
			delete(facts, item)
		case facts[item] == "":
			facts[item] = coded
		}
	}
	// Where the rules have no suffixes, one takes the place of the unit's own bits.
	if !a.Rules.HasSuffixes() && a.suffix != "" && facts[encoder.Unit] == strconv.Itoa(a.suffix.Digit()) {
		facts[encoder.Unit] = strconv.Itoa(a.code.Number + 1)
	}
	return facts
}

// codedFacts returns what the ID holds, with "" for each identity that it does not.
func (a *auditing) codedFacts() Facts {
	c := a.code
	facts := Facts{
		encoder.Country:        numberOrNone(int(c.Country)),
		encoder.Protocol:       string(c.Protocol),
		encoder.Mark:           string(a.mark),
		encoder.Address:        addressOrNone(c.Address),
		encoder.Operator:       c.Operator,
		encoder.CallSign:       c.CallSign,
		encoder.Serial:         strconv.Itoa(c.Serial),
		encoder.OperatorSerial: numberOrNone(c.OperatorSerial),
		encoder.TAC:            numberOrNone(int(c.TAC)),
		encoder.MMSI:           numberOrNone(int(c.MMSI)),
		encoder.AIS:            numberOrNone(int(c.AIS)),
	}
	// Only a user protocol has the homer in its ID.
	if beacon.FamilyOf(c.Protocol) == beacon.User {
		facts[encoder.Homer] = homerFact(c.Homer)
	}
	unit := c.Number + 1
	if a.Rules.HasSuffixes() && a.suffix != "" {
		_, unit = a.Rules.PlaceOf(a.suffix)
	}
	facts[encoder.Unit] = strconv.Itoa(unit)
	sent := a.message.Code()
	if c.Protocol == frame.ELTDT || sent.Beacon == frame.BeaconELTDT {
		facts[encoder.Tracking] = "yes"
	}
	if a.message.Long() && beacon.FamilyOf(c.Protocol) == beacon.User {
		facts[encoder.GPS] = "yes"
	}
	if sent.External {
		facts[encoder.ExternalPosition] = "yes"
	}
	return facts
}
