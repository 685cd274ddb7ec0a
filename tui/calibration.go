package tui

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/calendar"
)

// The part of Settings that a record's page shows: the logo and the tester's calibration.

// testerAmong returns the place of the first instrument that is listed with the shop's tester, or -1.
func testerAmong(s shop.Settings) int {
	return slices.IndexFunc(s.Instruments, func(i shop.Instrument) bool {
		return i.Device == "" || i.Device == cmp.Or(s.Devices.Tester, s.Devices.Programmer)
	})
}

func calibrationFields(s shop.Settings, at int) []*field {
	var i shop.Instrument
	if at >= 0 {
		i = s.Instruments[at]
	}
	return []*field{
		proseField("instrument", "Tester's name", "Maker and model, for the record").set(i.Name),
		proseField("instrument-serial", "Its serial", "").set(i.Serial),
		textField("calibrated", "Calibrated", "Such as 2026-03-31").set(string(i.Calibrated)),
		textField("calibration-due", "Next due", "A job warns after this date").set(string(i.CalibrationDue)),
	}
}

// instruments returns all with the one at a place, if there is one, as it is now typed.
func (a answers) instruments(all []shop.Instrument, at int, today calendar.Date) ([]shop.Instrument, error) {
	last, lastErr := a.pastDate("calibrated", today)
	next, nextErr := today.Coming(a["calibration-due"])
	if err := cmp.Or(lastErr, blame("calibration-due", nextErr)); err != nil {
		return all, err
	}
	typed := bench.Instrument{Name: a["instrument"], Serial: a["instrument-serial"], Calibrated: last, CalibrationDue: next}
	switch all = slices.Clone(all); {
	case typed == bench.Instrument{} && at >= 0:
		return slices.Delete(all, at, at+1), nil
	case typed == bench.Instrument{}:
	case typed.Name == "":
		return all, blame("instrument", errors.New("name the tester, or clear its serial and dates"))
	case next != "" && next < last:
		return all, blame("calibration-due", errors.New("this is before the last calibration"))
	case at >= 0:
		all[at].Instrument = typed
	default:
		all = append(all, shop.Instrument{Instrument: typed})
	}
	return all, nil
}

// pastDate reads the date of something that has been done.
func (a answers) pastDate(name string, today calendar.Date) (calendar.Date, error) {
	date, err := today.Past(a[name])
	return date, blame(name, err)
}

// unquoted takes off the quotes that a terminal or Windows puts round a path that is dropped or copied.
func unquoted(path string) string { return strings.Trim(path, `"'`) }

// findLogo returns the path to save: as typed if it starts in the data folder, and else absolute.
func findLogo(path, data string) (string, error) {
	if path = unquoted(path); path == "" {
		return "", nil
	}
	if _, err := shop.Attach(filepath.Join(data, path)); err == nil && !filepath.IsAbs(path) {
		return path, nil
	}
	if _, err := shop.Attach(path); err != nil {
		return "", err
	}
	return filepath.Abs(path)
}
