package fleet_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/fleet"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/pdffile"
	"beaconbench/internal/text/sheet"
)

// The IDs of 4X-NIV and SE-LFV, each coded by its mark.
const niv, lfv = "B58642B7626B2F1", "A1264934C29DAF1"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func newShop(t *testing.T) *shop.Shop {
	t.Helper()
	s := must(shop.At(t.TempDir()))
	t.Cleanup(func() { must(0, s.Close()) })
	return s
}

func read(text string) *fleet.List { return must(fleet.Read(strings.NewReader(text), fleet.Options{})) }

func planned(t *testing.T, s *shop.Shop, text string) *fleet.List {
	t.Helper()
	l := read(text)
	must(0, l.Plan(t.Context(), s))
	return l
}

func TestAudit(t *testing.T) {
	s := newShop(t)
	for _, c := range []struct{ row, result, says string }{
		{niv + ",4x–niv,,IL", "fits", ""},
		{niv + ",4XNIV", "fits", ""},
		{lfv + ",SE-LFV,,SE", "fits", ""},
		{lfv + ",,4AB0D6,SE", "fits", ""},
		{"9C664D98AF8CEE1,F-GABC,,FR", "fault", "France"},
		{"2DC7579BDEFFBFF,,ABCDEF,US", "fits", ""},
		{"ADCDEAF37BC24B1,,ABCDEF,US", "fits", ""},
		{"ADCDEAF37BC24B1,,ABCDEF,US,1", "fault", "unit"},
		{"2DC7579BDEFFBFF,,ABCDEE,US", "fault", "for another aircraft"},
		{"2DC7579BDEFFBFF,N12345,,US", "fault", "for another aircraft"},
		{niv + ",4X-ABC,,IL", "fault", "contains 4X-NIV"},
		{"9C6C478900004B1,F-GABC,,FR", "unconfirmed", "does not identify an aircraft"},
		{"9C6C478900004B1,F-GABC,,FR,,123456", "fits", ""},
		{"9C6C478900004B1,F-GABC,,FR,,123457", "fault", "123456"},
		{"9C6C478900004B1,SE-LFV", "fault", "not a country code of Sweden"},
		{"9C7C00000000001,F-GABC", "fault", "test code"},
		{"2.02472E+14,F-GABC", "fault", "spreadsheet"},
		{",F-GABC", "fault", "no hex ID"},
	} {
		l := read("hex id,mark,address,rules,unit,serial\n" + c.row)
		must(0, l.Audit(t.Context(), s))
		if r := &l.Rows[0]; r.Result() != c.result || !strings.Contains(r.Fault.String()+strings.Join(r.Warnings, ""), c.says) {
			t.Errorf("%s: %s: %s %q", c.row, r.Result(), r.Fault, r.Warnings)
		}
	}
	if files := must(os.ReadDir(s.Dir)); len(files) > 0 {
		t.Errorf("an audit made %v", files)
	}
}

func TestWhatIsPlannedPassesAudit(t *testing.T) {
	s := newShop(t)
	l := planned(t, s, `rules,mark,address,operator,serial,tac,kind,unit,gps
SE,SE-LFV,,,,,survival,2
SE,SE-LFV,,,,,,3
SE,SE-LFV,,,,,,,yes
SE,,,SAS,12,,survival
SE,,,,77,300,plb,,yes
RU,RA-96012
US,N12345,,,5,10001
US,,A00002,,5,2153,,,yes
PL,SP-ABC,,,,,,2`)
	var out bytes.Buffer
	must(0, sheet.WriteXLSX(&out, l.PlanReport().Header(), l.PlanReport().Rows()))
	back := read(out.String())
	must(0, back.Audit(t.Context(), s))
	for i, r := range back.Rows {
		if r.Result() != "fits" {
			t.Errorf("row %d: %s %s %q", r.Number, l.Rows[i].Fault, r.Fault, r.Warnings)
		}
	}
}

func TestTypedForms(t *testing.T) {
	l := planned(t, newShop(t), "REG.,Country,Mode-S,Kind,Unit #,GPS\n４X‑NIV,il,n/a,Fixed.,1.0,FALSCH\nSE-LFV,SE,-,,-,-\nTotal,2")
	if r := l.Rows; len(r) != 2 || r[0].ID.String() != niv || r[1].ID.String() != lfv || len(l.Warnings) != 1 {
		t.Errorf("got %+v", l)
	}
}

func TestAddressStoredAsNumber(t *testing.T) {
	f, s := excelize.NewFile(), newShop(t)
	must(0, f.SetSheetRow("Sheet1", "B3", &[]string{"Mode S", "Country"}))
	for cell, value := range map[string]int{"B4": 7380e2, "B5": 12345, "B6": 738542, "C4": 428, "C5": 428, "C6": 428} {
		must(0, f.SetCellValue("Sheet1", cell, value))
	}
	l := planned(t, s, must(f.WriteToBuffer()).String())
	if r := l.Rows; r[0].Number != 4 || !strings.Contains(r[0].Fault.String(), "7380E2") || !strings.Contains(r[1].Fault.String(), "leading zero") || r[2].Plan.Address != 0x738542 {
		t.Errorf("got %+v", r)
	}
	var out bytes.Buffer
	must(0, sheet.WriteCSV(&out, l.PlanReport().Header(), l.PlanReport().Rows()))
	if faults := planned(t, s, out.String()).Faults(); faults != 2 {
		t.Errorf("read back with %d faults:\n%s", faults, &out)
	}
}

