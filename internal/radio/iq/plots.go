package iq

import (
	"math"
	"math/cmplx"

	"beaconbench/device"
)

const plotPoints = 256

// phasePlot draws the end of the preamble and the first four bits, from the
// start of the modulation. middle is the phase of the track from the preamble's.
func (m *meter) phasePlot(middle float64) device.Plot {
	plot := device.Plot{Start: -2.5, Step: 0.05, Values: make([]float32, plotPoints)}
	area := m.wide.Between(m.time(-2), m.time(7)).Integral()
	// A weak signal is smoothed until its noise is a tenth of a radian.
	width := min(max(50/m.cn0, plot.Step/1e3), m.period/4)
	for i := range plot.Values {
		t := m.start + (plot.Start+float64(i)*plot.Step)/1e3
		phase := middle + cmplx.Phase(area.Mean(t-width/2, t+width/2))
		plot.Values[i] = float32(math.Round(100*phase) / 100)
	}
	return plot
}
