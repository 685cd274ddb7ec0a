package homer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/radio/synth"
)

func fromAudio(rate float64, audio []float32) []device.Measurement {
	a := NewAudio(rate, 0)
	for block := range slices.Chunk(audio, 1001) {
		a.Write(block)
	}
	a.Flush()
	return a.Measurements()
}

func pairs(values []float32) []complex64 {
	out := make([]complex64, len(values)/2)
	for i := range out {
		out[i] = complex(values[2*i], values[2*i+1])
	}
	return out
}

func fromIQ(h *IQ, values []float32) []device.Measurement {
	for block := range slices.Chunk(pairs(values), 4099) {
		h.Write(block)
	}
	h.Flush()
	return h.Measurements()
}

// truth is what the transmitter was set to.
func truth(h synth.Homer) map[device.Quantity]float64 {
	return map[device.Quantity]float64{
		device.HomerFrequency: h.Frequency, device.SweepLow: min(h.From, h.To), device.SweepHigh: max(h.From, h.To),
		device.SweepRate: h.Rate, device.SweepDirection: math.Copysign(1, h.To-h.From),
	}
}

func checkHolds(t *testing.T, h synth.Homer, got []device.Measurement, count int) {
	t.Helper()
	if len(got) != count {
		t.Errorf("%+v gave %v", h, got)
	}
	for _, m := range got {
		if want := truth(h)[m.Quantity]; !(math.Abs(m.Value-want) <= m.Uncertainty) {
			t.Errorf("%+v: %s is %.3f ± %.3f, and should be %.3f", h, m.Quantity, m.Value, m.Uncertainty, want)
		}
	}
}

// anyHomer is three sweeps of a homer that may be outside its limits.
func anyHomer(random *rand.Rand) synth.Homer {
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	h := synth.Homer{
		Start: between(0.05, 0.2), Frequency: VHF + between(-9000, 9000),
		From: between(1000, 1800), To: between(250, 700), Rate: between(1.5, 4.5), Curved: random.IntN(2) == 0,
	}
	if random.IntN(3) > 0 {
		h.Duty = between(0.33, 0.55)
	}
	if random.IntN(2) == 0 {
		h.From, h.To = h.To, h.From
	}
	h.Stop = h.Start + 3/h.Rate
	return h
}

func TestThreeSweepsOfAudio(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 100 {
		h := anyHomer(random)
		rate := []float64{8000, 11025, 22050, 48000}[i%4]
		r := synth.Receiver{Rate: rate, Center: h.Frequency, Level: 0.5, Noise: []float64{0, 0.01, 0.05}[i%3], Seed: uint64(i)}
		checkHolds(t, h, fromAudio(rate, r.AM(h.Stop+0.1*float64(i%2), h)), 4)
	}
}

func TestThreeSweepsOfIQ(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range 40 {
		h := anyHomer(random)
		r := synth.Receiver{Rate: []float64{24000, 48000, 96000}[i%3], Center: VHF, Level: 0.5, Noise: 0.05, Seed: uint64(i)}
		if i%10 == 0 {
			r.Rate, r.Center = 250_000, VHF-70_000
		}
		values := r.IQ(h.Stop+0.1, h)
		checkHolds(t, h, fromIQ(NewIQ(r.Rate, r.Center, 0), values), 5)
		checkHolds(t, h, fromIQ(NewIQ(r.Rate, 0, 0), values), 4)
	}
}

func TestUncertaintyIsSmallEnoughToJudgeBy(t *testing.T) {
	h := synth.NewHomer()
	r := synth.Receiver{Rate: 240_000, Center: VHF - 50_000, Level: 0.5, Noise: 0.02}
	got := fromIQ(NewIQ(r.Rate, r.Center, 0.5), r.IQ(2, h))
	checkHolds(t, h, got, 5)
	most := map[device.Quantity]float64{device.HomerFrequency: 70, device.SweepLow: 25, device.SweepHigh: 25, device.SweepRate: 0.02}
	for _, m := range got {
		if m.Uncertainty > most[m.Quantity] || m.Uncalibrated || m.Quantity == device.HomerFrequency && m.Uncertainty < 0.5*121.5 {
			t.Errorf("%+v", m)
		}
	}
}

func TestHarmonicHasItsOwnNames(t *testing.T) {
	h := synth.NewHomer()
	h.Frequency = UHF + 700
	r := synth.Receiver{Rate: 48000, Center: UHF, Level: 0.5, Noise: 0.01}
	got := fromIQ(NewIQ(r.Rate, r.Center, 0), r.IQ(1.2, h))
	if len(got) != 5 || got[0].Quantity != device.Homer243Frequency || !got[0].Uncalibrated || got[1].Quantity != device.Sweep243Low {
		t.Errorf("got %+v", got)
	}
}

