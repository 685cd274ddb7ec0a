package limits

import (
	"math"
	"strconv"
	"strings"

	"beaconbench/device"
)

// A style is how a quantity is named and written.
type style struct {
	label    string
	unit     string
	scale    float64
	decimals int
}

var styles = map[device.Quantity]style{
	device.Frequency:         {"406 MHz frequency", " MHz", 1e6, 6},
	device.FrequencyOffset:   {"Offset from the tuning", " Hz", 1, 1},
	device.Power:             {"406 MHz power", " dBm", 1, 1},
	device.CN0:               {"Signal to noise", " dB-Hz", 1, 1},
	device.Preamble:          {"Carrier preamble", " ms", 1, 2},
	device.BurstLength:       {"Burst length", " ms", 1, 2},
	device.BitRate:           {"Bit rate", " bit/s", 1, 2},
	device.PhasePositive:     {"Phase deviation, positive", " rad", 1, 3},
	device.PhaseNegative:     {"Phase deviation, negative", " rad", 1, 3},
	device.Rise:              {"Modulation rise time", " µs", 1, 0},
	device.Fall:              {"Modulation fall time", " µs", 1, 0},
	device.Symmetry:          {"Modulation symmetry", "", 1, 3},
	device.PowerRise:         {"Power rise time", " ms", 1, 2},
	device.Overrun:           {"Carrier left on, at least", " ms", 1, 0},
	device.MaskMargin:        {"Emission mask margin", " dB", 1, 1},
	device.Drift:             {"Drift within the burst", " Hz/s", 1, 1},
	device.ChipRate:          {"Chip rate", " chip/s", 1, 2},
	device.IQOffset:          {"I/Q offset", " chips", 1, 3},
	device.IQBalance:         {"I/Q balance", " %", 1, 1},
	device.EVM:               {"Error vector magnitude", " %", 1, 2},
	Interval:                 {"Burst interval", " s", 1, 1},
	device.HomerFrequency:    {"121.5 MHz frequency", " MHz", 1e6, 6},
	device.HomerPower:        {"121.5 MHz power", " dBm", 1, 1},
	device.SweepLow:          {"121.5 MHz sweep, lowest", " Hz", 1, 0},
	device.SweepHigh:         {"121.5 MHz sweep, highest", " Hz", 1, 0},
	device.SweepRate:         {"121.5 MHz sweep rate", " per s", 1, 2},
	device.SweepDirection:    {"121.5 MHz sweep direction", "", 1, 0},
	device.Homer243Frequency: {"243 MHz frequency", " MHz", 1e6, 6},
	device.Homer243Power:     {"243 MHz power", " dBm", 1, 1},
	device.Sweep243Low:       {"243 MHz sweep, lowest", " Hz", 1, 0},
	device.Sweep243High:      {"243 MHz sweep, highest", " Hz", 1, 0},
	device.Sweep243Rate:      {"243 MHz sweep rate", " per s", 1, 2},
	device.Sweep243Direction: {"243 MHz sweep direction", "", 1, 0},
}

// InPercent returns the quantity for a power that a tester gives only as a share of its scale. It has no limit.
func InPercent(power device.Quantity) device.Quantity {
	return device.Quantity(strings.TrimSuffix(string(power), "dbm") + "percent")
}

func styleOf(q device.Quantity) style {
	if s, ok := styles[q]; ok {
		return s
	}
	if power, relative := strings.CutSuffix(string(q), "power_percent"); relative {
		return style{styleOf(device.Quantity(power+"power_dbm")).label + ", relative", " %", 1, -1}
	}
	return style{string(q), "", 1, -1}
}

// Label returns a quantity's name in words.
func Label(q device.Quantity) string { return styleOf(q).label }

// Brief writes a frequency or a power so that it can stand without its name.
func Brief(m device.Measurement) string {
	text := Format(device.Measurement{Quantity: m.Quantity, Value: m.Value})
	if m.Quantity == device.HomerPower {
		return "homer " + text
	}
	return text
}

// Format writes a measurement with its unit, and its uncertainty if it has one.
func Format(m device.Measurement) string {
	if m.Quantity == device.SweepDirection || m.Quantity == device.Sweep243Direction {
		if m.Value < 0 {
			return "downward"
		}
		return "upward"
	}
	s := styleOf(m.Quantity)
	text := strconv.FormatFloat(m.Value/s.scale, 'f', s.decimals, 64)
	if m.Uncertainty == 0 {
		return text + s.unit
	}
	if s.scale != 1 {
		return text + s.unit + " ± " + strconv.FormatFloat(math.Ceil(m.Uncertainty), 'f', 0, 64) + " Hz"
	}
	// An uncertainty is rounded up, so that it never shows as zero.
	last := math.Pow10(max(s.decimals, 0))
	return text + " ± " + strconv.FormatFloat(math.Ceil(m.Uncertainty*last)/last, 'f', s.decimals, 64) + s.unit
}
