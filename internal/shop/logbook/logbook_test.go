package logbook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/picture"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func open(t testing.TB, dir string) *Logbook {
	t.Helper()
	l, err := Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { l.Close() })
	return l
}

// pass returns the record of a beacon that was verified on the given day.
func pass(mark, serial, day string) *bench.Record {
	m := must(frame.Encode(frame.Code{Protocol: frame.AviationUser, Country: 428, Mark: mark, Homer: frame.Homer121}))
	at := must(time.Parse(time.RFC3339, day+"T23:30:00+02:00"))
	return &bench.Record{
		Task: bench.Verify, Verdict: bench.Pass, Started: at, Finished: at.Add(time.Minute), IntendedID: m.ID(), Intended: m, Wanted: 1,
		Aircraft: bench.Aircraft{Mark: aircraft.Mark(mark)}, Details: bench.Details{Stage: bench.OnBench, BeaconSerial: serial, Owner: "Łódź Air; O'Hara"},
		Bursts: []device.Burst{{Message: m.WithSync(frame.SyncSelfTest)}},
	}
}

func save(t testing.TB, l *Logbook, records ...*bench.Record) {
	t.Helper()
	for _, r := range records {
		if err := l.Save(t.Context(), r); err != nil {
			t.Fatal(err)
		}
	}
}

// filled returns a logbook with a photograph, a correction, a voiding and an unfinished job.
func filled(t testing.TB, dir string) *Logbook {
	t.Helper()
	l := open(t, dir)
	first, second, killed := pass("4X-NIV", "A-1", "2026-03-15"), pass("4X-ABC", "B2", "2026-04-01"), pass("4X-NIV", "C3", "2026-05-02")
	first.Photos = []bench.Attachment{{Name: "screen.png", SHA256: picture.Digest([]byte("pixels")), Data: []byte("pixels")}}
	killed.Verdict, killed.Finished = bench.Incomplete, time.Time{}
	save(t, l, first, second, killed)
	now := killed.Started.Add(time.Hour)
	details := first.Details
	details.Owner = "Negev Air"
	save(t, l, new(must(first.Correction(details, []string{"Owner"}, "misspelt", "", now))), new(must(second.Voiding("wrong beacon", "", now))))
	return l
}

func look(t testing.TB, l *Logbook, read func(*history.State)) {
	t.Helper()
	if err := l.History(t.Context(), read); err != nil {
		t.Fatal(err)
	}
}

func numbers(records []bench.Record) (all []int) {
	for _, r := range records {
		all = append(all, r.Number)
	}
	return all
}