func save(t *testing.T, s *shop.Shop, id, serial string, verdict bench.Verdict, simulated bool) *bench.Record {
	t.Helper()
	now := time.Date(2026, 3, 4, 12, 0, 0, 0, time.UTC)
	r := &bench.Record{
		Task: bench.Program, Write: bench.Done, Verdict: verdict, Simulated: simulated, Started: now, Finished: now,
		IntendedID: must(frame.ParseID(id)), Details: bench.Details{BeaconSerial: serial},
	}
	must(0, must(s.Writable(t.Context())).Save(t.Context(), r))
	return r
}

const two = "mark,rules,S/N\n4X-NIV,IL,170-1\nSE-LFV,SE,170-2\n"

func TestLogbook(t *testing.T) {
	s := newShop(t)
	save(t, s, niv, "other", bench.Pass, false)
	save(t, s, lfv, "other2", bench.Pass, true)
	save(t, s, lfv, "other3", bench.Fail, false)
	if r := planned(t, s, two).Rows; !strings.Contains(r[0].Fault.String(), "serial other (record 1)") || !r[0].ID.IsZero() ||
		r[0].LastVerified() != "2026-03-04" || r[1].Faulty() || r[1].Verified != nil {
		t.Errorf("got %+v", r)
	}
	save(t, s, "9C664D98AF8CEE1", "other", bench.Pass, false)
	if r := planned(t, s, two).Rows[0]; r.ID.String() != niv {
		t.Errorf("the holder was recoded, but: %s", r.Fault)
	}
}

func TestQueue(t *testing.T) {
	s := newShop(t)
	q := must(fleet.NewQueue(s.Dir, "fleet.csv", planned(t, s, two+"?,IL\n"), bench.Program, time.Now()))
	_, err := q.Check(q.Next(), "170 2")
	if wrong, ok := errors.AsType[*fleet.WrongBeacon](err); !ok || wrong.Item.Row != 3 {
		t.Errorf("another row's beacon gave %v", err)
	}
	must(0, q.Done(q.Next(), save(t, s, niv, "spare", bench.Fail, false)))
	must(0, q.Done(q.Next(), save(t, s, niv, "spare", bench.Pass, false)))

	q = must(fleet.OpenQueue(s.Dir))
	if id := q.Next().Order("").Plan.Message.ID(); id.String() != lfv {
		t.Errorf("after a restart the next job is %s", id)
	}
	if _, err := q.Check(q.Next(), "SPARE"); err == nil || !strings.Contains(err.Error(), "record 2") {
		t.Errorf("a used beacon gave %v", err)
	}
	if q.Done(q.Next(), save(t, s, niv, "x", bench.Pass, false)) == nil {
		t.Error("a record of another ID counted")
	}
	if must(0, q.Skip(q.Next(), "away")); q.Next() != nil {
		t.Error("the queue did not end")
	}
	var pdf bytes.Buffer
	must(q.PDF(t.Context(), &pdf, s, paper.Options{}))
	if n := len(must(pdffile.Embedded(pdf.Bytes()))); n != 2 {
		t.Errorf("the PDF holds %d records, want 2", n)
	}
	passed := must(must(s.Logbook(t.Context())).Get(t.Context(), 2))
	if text := q.Summary([]*bench.Record{&passed}, "", time.Now()).Text(); !strings.Contains(text, "1 of 3 beacons passed") {
		t.Error(text)
	}
	must(0, os.WriteFile(filepath.Join(s.Dir, "queue.json"), []byte(`{"format":3}`), 0o600))
	if _, err := fleet.OpenQueue(s.Dir); err == nil || !strings.Contains(err.Error(), "newer") {
		t.Errorf("a newer format gave %v", err)
	}
}

// Each format that has been released keeps a queue in testdata.
func TestStoredQueuesOpen(t *testing.T) {
	files, _ := filepath.Glob("testdata/queue-format-*.json")
	if len(files) == 0 {
		t.Fatal("there is no stored queue")
	}
	for _, file := range files {
		dir := t.TempDir()
		must(0, os.WriteFile(filepath.Join(dir, "queue.json"), must(os.ReadFile(file)), 0o600))
		q := must(fleet.OpenQueue(dir))
		var states []fleet.State
		for _, item := range q.Items {
			states = append(states, item.State)
		}
		if !slices.Equal(states, []fleet.State{fleet.Passed, fleet.Skipped, fleet.Waiting, fleet.Faulty}) {
			t.Fatalf("%s: the rows are %v", file, states)
		}
		job, done := q.Next().Order("170-3"), q.Items[0].Attempts[0]
		if job.Plan.Message.ID().String() != lfv || job.Answers.Get(order.Owner) != "Example Air" || done.Record != 1 || done.BeaconSerial != "170-1" {
			t.Errorf("%s: after %+v comes %+v", file, done, job)
		}
	}
}
