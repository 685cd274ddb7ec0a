package fm_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconbench/device"
	"beaconbench/internal/radio/fm"
)

// after returns the sample of a strong link at which so many bits are over.
func after(bits float64) int { return int((firstBit + bits/400) * strong.rate) }

// replace returns audio with some samples given by f.
func replace(audio []float32, from, to int, f func() float64) []float32 {
	return apply(audio, func(i int, v float64) float64 {
		if i >= from && i < to {
			return f()
		}
		return v
	})
}

func silence() float64 { return 0 }

func hiss(seed uint64) func() float64 {
	rng := seeded(seed)
	return func() float64 { return 0.3 * rng.NormFloat64() }
}

func expectDamage(t *testing.T, got []device.Burst, words string) {
	t.Helper()
	if len(got) != 1 || !strings.Contains(got[0].Damage, words) {
		t.Errorf("heard %q, want one burst with damage %q", texts(got), words)
	}
}

func TestNothingNeedsAdjusting(t *testing.T) {
	const rate = 48000
	each := func(f func(i int, v float64) float64) func([]float32) []float32 {
		return func(a []float32) []float32 { return apply(a, f) }
	}
	noise := hiss(1)
	for name, change := range map[string]func([]float32) []float32{
		"inverted":     each(func(_ int, v float64) float64 { return -v }),
		"faint":        each(func(_ int, v float64) float64 { return v * 1e-5 }),
		"clipped":      each(func(_ int, v float64) float64 { return max(-1, min(1, 100*v)) }),
		"offset":       each(func(_ int, v float64) float64 { return v/10 + 0.8 }),
		"8 bits":       each(func(_ int, v float64) float64 { return math.Round(v*64) / 128 }),
		"hum":          each(func(i int, v float64) float64 { return v + 0.1*math.Sin(2*math.Pi*60*float64(i)/rate) }),
		"hiss":         each(func(_ int, v float64) float64 { return v + noise()/10 }),
		"de-emphasis":  func(a []float32) []float32 { return lowPass(a, 212.0/rate) },
		"voice band":   func(a []float32) []float32 { return highPass(highPass(lowPass(a, 300.0/rate), 300.0/rate), 300.0/rate) },
		"no lead-in":   func(a []float32) []float32 { return a[after(0):] },
		"no tail":      func(a []float32) []float32 { return a[:len(a)-margin*rate] },
		"late start":   func(a []float32) []float32 { return a[after(5):] },
		"slow squelch": func(a []float32) []float32 { return replace(a, 0, after(6), silence) },
		"noisy start":  func(a []float32) []float32 { return replace(a, 0, after(5), hiss(2)) },
		"NaN":          func(a []float32) []float32 { return replace(a, 100, 200, math.NaN) },
		"uneven timing": func(a []float32) []float32 {
			return apply(a, func(i int, _ float64) float64 {
				return float64(a[max(0, i-int(45+45*math.Sin(2*math.Pi*3*float64(i)/rate)))])
			})
		},
	} {
		t.Run(name, func(t *testing.T) {
			for i, sent := range messages {
				expect(t, hear(t, rate, change(strong.audio(seeded(uint64(i)), sent))), sent)
			}
		})
	}
}

func TestRates(t *testing.T) {
	for _, l := range []link{
		{8000, 0, 70, 0, 400}, {11025, 0, 70, 500, 380}, {22050, 12000, 70, -2000, 420},
		{44100, 25000, 70, 5000, 391}, {192000, 25000, 70, 0, 409},
	} {
		t.Run(fmt.Sprint(l), func(t *testing.T) {
			for _, sent := range []string{short, long} {
				expect(t, hear(t, l.rate, l.audio(seeded(1), sent)), sent)
			}
		})
	}
	for _, rate := range []float64{0, -48000, 4000, 2.4e6, math.NaN()} {
		if _, err := fm.New(rate); err == nil {
			t.Errorf("New(%g) succeeded", rate)
		}
	}
}

// A beacon's own faults must reach the bench as sent, and not as poor reception.
func TestFaultsAreNotCorrected(t *testing.T) {
	for name, sent := range map[string]string{
		"one bit of PDF-1": "FFFE2F56E6804003202009655250",
		"much of BCH-1":    "FFFE2F56E680400220200A9AAD50",
		"format flag":      "FFFED00DB345B146202DDF3C71F59BAB7072",
		"one bit of PDF-2": "FFFED08DB345B146202DDF3C71F59BAA7072",
		"stuck PDF-2":      "FFFED08DB345B146202DDF3C71F5FFFFFFFF",
		"frame sync":       "FFFE2D56E6804002202009655250",
		"bit sync":         "EFFE2F56E6804002202009655250",
		"blank":            "FFFED00000000000000000000000",
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, hear(t, strong.rate, strong.audio(seeded(1), sent)), sent)
		})
	}
}

