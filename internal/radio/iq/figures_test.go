package iq_test

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"beaconbench/device"
	"beaconbench/internal/radio/iq"
)

var full = flag.Bool("full", false, "run enough trials to quote the figures")

func trials(few, many int) int {
	if *full {
		return many
	}
	return few
}

// anyGood returns a beacon that is within its limits.
func anyGood(random *rand.Rand) beacon {
	b := nominal([]string{shortNormal, shortTest, longNormal, longTest}[random.IntN(4)])
	b.on, b.phase = between(random, 0.1, 0.2), between(random, 0, 7)
	b.frequency, b.rate = between(random, -5000, 5000), between(random, 396, 404)
	return b
}

// anyBeacon returns a beacon that may be far outside its limits.
func anyBeacon(random *rand.Rand) beacon {
	b := anyGood(random)
	b.frequency, b.drift = between(random, -3000, 3000), between(random, -2, 2)
	b.rate, b.preamble = between(random, 370, 430), between(random, 0.08, 0.25)
	b.positive, b.negative = between(random, 0.6, 1.5), -between(random, 0.6, 1.5)
	b.rise, b.fall = between(random, 40e-6, 450e-6), between(random, 40e-6, 450e-6)
	b.late, b.ramp = between(random, -120e-6, 120e-6), between(random, 0, 0.005)
	if random.IntN(2) == 0 {
		b.curve = straight
	}
	return b
}

func TestSensitivity(t *testing.T) {
	levels := []float64{35}
	if *full {
		levels = []float64{28, 31, 33, 34, 35, 36, 38}
	}
	for _, cn0 := range levels {
		n, right, clean := trials(40, 1000), 0, 0
		for seed := range n {
			random := seeded(seed)
			b := anyGood(random)
			for _, got := range newScene(24e3, 0.9).send(b).noise(random, cn0).hear(t) {
				if got.Message.String() == b.message {
					right++
					if got.Damage == "" {
						clean++
					}
				} else if got.Damage == "" && got.Message.Sound() {
					t.Errorf("%g dB-Hz, seed %d: %s was read as %s, and as clean", cn0, seed, b.message, got.Message)
				}
			}
		}
		t.Logf("%g dB-Hz: of %d bursts, %d had every bit right, and %d of those no doubt", cn0, n, right, clean)
		if cn0 >= 35 && clean < n*trials(85, 90)/100 {
			t.Errorf("%g dB-Hz: only %d of %d bursts were read", cn0, clean, n)
		}
	}
}

// TestMeasurements checks that uncertainties hold the truth at every level, and
// that a strong signal at 240 kS/s is measured to the stated accuracy.
func TestMeasurements(t *testing.T) {
	accuracy := map[device.Quantity]float64{
		device.PowerRise: 0.3, device.Drift: 0.5,
		device.FrequencyOffset: 1, device.Preamble: 0.3, device.BurstLength: 0.5, device.BitRate: 0.1,
		device.PhasePositive: 0.02, device.PhaseNegative: 0.02, device.Rise: 15, device.Fall: 15, device.Symmetry: 0.005,
		device.CN0: 1.5,
	}
	type tally struct {
		n, held       int
		worst, doubts float64
	}
	given, held := 0, 0
	for _, c := range []struct{ rate, cn0 float64 }{{240e3, 80}, {240e3, 70}, {240e3, 60}, {48e3, 70}, {48e3, 52}, {24e3, 44}, {9600, 70}} {
		n, tallies := trials(3, 100), map[device.Quantity]tally{}
		strong := c.rate == 240e3 && c.cn0 == 80
		for seed := range n {
			random := seeded(seed)
			b := anyBeacon(random)
			b.frequency *= min(c.rate/24e3, 1)
			got := newScene(c.rate, 0.9).send(b).noise(random, c.cn0).hear(t)
			if len(got) != 1 || got[0].Message.String() != b.message || got[0].Damage != "" {
				t.Errorf("%v, seed %d: %+v was heard as %s", c, seed, b, describe(got))
				continue
			}
			truth := b.truth()
			truth[device.CN0] = c.cn0
			for q, want := range truth {
				m, ok := find(got[0], q)
				miss, sum := math.Abs(m.Value-want), tallies[q]
				if strong && (!ok || miss > accuracy[q]) {
					t.Errorf("%v, seed %d: %s is %+v, want %g", c, seed, q, m, want)
				}
				if !ok {
					continue
				}
				if miss <= m.Uncertainty {
					sum.held++
				}
				tallies[q] = tally{sum.n + 1, sum.held, max(sum.worst, miss), sum.doubts + m.Uncertainty}
			}
		}
		for _, q := range slices.Sorted(maps.Keys(tallies)) {
			sum := tallies[q]
			given, held = given+sum.n, held+sum.held
			t.Logf("%6.0f S/s %g dB-Hz %-14s given %3d held %3d worst error %-8.2g mean uncertainty %.2g", c.rate, c.cn0, q, sum.n, sum.held, sum.worst, sum.doubts/float64(sum.n))
			if *full && sum.n-sum.held > max(sum.n/20, 1) {
				t.Errorf("%v: the uncertainty of %s held the truth only %d times in %d", c, q, sum.held, sum.n)
			}
		}
	}
	if held < given*97/100 {
		t.Errorf("the uncertainty held the truth only %d times in %d", held, given)
	}
}

func TestNoiseGivesNothingInFixedMemory(t *testing.T) {
	const rate = 48e3
	r, err := iq.New(iq.Config{Rate: rate})
	if err != nil {
		t.Fatal(err)
	}
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	random, before := seeded(1), live()
	for second := range trials(20, 3600) {
		if got := r.Write(newScene(rate, 1).noise(random, 60).samples); len(got) > 0 {
			t.Fatalf("second %d gave %s", second, describe(got))
		}
	}
	if grown := live() - before; grown > 1<<20 {
		t.Errorf("memory grew by %d bytes", grown)
	}
	if got := r.Flush(); len(got) > 0 {
		t.Errorf("the end gave %s", describe(got))
	}
}

// BenchmarkReceiver hears one burst every five seconds, the fastest that a beacon sends.
func BenchmarkReceiver(b *testing.B) {
	const seconds = 5
	for _, cfg := range []iq.Config{{Rate: 240e3}, {Rate: 1.024e6}, {Rate: 1.024e6, Center: 406.05e6}, {Rate: 2.4e6}} {
		b.Run(fmt.Sprintf("rate=%.0f/center=%.0f", cfg.Rate, cfg.Center), func(b *testing.B) {
			samples := newScene(cfg.Rate, seconds).send(nominal(longTest)).noise(seeded(1), 75).digitise(1).samples
			r, err := iq.New(cfg)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if got := r.Write(samples); len(got) != 1 {
					b.Fatalf("heard %s", describe(got))
				}
			}
			b.ReportMetric(seconds*float64(b.N)/b.Elapsed().Seconds(), "x-real-time")
		})
	}
}
