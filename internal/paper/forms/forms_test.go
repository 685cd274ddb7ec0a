package forms

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
	"beaconbench/internal/rules/national"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func input(beacons ...Beacon) Input {
	return Input{Beacons: beacons, Auditor: bench.Auditor{Rulebook: encoder.NewRulebook(""), Rules: national.NewBook("")}, Today: time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)}
}

// passed returns the record of a job that intended one message and heard another.
func passed(intended, heard frame.Message) *bench.Record {
	return &bench.Record{
		Number: 7, Verdict: bench.Pass, Started: time.Date(2026, 2, 3, 0, 0, 0, 0, time.UTC),
		Intended: intended, IntendedID: intended.ID(), Bursts: []device.Burst{{Message: heard.WithSync(frame.SyncSelfTest)}},
	}
}

var ra96012 = frame.Code{Protocol: frame.AviationUser, Country: 273, Mark: "RA96012", Homer: frame.Homer121}

func TestChecksum(t *testing.T) {
	// Worked out apart from this code, from the published algorithm; not from labels.
	for id, want := range map[string]string{
		"ADCD00800440401": "3ED6C", "2024F72524FFBFF": "27E22", "2DC7579BDEFFBFF": "097A9", "2DCC3FB834FFBFF": "885BC",
	} {
		if got := checksum(must(frame.ParseID(id))); got != want {
			t.Errorf("checksum(%s) = %s, want %s", id, got, want)
		}
	}
}

func TestLineFourIsWhatWasHeard(t *testing.T) {
	manual := ra96012
	manual.ManualOnly = true
	b := FromRecord(passed(must(frame.Encode(ra96012)), must(frame.Encode(manual))))
	// Bit 108, the last, is 1 only for automatic activation.
	if got := must(russia.Fill(input(b))).Value("message"); got != "51135701AA6BAC898A220" {
		t.Errorf("line 4 is %s", got)
	}
}

func TestLineFourHoldsNoPosition(t *testing.T) {
	long := ra96012
	long.Format = frame.FormatLong
	m := must(frame.Encode(long))
	b := FromRecord(passed(m, must(m.WithPosition(frame.Position{Lat: -33, Lon: 151}))))
	if got, want := must(russia.Fill(input(b))).Value("message"), m.String()[6:27]; got != want {
		t.Errorf("line 4 is %s, want %s", got, want)
	}
}

func TestOnlyAPassFillsAForm(t *testing.T) {
	m := must(frame.Encode(ra96012))
	for _, verdict := range []bench.Verdict{bench.Fail, bench.Incomplete, ""} {
		r := passed(m, m)
		r.Verdict = verdict
		if _, err := label.Fill(input(FromRecord(r))); err == nil {
			t.Errorf("a record with verdict %q was taken", verdict)
		}
	}
}

func TestEveryFormIsMarkedOnlyIfSimulated(t *testing.T) {
	for _, f := range All() {
		m := must(frame.Encode(ra96012))
		if f.Type == frame.BeaconPLB {
			m = must(frame.Parse("214E9609A4FFBFF"))
		}
		for _, simulated := range []bool{false, true} {
			r := passed(m, m)
			r.Simulated = simulated
			switch f {
			case placard:
				r.Task, r.Verdict = bench.Remove, bench.Recorded
			case discrepancy:
				r.Verdict = bench.Fail
			}
			s := must(f.Fill(input(FromRecord(r))))
			if strings.Contains(s.Text(), "SIMULATED") != simulated || (s.document().Watermark != "") != simulated {
				t.Errorf("%s, simulated %t:\n%s", f.Name, simulated, s.Text())
			}
			var pdf bytes.Buffer
			if warnings := must(s.PDF(&pdf, paper.Options{Size: paper.Letter})); len(warnings) > 0 || !bytes.Contains(pdf.Bytes(), []byte("/Count 1\n")) {
				t.Errorf("%s is not one clean page: %q", f.Name, warnings)
			}
		}
	}
}

func TestABlankSheetMakesNothingUp(t *testing.T) {
	for _, f := range All() {
		if f == label || f.needs != anySound {
			continue
		}
		var keys []Key
		for _, e := range must(f.Fill(input())).Entries {
			if e.Value != "" || slices.Contains(keys, e.Key) {
				t.Errorf("%s: %s has the value %q, or comes twice", f.Name, e.Key, e.Value)
			}
			keys = append(keys, e.Key)
		}
	}
}

func TestAValueCannotAddALineToATelegram(t *testing.T) {
	in := input(must(FromHex("51135701AA6BAC898A221")))
	in.Typed = map[Key]string{"owner": "АО\n4 FFFF\x1b[2J"}
	text := must(russia.Fill(in)).Text()
	if strings.Count(text, "\n4 ") != 1 || strings.Contains(text, "\x1b") {
		t.Errorf("%q", text)
	}
}

// printed returns the first page as a thermal printer's picture.
func printed(t *testing.T, pdf []byte) string {
	t.Helper()
	for _, tool := range []string{"pdftoppm", "zbarimg"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
	base := filepath.Join(t.TempDir(), "label")
	if err := os.WriteFile(base+".pdf", pdf, 0o600); err != nil {
		t.Fatal(err)
	}
	must(exec.CommandContext(t.Context(), "pdftoppm", "-r", "203", "-mono", "-singlefile", base+".pdf", base).Output())
	return base + ".pbm"
}

// onLabel prints a sheet on a label, or if that is refused on the size that the refusal names.
func onLabel(t *testing.T, s *Sheet, size paper.Size) []byte {
	t.Helper()
	var pdf bytes.Buffer
	if _, err := s.PDF(&pdf, paper.Options{Size: size, Labels: size != ""}); err != nil {
		named := regexp.MustCompile(`It needs (\S+),`).FindStringSubmatch(err.Error())
		if named == nil {
			t.Fatal(err)
		}
		if _, err := s.PDF(&pdf, paper.Options{Size: paper.Size(named[1]), Labels: true}); err != nil {
			t.Fatalf("%s was refused for %s, but: %v", size, named[1], err)
		}
	}
	return pdf.Bytes()
}

var labelSizes = []paper.Size{"", "4x6in", "62x100mm", "62x29mm", "29x90mm", "2.25x1.25in", "2x1in", "1x1in", "12x40mm"}

func TestLabelBarcodeScansAt203DPI(t *testing.T) {
	for _, id := range []string{"B58642B7626B2F1", "9934039823D000000000000"} {
		sheet := must(label.Fill(input(must(FromHex(id)))))
		for _, size := range labelSizes {
			scanned, _ := exec.CommandContext(t.Context(), "zbarimg", "-q", "--nodbus", printed(t, onLabel(t, sheet, size))).Output()
			if !bytes.HasPrefix(scanned, []byte("CODE-128:"+id+"\n")) {
				t.Errorf("on %q, scanned %q", size, scanned)
			}
		}
	}
}

func TestARefusalNamesASizeThatFits(t *testing.T) {
	m := must(frame.Encode(ra96012))
	r := passed(m, m)
	r.BatteryExpiry, r.Reason = "2031-05-31", strings.Repeat("A long reason. ", 15)
	for _, form := range []*Form{entry, batteryLabel} {
		for _, size := range labelSizes {
			onLabel(t, must(form.Fill(input(FromRecord(r)))), size)
		}
	}
}
