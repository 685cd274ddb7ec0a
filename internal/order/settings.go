package order

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
)

// settings are the shop's, unfolded so that each saved field has a place of its own.
type settings struct {
	shop.Settings
	savedDevices
	// firstCopy is the first of the folders that keep a further copy.
	firstCopy string
}

func unfold(saved shop.Settings) settings {
	s := settings{Settings: saved, savedDevices: parseDevices(saved.Devices)}
	if len(saved.Copies) > 0 {
		s.firstCopy = saved.Copies[0]
	}
	return s
}

// fold is the reverse of unfold.
func (s *settings) fold() shop.Settings {
	folded := s.Settings
	folded.Devices.Programmer = s.programmer.String()
	folded.Devices.Tester = s.tester.String()

	copies := []string{s.firstCopy}
	if len(s.Copies) > 1 {
		copies = append(copies, s.Copies[1:]...)
	}
	folded.Copies = slices.DeleteFunc(copies, func(folder string) bool { return folder == "" })
	return folded
}

// SavedFields are the fields that the settings keep, with those that every shop has first.
var SavedFields = savedFields(
	Shop, Approval, "shop-address", "shop-phone", Rules, PaperSize, Printer, Programmer, Tester, Meter)

func savedFields(first ...Name) []*Field {
	var fields []*Field
	for _, name := range first {
		fields = append(fields, Named(name))
	}
	others := Where(func(f *Field) bool { return f.binding.save != nil && !slices.Contains(first, f.Name) })
	return append(fields, others...)
}

// SavedAnswers returns what the settings say of each of the [SavedFields].
func SavedAnswers(saved shop.Settings) Answers {
	var v values
	from, answers := unfold(saved), Answers{}
	for _, f := range SavedFields {
		f.binding.load(&v, &from)
		answers.Set(f.Name, f.binding.show(&v))
	}
	return answers
}

// ChangeSettings returns the settings with the [SavedFields] as they are answered. It saves nothing.
func ChangeSettings(s *shop.Shop, saved shop.Settings, answers Answers) (shop.Settings, []Fault) {
	var faults faultList
	v := &values{shop: s}
	changed, before := unfold(saved), SavedAnswers(saved)
	for _, f := range SavedFields {
		text := answers.Get(f.Name)
		if f.Is(Path) && text == before.Get(f.Name) {
			// A path is left as it was saved, even while its disk is away.
			continue
		}
		if f.Is(Path) && text != "" {
			// A new one must hold wherever the program is started.
			text = absolute(text, s.Dir)
		}
		if text != "" {
			faults.add(Blame(f.Name, f.binding.read(v, text)))
		}
		f.binding.save(v, &changed)
	}
	if !changed.hearer().IsZero() {
		var setup rig.Setup
		changed.complete(&setup, true)
		faults.add(checkDevices(setup))
	}
	faults.add(checkSavedMeter(s, changed.Devices))
	return changed.fold(), faults
}

// checkSavedMeter refuses a pad that is too small, where one job would only warn: it would harm the meter on every job.
func checkSavedMeter(s *shop.Shop, d shop.Devices) error {
	if d.Meter == "" {
		return nil
	}
	spec, err := parseMeter(s, d.Meter)
	if err != nil {
		return Fault{Field: Meter, Err: err}
	}
	if danger := spec.Danger(d.Attenuation); danger != "" {
		return Fault{Field: Attenuation, Err: errors.New(danger)}
	}
	return nil
}

// absolute looks for a file in the data folder, and then in the current one.
func absolute(path, data string) string {
	if filepath.IsAbs(path) {
		return path
	}
	for _, dir := range []string{data, "."} {
		abs, _ := filepath.Abs(filepath.Join(dir, path))
		if _, err := os.Stat(abs); err == nil {
			return abs
		}
	}
	return path
}