func TestAnotherBeaconReplacesTheFirst(t *testing.T) {
	first, second := synth.NewHomer(), synth.NewHomer()
	first.Stop, second.Start, second.Stop, second.From = 4, 5, 6, 1750
	r := synth.Receiver{Rate: 12000, Center: VHF, Level: 0.5, Noise: 0.01}
	checkHolds(t, second, fromAudio(r.Rate, r.AM(7, first, second)), 4)
}

func TestNothingElseIsAHomer(t *testing.T) {
	m, err := frame.Parse("FFFED08E3301E240298056CF99F61503780B")
	if err != nil {
		t.Fatal(err)
	}
	burst, err := synth.NewBurst(m)
	if err != nil {
		t.Fatal(err)
	}
	steady, single := synth.NewHomer(), synth.NewHomer()
	steady.To, single.Stop = steady.From, 1.5/single.Rate
	var bursts []synth.Signal
	for burst.Frequency = VHF + 1000; burst.Start < 5; burst.Start += 0.53 {
		bursts = append(bursts, burst)
	}
	for name, signals := range map[string][]synth.Signal{"noise": nil, "bursts": bursts, "a steady tone": {steady}, "a sweep and a half": {single}} {
		seconds := 5.0
		if signals == nil {
			seconds = 30
		}
		r := synth.Receiver{Rate: 24000, Center: VHF, Level: 0.5, Noise: 0.02}
		for detector, hear := range map[string]func(float64, ...synth.Signal) []float32{"AM": r.AM, "FM": r.FM, "I/Q": r.IQ} {
			r.Now = 0
			got := fromAudio(r.Rate, hear(seconds, signals...))
			if r.Now = 0; detector == "I/Q" {
				got = fromIQ(NewIQ(r.Rate, 0, 0), hear(seconds, signals...))
			}
			if got != nil {
				t.Errorf("%s, by %s, gave %v", name, detector, got)
			}
		}
	}
}

// In noise a homer may go unmeasured, but what is said of it must hold.
func TestWeakSignalIsNotMisread(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var heard int
	for i := range 100 {
		h := anyHomer(random)
		r := synth.Receiver{Rate: 24000, Center: h.Frequency, Level: 0.5, Noise: 0.08 + 0.002*float64(i), Seed: uint64(i)}
		if got := fromAudio(r.Rate, r.AM(h.Stop, h)); got != nil {
			heard++
			checkHolds(t, h, got, 4)
		}
	}
	if heard < 30 {
		t.Errorf("only %d of 100 were measured", heard)
	}
}

func BenchmarkIQ(b *testing.B) {
	for _, level := range []float64{0, 0.5} {
		b.Run(fmt.Sprint("level ", level), func(b *testing.B) {
			r := synth.Receiver{Rate: 1_024_000, Center: VHF - 50_000, Level: level, Noise: 0.02}
			second, h := pairs(r.IQ(1, synth.NewHomer())), NewIQ(r.Rate, 0, 0)
			for b.Loop() {
				h.Write(second)
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "×real-time")
		})
	}
}

func BenchmarkAudio(b *testing.B) {
	for _, level := range []float64{0, 0.5} {
		b.Run(fmt.Sprint("level ", level), func(b *testing.B) {
			r := synth.Receiver{Rate: 48000, Center: VHF, Level: level, Noise: 0.02}
			second, a := r.AM(1, synth.NewHomer()), NewAudio(r.Rate, 0)
			for b.Loop() {
				a.Write(second)
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "×real-time")
		})
	}
}

// An airband receiver passes only 300 to 3000 Hz, which turns a square wave into spikes.
func TestThroughAVoiceFilter(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for i := range 40 {
		h := anyHomer(random)
		r := synth.Receiver{Rate: 24000, Center: h.Frequency, Level: 0.5, Noise: 0.01, Seed: uint64(i)}
		audio := r.AM(h.Stop, h)
		// A second-order Butterworth high-pass, as a state-variable filter.
		var band, low float32
		for j, v := range audio {
			const f = 2 * math.Pi * 300 / 24000
			low += f * band
			audio[j] = v - low - math.Sqrt2*band
			band += f * audio[j]
			if i%2 == 1 {
				audio[j] = -audio[j]
			}
		}
		checkHolds(t, h, fromAudio(r.Rate, audio), 4)
	}
}
