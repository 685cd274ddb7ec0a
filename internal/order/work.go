package order

import (
	"cmp"
	"context"
	"maps"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/rig"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/national"
)

// Work is an order that has been read and checked.
type Work struct {
	bench.Job
	Setup rig.Setup
	// Checklists are still to be answered, into the job's Inspections.
	Checklists []*checklist.List
	// Testing is the rule for the job's test transmission, if it makes one. With
	// WaitForWindow, the job begins when that rule allows it.
	Testing       *national.Testing
	WaitForWindow bool
	Unattended    bool
	Delivery      Delivery
	// Remarks and Warnings are for the technician, before the job begins.
	Remarks, Warnings []string
}

// Mark returns the mark of the work's aircraft, if it has one.
func (w *Work) Mark() aircraft.Mark { return cmp.Or(aircraft.Mark(w.Plan.Mark), w.Known.Mark) }

// Timing says where the clock stands to the country's window for tests, if it
// has one, and how long it is until that opens.
func (w *Work) Timing(now time.Time) (text string, wait time.Duration) {
	if w.Testing == nil {
		return "", 0
	}
	return w.Testing.Timing(now)
}

// ReadBeacon returns the code in the beacon, if the work would recode it and the
// programmer can read one unaided. It is for [Order.Held].
func (w *Work) ReadBeacon(ctx context.Context) frame.Message {
	const patience = 3 * time.Second
	if !w.Task.Has(bench.Recodes) {
		return frame.Message{}
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	m, err := w.Setup.Read(ctx)
	if err != nil || !m.Sound() || m.Filler() {
		return frame.Message{}
	}
	return m
}

// Again returns the same work for a retest, without what was seen in the last test.
func (w *Work) Again() *Work {
	again := *w
	again.Details.Flashes = ""
	if w.Task.Has(bench.Transmits) {
		again.Typed = nil
	}
	return &again
}

// Again is [Work.Again] for the order.
func (o Order) Again() Order {
	o.Answers = maps.Clone(o.Answers)
	delete(o.Answers, Flashes)
	if o.Kind.is(performing) {
		for _, f := range readingFields() {
			delete(o.Answers, f.Name)
		}
	}
	return o
}

// WithNoBurst returns the same work, settled by the technician's word that the self-test sent nothing.
func (w *Work) WithNoBurst() *Work {
	stated := *w
	stated.NoBurst, stated.NoDevices, stated.WaitForWindow = true, true, false
	return &stated
}
