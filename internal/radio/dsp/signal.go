package dsp

import "math"

// A Signal is a run of complex samples, placed in time. Times are in seconds.
type Signal struct {
	Samples []complex128
	Start   float64 // the time of the first sample
	Rate    float64
}

// Time returns the time of sample i.
func (s Signal) Time(i int) float64 { return s.Start + float64(i)/s.Rate }

// End returns the time just past the last sample.
func (s Signal) End() float64 { return s.Time(len(s.Samples)) }

// Index returns the first sample at or after t, kept within 0 to len(s.Samples).
func (s Signal) Index(t float64) int {
	return min(max(int(math.Ceil((t-s.Start)*s.Rate)), 0), len(s.Samples))
}

// Between returns the part of s between two times. It shares its samples.
func (s Signal) Between(from, to float64) Signal {
	i := s.Index(from)
	return Signal{s.Samples[i:max(i, s.Index(to))], s.Time(i), s.Rate}
}

// Mean returns the mean of the samples, or 0 if there are none.
func (s Signal) Mean() complex128 {
	var sum complex128
	for _, z := range s.Samples {
		sum += z
	}
	return Scale(sum, 1/float64(max(len(s.Samples), 1)))
}

// At interpolates s with a Catmull-Rom cubic. It is 0 where samples are lacking.
func (s Signal) At(t float64) complex128 {
	x := (t - s.Start) * s.Rate
	i := int(x)
	if i < 1 || i+2 >= len(s.Samples) {
		return 0
	}
	u, p := x-float64(i), s.Samples[i-1:i+3]
	v := 1 - u
	return Scale(p[0], -u*v*v/2) + Scale(p[1], v*(1+u-1.5*u*u)) + Scale(p[2], u*(1+v-1.5*v*v)) + Scale(p[3], -v*u*u/2)
}

// Unwind returns s with a phase, in radians, taken out. The phase is taken as
// straight over each millisecond.
func (s Signal) Unwind(phase func(t float64) float64) Signal {
	out := Signal{make([]complex128, len(s.Samples)), s.Start, s.Rate}
	block := max(int(s.Rate/1000), 1)
	for i := 0; i < len(s.Samples); i += block {
		from, to := phase(s.Time(i)), phase(s.Time(i+block))
		turn, step := Turn(-from), Turn((from-to)/float64(block))
		for j := i; j < min(i+block, len(s.Samples)); j++ {
			out.Samples[j] = s.Samples[j] * turn
			turn *= step
		}
	}
	return out
}

// An Integral gives the area under a Signal between any two times at once.
type Integral struct {
	sums        []complex128
	start, rate float64
}

// Integral returns the integral of s, each sample being held for its own period.
func (s Signal) Integral() Integral {
	sums := make([]complex128, len(s.Samples)+1)
	for i, z := range s.Samples {
		sums[i+1] = sums[i] + Scale(z, 1/s.Rate)
	}
	return Integral{sums, s.Start - 0.5/s.Rate, s.Rate}
}

// To returns the area up to t. The signal is 0 outside its samples.
func (g Integral) To(t float64) complex128 {
	x := (t - g.start) * g.rate
	i := int(x)
	switch {
	case x <= 0:
		return 0
	case i >= len(g.sums)-1:
		return g.sums[len(g.sums)-1]
	}
	return g.sums[i] + Scale(g.sums[i+1]-g.sums[i], x-float64(i))
}

// Mean returns the mean of the signal between two times.
func (g Integral) Mean(from, to float64) complex128 {
	return Scale(g.To(to)-g.To(from), 1/(to-from))
}

// Smooth returns the moving mean of x over reach points on each side, or over
// as many of them as there are.
func Smooth(x []complex128, reach int) []complex128 {
	sums := make([]complex128, len(x)+1)
	for i, z := range x {
		sums[i+1] = sums[i] + z
	}
	out := make([]complex128, len(x))
	for i := range out {
		from, to := max(i-reach, 0), min(i+reach+1, len(x))
		out[i] = Scale(sums[to]-sums[from], 1/float64(to-from))
	}
	return out
}
