package paper_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rivo/uniseg"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/paper"
	"beaconbench/internal/rig"
	"beaconbench/internal/text/printable"
	"beaconbench/simulator"
)

const (
	// Israel's worked example for the mark 4X-NIV.
	nivCode, nivID = "rules=IL mark=4X-NIV", "B58642B7626B2F1"
	longCode       = "rules=IL mark=4X-NIV address=738542 gps=true"
	secondCode     = "country=366 protocol=second-generation tac=14001 serial=5 address=A12345"
	// A published self-test burst, its ID, and the same with bit 32 wrong.
	published, publishedID = "FFFED0D6E6202820000C29FF51041775302D", "ADCC40504000185"
	damaged                = "FFFED0D7E6202820000C29FF51041775302D"
)

var sim = rig.Setup{Programmer: rig.Simulator}

func parseID(t testing.TB, text string) frame.ID {
	t.Helper()
	id, err := frame.ParseID(text)
	must(t, err)
	return id
}

func typed(t testing.TB, hex string) *bench.Record {
	t.Helper()
	return run(t, "", rig.Setup{Tester: rig.ParseDevice("typed:" + hex)}, bench.Job{Expect: parseID(t, publishedID)})
}

func pdfOf(t *testing.T, r *bench.Record, size paper.Size) []byte {
	t.Helper()
	var pdf bytes.Buffer
	_, err := paper.Record(&pdf, r, paper.Options{Size: size})
	must(t, err)
	return pdf.Bytes()
}

func pages(pdf []byte) int { return bytes.Count(pdf, []byte("/Type /Page\n")) }

// pipe gives input to another project's program, and returns what it prints.
func pipe(t *testing.T, input []byte, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stdin = bytes.NewReader(input)
	out, err := command.Output()
	must(t, err)
	return string(out)
}

// inBoth checks the plain text and, where it can be extracted, the PDF's.
func inBoth(t *testing.T, r *bench.Record, check func(t *testing.T, text string)) {
	t.Helper()
	t.Run("text", func(t *testing.T) {
		text := paper.Text(r)
		for line := range strings.SplitSeq(text, "\n") {
			if uniseg.StringWidth(line) > 80 || strings.ContainsFunc(line, printable.Acts) {
				t.Errorf("not fit for a terminal: %q", line)
			}
		}
		check(t, text)
	})
	t.Run("pdf", func(t *testing.T) { check(t, pipe(t, pdfOf(t, r, paper.A4), "pdftotext", "-enc", "UTF-8", "-", "-")) })
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	flat := strings.Join(strings.Fields(strings.ReplaceAll(text, "!!", "")), " ")
	for _, want := range wanted {
		if !strings.Contains(flat, strings.Join(strings.Fields(want), " ")) {
			t.Errorf("%q is missing from:\n%.6000s", want, text)
		}
	}
}

