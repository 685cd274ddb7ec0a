package bench

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/device"
	"beaconbench/internal/rules/model"
	"beaconbench/internal/text/figure"
)

// Measured is the figure that answers an item of a checklist, with the limits that it is held to.
type Measured struct {
	Value figure.Amount `json:"value"`
	Min   figure.Amount `json:"min,omitzero"`
	Max   figure.Amount `json:"max,omitzero"`
	// Basis says where limits come from that are not the checklist's own.
	Basis string `json:"basis,omitempty"`
	// Stated is set if the technician gave them, and Advisory if their source is too weak to fail a beacon on.
	Stated   bool `json:"stated,omitempty"`
	Advisory bool `json:"advisory,omitempty"`
}

// Limited returns the figure with a model's limit, unless it has the checklist's own. The model may be nil.
func (m Measured) Limited(key string, of *model.Model) Measured {
	limit, known := of.Limit(key)
	if !known || m.Limits() != "" && !m.Stated {
		return m
	}
	for _, end := range []figure.Amount{limit.Min, limit.Max} {
		if _, err := m.Value.In(end.Unit); !end.IsZero() && m.Value.Unit != "" && err != nil {
			// It is a limit on something else that has the same key.
			return m
		}
	}
	return Measured{Value: m.Value, Min: limit.Min, Max: limit.Max, Basis: limit.Cite(), Advisory: limit.Advises()}
}

// Result holds the figure against its limits. With none it is only noted.
func (m Measured) Result() Result {
	beyond := func(end figure.Amount, side float64) bool {
		value, err := m.Value.In(end.Unit)
		return !end.IsZero() && (err != nil || (value.Value-end.Value)*side > 0)
	}
	switch {
	case m.Limits() == "":
		return Noted
	case !beyond(m.Min, -1) && !beyond(m.Max, 1):
		return Passed
	case m.Advisory:
		return Warned
	}
	return Failed
}

// Limits returns them in words, or "".
func (m Measured) Limits() string { return figure.Range(m.Min, m.Max) }

// String returns the figure with its limits, or "" if there is none.
func (m Measured) String() string {
	switch {
	case m.Value.IsZero():
		return ""
	case m.Limits() == "":
		return m.Value.String() + "; no limit is known"
	case m.Stated:
		return m.Value.String() + "; limit " + m.Limits() + ", as typed"
	}
	return m.Value.String() + "; limit " + m.Limits()
}

// limitAnswers gives each figure the model's limit, and each checklist only what holds in the craft's country.
func (e *evidence) limitAnswers() {
	e.Inspections = slices.Clone(e.Inspections)
	for n := range e.Inspections {
		i := &e.Inspections[n]
		if i.Country != "" && !slices.Contains(e.countries(), i.Country) {
			i.Months, i.CalendarMonths, i.Release = 0, false, ""
		}
		i.Answers = slices.Clone(i.Answers)
		for k := range i.Answers {
			if a := &i.Answers[k]; !a.Measured.Value.IsZero() {
				a.Measured = a.Measured.Limited(a.Key, e.model)
				a.Result = a.Measured.Result()
			}
		}
	}
}

// checkFigures warns of the figures that could be neither passed nor failed.
func checkFigures(e *evidence) finding {
	var noted, doubtful []string
	for _, i := range e.Inspections {
		for _, a := range i.Answers {
			if a.Result == Noted {
				noted = append(noted, a.Key+" "+a.Measured.Value.String())
			}
			if a.Result == Warned {
				doubtful = append(doubtful, a.Key+" "+a.Measured.String())
			}
		}
	}
	// No homer is built to give as little as a milliwatt.
	faint := slices.IndexFunc(e.Readings, func(r Reading) bool {
		return r.Quantity == device.HomerPower && r.Value < 0 && r.Limit == "" && r.atFaceValue()
	})
	switch {
	case faint >= 0:
		return found(Warned, "The 121.5 MHz power is only %s. No limit is known for this model, "+
			"so compare it with the manual. If it was read through a pad, use ‹attenuation›.", e.Readings[faint].Figure())
	case doubtful != nil:
		return found(Warned, "Outside an advisory limit: %s.", strings.Join(doubtful, "; "))
	case noted != nil:
		return found(Warned, "No limit is known for the %s, so this was not judged: %s. "+
			"Add the manual's limit after the figure, as in: 4 µA, max 6 µA.",
			cmp.Or(e.BeaconModel, "model"), strings.Join(noted, "; "))
	}
	return finding{}
}
