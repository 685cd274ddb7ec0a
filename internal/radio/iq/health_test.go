package iq_test

import (
	"math"
	"testing"

	"beaconbench/device"
)

// sick says whether a figure is beyond doubt outside its limit in C/S T.001 2.3.
var sick = map[device.Quantity]func(value, doubt float64) bool{
	device.Overrun:    func(v, doubt float64) bool { return v-doubt > 5.2 },
	device.PowerRise:  func(v, doubt float64) bool { return v-doubt > 5 },
	device.MaskMargin: func(v, doubt float64) bool { return v+doubt < 0 },
	device.Drift:      func(v, doubt float64) bool { return math.Abs(v)-doubt > 25 },
}

func TestASickTransmitter(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		change func(*beacon)
		shows  device.Quantity
	}{
		"stays on":          {func(b *beacon) { b.overrun = 0.6 }, device.Overrun},
		"stays on for ever": {func(b *beacon) { b.overrun = 9 }, device.Overrun},
		"slow rise":         {func(b *beacon) { b.ramp = 0.012 / 0.632; b.curve = straight }, device.PowerRise},
		"slow curved rise":  {func(b *beacon) { b.ramp = 0.025 }, device.PowerRise},
		"spur above":        {func(b *beacon) { b.spur, b.spurAt = 0.178, 15e3 }, device.MaskMargin},
		"spur near":         {func(b *beacon) { b.spur, b.spurAt = 0.178, -5e3 }, device.MaskMargin},
		"faint spur":        {func(b *beacon) { b.spur, b.spurAt = 0.06, -13e3 }, device.MaskMargin},
		"drifts up":         {func(b *beacon) { b.drift = 100 }, device.Drift},
		"drifts down":       {func(b *beacon) { b.drift = -100 }, device.Drift},
	} {
		for i, cn0 := range []float64{56, 65, 85} {
			b := nominal([]string{longTest, shortTest}[i%2])
			b.frequency = []float64{15e3, -1234, 31e3}[i]
			if name == "spur above" && i == 0 {
				b.frequency = 5e3
			}
			c.change(&b)
			heard := newScene(128e3, 1.8).send(b).noise(seeded(i), cn0).hear(t)
			if len(heard) != 1 || heard[0].Message.String() != b.message || heard[0].Damage != "" {
				t.Errorf("%s at %g dB-Hz: heard %d bursts: %v", name, cn0, len(heard), texts(heard))
				continue
			}
			for q, isSick := range sick {
				if m, ok := find(heard[0], q); (ok && isSick(m.Value, m.Uncertainty)) != (q == c.shows) {
					t.Errorf("%s at %g dB-Hz: %s is %+v", name, cn0, q, m)
				}
			}
		}
	}
}

func texts(bursts []device.Burst) (all []string) {
	for _, b := range bursts {
		all = append(all, b.Message.String()+b.Damage)
	}
	return all
}

func TestTheReceiversFaultsAreNotTheBeacons(t *testing.T) {
	t.Parallel()
	other := nominal(shortTest[:6] + "56EE00000000002C11CFD0")
	other.frequency, other.on, other.amplitude = -9e3, 0.17, 0.1
	for name, spoil := range map[string]func(scene) scene{
		"nothing":            func(s scene) scene { return s },
		"DC spike":           func(s scene) scene { return s.tone(0, 0.2) },
		"a steady neighbour": func(s scene) scene { return s.tone(-4321, 0.1) },
		"another beacon":     func(s scene) scene { return s.send(other) },
		"image": func(s scene) scene {
			return s.apply(func(_ float64, z complex128) complex128 { return complex(1.15*real(z), imag(z)+0.15*real(z)) })
		},
		"compression": func(s scene) scene {
			return s.apply(func(_ float64, z complex128) complex128 {
				return complex(math.Tanh(4*real(z)), math.Tanh(4*imag(z))) / 2
			})
		},
		"clipping":   func(s scene) scene { return s.digitise(6) },
		"eight bits": func(s scene) scene { return s.digitise(0.3) },
	} {
		for i, cn0 := range []float64{42, 50, 62, 75, 90} {
			b := nominal(longTest)
			b.frequency, b.rise, b.fall = 4e3+5.3e3*float64(i), 50e-6, 50e-6
			heard := spoil(newScene(128e3, 1.2).send(b).noise(seeded(i), cn0)).hear(t)
			if len(heard) == 0 {
				t.Errorf("%s at %g dB-Hz: nothing heard", name, cn0)
			}
			for _, burst := range heard {
				for q, isSick := range sick {
					// It may not even be in doubt.
					if m, ok := find(burst, q); ok && isSick(m.Value, -m.Uncertainty) || !ok && name == "nothing" && cn0 >= 75 && q != device.Overrun {
						t.Errorf("%s at %g dB-Hz: %s is %+v", name, cn0, q, m)
					}
				}
			}
		}
	}
}
