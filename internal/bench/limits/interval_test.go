package limits_test

import (
	"slices"
	"testing"

	"beaconbench/frame"
	"beaconbench/internal/bench/limits"
)

// The schedules are those of C/S T.001 2.2.1 and C/S T.018 2.2.1.
func TestTimings(t *testing.T) {
	times := func(n int, seconds float64) []float64 { return slices.Repeat([]float64{seconds}, n) }
	ordinary := frame.Code{Protocol: frame.AviationUser, Country: 366, Mark: "N123AB"}
	tracking := frame.Code{Protocol: frame.ELTDT, Country: 366, Address: 0xA05ED9}
	second := frame.Code{Protocol: frame.SecondGeneration, Country: 366, TAC: 10001, Serial: 1, Beacon: frame.BeaconELT}
	for name, c := range map[string]struct {
		code           frame.Code
		intervals      []float64
		failed, missed int
	}{
		"on the limits":          {ordinary, []float64{47.5, 52.5, 50}, 0, 0},
		"short and long":         {ordinary, []float64{47, 50, 53}, 2, 0},
		"one missed":             {ordinary, []float64{50, 100, 50}, 0, 1},
		"twice as slow":          {ordinary, []float64{100, 100}, 2, 0},
		"an ELT(DT)":             {tracking, slices.Concat(times(23, 4.9), times(18, 9.9), times(2, 28)), 0, 0},
		"with its operator":      {tracking, slices.Concat(times(24, 4.9), []float64{5, 4.9}, times(5, 9.9), []float64{5}), 0, 0},
		"that does not slow":     {tracking, times(30, 4.9), 4, 0},
		"with the usual period":  {tracking, times(3, 50), 3, 0},
		"the second generation":  {second, slices.Concat(times(5, 4.9), []float64{25, 35, 30}), 0, 0},
		"with the first's times": {second, times(3, 44), 3, 0},
	} {
		m, err := frame.Encode(c.code)
		if err != nil {
			t.Fatal(name, err)
		}
		failed, missed := 0, 0
		for _, timing := range limits.Timings(c.intervals, m) {
			if timing.Missed {
				missed++
			} else if !timing.Holds {
				failed++
			}
		}
		if failed != c.failed || missed != c.missed {
			t.Errorf("%s: %d failed and %d were missed", name, failed, missed)
		}
	}
}
