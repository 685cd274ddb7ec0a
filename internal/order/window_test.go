package order

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
)

// CAR 605.40(2) allows a test in the first five minutes of the UTC hour.
func TestWaitingForTheWindow(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, err := shop.At(t.TempDir())
		answers := Answers{Rules: {"CA"}, "address": {"C0FFEE"}, Tester: {"sim"}}
		work, faults := Order{Kind: Job(bench.Verify), Answers: answers}.Prepare(s)
		if err != nil || faults != nil {
			t.Fatal(err, faults)
		}
		// India's clock is half an hour off UTC.
		now := func() time.Time { return time.Now().In(time.FixedZone("IST", 330*60)) }
		wait := func(ctx context.Context) error { return awaitWindow(ctx, work, now, func(bench.Event) {}) }
		time.Sleep(5 * time.Minute)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		if err := wait(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("a wait that was stopped gives %v", err)
		}
		if err := wait(t.Context()); err != nil || time.Now().UTC().Format("15:04:05") != "01:00:00" {
			t.Errorf("the wait ended at %v with %v", time.Now().UTC(), err)
		}
	})
}
