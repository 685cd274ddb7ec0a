package rig

import (
	"context"
	"strconv"
	"sync/atomic"
	"time"

	"beaconbench/simulator"
)

// DefaultSpeed is how many times faster than life a simulated beacon's waits pass, unless told.
const DefaultSpeed = 20

// A panel is the simulated beacon as its technician sees it. Its clock runs fast only
// while a job waits for it, so that the time taken over a question counts as it is.
type panel struct {
	*simulator.ELT
	speed int
	// gained is how far the clock is ahead of the real one.
	gained atomic.Int64
}

func newPanel(sim *simulator.Simulator, speed int) *panel {
	p := &panel{speed: speed}
	p.ELT = sim.ELT(p.Now)
	return p
}

func (p *panel) Now() time.Time  { return time.Now().Add(time.Duration(p.gained.Load())) }
func (*panel) Model() string     { return simulator.Model }
func (p *panel) Flashes() string { return strconv.Itoa(p.ELT.Flashes()) }
func (p *panel) Faulty() bool    { return p.ELT.Flashes() != 1 }

func (p *panel) WithTimeout(ctx context.Context, d time.Duration) (context.Context, context.CancelFunc, time.Duration) {
	const tick = 5 * time.Millisecond
	ctx, cancel := context.WithCancel(ctx)
	go func(end time.Time) {
		defer cancel()
		for p.Now().Before(end) {
			select {
			case <-ctx.Done():
				return
			case <-time.After(tick):
				p.gained.Add(int64(tick) * int64(p.speed-1))
			}
		}
	}(p.Now().Add(d))
	return ctx, cancel, d / time.Duration(p.speed)
}
