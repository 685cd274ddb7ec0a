package simulator

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
)

// Model is what the simulated beacon passes for. Its fault codes and its currents are that model's.
const Model = "Artex ME406"

// An ELT is the simulated beacon with its own switch, in a shield with a tester and an ammeter.
// Switched on, it sends live bursts, which only this tester hears. It is safe for concurrent use.
type ELT struct {
	beacon *beacon
	now    func() time.Time

	mu sync.Mutex
	// on is when it was switched on, and next when it sends again. Both are zero while it is off.
	on, next time.Time
	sent     int
	queue    []device.Burst
	// dice are seeded, so that a run can be repeated.
	dice *rand.Rand
}

var (
	_ device.Tester  = (*ELT)(nil)
	_ device.Drainer = (*ELT)(nil)
)

// ELT returns the beacon, switched off. It keeps time by now, which may run fast.
func (s *Simulator) ELT(now func() time.Time) *ELT {
	return &ELT{beacon: s.beacon, now: now, dice: rand.New(rand.NewPCG(406, 121))}
}

// Switch moves the switch to ON, or back to ARM, which sends a self-test.
func (e *ELT) Switch(on bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.catchUp()
	switch {
	case on && e.on.IsZero():
		e.on, e.sent = e.now(), 0
		e.next = e.on.Add(e.interval())
	case !on && !e.on.IsZero() && e.beacon.fault != NoStop:
		e.send(e.now(), frame.SyncSelfTest)
		e.on, e.next = time.Time{}, time.Time{}
	}
}

// interval returns the time to the next burst: C/S T.001 2.2.1 and C/S T.018 2.2.1.
func (e *ELT) interval() time.Duration {
	m := e.beacon.read()
	second := m.Protocol() == frame.SecondGeneration
	tracking := m.Protocol() == frame.ELTDT || m.Code().Beacon == frame.BeaconELTDT
	low, high := 47.5, 52.5
	switch {
	case e.beacon.fault == WrongInterval:
		low, high = 40, 43
	case tracking && e.sent < 24, second && e.sent < 6:
		low, high = 4.8, 5
	case tracking && e.sent < 42:
		low, high = 9.8, 10
	case tracking:
		low, high = 27, 30
	case second:
		low, high = 25, 35
	}
	return time.Duration((low + (high-low)*e.dice.Float64()) * float64(time.Second))
}

// catchUp sends the bursts whose time has come.
func (e *ELT) catchUp() {
	for now := e.now(); !e.next.IsZero() && !e.next.After(now); e.next = e.next.Add(e.interval()) {
		e.send(e.next, frame.SyncNormal)
		e.sent++
	}
}

func (e *ELT) send(at time.Time, sync frame.Sync) {
	m, err := e.beacon.selfTestAlone()
	if err != nil || m.IsZero() {
		return
	}
	// The oscillator settles, and the battery sags a little, over the first minutes.
	minutes := at.Sub(e.on).Minutes()
	figures := measure(m)
	for i := range figures {
		switch f := &figures[i]; {
		case f.Quantity == device.Frequency:
			f.Value -= math.Round(90 * math.Exp(-minutes))
		case f.Quantity == device.Power && e.beacon.fault == Fading:
			f.Value -= min(minutes*minutes/2, 12)
		case f.Quantity == device.Power:
			f.Value -= 0.3 * (1 - math.Exp(-minutes))
		}
	}
	figures = append(e.beacon.fault.skew(figures),
		device.Measurement{Quantity: device.HomerFrequency, Value: 121_500_400, Uncertainty: 20},
		device.Measurement{Quantity: device.HomerPower, Value: homerPower, Uncertainty: 0.5})
	e.queue = append(e.queue, device.Burst{Message: m.WithSync(sync), At: at, Simulated: true, Measurements: figures})
}

// Flashes returns the count that its light gives after a self-test or a reset. It is 1 if all is well.
func (e *ELT) Flashes() int {
	return max(1, map[Fault]int{BadAntenna: 4, OpenLoop: 6, SpentBattery: 7}[e.beacon.fault])
}

// Ammeter returns the currents that it draws, in words.
func (e *ELT) Ammeter() string {
	armed := 1.2
	if e.beacon.fault == HighCurrent {
		armed = 250
	}
	return fmt.Sprintf("68 mA while on, 3.4 A in a burst, and %g µA while armed", armed)
}

// Identify names the tester.
func (*ELT) Identify(context.Context) (device.Info, error) {
	return device.Info{Name: "beaconbench simulator", Place: "sim", Origin: device.Simulated}, nil
}

// Next waits for a burst. One that is due is returned even if ctx has ended.
func (e *ELT) Next(ctx context.Context) (device.Burst, error) {
	const poll = 5 * time.Millisecond
	for {
		ended := ctx.Err()
		if b := e.take(1); len(b) > 0 {
			return b[0], nil
		}
		if ended != nil {
			return device.Burst{}, ended
		}
		select {
		case <-ctx.Done():
		case <-time.After(poll):
		}
	}
}

// Drain returns the bursts that have been sent and not yet taken.
func (e *ELT) Drain(context.Context) ([]device.Burst, error) { return e.take(math.MaxInt), nil }

func (e *ELT) take(most int) []device.Burst {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.catchUp()
	taken := slices.Clone(e.queue[:min(most, len(e.queue))])
	e.queue = e.queue[len(taken):]
	return taken
}

// Close does nothing.
func (*ELT) Close() error { return nil }
