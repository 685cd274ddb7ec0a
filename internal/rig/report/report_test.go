package report

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/calendar"
)

// The message is the example of C/S T.001, annex B, and the ID is the one given there for it.
const (
	body     = "56E6804002202009655250"
	selfTest = "FFFED0" + body
	id       = "ADCD00800440401"
)

var today = time.Date(2026, 12, 24, 12, 0, 0, 0, time.UTC)

func read(t *testing.T, text string, labels ...Label) Report {
	t.Helper()
	r, err := Read([]byte(text), labels, today)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func figuresOf(r Report) string {
	var all []string
	for _, m := range r.Measurements {
		text := fmt.Sprintf("%s=%.9g", m.Quantity, math.Round(m.Value*100)/100)
		if m.Uncalibrated {
			text += "?"
		}
		all = append(all, text)
	}
	slices.Sort(all)
	return strings.Join(all, " ")
}

func TestFigures(t *testing.T) {
	const both = "frequency_hz=406031000 power_dbm=29"
	const homer = "frequency_hz=406031000 homer_frequency_hz=121500000 homer_power_dbm=20 power_dbm=29"
	for _, c := range []struct {
		name, text, want string
		warns            bool
	}{
		{"pairs", "406 Frequency: 406.031 MHz\n406 Power: 29.0 dBm", both, false},
		{"equals", "406 Freq = 406031 kHz\n406 Power = 29 dBm", both, false},
		{"one line", "406 Freq: 406.031 MHz  406 Power: 29.0 dBm PASS", both, false},
		{"one line with single spaces", "Freq: 406.031 MHz Power: 29.0 dBm", both, false},
		{"decimal commas", "406 Frequenz;406,031 MHz\n406 Leistung;29,0 dBm", both, false},
		{"grouped hertz", "Frequency: 406,031,000 Hz\n406 Power: 29 dBm", both, false},
		{"watts", "406 Power: 5.0 W", "power_dbm=36.99", false},
		{"dBW", "406 Power: 7 dBW", "power_dbm=37", false},
		{"two units", "406 Power: 5.0 W (37.0 dBm)", "power_dbm=36.99", false},
		{"a typographic minus", "121.5 Power: −3,5 dBm", "homer_power_dbm=-3.5", false},
		{"leaders", "406 Frequency ....... 406.031 MHz\n406 Power ........... 29.0 dBm", both, false},
		{"unit in the label", "406 Frequency (MHz),406.031\n406 Power [dBm],29.0", both, false},
		{"limits after", "406 Power: 29.0 dBm (35.0 - 39.0 dBm)", "power_dbm=29", false},
		{"limits before", "406 Power: min 35.0 dBm, max 39.0 dBm, measured 29.0 dBm", "power_dbm=29", false},
		{"limits in the label", "406 Power (35 to 39 dBm): 29.0 dBm", "power_dbm=29", false},
		{"limits between", "406 Power: 35 < 29.0 < 39 dBm", "power_dbm=29", false},
		{"lines of limits", "406 Power Min: 35 dBm\n406 Power Max: 39 dBm\n406 Power: 29 dBm", "power_dbm=29", false},
		{"only a range", "406 Power: 35 - 39 dBm", "", true},
		{"three bare figures", "406 Power  35.0  29.0  39.0 dBm", "", true},
		{"no band", "Power: 29.0 dBm", "", true},
		{"no unit", "406 Power: 29.0", "", true},
		{"an unknown label", "Reflected 406 Power: 12 dBm", "", true},
		{"per cent", "406 Power (INT ANT): 73 %", "power_percent=73", false},
		{"through an antenna", "406 Power (ANT): 12 dBm", "power_dbm=12?", false},
		{"sections", "406 MHz\nFrequency: 406.031 MHz\nPower: 29 dBm\n\n121.5 MHz\nFrequency: 121.5 MHz\nPower: 20 dBm", homer, false},
		{"bands as columns", "Parameter\t406 MHz\t121.5 MHz\nFrequency\t406.031 MHz\t121.500 MHz\nPower\t29 dBm\t20 dBm", homer, false},
		{"a row for each burst", "Time;Freq (MHz);Power (dBm)\n10:00:01;406,031;29,0\n10:00:51;406,031;37,0",
			both + " power_dbm=37", false},
		{"columns of limits", "Parameter,Min,Measured,Max,Unit,Result\n406 Frequency,406.030,406.031,406.032,MHz,PASS\n" +
			"406 Power,35,29,39,dBm,", both, false},
		{"labels last", "Unit,Max,Measured,Min,Parameter\ndBm,39.0,29,35.0,406 Power", "power_dbm=29", false},
		{"lined up", "Parameter       Limit        Result\n406 Frequency   406.030-406.032  406.031 MHz\n" +
			"406 Power       35-39 dBm    29.0 dBm", both, false},
		{"a missing reading", "Parameter;Min;Measured;Max;Unit\n406 Power;35;;39;dBm", "", false},
		{"HTML", "<table><tr><th>Test<th>Low<th>High<th>Value<tr><td>406&nbsp;Power<td>35 dBm<td>39 dBm<td><b>29</b>.0 dBm" +
			"<tr><td>406 Frequency<td>406.030<td>406.032<td>406.031 MHz</table><!-- 406 Power: 37 dBm -->", both, false},
		{"a port in the label", "406 Power (50 W): 29 dBm\n406 Frequency (406.025 MHz): 406.031 MHz", both, false},
		{"another column", "Parameter;Last year;Measured\n406 Power;37 dBm;---", "", false},
		{"an unknown column", "Parameter;Last year;Now\n406 Power;37 dBm;29 dBm", "", true},
		{"a limit's word on a reading", "406 Power (max hold): 29.0 dBm", "", true},
		{"a far offset", "406 Frequency: 406.031 MHz\nOffset: +12500 Hz", "frequency_hz=406031000", true},
		{"the antenna's socket", "406 Power (Antenna port): 29.0 dBm", "power_dbm=29", false},
		{"the tester's antenna", "Input: Internal antenna\n406 Power: 12.0 dBm", "power_dbm=12?", false},
		{"names of bands", "Auxiliary Radio: 121.5 MHz\nHomer: 121.5 MHz\nFrequency: 406 MHz\nPower Rise Time: < 5 ms", "", false},
		{"two times at once", "Rise/Fall Time: 300/310 us", "", true},
		{"a dead homer", "121.5 MHz Homer: NO SIGNAL", "", true},
		{"not passed", "Result: NOT OK", "", true},
		{"a line that is a date", "Nov 13, 2009 11:39 am 55 sec", "", true},
		{"phases", "Phase Deviation: -1.09 +1.11 radians", "phase_neg_rad=-1.09 phase_pos_rad=1.11", false},
		{"the tester's own failure", "406 Power: 37 dBm\nOverall result: FAIL", "power_dbm=37", true},
		{"an old report", "Date: 2025-01-15 10:22", "", true},
		{"an old report with a short year", "Date: 01-MAR-24", "", true},
		{"an old report in German", "Datum: 15. März 2024", "", true},
		{"this year's in German", "Datum: 24. Dezember 2026", "", false},
		{"power behind a pad", "406 Power (20 dB pad): 37.0 dBm", "", true},
		{"power with the pad added", "406 Power (pad included): 37.0 dBm", "power_dbm=37", false},
		{"a date that may be today", "Date: 24/12/2026", "", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			line := "Full Hex: " + selfTest + "\n"
			if isHTML(c.text) {
				line = "<p>" + line
			}
			r := read(t, line+"\n"+c.text)
			if got := figuresOf(r); got != c.want || (r.Warnings != nil) != c.warns {
				t.Errorf("took %q, want %q; warnings %q", got, c.want, r.Warnings)
			}
		})
	}
}

