package dsp

import "math"

// Rounded returns a value to the second digit of its doubt, and the doubt rounded upward.
func Rounded(value, doubt float64) (float64, float64) {
	scale := math.Pow(10, max(1-math.Floor(math.Log10(doubt)), 0))
	return float64(int64(math.Round(value*scale))) / scale, math.Ceil(doubt*scale) / scale
}

// Mask returns the most that a first-generation beacon may emit so many hertz
// from its carrier, in dBc in 100 Hz: C/S T.001 Figure 2.4.
func Mask(offset float64) float64 {
	switch offset = math.Abs(offset); {
	case offset < 3e3:
		return 0
	case offset < 7e3:
		return -20
	case offset < 12e3:
		return -30
	case offset < 24e3:
		return -35
	}
	return -40
}
