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
)

// MaxBursts is the most bursts that one job judges and keeps.
const MaxBursts = 1000

const mostPlotted = 5

// pipePause is the silence after which a pipe that has given enough is taken to have ended.
const pipePause = 2 * time.Second

func (r *run) live() bool {
	return r.Record.Tester.Origin != device.Typed && r.Record.Tester.Origin != device.Replayed
}

func (r *run) listen(ctx context.Context) error {
	if !r.live() {
		return r.replay(ctx)
	}
	timeout := cmp.Or(r.job.Timeout, DefaultTimeout)
	for len(r.Bursts) < r.Wanted {
		text, err := r.askForSelfTest(ctx)
		if err != nil {
			return err
		}
		if r.Wanted > 1 {
			text += fmt.Sprintf(" (%d of %d)", len(r.Bursts)+1, r.Wanted)
		}
		r.technician.Tell(Event{Step: Listening, Text: text, Deadline: r.Now().Add(timeout), Level: r.Level})
		burst, aside, err := r.next(ctx, timeout)
		if errors.Is(err, context.DeadlineExceeded) {
			return r.silence(timeout, aside)
		}
		if err != nil {
			return fmt.Errorf("the tester failed: %w", err)
		}
		if r.hear(burst); Live(burst) && !r.Shielded {
			return errSettled
		}
		if len(r.Bursts) < r.Wanted {
			if err := r.save(ctx); err != nil {
				return err
			}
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

// lastLook is the most that is spent on what follows the wanted bursts.
const lastLook = time.Second

func (r *run) listenToHomer(ctx context.Context) (err error) {
	timeout := cmp.Or(r.job.Timeout, DefaultTimeout)
	r.technician.Tell(Event{Step: Listening, Text: "Measuring the homer; with a live radio, run the self-test once more", Deadline: r.Now().Add(timeout)})
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	if r.HomerTester, r.homer, err = r.Homer(ctx); err != nil {
		return fmt.Errorf("the homer was not measured: %w", err)
	}
	return nil
}

// replay takes every burst of a source that has an end.
func (r *run) replay(ctx context.Context) error {
	r.tell(Listening, "Reading the bursts")
	for {
		var timeout time.Duration
		if r.Piped {
			if timeout = cmp.Or(r.job.Timeout, DefaultTimeout); len(r.Bursts) >= r.Wanted {
				timeout = pipePause
			}
		}
		burst, aside, err := r.next(ctx, timeout)
		ended := errors.Is(err, io.EOF) || errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil
		switch {
		case ended && len(r.Bursts) == 0:
			return fmt.Errorf("no burst was found in %s%s", cmp.Or(r.Record.Tester.Place, "what was given"), cmp.Or(aside, Hint(r.Devices.Tester)))
		case ended && len(r.Bursts) < r.Wanted:
			return fmt.Errorf("only %d of the %d bursts wanted were found", len(r.Bursts), r.Wanted)
		case ended:
			return nil
		case err != nil:
			return err
		case len(r.Bursts) == MaxBursts:
			return fmt.Errorf("there are more than %d bursts, which is too many for one record. Cut out this beacon's part, or use listen", MaxBursts)
		}
		r.hear(burst)
	}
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
	for _, d := range []io.Closer{r.Devices.Programmer, r.Devices.Tester} {
		s, ok := d.(device.SelfTester)
		if !ok {
			continue
		}
		if err := s.SelfTest(ctx); err == nil {
			return "Self-test requested; waiting for the burst", nil
		} else if !errors.Is(err, errors.ErrUnsupported) {
			return "", fmt.Errorf("the self-test could not be started: %w", err)
		}
	}
	return "Run the beacon's self-test now; waiting for the burst", nil
}

func (r *run) silence(timeout time.Duration, aside string) error {
	advice := aside + cmp.Or(Hint(r.Devices.Tester), ". Check the beacon's battery, the cable or antenna, and the tester, and repeat the test")
	if len(r.Bursts) > 0 {
		return fmt.Errorf("only %d of %d bursts came; the next did not within %s%s", len(r.Bursts), r.Wanted, timeout, advice)
	}
	return fmt.Errorf("no burst came within %s%s", timeout, advice)
}

// Hint returns, as a further sentence, what a tester makes of its own silence.
func Hint(tester device.Tester) string {
	if a, ok := tester.(device.Adviser); ok && a.Advice() != "" {
		return ". " + a.Advice()
	}
	return ""
}

func (r *run) hear(b device.Burst) {
	// A few bursts' plots are enough, and a thousand would swell the record.
	if len(r.Bursts) >= mostPlotted {
		b.Phase, b.Spectrum, b.Constellation = device.Plot{}, device.Plot{}, nil
	}
	r.Bursts = append(r.Bursts, b)
	r.alarm(Listening, b)
	if trusted(b) {
		r.tell(Listening, "Heard %s", Whose(b.Message))
	} else {
		r.tell(Listening, "Heard a damaged burst")
	}
}

func (r *run) alarm(step Step, b device.Burst) {
	if Live(b) && !r.Shielded && !r.Alarm {
		r.Alarm = true
		r.technician.Tell(Event{Step: step, Text: AlarmText, Alarm: true})
	}
}

func (r *run) setAside(step Step, b device.Burst) {
	b.Measurements, b.Phase, b.Spectrum, b.Constellation = nil, device.Plot{}, device.Plot{}, nil
	r.Unjudged = append(r.Unjudged, b)
	r.alarm(step, b)
}

// drain sets aside, unjudged, what the tester has heard so far. If there is a
// live burst in it, the job ends there.
func (r *run) drain(ctx context.Context, step Step) error {
	drainer, ok := r.Devices.Tester.(device.Drainer)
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
