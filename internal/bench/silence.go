package bench

import (
	"context"
	"errors"
	"slices"
	"time"

	"beaconbench/device"
	"beaconbench/internal/text/prose"
)

// Silence alone fails no beacon: the cable, the antenna or the tester may be at
// fault. Only the technician can say that the self-test sent nothing.

// statedWait is how long a tester is heard for a beacon that is said to send nothing, unless told.
const statedWait = 5 * time.Second

// errStatedSilent is why a wait for a burst ends when the technician says that none was sent.
var errStatedSilent = errors.New("the technician states that the self-test sent nothing")

// A silenceError says that a tester which works has had no burst to give.
type silenceError struct{ error }

func (e silenceError) Unwrap() error { return e.error }

// listenOrTakeStatement hears the bursts, unless the technician has said, or says meanwhile, that there are none.
func (r *run) listenOrTakeStatement(ctx context.Context) error {
	listening, state := context.WithCancelCause(ctx)
	defer state(nil)
	r.stateSilence = func() { state(errStatedSilent) }
	err := r.listen(listening)
	r.stateSilence = nil

	_, silent := errors.AsType[silenceError](err)
	statedMeanwhile := errors.Is(err, context.Canceled) && errors.Is(context.Cause(listening), errStatedSilent)
	switch {
	case r.job.NoBurst && len(r.Bursts) > 0 && !r.Alarm:
		return prose.Errorf("the self-test was reported as sending nothing, but the tester received a burst. " +
			"Repeat the job without ‹no-burst›")
	case r.job.NoBurst && silent, statedMeanwhile:
		r.NoBurst = true
		return errSettled
	}
	return err
}

// silence returns the error for a burst that did not come in time.
func (r *run) silence(bystander string) error {
	if slices.ContainsFunc(r.Unjudged, brokeOff) {
		return errors.New(brokenOffText)
	}
	hint := Hint(r.devices.Tester)
	if hint.IsZero() {
		hint = prose.Sprintf(". Check the beacon's battery, the cable or antenna, and the tester, and repeat the test. " +
			"If you are sure that the self-test sends nothing, use ‹no-burst› to fail the beacon")
	}
	if len(r.Bursts) > 0 {
		return prose.Errorf("only %d of %d bursts were received; the next did not arrive within %s%s%s",
			len(r.Bursts), r.Wanted, r.timeout(), bystander, hint)
	}
	return silenceError{prose.Errorf("no burst was received within %s%s%s", r.timeout(), bystander, hint)}
}

const brokenOffText = "the tester's report was cut off, so it shows nothing about the beacon. " +
	"Check the tester's cable, and repeat the self-test"

func brokeOff(b device.Burst) bool { return b.Unfinished }

// Hint returns, as a further sentence, what a tester makes of its own silence.
func Hint(tester device.Tester) prose.Text {
	adviser, ok := tester.(device.Adviser)
	if !ok || adviser.Advice() == "" {
		return prose.Text{}
	}
	return prose.Sprintf(". %s", prose.Parse(adviser.Advice()))
}
