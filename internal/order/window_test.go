package order_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
)

// CAR 605.40(2) allows a test in the first five minutes of the UTC hour.
func TestWaitingForTheWindow(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newShop(t)
		// India's clock is half an hour off UTC.
		s.Now = func() time.Time { return time.Now().In(time.FixedZone("IST", 330*60)) }
		work := prepare(t, s, order.Verify, "rules=CA address=C0FFEE tester=sim wait-for-window=yes")
		wait := func(ctx context.Context) error { return work.AwaitWindow(ctx, func(bench.Event) {}) }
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
