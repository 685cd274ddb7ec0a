package bench

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/text/prose"
)

// The part of an audit that holds an ID against its country's rules. An ID is
// lawful if the encoder, under those rules, can be brought to give it.

var errOtherID = errors.New("no coding that the facts and the rules allow gives that")

// checkRules looks for the plan that gives the ID. What the facts do not say is
// taken from the ID, and what the ID does not tell is tried every way.
func (a *auditing) checkRules() error {
	family := beacon.FamilyOf(a.code.Protocol)
	needsGPS := family == beacon.StandardLocation || a.code.Protocol == frame.NationalELT
	if needsGPS && a.known.Facts[encoder.GPS] == "no" {
		return fmt.Errorf("the ID says %s: that is a location protocol, but the beacon is said to have no GPS",
			DescribeID(a.id))
	}
	var refusal error
	for _, facts := range a.candidates() {
		request, err := facts.Request()
		if err != nil {
			continue
		}
		plan, err := a.auditor.Rulebook.Plan(request)
		switch {
		case err != nil:
			refusal = cmp.Or(refusal, err)
		case !a.gives(plan):
			refusal = errOtherID
		default:
			return a.accept(plan)
		}
	}
	if !a.constrained() {
		return nil
	}
	return a.explain(cmp.Or(refusal, errOtherID))
}

// accept takes a plan that gives the ID, unless it does so only as a kind of ELT that this may not be.
func (a *auditing) accept(plan encoder.Plan) error {
	if a.needsKind(plan) {
		return prose.Errorf("the ID says %s, which %s does not allow for a fixed ELT. "+
			"If this is a %s one, give ‹kind %[3]s›", DescribeID(a.id), a.Rules.Name, plan.Kind)
	}
	// What was only tried on the ID's behalf was not ordered.
	maps.DeleteFunc(plan.Ordered, func(item encoder.Item, _ string) bool { return a.known.Facts[item] == "" })
	a.Plan = plan
	return nil
}

// explain says why no plan gives the ID. The craft's own plan says best what the ID should have been.
func (a *auditing) explain(refusal error) error {
	own := a.known.Facts.with(encoder.Rules, a.Rules.ISO)
	own[encoder.Mark] = cmp.Or(own[encoder.Mark], string(a.Craft.Mark))
	request, err := own.Request()
	if errors.Is(refusal, errOtherID) && err == nil {
		plan, err := a.auditor.Rulebook.Plan(request)
		if err == nil && !a.gives(plan) {
			return errors.New(Difference(plan.Message.ID(), a.id))
		}
	}
	return fmt.Errorf("the ID says %s: %w", DescribeID(a.id), refusal)
}

// needsKind reports whether a plan is allowed only for a kind of ELT that nobody
// has said this is, and of which the rules say nothing.
func (a *auditing) needsKind(plan encoder.Plan) bool {
	kind := beacon.Kind(plan.Kind)
	if a.known.Kind != "" || !kind.IsELT() || !a.constrained() || a.Rules.Certainty != national.Primary {
		return false
	}
	unlisted := plan.Source != a.Rules.Citation()
	return unlisted && slices.Contains(a.Rules.Closed, beacon.Fixed) && !slices.Contains(a.Rules.Closed, kind)
}

// gives reports whether a plan has the ID, but for the bits that each country assigns.
func (a *auditing) gives(plan encoder.Plan) bool {
	id := plan.Message.ID()
	return id.Matches(a.id) || !isSecondGeneration(plan.Message) && id.Message().Code() == a.code
}

// CraftItems are the facts that say whose a beacon is, and nothing of how it is coded.
var CraftItems = []encoder.Item{encoder.Rules, encoder.Mark, encoder.Address, encoder.MMSI, encoder.CallSign}

// constrained reports whether anything could forbid the ID: a fact about its coding, or
// the rules. Those are an aviation authority's, so they do not reach a ship's or a walker's beacon.
func (a *auditing) constrained() bool {
	for item, text := range a.known.Facts {
		if text != "" && !slices.Contains(CraftItems, item) {
			return true
		}
	}
	// The first 15 digits of a second-generation ID stop inside its vessel ID.
	partial := isSecondGeneration(a.id.Message()) && a.id == a.id.Short()
	aboard := a.Craft.Mark != "" || a.Craft.Address != 0 || a.Craft.Kind == "" || a.Craft.Kind.IsELT()
	return aboard && !partial && !a.code.Test && a.Rules.Certainty != national.Plain
}

// candidates returns the facts completed from the ID, in every way that it leaves
// open: first all of them, and then without those that the ID leaves out, as a coding may.
func (a *auditing) candidates() []Facts {
	whole := a.known.Facts.with(encoder.Rules, a.Rules.ISO)
	bare := maps.Clone(whole)
	for item, coded := range a.codedFacts() {
		// The marks are known to agree but for the hyphen, on which only the rules may insist.
		replaceable := a.known.Facts[item] == "" || item == encoder.Mark && !a.known.Mark.Suffixed()
		if coded == "" {
			delete(bare, item)
		} else if replaceable {
			whole[item], bare[item] = coded, coded
		}
	}
	kinds := beacon.ELTs
	if kind := beacon.KindOf(a.code); kind != "" {
		kinds = []beacon.Kind{kind}
	}
	units := []string{strconv.Itoa(a.code.Number + 1)}
	if a.codedMark().Suffixed() {
		units = []string{"1", "2", "3", "4", "5", "6", "7", "8", "9"}
	}
	all := a.vary([]Facts{whole, bare}, encoder.Kind, beacon.Names(kinds)...)
	all = a.vary(all, encoder.Unit, units...)
	return a.vary(all, encoder.GPS, "no", "yes")
}

// codedFacts returns what the ID holds, with "" for each identity that it does not.
func (a *auditing) codedFacts() Facts {
	c := a.code
	facts := Facts{
		encoder.Country:        numberOrNone(int(c.Country)),
		encoder.Protocol:       string(c.Protocol),
		encoder.Mark:           string(a.codedMark().Stem()),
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
	if c.Protocol == frame.ELTDT {
		facts[encoder.Tracking] = "yes"
	}
	return facts
}

// vary returns each of all with each of the values, unless the item is known.
func (a *auditing) vary(all []Facts, item encoder.Item, values ...string) []Facts {
	if a.known.Facts[item] != "" {
		return all
	}
	var varied []Facts
	for _, facts := range all {
		for _, value := range values {
			varied = append(varied, facts.with(item, value))
		}
	}
	return varied
}
