package report

import (
	"cmp"
	"math"
	"slices"

	"beaconbench/device"
)

// What was passed over draws a warning if it may have been a reading, and the report has given no other in its place.

const aLimit = "a limit, not a reading"

func (r *reading) queryMissed(e *entry) {
	if _, explained := r.labels.find(e.name); explained || e.took != "" || e.unsure || e.limits {
		return
	}
	words, k := wordsOf(e.label), kindOf(e.label)
	b := cmp.Or(bandOf(words), e.section.band)
	amounts := amountsIn(e.value)
	if len(amounts) == 0 {
		if (k == power || k == frequency) && hasWord(wordsOf(e.value), "low", "high", "weak", "under", "over", "none") {
			e.doubt("it has no figure")
		}
		return
	}
	for _, a := range amounts {
		a.unit = plainUnit(cmp.Or(a.unit, e.unit, amounts[len(amounts)-1].unit))
		like := resembles(a, words, b)
		switch {
		case a.limit || a.upTo != "" || isBandName(e.value) || b == otherBand:
		case isFarOffset(a, words, b):
			e.doubt("the frequency may be out by that much")
		case like == "":
		case e.why == "":
			e.doubt("its label is not known")
		case !r.has(like, b) && (e.why == aLimit || like == sweep):
			e.doubt("it may be a reading or a limit")
		}
	}
}

// resembles returns the kind of reading that an amount looks like, whatever its label.
func resembles(a amount, label []string, b band) kind {
	_, inBand := frequencyOf(a, "")
	timed := milliseconds[a.unit] != 0
	switch {
	case inBand && a.unit != "":
		return frequency
	case a.unit == "dbm", a.unit == "dbw", milliwatts[a.unit] != 0:
		return power
	case a.unit == "rad":
		return phase
	case a.unit == "bps", a.unit == "bit/s":
		return "bit-rate"
	case timed && hasWord(label, "rise", "fall") && (b == "" || b == band406):
		return "rise"
	case (timed || a.unit == "hz") && hasWord(label, "sweep"):
		return sweep
	}
	return ""
}

// isFarOffset reports whether a frequency's error is more than a beacon's may be.
func isFarOffset(a amount, label []string, b band) bool {
	most := cmp.Or(map[band]float64{band121: 6e3, band243: 12e3}[b], 1e3)
	off, err := number(a.number, func(float64) bool { return true })
	return hasWord(label, "offset", "error", "deviation", "delta") && hertz[a.unit] != 0 &&
		(err != nil || math.Abs(off*hertz[a.unit]) > most)
}

// has reports whether a reading of a kind has been taken, on the band if one is named.
func (r *reading) has(k kind, b band) bool {
	for own, q := range measures[k].quantities {
		if (b == "" || b == own) && slices.ContainsFunc(r.Measurements, func(m device.Measurement) bool { return m.Quantity == q }) {
			return true
		}
	}
	return false
}
