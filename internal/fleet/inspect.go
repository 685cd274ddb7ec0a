package fleet

import (
	"cmp"
	"context"
	"maps"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// Inspections checks that each row says enough for its beacon to be inspected. No code is worked out,
// since an inspection passes any lawful one. The error is the logbook's or the context's.
func (l *List) Inspections(ctx context.Context, s *shop.Shop) error {
	return l.judge(ctx, s, func(r *Row) error {
		_, known, err := l.inspection(r)
		if err == nil && !known.NamesAircraft() && !known.NamesShip() && r.BeaconSerial == "" {
			return in(encoder.Mark, prose.Errorf("the row names no aircraft, no vessel and no beacon"))
		}
		return err
	})
}

// inspection returns what a row says for its inspection, and the craft that this names.
func (l *List) inspection(r *Row) (order.Answers, bench.Known, error) {
	facts, err := l.facts(r)
	if err != nil {
		return nil, bench.Known{}, err
	}
	known, _ := facts.Known() // It is read again below.
	if l.cell(r, encoder.Rules) == "" && known.Homes() != nil {
		// The rules of the whole list are only for craft that show no country.
		delete(facts, encoder.Rules)
	}
	kind := order.Job(bench.Inspect)
	maps.DeleteFunc(facts, func(item encoder.Item, _ string) bool { return !kind.Takes(order.Named(order.Name(item))) })
	answers := order.Answers{}
	maps.Copy(answers, l.Answers(r))
	for item, text := range facts {
		answers.Set(order.Name(item), text)
	}
	known, err = facts.Known()
	return answers, known, err
}

// inspectionItem returns a row as an item of a queue of inspections.
func (l *List) inspectionItem(r *Row) *Item {
	item := l.item(r)
	answers, known, _ := l.inspection(r) // The row has the fault.
	item.Answers, item.Aircraft = answers, known.Aircraft()
	item.Listed, _ = l.listedID(r) // One that cannot be read is only not compared.
	return item
}

// isOf reports whether an inspection's record is of the item's craft, or of its beacon if it names none.
func (item *Item) isOf(r *bench.Record) bool {
	switch craft := item.Aircraft; {
	case craft.Kind != "" && craft.Kind != cmp.Or(r.Aircraft.Kind, beacon.Fixed):
		return false
	case craft.Mark != "":
		return prose.Key(craft.Mark.Stem()) == prose.Key(r.Aircraft.Mark.Stem())
	case craft.Address != 0:
		return craft.Address == r.Aircraft.Address
	case craft.Vessel != "":
		return craft.Vessel == r.Aircraft.Vessel
	}
	return prose.Key(item.BeaconSerial) == prose.Key(r.BeaconSerial)
}
