package fleet

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
)

// Plan gives every row its code, or its fault. The error is the logbook's or the context's.
func (l *List) Plan(ctx context.Context, s *shop.Shop) error {
	err := l.judge(ctx, s, func(r *Row) (err error) {
		if r.Plan, err = l.plan(r, s.Rulebook); err != nil {
			return err
		}
		r.ID, r.Warnings = r.Plan.Message.ID(), append(r.Warnings, r.Plan.Warnings...)
		if listed := l.value(r, hexID); listed != "" {
			if id, err := l.listedID(r); err != nil || !id.Matches(r.ID) {
				r.warn("The list has another ID for this beacon, %s", listed)
			}
		}
		return nil
	})
	for i := range l.Rows {
		if r := &l.Rows[i]; r.Fault != "" {
			r.ID = frame.ID{}
		}
	}
	return err
}

func (l *List) plan(r *Row, book *encoder.Rulebook) (encoder.Plan, error) {
	request, err := l.request(r)
	if err != nil {
		return encoder.Plan{}, err
	}
	if l.value(r, encoder.Rules) == "" && l.value(r, encoder.Country) == "" {
		return encoder.Plan{}, errors.New("no country was given. Put its ISO letters in a column headed rules, or give --rules for the whole list")
	}
	plan, err := book.Plan(request)
	serial := l.value(r, someSerial)
	if err == nil || !allDigits(serial) || l.value(r, encoder.Serial) != "" {
		return plan, err
	}
	// A mistake in an aircraft's mark must not turn its coding into one by serial.
	if refusal, ok := errors.AsType[*frame.CodeError](err); ok && (refusal.Item == string(encoder.Mark) || refusal.Item == string(encoder.Address)) && l.value(r, field(refusal.Item)) != "" {
		return plan, err
	}
	if request.Set(encoder.Serial, serial) != nil {
		return plan, err
	}
	if plan, err = book.Plan(request); err == nil {
		r.warn("The row has no other serial to code, so %s %s is coded. Check that this is the Cospas-Sarsat serial, and not only the maker's", l.columns[l.places[someSerial]].heading, serial)
	}
	return plan, err
}

// judge has each row given its ID, and then holds the IDs against each other and the logbook.
func (l *List) judge(ctx context.Context, s *shop.Shop, identify func(*Row) error) error {
	past, err := readHistory(ctx, s)
	if err != nil {
		return err
	}
	var workers sync.WaitGroup
	for rows := range slices.Chunk(l.Rows, 1+len(l.Rows)/runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := 0; i < len(rows) && ctx.Err() == nil; i++ {
				r := &rows[i]
				l.doubtDamage(r)
				if err := identify(r); err != nil {
					r.fault("%v", err)
				}
				past.check(r)
			}
		})
	}
	if workers.Wait(); ctx.Err() != nil {
		return ctx.Err()
	}
	const named = 5
	l.repeats(func(r *Row) string { return r.ID.Short().String() }, named, func(r *Row, others string) {
		r.fault("ID %s is also that of %s. Two beacons must never share an ID: give each its own unit or serial", r.ID, others)
	})
	l.repeats(func(r *Row) string {
		if r.BeaconSerial == "" {
			return ""
		}
		return bench.Key(r.Model) + " " + bench.Key(r.BeaconSerial)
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
