package bench

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/tables/fieldid"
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

// A band is what the meter watches during one self-test, in MHz.
type band string

const (
	burstBand band = "406"
	homerBand band = "121.5"
)

// metered does a self-test with the meter watching, if the job has one.
func (r *run) metered(ctx context.Context, watched band, selfTest func(context.Context) error) error {
	meter := r.devices.Meter
	if meter == nil {
		return selfTest(ctx)
	}
	if err := r.armMeter(ctx, watched); err != nil {
		return err
	}
	if err := selfTest(ctx); err != nil {
		return err
	}
	var measured []device.Measurement
	err := r.watching(ctx, Listening, func() (err error) {
		measured, err = meter.Read(ctx)
		return err
	})
	r.meterReadings = append(r.meterReadings, measured...)
	if err != nil {
		return fmt.Errorf("the meter failed: %w", err)
	}
	if measured == nil {
		r.missedBands = append(r.missedBands, string(watched))
	}
	return nil
}

func (r *run) armMeter(ctx context.Context, watched band) error {
	if r.devices.Meter == nil {
		return nil
	}
	advice, err := r.devices.Meter.Arm(ctx, watched == homerBand)
	if err != nil {
		return fmt.Errorf("the meter failed: %w", err)
	}
	if advice != "" {
		r.tell(Listening, "%s", advice)
	}
	return nil
}

// meterHomer takes the homer's power from a second self-test, since no meter covers both bands in one.
func (r *run) meterHomer(ctx context.Context) error {
	if r.devices.Meter == nil || r.job.BurstOnly {
		return nil
	}
	r.lookBehind(ctx)
	heard, _ := r.Heard()
	hasNoHomer := fieldsOutsideID(heard.Message).has(fieldid.Homer) && heard.Message.Code().Homer == frame.HomerNone
	switch {
	case r.Alarm:
		return errSettled
	case hasNoHomer:
		return nil
	case r.hearsLive():
		return r.metered(ctx, homerBand, r.repeatSelfTest)
	case r.devices.Prompt != nil:
		return r.metered(ctx, homerBand, func(ctx context.Context) error {
			return r.devices.Prompt(ctx, "Run the self-test once more, to measure the homer's power.")
		})
	}
	return nil
}

// repeatSelfTest returns when a further self-test is over. If none comes, the meter will say that it saw nothing.
func (r *run) repeatSelfTest(ctx context.Context) error {
	text, err := r.askForSelfTest(ctx)
	if err != nil {
		return err
	}
	r.tellWaiting("Once more, to measure the homer's power. " + text)
	burst, _, err := r.next(ctx, r.timeout())
	if errors.Is(err, context.DeadlineExceeded) {
		return ctx.Err()
	}
	if err != nil {
		return r.testerFailed(err)
	}
	r.setAside(Listening, burst)
	if r.Alarm {
		return errSettled
	}
	return r.watching(ctx, Listening, func() error {
		select {
		case <-time.After(homerLinger):
		case <-ctx.Done():
		}
		return ctx.Err()
	})
}

func checkMeter(e *evidence) finding {
	if e.missedBands == nil {
		return finding{}
	}
	return found(Warned, "The meter found no signal on %s MHz, so that power was not measured. "+
		"Check its cable and the pad, and repeat the test.", strings.Join(e.missedBands, " or "))
}
