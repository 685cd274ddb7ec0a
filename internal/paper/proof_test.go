package paper_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/paper/forms"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/rig"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/pdffile"
	"beaconbench/internal/text/picture"
)

const (
	// The SHA-256 of "abc", from FIPS 180-2.
	digest      = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
	fingerprint = "9f86:d081:884c:7d65:9a2f:eaa0:c55a:d015"
	release     = "The work described was done to the standard named."
)

var later = time.Date(2026, 4, 1, 9, 30, 0, 0, time.UTC)

// disc returns a PNG of a coloured disc on a clear ground.
func disc(t testing.TB, name string, width, height int, c color.NRGBA) bench.Attachment {
	t.Helper()
	m := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			if dx, dy, r := x-width/2, y-height/2, min(width, height)/2; dx*dx+dy*dy < r*r {
				m.SetNRGBA(x, y, c)
			}
		}
	}
	var file bytes.Buffer
	must(t, png.Encode(&file, m))
	return bench.Attachment{Name: name, SHA256: picture.Digest(file.Bytes()), Data: file.Bytes()}
}

func shopDetails(t testing.TB) bench.Details {
	t.Helper()
	return bench.Details{
		Shop:       bench.Shop{Name: "Example Avionics Ltd", Approval: "XX.145.0001", Logo: disc(t, "logo.png", 200, 200, color.NRGBA{0, 60, 140, 255})},
		Technician: "A. Technician", Owner: "Example Flying Club", WorkOrder: "WO-2291", Reason: "Change of registration",
		BeaconMaker: "Acme", BeaconModel: "ELT-1", BeaconSerial: "LX1100123", BatteryExpiry: "2031-05-31",
		Instruments: []bench.Instrument{{Name: "Beacon tester", Serial: "BT-0042", Calibrated: "2025-11-02", CalibrationDue: "2026-11-02"}},
	}
}

func sign(r *bench.Record, number int) *bench.Record {
	r.Number = number + 100
	r.Proof = bench.Proof{Entry: fmt.Appendf(nil, `{"record":%d,"owner":"Åsa endstream"}`, number), Digest: digest, Fingerprint: fingerprint, Printed: number}
	return r
}

func plainCheck(t testing.TB) *bench.Record {
	t.Helper()
	return sign(run(t, nivCode, sim, bench.Job{Details: shopDetails(t)}), 12)
}

func inspected(t testing.TB, answer bench.Result) *bench.Record {
	t.Helper()
	details := shopDetails(t)
	details.Instruments[0].CalibrationDue = "2026-03-08"
	details.Inspections = []bench.Inspection{{
		Title: "Yearly inspection", Source: "Shop manual 25-60", Months: 12, CalendarMonths: true, Release: release,
		Answers: []bench.Answer{
			{Text: "Properly installed.", Source: "item 1", Result: bench.Passed},
			{Text: "No battery corrosion.", Source: "item 2", Result: answer, Note: "Terminals cleaned"},
			{Text: "The crash sensor works.", Result: bench.NotApplicable},
		},
	}}
	return sign(run(t, "", rig.Setup{Tester: rig.ParseDevice("typed:" + published)}, bench.Job{Expect: parseID(t, publishedID), Details: details}), 13)
}

func voided(r *bench.Record) *bench.Record {
	r.Proof.AmendedBy, r.Proof.Voided = 20, true
	return r
}

func voiding(t testing.TB) *bench.Record {
	t.Helper()
	r, err := plainCheck(t).Voiding("The wrong beacon was on the bench", "B. Inspector", later)
	must(t, err)
	return sign(&r, 20)
}

func correction(t testing.TB) *bench.Record {
	t.Helper()
	r, err := order.Correct(&shop.Shop{Now: func() time.Time { return later }}, plainCheck(t), order.Answers{order.Owner: {"Other Club"}}, "Misheard", "B. Inspector")
	must(t, err)
	return sign(&r, 21)
}

func lacks(t *testing.T, text string, unwanted ...string) {
	t.Helper()
	for _, s := range unwanted {
		if strings.Contains(strings.Join(strings.Fields(text), " "), s) {
			t.Errorf("%q is in:\n%.6000s", s, text)
		}
	}
}