// problems returns all that a check of the logbook finds.
func problems(t *testing.T, l *Logbook) string {
	t.Helper()
	var all []string
	whole, err := l.Check(t.Context(), &proof.Audit{}, func(f Finding) error {
		all = append(all, f.Problems...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(append(all, whole.Problems...), "\n")
}

func export(t testing.TB, l *Logbook) string {
	t.Helper()
	var out strings.Builder
	if _, err := l.Export(t.Context(), &out, func(int, int) {}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func importText(t *testing.T, l *Logbook, text string) (Merger, error) {
	return l.Import(t.Context(), strings.NewReader(text), func(int, int) {})
}

func TestSearch(t *testing.T) {
	folder := "a folder?#%"
	if runtime.GOOS == "windows" {
		folder = "a folder#%"
	}
	l := filled(t, filepath.Join(t.TempDir(), folder))
	for q, want := range map[Query][]int{
		{}:                           {5, 4, 3, 2, 1},
		{Limit: 2}:                   {5, 4},
		{Text: "4xniv"}:              {4, 3, 1},
		{Text: "2026-04"}:            {2},
		{Text: "incomplete"}:         {3},
		{Text: "%"}:                  nil,
		{Text: "' OR 1=1 --"}:        nil,
		{ID: "b5864 2b762"}:          {4, 3, 1},
		{Owner: "łódź", Mark: "NIV"}: {3, 1},
		{Serial: "a1"}:               {4, 1},
		{Verdict: bench.Pass, From: "2026-03-16"}: {2},
		{To: "2026-03-15"}:                        {4, 1},
	} {
		if got, err := l.Search(t.Context(), q); err != nil || !slices.Equal(numbers(got), want) {
			t.Errorf("%+v: %v, %v; want %v", q, numbers(got), err, want)
		}
	}
}

func TestAmendedRecordsStayButDoNotStand(t *testing.T) {
	l := filled(t, t.TempDir())
	first, second := must(l.Get(t.Context(), 1)), must(l.Get(t.Context(), 2))
	if first.Proof.AmendedBy != 4 || first.Proof.Voided || first.Owner != "Łódź Air; O'Hara" || string(first.Photos[0].Data) != "pixels" || !second.Proof.Voided {
		t.Errorf("records %+v and %+v", first, second)
	}
	look(t, l, func(state *history.State) {
		if crafts, _ := state.Search(""); len(crafts) != 1 || crafts[0].Owner.Name != (history.Fact[string]{Value: "Negev Air", Record: 4}) {
			t.Errorf("the history has %+v", crafts)
		}
	})
	first.Owner = "another"
	if err := l.Save(t.Context(), &first); err == nil || !strings.Contains(err.Error(), "cannot change") {
		t.Errorf("a finished record was saved again: %v", err)
	}
	second.Proof.AmendedBy = 0
	if err := l.Save(t.Context(), new(must(second.Voiding("again", "", second.Started)))); err == nil {
		t.Error("a record was voided twice")
	}
}

func TestHistoryFollowsABeaconThatWasRecoded(t *testing.T) {
	l := open(t, t.TempDir())
	old := pass("4X-NIV", "A1", "2026-01-01")
	save(t, l, old, pass("4X-ABC", "a-1", "2026-02-01"), pass("4X-XYZ", "", "2026-03-01"))
	look(t, l, func(state *history.State) {
		_, recodedBy := state.LastPass(history.HexOf(old.IntendedID))
		if _, held := state.Holder(history.HexOf(old.IntendedID), "B2"); held || recodedBy != 2 {
			t.Errorf("recoded by record %d, held %t", recodedBy, held)
		}
	})
}

func TestDue(t *testing.T) {
	l := open(t, t.TempDir())
	with := func(r *bench.Record, due ...history.Due) *bench.Record {
		for _, d := range due {
			if d.Kind == history.BatteryDue {
				r.BatteryExpiry = d.Date
			} else if !d.Assumed {
				r.RegisteredOn = calendar.Of(r.Started)
			}
		}
		r.Due = due
		return r
	}
	battery := func(d calendar.Date) history.Due { return history.Due{Kind: history.BatteryDue, Date: d} }
	renewal := func(d calendar.Date, assumed bool) history.Due {
		return history.Due{Kind: history.RegistrationDue, Date: d, Assumed: assumed}
	}
	simulated, erased := with(pass("4X-SIM", "S", "2026-01-01"), battery("2027-01-01")), pass("4X-ZZZ", "", "2026-06-01")
	gone := with(pass("4X-OUT", "", "2026-01-01"), battery("2027-01-01"))
	simulated.Simulated, erased.Task, erased.Old, erased.Write = true, bench.Erase, gone.Intended, bench.Done
	save(t, l, simulated, gone, erased,
		with(pass("4X-NIV", "A1", "2026-01-01"), battery("2029-01-31"), renewal("2028-01-01", false)),
		with(pass("4X-NIV", "", "2026-05-01"), renewal("2028-05-01", true)),
		with(pass("4X-ABC", "B2", "2026-02-01"), battery("2027-06-30"), renewal("2028-02-01", false)),
		with(pass("4X-DEF", "B2", "2026-03-01"), battery("2031-06-30")))
	var got []string
	look(t, l, func(state *history.State) {
		for _, item := range state.Due() {
			got = append(got, fmt.Sprint(item.Date, " ", item.Kind, " ", item.Mark))
		}
	})
	if want := []string{"2028-01-01 registration 4X-NIV", "2029-01-31 battery 4X-NIV", "2031-06-30 battery 4X-DEF"}; !slices.Equal(got, want) {
		t.Errorf("due %q, want %q", got, want)
	}
}

func TestTamperingIsFound(t *testing.T) {
	for statement, want := range map[string]string{
		"SELECT 1": "",
		"UPDATE entries SET entry = replace(entry, 'incomplete', 'pass')":            "altered",
		"UPDATE records SET verdict = 'pass' WHERE number = 3":                       "search index",
		"UPDATE links SET amends = NULL":                                             "search index",
		"DELETE FROM records WHERE number = 2":                                       "search index",
		"UPDATE pictures SET data = x'00'":                                           "picture",
		"DELETE FROM pictures":                                                       "is missing",
		"DELETE FROM entries WHERE number = 3":                                       "no longer there",
		"DELETE FROM entries WHERE number = 2; DELETE FROM records WHERE number = 2": "chain is broken",
		"DELETE FROM entries WHERE number = 5; DELETE FROM records WHERE number = 5": "no longer there",
	} {
		l := filled(t, t.TempDir())
		must(l.db.Exec(statement))
		if got := problems(t, l); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("after %s: %q, want %q", statement, got, want)
		}
		if _, err := l.Get(t.Context(), 3); errors.Is(err, ErrAltered) != (want == "altered") {
			t.Errorf("after %s, Get: %v", statement, err)
		}
	}
}

func TestAnExportRestoresAndMerges(t *testing.T) {
	text := export(t, filled(t, t.TempDir()))
	restored := open(t, t.TempDir())
	for _, want := range []Merger{{Added: 5}, {Known: 5}} {
		if got, err := importText(t, restored, "\ufeff"+strings.ReplaceAll(text, "\n", "\r\n")); err != nil || got.Added != want.Added || got.Known != want.Known {
			t.Fatalf("%+v, %v; want %+v", got, err, want)
		}
	}
	if export(t, restored) != text || problems(t, restored) != "" {
		t.Errorf("the restored logbook differs: %s", problems(t, restored))
	}

	other := open(t, t.TempDir())
	save(t, other, pass("4X-XYZ", "", "2026-01-01"))
	must(importText(t, other, text))
	save(t, other, pass("4X-XYZ", "", "2026-07-01"))
	if r := must(other.Get(t.Context(), 3)); r.Proof.Printed != 2 || !r.Proof.Voided || !r.Proof.Imported || problems(t, other) != "" {
		t.Errorf("merged as %+v: %s", r.Proof, problems(t, other))
	}
}

func TestAJobThatEndsAfterAnExportReplacesItsFirstSave(t *testing.T) {
	own, other := open(t, t.TempDir()), open(t, t.TempDir())
	r := pass("4X-NIV", "", "2026-01-01")
	finished := r.Finished
	r.Verdict, r.Finished = bench.Incomplete, time.Time{}
	save(t, own, r)
	early := export(t, own)
	r.Verdict, r.Finished = bench.Pass, finished
	save(t, own, r)
	for _, text := range []string{early, export(t, own), early} {
		must(importText(t, other, text))
	}
	if all := must(other.Search(t.Context(), Query{})); len(all) != 1 || all[0].Verdict != bench.Pass {
		t.Errorf("merged as %+v", all)
	}
}

func TestASpoiltExportIsNotImported(t *testing.T) {
	text := export(t, filled(t, t.TempDir()))
	lines := strings.SplitAfter(text, "\n")
	l := open(t, t.TempDir())
	for name, spoilt := range map[string]string{
		"altered":     strings.Replace(text, "4X-ABC", "4X-ABD", 1),
		"gap":         lines[0] + strings.Join(lines[2:], ""),
		"end lost":    strings.Join(lines[:4], ""),
		"cut":         text[:len(text)-20],
		"picture":     strings.Replace(text, "cGl4ZWxz", "cGl4ZWxa", 1),
		"added key":   strings.Replace(text, `{"signed"`, `{"verdict":"pass","signed"`, 1),
		"not records": "record,time\n1,today\n",
	} {
		if _, err := importText(t, l, spoilt); !errors.Is(err, ErrUnsound) || export(t, l) != "" {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestASignatureDoesNotMakeAFalsePassTrue(t *testing.T) {
	l, r := open(t, t.TempDir()), pass("4X-NIV", "", "2026-01-01")
	r.Bursts = []device.Burst{{Message: r.Bursts[0].Message.Flip(50)}, pass("4X-ABC", "", "2026-01-01").Bursts[0]}
	save(t, l, r)
	if got := problems(t, l); !strings.Contains(got, "burst 1 is damaged") || !strings.Contains(got, "burst 2 has the ID") {
		t.Errorf("found %q", got)
	}
}

func TestALostKeyLosesNoRecord(t *testing.T) {
	dir := t.TempDir()
	l, key := filled(t, dir), filepath.Join(dir, keyName)
	if mode := must(os.Stat(key)).Mode().Perm(); mode != 0o600 && runtime.GOOS != "windows" {
		t.Errorf("the key has mode %o", mode)
	}
	if err := os.WriteFile(key, []byte("spoilt"), 0o600); err != nil {
		t.Fatal(err)
	}
	next := pass("4X-XYZ", "", "2026-08-01")
	if err := l.Save(t.Context(), next); err == nil || !strings.Contains(err.Error(), "move it away") {
		t.Errorf("with a spoilt key: %v", err)
	}
	if err := os.Remove(key); err != nil {
		t.Fatal(err)
	}
	save(t, l, next)
	if old := must(l.Get(t.Context(), 1)); old.Proof.Fingerprint == next.Proof.Fingerprint || problems(t, l) != "" {
		t.Errorf("keys %s and %s: %s", old.Proof.Fingerprint, next.Proof.Fingerprint, problems(t, l))
	}
}

func TestAFullOrReadOnlyLogbookSaysSo(t *testing.T) {
	for pragma, want := range map[string]string{"max_page_count = 1": "the disk is full", "query_only = 1": "read-only"} {
		l := open(t, t.TempDir())
		l.db.SetMaxOpenConns(1)
		must(l.db.Exec("PRAGMA " + pragma))
		r := pass("4X-NIV", strings.Repeat("x", 9999), "2026-01-01")
		if err := l.Save(t.Context(), r); err == nil || !strings.Contains(err.Error(), want) || r.Number != 0 {
			t.Errorf("%s: record %d, %v", pragma, r.Number, err)
		}
	}
}

func TestANewerFormatIsLeftUntouched(t *testing.T) {
	dir := t.TempDir()
	l := filled(t, dir)
	must(l.db.Exec("PRAGMA user_version = 99"))
	before := must(os.ReadFile(l.path()))
	if _, err := Open(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "format 99") || !bytes.Equal(before, must(os.ReadFile(l.path()))) {
		t.Errorf("Open: %v", err)
	}
}

// TestEveryReleasedFormatOpens reads the logbook and the export that each format's release wrote.
func TestEveryReleasedFormatOpens(t *testing.T) {
	for format := 1; format <= len(migrations); format++ {
		dir, fixture := t.TempDir(), fmt.Sprintf("testdata/format-%d", format)
		if err := os.WriteFile(filepath.Join(dir, fileName), must(os.ReadFile(fixture+".db")), 0o600); err != nil {
			t.Fatal(err)
		}
		l, text := open(t, dir), string(must(os.ReadFile(fixture+".jsonl")))
		if found := problems(t, l); found != "" || export(t, l) != text {
			t.Errorf("format %d: %s", format, found)
		}
		key, _, _ := proof.LoadKey(filepath.Join(dir, keyName))
		// Nothing that was stored may be lost in the reading.
		for line := range strings.Lines(text) {
			e := must(proof.Open([]byte(line)))
			again := must(key.Sign(e.Content))
			if !holdsAll(signedPart(again.Line), signedPart([]byte(line))) {
				t.Errorf("format %d: record %d reads as\n%s", format, e.Number, again.Line)
			}
			for _, c := range e.Record.Checks {
				if c.ID == "" {
					t.Errorf("format %d: record %d has no ID for the check %q", format, e.Number, c.Name)
				}
			}
		}
		must(importText(t, open(t, t.TempDir()), text))
		if save(t, l, pass("4X-XYZ", "", "2027-01-01")); problems(t, l) != "" {
			t.Errorf("format %d, after a new record: %s", format, problems(t, l))
		}
	}
}

func signedPart(line []byte) any {
	var envelope struct{ Signed any }
	if err := json.Unmarshal(line, &envelope); err != nil {
		panic(err)
	}
	return envelope.Signed
}

// holdsAll reports whether a JSON value has all that a stored one has. It may have further keys.
func holdsAll(read, stored any) bool {
	switch stored := stored.(type) {
	case map[string]any:
		object, _ := read.(map[string]any)
		for key, value := range stored {
			if !holdsAll(object[key], value) {
				return false
			}
		}
		return true
	case []any:
		list, _ := read.([]any)
		return slices.EqualFunc(list, stored, holdsAll)
	}
	return read == stored
}

func FuzzEntry(f *testing.F) {
	sound := map[string]bool{}
	for line := range strings.Lines(string(must(os.ReadFile("testdata/format-1.jsonl")))) {
		f.Add([]byte(line))
		sound[must(proof.Open([]byte(line))).Digest] = true
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		e, problems := new(proof.Audit).Check(line)
		if problems == nil && !sound[e.Digest] {
			t.Errorf("an entry that nobody signed is sound: %s", line)
		}
		if e, err := proof.Read(line); err == nil {
			indexOf(&e)
			Row(&e.Record)
		}
	})
}
