package synth

import (
	"math"
	"testing"

	"beaconbench/frame"
)

func burstOf(t *testing.T, hex string) Burst {
	t.Helper()
	m, err := frame.Parse(hex)
	if err != nil {
		t.Fatal(err)
	}
	b, err := NewBurst(m)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// The figures are those of C/S T.001 2.2.2, 2.3.5 and 2.3.6.
func TestBurstKeepsToTheStandard(t *testing.T) {
	b := burstOf(t, "FFFED08E3301E240298056CF99F61503780B")
	const zero = 0.160 + 15*0.0025 // Bit 16 is the first zero.
	for _, c := range []struct{ at, power, phase float64 }{
		{-0.001, 0, 0}, {0, 0.9, 0}, {0.159, 1, 0},
		{0.1606, 1, 1.1}, {0.1619, 1, -1.1}, {zero + 0.0006, 1, -1.1}, {zero + 0.0019, 1, 1.1},
		{0.1625 - 60e-6, 1, -0.99}, {0.1625 + 60e-6, 1, 0.99},
		{0.520, 0.9, -1.1}, {0.521, 0, 0},
	} {
		if amplitude, phase := b.At(c.at); math.Abs(amplitude*amplitude-c.power) > 1e-6 || math.Abs(phase-c.phase) > 1e-6 {
			t.Errorf("at %g s the power is %g and the phase %g; want %g and %g", c.at, amplitude*amplitude, phase, c.power, c.phase)
		}
	}
	if end := burstOf(t, "FFFE2F56E680400220200965526A").End(); math.Abs(end-0.440) > 1e-9 {
		t.Errorf("a short burst lasts %g s", end)
	}
}

func TestAnIDAloneCannotBeSent(t *testing.T) {
	m, err := frame.Parse("ADCD00800440401")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := NewBurst(m); err == nil {
		t.Error("no error")
	}
}

func TestHomerSweepsDown(t *testing.T) {
	h := Homer{Stop: 1, From: 1600, To: 400, Rate: 2, Duty: 0.4}
	// The mean pitches of a sweep's halves are 1300 and 700 Hz.
	for half, want := range []int{325, 175} {
		cycles, was := 0, false
		for i := range 25_000 {
			amplitude, _ := h.At(0.25*float64(half) + float64(i)*1e-5)
			if amplitude > 0.5 && !was {
				cycles++
			}
			was = amplitude > 0.5
		}
		if cycles != want {
			t.Errorf("half %d has %d cycles, want %d", half, cycles, want)
		}
	}
}
