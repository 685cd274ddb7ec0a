package order

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/rules/aircraft"
)

// A Past is what the logbook knows of an order's craft, before its beacon is heard.
type Past struct {
	// Records are the craft's, newest first.
	Records []bench.Record
	// Remembered is what the job will take from them. If the craft has had only one
	// ID, that includes its beacon's details, which hold if it sends that ID again.
	Remembered []bench.Memory
	// Checklist is the one that the craft was last inspected to, or else its country's.
	Checklist string
}

// Mark returns the mark of the work's aircraft, if it has one.
func (w *Work) Mark() aircraft.Mark { return cmp.Or(aircraft.Mark(w.Plan.Mark), w.Known.Mark) }

// Past looks the work's craft up.
func (w *Work) Past(ctx context.Context) (p Past) {
	r := bench.Record{Details: w.Details, Aircraft: bench.Aircraft{Mark: w.Mark()}}
	if book, err := w.shop.Logbook(ctx); err == nil && r.Aircraft.Mark != "" {
		p.Records, _ = book.History(ctx, nil, "", r.Aircraft.Mark)
	}
	ids := map[frame.ID]bool{}
	for _, past := range slices.Backward(p.Records) {
		if past.Verdict == bench.Pass && (!past.Simulated || w.shop.Rehearsal) {
			r.IntendedID, ids[past.IntendedID] = past.IntendedID, true
		}
		if past.Task == bench.Inspect && past.Inspections != nil {
			p.Checklist = past.Inspections[0].Name
		}
	}
	if len(ids) > 1 {
		r.IntendedID = frame.ID{}
	}
	r.Recall(p.Records, w.shop.Rehearsal)
	p.Remembered = r.Remembered
	for _, name := range shelf(w.shop).Names() {
		if p.Checklist == "" && r.Aircraft.Mark != "" && w.Rules != nil && strings.HasPrefix(name, strings.ToLower(w.Rules.ISO)+"-") {
			p.Checklist = name
		}
	}
	return p
}
