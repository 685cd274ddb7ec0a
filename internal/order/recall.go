package order

import (
	"cmp"
	"context"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/shop"
)

// A Past is what the history knows of an order's craft, before its beacon is heard.
type Past struct {
	// Page is the craft's. It has no name if the craft is new.
	Page history.Page
	// ID is that of the beacon which the order means, if that is clear and it is known.
	ID history.HexID
	// Remembered is what the job will take from the history. If it is clear which beacon
	// is meant, that includes its details, which hold if it sends the same ID again.
	Remembered []bench.Memory
	// Checklist is the one to offer for a periodic inspection: that which the craft
	// was last inspected to, or else its country's.
	Checklist string
}

// Recall looks up the craft of a job. picked is the ID of the beacon that was chosen from its page, if any.
// It is only a preview, so a logbook that cannot be read gives no past; the job itself will report that.
func Recall(ctx context.Context, s *shop.Shop, w *Work, picked history.HexID) Past {
	var past Past
	preview := bench.Record{Task: w.Task, Details: w.Details, Aircraft: w.Known.Aircraft()}
	preview.Aircraft.Mark = w.Mark()
	job := preview.Subject()
	if job.Craft == "" && job.Serial == "" {
		return past
	}
	var memory history.Memory
	_ = s.History(ctx, func(state *history.State) {
		past.Page, _ = state.Page(job.Craft)
		memory = state.Recall(job)
		job.ID = cmp.Or(memory.Beacon.ID.Value, picked)
		if job.ID != "" {
			memory = state.Recall(job)
		}
	})
	past.ID = job.ID
	if w.Task.Has(bench.Examines | bench.Removes) {
		preview.RememberCraft(&memory)
		preview.RememberBeacon(&memory)
		past.Remembered = preview.Remembered
	}
	if w.Task.Has(bench.Periodic) && job.Craft != "" {
		past.Checklist = cmp.Or(memory.Checklist, CountrysChecklist(s, w.Rules))
	}
	return past
}

// CountrysChecklist returns the name of the checklist that begins with a country's letters, as us-91.207 does, or "".
func CountrysChecklist(s *shop.Shop, rules *national.Rules) string {
	for _, name := range shelf(s).Names() {
		if rules != nil && strings.HasPrefix(name, strings.ToLower(rules.ISO)+"-") {
			return name
		}
	}
	return ""
}
