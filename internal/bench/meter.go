package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/tables/fieldid"
)

// A Meter reads the power of a self-test, beside the tester that hears it.
type Meter interface {
	Info() device.Info
	// Advice is what the technician must do before it is armed, if anything.
	Advice(homer bool) string
	// Arm has it watch for the burst, or for the homer, from now on. switchedOn says that the homer is already sending.
	Arm(ctx context.Context, homer, switchedOn bool) error
	// Read returns what it has measured since. That is nothing if it missed the signal.
	// doubt says why there is no reading of one that it saw, or why the reading may be wrong.
	Read(ctx context.Context) (measured []device.Measurement, doubt string, err error)
}

// ErrUnattended is the error for a question that nobody is there to answer.
var ErrUnattended = errors.New("the input ended with no answer")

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
	err := r.armMeter(ctx, watched)
	if errors.Is(err, ErrUnattended) {
		r.doubtMeter("The homer's power was not measured, because nobody was there to move the meter's cable.")
		return nil
	} else if err != nil {
		return err
	}
	if err := selfTest(ctx); err != nil {
		return err
	}
	var measured []device.Measurement
	var doubt string
	err = r.watching(ctx, Listening, func() (err error) {
		measured, doubt, err = meter.Read(ctx)
		return err
	})
	r.meterReadings = append(r.meterReadings, measured...)
	if err != nil {
		return fmt.Errorf("the meter failed: %w", err)
	}
	r.doubtMeter(doubt)
	if measured == nil && doubt == "" {
		r.missedBands = append(r.missedBands, string(watched))
	}
	return nil
}

func (r *run) doubtMeter(doubt string) {
	if doubt != "" && !slices.Contains(r.meterDoubts, doubt) {
		r.meterDoubts = append(r.meterDoubts, doubt)
	}
}

// armMeter waits for the technician, if the meter has a socket for each band. With nobody there,
// the cable is taken to be on that of the burst.
func (r *run) armMeter(ctx context.Context, watched band) error {
	meter, homer := r.devices.Meter, watched == homerBand
	if meter == nil {
		return nil
	}
	if advice := meter.Advice(homer); advice != "" && r.meterOn != watched {
		err := r.watching(ctx, Listening, func() error { return r.devices.Await(ctx, advice+".", homer) })
		if err != nil && (homer || !errors.Is(err, ErrUnattended)) {
			return err
		}
	}
	r.meterOn = watched
	if err := meter.Arm(ctx, homer, r.Performance != nil); err != nil {
		return fmt.Errorf("the meter failed: %w", err)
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
	doubts := slices.Clone(e.meterDoubts)
	if e.missedBands != nil {
		doubts = append(doubts, fmt.Sprintf("The meter found no signal on %s MHz, so that power was not measured. "+
			"Check its cable and the pad, and repeat the test.", strings.Join(e.missedBands, " or ")))
	}
	if doubts == nil {
		return finding{}
	}
	return found(Warned, "%s", strings.Join(doubts, " "))
}
