package limits

import "beaconbench/device"

// A Graph is a plot with its axes, for the screens and for paper alike.
type Graph struct {
	// Label names both axes with their units.
	Label string
	// The values run from Left to Right, and are drawn between Bottom and Top.
	Left, Right, Bottom, Top float64
	Values                   []float32
	// Guides are the heights of the lines to read the curve against.
	Guides []float64
}

// Graphs returns a burst's phase and its spectrum. One that it lacks has no Values.
func Graphs(b device.Burst) (phase, spectrum Graph) {
	end := func(p device.Plot) float64 { return p.Start + p.Step*float64(len(p.Values)-1) }
	return Graph{"Phase in rad, against ms", b.Phase.Start, end(b.Phase), -1.65, 1.65, b.Phase.Values, []float64{-1.1, 0, 1.1}},
		Graph{"Spectrum in dB, against kHz", b.Spectrum.Start / 1e3, end(b.Spectrum) / 1e3, -60, 0, b.Spectrum.Values, []float64{-60, -40, -20, 0}}
}
