// Package checklist holds the inspections that a technician answers: those of
// the authorities, built in, and a shop's own. Each is a TOML file.
package checklist

import (
	"cmp"
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/rules/model"
	"beaconbench/internal/text/tomlfile"
)

//go:embed lists/*.toml
var builtIn embed.FS

// maxMonths is the longest interval that is not taken for a slip.
const maxMonths = 240

// A List is one checklist.
type List struct {
	// Name is that of its file, and File the path of a shop's own.
	Name string `toml:"-" json:"name"`
	File string `toml:"-" json:"file,omitempty"`

	Title  string `toml:"title"  json:"title"`
	Source string `toml:"source" json:"source,omitempty"`
	// Beacons are the types that it is for. With none it is for any.
	Beacons []frame.Beacon `toml:"beacons" json:"beacons,omitempty"`
	// Months is the interval, if there is one. With CalendarMonths it runs to the month's end.
	Months         int  `toml:"months"          json:"months,omitempty"`
	CalendarMonths bool `toml:"calendar_months" json:"calendar_months,omitempty"`
	// Country has the ISO letters of the only one in which the interval and the release hold, if there is one.
	Country string `toml:"country" json:"country,omitempty"`
	// Job is the only one that it can be used in, if there is one.
	Job bench.Task `toml:"job" json:"job,omitempty"`
	// Entry names the work in a logbook entry, if "Inspected to" and the source would not do.
	Entry string `toml:"entry" json:"entry,omitempty"`
	// Release is the statement that the rules want beside the signature.
	Release string `toml:"release" json:"release,omitempty"`
	Items   []Item `toml:"item"    json:"items"`

	// Model is that of the beacon of which it is being asked, if that is known.
	Model *model.Model `toml:"-" json:"-"`
	// Begun is set if it is only the part that is asked first.
	Begun bool `toml:"-" json:"-"`
}

// An Item is a statement that holds of a sound beacon, so that yes is a pass. One with a Unit is something to measure.
type Item struct {
	Key    string `toml:"key"    json:"key"`
	Text   string `toml:"text"   json:"text"`
	Source string `toml:"source" json:"source,omitempty"`
	// With no Min and no Max, a figure has the limit that the beacon's model has for the same key.
	Unit string   `toml:"unit" json:"unit,omitempty"`
	Min  *float64 `toml:"min"  json:"min,omitempty"`
	Max  *float64 `toml:"max"  json:"max,omitempty"`
	// RefuseBelow is the least figure that is not taken for a wrong unit, or a meter that is not connected.
	RefuseBelow *float64 `toml:"refuse_below" json:"refuse_below,omitempty"`
	// WhileOn is set if a performance test asks it before the beacon is switched off.
	WhileOn bool `toml:"while_on" json:"while_on,omitempty"`
	// Defect names what is wrong if the item fails, and Action says what to do then.
	Defect string `toml:"defect" json:"defect,omitempty"`
	Action string `toml:"action" json:"action,omitempty"`
	// OnAircraft is set if it can be checked only on the aircraft or vessel, so that its answer shows the beacon to be installed.
	OnAircraft bool `toml:"on_aircraft" json:"on_aircraft,omitempty"`
	// ForNewBattery is set if it applies when the battery has been replaced.
	ForNewBattery bool `toml:"for_new_battery" json:"for_new_battery,omitempty"`
	// Optional is set if n/a needs no note to say why.
	Optional bool `toml:"optional" json:"optional,omitempty"`
}

// A Shelf is the built-in checklists with a shop's own, which replace those of the same name.
type Shelf struct{ dir string }

// In returns the shelf of a data folder. It touches no file.
func In(data string) Shelf { return Shelf{filepath.Join(data, "checklists")} }

// files returns each name with the path of the shop's file, or "" for a built-in one.
func (s Shelf) files() map[string]string {
	files := map[string]string{}
	own, _ := os.ReadDir(s.dir) // Most shops have no such folder.
	given, _ := fs.ReadDir(builtIn, "lists")
	for i, entry := range slices.Concat(given, own) {
		name, ok := strings.CutSuffix(strings.ToLower(entry.Name()), ".toml")
		if !ok || entry.IsDir() || strings.HasPrefix(name, ".") {
			continue
		}
		if files[name] = ""; i >= len(given) {
			files[name] = filepath.Join(s.dir, entry.Name())
		}
	}
	return files
}

// Names returns the checklists' names, in order.
func (s Shelf) Names() []string { return slices.Sorted(maps.Keys(s.files())) }

// General returns the names of those that are not a job's own.
func (s Shelf) General() []string {
	return slices.DeleteFunc(s.Names(), func(name string) bool { return original(name).Job != "" })
}

// Get reads the named checklists, each once.
func (s Shelf) Get(names ...string) ([]*List, error) {
	var lists []*List
	for _, name := range names {
		name = strings.ToLower(strings.TrimSpace(name))
		if slices.ContainsFunc(lists, func(l *List) bool { return l.Name == name }) {
			continue
		}
		list, err := s.read(name)
		if err != nil {
			return nil, err
		}
		lists = append(lists, list)
	}
	return lists, nil
}

