package paper_test

import (
	"cmp"
	"context"
	"strings"
	"testing"
	"time"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

type willing struct{}

func (willing) Tell(bench.Event)                                      {}
func (willing) Confirm(context.Context, bench.Proposal) (bool, error) { return true, nil }

// run does a real job for a code given as "item=value item=value".
func run(t testing.TB, code string, setup rig.Setup, job bench.Job) *bench.Record {
	t.Helper()
	s, err := shop.At(t.TempDir())
	must(t, err)
	defer func() { must(t, s.Close()) }()
	s.Now = func() time.Time { return time.Date(2026, 3, 9, 14, 5, 0, 0, time.FixedZone("IST", 2*3600)) }
	if code != "" {
		var request encoder.Request
		for pair := range strings.FieldsSeq(code) {
			item, value, _ := strings.Cut(pair, "=")
			must(t, request.Set(encoder.Item(item), value))
		}
		job.Plan, err = s.Rulebook.Plan(request)
		must(t, err)
	}
	job.Task = bench.Program
	if setup.Programmer.IsZero() {
		job.Task = bench.Verify
	}
	book, err := s.Writable(t.Context())
	must(t, err)
	job.Rules, err = s.Rules.Holding(cmp.Or(job.Plan.Message, job.Expect.Message()).Country())
	must(t, err)
	b := bench.Bench{Connect: setup.Open, Logbook: book, Now: s.Now}
	r, err := b.Run(t.Context(), job, willing{})
	must(t, err)
	return &r
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
