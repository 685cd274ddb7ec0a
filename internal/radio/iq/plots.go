package iq

import (
	"math"
	"math/cmplx"
	"slices"

	"beaconbench/device"
	"beaconbench/internal/radio/dsp"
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

// spectrumPlot draws the mean spectrum of the burst in bins of up to 100 Hz,
// the bandwidth of the mask in C/S T.001 figure 2.4.
func (m *meter) spectrumPlot() device.Plot {
	const floor = -100
	n := dsp.PowerOfTwo(m.wide.Rate / 100)
	fft, window := dsp.NewFFT(n), dsp.Hann(n)
	frame, powers := make([]complex128, n), make([]float64, min(n, plotPoints)-1)
	reach := len(powers) / 2
	for samples := m.wide.Samples; len(samples) >= n; samples = samples[n/2:] {
		for i, w := range window {
			frame[i] = dsp.Scale(samples[i], w)
		}
		fft.Transform(frame)
		for i := range powers {
			powers[i] += dsp.Power(frame[(i-reach)&(n-1)])
		}
	}
	step := m.wide.Rate / float64(n)
	plot := device.Plot{Start: -float64(reach) * step, Step: step}
	peak := slices.Max(powers)
	for _, p := range powers {
		plot.Values = append(plot.Values, float32(max(math.Round(100*math.Log10(p/peak))/10, floor)))
	}
	return plot
}
