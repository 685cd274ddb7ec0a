package report

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/text/figure"
)

// The kinds of figure, and how a number with its unit becomes a value of one.

// A kind is what a label says is measured, whatever the band.
type kind string

const (
	frequency      kind = "frequency"
	power          kind = "power"
	phase          kind = "phase"
	sweep          kind = "sweep"
	sweepRate      kind = "sweep-rate"
	sweepDirection kind = "sweep-direction"
)

// A measure says how the figures of a kind are read.
type measure struct {
	// quantities has the one for each band. A figure of a kind that has several must show its band.
	quantities map[band]device.Quantity
	// scales turn each unit, in lower case, into the quantity's own.
	scales map[string]float64
	// most is the largest that it could be, which settles whether a separator marks decimals.
	most float64
}

var (
	hertz        = map[string]float64{"hz": 1, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "мгц": 1e6}
	milliseconds = map[string]float64{"us": 1e-3, "ms": 1, "s": 1e3}
	microseconds = map[string]float64{"us": 1, "ms": 1e3}
	milliwatts   = map[string]float64{"uw": 1e-3, "mw": 1, "w": 1e3, "вт": 1e3}
)

func ofBurst(q device.Quantity) map[band]device.Quantity { return map[band]device.Quantity{band406: q} }

func ofHomers(vhf, uhf device.Quantity) map[band]device.Quantity {
	return map[band]device.Quantity{band121: vhf, band243: uhf}
}

var measures = map[kind]measure{
	frequency: {
		map[band]device.Quantity{band406: device.Frequency, band121: device.HomerFrequency, band243: device.Homer243Frequency},
		hertz, 1e9,
	},
	power: {
		map[band]device.Quantity{band406: device.Power, band121: device.HomerPower, band243: device.Homer243Power},
		milliwatts, 20e3,
	},
	"power-rise":   {ofBurst(device.PowerRise), milliseconds, 100},
	"preamble":     {ofBurst(device.Preamble), milliseconds, 2e3},
	"burst-length": {ofBurst(device.BurstLength), milliseconds, 5e3},
	"bit-rate": {ofBurst(device.BitRate), map[string]float64{"bps": 1, "bit/s": 1, "bits/s": 1, "b/s": 1, "baud": 1,
		"hz": 1}, 2e3},
	phase:          {ofBurst(device.PhasePositive), map[string]float64{"rad": 1, "deg": math.Pi / 180, "°": math.Pi / 180}, 7},
	"rise":         {ofBurst(device.Rise), microseconds, 5e3},
	"fall":         {ofBurst(device.Fall), microseconds, 5e3},
	"symmetry":     {ofBurst(device.Symmetry), map[string]float64{"": 1, "%": 0.01}, 2},
	sweep:          {ofHomers(device.SweepLow, device.Sweep243Low), hertz, 2e4},
	sweepRate:      {ofHomers(device.SweepRate, device.Sweep243Rate), map[string]float64{"": 1, "hz": 1, "/s": 1}, 100},
	sweepDirection: {quantities: ofHomers(device.SweepDirection, device.Sweep243Direction)},
}

var unitSpellings = strings.NewReplacer(
	" ", "", "µ", "u", "sweeps", "", "sweep", "", "percent", "%", "per", "/", "second", "s", "sec", "s", "watts", "w", "watt", "w",
	"radians", "rad", "radian", "rad", "rads", "rad", "degrees", "deg", "degree", "deg", "дбм", "dbm")

func plainUnit(unit string) string {
	return unitSpellings.Replace(strings.ToLower(strings.Trim(unit, "()[]")))
}

// number reads one in any notation. possible chooses between two ways to read it.
func number(text string, possible func(float64) bool) (float64, error) {
	digits, exponent, scaled := strings.Cut(strings.ToLower(text), "e")
	value, err := figure.Read(digits, func(v float64) bool { return scaled && math.Abs(v) < 10 || !scaled && possible(v) })
	if _, two := errors.AsType[*figure.AmbiguousError](err); two {
		return 0, fmt.Errorf("%s can be read in two ways", text)
	} else if err != nil {
		return 0, fmt.Errorf("%s is not a number", text)
	}
	shift, _ := strconv.Atoi(exponent) // Most have none.
	return value * math.Pow10(shift), nil
}

func (m measure) read(text, unit string) (float64, error) {
	scale := m.scales[unit]
	switch {
	case scale == 0 && unit == "":
		return 0, errors.New("it has no unit")
	case scale == 0:
		return 0, fmt.Errorf("%s is not a unit for this reading", unit)
	}
	const span = 999
	value, err := number(text, func(v float64) bool { return math.Abs(v*scale) <= m.most && math.Abs(v*scale) > m.most/span })
	return math.Round(value*scale*1e6) / 1e6, err
}

// uncertainty returns what follows a ± sign, in the quantity's unit.
func (m measure) uncertainty(a amount) float64 {
	if values := figure.Readings(a.within); len(values) > 0 {
		return values[0] * m.scales[plainUnit(a.withinUnit)]
	}
	return 0
}

// frequencyOf returns an amount in hertz, if it lies in a beacon's band or near the one that is named.
// Its size tells its unit, and how its separators are meant.
func frequencyOf(a amount, named band) (float64, bool) {
	digits, exponent, _ := strings.Cut(strings.ToLower(a.number), "e")
	shift, _ := strconv.Atoi(exponent) // Most have none.
	centre, _ := strconv.ParseFloat(string(named), 64)
	for _, value := range figure.Readings(digits) {
		for unit, scale := range hertz {
			hz := math.Round(value*math.Pow10(shift)*scale*1e3) / 1e3
			if (a.unit == unit || a.unit == "") && (bandAt(hz) != "" || math.Abs(hz-centre*1e6) < centre*1e5) {
				return hz, true
			}
		}
	}
	return 0, false
}

// level returns a power in dBm.
func level(a amount) (float64, error) {
	if shift, inDecibels := map[string]float64{"dbm": 0, "dbw": 30}[a.unit]; inDecibels {
		value, err := number(a.number, func(v float64) bool { return math.Abs(v) < 200 })
		return value + shift, err
	}
	scale := milliwatts[a.unit]
	if scale == 0 {
		return measures[power].read(a.number, a.unit)
	}
	value, err := number(a.number, func(v float64) bool { return v*scale <= measures[power].most })
	// No power at all is far below any limit.
	const none = -99
	return max(10*math.Log10(max(value*scale, 0)), none), err
}

// sameLevel reports whether two amounts are one power in two units.
func sameLevel(a, b amount) bool {
	first, errFirst := level(a)
	second, errSecond := level(b)
	return errFirst == nil && errSecond == nil && a.unit != b.unit && math.Abs(first-second) < 0.3
}
