package main

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

// CAR 605.40(2) allows a test in the first five minutes of the UTC hour.
func TestWaitingForTheWindow(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var stderr bytes.Buffer
		a := newApp(strings.NewReader(""), &stderr, &stderr)
		a.shop, _ = shop.At(t.TempDir())
		// India's clock is half an hour off UTC.
		a.shop.Now = func() time.Time { return time.Now().In(time.FixedZone("IST", 330*60)) }
		wait := func(ctx context.Context) error {
			return a.brief(ctx, bench.Job{Plan: encoder.Plan{Rules: "CA"}}, rig.Setup{Tester: "sim"}, true)
		}
		time.Sleep(5 * time.Minute)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		if err := wait(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("a wait that was stopped gives %v", err)
		}
		if err := wait(t.Context()); err != nil || time.Now().UTC().Format("15:04:05") != "01:00:00" {
			t.Errorf("the wait ended at %v with %v:\n%s", time.Now().UTC(), err, &stderr)
		}
	})
}
