package report

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/text/figure"
)

var aside = regexp.MustCompile(`\([^)]*\)|\[[^]]*\]`)

// kindOf returns what a label says is measured, or "" if it has any word that is not known.
func kindOf(label string) kind {
	const longest = 80
	if len(label) > longest {
		return ""
	}
	label = aside.ReplaceAllString(label, " ")
	words := telling(wordsOf(strings.TrimSuffix(strings.TrimSpace(label), unitIn(strings.TrimSpace(label)))))
	return known().kinds[inOrder(words)]
}

// namesLimit reports whether a label says that its figure is one. A sweep's range is a reading.
func namesLimit(label string) bool {
	// Brackets that have the limits themselves say nothing of the figure.
	words := wordsOf(aside.ReplaceAllStringFunc(label, func(text string) string {
		if hasFigure(text) {
			return ""
		}
		return text
	}))
	if kindOf(label) == sweep {
		words = slices.DeleteFunc(words, func(word string) bool { return word == "range" })
	}
	return known().Limit.hasAny(words)
}

func (r *reading) readFigures(entries []*entry) {
	// Frequencies come first, since one gives its band to a power in the same row.
	bands := map[int]band{}
	r.overAir = slices.ContainsFunc(entries, func(e *entry) bool {
		return hasWord(wordsOf(e.label), "input", "coupling", "connection") && throughAir(wordsOf(e.value))
	})
	for _, first := range []bool{true, false} {
		for _, e := range entries {
			k, b, unit := r.meaningOf(e)
			if e.took == "" && e.why == "" && (k == frequency) == first {
				r.readFigure(e, k, b, unit, bands)
			}
		}
	}
	r.Measurements = extremes(r.Measurements)
	for _, e := range entries {
		r.queryMissed(e)
	}
}

// meaningOf returns what an entry's label says, or what a technician has said of it.
func (r *reading) meaningOf(e *entry) (k kind, b band, unit string) {
	if l, explained := r.labels.find(e.name); explained {
		m := l.Means.choice()
		if m.kind == "" && e.took == "" {
			e.passOver("no reading, as assigned")
		}
		return m.kind, m.band, cmp.Or(e.unit, l.Unit)
	}
	words := wordsOf(e.label)
	k, b = kindOf(e.label), bandOf(words)
	// A frequency names itself by its band.
	if amounts := amountsIn(e.value); len(telling(words)) == 0 && len(amounts) > 0 {
		switch unit := plainUnit(cmp.Or(amounts[0].unit, e.unit)); {
		case hertz[unit] != 0:
			k = frequency
		case unit == "dbm" || milliwatts[unit] != 0:
			k = power
		}
	}
	return k, b, e.unit
}

func (r *reading) readFigure(e *entry, k kind, b band, unit string, rowBands map[int]band) {
	_, explained := r.labels.find(e.name)
	all := amountsIn(e.value)
	for i := range all {
		// In "35 37.2 39 dBm" the last unit is that of all.
		all[i].unit = plainUnit(cmp.Or(all[i].unit, unit, all[len(all)-1].unit))
	}
	candidates := slices.DeleteFunc(slices.Clone(all), func(a amount) bool { return a.limit || a.upTo != "" && k != sweep })
	switch {
	case !explained && len(all) > 0 && (e.limits || namesLimit(e.label) || e.section.limits):
		e.passOver(aLimit)
		if k != "" && e.section.limits && !e.limits {
			e.doubt("it stands under a heading of limits")
		}
	case k == sweepDirection:
		r.readDirection(e, cmp.Or(b, e.section.band))
	case k == "":
	case len(all) == 0:
		e.passOver("no figure")
	case explained && k == power && e.section.band != "" && e.section.band != b && bandOf(wordsOf(e.label)) == "":
		e.doubt("it was assigned to another band than its heading names")
	case k == frequency && isBandName(e.value) && !explained && (kindOf(e.label) == "" || band406 == bandOf(wordsOf(e.value))):
		e.passOver("the name of a band")
	case len(candidates) == 0 && k != power && k != frequency && strings.ContainsAny(e.value, "<≤"):
		e.passOver("a bound, not a reading")
	case len(candidates) == 0:
		e.doubt("it has a limit or a range, but no single reading")
	default:
		if err := r.take(e, k, b, candidates, rowBands); err != nil {
			e.doubt("%v", err)
		}
	}
}

func (r *reading) take(e *entry, k kind, b band, candidates []amount, rowBands map[int]band) error {
	if k == phase {
		return r.takePhases(e, candidates)
	}
	if k == power && len(candidates) == 2 && sameLevel(candidates[0], candidates[1]) {
		candidates = candidates[:1]
	}
	if len(candidates) > 1 {
		return errors.New("it is not clear which figure is the reading")
	}
	a, m := candidates[0], measures[k]
	switch _, onlyBurst := m.quantities[band406]; {
	case k == frequency:
		return r.takeFrequency(e, a, b, rowBands)
	case k == power:
		return r.takePower(e, a, cmp.Or(b, rowBands[e.row], e.section.band))
	case onlyBurst:
		b = cmp.Or(b, e.section.band, band406)
	case b == "" && e.section.band == band243:
		b = band243
	default:
		b = cmp.Or(b, band121)
	}
	q := m.quantities[b]
	if q == "" || k == sweep && a.upTo == "" {
		e.passOver("no reading that is checked")
		return nil
	}
	value, err := m.read(a.number, a.unit)
	if k == sweep && err == nil {
		var other float64
		other, err = m.read(a.upTo, cmp.Or(plainUnit(a.withinUnit), a.unit))
		high := map[band]device.Quantity{band121: device.SweepHigh, band243: device.Sweep243High}[b]
		if err == nil {
			r.add(e, device.Measurement{Quantity: q, Value: min(value, other)},
				device.Measurement{Quantity: high, Value: max(value, other)})
		}
	} else if err == nil {
		r.add(e, device.Measurement{Quantity: q, Value: value, Uncertainty: m.uncertainty(a)})
	}
	return err
}

