package iq_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"beaconbench/device"
	"beaconbench/internal/radio/iq"
)

func describe(bursts []device.Burst) string {
	var lines []string
	for _, b := range bursts {
		lines = append(lines, fmt.Sprintf("%s damage %q caution %q %v", b.Message, b.Damage, b.Caution, b.Measurements))
	}
	return "[" + strings.Join(lines, "\n") + "]"
}

// expect checks that bursts are the given messages, with no damage.
func expect(t *testing.T, bursts []device.Burst, messages ...string) {
	t.Helper()
	if !slices.EqualFunc(bursts, messages, func(b device.Burst, m string) bool { return b.Message.String() == m && b.Damage == "" }) {
		t.Fatalf("heard %s, want %v", describe(bursts), messages)
	}
	if _, err := json.Marshal(bursts); err != nil {
		t.Error(err)
	}
}

func with(message string, change func(*beacon)) beacon {
	b := nominal(message)
	change(&b)
	return b
}

func TestRecording(t *testing.T) {
	raw, err := os.ReadFile("../../../../shared/samples/recordings/generated-40000.cf32")
	if err != nil {
		t.Skip("the third-party recordings are not beside this checkout")
	}
	s := scene{40e3, make([]complex64, len(raw)/8)}
	if err := binary.Read(bytes.NewReader(raw), binary.LittleEndian, s.samples); err != nil {
		t.Fatal(err)
	}
	got := s.hear(t)
	expect(t, got, "FFFED08E3301E240298056CF99F61503780B")
	_, timed := find(got[0], device.Preamble)
	if m, _ := find(got[0], device.PhasePositive); timed || math.Abs(m.Value-1.1) > 0.01 || got[0].Caution != "" {
		t.Errorf("heard %s, want 1.1 rad, no preamble and no caution", describe(got))
	}
}

// TestReception checks that each trouble leaves one burst, honestly measured.
func TestReception(t *testing.T) {
	same := func(*beacon) {}
	asIs := func(s scene) scene { return s }
	noisy := func(cn0 float64) func(scene) scene { return func(s scene) scene { return s.noise(seeded(2), cn0) } }
	at := func(f float64) func(*beacon) { return func(b *beacon) { b.frequency = f } }
	for _, c := range []struct {
		name    string
		change  func(*beacon)
		spoil   func(scene) scene
		caution string
		absent  []device.Quantity
	}{
		{name: "no noise", change: same, spoil: asIs},
		{name: "square edges", change: func(b *beacon) { b.rise, b.fall, b.ramp, b.on = 0, 0, 0, 0.20001 }, spoil: asIs},
		{name: "at the centre", change: at(0), spoil: noisy(70)},
		{name: "near the edge", change: at(-20e3), spoil: noisy(70)},
		{name: "drift", change: func(b *beacon) { b.drift = 60 }, spoil: noisy(45)},
		{name: "no residual carrier", change: func(b *beacon) { b.positive, b.negative = 1.5, -1.5 }, spoil: noisy(45)},
		{name: "DC spike", change: at(300), spoil: func(s scene) scene { return noisy(60)(s).tone(0, 1) }},
		{name: "beside the DC spike", change: at(59), spoil: func(s scene) scene { return noisy(70)(s).tone(0, 0.5) }},
		{name: "on the DC spike", change: at(4), spoil: func(s scene) scene { return noisy(60)(s).tone(0, 0.5) }},
		{name: "steady carriers", change: same, spoil: func(s scene) scene { return noisy(50)(s).tone(-9e3, 1).tone(15e3, 0.1) }},
		{name: "eight bits", change: same, spoil: func(s scene) scene { return s.digitise(0.2) }},
		{name: "image", change: at(9e3), spoil: func(s scene) scene {
			return noisy(80)(s.apply(func(_ float64, z complex128) complex128 { return z + 0.05*cmplx.Conj(z) }))
		}},
		{
			name: "overload", change: at(2469), spoil: func(s scene) scene { return noisy(80)(s).digitise(50) },
			caution: "overloaded", absent: []device.Quantity{device.PhasePositive, device.Rise},
		},
		{name: "wandering carrier", change: same, spoil: func(s scene) scene {
			return noisy(75)(s).apply(func(t float64, z complex128) complex128 { return z * cmplx.Rect(1, 0.1*math.Sin(50*t)) })
		}},
		{
			name: "sidebands stronger than the carrier", change: func(b *beacon) { b.positive, b.negative = 1.5, -1.3 },
			spoil: func(s scene) scene { return noisy(70)(s).cut(0.358, 0.72) },
		},
		{name: "inverted", change: func(b *beacon) { b.frequency, b.positive = 0, 0.8 }, caution: "inverted", spoil: func(s scene) scene {
			return noisy(60)(s).apply(func(_ float64, z complex128) complex128 { return cmplx.Conj(z) })
		}},
		{name: "not a number", change: same, spoil: func(s scene) scene {
			s.samples[100] = complex(float32(math.NaN()), float32(math.Inf(1)))
			return s
		}},
		{
			name: "late start", change: same, spoil: func(s scene) scene { return noisy(60)(s).cut(0.33, 0.9) },
			absent: []device.Quantity{device.Preamble, device.BurstLength},
		},
		{
			name: "bits alone", change: same, spoil: func(s scene) scene { return noisy(60)(s).cut(0.358, 0.72) },
			absent: []device.Quantity{device.Preamble, device.BurstLength, device.PhasePositive},
		},
		{
			name: "ends with the last bit", change: same, spoil: func(s scene) scene { return noisy(60)(s).cut(0, 0.72) },
			absent: []device.Quantity{device.BurstLength},
		},
		{name: "weak", change: same, spoil: noisy(38), absent: []device.Quantity{device.Preamble, device.Rise, device.Fall}},
	} {
		t.Run(c.name, func(t *testing.T) {
			b := with(longTest, c.change)
			got := c.spoil(newScene(48e3, 0.9).send(b)).hear(t)
			expect(t, got, longTest)
			if caution := got[0].Caution; !strings.Contains(caution, c.caution) || c.caution == "" && caution != "" {
				t.Errorf("the caution is %q, want %q", caution, c.caution)
			}
			for q, want := range b.truth() {
				if m, ok := find(got[0], q); ok && (slices.Contains(c.absent, q) || math.Abs(m.Value-want) > m.Uncertainty) {
					t.Errorf("measured %+v, and the truth is %g", m, want)
				}
			}
		})
	}
}

