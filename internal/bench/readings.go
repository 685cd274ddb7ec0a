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
	"beaconbench/internal/rules/model"
)

// JudgeReadings holds the measurements of the beacon that sent m against their
// limits. channel is the beacon's own, or zero if that is not known.
func JudgeReadings(
	measured []device.Measurement, m frame.Message, channel limits.Channel, origin device.Origin,
) []Reading {
	readings := make([]Reading, len(measured))
	for i, one := range measured {
		limit := limits.For(one, m, channel)
		if one.Uncalibrated && one.Quantity == device.Frequency {
			// Its limit would name a channel, which such a figure cannot tell.
			limit = limits.Limit{}
		}
		readings[i] = Reading{
			Measurement: one,
			Origin:      origin,
			Limit:       limit.Describe(one.Quantity),
			Basis:       limit.Source,
			Result:      within(one, limit),
		}
	}
	judgeSweepWidth(readings, device.SweepLow, device.SweepHigh)
	judgeSweepWidth(readings, device.Sweep243Low, device.Sweep243High)
	return readings
}

// judgeSweepWidth adds to a sweep's upper end that it must lie far enough above the lower.
func judgeSweepWidth(readings []Reading, lowEnd, highEnd device.Quantity) {
	i := slices.IndexFunc(readings, func(r Reading) bool { return r.Quantity == lowEnd })
	j := slices.IndexFunc(readings, func(r Reading) bool { return r.Quantity == highEnd })
	if i < 0 || j < 0 {
		return
	}
	low, high := &readings[i], &readings[j]
	width := device.Measurement{
		Value:       high.Value - low.Value,
		Uncertainty: math.Hypot(high.Uncertainty, low.Uncertainty),
	}
	result := within(width, limits.Limit{Low: limits.SweepWidth, High: math.Inf(1), Source: high.Basis})
	high.Limit += fmt.Sprintf(", %d Hz wide", limits.SweepWidth)
	if worse(result, high.Result) {
		high.Result = result
	}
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
	case limit.Advisory, limit.Tolerated > 0 && low <= limit.Tolerated:
		return Warned
	}
	return Failed
}

// coarse reports whether an instrument's uncertainty takes up the whole of a tolerance.
func coarse(m device.Measurement, limit limits.Limit) bool {
	return m.Uncertainty > 0 && 2*m.Uncertainty >= limit.High-limit.Low
}

func checkReadings(e *evidence) finding {
	const mostListed = 6
	byResult := map[Result][]string{}
	for _, r := range e.Readings {
		text, listed := e.describeReading(r), byResult[r.Result]
		if !slices.Contains(listed, text) && len(listed) < mostListed {
			byResult[r.Result] = append(listed, text)
		}
	}
	switch {
	case len(byResult[Failed]) > 0:
		return found(Failed, "Out of limits: %s.", strings.Join(byResult[Failed], "; "))
	case len(byResult[Warned]) > 0:
		return found(Warned, "Outside an advisory limit: %s.", strings.Join(byResult[Warned], "; "))
	case len(byResult[Undecided]) > 0:
		return found(Undecided, "Too close to the limit to tell: %s.", strings.Join(byResult[Undecided], "; "))
	case len(e.Bursts) == 0 && len(byResult[Passed]) == 0:
		return finding{}
	}
	unjudged := describeUnjudged(e.Readings)
	switch {
	case len(byResult[Passed]) == 0:
		return found(NotChecked, "%s", unjudged)
	case unjudged == "":
		return found(Passed, "All checked readings are within limits.")
	}
	f := found(Passed, "All checked readings are within limits. %s", unjudged)
	f.partial = true
	return f
}

func (e *evidence) describeReading(r Reading) string {
	source := cmp.Or(r.Instrument, string(r.Origin))
	text := fmt.Sprintf("%s is %s (%s; limit %s)", r.Label(), r.Figure(), source, r.Limit)
	limit := limits.For(r.Measurement, e.IntendedID.Message(), limits.Channel{})
	if r.Result == Warned && limit.Tolerated > 0 {
		text += ", by " + r.Basis
	}
	if r.Result == Undecided && r.Instrument != "" && coarse(r.Measurement, limit) {
		text += ", and this meter's uncertainty is as wide as the tolerance, " +
			"so it can detect a weak beacon but cannot confirm a good one"
	}
	return text
}