func (s Shelf) read(name string) (_ *List, err error) {
	path, ok := s.files()[name]
	list := &List{Name: name, File: path}
	var file tomlfile.File
	switch {
	case !ok:
		return nil, fmt.Errorf("there is no checklist %q. The checklists are %s; put the shop's own in %s", name, strings.Join(s.Names(), ", "), s.dir)
	case path == "":
		file, err = tomlfile.ReadFS(builtIn, "lists/"+name+".toml", list)
	default:
		file, err = tomlfile.ReadFile(path, list)
	}
	if err != nil {
		return nil, err
	}
	if path != "" {
		list.inherit(original(name))
	}
	return list, list.check(file)
}

// original returns the built-in checklist of a name, or the zero List.
func original(name string) *List {
	var list List
	_, _ = tomlfile.ReadFS(builtIn, "lists/"+name+".toml", &list) // A shop's own has none.
	return &list
}

// ReleaseIn returns the statement of the built-in checklist that begins with a country's letters, or "".
func ReleaseIn(iso string) string {
	paths, _ := fs.Glob(builtIn, "lists/"+strings.ToLower(iso)+"-*.toml")
	if paths == nil {
		return ""
	}
	return original(strings.TrimSuffix(filepath.Base(paths[0]), ".toml")).Release
}

// inherit has a shop's version of a built-in checklist be for the same beacons, and done in the same place.
func (l *List) inherit(from *List) {
	if l.Beacons == nil {
		l.Beacons = from.Beacons
	}
	l.Job, l.Country = cmp.Or(l.Job, from.Job), strings.ToUpper(l.Country)
	if l.Source == from.Source {
		l.Entry = cmp.Or(l.Entry, from.Entry)
	}
	for i, item := range l.Items {
		if j := from.index(item.Key); j >= 0 && from.Items[j].OnAircraft {
			l.Items[i].OnAircraft = true
		}
	}
}

var keyPattern = regexp.MustCompile(`^[A-Za-z0-9]+([-_.][A-Za-z0-9]+)*$`)

func (l *List) check(file tomlfile.File) error {
	switch {
	case strings.TrimSpace(l.Title) == "":
		return file.Errorf(tomlfile.Place{Key: "title"}, `the title is missing. Add one, as in title = "Yearly check"`)
	case l.Months < 0 || l.Months > maxMonths:
		return file.Errorf(tomlfile.Place{Key: "months"}, "months is %d. Enter 1 to %d, or leave it out", l.Months, maxMonths)
	case l.CalendarMonths && l.Months == 0:
		return file.Errorf(tomlfile.Place{Key: "calendar_months"}, "calendar_months needs an interval. Add months")
	case len(l.Items) == 0:
		return file.Errorf(tomlfile.Place{Key: "title"}, "the checklist has no items. Add an [[item]] with a key and a text")
	}
	for _, b := range l.Beacons {
		if b != frame.BeaconELT && b != frame.BeaconPLB && b != frame.BeaconEPIRB {
			return file.Errorf(tomlfile.Place{Key: "beacons"}, "beacons %q is not one of: ELT, PLB, EPIRB", b)
		}
	}
	for i, item := range l.Items {
		at := func(key string) tomlfile.Place { return tomlfile.Place{Table: "item", Index: i, Key: key} }
		switch {
		case !keyPattern.MatchString(item.Key):
			return file.Errorf(at("key"), `key %q is not letters and digits with hyphens between, such as "antenna-cable"`, item.Key)
		case l.index(item.Key) != i:
			return file.Errorf(at("key"), "key %q is used twice. Give each item its own key", item.Key)
		case item.checkLimits() != nil:
			return file.Errorf(at("key"), "item %q: %v", item.Key, item.checkLimits())
		case strings.TrimSpace(item.Text) == "":
			return file.Errorf(at("text"), "item %q has no text. Write a statement that is true of a serviceable beacon", item.Key)
		}
	}
	return nil
}

// index returns the place of the item with a key, or -1.
func (l *List) index(key string) int {
	return slices.IndexFunc(l.Items, func(item Item) bool { return fold(item.Key) == fold(key) })
}

// For returns the checklist as an interview is to put it.
func (l *List) For(ask bench.Interview) *List {
	part := *l
	part.Model, part.Begun = ask.Model, ask.WhileOn
	part.Items = slices.DeleteFunc(slices.Clone(l.Items), func(i Item) bool { return ask.WhileOn && !i.WhileOn })
	return &part
}

// Interval says how often the inspection falls due.
func (l *List) Interval() string {
	switch {
	case l.Months == 0:
		return "no interval"
	case l.Country != "":
		return fmt.Sprintf("every %d months in %s", l.Months, l.Country)
	case l.CalendarMonths:
		return fmt.Sprintf("every %d calendar months", l.Months)
	}
	return fmt.Sprintf("every %d months", l.Months)
}

// fold drops the differences that typing and word processors make in a key or an answer.
func fold(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" \t\u00a0_-‐‑–—", r) }), "-")
}
