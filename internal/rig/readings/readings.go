// Package readings reads the figures that a technician copies from an
// instrument with no link, in the units and notation that instruments use.
package readings

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/text/figure"
)

// An Item is one reading that can be typed. Its Name is that of its field.
type Item struct {
	Name, Label, Example string
	parse                parser
}

// A parser reads tidied text. pad is the loss, in dB, through which a power was read.
type parser func(text string, pad float64) ([]device.Measurement, error)

// Items lists the readings.
var Items = []Item{
	{"frequency", "406 frequency", "406.031 MHz", frequency(device.Frequency)},
	{"power", "406 power", "37 dBm or 5 W", power(device.Power)},
	{"homer-frequency", "121.5 frequency", "121.502 MHz", frequency(device.HomerFrequency)},
	{"homer-power", "121.5 power", "20 dBm or 100 mW", power(device.HomerPower)},
	{"sweep", "121.5 sweep", "300-1600 Hz down", sweep(device.SweepLow, device.SweepHigh, device.SweepDirection)},
	{"sweep-rate", "121.5 sweep rate", "3 per s", rate(device.SweepRate)},
	{"homer243-frequency", "243 frequency", "243.004 MHz", frequency(device.Homer243Frequency)},
	{"homer243-power", "243 power", "20 dBm or 100 mW", power(device.Homer243Power)},
	{"sweep243", "243 sweep", "300-1600 Hz down", sweep(device.Sweep243Low, device.Sweep243High, device.Sweep243Direction)},
	{"sweep243-rate", "243 sweep rate", "3 per s", rate(device.Sweep243Rate)},
}

// Interval is the reading that only a performance test has.
var Interval = Item{"interval", "Burst interval", "50.2 s", func(text string, _ float64) ([]device.Measurement, error) {
	amount, err := figure.ParseAmount(text)
	if err != nil || amount.Value <= 0 || amount.Unit != "" && amount.Unit != "s" {
		return nil, errors.New("is not a time in seconds")
	}
	return []device.Measurement{{Quantity: limits.Interval, Value: amount.Value}}, nil
}}

var tidy = strings.NewReplacer("…", "-", "...", "-", "..", "-", "~", "-", "–", "-", "—", "-", "−", "-")