// transmitterParts are the parts of a transmitter, each with the quantities that show it to work.
var transmitterParts = []struct {
	name    string
	shownBy []device.Quantity
}{
	{"frequency", []device.Quantity{device.Frequency}},
	{"power", []device.Quantity{device.Power, limits.InPercent(device.Power)}},
	{"modulation", []device.Quantity{
		device.BitRate, device.PhasePositive, device.PhaseNegative, device.ChipRate, device.IQOffset, device.EVM,
	}},
	{"homer", []device.Quantity{
		device.HomerFrequency, device.HomerPower, device.SweepLow, device.SweepHigh, device.SweepRate,
		limits.InPercent(device.HomerPower),
	}},
}

// unjudgedParts names the parts of the transmitter of which no reading has passed.
func unjudgedParts(readings []Reading) []string {
	return partsWithout(readings, func(r Reading) bool { return r.Result == Passed })
}

// describeUnjudged says which parts of the transmitter have no reading, and which have only one with no verdict.
func describeUnjudged(readings []Reading) string {
	unmeasured := unmeasuredParts(readings)
	recorded := slices.DeleteFunc(unjudgedParts(readings), func(part string) bool {
		return slices.Contains(unmeasured, part)
	})
	var sentences []string
	if len(unmeasured) > 0 {
		sentences = append(sentences, "Not measured: "+strings.Join(unmeasured, ", ")+".")
	}
	if len(recorded) > 0 {
		sentences = append(sentences, "Recorded only: "+strings.Join(recorded, ", ")+".")
	}
	return strings.Join(sentences, " ")
}

// partsWithout names the parts of the transmitter that have no reading which counts.
func partsWithout(readings []Reading, counts func(Reading) bool) []string {
	var names []string
	for _, part := range transmitterParts {
		shows := func(r Reading) bool { return counts(r) && slices.Contains(part.shownBy, r.Quantity) }
		if !slices.ContainsFunc(readings, shows) {
			names = append(names, part.name)
		}
	}
	return names
}

// Label names what was measured.
func (r Reading) Label() string { return limits.Label(r.Quantity) }

// atFaceValue reports whether the reading is of a warm beacon, by a calibrated instrument on a cable.
func (r Reading) atFaceValue() bool { return !r.Uncalibrated && !r.OverAir && !r.WarmUp }

// ResultWords returns the reading's result as people read it.
func (r Reading) ResultWords() string {
	if r.WarmUp {
		return "warm-up"
	}
	if r.Result == NotChecked {
		return "recorded only"
	}
	return r.Result.Words()
}

// Figure returns the value, with its unit, its uncertainty and the way it came.
func (r Reading) Figure() string {
	text := limits.Format(r.Measurement)
	if r.Attenuation != 0 {
		read := device.Measurement{Quantity: r.Quantity, Value: r.Read}
		text += fmt.Sprintf(", read as %s through %g dB", limits.Format(read), r.Attenuation)
	}
	if r.OverAir {
		text += ", over the air"
	}
	return text
}

func describeMeasurements(measured []device.Measurement) string {
	parts := make([]string, len(measured))
	for i, m := range measured {
		parts[i] = limits.Label(m.Quantity) + " " + limits.Format(m)
	}
	return cmp.Or(strings.Join(parts, ", "), "not entered")
}

// ChannelOf returns the channel on which a burst was sent, if its frequency was measured.
func ChannelOf(b device.Burst) string { return limits.ChannelOf(b.Measurements) }

// A source is where some measurements came from.
type source struct {
	origin device.Origin
	// burst counts from 1, and is zero for measurements that belong to no burst.
	burst int
	// meter is the instrument's name, if it is not the tester.
	meter string
	// pad is the attenuation through which it read power, in dB.
	pad float64
	// unpadded are another source's readings through that pad, of quantities that this one then read without it.
	unpadded []device.Measurement
}

