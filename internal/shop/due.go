package shop

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"beaconbench/internal/history"
)

// Due returns all that falls due, soonest first: the customers' beacons, and the calibration of the shop's
// own instruments. With an error it still returns what could be read.
func (s *Shop) Due(ctx context.Context) (items []history.DueItem, err error) {
	err = s.History(ctx, func(state *history.State) { items = state.Due() })
	// A setting that is wrong stops every job, which says why. It hides no date here.
	settings, _ := s.CheckedSettings()
	for _, i := range settings.Instruments {
		if i.CalibrationDue != "" {
			what := strings.TrimSuffix("Calibration of "+i.Name+", serial "+i.Serial, ", serial ")
			items = append(items, history.DueItem{Due: history.Due{Kind: history.CalibrationDue, What: what, Date: i.CalibrationDue}})
		}
	}
	slices.SortStableFunc(items, func(a, b history.DueItem) int { return cmp.Compare(a.Date, b.Date) })
	return items, err
}
