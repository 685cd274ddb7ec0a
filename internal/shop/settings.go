package shop

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/pelletier/go-toml/v2"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/picture"
	"beaconbench/internal/text/safefile"
	"beaconbench/internal/text/tomlfile"
)

// Settings are what a shop says once. They are kept in settings.toml, whose
// keys may be added to but never changed.
type Settings struct {
	Name     string `toml:"shop"`
	Approval string `toml:"approval"`
	Address  string `toml:"address,omitempty"`
	Phone    string `toml:"phone,omitempty"`
	// Technician names the one who is at the bench.
	Technician string `toml:"technician"`
	// Certificate is that technician's number, unless Technicians has them. With no technician it is the station's.
	Certificate string `toml:"certificate,omitempty"`
	// Logo is a JPEG or PNG file. A relative path starts in the data folder.
	Logo string `toml:"logo,omitempty"`
	// Rules are the ISO letters of the country that the screens offer first.
	Rules string `toml:"rules"`
	// Paper is "a4", "letter" or a size. Empty means what is usual in the shop's country.
	Paper string `toml:"paper"`
	// Printer is the one that prints unless another is named. Empty means the system's default.
	Printer string `toml:"printer,omitempty"`
	// LabelPaper is the size of a label printer's labels, if the shop has one.
	LabelPaper   string `toml:"label_paper,omitempty"`
	LabelPrinter string `toml:"label_printer,omitempty"`
	// Copies are folders, on other disks, that each keep a further copy of every record.
	Copies []string `toml:"copies,omitempty"`

	Entry       Entry        `toml:"entry,omitempty"`
	Devices     Devices      `toml:"devices"`
	Instruments []Instrument `toml:"instrument,omitempty"`
	Technicians []Technician `toml:"technicians,omitempty"`
}

// An Entry has the shop's own words for a logbook entry, as templates.
type Entry struct {
	Wording         string `toml:"wording,omitempty"`
	ReturnToService string `toml:"return_to_service,omitempty"`
}

// Shop returns the shop as a record names it, without its logo.
func (s Settings) Shop() bench.Shop {
	return bench.Shop{Name: s.Name, Approval: s.Approval, Address: s.Address, Phone: s.Phone}
}

// An Instrument is listed on the record of each job that uses its Device, or of
// every job if it names none.
type Instrument struct {
	bench.Instrument
	Device string `toml:"device,omitempty"`
}

// Devices are the shop's usual equipment, written as on the command line.
type Devices struct {
	Programmer string `toml:"programmer"`
	Tester     string `toml:"tester"`
	Baud       int    `toml:"baud,omitempty"`
	// Profile is the file that describes a command-and-reply instrument.
	Profile string `toml:"profile,omitempty"`
	// ClockPPM is how accurate the shop states its radio's clock to be.
	ClockPPM float64 `toml:"clock_ppm,omitempty"`
	// Meter takes the power, behind a pad of Attenuation decibels.
	Meter       string  `toml:"meter,omitempty"`
	Attenuation float64 `toml:"attenuation,omitempty"`
}

func (s *Shop) settingsPath() string { return filepath.Join(s.Dir, "settings.toml") }

// Settings reads the shop's settings as they are written. saved is false if there are none yet.
func (s *Shop) Settings() (settings Settings, saved bool, err error) {
	_, saved, err = s.read(&settings)
	return settings, saved, err
}

func (s *Shop) read(settings *Settings) (file tomlfile.File, saved bool, err error) {
	file, err = tomlfile.ReadFile(s.settingsPath(), settings)
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return file, false, nil
	}
	return file, err == nil, err
}

