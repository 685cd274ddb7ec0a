// Package shop is one shop's data folder: its settings, its own rules and its
// logbook. It also guards them, and the shop's other files, against being written over.
package shop

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/rules/national"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/prose"
)

// DataVariable names the environment variable that moves the data folder.
const DataVariable = "BEACONBENCH_DATA"

// A Shop is an open data folder. It is safe for concurrent use.
type Shop struct {
	Dir      string
	Rulebook *encoder.Rulebook
	Rules    *national.Book
	// Now tells the time of a job.
	Now func() time.Time
	// Rehearsal is set for the demo's folder, whose simulated records are remembered as if they were real.
	Rehearsal bool

	mu      sync.Mutex
	logbook *logbook.Logbook
}

// At returns the shop whose data is in dir, or in the usual place if dir is
// empty. It touches no file.
func At(dir string) (*Shop, error) {
	if dir = cmp.Or(dir, os.Getenv(DataVariable)); dir == "" {
		base, err := usualPlace()
		if err != nil {
			return nil, prose.Errorf("there is no usual place for data here: %w. Name a folder with ‹data›", err)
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
	return s.logbook, err
}

// copies returns the folders of the further copies. Settings that cannot be read keep no logbook shut.
func (s *Shop) copies() []string {
	settings, _, _ := s.Settings()
	return settings.Copies
}

// Salvage gathers all that can be read of the shop's records, and of other copies or exports.
func (s *Shop) Salvage(ctx context.Context, others ...string) (*logbook.Salvage, error) {
	return logbook.Gather(ctx, s.Dir, s.copies(), others)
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

// Amend saves an entry that corrects or voids a record.
func (s *Shop) Amend(ctx context.Context, entry *bench.Record) error {
	book, err := s.Logbook(ctx)
	if err == nil {
		err = book.Save(ctx, entry)
		entry.Notify(book.Spread(ctx)...)
	}
	return err
}