// Parse reads the item's text, which may have the separators of any locale. Blank text is no reading.
// pad is the loss before the instrument in dB, which tells 5,012 mW from 5012. It is not added.
func (i Item) Parse(text string, pad float64) ([]device.Measurement, error) {
	plain := tidy.Replace(strings.ToLower(strings.Join(strings.Fields(text), "")))
	if plain == "" {
		return nil, nil
	}
	measured, err := i.parse(plain, pad)
	if _, ok := errors.AsType[*figure.AmbiguousError](err); ok {
		return nil, fmt.Errorf("%s %q %w", i.Name, text, err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s %q %w. Write it as %s", i.Name, text, err, i.Example)
	}
	return measured, nil
}

var (
	errUnreadable = errors.New("is not a number with a known unit")
	withUnit      = regexp.MustCompile(`^([^a-z/]+)([a-z/]*)$`)
	sweepRange    = regexp.MustCompile(`^([^a-z-]*\d)(k?hz)?(?:-|to)([^a-z-]*\d)(k?hz)?[.,;]?(down|up|)(?:wards?)?$`)
	hertz         = map[string]float64{"mhz": 1e6, "khz": 1e3, "hz": 1}
	milliwatts    = map[string]float64{"w": 1e3, "watt": 1e3, "watts": 1e3, "mw": 1}
)

func split(text string) (number, unit string) {
	if m := withUnit.FindStringSubmatch(text); m != nil {
		return m[1], m[2]
	}
	return "", ""
}

func frequency(q device.Quantity) parser {
	return func(text string, _ float64) ([]device.Measurement, error) {
		number, unit := split(text)
		// Every frequency here is some hundreds of MHz, so its size tells its unit.
		// Where 406,031 has two readings, they are one frequency in two units.
		for _, value := range figure.Readings(number) {
			for name, scale := range hertz {
				if hz := value * scale; (unit == name || unit == "") && hz >= 100e6 && hz <= 500e6 {
					return []device.Measurement{{Quantity: q, Value: math.Round(hz*1e3) / 1e3}}, nil
				}
			}
		}
		return nil, errors.New("is not a beacon's frequency")
	}
}

// possiblePower says which readings of a number a transmitter could give, sound or not.
func possiblePower(q device.Quantity, number, unit string, pad float64) func(float64) bool {
	const mostDBm = 60
	scale := milliwatts[unit]
	if scale == 0 {
		return func(dBm float64) bool { return math.Abs(dBm) < mostDBm }
	}
	scale *= math.Pow(10, pad/10)
	least, most := 0.0, 2_000.0 // mW
	if q == device.Power {
		least, most = 20, 20_000
	}
	// 5.000 mW is just what a meter shows of a dead transmitter, and must never pass as 5 W.
	if strings.Contains(number, ".") {
		least = 0
	}
	return func(value float64) bool { return value*scale >= least && value*scale < most }
}

func power(q device.Quantity) parser {
	return func(text string, pad float64) ([]device.Measurement, error) {
		number, unit := split(text)
		value, err := figure.Read(number, possiblePower(q, number, unit, pad))
		switch {
		case err != nil:
			return nil, err
		case milliwatts[unit] != 0 && value > 0:
			value = 10 * math.Log10(value*milliwatts[unit])
		// No beacon gives 20 W, so from there up a bare number of a 406 MHz reading is dBm.
		case unit == "dbm", unit == "" && q == device.Power && value >= 20:
		case unit == "":
			return nil, errors.New("needs its unit")
		default:
			return nil, errUnreadable
		}
		return []device.Measurement{{Quantity: q, Value: value}}, nil
	}
}

// sweep takes the direction only from its word: people write a range either way round.
func sweep(low, high, direction device.Quantity) parser {
	return func(text string, _ float64) ([]device.Measurement, error) {
		m := sweepRange.FindStringSubmatch(text)
		if m == nil {
			return nil, errTones
		}
		from, fromOK := tone(m[1], m[2], m[4])
		to, toOK := tone(m[3], m[4], m[2])
		if !fromOK || !toOK {
			return nil, errTones
		}
		measured := []device.Measurement{{Quantity: low, Value: min(from, to)}, {Quantity: high, Value: max(from, to)}}
		if sign := map[string]float64{"down": -1, "up": 1}[m[5]]; sign != 0 {
			measured = append(measured, device.Measurement{Quantity: direction, Value: sign})
		}
		return measured, nil
	}
}

var errTones = errors.New("is not a range of audible tones")

// tone reads one end of a sweep, in hertz. An end with no unit has that of the
// other end, or else hertz. Hearing spans less than a factor of a thousand, so
// only one reading can be audible.
func tone(number, unit, otherUnit string) (float64, bool) {
	const lowest, highest = 20, 20_000
	units := []string{unit}
	if unit == "" {
		units = []string{otherUnit, "hz"}
	}
	values := figure.Readings(number)
	for _, u := range units {
		audible := func(value float64) bool { return value*hertz[u] >= lowest && value*hertz[u] < highest }
		if i := slices.IndexFunc(values, audible); i >= 0 {
			return math.Round(values[i]*hertz[u]*1e3) / 1e3, true
		}
	}
	return 0, false
}

func rate(q device.Quantity) parser {
	const fastest = 100
	return func(text string, _ float64) ([]device.Measurement, error) {
		number, unit := split(text)
		value, err := figure.Read(number, func(perSecond float64) bool { return perSecond < fastest })
		if err != nil || value < 0 || !slices.Contains([]string{"", "hz", "/s", "pers", "persecond"}, unit) {
			return nil, errUnreadable
		}
		return []device.Measurement{{Quantity: q, Value: value}}, nil
	}
}
