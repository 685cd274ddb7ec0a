package profile

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"beaconbench/device"
)

// A reading is a figure in the reply to fetch.
type reading struct {
	Group        string          `toml:"group"`
	Quantity     device.Quantity `toml:"quantity"`
	Unit         string          `toml:"unit"`
	Encoding     encoding        `toml:"encoding"`
	Scale        float64         `toml:"scale"`
	Offset       float64         `toml:"offset"`
	Uncertainty  float64         `toml:"uncertainty"`
	Uncalibrated bool            `toml:"uncalibrated"`
}

func (r reading) measure(f *framing, text string) (device.Measurement, error) {
	figure, ok := f.figure(r.Encoding, text)
	value := quantities[r.Quantity][r.Unit](figure*cmp.Or(r.Scale, 1) + r.Offset)
	if !ok || !finite(value) {
		return device.Measurement{}, fmt.Errorf("the instrument gave %q for %s, which is not a usable value", text, r.Quantity)
	}
	return device.Measurement{Quantity: r.Quantity, Value: value, Uncertainty: r.Uncertainty, Uncalibrated: r.Uncalibrated}, nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// An encoding is how a figure is written. All but decimal are bytes, in hex.
type encoding string

const (
	decimal  = "decimal"
	unsigned = "unsigned"
	signed   = "signed"
	float    = "float"
)

func (f *framing) figure(e encoding, text string) (float64, bool) {
	if e == decimal {
		x, err := strconv.ParseFloat(strings.Replace(f.text(text), ",", ".", 1), 64)
		return x, err == nil
	}
	b, err := hex.DecodeString(strings.Repeat("0", len(text)%2) + text)
	if err != nil || len(b) == 0 || len(b) > 8 {
		return 0, false
	}
	switch n := f.unpack(b); {
	case e == unsigned:
		return float64(n), true
	case e == signed:
		spare := 64 - 4*len(text)
		return float64(int64(n<<spare) >> spare), true
	case len(b) == 4:
		return float64(math.Float32frombits(uint32(n))), true
	default:
		return math.Float64frombits(n), len(b) == 8
	}
}

// units convert a figure to the unit that its quantity names.
type units map[string]func(float64) float64

func (u units) names() []string { return slices.Sorted(maps.Keys(u)) }

func times(factor float64) func(float64) float64 {
	return func(x float64) float64 { return x * factor }
}

var (
	hertz = units{"Hz": times(1), "kHz": times(1e3), "MHz": times(1e6)}
	dBm   = units{
		"dBm": times(1),
		"dBW": func(x float64) float64 { return x + 30 },
		"mW":  func(x float64) float64 { return 10 * math.Log10(x) },
		"W":   func(x float64) float64 { return 10*math.Log10(x) + 30 },
	}
	milliseconds = units{"s": times(1e3), "ms": times(1), "us": times(1e-3)}
	microseconds = units{"s": times(1e6), "ms": times(1e3), "us": times(1)}
	radians      = units{"rad": times(1), "deg": times(math.Pi / 180)}
	direction    = units{"sign": times(1)}
)

var quantities = map[device.Quantity]units{
	device.Frequency:     hertz,
	device.Power:         dBm,
	device.CN0:           {"dBHz": times(1)},
	device.Preamble:      milliseconds,
	device.BurstLength:   milliseconds,
	device.BitRate:       {"bps": times(1)},
	device.PhasePositive: radians,
	device.PhaseNegative: radians,
	device.Rise:          microseconds,
	device.Fall:          microseconds,
	device.Symmetry:      {"ratio": times(1), "%": times(0.01)},

	device.HomerFrequency: hertz,
	device.HomerPower:     dBm,
	device.SweepLow:       hertz,
	device.SweepHigh:      hertz,
	device.SweepRate:      hertz,
	device.SweepDirection: direction,

	device.Homer243Frequency: hertz,
	device.Homer243Power:     dBm,
	device.Sweep243Low:       hertz,
	device.Sweep243High:      hertz,
	device.Sweep243Rate:      hertz,
	device.Sweep243Direction: direction,
}

func quantityNames() (names []string) {
	for _, q := range slices.Sorted(maps.Keys(quantities)) {
		names = append(names, string(q))
	}
	return names
}
