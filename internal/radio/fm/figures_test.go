package fm_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

var full = flag.Bool("full", false, "measure with hundreds of bursts a point and an hour of each sound")

func TestSensitivity(t *testing.T) {
	trials, points := 20, []float64{47}
	if *full {
		trials, points = 1000, []float64{41, 43, 45, 47, 50}
	}
	for _, l := range []link{{rate: 12000, offset: 5000}, {rate: 48000, channel: 12000, offset: 3000}} {
		for _, l.cn0 = range points {
			t.Run(fmt.Sprintf("%g/%gdBHz", l.rate, l.cn0), func(t *testing.T) {
				right := trial(t, l, trials, func(audio []float32) []float32 { return audio })
				if l.cn0 >= 47 && right < trials*9/10 {
					t.Error("want 90 % right")
				}
			})
		}
	}
}

// Filters smear the clicks, which can then invert a bit that nothing protects.
func TestFilteredAudio(t *testing.T) {
	trials, points := 20, []float64{47}
	if *full {
		trials, points = 500, []float64{45, 47, 50}
	}
	voice := func(audio []float32, rate float64) []float32 {
		return butterworth(butterworth(audio, 300/rate, true), 3000/rate, false)
	}
	for name, c := range map[string]struct {
		link
		filter func(audio []float32, rate float64) []float32
	}{
		"gentle":      {link{rate: 12000}, func(audio []float32, rate float64) []float32 { return highPass(lowPass(audio, 2000/rate), 300/rate) }},
		"voice band":  {link{rate: 48000, channel: 12000}, voice},
		"de-emphasis": {link{rate: 48000, channel: 12000}, func(audio []float32, rate float64) []float32 { return voice(lowPass(audio, 212/rate), rate) }},
	} {
		for _, cn0 := range points {
			t.Run(fmt.Sprintf("%s/%gdBHz", name, cn0), func(t *testing.T) {
				t.Parallel()
				l := link{rate: c.rate, channel: c.channel, cn0: cn0, offset: 3000}
				if right := trial(t, l, trials, func(audio []float32) []float32 { return c.filter(audio, c.rate) }); cn0 >= 47 && right < trials*8/10 {
					t.Error("want 80 % right")
				}
			})
		}
	}
}

// trial counts the bursts that are read right, with the carrier anywhere within
// the link's offset and the bit rate within 1 %. Any wrong one must say that it is damaged.
func trial(t *testing.T, l link, bursts int, filter func([]float32) []float32) (right int) {
	t.Helper()
	rng := seeded(uint64(l.cn0))
	damaged, within := 0, l.offset
	kinds := append([]string{long[:28]}, messages...) // with a self-test that stops at bit 112
	for i := range bursts {
		l.offset, l.bitRate = 2*within*rng.Float64()-within, 396+8*rng.Float64()
		sent := kinds[i%len(kinds)]
		heard := hear(t, l.rate, filter(l.audio(rng, sent)))
		if len(heard) > 1 {
			t.Errorf("burst %d: heard %q, want one", i, texts(heard))
		}
		for _, b := range heard {
			switch {
			case b.Damage != "":
				damaged++
			case b.Message.String() == sent:
				right++
			default:
				t.Errorf("burst %d: heard %s undamaged, but sent %s", i, b.Message, sent)
			}
		}
	}
	t.Logf("of %d bursts, %d right and %d damaged", bursts, right, damaged)
	return right
}

// sounds make a second of audio that holds no burst.
var sounds = map[string]func(rng *rand.Rand, rate float64) []float32{
	"noise": func(rng *rand.Rand, rate float64) []float32 {
		return apply(make([]float32, int(rate)), func(int, float64) float64 { return 2*rng.Float64() - 1 })
	},
	"tones": func(rng *rand.Rand, rate float64) []float32 {
		a, b, mix := 200*float64(1+rng.IntN(7)), 100+1500*rng.Float64(), 2*rng.Float64()
		return apply(make([]float32, int(rate)), func(i int, _ float64) float64 {
			w := 2 * math.Pi * float64(i) / rate
			return (math.Sin(a*w) + mix*math.Sin(b*w) + 0.05*rng.NormFloat64()) / 4
		})
	},
	"homer": func(rng *rand.Rand, rate float64) []float32 {
		sweeps, span, cycles := 2+2*rng.Float64(), 700+600*rng.Float64(), 0.0
		return apply(make([]float32, int(rate)), func(i int, _ float64) float64 {
			cycles += (300 + span*(1-math.Mod(float64(i)/rate*sweeps, 1))) / rate
			return math.Copysign(0.5, math.Sin(2*math.Pi*cycles)) + 0.02*rng.NormFloat64()
		})
	},
	// Syllables: pulses at a gliding pitch, through a resonance.
	"speech": func(rng *rand.Rand, rate float64) []float32 {
		var pitch, glide, formant, cycles, y1, y2 float64
		left := 0
		return apply(make([]float32, int(rate)), func(int, float64) float64 {
			if left--; left < 0 {
				left = int(rate * (0.04 + 0.3*rng.Float64()))
				pitch, glide = 90+330*rng.Float64(), 100*rng.NormFloat64()/rate
				formant = 2 * math.Cos(2*math.Pi*(300+1200*rng.Float64())/rate)
			}
			pitch += glide
			x := 0.002 * rng.NormFloat64()
			if cycles += pitch / rate; cycles >= 1 {
				cycles, x = cycles-1, 0.1
			}
			r := 1 - 300/rate
			y1, y2 = x+r*formant*y1-r*r*y2, y1
			return y1
		})
	},
}

func TestNoBurstInOtherSounds(t *testing.T) {
	const rate = 12000
	seconds := 20
	if *full {
		seconds = 3600
	}
	for name, sound := range sounds {
		t.Run(name, func(t *testing.T) {
			r, rng := receiver(t, rate), seeded(1)
			for range seconds {
				expect(t, r.Write(sound(rng, rate)))
			}
			expect(t, r.Flush())
		})
	}
}

func BenchmarkReceiver(b *testing.B) {
	const rate = 48000
	inputs := map[string]func(*rand.Rand) []float32{
		"bursts":      func(rng *rand.Rand) []float32 { return strong.audio(rng, messages[rng.IntN(len(messages))]) },
		"weak-bursts": func(rng *rand.Rand) []float32 { return link{rate, 12000, 47, 2000, 400}.audio(rng, long) },
	}
	for name, sound := range sounds {
		inputs[name] = func(rng *rand.Rand) []float32 { return sound(rng, rate) }
	}
	for name, input := range inputs {
		b.Run(name, func(b *testing.B) {
			var audio []float32
			for rng := seeded(1); len(audio) < 20*rate; {
				audio = append(audio, input(rng)...)
			}
			r := receiver(b, rate)
			b.ReportAllocs()
			for b.Loop() {
				r.Write(audio)
			}
			b.ReportMetric(float64(b.N*len(audio))/rate/b.Elapsed().Seconds(), "x-real-time")
		})
	}
}