func TestOrdinaryJobsTakeOnePageAndSayWhatHappened(t *testing.T) {
	details := bench.Details{
		Technician: "Łukasz Żółć", Owner: "Åsa Öberg", BeaconModel: "АРМ-406П", BeaconSerial: "LX1100123", WorkOrder: "WO-2291",
		Label: parseID(t, nivID), Registered: parseID(t, nivID),
	}
	for name, c := range map[string]struct {
		record *bench.Record
		want   []string
	}{
		"pass": {run(t, nivCode, sim, bench.Job{Details: details}), []string{
			"PASS", nivID, "Łukasz Żółć", "Åsa Öberg", "АРМ-406П", "LX1100123", "WO-2291", "428 (Israel)",
			"2026-03-09 14:05:00 UTC+02:00", "35 to 39 dBm", "Civil Aviation Authority", "Technician's signature",
		}},
		"long, with a wrong label": {run(t, longCode, sim, bench.Job{Details: details}), []string{"FAIL", "DIFFERS", nivID}},
		"dongle":                   {run(t, nivCode, rig.Setup{Programmer: rig.Simulator, Fault: "dongle"}, bench.Job{}), []string{"FAIL", "NOT the intended one"}},
		"alarm":                    {run(t, nivCode, rig.Setup{Programmer: rig.Simulator, Fault: "live-burst"}, bench.Job{}), []string{bench.AlarmText}},
		"unplugged":                {run(t, nivCode, rig.Setup{Programmer: rig.Simulator, Fault: "unplug"}, bench.Job{}), []string{"INCOMPLETE", "none was received", "The write was not confirmed"}},
		"second generation":        {run(t, secondCode, sim, bench.Job{}), []string{"A12345"}},
		"typed":                    {typed(t, published), []string{"PASS", published, publishedID}},
		"ID only":                  {typed(t, publishedID), []string{"ID check only"}},
		"corrected":                {typed(t, damaged), []string{"FAIL", damaged, published, "bits changed: 32", "not to be relied on"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := c.record
			// Letter is the shorter sheet. The reasons for a failure may need the longer one.
			size := paper.Letter
			if r.Verdict == bench.Fail {
				size = paper.A4
			}
			if n := pages(pdfOf(t, r, size)); n != 1 {
				t.Errorf("%d pages", n)
			}
			inBoth(t, r, func(t *testing.T, text string) {
				contains(t, text, append(c.want, paper.Finding(r.Summary()), r.BeaconState(), r.Old.String(), r.Intended.String())...)
				for _, b := range r.Bursts {
					contains(t, text, b.Message.String())
				}
				if strings.Contains(text, "SIMULATED") != r.Simulated {
					t.Errorf("Simulated is %v, but the page says otherwise", r.Simulated)
				}
			})
		})
	}
}

func TestDifferingCharactersArePointedAt(t *testing.T) {
	r := typed(t, published)
	r.Registered = parseID(t, "ADCC40504000D85")
	_, ids, _ := strings.Cut(paper.Text(r), "\nRegistered")
	lines := strings.Split("Registered"+ids, "\n")
	if want := strings.Repeat(" ", strings.Index(lines[0], "D85")) + "^"; lines[1] != want {
		t.Errorf("got\n%s\n%s", lines[0], lines[1])
	}
}

