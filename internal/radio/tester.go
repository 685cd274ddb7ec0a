package radio

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"slices"
	"sync"
	"time"

	"beaconbench/device"
	"beaconbench/internal/radio/samples"
)

const (
	// blockTime is the seconds of samples that are handled, and metered, at once.
	blockTime = 0.05
	// A file can wait for its reader, but a dongle cannot.
	replayQueue, liveQueue = 8, 1024
)

// A Tester hears bursts in a stream of samples. It is safe for concurrent use.
type Tester struct {
	info     device.Info
	kind     samples.Kind
	clockPPM float64
	// tuningError is how far, in hertz, the receiver may be from where it was asked to tune.
	tuningError float64
	live        source // nil for a file or a pipe
	piped       bool

	queue chan report
	err   error // why queue was closed
	open  context.Context
	stop  func()
	ended chan struct{} // closed when the file is

	mu      sync.Mutex
	header  samples.Header
	meter   meter
	homer   []device.Measurement
	read    bool  // whether any burst has given a message
	drainAt int64 // the frame up to which Drain wants the bursts, or zero
}

var (
	_ device.Tester  = (*Tester)(nil)
	_ device.Drainer = (*Tester)(nil)
	_ device.Adviser = (*Tester)(nil)
)

// A source is a dongle or a sound input, whose samples do not wait.
type source interface {
	io.Closer
	// Received returns how many samples have come at the given rate, read or not.
	Received(rate float64) int64
	// Behind reports whether any have been dropped.
	Behind() bool
	// Pace returns the samples a second that have been coming, or zero if it is too soon to tell.
	Pace() float64
}

// A report is a burst, or word that all bursts up to a frame have been queued.
type report struct {
	burst   device.Burst
	drained int64
}

// start gives the source a goroutine, since neither opening nor reading a pipe can be interrupted.
func start(t *Tester, open func() (*samples.Stream, error)) *Tester {
	t.open, t.stop = context.WithCancel(context.Background())
	t.queue, t.ended = make(chan report, replayQueue), make(chan struct{})
	if t.live != nil {
		t.queue = make(chan report, liveQueue)
	}
	go func() {
		defer close(t.ended)
		defer close(t.queue)
		s, err := open()
		if t.err = err; err != nil {
			return
		}
		defer s.Close()
		defer context.AfterFunc(t.open, func() { _ = s.Close() })()
		t.err = t.pump(s)
	}()
	return t
}

func (t *Tester) pump(s *samples.Stream) error {
	t.mu.Lock()
	t.header, t.meter = s.Header, meter{kind: t.kind, rate: s.Rate, channels: s.Channels}
	t.mu.Unlock()
	block := make([]float32, int(blockTime*s.Rate)*s.Channels)
	for {
		// A drain ends one decoder, so that no burst from before it can come out later.
		d, err := newDecoder(t.kind, s.Header, t.clockPPM)
		if err != nil {
			return err
		}
		var drained int64
		for err == nil && drained == 0 {
			var n int
			n, err = s.Read(block)
			drained = t.measure(block[:n])
			t.deliver(d.write(block[:n]), d.homer())
			err = cmp.Or(t.closed(), err)
		}
		bursts := d.flush()
		if err != nil {
			t.deliver(bursts, d.homer())
			return err
		}
		t.deliver(bursts, nil)
		t.send(report{drained: drained})
	}
}

// measure meters a block, and returns the frame reached if Drain waits for it.
func (t *Tester) measure(block []float32) (drained int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.meter.write(block); t.drainAt == 0 || t.meter.frames < t.drainAt {
		return 0
	}
	t.drainAt = 0
	return t.meter.frames
}

