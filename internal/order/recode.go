package order

import (
	"maps"
	"slices"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/prose"
)

// craftItems are the ways in which a code can name its craft.
var craftItems = []encoder.Item{encoder.Mark, encoder.Address, encoder.Operator, encoder.MMSI, encoder.CallSign}

func (p *preparation) gives(items ...encoder.Item) bool {
	return slices.ContainsFunc(items, func(item encoder.Item) bool { return p.facts[item] != "" })
}

// recode plans the old code again, with what is given in place of what it had.
func (p *preparation) recode() (encoder.Plan, error) {
	facts := p.inheritedFacts()
	maps.Copy(facts, p.facts)
	plan, err := p.plan(facts)
	if err != nil && !p.gives(encoder.Protocol) {
		// The new rules may not allow the old protocol.
		delete(facts, encoder.Protocol)
		plan, err = p.plan(facts)
	}
	if err != nil {
		return plan, err
	}
	if !p.gives(encoder.Kind) {
		plan.Message = withActivationOf(p.job.From, plan.Message)
	}
	if p.job.From.IDOnly() && facts[encoder.Homer] == "" {
		warning := prose.Sprintf("An ID does not say what homer and position source the beacon has, " +
			"so the usual ones are coded. Give its whole message, or ‹homer›")
		plan.Warnings = append(plan.Warnings, warning.Markup())
	}
	return plan, nil
}

// inheritedFacts returns what still holds of the old code.
func (p *preparation) inheritedFacts() bench.Facts {
	old, facts := p.job.From.Code(), bench.FactsOf(p.job.From)

	// The protocol stays, unless the beacon is to be named in a way that it has no
	// room for, or is said to be of another sort.
	namedAsBefore := slices.ContainsFunc(craftItems, func(item encoder.Item) bool {
		return p.gives(item) && facts[item] != ""
	})
	newCraft := p.gives(craftItems...)
	if newCraft && !namedAsBefore || p.gives(encoder.RLS, encoder.Tracking, encoder.Test, encoder.Kind) {
		delete(facts, encoder.Protocol)
	}
	if newCraft {
		for _, item := range craftItems {
			delete(facts, item)
		}
		delete(facts, encoder.OperatorSerial)
		// In the first generation, the serial number beside an operator is that operator's, not the beacon's.
		if old.Operator != "" && old.Protocol != frame.SecondGeneration && !p.gives(encoder.Operator) {
			delete(facts, encoder.Serial)
		}
	}
	if p.gives(encoder.Rules) && !p.rulesHold(old.Country) {
		delete(facts, encoder.Country)
	}
	return facts
}

// rulesHold reports whether a country code is one of those of the rules that were named.
func (p *preparation) rulesHold(country frame.Country) bool {
	rules, err := p.shop.Rules.Named(p.rulesISO)
	return err == nil && slices.Contains(rules.Countries, country)
}

// withActivationOf gives a new message the old one's word on whether the beacon
// can start itself. No item of an order says that, and only a short message holds it.
func withActivationOf(old, next frame.Message) frame.Message {
	code := next.Code()
	if old.IDOnly() || old.Long() || code.Protocol == frame.SecondGeneration {
		return next
	}
	code.ManualOnly = old.Code().ManualOnly
	kept, err := frame.Encode(code)
	if err != nil || kept.ID() != next.ID() {
		return next
	}
	return kept
}