func TestEachKindOfRecordSaysItsPart(t *testing.T) {
	superseded, unsigned := plainCheck(t), plainCheck(t)
	superseded.Proof.AmendedBy, unsigned.Proof = 21, bench.Proof{}
	for name, c := range map[string]struct {
		record         *bench.Record
		want, unwanted []string
	}{
		"plain": {plainCheck(t), []string{
			"Record 12", "Example Avionics Ltd", "Approval XX.145.0001", "Change of registration", "Acme, ELT-1", "2031-05-31", "Battery change",
			"2028-03-09", "Registration renewal", "serial BT-0042, calibrated 2025-11-02", digest, fingerprint, "beaconbench records check FILE.pdf",
		}, []string{"Record 112", "UNSIGNED", "OVERDUE", "VOID", "SUPERSEDED"}},
		"unsigned":   {unsigned, []string{"Record 112", "UNSIGNED"}, []string{"records check"}},
		"inspected":  {inspected(t, bench.Passed), []string{"YEARLY INSPECTION", "Shop manual 25-60", "Terminals cleaned", "not applicable", "2027-03-31", "OVERDUE", release}, nil},
		"not passed": {inspected(t, bench.Failed), []string{"FAIL", "1 NOT PASSED", "No release is given"}, []string{release, "NEXT DUE"}},
		"voided":     {voided(plainCheck(t)), []string{"VOID: this record was withdrawn by record 20.", "VOID · SIMULATED · ", "PASS", "Battery change", digest}, nil},
		"superseded": {superseded, []string{"SUPERSEDED: this record was corrected by record 21.", "PASS", "Example Flying Club"}, []string{"VOID"}},
		"voiding":    {voiding(t), []string{"Record 12 is void: The wrong beacon", "B. Inspector", "2026-04-01 09:30:00", nivID, "Amends"}, []string{"PASS", "FIELDS", "none was received"}},
		"correction": {correction(t), []string{"This corrects record 12 (Misheard)", `and is now "Other Club"`, "Corrected", "2026-04-01 09:30:00 UTC+00:00, by B. Inspector"}, []string{"Finished"}},
	} {
		t.Run(name, func(t *testing.T) {
			if n := pages(pdfOf(t, c.record, paper.Letter)); n != 1 && len(c.record.Inspections) == 0 {
				t.Errorf("%d pages", n)
			}
			inBoth(t, c.record, func(t *testing.T, text string) {
				contains(t, text, c.want...)
				lacks(t, text, c.unwanted...)
			})
		})
	}
}

func TestQRCodeIsReadFromThePage(t *testing.T) {
	longest := sign(run(t, secondCode, sim, bench.Job{Details: shopDetails(t)}), 123456)
	longest.IDOnly, longest.Verdict = true, bench.Incomplete
	unsigned := typed(t, published)
	unsigned.Number, unsigned.Proof = 3, bench.Proof{}
	for want, r := range map[string]*bench.Record{
		"record 12; ID " + nivID + "; verdict pass, SIMULATED; sha256 " + digest:                                                plainCheck(t),
		"record 13; ID " + publishedID + "; verdict fail; sha256 " + digest:                                                     inspected(t, bench.Failed),
		"record 123456; ID " + longest.IntendedID.String() + "; verdict incomplete, ID check only, SIMULATED; sha256 " + digest: longest,
		"record 3; ID " + publishedID + "; verdict pass; unsigned":                                                              unsigned,
	} {
		for size, dpi := range map[paper.Size]int{paper.A4: 200, paper.Letter: 150} {
			page := filepath.Join(t.TempDir(), "page.pgm")
			top := pipe(t, pdfOf(t, r, size), "pdftoppm", "-gray", "-l", "1", "-r", fmt.Sprint(dpi), "-H", fmt.Sprint(2*dpi), "-")
			must(t, os.WriteFile(page, []byte(top), 0o600))
			if got := pipe(t, nil, "zbarimg", "-q", "--nodbus", "--raw", "-Sdisable", "-Sqrcode.enable", page); got != "beaconbench "+want+"\n" {
				t.Errorf("at %d dpi, read %q, want %q", dpi, got, want)
			}
		}
	}
}

