package synth

import "math"

// A Homer is a carrier whose amplitude carries a swept tone: ICAO Annex 10, Volume III, 5.2.1.
type Homer struct {
	// Start and Stop are when it is on, in seconds.
	Start, Stop float64
	// Frequency is the carrier's. Each sweep runs From one pitch To another. All are in hertz.
	Frequency, From, To float64
	// Rate is in sweeps a second.
	Rate float64
	// Duty is the part of each cycle for which a square tone is on. With zero, the tone is a sine.
	Duty float64
	// Curved makes the pitch change by ratio, as from a capacitor, rather than evenly.
	Curved bool
}

// NewHomer returns the homer of a sound ELT, which is always on.
func NewHomer() Homer {
	return Homer{Stop: math.Inf(1), Frequency: 121_500_350, From: 1450, To: 450, Rate: 3, Duty: 0.4}
}

// Carrier returns the homer's frequency.
func (h Homer) Carrier() float64 { return h.Frequency }

// At returns the amplitude and the phase at a time.
func (h Homer) At(t float64) (amplitude, phase float64) {
	const depth = 0.95
	if t < h.Start || t >= h.Stop {
		return 0, 0
	}
	sweeps, part := math.Modf((t - h.Start) * h.Rate)
	_, cycle := math.Modf(sweeps*h.cycles(1) + h.cycles(part))
	tone := math.Sin(2 * math.Pi * cycle)
	if h.Duty > 0 {
		// The edges take a twentieth of a cycle, as in a transmitter that keeps to its channel.
		tone = min(max((h.Duty/2-math.Abs(cycle-0.5))*40, -1), 1)
	}
	return (1 + depth*tone) / (1 + depth), 0
}

// cycles returns how many cycles of the tone a part of one sweep holds.
func (h Homer) cycles(part float64) float64 {
	if k := math.Log(h.To / h.From); h.Curved && k != 0 {
		return h.From * math.Expm1(k*part) / k / h.Rate
	}
	return (h.From + (h.To-h.From)*part/2) * part / h.Rate
}
