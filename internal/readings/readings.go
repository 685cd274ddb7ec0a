// Package readings reads the figures that a technician copies from an
// instrument with no link, in the units and notation that instruments use.
package readings

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"beaconbench/device"
)

// An Item is one reading that can be typed. Its Name is that of its flag.
type Item struct {
	Name, Label, Example string
	parse                func(text string) ([]device.Measurement, error)
}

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

var tidy = strings.NewReplacer(",", ".", "–", "-", "—", "-", "−", "-")

// Parse reads the item's text, which may have a decimal point or comma. Blank text is no reading.
func (i Item) Parse(text string) ([]device.Measurement, error) {
	plain := tidy.Replace(strings.ToLower(strings.Join(strings.Fields(text), "")))
	if plain == "" {
		return nil, nil
	}
	measured, err := i.parse(plain)
	if err != nil {
		return nil, fmt.Errorf("%s %q %w. Write it as %s", i.Name, text, err, i.Example)
	}
	return measured, nil
}

// ParseAll reads every item, whose text it gets by name. blame may wrap an item's error.
func ParseAll(text func(name string) string, blame func(name string, err error) error) ([]device.Measurement, error) {
	var all []device.Measurement
	for _, item := range Items {
		measured, err := item.Parse(text(item.Name))
		if err != nil {
			return nil, blame(item.Name, err)
		}
		all = append(all, measured...)
	}
	return all, nil
}

var (
	errUnreadable = errors.New("is not a number with a known unit")
	figure        = regexp.MustCompile(`^([-+]?\d{0,12}\.?\d{1,12})([a-z/]*)$`)
	sweepRange    = regexp.MustCompile(`^(\d{1,5}(?:\.\d+)?)(?:hz)?(?:-|to)(\d{1,5}(?:\.\d+)?)(?:hz)?\.?(down|up|)(?:wards?)?$`)
)

func split(text string) (value float64, unit string, err error) {
	m := figure.FindStringSubmatch(text)
	if m == nil {
		return 0, "", errUnreadable
	}
	value, err = strconv.ParseFloat(m[1], 64)
	return value, m[2], err
}

func frequency(q device.Quantity) func(string) ([]device.Measurement, error) {
	return func(text string) ([]device.Measurement, error) {
		value, unit, err := split(text)
		scale := map[string]float64{"mhz": 1e6, "khz": 1e3, "hz": 1}[unit]
		// Every frequency here is some hundreds of MHz, so its size tells its unit.
		for _, s := range []float64{1e6, 1e3, 1} {
			if unit == "" && value*s >= 100e6 {
				scale = s
			}
		}
		if err != nil || scale == 0 || value*scale < 100e6 || value*scale > 500e6 {
			return nil, errors.New("is not a beacon's frequency")
		}
		return []device.Measurement{{Quantity: q, Value: math.Round(value*scale*1e3) / 1e3}}, nil
	}
}

func power(q device.Quantity) func(string) ([]device.Measurement, error) {
	return func(text string) ([]device.Measurement, error) {
		value, unit, err := split(text)
		milliwatts := map[string]float64{"w": 1e3, "watt": 1e3, "watts": 1e3, "mw": 1}[unit]
		switch {
		case err != nil:
			return nil, err
		case milliwatts != 0 && value > 0:
			value = 10 * math.Log10(value*milliwatts)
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
func sweep(low, high, direction device.Quantity) func(string) ([]device.Measurement, error) {
	return func(text string) ([]device.Measurement, error) {
		m := sweepRange.FindStringSubmatch(text)
		if m == nil {
			return nil, errors.New("is not a range of tones")
		}
		from, fromErr := strconv.ParseFloat(m[1], 64)
		to, toErr := strconv.ParseFloat(m[2], 64)
		measured := []device.Measurement{{Quantity: low, Value: min(from, to)}, {Quantity: high, Value: max(from, to)}}
		if sign := map[string]float64{"down": -1, "up": 1}[m[3]]; sign != 0 {
			measured = append(measured, device.Measurement{Quantity: direction, Value: sign})
		}
		return measured, errors.Join(fromErr, toErr)
	}
}

func rate(q device.Quantity) func(string) ([]device.Measurement, error) {
	return func(text string) ([]device.Measurement, error) {
		value, unit, err := split(text)
		if known := map[string]bool{"": true, "hz": true, "/s": true, "pers": true, "persecond": true}; err != nil || !known[unit] || value < 0 {
			return nil, errUnreadable
		}
		return []device.Measurement{{Quantity: q, Value: value}}, nil
	}
}
