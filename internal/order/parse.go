package order

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/rig/profile"
	"beaconbench/internal/rig/readings"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/figure"
)

func plain[T any](parse func(string) (T, error)) parser[T] {
	return func(_ *Work, text string) (T, error) { return parse(text) }
}

func text(_ *Work, text string) (string, error) { return text, nil }
func yes(_ *Work, text string) (bool, error)    { return text == "yes" || text == "true", nil }

func past(w *Work, text string) (calendar.Date, error) { return calendar.Of(w.shop.Now()).Past(text) }
func coming(w *Work, text string) (calendar.Date, error) {
	return calendar.Of(w.shop.Now()).Coming(text)
}

func names[S ~string](values []S) []string {
	all := make([]string, len(values))
	for i, v := range values {
		all[i] = string(v)
	}
	return all
}

func oneOf[S ~string](values []S) parser[S] {
	return func(_ *Work, text string) (S, error) {
		if !slices.Contains(values, S(text)) {
			return "", fmt.Errorf("%q is neither %s", text, strings.Join(names(values), " nor "))
		}
		return S(text), nil
	}
}

func whole(least, most int) parser[int] {
	return func(_ *Work, text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("%q is not a whole number from %d to %d", text, least, most)
		}
		return n, nil
	}
}

// baud goes up to the highest rate of a USB serial adapter.
var baud = whole(0, 12_000_000)

func small(n float64) bool { return n < shop.MostPPM }

func ppm(_ *Work, text string) (float64, error) {
	n, err := figure.Read(text, small)
	if err != nil || !(n >= 0 && n <= shop.MostPPM) {
		return 0, errors.New("give parts per million above zero, such as 0.5")
	}
	return n, nil
}

func gain(_ *Work, text string) (*float64, error) {
	n, err := figure.Read(text, small)
	return &n, err
}

func pad(_ *Work, text string) (float64, error) {
	const most = shop.MostPad
	n, err := figure.Read(strings.TrimSpace(strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "db")), func(n float64) bool { return n <= most })
	if err != nil || !(n >= 0 && n <= most) {
		return 0, fmt.Errorf("%q is not a loss of 0 to %d dB. Write it without a sign, as in 30", text, most)
	}
	return n, nil
}

func hertz(_ *Work, text string) (float64, error) { return ParseHertz(text) }

// ParseHertz reads a frequency that is written 240000, 240k or 406.04MHz.
func ParseHertz(text string) (float64, error) {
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
		return 0, errors.New("write it in hertz, as in 240000, 240k or 406.04M")
	}
	return value, nil
}

// country reads the name of a country's rules, and returns their ISO letters.
func country(w *Work, text string) (string, error) {
	rules, err := w.shop.Rules.Named(text)
	if err != nil {
		return "", err
	}
	return rules.ISO, nil
}

func expected(w *Work, text string) (frame.ID, error) {
	id, err := frame.ParseID(text)
	if given, _ := frame.Parse(text); err == nil && given.String() != id.String() {
		w.Remarks = append(w.Remarks, fmt.Sprintf("%s has a position in it. The ID expected is %s.", given, id))
	}
	return id, err
}

func held(_ *Work, text string) (frame.Message, error) {
	id, err := frame.ParseID(text)
	return id.Message(), err
}

func existing(_ *Work, path string) (string, error) {
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("there is no such file or folder as %s. Check its name", path)
	}
	return path, nil
}

func profileFile(w *Work, path string) (string, error) {
	if path == profile.ExampleName {
		return path, nil
	}
	return existing(w, path)
}

func pdfFile(w *Work, path string) (string, error)   { return w.output(path, shop.PDF) }
func traceFile(w *Work, path string) (string, error) { return w.output(path, shop.Text) }

func (w *Work) output(path string, kind shop.FileKind) (_ string, err error) {
	if !w.draft {
		_, err = w.shop.Output(path, kind)
	}
	return path, err
}

func logo(w *Work, path string) (_ string, err error) {
	if !w.draft {
		w.Details.Shop.Logo, err = shop.Attach(path)
	}
	return path, err
}

func (w *Work) attach(path string) error {
	if w.draft {
		return nil
	}
	photo, err := shop.Attach(path)
	w.Details.Photos = append(w.Details.Photos, photo)
	return err
}

func shelf(s *shop.Shop) checklist.Shelf { return checklist.In(s.Dir) }

func (w *Work) addChecklist(names string) (err error) {
	w.checklists = append(w.checklists, strings.Split(names, ",")...)
	w.Checklists, err = shelf(w.shop).Get(w.checklists...)
	return err
}

func readingFields() (fields []*Field) {
	for _, item := range readings.Items {
		fields = append(fields, &Field{Name: Name(item.Name), Label: item.Label, Value: "READING", Help: "Such as " + item.Example, Traits: Own,
			slot: slot{read: func(w *Work, text string) error {
				measured, err := item.Parse(text)
				w.Typed = append(w.Typed, measured...)
				return err
			}}})
	}
	return fields
}

// Show returns a field's value on a record, as it would be typed.
func (f *Field) Show(r *bench.Record) string {
	return f.show(&Work{Job: bench.Job{Details: r.Details}})
}
