package fleet

import (
	"context"
	"errors"
	"time"

	"beaconbench/internal/history"
	"beaconbench/internal/shop"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/prose"
)

// A Pass is a record of a real beacon that passed, and that still stands.
type Pass struct {
	Record int       `json:"record"`
	Time   time.Time `json:"time"`
	IDOnly bool      `json:"id_only"`
}

// consult holds every row's ID against the history.
func (l *List) consult(ctx context.Context, s *shop.Shop) error {
	err := s.History(ctx, func(state *history.State) {
		for i := 0; i < len(l.Rows) && len(state.Beacons) > 0; i++ {
			l.Rows[i].consult(state)
		}
	})
	if errors.Is(err, logbook.ErrAltered) {
		return nil
	}
	return err
}

// consult notes when the row's ID last passed, and whether it stands in another beacon.
func (r *Row) consult(state *history.State) {
	id := history.HexOf(r.ID)
	pass, recodedBy := state.LastPass(id)
	if pass.Record != 0 {
		r.Verified = &Pass{Record: pass.Record, Time: pass.Time, IDOnly: pass.IDOnly}
	}
	if recodedBy != 0 {
		r.warn("The beacon that passed with this ID in record %d has since been recoded, in record %d", pass.Record, recodedBy)
	}
	holder, held := state.Holder(id, r.BeaconSerial)
	if !held {
		return
	}
	elsewhere := r.Plan.Mark != "" && holder.On != "" && prose.Key(r.Plan.Mark) != prose.Key(holder.On)
	if r.BeaconSerial == "" && !elsewhere {
		r.warn("Record %d has this ID in the beacon with serial %s. If this is another beacon, one of them must be recoded", holder.ID.Record, holder.Serial.Value)
		return
	}
	r.fault("the records have ID %s for another beacon, serial %s (record %d). Erase or recode that one first", r.ID, holder.Serial.Value, holder.ID.Record)
}
