package meter

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// clearance is how far, in decibels, a signal must stand above the noise to be one.
const clearance = 15

var blockHeader = regexp.MustCompile(`^#9\d{9}`)

// levels reads a list of figures in dBm.
func levels(text string) (all []float64, err error) {
	// Some tinySAs write a first digit of ten as a colon.
	text = strings.NewReplacer(",", " ", "dBm", " ", ":", "10").Replace(blockHeader.ReplaceAllString(text, ""))
	for word := range strings.FieldsSeq(text) {
		level, err := strconv.ParseFloat(word, 64)
		if err != nil || !(level > -300 && level < 60) {
			return nil, fmt.Errorf("the meter returned %.40q, which is not a level. Check its cable, and repeat the test", word)
		}
		all = append(all, level)
	}
	if all == nil {
		return nil, errors.New("the meter returned no level. Repeat the test")
	}
	return all, nil
}

// readTrace finds the peak of what an analyser has held. One at an end of the
// span is only the skirt of a signal outside it.
func (m *Meter) readTrace(ctx context.Context) (level float64, seen bool, err error) {
	if err := m.set(ctx, m.Pause); err != nil {
		return 0, false, err
	}
	said, err := m.ask(ctx, m.Trace)
	if err != nil {
		return 0, false, err
	}
	trace, err := levels(said)
	if err != nil {
		return 0, false, err
	}
	level = slices.Max(trace)
	inside := level > trace[0] && level > trace[len(trace)-1]
	slices.Sort(trace)
	return level, inside && level-trace[len(trace)/5] >= clearance, m.set(ctx, m.Resume)
}

// isEmpty reports whether the meter shows only its own noise.
func (m *Meter) isEmpty(ctx context.Context) (bool, error) {
	// An analyser's noise is far below this, unless an offset or a stored trace is added to it.
	const loudestNoise = -35
	said, err := m.ask(ctx, cmp.Or(m.Trace, m.Level))
	if err != nil {
		return false, err
	}
	trace, err := levels(said)
	if err != nil {
		return false, err
	}
	slices.Sort(trace)
	floor, peak := trace[len(trace)/5], trace[len(trace)-1]
	if m.Trace == "" {
		return peak <= m.Least, nil
	}
	return peak-floor < clearance && floor < loudestNoise, nil
}

// polled is what a sensor has given, and the longest time for which it gave nothing.
type polled struct {
	levels []float64
	gap    time.Duration
}

func (m *Meter) poll(ctx context.Context) {
	const pause = 20 * time.Millisecond
	stop, done := make(chan struct{}), make(chan error, 1)
	var p polled
	go func() {
		var err error
		// The last reading is taken after the word to stop, so that none of the self-test is left out.
		for stopped := false; err == nil; {
			var said string
			var got []float64
			began := time.Now()
			if said, err = m.ask(ctx, m.Level); err == nil {
				got, err = levels(said)
			}
			if p.levels, p.gap = append(p.levels, got...), max(p.gap, time.Since(began)); stopped {
				break
			}
			select {
			case <-stop:
				stopped = true
			case <-time.After(pause):
			}
		}
		done <- err
	}()
	m.stopPolling = sync.OnceValues(func() (polled, error) {
		close(stop)
		err := <-done
		return p, err
	})
}

// readPolled tells the burst from the homer by level alone, since a sensor hears both at once.
func (m *Meter) readPolled(context.Context) (level float64, seen bool, err error) {
	const shortestBurst, belowBurst, steady = 400 * time.Millisecond, 8, 3
	p, err := m.stopPolling()
	heard := slices.DeleteFunc(p.levels, func(level float64) bool { return level <= m.Least || m.homer && level > m.burst-belowBurst })
	slices.Sort(heard)
	switch n := len(heard); {
	case err != nil, n == 0:
		return 0, false, err
	case m.homer:
		// The edges of the burst pass through the homer's level, but do not stay there.
		return heard[n/2], n >= steady, nil
	default:
		return heard[n-1], p.gap < shortestBurst, nil
	}
}