func TestLongRecordLosesNothing(t *testing.T) {
	r := run(t, secondCode, sim, bench.Job{})
	r.Owner, r.Technician = strings.Repeat("Щ", 5000), "\x1b[2J\u202eDana"
	first := r.Bursts[0].Message
	r.Bursts = nil
	for i := range bench.MaxBursts {
		code := first.Code()
		code.Serial = i
		m, err := frame.Encode(code)
		must(t, err)
		r.Bursts = append(r.Bursts, device.Burst{Message: m.WithSync(frame.SyncSelfTest)})
	}
	inBoth(t, r, func(t *testing.T, text string) {
		if n := strings.Count(text, "Щ"); n != 5000 {
			t.Errorf("%d of the owner's 5000 letters are there", n)
		}
		words := map[string]bool{}
		for word := range strings.FieldsSeq(text) {
			words[word] = true
		}
		for i, b := range r.Bursts {
			if !words[b.Message.String()] || !words[b.Message.ID().String()] {
				t.Fatalf("burst %d or its ID is missing or broken", i+1)
			}
		}
		numbers := regexp.MustCompile(`Page \d+ of \d+`).FindAllString(text, -1)
		for i, got := range numbers {
			if want := fmt.Sprintf("Page %d of %d", i+1, strings.Count(text, "\f")); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
		if len(numbers) != strings.Count(text, "\f") {
			t.Errorf("only %d pages are numbered", len(numbers))
		}
	})
}

func TestReadingsOfManyBurstsKeepTheOneThatFailed(t *testing.T) {
	r := typed(t, published)
	r.Bursts = append(r.Bursts, r.Bursts[0], r.Bursts[0], r.Bursts[0])
	for i, dBm := range []float64{37, 36, 31, 38} {
		reading := bench.JudgeReadings([]device.Measurement{{Quantity: device.Power, Value: dBm}}, r.Bursts[0].Message, limits.Channel{}, device.Instrument)[0]
		reading.Burst = i + 1
		r.Readings = append(r.Readings, reading)
	}
	contains(t, paper.Text(r), "Bursts 1-4", "36.0 dBm to", "38.0 dBm", "31.0 dBm 35 to 39 dBm FAIL instrument, burst 3")
}

func TestSameRecordSameBytes(t *testing.T) {
	for _, r := range []*bench.Record{run(t, longCode, sim, bench.Job{}), {}} {
		pdf := pdfOf(t, r, "")
		if !bytes.Equal(pdf, pdfOf(t, r, paper.A4)) {
			t.Error("two prints differ")
		}
		if !regexp.MustCompile(`/CreationDate \(D:(20260309120500|19700101000000)`).Match(pdf) {
			t.Error("the file's date is not the record's")
		}
	}
}

func TestLackingCharactersAreReported(t *testing.T) {
	r := typed(t, published)
	r.Owner = "A\U0010FFFDB\U000F0000C\x07D\U0010FFFD שלום"
	var pdf bytes.Buffer
	warnings, err := paper.Record(&pdf, r, paper.Options{})
	must(t, err)
	if len(warnings) != 3 {
		t.Errorf("warnings: %q", warnings)
	}
	contains(t, strings.Join(warnings, " "), "U+10FFFD", "U+F0000", "U+0007")
	contains(t, pipe(t, pdf.Bytes(), "pdftotext", "-enc", "UTF-8", "-", "-"), "A□B□C□D□", "שלום")
}

func TestBarcodeIsTheID(t *testing.T) {
	for _, code := range []string{nivCode, secondCode} {
		r := run(t, code, sim, bench.Job{})
		picture := filepath.Join(t.TempDir(), "page.pgm")
		top := pipe(t, pdfOf(t, r, paper.A4), "pdftoppm", "-gray", "-r", "200", "-H", "400", "-W", "1700", "-")
		must(t, os.WriteFile(picture, []byte(top), 0o600))
		if got := strings.TrimSpace(pipe(t, nil, "zbarimg", "-q", "--nodbus", "-Sqrcode.disable", picture)); got != "CODE-128:"+r.IntendedID.String() {
			t.Errorf("read %q, want %s", got, r.IntendedID)
		}
	}
}

func TestSizes(t *testing.T) {
	for name, box := range map[string]string{"": "595.28 841.89", "A4": "595.28 841.89", "letter": "612.00 792.00"} {
		size, err := paper.ParseSize(name)
		must(t, err)
		if !bytes.Contains(pdfOf(t, &bench.Record{}, size), []byte("/MediaBox [0 0 "+box+"]")) {
			t.Errorf("%q is not %s points", name, box)
		}
	}
	if _, err := paper.Record(io.Discard, &bench.Record{}, paper.Options{Size: "legal"}); err == nil || !strings.Contains(err.Error(), "Use a4, letter") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkRecord(b *testing.B) {
	r := run(b, longCode, sim, bench.Job{})
	for b.Loop() {
		_, err := paper.Record(io.Discard, r, paper.Options{Size: paper.Letter})
		must(b, err)
	}
}

func TestNamesInOtherScripts(t *testing.T) {
	r := typed(t, published)
	// Unicode's charts give these forms: seen initial, lam-alef final, meem isolated.
	r.Owner, r.Reason = "سلام", "日本航空 中国"
	var pdf bytes.Buffer
	warnings, err := paper.Record(&pdf, r, paper.Options{})
	if must(t, err); warnings != nil {
		t.Skip("this system has no font for Chinese:", warnings)
	}
	text := pipe(t, pdf.Bytes(), "pdftotext", "-enc", "UTF-8", "-", "-")
	contains(t, strings.ReplaceAll(text, " ", ""), "日本航空中国", "\uFEB3", "\uFEFC", "\uFEE1")
}

func TestAFailedJobFitsALetterPage(t *testing.T) {
	for _, fault := range simulator.Faults() {
		r := run(t, "country=428 address=A05ED9 gps=yes", rig.Setup{Programmer: rig.Simulator, Fault: fault}, bench.Job{Timeout: 50 * time.Millisecond, Details: inspected(t, bench.Failed).Details})
		if r.Photos = nil; pages(pdfOf(t, sign(r, 7), paper.Letter)) != 1 {
			t.Errorf("with the fault %s it takes more than a page", fault)
		}
	}
}
