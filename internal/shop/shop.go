// Package shop is one shop's data folder: its settings, its own rules and its
// logbook. It also guards them, and the shop's other files, against being written over.
package shop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/prose"
)

// DataVariable names the environment variable that moves the data folder.
const DataVariable = "BEACONBENCH_DATA"

// ErrNothingToClose matches the error for a craft that is not known, or is closed already.
var ErrNothingToClose = errors.New("there is nothing to close")

// A Shop is an open data folder. It is safe for concurrent use.
type Shop struct {
	Dir      string
	Rulebook *encoder.Rulebook
	Rules    *national.Book
	// Now tells the time of a job.
	Now func() time.Time
	// Rehearsal is set for the demo's folder, whose simulated records are remembered as if they were real.
	Rehearsal bool
	// Rebuilding is told how far the history has been worked out afresh. It may be nil.
	Rebuilding func(done, total int)

	mu      sync.Mutex
	logbook *logbook.Logbook
}

// At returns the shop whose data is in dir, or in the usual place if dir is
// empty. It touches no file.
func At(dir string) (*Shop, error) {
	if dir = cmp.Or(dir, os.Getenv(DataVariable)); dir == "" {
		base, err := usualPlace()
		if err != nil {
			return nil, prose.Errorf("this system has no default data folder: %w. Use ‹data› to name one", err)
		}
		dir = filepath.Join(base, "beaconbench")
	}
	rules := filepath.Join(dir, "rules")
	return &Shop{Dir: dir, Rulebook: encoder.NewRulebook(rules), Rules: national.NewBook(rules), Now: time.Now}, nil
}

func usualPlace() (string, error) {
	switch runtime.GOOS {
	case "windows":
		// This is %LocalAppData%. A profile that roams would carry one bench's logbook over another's.
		return os.UserCacheDir()
	case "darwin":
		return os.UserConfigDir()
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

// Logbook returns the shop's logbook, opening it on first use. It makes none.
func (s *Shop) Logbook(ctx context.Context) (*logbook.Logbook, error) { return s.open(ctx, false) }

// Writable is [Shop.Logbook] for those who add records, and makes one if need be.
func (s *Shop) Writable(ctx context.Context) (*logbook.Logbook, error) { return s.open(ctx, true) }

func (s *Shop) open(ctx context.Context, create bool) (_ *logbook.Logbook, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.logbook != nil {
		return s.logbook, nil
	}
	if !create {
		err = logbook.Find(ctx, s.Dir, s.copies()...)
	}
	if err == nil {
		s.logbook, err = logbook.Open(ctx, s.Dir, s.copies()...)
	}
	if err == nil {
		s.logbook.Rehearsal, s.logbook.Rebuilding = s.Rehearsal, s.Rebuilding
		s.logbook.Folders, s.logbook.Now = s.copies, func() time.Time { return s.Now() }
		s.logbook.Settings = func() []byte { return packSettings(s.Dir) }
	}
	return s.logbook, err
}

// History is [logbook.Logbook.History]. A shop with no logbook knows nothing, and none is made.
func (s *Shop) History(ctx context.Context, read func(*history.State)) error {
	book, err := s.Logbook(ctx)
	if errors.Is(err, logbook.ErrNone) {
		read(&history.State{})
		return nil
	}
	if err != nil {
		return err
	}
	return book.History(ctx, read)
}

// copies returns the folders of the further copies. Settings that cannot be read keep no logbook shut.
func (s *Shop) copies() []string {
	settings, _, _ := s.Settings()
	return settings.Copies
}

// Fonts returns the folder of the shop's own fonts.
func (s *Shop) Fonts() string { return filepath.Join(s.Dir, "fonts") }

// Auditor returns the auditor that knows the shop's own rules.
func (s *Shop) Auditor() bench.Auditor { return bench.Auditor{Rulebook: s.Rulebook, Rules: s.Rules} }

// Close closes the logbook, if it was opened.
func (s *Shop) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.logbook == nil {
		return nil
	}
	book := s.logbook
	s.logbook = nil
	return book.Close()
}

// Keep saves entries that are no jobs, such as one that corrects or voids a record.
func (s *Shop) Keep(ctx context.Context, entries ...*bench.Record) error {
	book, err := s.Writable(ctx)
	if err == nil {
		book.Consult(ctx)
		err = book.SaveAll(ctx, entries...)
		entries[0].Notify(book.Spread(ctx)...)
	}
	return err
}

// Signatory returns the details that say who makes such an entry.
func (s *Shop) Signatory() (bench.Details, error) {
	settings, _, err := s.Settings()
	details := bench.Details{Shop: settings.Shop()}
	settings.AtBench().Sign(&details)
	return details, err
}

// CloseCraft takes a craft off the due list until further work is done on it, and returns the entry that says so.
func (s *Shop) CloseCraft(ctx context.Context, name, why string) (bench.Record, error) {
	var page history.Page
	var known bool
	err := s.History(ctx, func(state *history.State) { page, known = state.Page(name) })
	switch {
	case err != nil && !errors.Is(err, logbook.ErrAltered):
		return bench.Record{}, err
	case !known:
		return bench.Record{}, fmt.Errorf("%w: there is no record for %s. See beaconbench aircraft", ErrNothingToClose, name)
	case page.Closed.Known():
		return bench.Record{}, fmt.Errorf("%w: record %d has closed %s", ErrNothingToClose, page.Closed.Record, page.Name)
	}
	details, err := s.Signatory()
	if err != nil {
		return bench.Record{}, err
	}
	details.Reason = why
	craft := bench.Aircraft{Mark: aircraft.Mark(page.Mark)}
	if page.Mark == "" {
		craft.Vessel = page.Name
	}
	entry := bench.Note(bench.Close, craft, details, s.Now())
	err = s.Keep(ctx, &entry)
	return entry, err
}
