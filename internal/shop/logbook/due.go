package logbook

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/calendar"
)

// A DueItem is something that falls due for one beacon.
type DueItem struct {
	bench.Due
	// Record is the one that gives the date. The rest is the beacon as last seen.
	Record              int
	ID                  frame.ID
	Aircraft            bench.Aircraft
	Owner, BeaconSerial string
}

// Days returns how many days are left, which is below zero once it is overdue.
func (d DueItem) Days(now time.Time) int { return d.Date.DaysFrom(calendar.Of(now)) }

// Due returns what falls due for the beacons of the real passes that stand, soonest first.
func (l *Logbook) Due(ctx context.Context) ([]DueItem, error) {
	var passes []bench.Record
	err := l.Each(ctx, Query{Verdict: bench.Pass}, func(r *bench.Record) error {
		if !r.Simulated {
			// The evidence is not needed here, and there may be decades of it.
			passes = append(passes, bench.Record{
				Number: r.Number, Proof: bench.Proof{AmendedBy: r.Proof.AmendedBy}, Task: r.Task, Started: r.Started,
				IntendedID: r.IntendedID, Aircraft: r.Aircraft, Due: r.Due, Old: r.Old,
				Details: bench.Details{Owner: r.Owner, BeaconSerial: r.BeaconSerial},
			})
		}
		return nil
	})
	var fleet beacons
	for _, r := range slices.Backward(standing(passes)) {
		fleet.follow(&r)
	}
	var items []DueItem
	for _, b := range fleet.all {
		for _, item := range b.dates {
			item.ID, item.Aircraft, item.Owner, item.BeaconSerial = b.ID, b.Aircraft, b.Owner, b.BeaconSerial
			items = append(items, item)
		}
	}
	slices.SortFunc(items, func(a, b DueItem) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), a.Record-b.Record, cmp.Compare(a.What, b.What))
	})
	return items, err
}

// A beacon is one beacon as its records have left it.
type beacon struct {
	DueItem
	dates map[string]DueItem
}

// beacons follows each beacon through its records: by its serial number, or by
// its ID where a record has none.
type beacons struct {
	all      []*beacon
	bySerial map[string]*beacon
	byID     map[frame.ID]*beacon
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
		b = &beacon{dates: map[string]DueItem{}}
		f.all = append(f.all, b)
	}
	if f.byID[r.IntendedID.Short()] = b; serial != "" {
		f.bySerial[serial] = b
	}
	return b
}

// follow takes in the next record, in the order of the work.
func (f *beacons) follow(r *bench.Record) {
	b := f.find(r)
	recoded := !b.ID.Matches(r.IntendedID)
	for key, item := range b.dates {
		if r.Task == bench.Erase || recoded && item.Kind == bench.RegistrationDue {
			delete(b.dates, key)
		}
	}
	b.ID, b.Aircraft = r.IntendedID, cmp.Or(r.Aircraft, b.Aircraft)
	b.Owner, b.BeaconSerial = cmp.Or(r.Owner, b.Owner), cmp.Or(r.BeaconSerial, b.BeaconSerial)
	for _, due := range r.Due {
		key := fmt.Sprint(due.Kind, due.What)
		// A date that is only assumed must not put off one that is already there.
		if _, known := b.dates[key]; !known || !due.Assumed {
			b.dates[key] = DueItem{Due: due, Record: r.Number}
		}
	}
}
