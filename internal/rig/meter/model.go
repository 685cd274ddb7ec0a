// Package meter takes a beacon's power from a spectrum analyser or a power
// sensor. Each model is described by a TOML file, and is only ever set to listen.
package meter

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"beaconbench/internal/text/tomlfile"
)

//go:embed meters/*.toml
var builtIn embed.FS

// A Model is one kind of meter.
type Model struct {
	Name string `toml:"name"`
	// Called are the names that may stand before the colon. Models that share one
	// must be reached and identified alike, and are told apart by their Identity.
	Called []string `toml:"called"`
	// A meter is on the network if it has a Port, and else on a serial line.
	Port int `toml:"port"`
	Baud int `toml:"baud"`
	// End closes each command. Prompt ends each reply, if the meter has one, and
	// else a line does. Unless Acknowledges is set, only a query has a reply.
	End          string `toml:"end"`
	Prompt       string `toml:"prompt"`
	Acknowledges bool   `toml:"acknowledges"`
	// Refusal matches the reply to a setting that was not taken.
	Refusal string `toml:"refusal"`
	// Nothing but Identify is sent until its reply has matched Identity.
	Identify string `toml:"identify"`
	Identity string `toml:"identity"`

	Uncertainty float64 `toml:"uncertainty_db"`
	// Most is what its input can bear, and Least what a sensor can tell from nothing.
	Most  float64 `toml:"most_dbm"`
	Least float64 `toml:"least_dbm"`

	Burst Band `toml:"burst"`
	Homer Band `toml:"homer"`
	// Hold follows a band's commands. Then an analyser's Trace is read once, after
	// Pause and before Resume, or a sensor's Level over and over.
	Hold   []string `toml:"hold"`
	Pause  []string `toml:"pause"`
	Trace  string   `toml:"trace"`
	Resume []string `toml:"resume"`
	Level  string   `toml:"level"`
	// Undo comes before Hold, and ends what the last user may have left on. Firmware that lacks a command may refuse it.
	Undo []string `toml:"undo"`
	// ReadBack has, for a query, what its reply must match once all is set.
	ReadBack map[string]string `toml:"read_back"`
}

// A Band is how a meter is set for 406 MHz, or for 121.5.
type Band struct {
	Tune []string `toml:"tune"`
	// Advice is what the technician must do first, if anything.
	Advice string `toml:"advice"`
	// Highest is the level above which the input reads wrongly, if that is less than it can bear.
	Highest *float64 `toml:"highest_dbm"`
}

// listening matches every command that may be sent. None switches a generator on,
// or stores or recalls a state in which one may be.
var listening = regexp.MustCompile(`(?i)^(?:` + strings.Join([]string{
	`[*:]?[a-z][\w:]*\?(?: \w+)?`,
	`version|pause|resume|frequencies|start|stop|mode (?:low|high) input|(?:trace|ext_gain|lna|sweep|rbw|attenuate|calc|data|trigger)(?: [\w.]+)+`,
	`:(?:sens|freq|band|bwid|disp|unit|init|det|trac|calc|aver|avg|form|trig)\w*[\w:.]*(?: [\w.+-]+)?`,
	`\*cls|:mode:\d|:outp\w*(?::stat\w*)? (?:off|0)`,
}, "|") + `)$`)

func checkCommand(command string) error {
	if !listening.MatchString(command) {
		return fmt.Errorf("%q is not a known receive-only command, so it is never sent", command)
	}
	return nil
}

func (m *Model) check() error {
	queries := append(slices.Sorted(maps.Keys(m.ReadBack)), m.Identify, cmp.Or(m.Trace, m.Level))
	for _, command := range slices.Concat(queries, m.Burst.Tune, m.Homer.Tune, m.Undo, m.Hold, m.Pause, m.Resume) {
		if err := checkCommand(command); err != nil {
			return err
		}
	}
	if m.Name == "" || m.Called == nil || m.Identity == "" || m.Uncertainty <= 0 || m.End == "" || strings.Trim(m.End, "\r\n") != "" {
		return errors.New("it needs name, called, identity, uncertainty_db, and an end of CR or LF")
	}
	for _, pattern := range append(slices.Collect(maps.Values(m.ReadBack)), m.Identity, m.Refusal) {
		if _, err := regexp.Compile(pattern); err != nil {
			return err
		}
	}
	return nil
}

// Models returns the models of the shop's folder, which need not exist, and then those built in.
func Models(dir string) (models []*Model, err error) {
	own, _ := fs.Sub(builtIn, "meters")
	folders := []fs.FS{own}
	if dir != "" {
		folders = []fs.FS{os.DirFS(dir), own}
	}
	for _, folder := range folders {
		names, _ := fs.Glob(folder, "*.toml")
		for _, name := range names {
			m := &Model{}
			if _, err := tomlfile.ReadFS(folder, name, m); err != nil {
				return nil, err
			}
			if err := m.check(); err != nil {
				return nil, fmt.Errorf("the meter %s: %w", name, err)
			}
			models = append(models, m)
		}
	}
	return models, nil
}

// A Spec is a meter as it was named: where it is, and the models that it may be.
type Spec struct {
	called string
	Place  string
	Models []*Model
}

// Parse reads a name such as tinysa:COM5 or rigol:192.168.1.20. dir holds the shop's own models.
func Parse(name, dir string) (Spec, error) {
	models, err := Models(dir)
	if err != nil {
		return Spec{}, err
	}
	called, place, _ := strings.Cut(strings.TrimSpace(name), ":")
	spec := Spec{called: strings.ToLower(called), Place: place}
	var known []string
	for _, m := range models {
		if slices.Contains(m.Called, spec.called) {
			spec.Models = append(spec.Models, m)
		}
		if m.Port == 0 {
			known = append(known, m.Called[0]+":PORT")
		} else {
			known = append(known, m.Called[0]+":HOST")
		}
	}
	if spec.Models == nil || place == "" {
		slices.Sort(known)
		return Spec{}, fmt.Errorf("%q is not a meter. Use one of: %s", name, strings.Join(slices.Compact(known), ", "))
	}
	return spec, nil
}

// IsZero reports whether the spec is of no meter.
func (s Spec) IsZero() bool { return s.Models == nil }

// String returns the name that [Parse] reads back.
func (s Spec) String() string { return s.called + ":" + s.Place }

// Same reports whether two specs name one meter.
func (s Spec) Same(other Spec) bool { return !s.IsZero() && s.String() == other.String() }

// OnPort reports whether the meter's place is a serial port, and not a host.
func (s Spec) OnPort() bool { return !s.IsZero() && s.Models[0].Port == 0 }

// A beacon gives 37 dBm, and may give 2 dB more.
const nominal, margin = 37, 2

// Danger says how a beacon would harm the meter through a pad of so many decibels, if it would.
func (s Spec) Danger(pad float64) string {
	frailest := slices.MinFunc(s.Models, func(a, b *Model) int { return cmp.Compare(a.Most, b.Most) })
	if nominal-pad <= frailest.Most {
		return ""
	}
	return fmt.Sprintf("5 W through %g dB is %+g dBm, which would damage the meter: a %s can take at most %+g dBm. Fit at least %g dB before the self-test.",
		pad, nominal-pad, frailest.Name, frailest.Most, nominal+margin-frailest.Most)
}
