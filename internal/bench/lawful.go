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
	"beaconbench/internal/rules/national"
)

// The part of an audit that holds an ID against its country's rules.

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
		switch plan, err := a.by.Rulebook.Plan(request); {
		case err != nil:
			refusal = cmp.Or(refusal, err)
		case a.gives(plan) && a.escapes(plan):
			return fmt.Errorf("the ID says %s, which %s does not allow for a fixed ELT. If this is a %s one, give ‹kind %[3]s›", Says(a.id), a.Rules.Name, plan.Kind)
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
		own := Facts{encoder.Rules: a.Rules.ISO, encoder.Mark: a.Craft.Mark}
		maps.Copy(own, a.known)
		own[encoder.Rules] = a.Rules.ISO
		if request, err := own.Request(); err == nil {
			if plan, err := a.by.Rulebook.Plan(request); err == nil && !a.gives(plan) {
				return errors.New(Difference(plan.Message.ID(), a.id))
			}
		}
	}
	return fmt.Errorf("the ID says %s: %w", Says(a.id), refusal)
}

// escapes reports whether a plan is allowed only for a kind of ELT that nobody
// has said this is, and of which the rules say nothing.
func (a *audit) escapes(plan encoder.Plan) bool {
	covered := func(kind string) bool { return slices.Contains(a.Rules.Closed, kind) }
	return a.known[encoder.Kind] == "" && a.bound() && a.Rules.Certainty == national.Primary && slices.Contains(eltKinds, plan.Kind) &&
		covered(eltKinds[0]) && !covered(plan.Kind) && plan.Source != a.Rules.Citation()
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
	aboard := a.Craft.Mark != "" || a.Craft.Address != 0 || !slices.Contains([]string{"plb", "epirb"}, a.Craft.Kind)
	return aboard && !partial && !a.code.Test && a.Rules.Certainty != national.Plain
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
	whole[encoder.Rules], bare[encoder.Rules] = a.Rules.ISO, a.Rules.ISO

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
