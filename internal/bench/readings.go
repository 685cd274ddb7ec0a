package bench

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench/limits"
)

// JudgeReadings holds the measurements of the beacon that sent m against their
// limits. channel is the beacon's own, or zero if that is not known.
func JudgeReadings(measured []device.Measurement, m frame.Message, channel limits.Channel, origin device.Origin) []Reading {
	readings := make([]Reading, len(measured))
	for i, one := range measured {
		limit := limits.For(one, m, channel)
		readings[i] = Reading{Measurement: one, Origin: origin, Limit: limit.Describe(one.Quantity), Basis: limit.Source, Result: within(one, limit)}
	}
	// A sweep's upper end must also lie far enough above its lower one.
	for _, ends := range [][2]device.Quantity{{device.SweepLow, device.SweepHigh}, {device.Sweep243Low, device.Sweep243High}} {
		low := slices.IndexFunc(readings, func(r Reading) bool { return r.Quantity == ends[0] })
		high := slices.IndexFunc(readings, func(r Reading) bool { return r.Quantity == ends[1] })
		if low < 0 || high < 0 {
			continue
		}
		r := &readings[high]
		width := device.Measurement{Value: r.Value - readings[low].Value, Uncertainty: math.Hypot(r.Uncertainty, readings[low].Uncertainty)}
		r.Limit += fmt.Sprintf(", %d Hz wide", limits.SweepWidth)
		if result := within(width, limits.Limit{Low: limits.SweepWidth, High: math.Inf(1), Source: r.Basis}); worse(result, r.Result) {
			r.Result = result
		}
	}
	return readings
}

func within(m device.Measurement, limit limits.Limit) Result {
	// The slack lets a value that is typed exactly on a limit keep to it.
	const slack = 1e-9
	low, high := m.Value-m.Uncertainty, m.Value+m.Uncertainty
	switch {
	case limit.Source == "" || m.Uncalibrated:
		return NotChecked
	case low >= limit.Low-slack && high <= limit.High+slack && !coarse(m, limit):
		return Passed
	case high >= limit.Low && low <= limit.High:
		return Undecided
	case limit.Advisory:
		return Warned
	}
	return Failed
}

// coarse reports whether an instrument's uncertainty takes up the whole of a tolerance.
func coarse(m device.Measurement, limit limits.Limit) bool {
	return m.Uncertainty > 0 && 2*m.Uncertainty >= limit.High-limit.Low
}

func checkReadings(e *evidence) finding {
	of := map[Result][]string{}
	for _, r := range e.Readings {
		text := fmt.Sprintf("%s is %s (%s; limit %s)", r.Label(), r.Figure(), cmp.Or(r.Instrument, string(r.Origin)), r.Limit)
		if r.Result == Undecided && r.Instrument != "" && coarse(r.Measurement, limits.For(r.Measurement, e.IntendedID.Message(), limits.Channel{})) {
			text += ", and with an uncertainty of the whole tolerance that meter can show a weak beacon but not prove a good one"
		}
		if !slices.Contains(of[r.Result], text) && len(of[r.Result]) < 6 {
			of[r.Result] = append(of[r.Result], text)
		}
	}
	switch {
	case len(of[Failed]) > 0:
		return found(Failed, "Out of limits: %s.", strings.Join(of[Failed], "; "))
	case len(of[Warned]) > 0:
		return found(Warned, "Outside an unconfirmed limit: %s.", strings.Join(of[Warned], "; "))
	case len(of[Undecided]) > 0:
		return found(Undecided, "Too near a limit to tell: %s.", strings.Join(of[Undecided], "; "))
	case len(of[Passed]) > 0:
		return found(Passed, "What was judged is within its limits.%s", unjudged(e.Readings))
	case len(e.Bursts) == 0:
		return finding{}
	}
	return found(NotChecked, "Not judged: frequency, power, modulation, homer.")
}

// unjudged names the parts of the transmitter of which no reading has passed.
func unjudged(readings []Reading) string {
	var names []string
	for _, part := range []struct {
		name  string
		shown []device.Quantity
	}{
		{"frequency", []device.Quantity{device.Frequency}},
		{"power", []device.Quantity{device.Power}},
		{"modulation", []device.Quantity{device.BitRate, device.PhasePositive, device.PhaseNegative, device.ChipRate, device.IQOffset, device.EVM}},
		{"homer", []device.Quantity{device.HomerFrequency, device.SweepLow, device.SweepHigh, device.SweepRate}},
	} {
		if !slices.ContainsFunc(readings, func(r Reading) bool { return r.Result == Passed && slices.Contains(part.shown, r.Quantity) }) {
			names = append(names, part.name)
		}
	}
	if names == nil {
		return ""
	}
	return " Not judged: " + strings.Join(names, ", ") + "."
}

// Label names what was measured.
func (r Reading) Label() string { return limits.Label(r.Quantity) }

// Figure returns the value, with its unit, its uncertainty and the way it came.
func (r Reading) Figure() string {
	text := limits.Format(r.Measurement)
	if r.Attenuation != 0 {
		text += fmt.Sprintf(", read as %s through %g dB", limits.Format(device.Measurement{Quantity: r.Quantity, Value: r.Read}), r.Attenuation)
	}
	if r.OverAir {
		text += ", over the air"
	}
	return text
}

// ChannelOf returns the channel on which a burst was sent, if its frequency was measured.
func ChannelOf(b device.Burst) string { return limits.ChannelOf(b.Measurements) }

// measure judges the readings: those of each burst, the homer's, and those typed.
func (r *run) measure() {
	sender := r.IntendedID.Message()
	if heard, ok := r.Heard(); ok {
		sender = heard.Message
	}
	// The pad stands before whatever was brought to read the power, and else before the tester.
	brought := slices.ContainsFunc(r.job.Typed, isPower) || r.Devices.Meter != nil
	for i, b := range r.Bursts {
		origin := r.Record.Tester.Origin
		if b.Simulated {
			origin = device.Simulated
		}
		like := Reading{Origin: origin, Burst: i + 1}
		if !brought && origin != device.Simulated {
			like.Attenuation = r.job.Attenuation
		}
		r.read(b.Measurements, b.Message, like)
	}
	r.read(r.homer, sender, Reading{Origin: r.HomerTester.Origin})
	r.read(r.power, sender, Reading{Origin: r.Record.Meter.Origin, Instrument: r.Record.Meter.Name, Attenuation: r.job.MeterPad})
	r.read(r.job.Typed, sender, Reading{Origin: device.Typed, Attenuation: r.job.Attenuation})
}

func isPower(m device.Measurement) bool {
	return m.Quantity == device.Power || m.Quantity == device.HomerPower || m.Quantity == device.Homer243Power
}

// read judges the measurements of one source, which like says what it is.
func (r *run) read(measured []device.Measurement, sender frame.Message, like Reading) {
	corrected := slices.Clone(measured)
	for i, m := range measured {
		if isPower(m) && like.Attenuation != 0 {
			corrected[i].Value = math.Round((m.Value+like.Attenuation)*1e6) / 1e6
		}
	}
	for i, reading := range JudgeReadings(corrected, sender, r.job.Channel, like.Origin) {
		if reading.Burst, reading.Instrument = like.Burst, like.Instrument; reading.Value != measured[i].Value {
			reading.Read, reading.Attenuation = measured[i].Value, like.Attenuation
		}
		if r.job.OverAir && isPower(reading.Measurement) {
			reading.OverAir, reading.Limit, reading.Basis, reading.Result = true, "", "", NotChecked
		}
		r.Readings = append(r.Readings, reading)
	}
}
