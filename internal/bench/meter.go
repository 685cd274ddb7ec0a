package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
)

// A Meter reads the power of a self-test, beside the tester that hears it.
type Meter interface {
	Info() device.Info
	// Arm has it watch for the burst, or for the homer, from now on. advice is what
	// the technician must do first, if anything.
	Arm(ctx context.Context, homer bool) (advice string, err error)
	// Read returns what it has measured since. That is nothing if it missed the signal.
	Read(ctx context.Context) ([]device.Measurement, error)
}

// homerLinger is how long after its burst a self-test may still send the homer.
const homerLinger = 1500 * time.Millisecond

// metered does a self-test with the meter watching.
func (r *run) metered(ctx context.Context, homer bool, selfTest func(context.Context) error) error {
	if r.Devices.Meter == nil {
		return selfTest(ctx)
	}
	advice, err := r.Devices.Meter.Arm(ctx, homer)
	if err != nil {
		return fmt.Errorf("the meter failed: %w", err)
	}
	if advice != "" {
		r.tell(Listening, "%s", advice)
	}
	if err := selfTest(ctx); err != nil {
		return err
	}
	measured, err := r.Devices.Meter.Read(ctx)
	if r.power = append(r.power, measured...); err != nil {
		return fmt.Errorf("the meter failed: %w", err)
	}
	if measured == nil {
		r.missed = append(r.missed, map[bool]string{false: "406", true: "121.5"}[homer])
	}
	return nil
}

// meterHomer takes the homer's power from a second self-test, since no meter covers both bands in one.
func (r *run) meterHomer(ctx context.Context) error {
	heard, _ := r.Heard()
	_, stated := outside(heard.Message, "Homer")
	if r.Devices.Meter == nil || r.job.BurstOnly || !r.live() && r.Prompt == nil || stated && heard.Message.Code().Homer == frame.HomerNone {
		return nil
	}
	return r.metered(ctx, true, func(ctx context.Context) error {
		if !r.live() {
			return r.Prompt(ctx, "Run the self-test once more, for the homer's power.")
		}
		text, err := r.askForSelfTest(ctx)
		if err != nil {
			return err
		}
		timeout := cmp.Or(r.job.Timeout, DefaultTimeout)
		r.technician.Tell(Event{Step: Listening, Text: "Once more, for the homer's power. " + text, Deadline: r.Now().Add(timeout), Level: r.Level})
		burst, _, err := r.next(ctx, timeout)
		if errors.Is(err, context.DeadlineExceeded) {
			return ctx.Err()
		} else if err != nil {
			return fmt.Errorf("the tester failed: %w", err)
		}
		if r.setAside(Listening, burst); r.Alarm {
			return errSettled
		}
		select {
		case <-time.After(homerLinger):
		case <-ctx.Done():
		}
		return ctx.Err()
	})
}

func checkMeter(e *evidence) finding {
	if e.missed == nil {
		return finding{}
	}
	return found(Warned, "The meter saw no signal on %s MHz, so it gives no power there. Check its cable and the pad, and repeat the test.", strings.Join(e.missed, " or "))
}