// CheckedSettings returns the settings for a job, with their dates in the form
// that records have, or else names the first key that no job could go by.
func (s *Shop) CheckedSettings() (settings Settings, err error) {
	file, _, err := s.read(&settings)
	check := func(table string, index int, key string, fault error) {
		if err == nil && fault != nil {
			err = file.Errorf(tomlfile.Place{Table: table, Index: index, Key: key}, "%s: %v", key, fault)
		}
	}
	if settings.Rules != "" {
		_, fault := s.Rules.Named(settings.Rules)
		check("", 0, "rules", fault)
	}
	if slices.Contains(settings.Copies, "") {
		check("", 0, "copies", errors.New("one is blank. Name a folder"))
	}
	if settings.Devices.Baud < 0 {
		check("devices", 0, "baud", errors.New("it is below zero. Enter a rate such as 9600"))
	}
	if ppm := settings.Devices.ClockPPM; !(ppm >= 0 && ppm <= MostPPM) {
		check("devices", 0, "clock_ppm", fmt.Errorf("enter parts per million from 0 to %d, such as 0.5", MostPPM))
	}
	if pad := settings.Devices.Attenuation; !(pad >= 0 && pad <= MostPad) {
		check("devices", 0, "attenuation", fmt.Errorf("enter a loss of 0 to %d dB", MostPad))
	}
	for n, t := range settings.Technicians {
		if t.Is("") || slices.ContainsFunc(settings.Technicians[:n], func(other Technician) bool { return other.Is(t.Name) }) {
			check("technicians", n, "name", errors.New("each technician needs a unique name"))
		}
	}
	today := calendar.Of(s.Now())
	for n := range settings.Instruments {
		i := &settings.Instruments[n]
		last, fault := today.Past(string(i.Calibrated))
		check("instrument", n, "calibrated", fault)
		next, fault := today.Coming(string(i.CalibrationDue))
		if fault == nil && next != "" && next < last {
			fault = fmt.Errorf("%s is before the last calibration, %s", next, last)
		}
		check("instrument", n, "calibration_due", fault)
		i.Calibrated, i.CalibrationDue = last, next
	}
	return settings, err
}

// The worst that a radio's clock can be said to be, and the greatest loss of a pad in decibels.
const (
	MostPPM = 1000
	MostPad = 120
)

// SaveSettings replaces the shop's settings.
func (s *Shop) SaveSettings(settings Settings) error {
	text, err := toml.Marshal(settings)
	if err == nil {
		err = safefile.WriteIn(s.settingsPath(), text)
	}
	if err != nil {
		return fmt.Errorf("the settings cannot be saved: %w", err)
	}
	return nil
}

// Logo reads the logo that the settings name, if they name one.
func (s *Shop) Logo(settings Settings) (bench.Attachment, error) {
	path := settings.Logo
	if path == "" {
		return bench.Attachment{}, nil
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(s.Dir, path)
	}
	logo, err := Attach(path)
	if err != nil {
		return logo, fmt.Errorf("the logo in the shop's settings: %w", err)
	}
	return logo, nil
}

// Attach reads a picture for a record.
func Attach(path string) (bench.Attachment, error) {
	data, err := picture.Read(path)
	if err != nil {
		return bench.Attachment{}, err
	}
	return bench.Attachment{Name: filepath.Base(path), SHA256: picture.Digest(data), Data: data}, nil
}

// Letterhead returns the shop as it heads a page that is no record. What cannot be read is left out.
func (s *Shop) Letterhead() bench.Shop {
	settings, _, _ := s.Settings()
	head := settings.Shop()
	head.Logo, _ = s.Logo(settings)
	return head
}

// WithInstrument returns the settings with one instrument in the place of another. Either may be the zero Instrument.
func (s Settings) WithInstrument(was, is Instrument) Settings {
	s.Instruments = slices.Clone(s.Instruments)
	switch i := slices.Index(s.Instruments, was); {
	case i >= 0 && is == Instrument{}:
		s.Instruments = slices.Delete(s.Instruments, i, i+1)
	case i >= 0:
		s.Instruments[i] = is
	case is != Instrument{}:
		s.Instruments = append(s.Instruments, is)
	}
	return s
}
