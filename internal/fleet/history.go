package fleet

import (
	"context"
	"errors"
	"slices"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
	"beaconbench/internal/shop/logbook"
)

// A Pass is a record of a real beacon that passed, and that still stands.
type Pass struct {
	Record int       `json:"record"`
	Time   time.Time `json:"time"`
	IDOnly bool      `json:"id_only"`

	id       frame.ID
	serial   string
	aircraft bench.Aircraft
	erased   bool
	// later is the record that has since found another ID in the same beacon.
	later int
}

// A history holds the logbook's passes by their 15-digit ID, newest first.
type history map[frame.ID][]*Pass

// readHistory reads the logbook once, and makes none where there is none.
func readHistory(ctx context.Context, s *shop.Shop) (history, error) {
	h := history{}
	book, err := s.Logbook(ctx)
	if errors.Is(err, logbook.ErrNone) {
		return h, nil
	} else if err != nil {
		return nil, err
	}
	var passes []*Pass
	err = book.Each(ctx, logbook.Query{Verdict: bench.Pass}, func(r *bench.Record) error {
		if !r.Simulated && r.Proof.AmendedBy == 0 {
			passes = append(passes, &Pass{
				Record: r.Number, Time: r.Started, IDOnly: r.IDOnly,
				id: r.IntendedID, serial: r.BeaconSerial, aircraft: r.Aircraft, erased: r.Task.Erases(),
			})
		}
		return nil
	})
	// An import or a correction has a later number than its day.
	slices.SortStableFunc(passes, func(a, b *Pass) int { return b.Time.Compare(a.Time) })
	latest := map[string]*Pass{}
	for _, p := range passes {
		key := bench.Key(p.serial)
		if newest := latest[key]; newest == nil {
			latest[key] = p
		} else if key != "" && !newest.id.Matches(p.id) {
			p.later = newest.Record
		}
		if !p.erased {
			h[p.id.Short()] = append(h[p.id.Short()], p)
		}
	}
	if errors.Is(err, logbook.ErrAltered) {
		return h, nil
	}
	return h, err
}

// check notes when a row's ID last passed, and whether it stands in another beacon.
func (h history) check(r *Row) {
	var standing []bench.Record
	for _, p := range h[r.ID.Short()] {
		if r.Verified == nil && p.id.Matches(r.ID) {
			if r.Verified = p; p.later != 0 {
				r.warn("The beacon that passed with this ID in record %d has since been given another, in record %d", p.Record, p.later)
			}
		}
		if p.later == 0 {
			standing = append(standing, bench.Record{Number: p.Record, IntendedID: p.id, Aircraft: p.aircraft, Details: bench.Details{BeaconSerial: p.serial}})
		}
	}
	holder, ok := bench.Holder(standing, r.ID, r.BeaconSerial)
	if !ok {
		return
	}
	elsewhere := r.Plan.Mark != "" && holder.Aircraft.Mark != "" && bench.Key(r.Plan.Mark) != bench.Key(holder.Aircraft.Mark)
	if r.BeaconSerial == "" && !elsewhere {
		r.warn("Record %d has this ID in the beacon with serial %s. If this is another beacon, one of them must be recoded", holder.Number, holder.BeaconSerial)
		return
	}
	r.fault("the logbook holds ID %s for another beacon, serial %s (record %d). Erase or recode that one first", r.ID, holder.BeaconSerial, holder.Number)
}
