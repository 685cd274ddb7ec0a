package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"beaconbench/device"
	"beaconbench/internal/text/prose"
)

// MaxBursts is the most bursts that one job judges and keeps.
const MaxBursts = 1000

const (
	// mostPlotted is how many bursts keep their plots. A thousand would swell the record.
	mostPlotted = 5
	// pipePause is the silence after which a pipe that has given enough is taken to have ended.
	pipePause = 2 * time.Second
	// lastLook is the most that is spent on what follows the wanted bursts.
	lastLook = time.Second
)

// hearsLive reports whether the tester hears the beacon now, and so has no end.
func (r *run) hearsLive() bool {
	return r.Tester.Origin != device.Typed && r.Tester.Origin != device.Replayed
}

func (r *run) timeout() time.Duration { return cmp.Or(r.job.Timeout, DefaultTimeout) }

// tellWaiting says that the job waits for a burst, and until when.
func (r *run) tellWaiting(text string) {
	deadline := r.bench.Now().Add(r.timeout())
	r.technician.Tell(Event{Step: Listening, Text: text, Deadline: deadline, Level: r.devices.Level})
}

func (r *run) listen(ctx context.Context) error {
	if !r.hearsLive() {
		return r.replay(ctx)
	}
	for len(r.Bursts) < r.Wanted {
		if err := r.hearSelfTest(ctx); err != nil {
			return err
		}
		if len(r.Bursts) == r.Wanted {
			break
		}
		if err := r.save(ctx); err != nil {
			return err
		}
	}
	// A live burst may be just behind. The evidence is in, so the tester may now fail.
	ctx, cancel := context.WithTimeout(ctx, lastLook)
	defer cancel()
	if err := r.drain(ctx, Listening); errors.Is(err, errSettled) {
		return err
	}
	return nil
}

// hearSelfTest asks for one self-test, and takes its burst.
func (r *run) hearSelfTest(ctx context.Context) error {
	text, err := r.askForSelfTest(ctx)
	if err != nil {
		return err
	}
	if r.Wanted > 1 {
		text += fmt.Sprintf(" (%d of %d)", len(r.Bursts)+1, r.Wanted)
	}
	r.tellWaiting(text)
	burst, bystander, err := r.next(ctx, r.timeout())
	if errors.Is(err, context.DeadlineExceeded) {
		return r.silence(bystander)
	}
	if err != nil {
		return fmt.Errorf("the tester failed: %w", err)
	}
	r.hear(burst)
	if r.Alarm {
		return errSettled
	}
	return nil
}

// listenToHomer has the homer measured, if the job has a radio for it.
func (r *run) listenToHomer(ctx context.Context) (err error) {
	if r.devices.Homer == nil {
		return nil
	}
	r.technician.Tell(Event{
		Step:     Listening,
		Text:     "Measuring the homer; with a live radio, run the self-test once more",
		Deadline: r.bench.Now().Add(r.timeout()),
	})
	ctx, cancel := context.WithTimeout(ctx, r.timeout())
	defer cancel()
	r.HomerTester, r.homerReadings, err = r.devices.Homer(ctx)
	if err != nil {
		return fmt.Errorf("the homer was not measured: %w", err)
	}
	return nil
}

// replay takes every burst of a source that has an end.
func (r *run) replay(ctx context.Context) error {
	r.tell(Listening, "Reading the bursts")
	for {
		burst, bystander, err := r.next(ctx, r.replayTimeout())
		pipeFellSilent := errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil
		ended := errors.Is(err, io.EOF) || pipeFellSilent
		switch {
		case ended && len(r.Bursts) == 0:
			hint := Hint(r.devices.Tester)
			if bystander != "" {
				hint = prose.Plain(bystander)
			}
			return prose.Errorf("no burst was found in %s%s", cmp.Or(r.Tester.Place, "what was given"), hint)
		case ended && len(r.Bursts) < r.Wanted:
			return fmt.Errorf("only %d of the %d bursts wanted were found", len(r.Bursts), r.Wanted)
		case ended:
			return nil
		case err != nil:
			return err
		case len(r.Bursts) == MaxBursts:
			return fmt.Errorf("there are more than %d bursts, which is too many for one record. "+
				"Cut out this beacon's part, or use listen", MaxBursts)
		}
		r.hear(burst)
	}
}

