package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench/limits"
)

// The performance test is the one job in which the beacon sends live bursts. The technician works
// its switch. All is measured in one run, to spare the battery, and in the order of Artex's manuals.

// ShieldText says what a shield must be.
const ShieldText = "The ELT must be in a screened room or a closed metal enclosure, or have a dummy load on each " +
	"antenna output, so that no signal leaves the bench. Run it on its own battery. " +
	"Before any instrument, use a pad of at least 30 dB that bears 5 W."

// SwitchOffText is the last word of a performance test that has not shown the beacon to have stopped.
const SwitchOffText = "SWITCH THE ELT OFF NOW. It may still be sending distress bursts. " +
	"Keep the shield closed until it is silent; if it does not stop, disconnect its battery."

const (
	warmUp = 3 * time.Minute
	// liveTimeout leaves room for one burst to be missed.
	liveTimeout = 2 * time.Minute
	// leastLive is how many bursts give two intervals.
	leastLive = 3
	// reach is the time that a technician who confirms nothing has to get to the switch.
	reach = 20 * time.Second
	// homerWatch is how long a meter watches a homer that is on all the time.
	homerWatch = 3 * time.Second
)

// A Performance is the course of a performance test, by the clock that stamps its bursts.
type Performance struct {
	// On is when the beacon was switched on, or else when the technician was asked to.
	On time.Time `json:"on"`
	// WarmUp is how many of the bursts came in the warm-up. Their frequency and power are only plotted.
	WarmUp int `json:"warm_up_bursts"`
	// Transmitted is the battery time that the test used, in seconds.
	Transmitted int `json:"transmitted_s"`
	// Silence is for how many seconds nothing was heard after the reset. With Stated that is the technician's word.
	Silence int  `json:"silence_s,omitempty"`
	Stated  bool `json:"stated,omitempty"`
	// KeptOn is set if a live burst came after the reset.
	KeptOn bool `json:"kept_on,omitempty"`
}

// MayBeOn reports whether the job has had the beacon switched on, and has not shown that it has stopped.
func (r *Record) MayBeOn() bool {
	return r.Performance != nil && (r.Performance.Silence == 0 || r.Performance.KeptOn)
}

// An Operator is the technician, who does by hand what a performance test cannot.
type Operator interface {
	// Do has something done. confirmed is false if nobody can say when it was.
	Do(ctx context.Context, instruction string) (confirmed bool, err error)
	// Measure asks for the readings that no instrument has given.
	Measure(ctx context.Context, lacking []device.Quantity) ([]device.Measurement, error)
	// SawBurst asks whether a tester that has only a screen has shown one since the reset.
	SawBurst(ctx context.Context) (bool, error)
}

// A Panel is the switch, the light and the ammeter of a simulated beacon, and the clock that it runs on.
// No real device has one.
type Panel interface {
	Clock
	Switch(on bool)
	Model() string
	Flashes() string
	// Faulty reports whether the flashes are a fault code.
	Faulty() bool
	Ammeter() string
}

// A Clock times a performance test.
type Clock interface {
	Now() time.Time
	// WithTimeout returns a context that ends when this clock has gone on by d, and how long that really takes.
	WithTimeout(ctx context.Context, d time.Duration) (context.Context, context.CancelFunc, time.Duration)
}

type wallClock struct{}

func (wallClock) Now() time.Time { return time.Now() }

func (wallClock) WithTimeout(ctx context.Context, d time.Duration) (context.Context, context.CancelFunc,
	time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, d)
	return ctx, cancel, d
}

// A performance is one in progress.
type performance struct {
	*run
	clock Clock
	// warmFrom is the latest time at which the beacon can have been switched on, once that is known.
	warmFrom, off time.Time
	// atReset is how many bursts had been set aside when it was switched off.
	atReset int
}

