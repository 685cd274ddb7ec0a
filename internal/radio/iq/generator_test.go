package iq_test

import (
	"encoding/hex"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"beaconbench/device"
	"beaconbench/internal/radio/iq"
)

// Messages from C/S T.001 Annex B and the Cospas-Sarsat coding guide, with syncs added.
const (
	shortNormal = "FFFE2F56E6804002202009655250"
	shortTest   = "FFFED056E6804002202009655250"
	longNormal  = "FFFE2F90127B92922BC022FF103504422535"
	longTest    = "FFFED090127B92922BC022FF103504422535"
)

// A curve goes from 0 to 1 as x does. reaches is its inverse.
type curve struct{ at, reaches func(float64) float64 }

var (
	straight = curve{func(x float64) float64 { return x }, func(y float64) float64 { return y }}
	cosine   = curve{
		func(x float64) float64 { return (1 - math.Cos(math.Pi*x)) / 2 },
		func(y float64) float64 { return math.Acos(1-2*y) / math.Pi },
	}
)

// step returns the curve at time t from its middle, when it lasts for length.
func (c curve) step(t, length float64) float64 {
	switch {
	case t >= length/2:
		return 1
	case t <= -length/2:
		return 0
	}
	return c.at(t/length + 0.5)
}

// A beacon sends one burst as C/S T.001 2.2 and 2.3 describe it. Times are in seconds.
type beacon struct {
	message          string
	on               float64 // when the power passes 90 %
	amplitude, phase float64
	frequency, drift float64 // at the middle of the burst
	preamble, rate   float64
	positive         float64
	negative         float64
	rise, fall       float64 // from 0.9 of one phase to 0.9 of the other
	late             float64 // by which every fall is delayed
	ramp             float64 // of the amplitude, from none to full
	overrun          float64 // for which the carrier outlasts the last bit
	spur, spurAt     float64 // a tone's amplitude against the carrier's, and its distance
	curve            curve
}

func nominal(message string) beacon {
	return beacon{
		message: message, on: 0.2, amplitude: 0.3, frequency: 1234.5, preamble: 0.16, rate: 400,
		positive: 1.1, negative: -1.1, rise: 150e-6, fall: 150e-6, ramp: 0.001, curve: cosine,
	}
}

func (b beacon) length() float64 { return b.preamble + float64(4*len(b.message))/b.rate }

// share returns how far through a rise the phase is at a level.
func (b beacon) share(level float64) float64 {
	return b.curve.reaches((level - b.negative) / (b.positive - b.negative))
}

// edges returns the whole length of a rise and of a fall.
func (b beacon) edges() (rise, fall float64) {
	part := b.share(0.9*b.positive) - b.share(0.9*b.negative)
	return b.rise / part, b.fall / part
}

// truth returns what an ideal instrument would measure.
func (b beacon) truth() map[device.Quantity]float64 {
	rise, fall := b.edges()
	tau1 := 0.5/b.rate + b.late - (rise+fall)*(b.share(0.1*b.positive)-0.5)
	tau2 := 0.5/b.rate - b.late + (rise+fall)*(b.share(0.1*b.negative)-0.5)
	return map[device.Quantity]float64{
		device.FrequencyOffset: b.frequency, device.Preamble: 1e3 * b.preamble, device.BurstLength: 1e3 * b.length(),
		device.BitRate: b.rate, device.PhasePositive: b.positive, device.PhaseNegative: b.negative,
		device.Rise: 1e6 * b.rise, device.Fall: 1e6 * b.fall, device.Symmetry: math.Abs(tau1-tau2) / (tau1 + tau2),
		device.Drift: b.drift, device.PowerRise: 1e3 * b.ramp * (b.curve.reaches(math.Sqrt(0.9)) - b.curve.reaches(math.Sqrt(0.1))),
	}
}

// A scene is a recording under construction.
type scene struct {
	rate    float64
	samples []complex64
}

func newScene(rate, seconds float64) scene {
	return scene{rate, make([]complex64, int(rate*seconds))}
}

func (s scene) send(b beacon) scene {
	packed, _ := hex.DecodeString(b.message)
	levels := []float64{0} // the preamble, then each half-bit
	for i := range 8 * len(packed) {
		if packed[i/8]<<(i%8)&0x80 != 0 {
			levels = append(levels, b.positive, b.negative)
		} else {
			levels = append(levels, b.negative, b.positive)
		}
	}
	rise, fall := b.edges()
	beyond := b.ramp * (b.curve.reaches(math.Sqrt(0.9)) - 0.5)
	for i := max(int((b.on-b.ramp)*s.rate), 0); i < min(int((b.on+b.length()+b.overrun+b.ramp)*s.rate)+1, len(s.samples)); i++ {
		t := float64(i)/s.rate - b.on
		phase := 0.0
		if len(packed) > 0 {
			n := min(max(int(math.Round((t-b.preamble)*2*b.rate)), 0), len(levels)-2)
			since, from, to := t-b.preamble-float64(n)/2/b.rate, levels[n], levels[n+1]
			if phase = from + (to-from)*b.curve.step(since, rise); to < from {
				phase = from + (to-from)*b.curve.step(since-b.late, fall)
			}
		}
		size := b.amplitude * b.curve.step(t+beyond, b.ramp) * b.curve.step(b.length()+b.overrun+beyond-t, b.ramp)
		t -= b.length() / 2
		s.samples[i] += complex64(cmplx.Rect(size, b.phase+phase+2*math.Pi*t*(b.frequency+b.drift*t/2)))
		s.samples[i] += complex64(cmplx.Rect(size*b.spur, 2*math.Pi*t*(b.frequency+b.spurAt)))
	}
	return s
}

// noise adds white noise that leaves a carrier of the nominal amplitude at cn0 dB-Hz.
func (s scene) noise(random *rand.Rand, cn0 float64) scene {
	sigma := 0.3 * math.Sqrt(s.rate/2/math.Pow(10, cn0/10))
	return s.apply(func(_ float64, z complex128) complex128 {
		return z + complex(sigma*random.NormFloat64(), sigma*random.NormFloat64())
	})
}

func (s scene) tone(frequency, amplitude float64) scene {
	return s.apply(func(t float64, z complex128) complex128 { return z + cmplx.Rect(amplitude, 1+2*math.Pi*frequency*t) })
}

// digitise clips and rounds as an 8-bit receiver does.
func (s scene) digitise(gain float64) scene {
	convert := func(x float64) float64 { return min(max(math.Round(127.5+127.5*gain*x), 0), 255)/127.5 - 1 }
	return s.apply(func(_ float64, z complex128) complex128 { return complex(convert(real(z)), convert(imag(z))) })
}

func (s scene) apply(f func(t float64, z complex128) complex128) scene {
	for i, z := range s.samples {
		s.samples[i] = complex64(f(float64(i)/s.rate, complex128(z)))
	}
	return s
}

func (s scene) cut(from, to float64) scene {
	return scene{s.rate, s.samples[int(from*s.rate):int(to*s.rate)]}
}

func (s scene) hear(t testing.TB) []device.Burst { return s.hearWith(t, iq.Config{Rate: s.rate}) }

func (s scene) hearWith(t testing.TB, cfg iq.Config) []device.Burst {
	t.Helper()
	r, err := iq.New(cfg)
	if err != nil {
		t.Fatal(err)
	}
	return append(r.Write(s.samples), r.Flush()...)
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(406, uint64(seed))) }

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

func find(b device.Burst, q device.Quantity) (device.Measurement, bool) {
	for _, m := range b.Measurements {
		if m.Quantity == q {
			return m, true
		}
	}
	return device.Measurement{}, false
}
