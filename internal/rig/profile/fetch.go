package profile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/text/prose"
)

// maxDrain is more bursts than a queue holds; it stops an instrument that never runs dry.
const maxDrain = 256

// Next waits for a burst that has not been given before. Bursts that the
// instrument counted but did not show are reported as one damaged burst.
func (d *Device) Next(ctx context.Context) (device.Burst, error) {
	if err := d.offer("fetch", d.spec.Fetch); err != nil {
		return device.Burst{}, err
	}
	for {
		if b := d.take(1); len(b) > 0 {
			return b[0], nil
		}
		err := d.do(ctx, func() error {
			_, err := d.fetch(ctx, d.keep)
			return err
		})
		// A burst comes before an error that followed it: it may be a live one.
		if b := d.take(1); len(b) > 0 {
			return b[0], nil
		}
		if err == nil {
			err = d.blame(ctx, d.line.pause(ctx, d.spec.Bursts.Poll.Duration))
		}
		if err != nil {
			return device.Burst{}, err
		}
	}
}

// Drain returns the bursts that are waiting. With an error, it returns those
// fetched before it.
func (d *Device) Drain(ctx context.Context) ([]device.Burst, error) {
	if err := d.offer("fetch", d.spec.Fetch); err != nil {
		return nil, err
	}
	err := d.do(ctx, func() error { return d.empty(ctx, d.keep) })
	return d.take(math.MaxInt), err
}

func (d *Device) keep(b device.Burst) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.waiting = append(d.waiting, b)
}

func (d *Device) take(most int) (taken []device.Burst) {
	d.mu.Lock()
	defer d.mu.Unlock()
	n := min(most, len(d.waiting))
	taken, d.waiting = d.waiting[:n:n], d.waiting[n:]
	return taken
}

// empty fetches until the instrument has nothing more.
func (d *Device) empty(ctx context.Context, keep func(device.Burst)) error {
	for range maxDrain {
		if more, err := d.fetch(ctx, keep); !more || err != nil {
			return err
		}
	}
	return errors.New("keeps reporting bursts, so an old one could be mistaken for a new one. " +
		"Check that no beacon is transmitting, and that the profile has an [[arm]] that clears the last burst, " +
		"or a number group")
}

// arm is not tried again, as a second one could discard a burst unseen.
func (d *Device) arm(ctx context.Context) error {
	_, err := d.talk.run(ctx, "arm", d.spec.Arm, 0, nil)
	return err
}

// memory is what tells a new burst from an old one.
type memory struct {
	// last is the number of the newest burst, if counted is set.
	last    int64
	counted bool
	// messages are those given, without a number, since the instrument last had none.
	messages map[string]bool
}

// fetch asks for a burst and gives it to keep if it is new. It reports whether
// the instrument may hold more.
func (d *Device) fetch(ctx context.Context, keep func(device.Burst)) (more bool, err error) {
	if err := ctx.Err(); err != nil {
		return false, err
	}
	numbered, retries := d.spec.Fetch.captures(numberGroup), 0
	if numbered {
		// Without numbers, a burst lost with its reply would never be missed.
		retries = d.spec.Retries
	}
	// A burst is fetched whole, even for a caller who has gone.
	ctx = context.WithoutCancel(ctx)
	a, err := d.talk.run(ctx, "fetch", d.spec.Fetch, retries, func(g groups) bool {
		_, ahead, err := d.count(g[numberGroup])
		return err == nil && ahead == 0
	})
	message, heard := a.groups[messageGroup]
	switch {
	case errors.Is(err, errNone) && !heard:
		d.seen.messages = nil
		return false, nil
	case err != nil && !heard:
		return false, err
	}
	b := d.burst(a)
	if err != nil {
		b.Damage = "the report is incomplete: the instrument " + prose.Of(err).Worded(prose.OnPaper)
	}
	if numbered {
		n, ahead, err := d.count(a.groups[numberGroup])
		if err != nil || ahead == 0 {
			return false, err
		}
		if d.seen.last, d.seen.counted = n, true; ahead > 1 {
			keep(d.stamp(device.Burst{Damage: fmt.Sprintf("the instrument did not show %d of the bursts that it counted", ahead-1)}))
		}
		keep(b)
	} else if message += " " + string(b.Sync); !d.seen.messages[message] {
		if d.seen.messages == nil {
			d.seen.messages = map[string]bool{}
		}
		d.seen.messages[message] = true
		keep(b)
	}
	return true, d.arm(ctx)
}

// count reads a burst's number, and says how far it is ahead of the last.
func (d *Device) count(text string) (n, ahead int64, err error) {
	rules := d.spec.Bursts
	x, ok := d.spec.Framing.figure(rules.NumberEncoding, text)
	if n = int64(x); !ok || float64(n) != x || n < 0 || rules.NumberMax > 0 && n > rules.NumberMax {
		return 0, 0, fmt.Errorf("gave %q as a burst's number; check the profile's number group and [bursts]", text)
	}
	if !d.seen.counted {
		return n, 1, nil
	}
	ahead = n - d.seen.last
	if size := rules.NumberMax + 1; size > 1 {
		// A counter that wraps is ahead if that is the shorter way round.
		if ahead = (ahead + size) % size; ahead >= size/2 {
			ahead -= size
		}
	}
	if ahead < 0 {
		return 0, 0, fmt.Errorf("went back from burst %d to %d, so an old one could be mistaken for a new one; if it was restarted, repeat the test", d.seen.last, n)
	}
	return n, ahead, nil
}

func (d *Device) stamp(b device.Burst) device.Burst {
	b.Source, b.At = d.spec.Name, time.Now()
	b.Repaired, b.Simulated = d.spec.Bursts.Repaired, d.info.Origin == device.Simulated
	return b
}

// burst reads a report. One that cannot be read is a damaged burst and not an
// error, as something was heard and must be recorded.
func (d *Device) burst(a answer) device.Burst {
	b := d.stamp(device.Burst{Raw: strings.Join(a.replies, "\n")})
	for _, r := range d.spec.Readings {
		text := strings.TrimSpace(a.groups[r.Group])
		if text == "" {
			continue
		}
		if m, err := r.measure(&d.spec.Framing, text); err != nil {
			b.Damage = err.Error()
		} else {
			b.Measurements = append(b.Measurements, m)
		}
	}
	if word, ok := a.groups[syncGroup]; ok {
		switch rules := d.spec.Bursts; {
		case rules.Normal.matches(word):
			b.Sync = frame.SyncNormal
		case rules.SelfTest.matches(word):
			b.Sync = frame.SyncSelfTest
		default:
			b.Damage = fmt.Sprintf("the instrument gave the sync as %q, which the profile does not know", word)
		}
	}
	var err error
	if b.Message, err = frame.Parse(a.groups[messageGroup]); err != nil {
		b.Damage = fmt.Sprintf("the instrument reported an unreadable message: %v", err)
	}
	if b.Sync != frame.SyncUnknown && b.Sync != b.FrameSync() {
		b.Damage = "the sync that the instrument reports differs from the bits"
	}
	if why := a.groups[damageGroup]; why != "" {
		b.Damage = fmt.Sprintf("the instrument reported a damaged burst: %q", why)
	}
	return b
}
