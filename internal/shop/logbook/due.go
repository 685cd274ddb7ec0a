package logbook

import (
	"cmp"
	"context"
	"slices"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/calendar"
)

// Due returns what falls due for the beacons of the real records that stand, soonest
// first. An inspection that has failed is due from that day, until one passes.
func (l *Logbook) Due(ctx context.Context) ([]bench.DueItem, error) {
	var records []bench.Record
	err := l.Each(ctx, Query{}, func(r *bench.Record) error {
		if !r.Simulated && (r.Verdict == bench.Pass || r.Verdict == bench.Fail && (inspects(r) || r.NoBurst)) {
			// The evidence is not needed here, and there may be decades of it.
			records = append(records, bench.Record{
				Number: r.Number, Proof: bench.Proof{AmendedBy: r.Proof.AmendedBy}, Task: r.Task, Verdict: r.Verdict, Started: r.Started,
				IntendedID: r.IntendedID, Aircraft: r.Aircraft, Due: r.Due, Old: r.Old, NoBurst: r.NoBurst,
				Details: bench.Details{Owner: r.Owner, Phone: r.Phone, BeaconSerial: r.BeaconSerial, Inspections: make([]bench.Inspection, len(r.Inspections))},
			})
		}
		return nil
	})
	var fleet beacons
	for _, r := range slices.Backward(standing(records)) {
		fleet.follow(&r)
	}
	var items []bench.DueItem
	for _, b := range fleet.all {
		failed := slices.ContainsFunc(fleet.failures, func(r *bench.Record) bool { return r.IntendedID.Matches(b.ID) && sameCraft(r.Aircraft, b.Aircraft) })
		for _, item := range b.dates {
			if !failed || item.Kind != bench.InspectionDue {
				item.ID, item.Aircraft, item.Owner, item.Phone, item.BeaconSerial = b.ID, b.Aircraft, b.Owner, b.Phone, b.BeaconSerial
				items = append(items, item)
			}
		}
	}
	for _, r := range fleet.failures {
		due := bench.Due{Kind: bench.InspectionDue, What: "Inspection failed", Date: calendar.Of(r.Started)}
		if r.NoBurst {
			due.What = "Inspection failed: no burst"
		}
		items = append(items, bench.DueItem{
			Due: due, Record: r.Number, ID: r.IntendedID, Aircraft: r.Aircraft,
			Owner: r.Owner, Phone: r.Phone, BeaconSerial: r.BeaconSerial,
		})
	}
	slices.SortFunc(items, func(a, b bench.DueItem) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), a.Record-b.Record, cmp.Compare(a.What, b.What))
	})
	return items, err
}

// A dueKey tells apart the dates of one beacon. A later date takes the place of an earlier one with its key.
type dueKey struct {
	kind      bench.DueKind
	checklist string
}

// A beacon is one beacon as its records have left it.
type beacon struct {
	bench.DueItem
	dates map[dueKey]bench.DueItem
	// since is when it was first seen with its present ID.
	since time.Time
}

// beacons follows each beacon through its records: by its serial number, or by
// its ID where a record has none.
type beacons struct {
	all      []*beacon
	bySerial map[string]*beacon
	byID     map[frame.ID]*beacon
	// failures are the failed inspections that no pass has put right.
	failures []*bench.Record
}

func inspects(r *bench.Record) bool { return r.Task.Examines() || len(r.Inspections) > 0 }

func sameCraft(a, b bench.Aircraft) bool { return bench.Key(a.Mark) == bench.Key(b.Mark) }

// settles reports whether a record is of the beacon that failed, or of a new one in its place.
func (f *beacons) settles(r, failed *bench.Record) bool {
	if r.BeaconSerial != "" && bench.Key(r.BeaconSerial) == bench.Key(failed.BeaconSerial) {
		return true
	}
	known := f.byID[r.IntendedID.Short()]
	newcomer := r.Verdict == bench.Pass && (known == nil || known.since.After(failed.Started) || failed.IntendedID.IsZero())
	return sameCraft(r.Aircraft, failed.Aircraft) && (r.IntendedID == failed.IntendedID || r.Aircraft.Mark != "" && newcomer && bench.SamePlace(r.Aircraft, failed.Aircraft))
}

func (f *beacons) find(r *bench.Record) *beacon {
	if f.byID == nil {
		f.bySerial, f.byID = map[string]*beacon{}, map[frame.ID]*beacon{}
	}
	serial := bench.Key(r.BeaconSerial)
	b := f.bySerial[serial]
	for _, id := range []frame.ID{r.Old.ID(), r.IntendedID} {
		if known := f.byID[id.Short()]; b == nil && known != nil && known.ID.Matches(id) && (serial == "" || known.BeaconSerial == "") {
			b = known
		}
	}
	if b == nil {
		b = &beacon{dates: map[dueKey]bench.DueItem{}}
		f.all = append(f.all, b)
	}
	if f.byID[r.IntendedID.Short()] = b; serial != "" {
		f.bySerial[serial] = b
	}
	return b
}

// follow takes in the next record, in the order of the work.
func (f *beacons) follow(r *bench.Record) {
	f.failures = slices.DeleteFunc(f.failures, func(failed *bench.Record) bool {
		// A self-test alone does not put right what a checklist found.
		return (inspects(r) || failed.NoBurst) && (len(r.Inspections) > 0 || len(failed.Inspections) == 0) && f.settles(r, failed) ||
			r.Task.Erases() && r.Old.ID().Matches(failed.IntendedID)
	})
	if r.Verdict == bench.Fail {
		if !slices.ContainsFunc(f.failures, func(failed *bench.Record) bool { return f.settles(r, failed) }) {
			f.failures = append(f.failures, r)
		}
		return
	}
	b := f.find(r)
	recoded := !b.ID.Matches(r.IntendedID)
	if recoded {
		b.since = r.Started
	}
	for key, item := range b.dates {
		if r.Task.Erases() || recoded && item.Kind == bench.RegistrationDue {
			delete(b.dates, key)
		}
	}
	b.ID, b.Aircraft = r.IntendedID, cmp.Or(r.Aircraft, b.Aircraft)
	b.Owner, b.Phone, b.BeaconSerial = cmp.Or(r.Owner, b.Owner), cmp.Or(r.Phone, b.Phone), cmp.Or(r.BeaconSerial, b.BeaconSerial)
	for _, due := range r.Due {
		key := dueKey{due.Kind, due.Checklist}
		// A date that is only assumed must not put off one that is already there.
		if _, known := b.dates[key]; !known || !due.Assumed {
			b.dates[key] = bench.DueItem{Due: due, Record: r.Number}
		}
	}
}
