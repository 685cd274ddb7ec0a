package limits

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"beaconbench/device"
)

// Hertz is a frequency.
type Hertz float64

// A Channel is a frequency on which beacons have been approved: C/S T.012 Table H.2.
type Channel struct {
	Name   string
	Centre Hertz
	above  Hertz // how far up a beacon in service may drift
}

// channelDrift is how far a beacon may drift in five years: C/S T.001 2.3.1.
const channelDrift = 5000

var channels = []Channel{
	{"B", 406_025_000, channelDrift}, {"C", 406_028_000, 2000}, {"D", 406_031_000, channelDrift},
	{"F", 406_037_000, channelDrift}, {"G", 406_040_000, channelDrift}, {"S", 406_076_000, channelDrift},
}

// likeliest returns the nearest channel, preferring one whose limits hold f.
func likeliest(f Hertz) Channel {
	return slices.MinFunc(channels, func(a, b Channel) int { return cmp.Compare(a.distance(f), b.distance(f)) })
}

func (c Channel) distance(f Hertz) float64 {
	d := math.Abs(float64(f - c.Centre))
	if f > c.Centre+c.above {
		d += float64(channelDrift - c.above)
	}
	return d
}

// ChannelOf names the slot of the 3 kHz channel plan, used or not, in which the
// measured frequency lies, as in "D (406.031 MHz)". If there is none it returns "".
func ChannelOf(measured []device.Measurement) string {
	i := slices.IndexFunc(measured, func(m device.Measurement) bool { return m.Quantity == device.Frequency })
	// A receiver with no stated clock may be several channels out.
	if i < 0 || measured[i].Uncalibrated {
		return ""
	}
	f := measured[i].Value
	const first, step, names = 406_022_000, 3000, "ABCDEFGHIJKLMNOPQRS"
	slot := int(math.Round((f - first) / step))
	if slot < 0 || slot >= len(names) {
		return ""
	}
	return fmt.Sprintf("%c (%.3f MHz)", names[slot], float64(first+slot*step)/1e6)
}

// ParseChannel reads a channel's letter, or its frequency in MHz. "" is the zero Channel.
func ParseChannel(text string) (Channel, error) {
	given := strings.TrimSpace(strings.TrimSuffix(strings.ToUpper(strings.ReplaceAll(text, ",", ".")), "MHZ"))
	if given == "" {
		return Channel{}, nil
	}
	var known []string
	for _, c := range channels {
		mhz := fmt.Sprintf("%.3f", float64(c.Centre)/1e6)
		if given == c.Name || given == mhz || given == strings.TrimRight(mhz, "0") {
			return c, nil
		}
		known = append(known, c.Name+" "+mhz)
	}
	return Channel{}, fmt.Errorf("channel %q is not a beacon channel. Enter its letter or its frequency in MHz: %s", text, strings.Join(known, ", "))
}