// measure judges the readings: those of each burst, the homer's, the meter's, and those typed.
func (r *run) measure() {
	sender := r.IntendedID.Message()
	if heard, ok := r.Heard(); ok {
		sender = heard.Message
	}
	for i, b := range r.Bursts {
		tester := r.testerAsSource(b.Simulated)
		tester.burst = i + 1
		r.addReadings(b.Measurements, b.Message, tester)
	}
	if r.reported != nil {
		r.addReadings(r.reported.Measurements, sender, r.testerAsSource(slices.ContainsFunc(r.Bursts, isSimulated)))
	}
	for i, measured := range r.meterByBurst {
		r.addReadings(measured, sender, source{origin: r.Meter.Origin, burst: i + 1, meter: r.Meter.Name,
			pad: r.job.MeterPad})
	}
	r.measureIntervals()
	r.addReadings(r.homerReadings, sender, source{origin: r.HomerTester.Origin})
	r.addReadings(r.meterReadings, sender, source{origin: r.Meter.Origin, meter: r.Meter.Name, pad: r.job.MeterPad})
	r.addReadings(r.job.Typed, sender, source{origin: device.Typed, pad: r.job.Attenuation})
}

func isSimulated(b device.Burst) bool { return b.Simulated }

func (r *run) testerAsSource(simulated bool) source {
	tester := source{origin: r.Tester.Origin}
	if simulated {
		tester.origin = device.Simulated
	}
	// The pad stands before whatever was brought to read a power, and else before the tester.
	if r.devices.Meter == nil && tester.origin != device.Simulated {
		tester.pad, tester.unpadded = r.job.Attenuation, r.job.Typed
	}
	return tester
}

func isPower(m device.Measurement) bool {
	return m.Quantity == device.Power || m.Quantity == device.HomerPower || m.Quantity == device.Homer243Power
}

// holdTo judges a power by a model's own limit.
func (r *Reading) holdTo(own model.Limit) {
	limit := limits.Limit{Low: math.Inf(-1), High: math.Inf(1), Source: own.Cite(), Advisory: own.Advises()}
	if low, err := own.Min.In("dBm"); err == nil {
		limit.Low = low.Value
	}
	if high, err := own.Max.In("dBm"); err == nil {
		limit.High = high.Value
	}
	// It is judged as it is shown, so that 50 mW is the 17 dBm that a manual means by it.
	shown := r.Measurement
	shown.Value = math.Round(10*shown.Value) / 10
	r.Limit, r.Basis, r.Result = limit.Describe(r.Quantity), limit.Source, within(shown, limit)
}

// addReadings judges the measurements of one source, with its pad added to each power.
func (r *run) addReadings(measured []device.Measurement, sender frame.Message, from source) {
	corrected := slices.Clone(measured)
	for i, m := range measured {
		elsewhere := slices.ContainsFunc(from.unpadded, func(other device.Measurement) bool {
			return other.Quantity == m.Quantity
		})
		if isPower(m) && from.pad != 0 && !elsewhere {
			corrected[i].Value = math.Round((m.Value+from.pad)*1e6) / 1e6
		}
	}
	for i, reading := range JudgeReadings(corrected, sender, r.job.Channel, from.origin) {
		reading.Burst, reading.Instrument = from.burst, from.meter
		if reading.Value != measured[i].Value {
			reading.Read, reading.Attenuation = measured[i].Value, from.pad
		}
		if limit, known := r.model.Limit(model.HomerPower); known && reading.Quantity == device.HomerPower {
			reading.holdTo(limit)
		}
		reading.OverAir = r.job.OverAir && isPower(reading.Measurement)
		reading.WarmUp = r.inWarmUp(reading)
		if reading.OverAir || reading.WarmUp {
			reading.Limit, reading.Basis = "", ""
			reading.Result = NotChecked
		}
		r.Readings = append(r.Readings, reading)
	}
}
