package simulator

import (
	"errors"
	"math"
	"slices"
	"sync"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/wire/benchlink"
)

// A beacon is the model behind every dialect: a memory and a transmitter.
type beacon struct {
	fault Fault

	mu        sync.Mutex
	holds     frame.Message
	position  *frame.Position // the last one fed
	selfTests int
	receivers map[hearer]struct{}
}

// A hearer is a receiver of any kind. It must not block.
type hearer interface{ hear(device.Burst) }

func newBeacon(holds frame.Message, fault Fault) *beacon {
	return &beacon{fault: fault, holds: holds.WithSync(frame.SyncNormal), receivers: map[hearer]struct{}{}}
}

// tune makes r hear the beacon until stop is called.
func (b *beacon) tune(r hearer) (stop func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.receivers[r] = struct{}{}
	return func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		delete(b.receivers, r)
	}
}

// newClient starts the faults that run by turns afresh, so that a job does not
// depend on the one before it.
func (b *beacon) newClient() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.selfTests = 0
}

func (b *beacon) read() frame.Message {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.holds
}

func (b *beacon) write(m frame.Message) error {
	if err := benchlink.CheckWritable(m); err != nil {
		return err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	// C/S T.018 3.6.
	if old, next := b.holds.Code(), m.Code(); old.Protocol == frame.SecondGeneration &&
		(next.Protocol != old.Protocol || next.TAC != old.TAC || next.Serial != old.Serial) {
		return errors.New("the TAC and serial number are fixed at the factory")
	}
	if b.fault != WriteIgnored {
		b.holds = m.WithSync(frame.SyncNormal)
	}
	return nil
}

// locate gives the beacon a position, which it keeps until it gets another.
func (b *beacon) locate(p frame.Position) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.position = &p
}

// selfTest sends one burst to every receiver.
func (b *beacon) selfTest() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	m, err := b.transmit()
	if err != nil || m.IsZero() {
		return err
	}
	for r := range b.receivers {
		r.hear(device.Burst{Message: m, Measurements: b.fault.skew(measure(m))})
	}
	return nil
}

// selfTestAlone returns a burst that no other receiver hears, and so cannot
// fill the queue of a client that did not ask for it.
func (b *beacon) selfTestAlone() (frame.Message, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.transmit()
}

// transmit returns the bits that go on the air, if any do.
func (b *beacon) transmit() (m frame.Message, err error) {
	b.selfTests++
	switch m = b.holds; {
	case b.fault == Silent:
		return frame.Message{}, nil
	case b.fault == WrongID:
		m, err = mistyped(m)
	case b.fault == Dongle, b.fault == TwoIDs && b.selfTests%2 == 1:
		m, err = stranger(m)
	}
	if err != nil {
		return frame.Message{}, err
	}
	if b.position != nil {
		if located, err := m.WithPosition(*b.position); err == nil { // Otherwise it has no room.
			m = located
		}
	}
	switch b.fault { //nolint:exhaustive // the others leave the bits sound
	case LiveBurst:
		return m, nil
	case BadBCH1:
		m = withBadBCH1(m)
	case BadBCH2:
		m = withBadBCH2(m)
	}
	return m.WithSync(frame.SyncSelfTest), nil
}

// skew puts the fault into the figures of a healthy transmitter.
func (f Fault) skew(figures []device.Measurement) []device.Measurement {
	firstGeneration := slices.ContainsFunc(figures, func(m device.Measurement) bool { return m.Quantity == device.BitRate })
	for i := range figures {
		switch m := &figures[i]; {
		case f == OffFrequency && m.Quantity == device.Frequency:
			m.Value = 406_055_300 // Nearer to channel D it would be within another's limits.
		case f == LowPower && m.Quantity == device.Power:
			m.Value = 31.4
		case f == SlowBitRate && m.Quantity == device.BitRate:
			m.Value = 392
		case f == SlowBitRate && m.Quantity == device.BurstLength && firstGeneration:
			m.Value = 160.1 + (m.Value-160.1)*400/392
		case f == LowDeviation && (m.Quantity == device.PhasePositive || m.Quantity == device.PhaseNegative):
			m.Value = math.Copysign(0.8, m.Value)
		case f == SlowEdges && (m.Quantity == device.Rise || m.Quantity == device.Fall):
			m.Value = 400
		case f == ShortPreamble && (m.Quantity == device.Preamble || m.Quantity == device.BurstLength && firstGeneration):
			m.Value -= 10.1
		case f == StuckCarrier && m.Quantity == device.BurstLength:
			m.Value += 1e3 * overrun
		}
	}
	if f == FastSweep {
		figures = append(figures, device.Measurement{Quantity: device.SweepRate, Value: fastSweep, Uncertainty: 0.05})
	}
	if m, ok := furtherFigures[firstGeneration][f]; ok {
		figures = append(figures, m)
	}
	return figures
}

// furtherFigures are given only when they are at fault, by whether the beacon is of the first generation.
var furtherFigures = map[bool]map[Fault]device.Measurement{
	true: {
		SlowPower: {Quantity: device.PowerRise, Value: 12, Uncertainty: 0.2},
		Spur:      {Quantity: device.MaskMargin, Value: -20, Uncertainty: 1},
		Drift:     {Quantity: device.Drift, Value: 100, Uncertainty: 1},
	},
	false: {
		OffChipRate: {Quantity: device.ChipRate, Value: 38_403, Uncertainty: 0.05},
		OffIQOffset: {Quantity: device.IQOffset, Value: 0.4, Uncertainty: 0.003},
		WeakQ:       {Quantity: device.IQBalance, Value: 30, Uncertainty: 1},
		HighEVM:     {Quantity: device.EVM, Value: 7, Uncertainty: 0.3},
	},
}

// measure returns the figures of a healthy transmitter on channel D. They lie
// within C/S T.001 2.2 and 2.3, even by the tighter limits of an ELT(DT).
func measure(m frame.Message) []device.Measurement {
	if m.Protocol() == frame.SecondGeneration {
		// C/S T.018 2.2 and 2.3.
		return []device.Measurement{
			{Quantity: device.Frequency, Value: 406_050_120, Uncertainty: 50},
			{Quantity: device.Power, Value: 37.2, Uncertainty: 0.5},
			{Quantity: device.BurstLength, Value: 1000.1, Uncertainty: 0.2},
		}
	}
	length := 440.1
	if m.Long() {
		length = 520.1
	}
	return []device.Measurement{
		{Quantity: device.Frequency, Value: 406_031_120, Uncertainty: 50},
		{Quantity: device.Power, Value: 37.2, Uncertainty: 0.5},
		{Quantity: device.Preamble, Value: 160.1, Uncertainty: 0.2},
		{Quantity: device.BurstLength, Value: length, Uncertainty: 0.2},
		{Quantity: device.BitRate, Value: 400.02, Uncertainty: 0.05},
		{Quantity: device.PhasePositive, Value: 1.11, Uncertainty: 0.02},
		{Quantity: device.PhaseNegative, Value: -1.09, Uncertainty: 0.02},
		{Quantity: device.Rise, Value: 118, Uncertainty: 10},
		{Quantity: device.Fall, Value: 121, Uncertainty: 10},
		{Quantity: device.Symmetry, Value: 0.012, Uncertainty: 0.005},
	}
}
