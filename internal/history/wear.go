package history

import (
	"fmt"
	"math"
	"slices"
	"time"

	"beaconbench/internal/text/calendar"
)

// What a beacon gathers over the years: its readings, the use of its battery, and its own dates.

// mostSamples is how many of a beacon's readings are kept. The records have them all.
const mostSamples = 20

// A Sample is what one job measured of a beacon.
type Sample struct {
	Date     calendar.Date `json:"date"`
	Record   int           `json:"record"`
	Readings string        `json:"readings"`
}

// wear takes the event's readings and its time on the battery, whatever its verdict.
func (b *Beacon) wear(e *Event) {
	if e.Transmitted > 0 {
		b.Used.take(b.Used.Value+e.Transmitted, e)
	}
	if e.Readings != "" {
		b.Samples = append(b.Samples, Sample{Date: calendar.Of(e.Time), Record: e.Record, Readings: e.Readings})
		b.Samples = b.Samples[max(len(b.Samples)-mostSamples, 0):]
	}
}

// A PastBattery is one that a beacon no longer has.
type PastBattery struct {
	Expiry calendar.Date
	Used   Fact[time.Duration]
}

// mayBeSame allows for a battery's date being typed with its day, or without.
func mayBeSame(a, b calendar.Date) bool { return a == "" || b == "" || a.MonthEnd() == b.MonthEnd() }

// UsedOf returns how long the battery with an expiry date has transmitted. One of another month is another battery.
func (b *Beacon) UsedOf(expiry calendar.Date) time.Duration {
	switch {
	case mayBeSame(expiry, b.Battery.Value):
		return b.Used.Value
	case mayBeSame(expiry, b.Before.Expiry):
		return b.Before.Used.Value
	}
	return 0
}

// changeBattery starts the count again if the beacon's battery is new, or no longer has the date that it had.
func (b *Beacon) changeBattery(had calendar.Date, isNew bool) {
	switch was := (PastBattery{had, b.Used}); {
	case isNew:
		b.Used, b.Before = Fact[time.Duration]{}, PastBattery{}
	case mayBeSame(had, b.Battery.Value):
	case mayBeSame(b.Before.Expiry, b.Battery.Value):
		b.Used, b.Before = b.Before.Used, was
	default:
		b.Used, b.Before = Fact[time.Duration]{}, was
	}
}

// Minutes writes a battery's use, rounded up.
func Minutes(used time.Duration) string { return fmt.Sprintf("%.0f min", math.Ceil(used.Minutes())) }

func (b *Beacon) indexOf(kind DueKind, name string) int {
	return slices.IndexFunc(b.Dates, func(d Fact[Due]) bool { return d.Value.Kind == kind && d.Value.Checklist == name })
}

// Date returns the beacon's date for a performance test or a directive, if it has had one.
func (b *Beacon) Date(kind DueKind, name string) Fact[Due] {
	if i := b.indexOf(kind, name); i >= 0 {
		return b.Dates[i]
	}
	return Fact[Due]{}
}

func (b *Beacon) setDate(due Due, e *Event) {
	if b.indexOf(due.Kind, due.Checklist) < 0 {
		b.Dates = append(b.Dates, Fact[Due]{Value: due})
	}
	b.Dates[b.indexOf(due.Kind, due.Checklist)].take(due, e)
}
