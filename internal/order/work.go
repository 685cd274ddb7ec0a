package order

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/paper"
	"beaconbench/internal/rig"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/shop"
)

// Work is an order that has been read and checked.
type Work struct {
	bench.Job
	Kind  Kind
	Setup rig.Setup
	// Checklists are still to be answered, into the job's Inspections.
	Checklists []*checklist.List
	// Testing is the rule for the job's test transmission, if it makes one.
	Testing *national.Testing
	// Remarks and Warnings are for the technician, before the job begins.
	Remarks, Warnings []string

	shop   *shop.Shop
	draft  bool
	faults []Fault

	// The fields that have no place in the job or its setup.
	facts                          bench.Facts
	iso, logo, copy, answers       string
	checklists                     []string
	instrument                     bench.Instrument
	position, feedPort, feedFormat string
	feedBaud                       int
	wait, print                    bool
	pdf, printer                   string
	paper                          paper.Options
}

// Timing says where the clock stands to the country's window for tests, if it
// has one, and how long it is until that opens.
func (w *Work) Timing() (string, time.Duration) {
	if w.Testing == nil {
		return "", 0
	}
	return w.Testing.Timing(w.shop.Now())
}

// AwaitWindow waits for the window for tests, if that was ordered.
func (w *Work) AwaitWindow(ctx context.Context, tell func(bench.Event)) error {
	timing, left := w.Timing()
	switch {
	case w.wait && timing == "":
		tell(bench.Event{Text: "This test has no window to wait for."})
	case w.wait && left > 0:
		opens := w.shop.Now().Add(left)
		tell(bench.Event{Text: "Waiting until " + opens.Format("15:04") + ", with nothing written", Deadline: opens})
		// The clock is asked each time, since a timer stands still while the computer sleeps.
		for ; left > 0; timing, left = w.Timing() {
			select {
			case <-time.After(time.Second):
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		tell(bench.Event{Text: timing})
	}
	return nil
}

// Run does the job, as [bench.Bench.Run] does. If it could not begin, the record has no Task.
func (w *Work) Run(ctx context.Context, technician bench.Technician) (bench.Record, error) {
	book, err := w.shop.Writable(ctx)
	if err != nil {
		return bench.Record{}, err
	}
	b := bench.Bench{Connect: w.Setup.Open, Logbook: book, Auditor: w.shop.Auditor(), Now: w.shop.Now, Rehearsal: w.shop.Rehearsal}
	cautions := book.Cautions(ctx, w.shop.Now())
	r, err := b.Run(ctx, w.Job, technician)
	if r.Notify(cautions...); err == nil && !r.Refused {
		r.Notify(book.Spread(context.WithoutCancel(ctx))...)
	}
	return r, err
}

// Deliver writes and prints a record as was ordered, and says what it did.
func (w *Work) Deliver(ctx context.Context, r *bench.Record) (done, warnings []string, err error) {
	printing := w.print || w.printer != ""
	if r.Refused || r.Started.IsZero() || w.pdf == "" && !printing {
		return nil, nil, nil
	}
	var pdf bytes.Buffer
	if warnings, err = paper.Record(&pdf, r, w.paper); err != nil {
		return nil, warnings, err
	}
	did := func(what string, failure error) {
		if err = errors.Join(err, failure); failure == nil {
			done = append(done, what)
		}
	}
	if w.pdf != "" {
		out, failure := w.shop.Output(w.pdf, shop.PDF)
		if failure == nil {
			failure = out.Write(func(to io.Writer) error { _, err := to.Write(pdf.Bytes()); return err })
		}
		did("Wrote "+w.pdf, failure)
	}
	if printing {
		did(fmt.Sprintf("Sent record %d to the printer", r.Number), paper.Print(ctx, pdf.Bytes(), w.printer))
	}
	return done, warnings, err
}

// Correct returns the entry that takes a record's place, with the [Correctable] fields that are given.
func Correct(s *shop.Shop, r *bench.Record, answers Answers, why, by string) (bench.Record, error) {
	w := &Work{Job: bench.Job{Details: r.Details}, shop: s}
	var changes []string
	for _, f := range Where(func(f *Field) bool { return f.Is(Correctable) && answers[f.Name] != nil }) {
		if err := f.read(w, answers.Get(f.Name)); err != nil {
			return bench.Record{}, Blame(f.Name, err)
		}
		if was, is := f.Show(r), f.show(w); was != is {
			changes = append(changes, fmt.Sprintf("%s was %q, and is %q", f.Label, was, is))
		}
	}
	return r.Correction(w.Details, changes, why, by, s.Now())
}