func TestPhotographsHaveAPageEach(t *testing.T) {
	r := plainCheck(t)
	for i := range uint8(4) {
		r.Photos = append(r.Photos, disc(t, fmt.Sprintf("screen %d.png", i), 120, 90, color.NRGBA{60 * i, 0, 0, 255}))
	}
	r.Photos = append(r.Photos, bench.Attachment{Name: "absent.jpg", SHA256: digest}, bench.Attachment{Name: "swapped.png", SHA256: digest, Data: r.Photos[0].Data})

	var pdf bytes.Buffer
	warnings, err := paper.Record(&pdf, r, paper.Options{})
	must(t, err)
	contains(t, strings.Join(warnings, " "), `"absent.jpg" is not printed: it is not available`, `"swapped.png" is not printed: its SHA-256`)
	for range 3 {
		if !bytes.Equal(pdf.Bytes(), pdfOf(t, r, paper.A4)) {
			t.Fatal("two prints differ")
		}
	}
	texts := strings.Split(pipe(t, pdf.Bytes(), "pdftotext", "-", "-"), "\f")
	for i, photo := range r.Photos {
		contains(t, texts[i+1], photo.Name, photo.SHA256, "Record 12", fmt.Sprintf("Page %d of 7", i+2))
	}
	contains(t, texts[5], "not available")
	// The disc of the fourth photograph lies across this point, and is red by 180.
	dot := pipe(t, pdf.Bytes(), "pdftoppm", "-f", "5", "-l", "5", "-r", "72", "-x", "300", "-y", "300", "-W", "1", "-H", "1", "-")
	if rgb := dot[len(dot)-3:]; rgb[0] < 170 || rgb[0] > 190 || rgb[1] > 10 {
		t.Errorf("the page shows %d there", []byte(rgb))
	}
}

func TestManyRecordsCarryAFileEach(t *testing.T) {
	records := []*bench.Record{plainCheck(t), voiding(t), {}, sign(typed(t, published), 12)}
	var pdf bytes.Buffer
	_, err := paper.Records(&pdf, []layout.Document{{Title: "Fleet summary"}}, records, paper.Options{})
	must(t, err)
	files, err := pdffile.Embedded(pdf.Bytes())
	must(t, err)
	if want := [][]byte{records[0].Proof.Entry, records[1].Proof.Entry, records[3].Proof.Entry}; !slices.EqualFunc(files, want, bytes.Equal) || pages(pdf.Bytes()) != 5 {
		t.Errorf("%d pages, carrying %q", pages(pdf.Bytes()), files)
	}
	contains(t, pipe(t, pdf.Bytes(), "pdftotext", "-l", "1", "-", "-"), "Fleet summary")
	file := filepath.Join(t.TempDir(), "fleet.pdf")
	must(t, os.WriteFile(file, pdf.Bytes(), 0o600))
	contains(t, pipe(t, nil, "pdfdetach", "-list", file), "3 embedded files", "record-12.jsonl", "record-20.jsonl", "record-12-2.jsonl")
}

func TestLogbookEntry(t *testing.T) {
	for name, c := range map[string]struct {
		record         *bench.Record
		want, unwanted []string
	}{
		"pass": {inspected(t, bench.Passed), []string{
			"record 13", "2026-03-09", "Acme ELT-1, serial LX1100123", publishedID, "2031-05-31", "Inspected to Shop manual 25-60: passed",
			release, "2027-03-31", "approval XX.145.0001", "Signature ___", "Calibration is overdue",
		}, []string{"SIMULATED", "FAIL", "VOID", "ID check only", "PARTIAL"}},
		"fail":       {inspected(t, bench.Failed), []string{"FAILED", "Requirement not met"}, []string{release, "passed"}},
		"voided":     {voided(inspected(t, bench.Passed)), []string{"VOID: this record was withdrawn"}, []string{release, "Next due"}},
		"voiding":    {voiding(t), []string{"VOID", "Record 12 is void"}, []string{"Program"}},
		"correction": {correction(t), []string{"SIMULATED", "4X-NIV", "This corrects record 12"}, nil},
		"ID only":    {typed(t, publishedID), []string{"ID check only", "BCH not checked", "Part number ___"}, []string{"Inspected"}},
		"unfinished": {&bench.Record{}, []string{"INCOMPLETE"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			sheet, err := forms.EntryOf(c.record, forms.Input{})
			must(t, err)
			entry := sheet.Text()
			contains(t, entry, c.want...)
			lacks(t, entry, c.unwanted...)
		})
	}
}

func BenchmarkSignedRecord(b *testing.B) {
	r := plainCheck(b)
	for b.Loop() {
		_, err := paper.Record(io.Discard, r, paper.Options{Size: paper.Letter})
		must(b, err)
	}
}

func TestEmbeddedSurvivesSavingAgain(t *testing.T) {
	r, dir := plainCheck(t), t.TempDir()
	first, second := filepath.Join(dir, "first.pdf"), filepath.Join(dir, "second.pdf")
	must(t, os.WriteFile(first, pdfOf(t, r, paper.A4), 0o600))
	pipe(t, nil, "pdfunite", first, second)
	saved, err := os.ReadFile(second)
	must(t, err)
	if files, err := pdffile.Embedded(saved); err != nil || len(files) != 1 || !bytes.Equal(files[0], r.Proof.Entry) {
		t.Errorf("got %q, %v", files, err)
	}
}
