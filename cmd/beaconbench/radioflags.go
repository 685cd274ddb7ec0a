package main

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"beaconbench/internal/radio"
)

func addRadioFlags(flags *pflag.FlagSet, o *radio.Options) {
	flags.Var((*hertz)(&o.Rate), "rate", "the samples' rate in `HZ`, where their file does not say")
	flags.Var((*hertz)(&o.Center), "center", "the frequency in `HZ` to which I/Q samples are tuned")
	flags.StringVar(&o.Format, "format", "", "the samples' `FORMAT`, where the file's ending does not say: cu8, cs8, cs16 or cf32")
	flags.Float64Var(&o.ClockPPM, "clock-ppm", 0, "the radio's clock is good to `PPM`, so that frequency can be judged")
	flags.Func("gain", "the RTL-SDR's gain in `DB`, if not its lowest", func(text string) error {
		gain, err := strconv.ParseFloat(text, 64)
		o.Gain = &gain
		return err
	})
}

// hertz is the value of a flag that may be written 240000, 240k or 406.04MHz.
type hertz float64

func (h *hertz) String() string { return strconv.FormatFloat(float64(*h), 'f', -1, 64) }
func (*hertz) Type() string     { return "hertz" }

func (h *hertz) Set(text string) error {
	number, exponent := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "hz"), ""
	for suffix, e := range map[string]string{"k": "e3", "m": "e6"} {
		if rest, ok := strings.CutSuffix(number, suffix); ok {
			number, exponent = strings.TrimSpace(rest), e
		}
	}
	value, err := strconv.ParseFloat(number+exponent, 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 0) {
		return errors.New("write it in hertz, as in 240000, 240k or 406.04M")
	}
	*h = hertz(value)
	return nil
}