func TestBursts(t *testing.T) {
	spoilt := selfTest[:20] + "1" + selfTest[21:]
	for _, c := range []struct{ name, text, want string }{
		{"a message outranks its ID", "15 Hex ID: " + id + "\nFull Hex: " + selfTest, "sound"},
		{"a spoilt message outranks it too", "15 Hex ID: " + id + "\nFull Hex: " + spoilt, "bad"},
		{"a live burst", "15 Hex ID: " + id + "\nFull Hex: FFFE2F" + body, "live"},
		{"live in words", "15 Hex ID: " + id + "\nBurst Mode: Normal Mode (Short)", "live"},
		{"wrapped", "Message: " + selfTest[:16] + "\n         " + selfTest[16:], "sound"},
		{"in groups", "Hex: FF FE D0 56 E6 80 40 02 20 20 09 65 52 50", "sound"},
		{"an ID in groups", "ID: ADCD0 08004 40401", "id"},
		{"two beacons", "Full Hex: " + selfTest + "\n15 Hex ID: 2DC740BDB2FFBFF", "sound id"},
		{"an expected ID", "Expected ID: 2DC740BDB2FFBFF\nID: " + id, "id"},
		{"a screen with a position", "Sarsat Beacon Reader\nBeacon ID = 2DC843B2F2574FF\nMessage Type = Test, Long\n" +
			"Aviation ELT S/N = 6521\nPosition = N43º 30’ 0”\nW63º 45’ 0”\n121.5 MHz Beacon = Yes", "id"},
		{"a small screen", "11:25\nMesg#11 S’TEST OK\nID: 9D0D071D3B00013\n406.0257 MHz PASS", "id"},
		{"two IDs in a row", "Item,Beacon 1,Beacon 2\nHex ID," + id + ",2DC740BDB2FFBFF", "id id"},
		{"only an expected ID", "<table><tr><th><th>Expected<th>Received<tr><td>Hex ID<td>" + id + "<td>---</table>", ""},
		{"only an expected column", "Expected,Received\n" + id + ",", ""},
		{"only an expected part", "Expected\nHex ID: " + id + "\nReceived\nHex ID: none", ""},
		{"live, in bytes", "Data: 0xFF, 0xFE, 0x2F, 0x56, 0xE6, 0x80, 0x40, 0x02, 0x20, 0x20, 0x09, 0x65, 0x52, 0x50", "live"},
		{"live, not a test", "ID: " + id + "\nFrame sync pattern: Normal (not self test)", "live"},
		{"live, on a small screen", "Mesg#11 NORMAL OK\nID: " + id, "live"},
		{"an ordinary self-test", "Hex: " + selfTest + "\nMessage Type: Normal self-test", "sound"},
		{"a title", "Distress Beacon\nEmergency Transmitter\nID: " + id, "id"},
		{"none", "Tested by: A. Smith\nPhone: 004412345678901", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := read(t, c.text)
			var got []string
			for _, b := range r.Bursts {
				switch {
				case bench.Live(b):
					got = append(got, "live")
				case b.Message.IDOnly():
					got = append(got, "id")
				case b.Damage == "" && b.Message.BCH1() == frame.BCHOK:
					got = append(got, "sound")
				default:
					got = append(got, "bad")
				}
			}
			if strings.Join(got, " ") != c.want || r.Warnings != nil {
				t.Errorf("got %q, want %q; warnings %q", got, c.want, r.Warnings)
			}
		})
	}
}

