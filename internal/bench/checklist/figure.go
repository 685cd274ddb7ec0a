package checklist

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/figure"
)

// An item with a unit is answered with a figure, which is held against its limits.

// IsMeasured reports whether the item takes a figure.
func (i Item) IsMeasured() bool { return i.Unit != "" }

// Limits returns the item's own, with no figure yet.
func (i Item) Limits() bench.Measured {
	var m bench.Measured
	if i.Min != nil {
		m.Min = figure.Amount{Value: *i.Min, Unit: figure.ParseUnit(i.Unit)}
	}
	if i.Max != nil {
		m.Max = figure.Amount{Value: *i.Max, Unit: figure.ParseUnit(i.Unit)}
	}
	return m
}

func (i Item) checkLimits() error {
	for _, end := range []*float64{i.Min, i.Max} {
		switch {
		case end != nil && !i.IsMeasured():
			return errors.New(`a limit needs a unit. Add one, as in unit = "mA"`)
		case end != nil && (math.IsNaN(*end) || math.IsInf(*end, 0)):
			return errors.New("a limit must be a number")
		}
	}
	if i.Min != nil && i.Max != nil && *i.Min > *i.Max {
		return errors.New("min is above max")
	}
	return nil
}

// Parse reads an answer to the item, with any note after it.
func (i Item) Parse(text string) (Reply, error) {
	reply, err := ParseReply(text)
	if err != nil && i.IsMeasured() {
		reply, err = i.parseFigure(text)
	}
	if err != nil {
		return Reply{}, err
	}
	return reply, i.Accept(reply)
}

var (
	// figureEnd is noteStart, but for a comma between digits.
	figureEnd = regexp.MustCompile(`[;:\t#(]|,(?:\D|$)|\s[-–—]\s`)
	// statedLimit is a note that gives the manual's limit.
	statedLimit = regexp.MustCompile(`(?i)^(?:limit\W*)?(?:(min(?:imum)?|at least|[>≥]=?)|max(?:imum)?|at most|[<≤]=?|limit)[.:=]? *(\d.*)$`)
)

func (i Item) parseFigure(text string) (Reply, error) {
	number, note := strings.TrimRight(strings.TrimLeft(text, " "), padding), ""
	if at := figureEnd.FindStringIndex(number); at != nil {
		number, note = number[:at[0]], unquote(strings.Trim(number[at[0]+1:], padding+"()-–—"))
	}
	number = strings.TrimSuffix(unquote(number), " measured")
	if number == "" {
		return Reply{}, i.wantsFigure()
	}
	// A spreadsheet may have the unit in a cell of its own.
	if bare, _ := figure.ParseAmount(number); bare.Unit == "" && note != "" {
		next := figureEnd.Split(note, 2)[0]
		if !figure.ParseUnit(next).Known() && !strings.EqualFold(next, i.Unit) {
			return Reply{}, fmt.Errorf("%q needs its unit before a note, as in %s %s", number, number, i.Unit)
		}
		number, note = number+" "+next, strings.Trim(note[len(next):], padding)
	}
	m := i.Limits()
	var err error
	if m.Value, err = i.amount(number); err != nil {
		return Reply{}, err
	}
	if i.RefuseBelow != nil && m.Value.Value < *i.RefuseBelow {
		return Reply{}, fmt.Errorf("%s is too low to be right. Check its unit and the meter, or answer fail", m.Value)
	}
	if stated := statedLimit.FindStringSubmatch(note); stated != nil && m.Limits() == "" {
		end := &m.Max
		if stated[1] != "" {
			end = &m.Min
		}
		*end, err = i.amount(stated[2])
		m.Stated, note = true, ""
	}
	// A word in the note must not be passed over.
	if resultOf(noteStart.Split(note, 2)[0]) == bench.Failed {
		return Reply{}, errors.New("a figure is judged by its limits. To fail the item for another reason, write fail first")
	}
	return Reply{Result: m.Result(), Note: note, Measured: m}, err
}

// amount reads a figure into the item's unit, which one with no unit is taken to have.
func (i Item) amount(text string) (figure.Amount, error) {
	unit := figure.ParseUnit(i.Unit)
	typed, err := figure.ParseAmount(text)
	if err == nil {
		typed.Unit = cmp.Or(typed.Unit, unit)
		typed, err = typed.In(unit)
	}
	switch {
	case err != nil:
		return figure.Amount{}, fmt.Errorf("%q %w", text, err)
	case typed.Value < 0 && !unit.Signed() && (i.Min == nil || *i.Min >= 0) && (i.Max == nil || *i.Max >= 0):
		return figure.Amount{}, fmt.Errorf("%q is below zero. Check which way round the meter's leads are", text)
	}
	return typed, nil
}

func (i Item) wantsFigure() error {
	return fmt.Errorf("this item takes the figure that you measured, as in 4 %s, or else fail or n/a", i.Unit)
}
