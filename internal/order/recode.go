package order

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
)

// oldCode reads the code that a recoding starts from.
func oldCode(_ *Work, text string) (frame.Message, error) {
	m, err := frame.Parse(text)
	if err == nil && (!m.Sound() || m.Filler()) {
		return m, fmt.Errorf("%s is damaged, and a slip in it would go into the beacon. Look for a wrong digit", m)
	}
	return m, err
}

// recode plans the old code again, with what is given in place of what it had.
func (w *Work) recode() (plan encoder.Plan, err error) {
	old, facts := w.From.Code(), bench.FactsOf(w.From)
	given := func(items ...encoder.Item) bool {
		return slices.ContainsFunc(items, func(item encoder.Item) bool { return w.facts[item] != "" })
	}
	craft := []encoder.Item{encoder.Mark, encoder.Address, encoder.Operator, encoder.MMSI, encoder.CallSign}
	// The protocol stays, unless the beacon is to be named in a way that it has no room for.
	pinned := !given(craft...) || slices.ContainsFunc(craft, func(item encoder.Item) bool { return given(item) && facts[item] != "" })
	if given(craft...) {
		// A serial number that an operator gave is not the beacon's own.
		if old.Operator != "" && old.Protocol != frame.SecondGeneration && !given(encoder.Operator) {
			delete(facts, encoder.Serial)
		}
		for _, item := range append(craft, encoder.OperatorSerial) {
			delete(facts, item)
		}
	}
	if given(encoder.Rules) && !slices.Contains(w.countries(), old.Country) {
		delete(facts, encoder.Country)
	}
	if !pinned || given(encoder.RLS, encoder.Tracking, encoder.Test, encoder.Kind) {
		delete(facts, encoder.Protocol)
	}
	maps.Copy(facts, w.facts)
	if plan, err = w.plan(facts); err != nil && !given(encoder.Protocol) {
		delete(facts, encoder.Protocol)
		plan, err = w.plan(facts)
	}
	if err != nil {
		return plan, err
	}
	// No item says how a beacon is switched on.
	if code := plan.Message.Code(); !w.From.IDOnly() && !w.From.Long() && code.Protocol != frame.SecondGeneration && code.ManualOnly != old.ManualOnly && !given(encoder.Kind) {
		code.ManualOnly = old.ManualOnly
		if m, err := frame.Encode(code); err == nil && m.ID() == plan.Message.ID() {
			plan.Message = m
		}
	}
	if w.From.IDOnly() && facts[encoder.Homer] == "" {
		plan.Warnings = append(plan.Warnings, "An ID does not say what homer and position source the beacon has, so the usual ones are coded. Give its whole message, or ‹homer›")
	}
	return plan, nil
}

func (w *Work) countries() []frame.Country {
	rules, err := w.shop.Rules.Named(w.iso)
	if err != nil {
		return nil
	}
	return rules.Countries
}

func (w *Work) plan(facts bench.Facts) (encoder.Plan, error) {
	request, err := facts.Request()
	if err != nil {
		return encoder.Plan{}, err
	}
	return w.shop.Rulebook.Plan(request)
}

// ReadBeacon returns the code in the beacon, if the programmer can read one unaided.
func (w *Work) ReadBeacon(ctx context.Context) frame.Message {
	const patience = 3 * time.Second
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	m, err := w.Setup.Read(ctx)
	if err != nil || !m.Sound() || m.Filler() {
		return frame.Message{}
	}
	return m
}
