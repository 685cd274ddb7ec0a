package fleet

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"sync"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// Plan gives every row its code, or its fault. The error is the logbook's or the context's.
func (l *List) Plan(ctx context.Context, s *shop.Shop) error {
	err := l.judge(ctx, s, func(r *Row) (err error) {
		r.Plan, err = l.plan(r, s)
		if err != nil {
			return err
		}
		r.ID = r.Plan.Message.ID()
		for _, warning := range r.Plan.Warnings {
			r.warn("%s", l.worded(prose.Parse(warning)))
		}
		if listed := l.value(r, hexID); listed != "" {
			if id, err := l.listedID(r); err != nil || !id.Matches(r.ID) {
				r.warn("The list has another ID for this beacon, %s", listed)
			}
		}
		return nil
	})
	for i := range l.Rows {
		if r := &l.Rows[i]; r.Faulty() {
			r.ID = frame.ID{}
		}
	}
	return err
}

var errNoCountry = prose.Errorf("the country is missing, and no tail number shows it. Put its ISO letters in a column headed rules, or use ‹rules› for the whole list")

func (l *List) plan(r *Row, s *shop.Shop) (encoder.Plan, error) {
	facts, err := l.facts(r)
	if err != nil {
		return encoder.Plan{}, err
	}
	if facts[encoder.Rules]+facts[encoder.Country] == "" {
		if len(facts) == 0 && l.value(r, someSerial) == "" {
			return encoder.Plan{}, in(encoder.Mark, errors.New("the row names no aircraft"))
		}
		known, _ := facts.Known() // Prepare finds a fact that cannot be read.
		facts[encoder.Rules] = aircraft.Home(known.Mark, known.Address)
		if facts[encoder.Rules] == "" {
			return encoder.Plan{}, errNoCountry
		}
	}
	// The row's other answers are read too, so that a wrong one is found now and not at the bench.
	o := order.Order{Kind: order.Encode, Answers: order.Answers{}, Draft: true}
	maps.Copy(o.Answers, l.Answers(r))
	for item, text := range facts {
		o.Answers.Set(order.Name(item), text)
	}
	work, faults := o.Prepare(s)
	if faults == nil {
		return work.Plan, nil
	}
	// A mistake in an aircraft's mark must not turn its coding into one by serial.
	serial, wrong := l.value(r, someSerial), field(faults[0].Field)
	if allDigits(serial) && facts[encoder.Serial] == "" && !((wrong == encoder.Mark || wrong == encoder.Address) && facts[wrong] != "") {
		o.Answers.Set(order.Name(encoder.Serial), serial)
		work, faults = o.Prepare(s)
	}
	if faults != nil {
		return encoder.Plan{}, faults[0]
	}
	r.warn("The row has no other serial to code, so %s %s is coded. Check that this is the Cospas-Sarsat serial, and not only the manufacturer's", l.columns[l.at(r, someSerial)].heading, serial)
	return work.Plan, nil
}

// judge has each row given its ID, and then holds the IDs against each other and the logbook.
func (l *List) judge(ctx context.Context, s *shop.Shop, identify func(*Row) error) error {
	var workers sync.WaitGroup
	for rows := range slices.Chunk(l.Rows, 1+len(l.Rows)/runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := 0; i < len(rows) && ctx.Err() == nil; i++ {
				r := &rows[i]
				l.doubtDamage(r)
				// Cells that have slipped would disagree, and that is not their fault.
				if err := l.compare(r); err != nil && !r.source.Spills {
					r.fault("%s", err)
				} else if err := identify(r); err != nil {
					r.fault("%s", l.blame(r, err))
				}
				// Neighbours mostly order the same, and a map each would be a third of the memory.
				if i > 0 && maps.Equal(r.Plan.Ordered, rows[i-1].Plan.Ordered) {
					r.Plan.Ordered = rows[i-1].Plan.Ordered
				}
			}
		})
	}
	if workers.Wait(); ctx.Err() != nil {
		return ctx.Err()
	}
	if err := l.consult(ctx, s); err != nil {
		return err
	}
	const named = 5
	l.repeats(func(r *Row) string { return r.ID.Short().String() }, named, func(r *Row, others string) {
		r.fault("ID %s is also that of %s. Two beacons must never share an ID: give each its own unit or serial", r.ID, others)
	})
	l.repeats(func(r *Row) string {
		if r.BeaconSerial == "" {
			return ""
		}
		return prose.Key(r.Model) + " " + prose.Key(r.BeaconSerial)
	}, named, func(r *Row, others string) {
		r.warn("Beacon serial %s is also in %s", r.BeaconSerial, others)
	})
	return nil
}

// repeats reports each row whose key is not empty and not its own, naming a few of the others.
func (l *List) repeats(key func(*Row) string, named int, report func(r *Row, others string)) {
	first := make(map[string]int, len(l.Rows))
	groups := map[int][]int{}
	for i := range l.Rows {
		k := key(&l.Rows[i])
		if j, seen := first[k]; seen {
			groups[j] = append(groups[j], i)
		} else if k != "" {
			first[k] = i
		}
	}
	for j, rest := range groups {
		group := slices.Insert(rest, 0, j)
		for _, i := range group {
			var numbers []int
			for _, other := range group[:min(len(group), named)] {
				if other != i {
					numbers = append(numbers, l.Rows[other].Number)
				}
			}
			others := "row " + bench.Runs(numbers)
			if len(numbers) > 1 {
				others = "rows " + bench.Runs(numbers)
			}
			if more := len(group) - 1 - len(numbers); more > 0 {
				others += fmt.Sprintf(" and %d more", more)
			}
			report(&l.Rows[i], others)
		}
	}
}