func TestEachFormOfText(t *testing.T) {
	text := "Full Hex: " + selfTest + "\nRise time: 150 µs\n406 Power: 29,0 dBm\n"
	forms := map[string][]byte{"CR": []byte(strings.ReplaceAll(text, "\n", "\r")), "BOM": []byte("\uFEFF" + text)}
	for name, e := range map[string]encoding.Encoding{
		"UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16, unmarked": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"Windows": charmap.Windows1252,
	} {
		forms[name], _ = e.NewEncoder().Bytes([]byte(text))
	}
	page := fpdf.New("P", "mm", "A4", "")
	page.AddPage()
	page.SetFont("Helvetica", "", 10)
	for line := range strings.Lines(page.UnicodeTranslatorFromDescriptor("")(text)) {
		label, value, _ := strings.Cut(strings.TrimSpace(line), ": ")
		page.Cell(50, 6, label)
		page.Cell(50, 6, value)
		page.Ln(6)
	}
	var file bytes.Buffer
	if err := page.Output(&file); err != nil {
		t.Fatal(err)
	}
	forms["PDF"] = file.Bytes()
	for name, data := range forms {
		r := read(t, string(data))
		if got := figuresOf(r); got != "power_dbm=29 rise_us=150" || len(r.Bursts) != 1 || r.Bursts[0].Message.ID().String() != id {
			t.Errorf("%s: took %q and %v", name, got, r.Bursts)
		}
	}
}

func TestTester(t *testing.T) {
	r := read(t, "Tester Model/Serial No./File Name: XT9 / 10234 / a.htm\nTester Cal Due Date: Mar 3, 2027\nBeacon serial: 77")
	if i := r.Instrument; i.Name != "XT9" || i.Serial != "10234" || i.CalibrationDue != "2027-03-03" {
		t.Errorf("%+v", i)
	}
}

func TestADueDateBesideTheCalibration(t *testing.T) {
	for line, calibrated := range map[string]calendar.Date{
		"Calibrated: 2026-01-15 (due 2027-01-15)": "2026-01-15",
		"Calibration: valid until 15-JAN-27":      "",
	} {
		if i := read(t, line).Instrument; i.Calibrated != calibrated || i.CalibrationDue != "2027-01-15" {
			t.Errorf("%s: %+v", line, i)
		}
	}
}

func TestALabelIsRememberedForItsTester(t *testing.T) {
	data := t.TempDir()
	if err := Remember(data, Label{Tester: "XT9", Text: "Fwd", Means: "power", Unit: "dBm"}); err != nil {
		t.Fatal(err)
	}
	labels, err := LoadLabels(data)
	if err != nil {
		t.Fatal(err)
	}
	for tester, want := range map[string]string{"XT9": "power_dbm=29", "Other": ""} {
		if got := figuresOf(read(t, "Tester: "+tester+"\nFwd: 29", labels...)); got != want {
			t.Errorf("%s: took %q, want %q", tester, got, want)
		}
	}
}

func TestTooLarge(t *testing.T) {
	if _, err := Read(make([]byte, MaxSize+1), nil, today); !errors.Is(err, ErrTooLarge) {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("ID: " + id + "\n406 Power: 35 < 29,0 < 39 dBm\nPhase: -1.1 +1.1 rad"))
	f.Add([]byte("<table><tr><th>Test<th colspan=2>Limits<tr><td rowspan=2>406 Power<td>35<td>39</table><pre>Hex=" + selfTest))
	f.Add([]byte("Time;Freq (MHz);Hex\n10:00;406,031;" + body + "\nCal due: 03/04/27"))
	f.Fuzz(func(t *testing.T, data []byte) {
		r, _ := Read(data, nil, today)
		for _, line := range r.Lines {
			if strings.ContainsAny(line.Text, "\x1b\n\x00") {
				t.Errorf("a line is not plain text: %q", line.Text)
			}
		}
		for _, m := range r.Measurements {
			if m.Value-m.Value != 0 {
				t.Errorf("%s is %v", m.Quantity, m.Value)
			}
		}
	})
}
