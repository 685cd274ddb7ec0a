package logbook

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/picture"
)

// thirty fills dir with a closed logbook, some of whose records overflow a page, and returns its export.
func thirty(t *testing.T, dir string) string {
	l := open(t, dir)
	for i := range 30 {
		r := pass(fmt.Sprintf("4X-A%02d", i), fmt.Sprint("S", i), "2026-03-15")
		if r.Reason = strings.Repeat("long ", i%5*400); i == 7 {
			pixels := bytes.Repeat([]byte("pixels"), 1500)
			r.Photos = []bench.Attachment{{Name: "screen.png", SHA256: picture.Digest(pixels), Data: pixels}}
		}
		save(t, l, r)
	}
	defer l.Close()
	return export(t, l)
}

func salvage(t *testing.T, dir string, further ...string) string {
	t.Helper()
	var out strings.Builder
	found := must(Gather(t.Context(), dir, further, nil, func(int, int) {}))
	defer found.Close()
	must(found.Export(&out))
	return out.String()
}

// spoilEachPage overwrites each page of the database in turn, with zeros or with noise.
func spoilEachPage(t *testing.T, dir string, visit func(page int)) {
	path, random := filepath.Join(dir, fileName), rand.NewChaCha8([32]byte{12})
	sound := must(os.ReadFile(path))
	for page := range len(sound) / pageBytes {
		spoilt := bytes.Clone(sound)
		if clear(spoilt[page*pageBytes:][:pageBytes]); page%2 == 1 {
			must(random.Read(spoilt[page*pageBytes:][:pageBytes]))
		}
		if err := os.WriteFile(path, spoilt, 0o600); err != nil {
			t.Fatal(err)
		}
		visit(page + 1)
	}
}

func TestNoPageTakesARecordWithIt(t *testing.T) {
	dir := t.TempDir()
	want := thirty(t, dir)
	spoilEachPage(t, dir, func(page int) {
		l, err := Open(t.Context(), dir)
		if err == nil {
			err = errors.Join(l.Sound(t.Context()), l.Close())
		}
		if err == nil || !strings.Contains(err.Error(), "records salvage") {
			t.Errorf("page %d: the check says %v", page, err)
		}
		if got := salvage(t, dir); got != want {
			t.Errorf("page %d: the salvage has %d records, or other ones", page, strings.Count(got, "\n"))
		}
	})
}

func TestWithNoCopyAPageTakesOnlyItsOwnRecords(t *testing.T) {
	dir := t.TempDir()
	thirty(t, dir)
	// SQLite's own account of the pages says how many records each one can cost.
	l, most := open(t, dir), map[int]int{}
	rows := must(l.db.Query("SELECT pageno, max(ncell, 1) FROM dbstat WHERE name = 'entries' AND pagetype != 'internal'"))
	for rows.Next() {
		var page, cells int
		if err := rows.Scan(&page, &cells); err != nil {
			t.Fatal(err)
		}
		most[page] = cells
	}
	if err := errors.Join(rows.Err(), l.Close(), os.Remove(filepath.Join(dir, copyName))); err != nil {
		t.Fatal(err)
	}
	spoilEachPage(t, dir, func(page int) {
		rescued := salvage(t, dir)
		n := strings.Count(rescued, "\n")
		if n < 30-most[page] {
			t.Errorf("page %d holds %d records, but only %d were salvaged", page, most[page], n)
		}
		if page%4 != 0 {
			return
		}
		restored := open(t, t.TempDir())
		if m, err := importText(t, restored, rescued); err != nil || m.Added != n {
			t.Errorf("page %d: the import gave %+v, %v", page, m, err)
		}
		if _, err := importText(t, open(t, t.TempDir()), export(t, restored)); err != nil {
			t.Errorf("page %d: the restored logbook's own export: %v", page, err)
		}
	})
}

func TestADeletedLogbookGivesNoNumberTwice(t *testing.T) {
	for name, lose := range map[string]func(string) error{"deleted": os.Remove, "emptied": func(path string) error { return os.Truncate(path, 0) }} {
		dir := t.TempDir()
		if err := errors.Join(filled(t, dir).Close(), lose(filepath.Join(dir, fileName))); err != nil {
			t.Fatal(err)
		}
		if err := Find(t.Context(), dir); !errors.Is(err, ErrMissing) {
			t.Errorf("%s: %v", name, err)
		}
		l, next := open(t, dir), pass("4X-NEW", "", "2026-06-01")
		if save(t, l, next); next.Number != 6 || !strings.Contains(problems(t, l), "records are missing") {
			t.Errorf("%s: the next record is %d, and the check says %q", name, next.Number, problems(t, l))
		}
		must(importText(t, l, salvage(t, dir)))
		if got := numbers(must(l.Search(t.Context(), Query{}))); !slices.Equal(got, []int{6, 5, 4, 3, 2, 1}) || problems(t, l) != "" {
			t.Errorf("%s: restored as %v, with %q", name, got, problems(t, l))
		}
	}
}

