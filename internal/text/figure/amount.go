package figure

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Unit is the symbol of one, such as mA. One that is not known here converts only to itself.
type Unit string

// An Amount is a number with its unit. The zero Amount is none.
type Amount struct {
	Value float64
	Unit  Unit
}

// A scale places a unit among the others of its quantity.
type scale struct {
	quantity string
	factor   float64
}

const decibelMilliwatts Unit = "dBm"

var scales = map[Unit]scale{
	"nA": {"current", 1e-9}, "µA": {"current", 1e-6}, "mA": {"current", 1e-3}, "A": {"current", 1},
	"µV": {"voltage", 1e-6}, "mV": {"voltage", 1e-3}, "V": {"voltage", 1}, "kV": {"voltage", 1e3},
	"µΩ": {"resistance", 1e-6}, "mΩ": {"resistance", 1e-3}, "Ω": {"resistance", 1},
	"kΩ": {"resistance", 1e3}, "MΩ": {"resistance", 1e6},
	"µW": {"power", 1e-3}, "mW": {"power", 1}, "W": {"power", 1e3}, decibelMilliwatts: {"power", 1},
	"Hz": {"frequency", 1}, "kHz": {"frequency", 1e3}, "MHz": {"frequency", 1e6}, "GHz": {"frequency", 1e9},
	"µs": {"time", 1e-6}, "ms": {"time", 1e-3}, "s": {"time", 1}, "min": {"time", 60}, "h": {"time", 3600},
	"mm": {"length", 1e-3}, "cm": {"length", 1e-2}, "m": {"length", 1}, "in": {"length", 0.0254}, "ft": {"length", 0.3048},
}

// spellings turns the ways in which units are written into their symbols. A longer word comes before its beginning.
var spellings = strings.NewReplacer(
	"μ", "µ", "micro", "µ", "milli", "m", "kilo", "k", "Ω", "Ω", "ohms", "Ω", "ohm", "Ω", "Ohms", "Ω", "Ohm", "Ω", "OHM", "Ω",
	"amperes", "A", "ampere", "A", "amps", "A", "amp", "A", "Amps", "A", "volts", "V", "volt", "V", "Volts", "V", "VDC", "V",
	"watts", "W", "watt", "W", "seconds", "s", "second", "s", "sec", "s", "minutes", "min", "hours", "h", " ", "")

// ParseUnit returns the unit that text names. Case is ignored where only one known unit could be meant.
func ParseUnit(text string) Unit {
	spelt := spellings.Replace(strings.TrimSpace(text))
	if rest, micro := strings.CutPrefix(strings.ToLower(spelt), "u"); micro {
		spelt = "µ" + rest
	}
	var alike []Unit
	for unit := range scales {
		if string(unit) == spelt {
			return unit
		}
		if strings.EqualFold(string(unit), spelt) {
			alike = append(alike, unit)
		}
	}
	if len(alike) == 1 {
		return alike[0]
	}
	return Unit(strings.TrimSpace(text))
}

// Known reports whether the unit can be converted to others.
func (u Unit) Known() bool { return scales[u].quantity != "" }

var numbered = regexp.MustCompile(`^([-+−]?[\d.,'’ \x{a0}\x{202f}]*\d\.?)(?:[eE]([-+]?\d{1,2}))?\s*(\D.*)?$`)

// ParseAmount reads a number and any unit after it. A point marks decimals if it can, as it does on a meter.
func ParseAmount(text string) (Amount, error) {
	m := numbered.FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return Amount{}, errors.New("is not a number")
	}
	number := strings.TrimSuffix(m[1], ".")
	value, err := Read(number, func(float64) bool { return true })
	if two, ok := errors.AsType[*AmbiguousError](err); ok && strings.Contains(number, ".") {
		value, err = math.Copysign(min(math.Abs(two.Small), math.Abs(two.Large)), two.Small), nil
	}
	exponent, _ := strconv.Atoi(m[2]) // There may be none.
	return Amount{Value: rounded(value * math.Pow10(exponent)), Unit: ParseUnit(m[3])}, err
}

// rounded takes off what a conversion adds in the last digits, so that a value on a limit stays on it.
func rounded(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64)
	return value
}

// In returns the same amount in another unit.
func (a Amount) In(unit Unit) (Amount, error) {
	from, to := scales[a.Unit], scales[unit]
	switch {
	case a.Unit == unit, !unit.Known() && strings.EqualFold(string(a.Unit), string(unit)):
		return Amount{a.Value, unit}, nil
	case !unit.Known():
		return Amount{}, fmt.Errorf("is not in %s", unit)
	case from.quantity != to.quantity:
		return Amount{}, fmt.Errorf("is not a %s. Use %s", to.quantity, strings.Join(unitsOf(to.quantity), ", "))
	case a.Unit == decibelMilliwatts:
		return Amount{rounded(math.Pow(10, a.Value/10) / to.factor), unit}, nil
	case unit != decibelMilliwatts:
		return Amount{rounded(a.Value * from.factor / to.factor), unit}, nil
	case a.Value <= 0:
		return Amount{}, errors.New("is no power at all. Answer fail")
	}
	return Amount{rounded(10 * math.Log10(a.Value*from.factor)), unit}, nil
}

func unitsOf(quantity string) []string {
	var units []string
	for unit, s := range scales {
		if s.quantity == quantity {
			units = append(units, string(unit))
		}
	}
	slices.Sort(units)
	return units
}

// Signed reports whether an amount in the unit is ordinarily below zero too.
func (u Unit) Signed() bool { return u == decibelMilliwatts || !u.Known() }

// IsZero reports whether there is no amount.
func (a Amount) IsZero() bool { return a == Amount{} }

// String writes the amount with no more digits than it has, and at most nine.
func (a Amount) String() string {
	if a.IsZero() {
		return ""
	}
	value, _ := strconv.ParseFloat(strconv.FormatFloat(a.Value, 'g', 9, 64), 64)
	return strings.TrimSpace(strconv.FormatFloat(value, 'f', -1, 64) + " " + string(a.Unit))
}

// MarshalText writes the amount as [Amount.String] does.
func (a Amount) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText reads an amount that has its unit.
func (a *Amount) UnmarshalText(text []byte) (err error) {
	if *a, err = ParseAmount(string(text)); err == nil && a.Unit == "" {
		err = errors.New("needs its unit")
	}
	if err != nil {
		return fmt.Errorf("%q %w", text, err)
	}
	return nil
}

// Range writes a lowest and a highest amount, either of which may be none.
func Range(low, high Amount) string {
	switch {
	case low.IsZero() && high.IsZero():
		return ""
	case low.IsZero():
		return "at most " + high.String()
	case high.IsZero():
		return "at least " + low.String()
	case low.Unit == high.Unit:
		return strings.TrimSuffix(low.String(), " "+string(low.Unit)) + " to " + high.String()
	}
	return low.String() + " to " + high.String()
}
