package order

import (
	"context"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
)

// A Past is what the logbook knows of an order's craft, before its beacon is heard.
type Past struct {
	// Records are the craft's, newest first.
	Records []bench.Record
	// Remembered is what the job will take from them. If the craft has had only one
	// ID, that includes its beacon's details, which hold if it sends that ID again.
	Remembered []bench.Memory
	// Checklist is the one to offer for a periodic inspection: that which the craft
	// was last inspected to, or else its country's.
	Checklist string
}

// Recall looks up the craft of an inspection. It is only a preview, so a logbook
// that cannot be read gives no past; the job itself will report that.
func Recall(ctx context.Context, s *shop.Shop, w *Work) Past {
	var past Past
	if !w.Task.Examines() || w.Mark() == "" {
		return past
	}
	if book, err := s.Logbook(ctx); err == nil {
		past.Records, _ = book.History(ctx, nil, "", w.Mark())
	}
	preview := bench.Record{
		Details:    w.Details,
		Aircraft:   bench.Aircraft{Mark: w.Mark()},
		IntendedID: onlyID(past.Records, s.Rehearsal),
	}
	preview.Recall(past.Records, s.Rehearsal)
	past.Remembered = preview.Remembered
	if w.Task.Has(bench.Periodic) {
		past.Checklist = usualChecklist(s, w, past.Records)
	}
	return past
}

// onlyID returns the ID with which the records have passed, unless there are several.
func onlyID(records []bench.Record, rehearsal bool) frame.ID {
	var only frame.ID
	for _, r := range records {
		if r.Verdict != bench.Pass || r.Simulated && !rehearsal {
			continue
		}
		if !only.IsZero() && only != r.IntendedID {
			return frame.ID{}
		}
		only = r.IntendedID
	}
	return only
}

func usualChecklist(s *shop.Shop, w *Work, records []bench.Record) string {
	last := slices.IndexFunc(records, func(r bench.Record) bool {
		return r.Task.Has(bench.Periodic) && len(r.Inspections) > 0
	})
	if last >= 0 {
		return records[last].Inspections[0].Name
	}
	// A country's checklist has a name that begins with its letters, as us-91.207 does.
	for _, name := range shelf(s).Names() {
		if w.Rules != nil && strings.HasPrefix(name, strings.ToLower(w.Rules.ISO)+"-") {
			return name
		}
	}
	return ""
}