func TestMessagesComeAsSent(t *testing.T) {
	for name, message := range map[string]string{
		"short":                  shortNormal,
		"self-test cut at 112":   longTest[:28],
		"bit 25 wrong":           "FFFED010" + longTest[8:],
		"BCH-1 beyond repair":    longTest[:12] + "0000" + longTest[16:],
		"frame sync of neither":  "FFFEDF" + longTest[6:],
		"sync again in the data": "FFFED0" + "90FFFE2F" + longTest[14:],
		"PDF-2 stuck":            longTest[:28] + "FFFFFFFF",
		"mostly zeros":           "FFFE2F4E3E00000000000B8D6840",
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, newScene(24e3, 0.9).send(nominal(message)).noise(seeded(3), 55).hear(t), message)
		})
	}
}

func TestDamage(t *testing.T) {
	record := func(b beacon) scene { return newScene(24e3, 1.2).send(b) }
	fade := func(t float64, z complex128) complex128 {
		if bit := (t-0.36)*400 + 1; bit >= 109 && bit < 110 {
			return 0
		}
		return z
	}
	for want, s := range map[string]scene{
		"samples end at bit 60":  record(nominal(longTest)).cut(0, 0.51),
		"samples end at bit 112": record(nominal(longTest)).cut(0, 0.6401),
		"samples end before":     record(nominal(longTest)).cut(0, 0.37),
		"stops at bit 128":       record(nominal(longTest[:32])),
		"stops at bit 104":       record(nominal(shortTest[:26])),
		"sync was not received":  record(nominal(longTest)).cut(0.45, 1.2),
		"no message":             record(with("", func(b *beacon) { b.preamble = 0.44 })),
		"bit 109":                record(nominal(shortTest)).apply(fade),
	} {
		if got := s.noise(seeded(4), 60).hear(t); len(got) != 1 || !strings.Contains(got[0].Damage, want) {
			t.Errorf("heard %s, want one burst with damage %q", describe(got), want)
		}
	}
}

