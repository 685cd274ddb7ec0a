package order

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"beaconbench/internal/bench"
	"beaconbench/internal/rig"
	"beaconbench/internal/rig/meter"
	"beaconbench/internal/shop"
)

// settings are the shop's, with a place of its own for the entry of each list that is a field.
type settings struct {
	shop.Settings
	// tester is the first instrument that is listed with the shop's tester, and at its place or -1.
	tester bench.Instrument
	at     int
	copy   string
}

func unfold(saved shop.Settings) settings {
	s := settings{Settings: saved, copy: append(saved.Copies[:len(saved.Copies):len(saved.Copies)], "")[0]}
	s.at = slices.IndexFunc(s.Instruments, func(i shop.Instrument) bool {
		return i.Device == "" || i.Device == cmp.Or(s.Devices.Tester, s.Devices.Programmer)
	})
	if s.at >= 0 {
		s.tester = s.Instruments[s.at].Instrument
	}
	return s
}

func (s settings) fold() shop.Settings {
	switch s.Instruments = slices.Clone(s.Instruments); {
	case s.at >= 0 && s.tester.Name == "":
		s.Instruments = slices.Delete(s.Instruments, s.at, s.at+1)
	case s.at >= 0:
		s.Instruments[s.at].Instrument = s.tester
	case s.tester.Name != "":
		s.Instruments = append(s.Instruments, shop.Instrument{Instrument: s.tester})
	}
	s.Copies = slices.DeleteFunc(append([]string{s.copy}, s.Copies[min(1, len(s.Copies)):]...), func(dir string) bool { return dir == "" })
	return s.Settings
}

// Kept are the fields that the settings keep, with those that every shop has first.
var Kept = func() []*Field {
	first := []*Field{Named("shop"), Named("approval"), Named("technician"), Named("certificate"), Named(Rules), Named(PaperSize)}
	first = append(first, Named(Programmer), Named(Tester), Named(Meter))
	return append(first, Where(func(f *Field) bool { return f.save != nil && !slices.Contains(first, f) })...)
}()

// Saved returns what the settings say of each of the [Kept] fields.
func Saved(saved shop.Settings) Answers {
	w, from, answers := &Work{}, unfold(saved), Answers{}
	for _, f := range Kept {
		f.load(w, &from)
		answers.Set(f.Name, f.show(w))
	}
	return answers
}

// Settle returns the settings with the [Kept] fields as they are answered, to be saved.
func Settle(s *shop.Shop, saved shop.Settings, answers Answers) (shop.Settings, []Fault) {
	w, to, before := &Work{shop: s}, unfold(saved), Saved(saved)
	for _, f := range Kept {
		text := answers.Get(f.Name)
		// A path is left as it was saved, though its disk be away. A new one must hold wherever the program is started.
		if f.Is(Path) && text == before.Get(f.Name) {
			continue
		} else if f.Is(Path) && text != "" {
			text = absolute(text, s.Dir)
		}
		if text != "" {
			w.note(f.Name, f.read(w, text))
		}
		f.save(w, &to)
	}
	w.note("", checkInstrument(to.tester))
	if d := to.Devices; d.Programmer != "" || d.Tester != "" {
		w.note("", checkDevices(fill(rig.Setup{}, d, true)))
	}
	if spec, err := meter.Parse(to.Devices.Meter, meters(s)); to.Devices.Meter != "" && err != nil {
		w.note(Meter, err)
	} else if err == nil && spec.Danger(to.Devices.Attenuation) != "" {
		w.note(Attenuation, errors.New(spec.Danger(to.Devices.Attenuation)))
	}
	return to.fold(), w.faults
}

// absolute looks for a file in the data folder, and then in the current one.
func absolute(path, data string) string {
	for _, dir := range []string{data, "."} {
		abs, _ := filepath.Abs(filepath.Join(dir, path))
		if _, err := os.Stat(abs); err == nil && !filepath.IsAbs(path) {
			return abs
		}
	}
	return path
}
