package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/history"
	"beaconbench/internal/tables/fieldid"
	"beaconbench/internal/text/prose"
)

// How a performance test is judged and shown.

// measureIntervals adds a reading for the time before each burst but the first.
func (r *run) measureIntervals() {
	if r.Performance == nil || !r.hearsLive() {
		return
	}
	for i, timing := range r.timings() {
		reading := Reading{
			Measurement: device.Measurement{Quantity: limits.Interval, Value: timing.Seconds},
			Origin:      r.Tester.Origin, Burst: i + 2, Basis: timing.Source, Limit: timing.Describe(limits.Interval),
			Result: Failed,
		}
		if r.Bursts[i].Simulated {
			reading.Origin = device.Simulated
		}
		if timing.Holds {
			reading.Result = Passed
		} else if timing.Missed {
			reading.Result, reading.Limit = Warned, reading.Limit+"; the tester seems to have missed a burst"
		}
		r.Readings = append(r.Readings, reading)
	}
}

func (r *Record) timings() []limits.Timing {
	heard, _ := r.Heard()
	var intervals []float64
	for i := 1; i < len(r.Bursts); i++ {
		intervals = append(intervals, r.Bursts[i].At.Sub(r.Bursts[i-1].At).Round(10*time.Millisecond).Seconds())
	}
	return limits.Timings(intervals, heard.Message)
}

// inWarmUp reports whether a reading is one that is judged only once the beacon is warm.
func (r *Record) inWarmUp(reading Reading) bool {
	early := r.Performance != nil && reading.Burst > 0 && reading.Burst <= r.Performance.WarmUp
	return early && slices.Contains(mainQuantities, reading.Quantity)
}

func (r *Record) hasNoHomer() bool {
	heard, _ := r.Heard()
	says := slices.ContainsFunc(heard.Message.Fields(), func(f frame.Field) bool { return f.ID == fieldid.Homer })
	return says && heard.Message.Code().Homer == frame.HomerNone
}

// lackingReadings returns what a performance test must measure, and has not.
func (r *Record) lackingReadings() []device.Quantity {
	needed := []device.Quantity{device.Frequency, device.Power, limits.Interval}
	if !r.hasNoHomer() {
		needed = append(needed, device.HomerFrequency, device.HomerPower)
	}
	var lacking []device.Quantity
	for _, quantity := range needed {
		counts := func(reading Reading) bool { return reading.Quantity == quantity && reading.atFaceValue() }
		if !slices.ContainsFunc(r.Readings, counts) {
			lacking = append(lacking, quantity)
		}
	}
	return lacking
}

// unperformed says what a performance test that ran to its end still lacks, or is the zero Text.
func (r *Record) unperformed() prose.Text {
	if r.Performance == nil {
		return prose.Text{}
	}
	var labels []string
	for _, quantity := range r.lackingReadings() {
		labels = append(labels, limits.Label(quantity))
	}
	if labels == nil {
		return prose.Text{}
	}
	return prose.Sprintf("The performance test needs these readings, from a calibrated instrument on a cable: %s. "+
		"Use ‹frequency›, ‹power›, ‹homer-frequency›, ‹homer-power› or ‹interval› to enter them.",
		strings.Join(labels, ", "))
}

func checkStopped(e *evidence) finding {
	switch p := e.Performance; {
	case p == nil:
		return finding{}
	case p.KeptOn:
		return found(Failed, "The ELT went on transmitting after it was reset.")
	case p.Silence == 0:
		return found(NotChecked, "It was not shown that the ELT has stopped transmitting.")
	case p.Stated:
		return found(Passed, "The technician states that no burst came for %d s after the reset.", p.Silence)
	default:
		return found(Passed, "No live burst came for %d s after the reset.", p.Silence)
	}
}

// checkBatteryUse counts the time of the performance tests against the hour of 14 CFR 91.207(c) and the
// makers' manuals.
func checkBatteryUse(e *evidence) finding {
	const most, near = time.Hour, 45 * time.Minute
	used := e.memory.Beacon.UsedOf(e.BatteryExpiry)
	if e.ChangedBattery() {
		used = 0
	}
	used += e.Performance.Used()
	total := history.Minutes(used)
	switch {
	case used == 0, e.Task.Erases():
		return finding{}
	case used > most && e.inspects():
		return found(Failed, "The battery has transmitted for %s in tests, which is over an hour. Replace it.", total)
	case used > most:
		return found(Warned, "The battery has transmitted for %s in tests, which is over an hour. Replace it.", total)
	case used >= near:
		return found(Warned, "The battery has transmitted for %s in tests. It must be replaced after an hour.", total)
	case e.Performance != nil:
		return found(Passed, "This test used %s of the battery. Its tests here have used %s of the hour that is allowed.",
			history.Minutes(e.Performance.Used()), total)
	}
	return finding{}
}

// Used returns the battery time that the test used. p may be nil.
func (p *Performance) Used() time.Duration {
	if p == nil {
		return 0
	}
	return time.Duration(p.Transmitted) * time.Second
}

// WarmUpGraphs plots the 406 MHz frequency and power from the first burst of a performance test to the last.
// One with too few readings has no Values.
func (r *Record) WarmUpGraphs() (frequency, power limits.Graph) {
	if r.Performance == nil {
		return frequency, power
	}
	series := func(quantity device.Quantity) (points [][2]float64) {
		for _, reading := range r.Readings {
			if reading.Quantity != quantity || reading.Burst == 0 || reading.Burst > len(r.Bursts) {
				continue
			}
			at := math.Round(r.Bursts[reading.Burst-1].At.Sub(r.Performance.On).Seconds())
			// A meter's readings follow the tester's, and take their place.
			if len(points) > 0 && at <= points[0][0] {
				points = nil
			}
			points = append(points, [2]float64{at, reading.Value})
		}
		return points
	}
	drift := series(device.Frequency)
	for i := len(drift) - 1; i >= 0; i-- {
		drift[i][1] -= drift[0][1]
	}
	const leastHertz, leastDecibels = 100, 4
	return limits.Trend("406 MHz drift in Hz, against s", drift, leastHertz),
		limits.Trend("406 MHz power in dBm, against s", series(device.Power), leastDecibels)
}

// sample returns the readings by which a beacon is followed over the years.
func (r *Record) sample() string {
	var figures []string
	for _, quantity := range mainQuantities {
		for _, reading := range slices.Backward(r.Readings) {
			if reading.Quantity == quantity && reading.atFaceValue() {
				figures = append(figures, limits.Brief(reading.Measurement))
				break
			}
		}
	}
	for _, i := range r.Inspections {
		for _, a := range i.Answers {
			if !a.Measured.Value.IsZero() {
				figures = append(figures, fmt.Sprintf("%s %s", a.Key, a.Measured.Value))
			}
		}
	}
	return strings.Join(figures, ", ")
}
