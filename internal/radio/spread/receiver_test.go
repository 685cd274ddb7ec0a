package spread

import (
	"flag"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/radio/synth"
)

var full = flag.Bool("full", false, "take the figures of docs/developer/performance.md")

// The ship's EPIRB of the checks' tests, as a self-test.
const sent = "8BB840055BE3F83E07FFC1F2AF5C6DB8AA47FFF003FFFFFFE508CA2B781BE79"

func burst(t testing.TB, sync frame.Sync) synth.Spread {
	t.Helper()
	m, _ := frame.Parse(sent)
	b, err := synth.NewSpread(m.WithSync(sync))
	if err != nil {
		t.Fatal(err)
	}
	b.Start = 0.3
	return b
}

// A scene is a burst as a receiver has it.
type scene struct {
	Config
	tuned, cn0, seconds float64
	seed                uint64
}

func (s scene) samples(signals ...synth.Signal) []complex64 {
	const level = 0.01
	r := synth.Receiver{Rate: s.Rate, Center: s.tuned, Level: level, Noise: level * math.Sqrt(s.Rate/math.Pow(10, s.cn0/10)), Seed: s.seed}
	values := r.IQ(s.seconds, signals...)
	pairs := make([]complex64, len(values)/2)
	for i := range pairs {
		pairs[i] = complex(values[2*i], values[2*i+1])
	}
	return pairs
}

func (s scene) hear(samples []complex64) []device.Burst {
	r := New(s.Config)
	return append(r.Write(samples), r.Flush()...)
}

func tuned(rate, center, cn0 float64) scene {
	return scene{Config{rate, center, 0.1}, center, cn0, 1.6, 1}
}

func rootRaisedCosine(t float64) float64 {
	const rollOff = 0.8
	t += 1e-7
	return (math.Sin(math.Pi*t*(1-rollOff)) + 4*rollOff*t*math.Cos(math.Pi*t*(1+rollOff))) / (math.Pi * t * (1 - 16*rollOff*rollOff*t*t)) / math.Sqrt2
}

func shaped(b synth.Spread, shape int) synth.Spread {
	switch shape % 3 {
	case 1:
		b.Pulse, b.Reach = rootRaisedCosine, 4
	case 2:
		b.Pulse = func(float64) float64 { return math.Sqrt(0.5) }
	}
	return b
}

// C/S T.018 Table 2.2 prints the first 64 chips of each code. Both ends are held against it.
func TestChipsAreThePublishedOnes(t *testing.T) {
	for i, published := range [2][2]uint64{{0x80000108421284A1, 0x3F8358BAD030F231}, {0x0F934A4D4CF3028D, 0x14973DC716CDE124}} {
		for arm, want := range published {
			var made, sought uint64
			for k, chip := range synth.Chips([2][2]string{synth.NormalCode, synth.SelfTestCode}[i][arm], 64) {
				made, sought = made<<1|uint64(chip), sought<<1|uint64(1-codes()[i].halves[2*k+arm])/2
			}
			if made != want || sought != want {
				t.Errorf("code %d, arm %d: made %016X and sought %016X, not %016X", i, arm, made, sought, want)
			}
		}
	}
}

func TestMeasurements(t *testing.T) {
	t.Parallel()
	unknown := tuned(192_001, carrier, 70)
	unknown.Center = 0
	for i, c := range []struct {
		scene
		change func(*synth.Spread)
	}{
		{tuned(128e3, carrier, 70), func(*synth.Spread) {}},
		{tuned(128e3, carrier, 70), func(b *synth.Spread) { b.Frequency -= 1300 }},
		{tuned(128e3, carrier, 62), func(b *synth.Spread) { b.ChipRate += 0.55 }},
		{tuned(1024e3, 405.95e6, 70), func(b *synth.Spread) { b.Frequency += 25e3 }},
		{tuned(240e3, 406.04e6, 60), func(b *synth.Spread) { b.Frequency -= 25e3 }},
		{tuned(250e3, 406.03e6, 65), func(b *synth.Spread) { b.ChipRate += 3 }},
		{tuned(250e3, 406.03e6, 65), func(b *synth.Spread) { b.ChipRate -= 20 }},
		{tuned(250e3, 406.03e6, 50), func(b *synth.Spread) { b.ChipRate, b.Frequency = 38_000, carrier+9e3 }},
		{tuned(200e3, carrier, 75), func(b *synth.Spread) { b.Lag = 0.45 }},
		{tuned(200e3, carrier, 75), func(b *synth.Spread) { b.Lag = 0.1 }},
		{tuned(200e3, carrier, 75), func(b *synth.Spread) { b.Balance = 0.75 }},
		{tuned(200e3, carrier, 75), func(b *synth.Spread) { b.Ripple = 0.07 }},
		{tuned(200e3, carrier, 75), func(b *synth.Spread) { b.Overrun = 0.004 }},
		{tuned(128e3, carrier, 55), func(b *synth.Spread) { b.Frequency += 25e3 }},
		{tuned(300e3, 406.0e6, 45), func(*synth.Spread) {}},
		{unknown, func(b *synth.Spread) { b.Frequency += 40e3 }},
	} {
		for shape := range 3 {
			b := shaped(burst(t, frame.SyncSelfTest), shape)
			c.change(&b)
			heard := c.hear(c.samples(b))
			if len(heard) != 1 || heard[0].Message.String() != sent || heard[0].Damage+heard[0].Caution != "" {
				t.Errorf("case %d, shape %d: %+v", i, shape, heard)
				continue
			}
			truths := map[device.Quantity][2]float64{
				device.Frequency: {b.Frequency, 1}, device.FrequencyOffset: {b.Frequency - c.tuned, 1}, device.ChipRate: {b.ChipRate, 0.1},
				device.BurstLength: {1e3 * (b.End() - b.Start), 0.3}, device.IQOffset: {b.Lag, 0.01}, device.IQBalance: {100 * (1 - b.Balance), 5},
				device.EVM: {100 * b.Ripple / math.Sqrt2, 1.3}, device.CN0: {c.cn0, 3},
			}
			for _, m := range heard[0].Measurements {
				if off := math.Abs(m.Value - truths[m.Quantity][0]); off > truths[m.Quantity][1] || off > m.Uncertainty+1e-9 && m.Quantity != device.CN0 {
					t.Errorf("case %d, shape %d: %+v, not %g", i, shape, m, truths[m.Quantity][0])
				}
			}
			if c.cn0 >= 62 && shape < 2 && len(heard[0].Measurements) < 6 {
				t.Errorf("case %d, shape %d: only %+v", i, shape, heard[0].Measurements)
			}
		}
	}
}