func TestCarriersAreNotBursts(t *testing.T) {
	s := newScene(24e3, 6).noise(seeded(5), 60).tone(0, 0.3).tone(-7e3, 0.5).tone(3e3, 0.006)
	s.apply(func(t float64, z complex128) complex128 {
		if t < 2 {
			return z
		}
		return z + cmplx.Rect(0.3, 2*math.Pi*8e3*t+math.Sin(2*math.Pi*400*t))
	})
	expect(t, s.hear(t))
	expect(t, newScene(24e3, 1).hear(t))
	expect(t, newScene(24e3, 0).hear(t))
}

func TestCrowdedBand(t *testing.T) {
	s := newScene(48e3, 3.2)
	for _, b := range []beacon{
		nominal(shortTest),
		with(longNormal, func(b *beacon) { b.on, b.amplitude = 0.7, 0.05 }),
		with(longNormal, func(b *beacon) { b.on = 1.3 }),
		with(longTest, func(b *beacon) { b.on, b.frequency = 2.1, -3000 }),
		with(shortNormal, func(b *beacon) { b.on, b.frequency = 2.2, 0 }),
		with(shortTest, func(b *beacon) { b.on, b.frequency, b.amplitude = 2.35, 12000, 0.06 }),
	} {
		s.send(b)
	}
	whole := s.noise(seeded(6), 65).hear(t)
	expect(t, whole, shortTest, longNormal, longNormal, longTest, shortNormal, shortTest)

	r, err := iq.New(iq.Config{Rate: s.rate})
	if err != nil {
		t.Fatal(err)
	}
	var pieces []device.Burst
	for block := range slices.Chunk(s.samples, 37) {
		pieces = append(pieces, r.Write(block)...)
	}
	if pieces = append(pieces, r.Flush()...); !reflect.DeepEqual(pieces, whole) {
		t.Errorf("small blocks gave %s, and one block %s", describe(pieces), describe(whole))
	}
}

func TestFrequency(t *testing.T) {
	s := newScene(250e3, 0.8).send(with(shortTest, func(b *beacon) { b.frequency = -110e3 })).noise(seeded(7), 60)
	for _, c := range []struct {
		cfg              iq.Config
		q                device.Quantity
		value, leastOpen float64
		uncalibrated     bool
	}{
		{iq.Config{}, device.FrequencyOffset, -110e3, 0, true},
		{iq.Config{Center: 406.15e6}, device.Frequency, 406.04e6, 0, true},
		{iq.Config{Center: 406.15e6, ClockPPM: 1}, device.Frequency, 406.04e6, 406, false},
	} {
		c.cfg.Rate = s.rate
		got := s.hearWith(t, c.cfg)
		expect(t, got, shortTest)
		if m, _ := find(got[0], c.q); math.Abs(m.Value-c.value) > 1 || m.Uncertainty < c.leastOpen || m.Uncalibrated != c.uncalibrated {
			t.Errorf("%+v gave %+v", c.cfg, m)
		}
	}
	expect(t, s.hearWith(t, iq.Config{Rate: s.rate, Center: 406.0e6}))
}

func TestPlots(t *testing.T) {
	got := newScene(96e3, 0.8).send(nominal(shortTest)).noise(seeded(8), 80).hear(t)
	expect(t, got, shortTest)
	at := func(p device.Plot, x float64) float64 { return float64(p.Values[int(math.Round((x-p.Start)/p.Step))]) }
	for ms, want := range map[float64]float64{-1: 0, 0.6: 1.1, 1.9: -1.1, 3.1: 1.1} {
		if phase := at(got[0].Phase, ms); math.Abs(phase-want) > 0.06 {
			t.Errorf("the phase at %g ms is %g, want %g", ms, phase, want)
		}
	}
	// The carrier has all the power for 160 ms, and cos² 1.1 of it for 280 ms: -3.1 dBc.
	if carrier, far := at(got[0].Spectrum, 0), at(got[0].Spectrum, 10e3); carrier > -2 || carrier < -4 || far > -30 {
		t.Errorf("the spectrum is %g dB at the carrier and %g dB at 10 kHz", carrier, far)
	}
}

func TestNewRefuses(t *testing.T) {
	for want, cfg := range map[string]iq.Config{
		"rate of 240 ":             {Rate: 240},
		"rate of NaN":              {Rate: math.NaN()},
		"121.3800 to 121.6200 MHz": {Rate: 240e3, Center: 121.5e6},
		"-1 ppm":                   {Rate: 240e3, ClockPPM: -1},
	} {
		if _, err := iq.New(cfg); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gave %v, want %q", cfg, err, want)
		}
	}
}
