package iq

import (
	"math"
	"math/cmplx"

	"beaconbench/internal/radio/dsp"
)

// The mean edge is drawn at edgePoints on each side of its middle, which span a quarter of a bit.
const edgePoints = 125

// A shape is what the mean rise and the mean fall show: C/S T.001 figures 2.6
// and 2.7. A figure that they cannot show is NaN.
type shape struct {
	rise, fall, symmetry figure
	// resolved is set if the edges are plainly longer than a sample.
	resolved bool
	// unsettled is how far the phase is still moving in the middle of a half-bit.
	unsettled float64
}

// A slope is a mean edge, as phase about the track. A fall is negated, so it rises too.
type slope struct {
	phases      []float64
	step, sigma float64
	// blur is the rise time that the receiver and the smoothing give to a square edge.
	blur float64
}

// shape measures the edges. middle is the phase of the track from the
// preamble's, which sets the levels, so its doubt spreads to every figure.
func (m *meter) shape(middle figure) shape {
	rises, falls := m.meanEdge(1), m.meanEdge(-1)
	at := func(doubts float64) shape { return m.shapeAbout(rises, falls, middle.value+doubts*middle.doubt) }
	s, below, above := at(0), at(-1), at(1)
	s.rise.widen(below.rise, above.rise)
	s.fall.widen(below.fall, above.fall)
	s.symmetry.widen(below.symmetry, above.symmetry)
	return s
}

// widen adds the doubt of a cause that could have made f either of two others.
func (f *figure) widen(a, b figure) {
	f.doubt = math.Hypot(f.doubt, max(math.Abs(a.value-f.value), math.Abs(b.value-f.value)))
}

func (m *meter) shapeAbout(rises, falls meanEdge, middle float64) shape {
	up, down := m.smooth(rises, 0.03), m.smooth(falls, 0.03)
	// level returns a share of the settled phase on one side, about the track.
	level := func(share, side float64) float64 { return share*(middle+side*m.swing.Value) - middle }
	s := shape{
		rise: up.duration(level(0.9, -1), level(0.9, 1)),
		fall: down.duration(-level(0.9, 1), -level(0.9, -1)),
	}
	s.resolved = min(s.rise.value-s.rise.doubt, s.fall.value-s.fall.doubt) > 2/m.cfg.Rate
	s.unsettled = max(up.creep(), down.creep())

	// The middle of an edge is steep, and bears more noise than its ends.
	up, down = m.smooth(rises, 0.08), m.smooth(falls, 0.08)
	var excess, variance float64
	for _, side := range []float64{1, -1} {
		rise, fall := up.crossing(level(0.1, side)), down.crossing(-level(0.1, side))
		excess += fall.value - rise.value
		variance += rise.doubt*rise.doubt + fall.doubt*fall.doubt
	}
	// τ1 - τ2 is excess. τ1 + τ2 is a bit, less the time spent between the two levels.
	sum := m.period - up.duration(level(0.1, -1), level(0.1, 1)).value - down.duration(-level(0.1, 1), -level(0.1, -1)).value
	symmetry := math.Abs(excess) / sum
	s.symmetry = figure{symmetry, (math.Sqrt(2*variance)+(symmetry/4+0.03)*up.blur)/sum + 0.001}
	return s
}

// meanEdge averages the edges of one sign, as a signal that rises about time 0.
func (m *meter) meanEdge(sense float64) meanEdge {
	step := m.period / 4 / edgePoints
	mean := meanEdge{points: make([]complex128, 2*edgePoints+1), step: step}
	for _, e := range edgesOf(m.soft[:m.bits-1]) {
		if e.sign != sense {
			continue
		}
		mean.count++
		for i := range mean.points {
			z := m.wide.At(m.time(e.place) + float64(i-edgePoints)*step)
			mean.points[i] += complex(real(z), sense*imag(z))
		}
	}
	return mean
}

// A meanEdge is the sum of count edges, at even steps of time.
type meanEdge struct {
	points      []complex128
	step, count float64
}

// smooth smooths e until its noise is down to a share of the swing.
func (m *meter) smooth(e meanEdge, share float64) slope {
	variance := 1 / (2 * m.cn0 * e.count) // of the phase, averaged for a second
	bearable := share * m.swing.Value
	needed := variance / (bearable * bearable)
	reach := int(min(math.Round(needed/e.step/2), edgePoints/2))
	width := float64(2*reach+1) * e.step
	// One sideband is cut short where the carrier is near the edge of the samples.
	band := min(m.wide.Rate*dsp.Passband, max(m.cfg.Rate/2-math.Abs(m.tuned), m.cfg.Rate/8))
	s := slope{step: e.step, sigma: math.Sqrt(variance / max(width, 1/m.wide.Rate)), blur: math.Hypot(0.75/band, 1.3*width)}
	for _, z := range dsp.Smooth(e.points, reach) {
		s.phases = append(s.phases, cmplx.Phase(z))
	}
	return s
}

// time returns when the slope passes a level, from its middle, or NaN if it
// never does. It counts the time spent below the level, which noise that
// crosses it many times does not bias.
func (s slope) time(level float64) float64 {
	var below float64
	for i, to := range s.phases[1:] {
		switch low, high := min(s.phases[i], to), max(s.phases[i], to); {
		case high <= level:
			below++
		case low < level:
			below += (level - low) / (high - low)
		}
	}
	if below == 0 || below == 2*edgePoints {
		return math.NaN()
	}
	return (below - edgePoints) * s.step
}

// crossing returns when the slope passes a level, and how far noise may move that.
func (s slope) crossing(level float64) figure {
	t := s.time(level)
	return figure{t, coverage * max(s.time(level+s.sigma)-t, t-s.time(level-s.sigma))}
}

// duration returns the time from one level to another.
func (s slope) duration(from, to float64) figure {
	start, end := s.crossing(from), s.crossing(to)
	t := end.value - start.value
	blurred := s.blur
	if t > s.blur {
		blurred = t - math.Sqrt(t*t-s.blur*s.blur)
	}
	return figure{t, math.Hypot(start.doubt, end.doubt) + blurred + 2e-6 + t/100}
}

// creep returns how far the phase moves, beyond its noise, where it is taken as settled.
func (s slope) creep() float64 {
	const span = int(settled * 2 * edgePoints)
	last := len(s.phases) - 1
	moved := max(math.Abs(s.phases[span]-s.phases[0]), math.Abs(s.phases[last]-s.phases[last-span]))
	return max(moved-1.5*coverage*s.sigma, 0) / 2
}
