package tui

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
)

// backedUp returns a shop with one record, and the folder of its backup copy.
func backedUp(t *testing.T) (*shop.Shop, string) {
	s, disk := newShop(t), filepath.Join(t.TempDir(), "disk")
	must(t, os.Mkdir(disk, 0o700))
	must(t, s.SaveSettings(shop.Settings{Name: "Example Avionics", Copies: []string{disk}}))
	keepNote(t, s)
	return s, disk
}

func keepNote(t *testing.T, s *shop.Shop) {
	must(t, s.Keep(t.Context(), new(bench.Note(bench.Close, bench.Aircraft{Mark: "N123AB"}, bench.Details{}, s.Now()))))
}

func TestANewComputerIsRestoredAtFirstStart(t *testing.T) {
	t.Parallel()
	_, disk := backedUp(t)
	d := drive(t, Config{})
	d.see("Moving from another computer?")
	d.press("b", disk, "enter")
	d.see("Records restored: 1.", "signing key is not restored")
	d.press("enter")
	d.see("Example Avionics", "Work")
}

func TestHomeSaysWhenNoCopyHasBeenMadeForAWeek(t *testing.T) {
	t.Parallel()
	s, disk := backedUp(t)
	must(t, os.RemoveAll(disk))
	later := s.Now().Add(9 * 24 * time.Hour)
	s.Now = func() time.Time { return later }
	keepNote(t, s)
	drive(t, Config{Shop: s}).see("No backup copy has been made for 9 days")
}

func TestHomeRestoresMissingRecordsWithOneKey(t *testing.T) {
	t.Parallel()
	s, _ := backedUp(t)
	old := filepath.Join(t.TempDir(), "old")
	must(t, s.Close())
	must(t, os.CopyFS(old, os.DirFS(s.Dir)))
	keepNote(t, s)
	must(t, s.Close())
	must(t, os.RemoveAll(s.Dir))
	must(t, os.Rename(old, s.Dir))
	d := drive(t, Config{Shop: s})
	d.see("1 record(s) that are missing here")
	d.press("g")
	d.see("Records restored: 1. Already here: 1.")
}