func (t *Tester) deliver(bursts []device.Burst, homer []device.Measurement) {
	t.mu.Lock()
	t.homer = t.allowForTuning(homer)
	for i := range bursts {
		b := &bursts[i]
		b.Simulated, b.Measurements = t.header.Simulated, t.allowForTuning(b.Measurements)
		b.Caution = cmp.Or(t.caution(), b.Caution)
		t.read = t.read || !b.Message.IsZero()
		if t.header.Raw && !t.read {
			b.Caution = cmp.Or(b.Caution, rawAdvice(t.kind, t.header))
		}
		if t.live != nil {
			b.At = time.Now()
		}
	}
	t.mu.Unlock()
	for _, b := range bursts {
		t.send(report{burst: b})
	}
}

// allowForTuning widens the uncertainty of each frequency. With no stated clock there is none to give.
func (t *Tester) allowForTuning(measured []device.Measurement) []device.Measurement {
	measured = slices.Clone(measured)
	for i, m := range measured {
		switch {
		case m.Quantity != device.Frequency && m.Quantity != device.HomerFrequency && m.Quantity != device.Homer243Frequency:
		case m.Uncalibrated:
			measured[i].Uncertainty = 0
		default:
			measured[i].Uncertainty += t.tuningError
		}
	}
	return measured
}

func (t *Tester) send(r report) {
	select {
	case t.queue <- r:
	case <-t.open.Done():
	}
}

func (t *Tester) closed() error {
	if t.open.Err() != nil {
		return fs.ErrClosed
	}
	return nil
}

func (t *Tester) receive(ctx context.Context) (report, error) {
	if err := cmp.Or(t.closed(), ctx.Err()); err != nil {
		return report{}, err
	}
	select {
	case r, open := <-t.queue:
		if !open {
			return r, t.err
		}
		return r, nil
	case <-ctx.Done():
		return report{}, ctx.Err()
	case <-t.open.Done():
		return report{}, fs.ErrClosed
	}
}

// Identify says what the samples come from.
func (t *Tester) Identify(context.Context) (device.Info, error) { return t.info, nil }

// Next waits for a burst. A sound recording ends with [io.EOF]. One that is cut
// or spoilt gives the bursts that it holds, and then an error that says so.
func (t *Tester) Next(ctx context.Context) (device.Burst, error) {
	for {
		if r, err := t.receive(ctx); r.drained == 0 {
			return r.burst, err
		}
	}
}

// Drain returns the bursts in all that a live source has sent so far, and forgets the
// homer. It leaves a recording alone, since all of one is judged.
func (t *Tester) Drain(ctx context.Context) ([]device.Burst, error) {
	if t.live == nil {
		return nil, nil
	}
	t.mu.Lock()
	now := t.live.Received(t.header.Rate)
	t.drainAt = max(t.drainAt, now)
	t.mu.Unlock()
	var bursts []device.Burst
	for reached := int64(0); reached < now; {
		r, err := t.receive(ctx)
		if err != nil {
			return bursts, err
		}
		if reached = r.drained; reached == 0 {
			bursts = append(bursts, r.burst)
		}
	}
	return bursts, nil
}

// Level returns the power of the latest samples against full scale, and whether
// they have been clipped within the last two seconds.
func (t *Tester) Level() (dbfs float64, overloaded bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return decibels(t.meter.power), t.meter.overloaded()
}

// Simulated reports whether the samples, once their header has been read, say
// that the simulator made them.
func (t *Tester) Simulated() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.header.Simulated
}

// Progress returns how many samples have been read, and how many there are.
// The total is zero where it is not known.
func (t *Tester) Progress() (done, total int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.header.Frames > 0 {
		total = max(t.header.Frames, t.meter.frames)
	}
	return t.meter.frames, total
}

// Homer returns what has been measured of a homer so far, if one has been heard.
func (t *Tester) Homer() []device.Measurement {
	t.mu.Lock()
	defer t.mu.Unlock()
	return append([]device.Measurement(nil), t.homer...)
}

// Close stops listening.
func (t *Tester) Close() error {
	if t.closed() != nil {
		return nil
	}
	t.stop()
	if t.live != nil {
		return t.live.Close()
	}
	if !t.piped {
		<-t.ended // Windows cannot move or delete a file that is open.
	}
	return nil
}