func (r *run) perform(ctx context.Context) error {
	p := &performance{run: r, clock: wallClock{}}
	if r.devices.Panel != nil {
		p.clock = r.devices.Panel
	}
	if err := r.drain(ctx, Listening); err != nil {
		return err
	}
	r.Performance = &Performance{On: p.clock.Now()}
	defer p.countTime()
	steps := []func(context.Context) error{
		r.save, p.switchOn, p.warmUp, r.identify, p.measureHomer, p.takeReadings, p.interviewWhileOn,
		p.switchOff, r.enquire, p.interviewAtRest, p.listenForSilence,
	}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// work has the switch worked, and reports whether it is known to have been by now.
func (p *performance) work(ctx context.Context, on bool, instruction string) (bool, error) {
	confirmed, err := p.bench.Operator.Do(ctx, instruction)
	if err == nil && p.devices.Panel != nil {
		p.devices.Panel.Switch(on)
		return true, nil
	}
	return confirmed, err
}

func (p *performance) switchOn(ctx context.Context) error {
	confirmed, err := p.work(ctx, true, "Close the shield, and then switch the ELT ON. "+
		"It stays on for about four minutes.")
	if confirmed {
		p.Performance.On = p.clock.Now()
		p.warmFrom = p.Performance.On
	}
	return err
}

// wait tells of a wait by the beacon's clock, and returns a context that ends with it.
func (p *performance) wait(ctx context.Context, d time.Duration, text string) (context.Context, context.CancelFunc) {
	ctx, cancel, takes := p.clock.WithTimeout(ctx, d)
	p.technician.Tell(Event{Step: Listening, Text: text, Deadline: p.bench.Now().Add(takes), Level: p.devices.Level})
	return ctx, cancel
}

func (p *performance) pause(ctx context.Context, d time.Duration, text string) error {
	waiting, cancel := p.wait(ctx, d, text)
	defer cancel()
	<-waiting.Done()
	return ctx.Err()
}

// warmUp hears every burst up to the first that comes after the warm-up.
func (p *performance) warmUp(ctx context.Context) error {
	if !p.hearsLive() {
		if err := p.pause(ctx, warmUp, "The ELT is ON, and warming up. Time its bursts on your tester"); err != nil {
			return err
		}
		return p.listen(ctx)
	}
	for {
		p.Performance.WarmUp = len(p.Bursts)
		if err := p.hearLive(ctx); err != nil {
			p.Performance.WarmUp = len(p.Bursts)
			return err
		}
		last := p.Bursts[len(p.Bursts)-1].At
		p.warmFrom = cmp.Or(p.warmFrom, last)
		if last.Sub(p.warmFrom) >= warmUp && len(p.Bursts) >= leastLive {
			return nil
		}
		if len(p.Bursts) == MaxBursts {
			return errors.New("the beacon sends far too many bursts")
		}
	}
}

// hearLive takes one live burst, with its power if there is a meter. A self-test proves nothing here.
func (p *performance) hearLive(ctx context.Context) error {
	if err := p.armMeter(ctx, burstBand); err != nil {
		return err
	}
	text := "The ELT is ON. Waiting for its first burst"
	if len(p.Bursts) > 0 {
		left := max(warmUp-p.clock.Now().Sub(p.warmFrom), 0).Round(time.Second)
		text = fmt.Sprintf("The ELT is ON, with %s of its warm-up left. Waiting for burst %d", left, len(p.Bursts)+1)
	}
	timeout := max(p.job.Timeout, liveTimeout)
	waiting, cancel := p.wait(ctx, timeout, text)
	defer cancel()
	for {
		b, _, err := p.receive(waiting, 0)
		switch {
		case err != nil && ctx.Err() == nil && waiting.Err() != nil:
			return fmt.Errorf("no live burst was received within %s. Check the ELT's switch, the cable and the tester", timeout)
		case err != nil:
			return p.testerFailed(err)
		case b.FrameSync() == frame.SyncSelfTest:
			p.setAside(Listening, b)
			continue
		case p.repeatsLast(b):
			continue
		}
		cancel()
		b.At = cmp.Or(b.At, p.clock.Now())
		p.hear(b)
		return p.readMeter(ctx)
	}
}

// repeatsLast reports whether a receiver has only printed its last burst again. No beacon sends two within a second.
func (p *performance) repeatsLast(b device.Burst) bool {
	if len(p.Bursts) == 0 {
		return false
	}
	last := p.Bursts[len(p.Bursts)-1]
	return b.Message == last.Message && b.Damage == "" && b.At.Sub(last.At) < time.Second
}

func (p *performance) readMeter(ctx context.Context) error {
	if p.devices.Meter == nil {
		return nil
	}
	measured, doubt, err := p.devices.Meter.Read(ctx)
	if err != nil {
		return fmt.Errorf("the meter failed: %w", err)
	}
	p.doubtMeter(doubt)
	p.meterByBurst = append(p.meterByBurst, measured)
	return nil
}

func (p *performance) measureHomer(ctx context.Context) error {
	if p.hasNoHomer() {
		return nil
	}
	if p.devices.Meter != nil {
		err := p.metered(ctx, homerBand, func(ctx context.Context) error {
			return p.pause(ctx, homerWatch, "Measuring the power on 121.5 MHz")
		})
		if err != nil {
			return err
		}
	}
	if err := p.listenToHomer(ctx); err != nil || p.devices.Reopen == nil {
		return err
	}
	tester, err := p.devices.Reopen(ctx)
	if err != nil {
		return p.testerFailed(err)
	}
	p.devices.Tester, p.devices.Level = tester, nil
	return nil
}

func (p *performance) takeReadings(ctx context.Context) error {
	p.readReport()
	draft := p.draft(ctx, p.Stopped)
	lacking := draft.lackingReadings()
	if lacking == nil {
		return nil
	}
	return p.untilAlarm(ctx, func(ctx context.Context) error {
		typed, err := p.bench.Operator.Measure(ctx, lacking)
		p.job.Typed = append(p.job.Typed, typed...)
		return err
	})
}

func (p *performance) interviewWhileOn(ctx context.Context) error {
	if panel := p.devices.Panel; panel != nil && p.bench.Interview != nil {
		p.technician.Tell(Event{Step: Listening, Text: "The simulated ammeter shows " + panel.Ammeter(), Stays: true})
	}
	return p.interview(ctx, true)
}

func (p *performance) interviewAtRest(ctx context.Context) error { return p.interview(ctx, false) }

func (p *performance) switchOff(ctx context.Context) error {
	instruction := "Switch the ELT off, back to ARM, and watch its light. Keep the shield closed."
	if p.bench.Interview == nil {
		instruction += " Then finish the checklist, and leave the ELT at ARM."
	}
	confirmed, err := p.work(ctx, false, instruction)
	if err == nil && !confirmed {
		err = p.pause(ctx, reach, "Waiting for the ELT to be switched off")
	}
	if err != nil {
		return err
	}
	p.off = p.clock.Now()
	err = p.drain(ctx, Listening)
	p.atReset = len(p.Unjudged)
	return err
}

// listenForSilence shows that the beacon has stopped, after all that could have started it again.
func (p *performance) listenForSilence(ctx context.Context) error {
	if err := p.drain(ctx, Listening); err != nil {
		return err
	}
	p.listening = true
	heard, _ := p.Heard()
	length := limits.Silence(heard.Message)
	if slices.ContainsFunc(p.timings(), func(t limits.Timing) bool { return t.Missed }) {
		// A tester that has missed one burst may miss another.
		length *= 2
	}
	text := "Listening, to show that the ELT has stopped. Keep the shield closed"
	var err error
	if p.hearsLive() {
		err = p.hearNothing(ctx, length, text)
	} else if err = p.pause(ctx, length, "Watch your tester for any burst. Keep the shield closed"); err == nil {
		p.Performance.Stated = true
		p.Performance.KeptOn, err = p.bench.Operator.SawBurst(ctx)
	}
	if err == nil && !p.Performance.KeptOn {
		p.Performance.Silence = int(length.Seconds())
	}
	return err
}

func (p *performance) hearNothing(ctx context.Context, length time.Duration, text string) error {
	waiting, cancel := p.wait(ctx, length, text)
	defer cancel()
	for !p.Performance.KeptOn {
		b, _, err := p.receive(waiting, 0)
		switch {
		case err != nil && ctx.Err() == nil && waiting.Err() != nil:
			return p.drain(ctx, Listening)
		case err != nil:
			return p.testerFailed(err)
		}
		p.setAside(Listening, b)
	}
	return nil
}

// noteAfterReset takes any burst but a self-test, once the beacon should be silent, to show that it is not.
func (r *run) noteAfterReset(b device.Burst) {
	if r.listening && b.FrameSync() != frame.SyncSelfTest && !r.Performance.KeptOn {
		r.Performance.KeptOn = true
		r.tell(Listening, "The ELT is still transmitting")
		if r.onAlarm != nil {
			r.onAlarm()
		}
	}
}

// countTime errs on the long side: a burst after the reset, as in the test of the g-switch, counts for a whole
// interval.
func (p *performance) countTime() {
	const interval = 50 * time.Second
	if p.warmFrom.IsZero() {
		return
	}
	if p.off.IsZero() || p.Performance.KeptOn {
		p.Performance.Transmitted = int(p.clock.Now().Sub(p.Performance.On).Seconds())
		return
	}
	later := slices.DeleteFunc(slices.Clone(p.Unjudged[p.atReset:]), func(b device.Burst) bool { return !Live(b) })
	p.Performance.Transmitted = int((p.off.Sub(p.Performance.On) + time.Duration(len(later))*interval).Seconds())
}
