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
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/text/prose"
)

// MaxBursts is the most bursts that one job judges and keeps.
const MaxBursts = 1000

const (
	// mostPlotted is how many bursts keep their plots. A thousand would swell the record.
	mostPlotted = 5
	// pipePause is the silence after which a pipe that has given enough is taken to have ended.
	pipePause = 2 * time.Second
	// reportTimeout leaves time to carry a drive from the tester to the computer.
	reportTimeout = 10 * time.Minute
)

// hearsLive reports whether the tester hears the beacon now, and so has no end.
func (r *run) hearsLive() bool {
	return r.Tester.Origin != device.Typed && r.Tester.Origin != device.Replayed
}

func (r *run) timeout() time.Duration {
	if r.job.NoBurst {
		return cmp.Or(r.job.Timeout, statedWait)
	}
	return cmp.Or(r.job.Timeout, DefaultTimeout)
}

// tellWaiting says that the job waits for a burst, and until when.
func (r *run) tellWaiting(text string) {
	r.technician.Tell(Event{
		Step:     Listening,
		Text:     text,
		Deadline: r.bench.Now().Add(r.timeout()),
		Level:    r.devices.Level,
		NoBurst:  r.stateSilence,
		Model:    r.expected,
	})
}

func (r *run) listen(ctx context.Context) error {
	if !r.hearsLive() {
		return r.replay(ctx)
	}
	for saved := 0; len(r.Bursts) < r.Wanted; {
		if err := r.hearSelfTest(ctx); err != nil {
			return err
		}
		if len(r.Bursts) == r.Wanted {
			break
		}
		// Each save holds every burst, so a long job is saved only when it has grown by a third.
		if 3*len(r.Bursts) < 4*saved {
			continue
		}
		saved = len(r.Bursts)
		if err := r.save(ctx); err != nil {
			return err
		}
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
		return r.testerFailed(err)
	}
	r.hear(burst)
	if r.Alarm {
		return errSettled
	}
	return nil
}

func (r *run) testerFailed(err error) error {
	if slices.ContainsFunc(r.Unjudged, brokeOff) {
		return fmt.Errorf("the tester's cable failed in the middle of a report: %w", err)
	}
	return fmt.Errorf("the tester failed: %w", err)
}

// listenToHomer has the homer measured, if the job has a radio for it.
func (r *run) listenToHomer(ctx context.Context) (err error) {
	if r.devices.Homer == nil {
		return nil
	}
	// A radio may have to be closed, to be tuned to the homer.
	r.lookBehind(ctx)
	if r.Alarm {
		return errSettled
	}
	text := "Measuring the homer"
	if r.Performance == nil {
		text += "; with a live radio, run the self-test once more"
	}
	r.technician.Tell(Event{Step: Listening, Text: text, Deadline: r.bench.Now().Add(r.timeout())})
	ctx, cancel := context.WithTimeout(ctx, r.timeout())
	defer cancel()
	var radio device.Info
	err = r.watching(ctx, Listening, func() (err error) {
		radio, r.homerReadings, err = r.devices.Homer(ctx)
		return err
	})
	r.HomerTester = radio
	if err != nil {
		return fmt.Errorf("the homer was not measured: %w", err)
	}
	return nil
}

// replay takes every burst of a source that has an end.
func (r *run) replay(ctx context.Context) error {
	reading := Event{Step: Listening, Text: "Reading the bursts", NoBurst: r.stateSilence}
	if r.devices.Prompt != nil && r.Performance == nil {
		reading.Model = r.expected
	}
	if r.devices.Awaited {
		reading.Text, reading.Model = "Run the self-test, and then save or print your tester's report", r.expected
		reading.Deadline = r.bench.Now().Add(r.replayTimeout())
	}
	r.technician.Tell(reading)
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
			return silenceError{prose.Errorf("no burst was found in %s%s", cmp.Or(r.Tester.Place, "the input"), hint)}
		case ended && len(r.Bursts) < r.Wanted:
			return fmt.Errorf("only %d of the %d bursts requested were found", len(r.Bursts), r.Wanted)
		case ended:
			return nil
		case err != nil:
			return err
		case len(r.Bursts) == MaxBursts:
			r.searchForAlarm(ctx, burst)
			return fmt.Errorf("there are more than %d bursts, which is too many for one record. "+
				"Cut out this beacon's part, or use listen", MaxBursts)
		}
		r.hear(burst)
	}
}

// searchForAlarm reads on, from a burst for which the record has no room, to any live one.
func (r *run) searchForAlarm(ctx context.Context, b device.Burst) {
	for !Live(b) {
		var err error
		if b, _, err = r.next(ctx, r.replayTimeout()); err != nil {
			return
		}
	}
	r.setAside(Listening, b)
}

// replayTimeout is how long to wait for the next burst of a source that has an end. A file needs no limit.
func (r *run) replayTimeout() time.Duration {
	switch {
	case r.devices.Awaited && !r.job.NoBurst:
		return cmp.Or(r.job.Timeout, reportTimeout)
	case r.devices.Awaited:
		return r.timeout()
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
		text := "Received " + IDAndOwner(b.Message)
		for _, m := range b.Measurements {
			if r.Performance != nil && (m.Quantity == device.Frequency || m.Quantity == device.Power) {
				text += ", " + limits.Brief(m)
			}
		}
		r.technician.Tell(Event{Step: Listening, Text: text, Received: b.Message.ID()})
	} else {
		r.tell(Listening, "Received a damaged burst")
	}
}