func TestACopyThatIsCutOrSpoiltIsMadeGood(t *testing.T) {
	dir := t.TempDir()
	l := filled(t, dir)
	want, path := export(t, l), filepath.Join(dir, copyName)
	sound := must(os.ReadFile(path))
	for name, spoilt := range map[string][]byte{"empty": nil, "cut": sound[:len(sound)/2], "altered": bytes.Replace(sound, []byte("4X-ABC"), []byte("4X-ABD"), 1)} {
		if err := os.WriteFile(path, spoilt, 0o600); err != nil || problems(t, open(t, dir)) != "" {
			t.Fatal(name, err)
		}
		alone := t.TempDir()
		if err := os.WriteFile(filepath.Join(alone, copyName), must(os.ReadFile(path)), 0o600); err != nil || salvage(t, alone) != want {
			t.Errorf("%s: the copy alone does not give every record (%v)", name, err)
		}
	}
}

func TestAFurtherCopyCatchesUp(t *testing.T) {
	dir, disk := t.TempDir(), filepath.Join(t.TempDir(), "disk")
	l := must(Open(t.Context(), dir, disk))
	job := func(mark string) []string {
		save(t, l, pass(mark, "", "2026-03-15"))
		return l.Spread(t.Context())
	}
	if notices := job("4X-AAA"); len(notices) != 1 || !strings.Contains(notices[0], disk) {
		t.Errorf("with the disk away: %q", notices)
	}
	if err := os.Mkdir(disk, 0o700); err != nil || job("4X-BBB") != nil || job("4X-CCC") != nil {
		t.Fatal("with the disk back: ", err, l.Spread(t.Context()))
	}
	want := export(t, l)
	if err := errors.Join(l.Close(), os.RemoveAll(dir)); err != nil || salvage(t, dir, disk) != want {
		t.Errorf("the further copy alone does not give every record (%v)", err)
	}
	l = must(Open(t.Context(), dir, disk))
	defer l.Close()
	next := pass("4X-DDD", "", "2026-03-16")
	if save(t, l, next); next.Number != 4 {
		t.Errorf("after the loss of the whole folder, the next record is %d", next.Number)
	}
}

// The release let a job be saved with calibration_due = "next spring".
func TestARecordWithNoDateInADateOpens(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, fileName), must(os.ReadFile("testdata/harmed-1.db")), 0o600); err != nil {
		t.Fatal(err)
	}
	l := open(t, dir)
	if r := must(l.Get(t.Context(), 2)); r.Instruments[0].CalibrationDue != "next spring" || problems(t, l) != "" {
		t.Errorf("%+v, with %q", r.Instruments, problems(t, l))
	}
	want := export(t, l)
	if err := errors.Join(l.Close(), os.Remove(filepath.Join(dir, fileName))); err != nil || strings.Count(want, "\n") != 2 || salvage(t, dir) != want {
		t.Errorf("opening it made no whole copy (%v)", err)
	}
}

func TestOneUnreadableRecordHidesNoOther(t *testing.T) {
	l := filled(t, t.TempDir())
	must(l.db.Exec("UPDATE entries SET entry = 'spoilt' WHERE number = 3"))
	found, err := l.Search(t.Context(), Query{})
	if !slices.Equal(numbers(found), []int{5, 4, 2, 1}) || !errors.Is(err, ErrAltered) || !strings.Contains(err.Error(), "record 3") {
		t.Errorf("found %v, with %v", numbers(found), err)
	}
	var out strings.Builder
	if n, err := l.Export(t.Context(), &out, func(int, int) {}); n != 4 || !errors.Is(err, ErrAltered) {
		t.Errorf("exported %d, with %v", n, err)
	}
}

func TestOnlyAnUnusualJobHasNotices(t *testing.T) {
	dir := t.TempDir()
	l, first, second := open(t, dir), pass("4X-AAA", "", "2026-03-15"), pass("4X-BBB", "", "2026-03-16")
	if save(t, l, first); first.Notices != nil || l.Cautions(t.Context(), first.Finished) != nil {
		t.Errorf("an ordinary job says %q, %q", first.Notices, l.Cautions(t.Context(), first.Finished))
	}
	if got := l.Cautions(t.Context(), first.Started.Add(-time.Hour)); len(got) != 1 || !strings.Contains(got[0], "clock") {
		t.Errorf("with the clock an hour back: %q", got)
	}
	if err := os.Remove(filepath.Join(dir, keyName)); err != nil {
		t.Fatal(err)
	}
	if save(t, l, second); len(second.Notices) != 1 || !strings.Contains(second.Notices[0], "key was lost") {
		t.Errorf("with the key lost: %q", second.Notices)
	}
}

func TestAJobIsSavedDuringAnImport(t *testing.T) {
	other, dir := thirty(t, t.TempDir()), t.TempDir()
	l, bench := open(t, dir), open(t, dir)
	m, err := l.Import(t.Context(), strings.NewReader(other), func(done, _ int) {
		if done == 15 {
			save(t, bench, pass("4X-NOW", "", "2026-03-16"))
		}
	})
	if err != nil || m.Added != 30 || len(must(l.Search(t.Context(), Query{}))) != 31 || problems(t, l) != "" {
		t.Errorf("%+v, %v, %q", m, err, problems(t, l))
	}
}

func TestACommitReachesTheDiskOnMacOS(t *testing.T) {
	var on bool
	if err := open(t, t.TempDir()).db.QueryRow("PRAGMA fullfsync").Scan(&on); err != nil || !on {
		t.Error("fullfsync is off: ", err)
	}
}
