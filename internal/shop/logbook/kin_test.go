package logbook

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// wantNext does a job, which must get a number and say something, or nothing if that is empty.
func (s *site) wantNext(number int, says string) {
	s.Helper()
	if r, said := s.job(0); r.Number != number || !strings.Contains(said, says) || says == "" && said != "" {
		s.Errorf("record %d says %q; want %d and %q", r.Number, said, number, says)
	}
}

// beside returns another bench that has the same backup folder.
func (s *site) beside() *site {
	return &site{T: s.T, dir: filepath.Join(s.TempDir(), "data"), disk: s.disk}
}

func TestLaterRecordsAreFoundUnderAnotherName(t *testing.T) {
	s := newSite(t)
	s.jobs(1)
	old, moved := s.image(), s.beside()
	s.jobs(1)
	s.do(os.Rename(s.dir, moved.dir))
	moved.jobs(1)
	s.do(os.Rename(old, s.dir))
	s.wantNext(4, "has records 2-3")
	found := must(Gather(t.Context(), t.TempDir(), nil, []string{s.path()}, func(int, int) {}))
	defer found.Close()
	s.with(func(l *Logbook) { must(l.Restore(t.Context(), found, func(int, int) {})) })
	s.wantNext(5, "has record 3")
	s.restore()
	s.wantNext(6, "")
}

func TestABenchThatWorksBesideIsNoCauseForAWarning(t *testing.T) {
	a := newSite(t)
	merged, second := a.beside(), a.beside()
	merged.jobs(1)
	a.jobs(2)
	merged.restore(a.path())
	second.restore(a.path())
	for range 2 {
		if a.jobs(1); second.check() != "" {
			t.Error(second.check())
		}
		merged.jobs(1)
		second.jobs(1)
	}
}

func TestThreeClonesGetThreeFiles(t *testing.T) {
	s := newSite(t)
	s.jobs(1)
	clones, paths := []string{s.image(), s.image(), s.image()}, map[string]bool{}
	for round := range 4 {
		for _, clone := range clones {
			s.swap(clone)
			if _, said := s.job(0); round == 3 {
				if paths[s.path()] = true; said != "" {
					t.Error(said)
				}
			}
			s.swap(clone)
		}
	}
	if len(paths) != 3 {
		t.Error("they share ", paths)
	}
}

func TestALostLastRecordIsNamedAndItsNumberIsNotGivenAgain(t *testing.T) {
	s := newSite(t)
	s.jobs(1)
	old := s.image()
	s.jobs(2)
	cutExport := filepath.Join(t.TempDir(), "export.jsonl")
	s.with(func(l *Logbook) {
		whole := export(t, l)
		s.do(os.WriteFile(cutExport, []byte(whole[:len(whole)-300]), 0o600))
	})
	s.rewrite(s.text()[:len(s.text())-300])
	for _, source := range []string{s.path(), cutExport} {
		found := must(Gather(t.Context(), t.TempDir(), nil, []string{source}, func(int, int) {}))
		if lost := found.LostEnd(); found.Count() != 2 || len(lost) != 1 {
			t.Errorf("%s has %d records, and has lost %q", source, found.Count(), lost)
		}
		s.do(found.Close())
		next := newSite(t)
		next.restore(source)
		if r, said := next.job(0); r.Number != 4 || r.Notices != nil {
			t.Errorf("after %s, record %d says %q and %v", source, r.Number, said, r.Notices)
		}
	}
	s.swap(old)
	s.wantNext(4, "damaged line for record 3")
	s.restore()
	s.wantNext(5, "")
}

func TestDamagedSettingsAreNoticedAndMended(t *testing.T) {
	s := newSite(t)
	s.jobs(1)
	stale := func() bool {
		found := must(Gather(t.Context(), t.TempDir(), nil, []string{s.path()}, func(int, int) {}))
		defer found.Close()
		return found.Settings.Stale || string(found.Settings.Packed) != `"new"`
	}
	s.with(func(l *Logbook) {
		for _, settings := range []string{`"old"`, `"new"`} {
			l.Settings = func() []byte { return []byte(settings) }
			l.Spread(t.Context())
		}
		text := s.text()
		text[bytes.LastIndex(text, settingsLineStart)+len(settingsLineStart)+3] ^= 1
		if s.rewrite(text); !l.Copies(t.Context())[0].Damaged || !stale() {
			t.Error("the damage is not seen")
		}
		if problems(t, l); l.Copies(t.Context())[0].Damaged || stale() {
			t.Error("the damage is not mended")
		}
	})
}

func TestARecordSurvivesDamageAroundIt(t *testing.T) {
	s := newSite(t)
	s.jobs(4)
	whole := s.text()
	want, third := rescuedFrom(t, s.path()), bytes.Index(whole, []byte(`{"number":3`))
	end := third + bytes.IndexByte(whole[third:], '\n')
	for name, span := range map[string][2]int{"before": {third - 30, third}, "after": {end, end + 20}, "number": {third + 10, third + 11}} {
		text := bytes.Clone(whole)
		copy(text[span[0]:span[1]], strings.Repeat("7", 30))
		if s.rewrite(text); rescuedFrom(t, s.path()) != want {
			t.Errorf("with damage %s, the records differ", name)
		}
	}
}
