package logbook

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/history"
)

func knows(t *testing.T, l *Logbook, mark string) (known bool, err error) {
	t.Helper()
	err = l.History(t.Context(), func(state *history.State) { _, known = state.Page(mark) })
	return known, err
}

func TestAnAlteredRecordGivesNoFact(t *testing.T) {
	for name, alter := range map[string]func(*Logbook) error{
		"by SQL": func(l *Logbook) error {
			_, err := l.db.ExecContext(t.Context(), "UPDATE entries SET entry = replace(entry, '4X-NIV', '4X-ABC')")
			return err
		},
		"in the file": func(l *Logbook) error {
			return os.WriteFile(l.path(), bytes.ReplaceAll(must(os.ReadFile(l.path())), []byte("4X-NIV"), []byte("4X-ABC")), 0o600)
		},
	} {
		dir := t.TempDir()
		l := open(t, dir)
		save(t, l, pass("4X-NIV", "A1", "2026-01-01"))
		if !must(knows(t, l, "4X-NIV")) {
			t.Fatal("the aircraft is not known")
		}
		// A file's time is only as fine as the system's tick.
		later := time.Now().Add(time.Second)
		if err := errors.Join(alter(l), l.Close(), os.Chtimes(l.path(), later, later)); err != nil {
			t.Fatal(err)
		}
		l = open(t, dir)
		save(t, l, pass("4X-XYZ", "B2", "2026-02-01"))
		for mark, want := range map[string]bool{"4X-NIV": false, "4X-ABC": false, "4X-XYZ": true} {
			if known, err := knows(t, l, mark); known != want || !errors.Is(err, ErrAltered) {
				t.Errorf("%s: %s is known: %t, %v", name, mark, known, err)
			}
		}
	}
}

func TestAPassDatedAheadMendsNothing(t *testing.T) {
	passed := func() *bench.Record {
		r := pass("4X-NIV", "A1", time.Now().AddDate(10, 0, 0).Format(time.DateOnly))
		r.Task, r.Inspections = bench.Inspect, []bench.Inspection{{Name: "annual", Answers: []bench.Answer{{Key: "g-switch", Result: bench.Passed}}}}
		return r
	}
	failed := func() *bench.Record {
		r := pass("4X-NIV", "A1", time.Now().AddDate(0, 0, -2).Format(time.DateOnly))
		r.Task, r.Verdict = bench.Inspect, bench.Fail
		r.Inspections = []bench.Inspection{{Name: "annual", Answers: []bench.Answer{{Key: "g-switch", Result: bench.Failed}}}}
		return r
	}
	own, merged, ahead := open(t, t.TempDir()), open(t, t.TempDir()), open(t, t.TempDir())
	save(t, own, passed(), failed())
	save(t, merged, failed())
	save(t, ahead, passed())
	must(importText(t, merged, export(t, ahead)))
	for _, l := range []*Logbook{own, merged} {
		look(t, l, func(state *history.State) {
			if due := state.Due(); len(due) != 1 || due[0].Detail != "g-switch" {
				t.Errorf("due: %+v", due)
			}
		})
	}
}

func TestTheCacheMayBeSpoiltOrLost(t *testing.T) {
	dir := t.TempDir()
	due := func() (items []history.DueItem) {
		look(t, open(t, dir), func(state *history.State) { items = state.Due() })
		return items
	}
	l := open(t, dir)
	for _, mark := range []string{"4X-NIV", "4X-ABC", "4X-XYZ"} {
		r := pass(mark, mark, "2026-01-01")
		r.BatteryExpiry = "2031-05-31"
		save(t, l, r)
		due()
	}
	want := due()
	for _, spoil := range []func() error{
		func() error { return os.Truncate(l.cachePath(stateName), 40) },
		func() error { return os.RemoveAll(filepath.Join(dir, cacheFolder)) },
	} {
		if err := spoil(); err != nil {
			t.Fatal(err)
		}
		if got := due(); len(want) != 3 || !slices.Equal(got, want) {
			t.Errorf("got %+v; want %+v", got, want)
		}
	}
}
