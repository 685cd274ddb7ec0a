// Package limits says what each measured quantity is called, how it is written,
// and between what values the standards want it. It judges nothing.
package limits

import (
	"fmt"
	"math"
	"strings"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
)

// A Limit is the range that a quantity must keep to. The zero Limit is none.
type Limit struct {
	Low, High float64
	Source    string
	// Advisory is set where the source is too weak to fail a beacon on.
	Advisory bool
	// Tolerated is how high an earlier revision of the source allows it to be, if that is more. Up to there it only warns.
	Tolerated float64
}

const (
	t001  = "C/S T.001"
	t018  = "C/S T.018"
	annex = "ICAO Annex 10"
)

// For returns the limit on a measurement of the beacon that sent m. channel is
// the one that the beacon is built for, or zero if that is not known.
func For(measured device.Measurement, m frame.Message, channel Channel) Limit {
	if limit, ok := homerLimit(measured.Quantity, m); ok {
		return limit
	}
	if measured.Quantity == Interval {
		return nearestPhase(measured.Value, m)
	}
	if m.Protocol() == frame.SecondGeneration {
		return map[device.Quantity]Limit{
			device.Frequency:   {Low: 406_050_000 - 1200, High: 406_050_000 + 1200, Source: t018},
			device.BurstLength: {Low: 999, High: 1001, Source: t018},
			device.ChipRate:    {Low: 38_399.4, High: 38_400.6, Source: t018},
			device.IQOffset:    {Low: 0.49, High: 0.51, Source: t018},
			device.IQBalance:   {Low: -15, High: 15, Source: t018},
			device.EVM: {
				Low: math.Inf(-1), High: 2.5, Tolerated: 15,
				Source: t018 + " of October 2024; the 2021 revision allowed 15 %",
			},
		}[measured.Quantity]
	}
	between := func(low, high float64) Limit { return Limit{Low: low, High: high, Source: t001} }
	tracking := m.Protocol() == frame.ELTDT
	switch measured.Quantity { //nolint:exhaustive // the others have no limit here
	case device.Frequency:
		if channel == (Channel{}) {
			channel = likeliest(Hertz(measured.Value))
		}
		return Limit{Low: float64(channel.Centre - channelDrift), High: float64(channel.Centre + channel.above), Source: t001 + ", channel " + channel.Name}
	case device.Power:
		if tracking {
			return between(36, 39)
		}
		return between(35, 39)
	case device.Preamble:
		return between(158.4, 161.6)
	case device.BurstLength:
		// An ID does not say how long its message is.
		if long := m.Long() && !m.Cut(); long || (m.IDOnly() || m.IsZero()) && measured.Value > 480 {
			return between(514.8, 525.2)
		}
		return between(435.6, 444.4)
	case device.BitRate:
		if tracking || m.Protocol() == frame.RLS {
			return between(399.6, 400.4)
		}
		return between(396, 404)
	case device.PhasePositive, device.PhaseNegative:
		// Instruments differ on whether the negative side carries its sign.
		if measured.Value < 0 {
			return between(-1.2, -1.0)
		}
		return between(1.0, 1.2)
	case device.Rise, device.Fall:
		if tracking {
			return between(50, 150)
		}
		return between(50, 250)
	case device.Symmetry:
		return between(-0.05, 0.05)
	case device.PowerRise:
		if tracking {
			return atMost(2, t001)
		}
		return atMost(5, t001)
	case device.Overrun: // All of the long burst's tolerance.
		return atMost(5.2, t001)
	case device.MaskMargin:
		return Limit{Low: 0, High: math.Inf(1), Source: t001}
	case device.Drift: // The receiver drifts too, so there is room for it.
		return Limit{Low: -25, High: 25, Source: "three times the short-term stability in " + t001, Advisory: true}
	}
	return Limit{}
}

func atMost(high float64, source string) Limit {
	return Limit{Low: math.Inf(-1), High: high, Source: source}
}

// SweepWidth is the least range, in hertz, that a homer's tone must cover.
const SweepWidth = 700

// homerLimit leaves power out: the standard's limits are of radiated power, which a
// reading at the connector does not give. A model may have a limit of its own.
func homerLimit(q device.Quantity, m frame.Message) (Limit, bool) {
	switch q { //nolint:exhaustive // the others are not a homer's
	case device.HomerFrequency:
		return Limit{Low: 121_500_000 - 6075, High: 121_500_000 + 6075, Source: "50 ppm, from manufacturers' manuals"}, true
	case device.Homer243Frequency:
		return Limit{Low: 243_000_000 - 12150, High: 243_000_000 + 12150, Source: "50 ppm, as at 121.5 MHz", Advisory: true}, true
	case device.SweepLow, device.SweepHigh, device.Sweep243Low, device.Sweep243High:
		return Limit{Low: 300, High: 1600, Source: annex}, true
	case device.SweepRate, device.Sweep243Rate:
		return Limit{Low: 2, High: 4, Source: annex}, true
	case device.SweepDirection, device.Sweep243Direction:
		if beacon.TypeOf(m.Code()) == frame.BeaconELT {
			return Limit{Low: -1, High: -1, Source: annex}, true
		}
		return Limit{}, true
	}
	return Limit{}, false
}

// Describe writes the limit in the quantity's unit.
func (l Limit) Describe(q device.Quantity) string {
	s := styleOf(q)
	switch {
	case l.Source == "":
		return ""
	case l.Low == l.High:
		return Format(device.Measurement{Quantity: q, Value: l.Low})
	case l.Low == -l.High, math.IsInf(l.Low, -1):
		return "at most " + trimmed(l.High) + s.unit
	case math.IsInf(l.High, 1):
		return "at least " + trimmed(l.Low) + s.unit
	}
	return fmt.Sprintf("%s to %s%s", trimmed(l.Low/s.scale), trimmed(l.High/s.scale), s.unit)
}

func trimmed(v float64) string { return fmt.Sprint(math.Round(v*1e6) / 1e6) }

// Described returns the limit on a measurement whose description a record has, on whichever channel that was.
func Described(description string, measured device.Measurement, m frame.Message) (Limit, bool) {
	for _, channel := range append([]Channel{{}}, channels...) {
		limit := For(measured, m, channel)
		if limit.Source != "" && strings.HasPrefix(description, limit.Describe(measured.Quantity)) {
			return limit, true
		}
	}
	return Limit{}, false
}
