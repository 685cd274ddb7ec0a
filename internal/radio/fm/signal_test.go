package fm_test

import (
	"encoding/hex"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"beaconbench/device"
	"beaconbench/internal/radio/fm"
)

// Messages from C/S T.001 Annex B and the AMSA decoder's samples.
const (
	short    = "FFFE2F56E6804002202009655250"
	long     = "FFFED08DB345B146202DDF3C71F59BAB7072"
	national = "FFFE2F9F7B00F9E8EC737E5312378A1802B0"
	obsolete = "FFFED01F761CC073A3CE72E682B7"
)

var messages = []string{short, long, national, obsolete}

// A link is a beacon, white noise, and an FM receiver with its squelch open.
type link struct {
	rate    float64 // of the audio
	channel float64 // width in Hz, or 0 for all that the rate holds
	cn0     float64 // dB-Hz
	offset  float64 // Hz
	bitRate float64
}

var strong = link{rate: 48000, channel: 12000, cn0: 70, bitRate: 400}

// Seconds of noise on each side of a burst, and to its first bit.
const (
	margin   = 0.1
	firstBit = margin + 0.16
)

// phase returns the modulation of C/S T.001 2.3.5 at a time in bits, with edges
// of 150 µs.
func phase(bits []byte, t float64) float64 {
	level := func(half int) float64 {
		if half < 0 {
			return 0
		}
		half = min(half, 16*len(bits)-1)
		bit := int(bits[half/16]>>(7-half/2%8)) & 1
		return 1.1 * float64(2*(bit^half&1)-1)
	}
	edge := int(math.Round(2 * t))
	part := max(0, min(1, 0.5+(t-float64(edge)/2)/(150e-6/0.9*400)))
	return level(edge-1)*(1-part) + level(edge)*part
}

func (l link) audio(rng *rand.Rand, message string) []float32 {
	bits, err := hex.DecodeString(message)
	if err != nil {
		panic(err)
	}
	end := firstBit + float64(8*len(bits))/l.bitRate
	sigma := math.Sqrt(l.rate / math.Pow(10, l.cn0/10) / 2)
	iq := make([]complex128, int((end+margin)*l.rate))
	jitter := rng.Float64()
	for i := range iq {
		iq[i] = complex(sigma*rng.NormFloat64(), sigma*rng.NormFloat64())
		if t := (float64(i) + jitter) / l.rate; t >= margin && t < end {
			iq[i] += cmplx.Rect(1, 2*math.Pi*l.offset*t+phase(bits, (t-firstBit)*l.bitRate))
		}
	}
	if l.channel > 0 {
		iq = channelFilter(iq, l.channel/l.rate)
	}
	audio := make([]float32, len(iq))
	for i := 1; i < len(iq); i++ {
		audio[i] = float32(cmplx.Phase(iq[i]*cmplx.Conj(iq[i-1])) / math.Pi)
	}
	return audio
}

func channelFilter(iq []complex128, width float64) []complex128 {
	const half = 24
	var taps [2 * half]float64
	for i := range taps {
		x := float64(i) - half + 0.5
		taps[i] = math.Sin(math.Pi*width*x) / x * (0.54 + 0.46*math.Cos(math.Pi*x/half))
	}
	out := make([]complex128, len(iq))
	for i := half; i < len(iq)-half; i++ {
		var re, im float64
		for j, z := range iq[i-half : i+half] {
			re, im = re+real(z)*taps[j], im+imag(z)*taps[j]
		}
		out[i] = complex(re, im)
	}
	return out
}

func apply(audio []float32, f func(i int, v float64) float64) []float32 {
	out := make([]float32, len(audio))
	for i, v := range audio {
		out[i] = float32(f(i, float64(v)))
	}
	return out
}

// lowPass and highPass have one pole, at a corner given as a fraction of the rate.
func lowPass(audio []float32, corner float64) []float32 {
	var y float64
	a := 1 - math.Exp(-2*math.Pi*corner)
	return apply(audio, func(_ int, v float64) float64 { y += a * (v - y); return y })
}

func highPass(audio []float32, corner float64) []float32 {
	low := lowPass(audio, corner)
	return apply(audio, func(i int, v float64) float64 { return v - float64(low[i]) })
}

// butterworth has two poles.
func butterworth(audio []float32, corner float64, high bool) []float32 {
	k := math.Tan(math.Pi * corner)
	gain, middle := k*k, 2.0
	if high {
		gain, middle = 1, -2
	}
	var x1, x2, y1, y2 float64
	return apply(audio, func(_ int, x float64) float64 {
		y := (gain*(x+middle*x1+x2) - 2*(k*k-1)*y1 - (1-math.Sqrt2*k+k*k)*y2) / (1 + math.Sqrt2*k + k*k)
		x1, x2, y1, y2 = x, x1, y, y1
		return y
	})
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 406)) }

func receiver(t testing.TB, rate float64) *fm.Receiver {
	t.Helper()
	r, err := fm.New(rate)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func hear(t testing.TB, rate float64, audio []float32) []device.Burst {
	t.Helper()
	r := receiver(t, rate)
	return append(r.Write(audio), r.Flush()...)
}

// texts gives each burst as its hex, followed by any damage.
func texts(bursts []device.Burst) (all []string) {
	for _, b := range bursts {
		all = append(all, b.Message.String()+b.Damage)
	}
	return all
}

func expect(t *testing.T, got []device.Burst, want ...string) {
	t.Helper()
	if !slices.Equal(texts(got), want) {
		t.Errorf("heard %q, want %q", texts(got), want)
	}
}
