package bench

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"beaconbench/device"
)

// A live burst may come at any moment, and not only while a job waits for a
// self-test. So the tester is heard during every other wait, and once more at the end.

const (
	// watchPoll is how often an instrument is asked for bursts while the job waits for something else.
	watchPoll = 200 * time.Millisecond
	// lastLook is the most that is spent on what is left when the job is over.
	lastLook = time.Second
	// lastPause is the silence after which a pipe is then taken to hold no more.
	lastPause = 100 * time.Millisecond
)

// watching does something that may take long, such as asking the technician, and
// hears the tester meanwhile. The record is the watcher's until wait returns.
func (r *run) watching(ctx context.Context, step Step, wait func() error) error {
	watchCtx, stop := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	watcher.Go(func() { r.watch(watchCtx, step) })
	err := wait()
	stop()
	watcher.Wait()
	return err
}

func (r *run) watch(ctx context.Context, step Step) {
	drainer, queues := r.devices.Tester.(device.Drainer)
	_, takesCommands := r.devices.Tester.(device.SelfTester)
	switch {
	case r.devices.Piped:
		r.watchPipe(ctx, step)
	case !r.hearsLive() || !queues:
	case takesCommands:
		r.pollInstrument(ctx, step, drainer)
	default:
		r.watchStream(ctx, step)
	}
}

// watchStream leaves a tester's failure to the job, which meets it again when it next listens.
func (r *run) watchStream(ctx context.Context, step Step) {
	for {
		b, _, err := r.receive(ctx, 0)
		if err != nil {
			return
		}
		r.overhear(ctx, step, b)
	}
}

// watchPipe holds back what is not live, since all of a replayed source is to be judged.
func (r *run) watchPipe(ctx context.Context, step Step) {
	for len(r.early) <= MaxBursts {
		b, _, err := r.receive(ctx, 0)
		switch {
		case err != nil:
			return
		case Live(b) && !r.Shielded:
			r.overhear(ctx, step, b)
		default:
			r.early = append(r.early, b)
		}
	}
}

// pollInstrument never breaks off a command, whose reply the instrument would still send.
func (r *run) pollInstrument(ctx context.Context, step Step, drainer device.Drainer) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(watchPoll):
		}
		bursts, _ := drainer.Drain(context.WithoutCancel(ctx))
		for _, b := range slices.DeleteFunc(bursts, r.bystander) {
			r.overhear(ctx, step, b)
		}
	}
}

// overhear sets a burst aside. An alarm is saved at once, since the wait may never end.
func (r *run) overhear(ctx context.Context, step Step, b device.Burst) {
	alarmed := r.Alarm
	r.setAside(step, b)
	if r.Alarm && !alarmed {
		_ = r.save(ctx) // The job's last save reports a logbook that cannot be written.
	}
}

// setAside keeps a burst that proves nothing. There is a limit to how many, but not for an alarm.
func (r *run) setAside(step Step, b device.Burst) {
	b.Measurements = nil
	if len(r.Unjudged) < MaxBursts || Live(b) && !r.Alarm && !r.Shielded {
		r.Unjudged = append(r.Unjudged, withoutPlots(b))
	}
	r.alarmIfLive(step, b)
	r.noteAfterReset(b)
}

func (r *run) alarmIfLive(step Step, b device.Burst) {
	if Live(b) && !r.Shielded && !r.Alarm {
		r.Alarm = true
		r.technician.Tell(Event{Step: step, Text: AlarmText, Alarm: true})
		if r.onAlarm != nil {
			r.onAlarm()
		}
	}
}

// drain sets aside, unjudged, what the tester has heard so far. If the alarm has
// been raised, the job ends there.
func (r *run) drain(ctx context.Context, step Step) (err error) {
	var bursts []device.Burst
	if drainer, ok := r.devices.Tester.(device.Drainer); ok {
		bursts, err = drainer.Drain(ctx)
	}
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

// lookBehind sets aside what has followed the wanted bursts. The evidence is in by
// now, so a tester that fails here spoils nothing.
func (r *run) lookBehind(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, lastLook)
	defer cancel()
	_ = r.drain(ctx, Listening)
}

// sweep sets aside all that the tester still holds, however the job has ended.
func (r *run) sweep(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastLook)
	defer cancel()
	r.lookBehind(ctx)
	workedByHand := r.devices.Prompt != nil
	if r.devices.Tester == nil || r.hearsLive() || workedByHand || r.devices.Awaited && len(r.Bursts) == 0 {
		return
	}
	for {
		b, _, err := r.next(ctx, r.ifPiped(lastPause))
		if err != nil {
			return
		}
		r.setAside(Recording, b)
	}
}

func (r *run) ifPiped(limit time.Duration) time.Duration {
	if r.devices.Piped {
		return limit
	}
	return 0
}