func TestWhereALongMessageEnds(t *testing.T) {
	whole := strong.audio(seeded(1), long)
	t.Run("self-test stops at bit 112", func(t *testing.T) {
		for seed := range uint64(10) {
			expect(t, hear(t, strong.rate, strong.audio(seeded(seed), long[:28])), long[:28])
		}
		expect(t, hear(t, strong.rate, replace(whole, after(112), len(whole), silence)), long[:28])
	})
	t.Run("recording stops", func(t *testing.T) {
		for _, bits := range []float64{70, 100, 112, 120, 143} {
			expectDamage(t, hear(t, strong.rate, whole[:after(bits)]), fmt.Sprint("ends at bit ", bits))
		}
		expectDamage(t, hear(t, strong.rate, whole[:after(40)]), "cut short")
	})
	t.Run("signal is lost", func(t *testing.T) {
		expectDamage(t, hear(t, strong.rate, replace(whole, after(125), len(whole), hiss(1))), "lost after")
		expectDamage(t, hear(t, strong.rate, replace(whole, after(50), len(whole), hiss(1))), "nois")
	})
	t.Run("signal drops out and returns", func(t *testing.T) {
		for _, until := range []float64{118, 124, 130, 136} {
			got := hear(t, strong.rate, replace(whole, after(112), after(until), silence))
			if len(got) != 1 || got[0].Damage == "" {
				t.Errorf("silent to bit %g: heard %q, want damage", until, texts(got))
			}
		}
	})
}

func TestUnprotectedBitsInDoubt(t *testing.T) {
	syncTrials := 20
	if *full {
		syncTrials = 1000
	}
	whole := strong.audio(seeded(1), short)
	for bit := 107.0; bit <= 112; bit++ {
		expectDamage(t, hear(t, strong.rate, replace(whole, after(bit-1.2), after(bit+0.2), silence)), "107-112")
	}
	for seed := range uint64(syncTrials) {
		for _, b := range hear(t, strong.rate, replace(whole, after(16), after(24), hiss(seed))) {
			if b.Damage == "" {
				t.Errorf("heard %s undamaged, with noise for its frame sync", b.Message)
			}
		}
	}
}

func TestLostBitSyncIsOwnedUpTo(t *testing.T) {
	whole := strong.audio(seeded(1), long)
	if got := hear(t, strong.rate, whole); len(got) != 1 || got[0].Caution != "" {
		t.Errorf("a whole burst gave %+v", got)
	}
	if got := hear(t, strong.rate, whole[after(5):]); len(got) != 1 || !strings.Contains(got[0].Caution, "bit sync") {
		t.Errorf("a late start gave %+v", got)
	}
}

func TestStreaming(t *testing.T) {
	var audio []float32
	var starts []time.Duration
	const lead = 0.02 // seconds between one burst's last bit and the next one's first
	for i, sent := range messages {
		burst := strong.audio(seeded(uint64(i)), sent)
		starts = append(starts, time.Duration((float64(len(audio))/strong.rate+lead)*1e9))
		audio = append(audio, burst[after(-lead*400):after(float64(4*len(sent)))]...)
	}
	audio = append(audio, make([]float32, 7200)...)
	for _, size := range []int{1, 37, 4096, len(audio)} {
		r := receiver(t, strong.rate)
		var got []device.Burst
		var at []time.Duration
		for block := range slices.Chunk(audio, size) {
			got = append(got, r.Write(block)...)
			at = append(at, r.Starts()...)
		}
		expect(t, got, messages...) // None waits for Flush.
		expect(t, r.Flush())
		if !slices.EqualFunc(at, starts, func(a, b time.Duration) bool { return (a - b).Abs() < time.Millisecond }) {
			t.Errorf("blocks of %d: starts %v, want %v", size, at, starts)
		}
	}
}

func TestWriteAfterFlush(t *testing.T) {
	r := receiver(t, strong.rate)
	expect(t, r.Flush())
	for _, sent := range messages {
		audio := strong.audio(seeded(1), sent)[:after(float64(4*len(sent)))]
		expect(t, append(r.Write(audio), r.Flush()...), sent)
		expect(t, r.Flush())
	}
}

func TestMemoryDoesNotGrow(t *testing.T) {
	l := link{rate: 12000, cn0: 70, bitRate: 400}
	r, audio := receiver(t, l.rate), l.audio(seeded(1), long)
	heap := func(bursts int) int64 {
		for range bursts {
			expect(t, r.Write(audio), long)
		}
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heap(10)
	if grown := heap(100) - before; grown > 1<<20 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
	runtime.KeepAlive(r)
}

// At 12 kHz, an edge carries a carrier this far off tune over the end of the discriminator's range.
func TestFarOffTune(t *testing.T) {
	for i, offset := range []float64{-5500, -5000, -4000, 4000, 5000, 5500} {
		l, sent := link{rate: 12000, cn0: 70, offset: offset, bitRate: 400}, messages[i%len(messages)]
		expect(t, hear(t, l.rate, l.audio(seeded(uint64(i)), sent)), sent)
	}
}
