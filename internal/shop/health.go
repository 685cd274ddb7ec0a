package shop

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/safefile"
)

// A Condition is that of a place where records are kept. Fault is empty if all is well.
type Condition struct{ Name, Fault, Cure string }

// Conditions reads every backup copy, and tries the data folder. It changes no record and no copy, and makes no logbook.
func (s *Shop) Conditions(ctx context.Context) (all []Condition) {
	if err := s.probe(); err != nil {
		all = append(all, Condition{
			"The data folder " + s.Dir, "It cannot be written, so no job can be recorded",
			"Free some space on its disk, or correct its permissions",
		})
	}
	book, err := s.Logbook(ctx)
	if err != nil && !errors.Is(err, logbook.ErrNone) && all == nil {
		all = append(all, Condition{"The records", err.Error(), "Run beaconbench records restore"})
	}
	if err == nil {
		for _, c := range book.Copies(ctx) {
			all = append(all, conditionOf(c))
		}
		return all
	}
	for _, folder := range s.copies() {
		folder = logbook.CopyFolder(s.Dir, folder)
		_, err := os.Stat(folder)
		all = append(all, conditionOf(logbook.Copy{Path: filepath.Join(folder, "copy"), Away: errors.Unwrap(err)}))
	}
	return all
}

// probe tries the data folder and its database, or else the folder in which it would be made.
func (s *Shop) probe() error {
	dir := s.Dir
	for _, err := os.Lstat(dir); err != nil && dir != filepath.Dir(dir); _, err = os.Lstat(dir) {
		dir = filepath.Dir(dir)
	}
	if info, err := os.Stat(logbook.Files(s.Dir)[0]); err == nil && info.Mode().Perm()&0o200 == 0 {
		return os.ErrPermission
	}
	return safefile.Probe(filepath.Join(dir, "probe"))
}

func conditionOf(c logbook.Copy) Condition {
	const mend = "Run beaconbench records check"
	found := Condition{Name: "The backup copy in " + filepath.Dir(c.Path)}
	switch {
	case c.Away != nil:
		found.Fault, found.Cure = fmt.Sprintf("It is away (%v)", c.Away), "Connect its disk, or name another folder in Settings"
	case c.Missing() != nil:
		found.Fault = fmt.Sprintf("It has %s, and this computer does not", logbook.Named(c.Missing()))
		found.Cure = "Run beaconbench records restore"
	case c.Damaged:
		found.Fault, found.Cure = "It is damaged", mend
	case c.Lacks > 0:
		found.Fault, found.Cure = fmt.Sprintf("It is behind by %d record(s) or picture(s)", c.Lacks), mend
	}
	return found
}

// An Exposure is what would be lost with this computer, as far as is known without touching another disk.
type Exposure struct {
	// Days is how long there has been no whole backup copy, if that is a week or more. NoFolder is set if none is named.
	Days     int
	NoFolder bool
	// Missing is how many records a backup copy has that are not here.
	Missing int
}

// Exposure returns it. With catchUp, it first works for a few seconds at the backup copies.
func (s *Shop) Exposure(ctx context.Context, catchUp bool) (e Exposure) {
	const day, week = 24 * time.Hour, 7
	book, err := s.Logbook(ctx)
	if err != nil {
		return e
	}
	if catchUp {
		book.CatchUp(ctx)
	}
	since, missing := book.Exposure(ctx)
	if days := int(s.Now().Sub(since) / day); !since.IsZero() && days >= week {
		e.Days = days
	}
	e.NoFolder = len(s.copies()) == 0
	if !e.NoFolder {
		e.Missing = missing
	}
	return e
}
