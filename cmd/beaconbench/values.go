package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/figure"
)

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
	// A bare count of hertz has no decimals, and one of megahertz no thousands.
	if n, err := figure.Read(number, func(n float64) bool { return (n >= 1000) == (exponent == "") }); err == nil {
		number = strconv.FormatFloat(n, 'f', -1, 64)
	}
	value, err := strconv.ParseFloat(number+exponent, 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 0) {
		return errors.New("write it in hertz, as in 240000, 240k or 406.04M")
	}
	*h = hertz(value)
	return nil
}

// A period is the value of a flag that may be written 90s, 3m, or 90 for seconds.
type period time.Duration

func (p *period) String() string {
	return strconv.FormatFloat(time.Duration(*p).Seconds(), 'f', -1, 64)
}
func (*period) Type() string { return "duration" }

func (p *period) Set(text string) error {
	d, err := calendar.ParseDuration(text)
	*p = period(d)
	return err
}