// replayTimeout is how long to wait for the next burst of a source that has an end. A file needs no limit.
func (r *run) replayTimeout() time.Duration {
	switch {
	case !r.devices.Piped:
		return 0
	case len(r.Bursts) >= r.Wanted:
		return pipePause
	}
	return r.timeout()
}

// Next waits for a burst; for ever, if the timeout is zero. It drops any figure
// that is no number, which could be neither judged nor stored.
func Next(ctx context.Context, tester device.Tester, timeout time.Duration) (device.Burst, error) {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	b, err := tester.Next(ctx)
	b.Measurements = slices.DeleteFunc(slices.Clone(b.Measurements), func(m device.Measurement) bool {
		return math.IsNaN(m.Value+m.Uncertainty) || math.IsInf(m.Value+m.Uncertainty, 0)
	})
	return b, err
}

// askForSelfTest asks the first device that can, and returns what to tell the technician.
func (r *run) askForSelfTest(ctx context.Context) (string, error) {
	for _, d := range []io.Closer{r.devices.Programmer, r.devices.Tester} {
		selfTester, ok := d.(device.SelfTester)
		if !ok {
			continue
		}
		err := selfTester.SelfTest(ctx)
		if err == nil {
			return "Self-test requested; waiting for the burst", nil
		}
		if !errors.Is(err, errors.ErrUnsupported) {
			return "", fmt.Errorf("the self-test could not be started: %w", err)
		}
	}
	return "Run the beacon's self-test now; waiting for the burst", nil
}

// silence returns the error for a burst that did not come in time.
func (r *run) silence(bystander string) error {
	hint := Hint(r.devices.Tester)
	if hint.IsZero() {
		hint = prose.Plain(". Check the beacon's battery, the cable or antenna, and the tester, and repeat the test")
	}
	if len(r.Bursts) > 0 {
		return prose.Errorf("only %d of %d bursts came; the next did not within %s%s%s",
			len(r.Bursts), r.Wanted, r.timeout(), bystander, hint)
	}
	return prose.Errorf("no burst came within %s%s%s", r.timeout(), bystander, hint)
}

// Hint returns, as a further sentence, what a tester makes of its own silence.
func Hint(tester device.Tester) prose.Text {
	adviser, ok := tester.(device.Adviser)
	if !ok || adviser.Advice() == "" {
		return prose.Text{}
	}
	return prose.Sprintf(". %s", prose.Parse(adviser.Advice()))
}

func withoutPlots(b device.Burst) device.Burst {
	b.Phase = device.Plot{}
	b.Spectrum = device.Plot{}
	b.Constellation = nil
	return b
}

// hear takes a burst to be judged.
func (r *run) hear(b device.Burst) {
	if len(r.Bursts) >= mostPlotted {
		b = withoutPlots(b)
	}
	r.Bursts = append(r.Bursts, b)
	r.alarmIfLive(Listening, b)
	if trusted(b) {
		r.tell(Listening, "Heard %s", IDAndOwner(b.Message))
	} else {
		r.tell(Listening, "Heard a damaged burst")
	}
}

// setAside keeps a burst that proves nothing.
func (r *run) setAside(step Step, b device.Burst) {
	b.Measurements = nil
	r.Unjudged = append(r.Unjudged, withoutPlots(b))
	r.alarmIfLive(step, b)
}

func (r *run) alarmIfLive(step Step, b device.Burst) {
	if Live(b) && !r.Shielded && !r.Alarm {
		r.Alarm = true
		r.technician.Tell(Event{Step: step, Text: AlarmText, Alarm: true})
	}
}

// drain sets aside, unjudged, what the tester has heard so far. If there is a
// live burst in it, the job ends there.
func (r *run) drain(ctx context.Context, step Step) error {
	drainer, ok := r.devices.Tester.(device.Drainer)
	if !ok {
		return nil
	}
	bursts, err := drainer.Drain(ctx)
	for _, b := range slices.DeleteFunc(bursts, r.bystander) {
		r.setAside(step, b)
	}
	switch {
	case r.Alarm:
		return errSettled
	case err != nil:
		return fmt.Errorf("the tester failed: %w", err)
	}
	return nil
}
