package shop

import (
	"context"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/shop/proof"
)

// Gather visits the records that a query selects, and any later ones that correct or void
// those, so that none is shown without its fate. They lack their pictures.
func Gather(ctx context.Context, book *logbook.Logbook, q logbook.Query, visit func(*bench.Record)) error {
	seen := map[int]bool{}
	var amending []int
	take := func(r *bench.Record) error {
		seen[r.Number] = true
		if r.Proof.AmendedBy != 0 {
			amending = append(amending, r.Proof.AmendedBy)
		}
		visit(r)
		return nil
	}
	if err := book.Each(ctx, q, take); err != nil {
		return err
	}
	for len(amending) > 0 {
		number := amending[0]
		amending = amending[1:]
		if seen[number] {
			continue
		}
		r, err := book.Get(ctx, number)
		if err != nil {
			return err
		}
		_ = take(&r)
	}
	return nil
}

// OneOf returns a record, checked, with an entry that says how many belong together. A
// check of the file that they are put in then shows if any has been taken out.
func OneOf(ctx context.Context, book *logbook.Logbook, number, total int) (*bench.Record, error) {
	r, err := book.Get(ctx, number)
	if err != nil {
		return nil, err
	}
	r.Proof.Entry, err = proof.With(r.Proof.Entry, proof.Extras{Of: total})
	return &r, err
}
