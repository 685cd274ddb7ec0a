package limits

import (
	"math"
	"slices"

	"beaconbench/device"
	"beaconbench/internal/radio/dsp"
)

// A Graph is a plot with its axes, for the screens and for paper alike.
type Graph struct {
	// Label names both axes with their units.
	Label string
	// The values run from Left to Right, and are drawn between Bottom and Top.
	Left, Right, Bottom, Top float64
	Values                   []float32
	// Guides are the heights of the lines to read the curve against.
	Guides []float64
	// Mask has a ceiling for each value, and Points are drawn one by one, as x and y.
	Mask   []float32
	Points [][2]float32
}

// Graphs returns a burst's phase or its constellation, and its spectrum. One that it lacks has no Values and no Points.
func Graphs(b device.Burst) (modulation, spectrum Graph) {
	end := func(p device.Plot) float64 { return p.Start + p.Step*float64(len(p.Values)-1) }
	modulation = Graph{Label: "Phase in rad, against ms", Left: b.Phase.Start, Right: end(b.Phase), Bottom: -1.65, Top: 1.65, Values: b.Phase.Values, Guides: []float64{-1.1, 0, 1.1}}
	if len(b.Constellation) > 0 {
		modulation = Graph{Label: "Constellation: Q against I", Left: -3, Right: 3, Bottom: -1.65, Top: 1.65, Points: b.Constellation, Guides: []float64{-1, 0, 1}}
	}
	spectrum = Graph{
		Label: "Spectrum in dB, against kHz", Left: b.Spectrum.Start / 1e3, Right: end(b.Spectrum) / 1e3, Bottom: -60,
		Values: b.Spectrum.Values, Guides: []float64{-60, -40, -20, 0},
	}
	if slices.ContainsFunc(b.Measurements, func(m device.Measurement) bool { return m.Quantity == device.MaskMargin }) {
		spectrum.Label = "Spectrum, mask in dBc, against kHz"
		for i := range spectrum.Values {
			spectrum.Mask = append(spectrum.Mask, float32(dsp.Mask(b.Spectrum.Start+b.Spectrum.Step*float64(i))))
		}
	}
	return modulation, spectrum
}

// Trend returns the line through some points, in the order of their x. Its scale spans at least leastSpan.
func Trend(label string, points [][2]float64, leastSpan float64) Graph {
	const steps = 120
	if len(points) < 2 || points[0][0] >= points[len(points)-1][0] {
		return Graph{}
	}
	g := Graph{Label: label, Left: points[0][0], Right: points[len(points)-1][0]}
	for step, next := 0, 1; step <= steps; step++ {
		x := g.Left + (g.Right-g.Left)*float64(step)/steps
		for next < len(points)-1 && points[next][0] <= x {
			next++
		}
		from, to := points[next-1], points[next]
		g.Values = append(g.Values, float32(from[1]+(to[1]-from[1])*(x-from[0])/max(to[0]-from[0], 1)))
	}
	low, high := float64(slices.Min(g.Values)), float64(slices.Max(g.Values))
	middle, half := math.Round((low+high)/2), math.Ceil(max(leastSpan, 1.2*(high-low)+1)/2)
	g.Bottom, g.Top, g.Guides = middle-half, middle+half, []float64{middle - half, middle, middle + half}
	return g
}
