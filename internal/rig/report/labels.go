package report

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/safefile"
	"beaconbench/internal/text/tomlfile"
)

// A Label is one that a technician has explained.
type Label struct {
	// Tester is as [bench.Report] names it. With none, the label is every tester's.
	Tester string  `toml:"tester,omitempty"`
	Text   string  `toml:"text"`
	Means  Meaning `toml:"means"`
	// Unit is for figures that the report gives none.
	Unit string `toml:"unit,omitempty"`
}

// Labels are a shop's own. A later one outranks an earlier.
type Labels []Label

// A Meaning is what a label can be said to be.
type Meaning string

const theID Meaning = "id"

// A Choice is a meaning, for a technician to pick.
type Choice struct {
	Means Meaning
	Title string
	// Units are those that a figure with none may be in. Where its size tells, there are none.
	Units []string
	kind  kind
	band  band
}

var (
	powerUnits    = []string{"dBm", "W", "mW", "%"}
	durationUnits = []string{"ms", "us", "s"}
)

// Choices are all that a label can mean.
var Choices = []Choice{
	{"power", "406 MHz power", powerUnits, power, band406},
	{"frequency", "406 MHz frequency", nil, frequency, band406},
	{"homer-power", "121.5 MHz power", powerUnits, power, band121},
	{"homer-frequency", "121.5 MHz frequency", nil, frequency, band121},
	{"homer243-power", "243 MHz power", powerUnits, power, band243},
	{"homer243-frequency", "243 MHz frequency", nil, frequency, band243},
	{"sweep", "Sweep range", []string{"Hz"}, sweep, band121},
	{"sweep-rate", "Sweep rate", nil, sweepRate, band121},
	{"bit-rate", "Bit rate", []string{"bps"}, "bit-rate", band406},
	{"phase", "Phase deviation", []string{"rad", "deg"}, phase, band406},
	{"rise", "Modulation rise time", durationUnits[:2], "rise", band406},
	{"fall", "Modulation fall time", durationUnits[:2], "fall", band406},
	{"symmetry", "Modulation symmetry", nil, "symmetry", band406},
	{"preamble", "Preamble", durationUnits, "preamble", band406},
	{"burst-length", "Burst length", durationUnits, "burst-length", band406},
	{"power-rise", "Power rise time", durationUnits, "power-rise", band406},
	{Means: theID, Title: "The hex ID, or the message"},
	{Means: "nothing", Title: "No reading: pass it over"},
}

// choice returns the zero Choice for what is no meaning.
func (m Meaning) choice() Choice {
	if i := slices.IndexFunc(Choices, func(c Choice) bool { return c.Means == m }); i >= 0 {
		return Choices[i]
	}
	return Choice{}
}

// ParseLabel reads an explanation such as "Pout=power", or with a unit "Pout=power dBm".
func ParseLabel(text string) (Label, error) {
	i := strings.LastIndex(text, "=")
	if i < 0 {
		return Label{}, fmt.Errorf(`%q is not a label with its meaning. Write it like "Pout=power"`, text)
	}
	means, unit, _ := strings.Cut(strings.TrimSpace(text[i+1:]), " ")
	l := Label{Text: strings.TrimSpace(text[:i]), Means: Meaning(strings.ToLower(means)), Unit: strings.TrimSpace(unit)}
	return l, l.check()
}

func (l Label) check() error {
	var names []string
	for _, c := range Choices {
		names = append(names, string(c.Means))
	}
	switch {
	case wordsOf(l.Text) == nil:
		return errors.New("the label's text is missing")
	case !slices.Contains(names, string(l.Means)):
		return fmt.Errorf("%q is not a meaning. Use one of: %s", l.Means, strings.Join(names, ", "))
	case l.Unit != "" && !isUnit(l.Unit):
		return fmt.Errorf("%q is not a unit that a report is read in", l.Unit)
	}
	return nil
}

// Is reports whether a line of a report has the label.
func (l Label) Is(name string) bool { return slices.Equal(wordsOf(l.Text), wordsOf(name)) }

func (all Labels) of(tester string) Labels {
	return slices.DeleteFunc(slices.Clone(all), func(l Label) bool {
		return l.Tester != "" &&
			prose.Key(l.Tester) != prose.Key(tester)
	})
}

func (all Labels) find(name string) (Label, bool) {
	for _, l := range slices.Backward(all) {
		if l.Is(name) {
			return l, true
		}
	}
	return Label{}, false
}

type labelsFile struct {
	Labels Labels `toml:"label"`
}

func labelsPath(data string) string { return filepath.Join(data, "reports.toml") }

// LoadLabels reads those of a data folder, which need have none.
func LoadLabels(data string) (Labels, error) {
	var own labelsFile
	file, err := tomlfile.ReadFile(labelsPath(data), &own)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for i, l := range own.Labels {
		if wrong := l.check(); wrong != nil && err == nil {
			err = file.Errorf(tomlfile.Place{Table: "label", Index: i, Key: "means"}, "%v", wrong)
		}
	}
	return own.Labels, err
}

// Remember adds a label to those of a data folder, in the place of any earlier explanation of it.
func Remember(data string, label Label) error {
	all, err := LoadLabels(data)
	if err != nil {
		return err
	}
	all = slices.DeleteFunc(all, func(l Label) bool { return l.Tester == label.Tester && l.Is(label.Text) })
	text, err := toml.Marshal(labelsFile{append(all, label)})
	if err != nil {
		return err
	}
	return safefile.WriteIn(labelsPath(data), text)
}
