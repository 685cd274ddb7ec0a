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
	"beaconbench/internal/rig"
	"beaconbench/internal/rig/profile"
	"beaconbench/internal/rules/model"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/figure"
)

// The parsers of the fields.

// using makes a parser of a function that needs nothing but the text.
func using[T any](parse func(string) (T, error)) parser[T] {
	return func(_ *values, text string) (T, error) { return parse(text) }
}

// checkedBy makes a parser that keeps a text as it is typed, if check finds nothing wrong with it.
func checkedBy(check func(string) error) parser[string] {
	return func(_ *values, text string) (string, error) { return text, check(text) }
}

func asTyped(_ *values, text string) (string, error) { return text, nil }

func yesOrNo(_ *values, text string) (bool, error) { return text == "yes" || text == "true", nil }

func deviceName(_ *values, text string) (rig.Device, error) { return rig.ParseDevice(text), nil }

func pastDate(v *values, text string) (calendar.Date, error) {
	return calendar.Of(v.shop.Now()).Past(text)
}

func comingDate(v *values, text string) (calendar.Date, error) {
	return calendar.Of(v.shop.Now()).Coming(text)
}

func names[S ~string](choices []S) []string {
	all := make([]string, len(choices))
	for i, choice := range choices {
		all[i] = string(choice)
	}
	return all
}

func oneOf[S ~string](choices []S) parser[S] {
	return func(_ *values, text string) (S, error) {
		if !slices.Contains(choices, S(text)) {
			return "", fmt.Errorf("%q is neither %s", text, strings.Join(names(choices), " nor "))
		}
		return S(text), nil
	}
}

func wholeNumber(least, most int) parser[int] {
	return func(_ *values, text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("%q is not a whole number from %d to %d", text, least, most)
		}
		return n, nil
	}
}

// baudRate goes up to the highest rate of a USB serial adapter.
var baudRate = wholeNumber(0, 12_000_000)

// underAThousand settles whether 1,000 has a decimal comma, for a figure that is never large.
func underAThousand(n float64) bool { return n < 1000 }

// inRange is false for a figure that is no number.
func inRange(n, most float64) bool { return n >= 0 && n <= most }

func partsPerMillion(_ *values, text string) (float64, error) {
	n, err := figure.Read(text, underAThousand)
	if err != nil || !inRange(n, shop.MostPPM) {
		return 0, errors.New("enter parts per million above zero, such as 0.5")
	}
	return n, nil
}

// gain returns a pointer, since a gain of zero is not the same as none.
func gain(_ *values, text string) (*float64, error) {
	n, err := figure.Read(text, underAThousand)
	return &n, err
}

func padLoss(_ *values, text string) (float64, error) {
	number := strings.TrimSpace(strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "db"))
	n, err := figure.Read(number, func(n float64) bool { return n <= shop.MostPad })
	if err != nil || !inRange(n, shop.MostPad) {
		return 0, fmt.Errorf("%q is not a loss of 0 to %d dB. Write it without a sign, as in 30", text, shop.MostPad)
	}
	return n, nil
}

// hertz reads a frequency that is written 240000, 240k or 406.04MHz.
func hertz(_ *values, text string) (float64, error) {
	number := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "hz")
	// The multiplier is kept as an exponent, so that 406.04M is exactly 406,040,000.
	var exponent string
	if rest, ok := strings.CutSuffix(number, "k"); ok {
		number, exponent = strings.TrimSpace(rest), "e3"
	} else if rest, ok := strings.CutSuffix(number, "m"); ok {
		number, exponent = strings.TrimSpace(rest), "e6"
	}
	// A bare count of hertz has no decimals, and one of megahertz no thousands.
	likely := func(n float64) bool { return (n >= 1000) == (exponent == "") }
	if n, err := figure.Read(number, likely); err == nil {
		number = strconv.FormatFloat(n, 'f', -1, 64)
	}
	value, err := strconv.ParseFloat(number+exponent, 64)
	if err != nil || !inRange(value, math.MaxFloat64) {
		return 0, errors.New("write it in hertz, as in 240000, 240k or 406.04M")
	}
	return value, nil
}

// rulesName reads the name of a country's rules, and returns their ISO letters.
func rulesName(v *values, text string) (string, error) {
	rules, err := v.shop.Rules.Named(text)
	if err != nil {
		return "", err
	}
	return rules.ISO, nil
}

func expectedID(v *values, text string) (frame.ID, error) {
	id, err := frame.ParseID(text)
	if err != nil {
		return frame.ID{}, err
	}
	if given, _ := frame.Parse(text); given.String() != id.String() {
		v.remarks = append(v.remarks, fmt.Sprintf("%s has a position in it. The ID expected is %s.", given, id))
	}
	return id, nil
}

// displayedID reads the ID that a maker's programmer shows.
func displayedID(_ *values, text string) (frame.Message, error) {
	id, err := frame.ParseID(text)
	return id.Message(), err
}

// oldCode reads the code that a recoding starts from.
func oldCode(_ *values, text string) (frame.Message, error) {
	m, err := frame.Parse(text)
	if err == nil && (!m.Sound() || m.Filler()) {
		return m, fmt.Errorf("%s has errors, which would be written to the beacon. Look for a wrong digit", m)
	}
	return m, err
}

func existingPath(_ *values, path string) (string, error) {
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("there is no file or folder named %s. Check its name", path)
	}
	return path, nil
}

func profileFile(v *values, path string) (string, error) {
	if path == profile.ExampleName {
		return path, nil
	}
	return existingPath(v, path)
}

// outputFile refuses a file that could not be written, before the job is begun.
func outputFile(kind shop.FileKind) parser[string] {
	return func(v *values, path string) (string, error) {
		if v.draft {
			return path, nil
		}
		_, err := v.shop.Output(path, kind)
		return path, err
	}
}

func logoFile(v *values, path string) (_ string, err error) {
	if !v.draft {
		v.job.Details.Shop.Logo, err = shop.Attach(path)
	}
	return path, err
}

func addPhoto(v *values, path string) error {
	if v.draft {
		return nil
	}
	photo, err := shop.Attach(path)
	if err != nil {
		return err
	}
	const most = 160 << 20
	size := len(photo.Data)
	for _, other := range v.job.Details.Photos {
		size += len(other.Data)
	}
	if size > most {
		return fmt.Errorf("with %s the photographs are larger than %d MiB, which is the limit for one job. "+
			"Use fewer, or smaller ones", photo.Name, most>>20)
	}
	v.job.Details.Photos = append(v.job.Details.Photos, photo)
	return nil
}

func shelf(s *shop.Shop) checklist.Shelf { return checklist.In(s.Dir) }

// addChecklists takes one name, or several between commas.
func addChecklists(v *values, text string) (err error) {
	v.checklistNames = append(v.checklistNames, strings.Split(text, ",")...)
	v.checklists, err = shelf(v.shop).Get(v.checklistNames...)
	return err
}

var stages = []bench.Stage{bench.OnBench, bench.Installed}

func flashes(_ *values, text string) (string, error) {
	counts, err := model.ParseCounts(text)
	return strings.Join(names(counts), ","), err
}

func addDirective(v *values, text string) error {
	answer, err := bench.ParseCompliance(text)
	details := &v.job.Details
	for _, other := range details.Directives {
		if (model.Directive{Name: other.Name}).Is(answer.Name) || (model.Directive{Name: answer.Name}).Is(other.Name) {
			return fmt.Errorf("%s is answered twice. Keep one answer", answer.Name)
		}
	}
	details.Directives = append(details.Directives, answer)
	return err
}