func (r *reading) add(e *entry, measured ...device.Measurement) {
	var texts []string
	for _, m := range measured {
		texts = append(texts, limits.Label(m.Quantity)+" "+limits.Format(m))
	}
	e.measured = true
	e.took, r.Measurements = strings.Join(texts, ", "), append(r.Measurements, measured...)
}

func (r *reading) takeFrequency(e *entry, a amount, named band, rowBands map[int]band) error {
	hz, found := frequencyOf(a, cmp.Or(named, e.section.band))
	b := cmp.Or(bandAt(hz), named, e.section.band)
	switch {
	case !found && kindOf(e.label) == "" && e.label == "", named == otherBand, !found && e.section.band == otherBand:
		e.passOver("no reading that is checked")
		return nil
	case !found:
		return errors.New("it is in no beacon's band")
	case named != "" && b != named:
		return errors.New("it is not in the band that its label names")
	}
	if other := rowBands[e.row]; other != "" && other != b {
		rowBands[e.row] = otherBand
	} else {
		rowBands[e.row] = b
	}
	// A heading that a frequency contradicts says nothing of the powers beneath it.
	if e.section.band != "" && e.section.band != b {
		r.contradicted = append(r.contradicted, e.section)
	}
	m := measures[frequency]
	r.add(e, device.Measurement{Quantity: m.quantities[b], Value: hz, Uncertainty: m.uncertainty(a)})
	return nil
}

func (r *reading) takePower(e *entry, a amount, b band) error {
	q := measures[power].quantities[b]
	fromHeading := bandOf(wordsOf(e.label)) == "" && b == e.section.band
	_, explained := r.labels.find(e.name)
	switch {
	case b == otherBand && (bandOf(wordsOf(e.label)) == otherBand || fromHeading) && bandOf(bandsIn(e.label)) == "":
		e.passOver("no reading that is checked")
		return nil
	case q == "", fromHeading && !explained && slices.Contains(r.contradicted, e.section):
		return errors.New("it does not say which band it is of")
	case !explained && behindPad(wordsOf(e.label+" "+e.value)):
		return errors.New("it does not say whether the attenuator's loss has been added")
	case a.unit == "%":
		value, err := number(a.number, func(v float64) bool { return v <= 200 })
		if err == nil {
			r.add(e, device.Measurement{Quantity: limits.InPercent(q), Value: value})
		}
		return err
	}
	value, err := level(a)
	if err != nil {
		return err
	}
	m := device.Measurement{Quantity: q, Value: value}
	m.Uncalibrated = r.overAir || throughAir(wordsOf(e.label+" "+e.value))
	if values := figure.Readings(a.within); len(values) > 0 && strings.HasPrefix(plainUnit(a.withinUnit), "db") {
		m.Uncertainty = values[0]
	}
	r.add(e, m)
	if m.Uncalibrated {
		e.took += ", through an antenna, so recorded only"
	}
	return nil
}

func behindPad(words []string) bool {
	return hasWord(words, "pad", "att", "atten", "attn", "attenuator", "attenuation") &&
		!hasWord(words, "corrected", "compensated", "incl", "included", "including", "added")
}

// bandsIn returns the words of a label that name one of a beacon's own bands.
func bandsIn(label string) []string {
	return slices.DeleteFunc(wordsOf(label), func(word string) bool { return bandWords[word] == "" || bandWords[word] == otherBand })
}

// takePhases takes one deviation, or two of opposite sign.
func (r *reading) takePhases(e *entry, candidates []amount) error {
	var measured []device.Measurement
	for _, a := range candidates {
		value, err := measures[phase].read(a.number, a.unit)
		if err != nil {
			return err
		}
		m := device.Measurement{Quantity: device.PhasePositive, Value: value}
		if words := wordsOf(e.label); value < 0 || slices.Contains(words, "negative") || slices.Contains(words, "neg") {
			m.Quantity = device.PhaseNegative
		}
		if slices.ContainsFunc(measured, func(other device.Measurement) bool { return other.Quantity == m.Quantity }) {
			return errors.New("it is not clear which figure is the reading")
		}
		measured = append(measured, m)
	}
	r.add(e, measured...)
	return nil
}

func (r *reading) readDirection(e *entry, b band) {
	q := cmp.Or(measures[sweepDirection].quantities[b], device.SweepDirection)
	if words := wordsOf(e.value); len(words) > 0 {
		word := strings.TrimSuffix(strings.TrimSuffix(words[0], "s"), "ward")
		if sign := map[string]float64{"down": -1, "up": 1}[word]; sign != 0 {
			r.add(e, device.Measurement{Quantity: q, Value: sign})
		}
	}
}

// extremes keeps the lowest and the highest of each quantity, of which a log may have thousands.
func extremes(all []device.Measurement) []device.Measurement {
	var kept []device.Measurement
	for _, m := range all {
		same := func(other device.Measurement) bool {
			return other.Quantity == m.Quantity && other.Uncalibrated == m.Uncalibrated
		}
		if slices.ContainsFunc(kept, same) {
			continue
		}
		alike := slices.DeleteFunc(slices.Clone(all), func(other device.Measurement) bool { return !same(other) })
		slices.SortFunc(alike, func(a, b device.Measurement) int { return cmp.Compare(a.Value, b.Value) })
		kept = append(kept, slices.Compact([]device.Measurement{alike[0], alike[len(alike)-1]})...)
	}
	return kept
}