func TestTheCodeSaysWhetherItIsASelfTest(t *testing.T) {
	t.Parallel()
	for _, sync := range []frame.Sync{frame.SyncNormal, frame.SyncSelfTest} {
		for _, cn0 := range []float64{38, 60, 200} {
			// The file holds the burst and nothing else.
			s, b := tuned(130e3, carrier, cn0), burst(t, sync)
			b.Start, s.seconds = 0, 1
			samples := s.samples(b)
			if heard := s.hear(samples); len(heard) != 1 || heard[0].Message.Sync() != sync || heard[0].Message.BCH1() != frame.BCHOK {
				t.Errorf("%s at %g dB-Hz: %+v", sync, cn0, heard)
			}
			if heard := s.hear(samples[:len(samples)/2]); len(heard) != 1 || heard[0].FrameSync() != sync || !strings.Contains(heard[0].Damage, "cut short") {
				t.Errorf("half of %s at %g dB-Hz: %+v", sync, cn0, heard)
			}
		}
	}
}

func TestSwappedChannels(t *testing.T) {
	s := tuned(130e3, carrier, 60)
	samples := s.samples(burst(t, frame.SyncSelfTest))
	for i, z := range samples {
		samples[i] = complex(imag(z), real(z))
	}
	if heard := s.hear(samples); len(heard) != 1 || heard[0].Message.String() != sent || !strings.Contains(heard[0].Caution, "swapped") {
		t.Errorf("%+v", heard)
	}
}

func TestSensitivity(t *testing.T) {
	t.Parallel()
	trials, levels := 12, []float64{36}
	if *full {
		trials, levels = 300, []float64{31, 32, 33, 34, 36}
	}
	for _, cn0 := range levels {
		right := 0
		for n := range trials {
			random := rand.New(rand.NewPCG(uint64(n), 18))
			s, b := tuned(128e3+float64(n%4)*31e3, 406.04e6, cn0), shaped(burst(t, frame.SyncSelfTest), n%2)
			s.seed, s.seconds = uint64(n), 2
			b.Start, b.Frequency, b.ChipRate = 0.9*random.Float64(), carrier+1200*(2*random.Float64()-1), chipRate+0.6*(2*random.Float64()-1)
			for _, h := range s.hear(s.samples(b)) {
				if h.Message.String() == sent && h.Damage == "" {
					right++
				} else if h.Message.BCH1() == frame.BCHOK || h.FrameSync() != frame.SyncSelfTest {
					t.Errorf("a wrong message is clean: %+v", h)
				}
			}
		}
		if t.Logf("%g dB-Hz: %d of %d", cn0, right, trials); cn0 >= 36 && right < trials*9/10 {
			t.Error("too few")
		}
	}
}

func TestNoiseGivesNoBurst(t *testing.T) {
	t.Parallel()
	seconds := 20
	if *full {
		seconds = 3600
	}
	s := tuned(128e3, carrier, 40)
	r := New(s.Config)
	for s.seconds = 1; s.seed <= uint64(seconds); s.seed++ {
		if heard := r.Write(s.samples()); heard != nil {
			t.Fatalf("%+v", heard)
		}
	}
	if size := cap(r.halves) + cap(r.quarters) + cap(r.locks); size > 2*blockHalves {
		t.Errorf("it holds %d values", size)
	}
}
