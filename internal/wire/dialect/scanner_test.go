package dialect

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
)

// Messages and packets from the receivers' published descriptions.
const (
	body        = "93C3C0FFEE2D697B0333B590C593D2"
	selfTest    = "FFFED0" + body
	live        = "FFFE2F" + body
	cut         = "FFFED093C3C0FFEE2D697B0333B5"
	userLoc     = "FFFED0D6E6202820000C29FF51041775302D"
	oneWrong    = "FFFED0D7E6202820000C29FF51041775302D"
	ruined      = "FFFED093C3C01234567890AB33B590C593D2"
	short       = "FFFED00E360000007FDFFE20FAF6"                                    // from AMSA's fgb-decoder tests
	second      = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49" // C/S T.018 Appendix B
	secondTest  = "8039823D32618658622811F0000000000003FFF004030680258492A4FC57A49"
	rightPadded = "00E608F4C986196188A047C000000000000FFFC0100C1A0096124A93F15E924"
	mt6         = "MT6001007" + selfTest + "00DB"
	mt1         = "MT1001007TL278781FFDC5AD2F00451912N0753924WEDA4"
	mt6Live     = "MT6001001FFFE2FA0062C93A9AB959E55EE7788C71B791131"
	mt1Live     = "MT1001000AL400C592753572B323433212S1723756E4706"

	jrxText = "Self-test 406\nStandard Protocol\n45°19'12\"N, 75°39'24\"W\n278781FFDCFFBFF\n" +
		"Serial #:12648430 (0xC0FFEE)\nhttps://decoder.example/decoded/" + body + "\n"
	v7Head = "****Attente de Trames****\n\n CRC_1 OK\n CRC_2 OK\nContenu hexadécimal: \n"
)

var t0 = time.Date(2026, 3, 15, 14, 30, 0, 0, time.UTC)

func spaced(hex string) string {
	var s strings.Builder
	for pair := range slices.Chunk([]byte(hex), 2) {
		fmt.Fprintf(&s, "%s ", pair)
	}
	return s.String()
}

// summary gives each burst as its message, or "damaged", and its sync where the bits lack it.
func summary(bursts []device.Burst) string {
	var all []string
	for _, b := range bursts {
		s := b.Message.String()
		if b.Damage != "" {
			s = "damaged"
		}
		if b.FrameSync() == frame.SyncNormal && !strings.HasPrefix(s, "FFFE2F") {
			s += "/normal"
		}
		if b.Sync == frame.SyncSelfTest && b.Damage == "" {
			s += "/test"
		}
		all = append(all, s)
	}
	return strings.Join(all, " ")
}

func scan(isLive bool, parts ...string) []device.Burst {
	s := NewScanner(isLive)
	var bursts []device.Burst
	for _, p := range parts {
		bursts = append(bursts, s.Feed([]byte(p), t0)...)
	}
	return append(bursts, s.End()...)
}

var transcripts = []struct{ name, text, want string }{
	{"MT6", "SS,1,123\n" + mt6 + "\n!AIVDM,1,1,,A,13aEOK?P00PD2wVMdLDRhgvL289?,0*26\n", selfTest},
	{"MT6 published", "MT6001001FFFE2FA00E0000CBAB959DB0903788C71B79F84B\n", "FFFE2FA00E0000CBAB959DB0903788C71B79"},
	{"MT6 repeated", mt6 + "\n" + mt6 + "\n", selfTest},
	{"MT6 twice", mt6 + "\nMT6001008" + selfTest + "00DB\n", selfTest + " " + selfTest},
	{"MT6 counter reused", mt6Live + "\nMT6001001" + selfTest + "00DB\n", mt6Live[9:45] + " " + selfTest},
	{"MT6 and MT1", mt6 + "\n" + mt1 + "\n" + mt6 + "\n" + mt1 + "\n", selfTest},
	{"MT1 and MT6", mt1 + "\n" + mt6 + "\n", selfTest},
	{"MT6 and MT1 published", mt6Live + "\n" + mt1Live + "\n", mt6Live[9:45]},
	{"MT1 then a new burst", mt1 + "\nMT6001008" + selfTest + "00DB\n", "278781FFDC5AD2F/test " + selfTest},
	{"MT1 published", mt1Live + "\n", "400C592753572B3/normal"},
	{"MT1 with no position", "MT1001007TL278781FFDCFFBFF00-------------------\n", "278781FFDCFFBFF/test"},
	{"MT1 checksum", strings.Replace(mt1Live, "4332", "4333", 1) + "\n", "damaged/normal"},
	{"MT1 cut short", mt1Live[:20] + "\n", "damaged/normal"},
	{"MT6 checksum", mt6[:48] + "C\n", "damaged"},
	{"MT6 checksum, repeated counter", mt6 + "\n" + mt6[:48] + "C\n", selfTest + " damaged"},
	{"MT6 without checksum", mt6Live[:45] + "\n", "damaged/normal"},
	{"MT6 with its name garbled", "M?" + mt6[2:] + "\n", "damaged"},

	{"JRX", "### Boot complete !\n" + spaced(selfTest) + "\n" + jrxText + jrxText, selfTest},
	{"JRX twice", spaced(selfTest) + "\n" + spaced(selfTest) + "\n", selfTest + " " + selfTest},
	{"JRX short", "Frame timeout !\n" + spaced(short+"5A00C301") + "\n", short},
	{"JRX stops at bit 112", "Frame timeout !\n" + spaced(cut+"00000000") + "\nFrame error !\n", cut},
	{"JRX zeros with no time-out", spaced(cut+"00000000") + "\n", cut + "00000000"},
	{"JRX time-out is for one line", "Frame timeout !\nWiFi up\n" + spaced(cut+"90C593D3") + "\n", cut + "90C593D3"},
	{"JRX error", spaced(selfTest) + "\nFrame error !\n", "damaged"},
	{"JRX bad sync", spaced("123456"+body) + "\nInvalid frame !\n", "damaged"},
	{"JRX lost a byte", spaced(live[:20]+live[22:]) + "\n", "damaged/normal"},

	{"Sarduino", selfTest + "\n" + body + "\n-- RESULTATS DECODAGE --\n", selfTest},
	{"Sarduino twice", strings.Repeat(selfTest+"\n"+body+"\n", 2), selfTest + " " + selfTest},
	{"Sarduino short", short + "\n" + short[6:] + "\n", short},
	{"Sarduino bad bits", ruined + "\n" + ruined[6:] + "\n", ruined},
	{"Sarduino lost a first line", selfTest + "\n" + body + "\n" + body + "\n", selfTest + " " + body},

	{"F4DVK", "[burst]  peak=9120 rms=2410 adc[1470..2630]\n[slicer] 144 bits: " + selfTest + "\n[decode] BCH OK\n" +
		"[slicer] no sync / no frame in this window\n", selfTest},
	{"F4DVK stops at bit 112", "[slicer] 112 bits: " + cut + "\n", cut},
	{"F4DVK lost the tail", "[slicer] 144 bits: " + cut + "\n", "damaged"},
	{"F4DVK uncorrectable", "[slicer] 144 bits: FFFE2F" + ruined[6:] + "\n[decode] BCH uncorrectable\n", "damaged/normal"},
	{"F4DVK verdict alone", selfTest + "\n[decode] BCH OK\n[decode] BCH uncorrectable\n", selfTest + " damaged"},

	{"V7", v7Head + strings.ToLower(body) + "\nTrame de test...\nTrame longue 144 bits\n", body + "/test"},
	{"V7 alert in Latin-1", "Contenu hexad\xE9cimal: \n" + body + "\nTrame d'alerte...\n", body + "/normal"},
	{"V7 twice", strings.Repeat(v7Head+body+"\nTrame de test...\n", 2), body + "/test " + body + "/test"},
	{"V7 cut short", v7Head + body[:12] + "\nTrame d'alerte...\n", "damaged/normal"},
	{"V7 lost the message", v7Head + "Trame d'alerte...\n", "damaged/normal"},
	{"V7 ends at its label", v7Head, "damaged"},
	{"v10", "Hexadecimal content: " + strings.ToLower(body) + "\nHex ID: LG-USR-00E3-00000000\nCRC: FAIL\n", body},
	{"v10 cut short", "Hexadecimal content: " + body[:26] + "\n", "damaged"},

	{"v10 normal sync", "Hexadecimal content: " + body + "\nWarning: Unknown frame sync pattern: 02F\n", body + "/normal"},
	{"v10 self-test sync", "Hexadecimal content: " + body + "\nWarning: Unknown frame sync pattern: 0D0\n", body + "/test"},
	{"v10 other sync", "Hexadecimal content: " + body + "\nWarning: Unknown frame sync pattern: 12E\n", "damaged"},
	{"dec406 self-test", strings.Repeat("bits250="+rightPadded+"\n(PRN=SELF-TEST)\nFrame Mode: Self-test\nCorrected 250 bits: "+secondTest+"\n", 2),
		secondTest + "/test " + secondTest + "/test"},
	{"dec406 live", "bits250=" + rightPadded + "\n(PRN=NORMAL)\nFrame Mode: Normal\nCorrected 250 bits: " + second + "\n", second + "/normal"},
	{"dec406 from a file", "bits250=" + rightPadded + "\nselected NORMAL PRN\nbits250=" + rightPadded + "\n=== Demodulated bits (hex, 63 chars) ===\n" +
		second + "\nFrame Mode: Self-test\nCorrected 250 bits: " + secondTest + "\n", secondTest + "/test"},
	{"dec406 corrected a bit", "bits250=" + rightPadded[:9] + "D" + rightPadded[10:] + "\nCorrected 250 bits: " + secondTest + "\n",
		secondTest[:9] + "3" + secondTest[10:] + "/test"},
	{"dec406 corrected only", "(PRN=NORMAL)\nFrame Mode: Normal\nCorrected 250 bits: " + second + "\n", second + "/normal"},
	{"dec406 live, with no bits", "(PRN=NORMAL)\nFRAME REJECTED\n", "damaged/normal"},
	{"SDR++ alert", "Hex ID: 278781FFDCFFBFF\nMessage Type: DISTRESS ALERT\n", "damaged/normal"},
	{"JRX error of a short message", spaced(short+"5A00C301") + "\n" + jrxText + jrxText + "Frame error !\n", short},
	{"JRX error with no message", spaced(short+"5A00C301") + "\nFrame error !\nFrame error !\n", short + " damaged"},
	{"shifted by one digit", "0" + body[:29] + "\n", "damaged"},
	{"bits 17-144", "code " + live[4:] + "\n", live},

	{"labelled", "2026-03-15 14:30:05 RX " + userLoc + " 12 dB\n", userLoc},
	{"JSON", `{"t":1773585005,"hex":"` + strings.ToLower(userLoc) + `"}` + "\n", userLoc},
	{"C array", "{0x" + strings.ReplaceAll(strings.TrimSpace(spaced(userLoc)), " ", ", 0x") + "}\n", userLoc},
	{"sync apart", "FFFE2F " + body + "\n", live},
	{"bytes after a time", "14:30:05 " + spaced(body) + "\n", body},
	{"colour", "\x1b[32m" + cut + "\x1b[0m\n", cut},
	{"boot noise", "\x00\xFF\xFEa3" + userLoc + "\n", userLoc},
	{"no line ends", selfTest + userLoc, selfTest + " " + userLoc},
	{"twice in a line", "raw=" + userLoc + " fixed=" + userLoc + "\n", userLoc},
	{"one bit wrong", oneWrong + "\n", oneWrong},
	{"bad bits, no sync", "data " + ruined[6:] + "\n", ruined[6:]},
	{"damaged sync", "FFFE2E" + body + "\n", "FFFE2E" + body},
	{"garbled sync", "FFFE2?" + body + "\n", "damaged/normal"},
	{"sync lost a digit", "FFE2F" + body + "\n", "damaged/normal"},
	{"garbled body", "rx FFFE2F?" + body[1:] + "\n", "damaged/normal"},
	{"garbled, no sync", body[:9] + "?" + body[10:] + "\n", "damaged"},
	{"stump, then a burst", live[:14] + selfTest + "\n", "damaged/normal " + selfTest},
	{"stops at bit 112", cut + "\n", cut},
	{"bit 112, then a label", cut + " rssi=-80\n" + userLoc + "\n" + cut[6:] + " freq=406.025\n", cut + " " + userLoc + " " + cut[6:]},
	{"bit 112, then a level", cut + " -80 dBm\n" + cut + " 12 dB\n" + cut + " OK\n", cut + " " + cut + " " + cut},
	{"bit 112 in bytes, then a label", spaced(cut) + "rssi=-80\n", cut},
	{"bit 112 in CSV", "7," + cut + ",2026-03-15,-80\n8," + cut + ",406.025\n", cut + " " + cut},
	{"bit 112 in JSON", `{"hex":"` + cut + `","rssi":-80}` + "\n", cut},
	{"bit 112, then digits", cut + " 93 rssi=-80\n", "damaged"},
	{"bit 112, then garbled digits", cut + " ?0C593D2 rssi=-80\n", "damaged"},
	{"bit 112, then noise", cut + " \xFE\x80\n", "damaged"},
	{"ISO time", "2026-03-15T14:30:05.123Z " + selfTest + "\n[14:30:55.120] " + userLoc[6:] + "\n", selfTest + " " + userLoc[6:]},
	{"Unix time", "1773585005 " + body + "\n1773585055.25 " + selfTest + "\n", body + " " + selfTest},
	{"0x", "msg=0x" + strings.ToLower(selfTest) + "\n0X" + userLoc[6:] + "\n", selfTest + " " + userLoc[6:]},
	{"CSV", "time,hex,rssi\n2026-03-15 14:30:05," + selfTest + ",-80\n1773585005," + userLoc[6:] + ",42\n" +
		`"3";"` + short + `";"406,025"` + "\n", selfTest + " " + userLoc[6:] + " " + short},
	{"JSON with an ID", `{"id":"278781FFDCFFBFF","msg":"0x` + body + `","f":406025000}` + "\n", body},
	{"JRX with times", "14:30:05.120 -> " + spaced(selfTest) + "\n14:30:05.150 -> Self-test 406\n", selfTest},
	{"MT6 with a time", "2026-03-15 14:30:05 " + mt6 + "\n", selfTest},
	{"V7 with times", "[14:30:05] Contenu hexadécimal: \n[14:30:05] " + body + "\n[14:30:05] Trame de test...\n", body + "/test"},
	{"dsPIC generator", "Frame HEX: " + selfTest + "\n[12.5] Frame HEX: " + live + "\n" + userLoc + "\n", userLoc},
	{"file ends at bit 112", cut, "damaged"},
	{"garbage at bit 113", cut + "\xFF0C593D2\n", "damaged"},
	{"space at bit 113", cut + " 0C593D2\n", "damaged"},
	{"line end at bit 113", cut + "\n0C593D2\n", "damaged"},
	{"a digit too many", selfTest + "0\n", "damaged"},
	{"second generation", "2G: " + second + "\nID 9934039823D000000000000\n", second + "/normal"},
	{"chatter", "Hex ID: 278781FFDCFFBFF ADCC40504000185\nwaiting for FFFED0 or FFFE2F\ncount 1234567890123456789012\n" +
		"ELF file SHA256: 9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08\n" +
		"da39a3ee5e6bfffed055bfef95601890afd80709\nbuild 5d41402abc4b2a76b9719d911017c5\n" +
		"123e4567-e89b-12d3-a456-426614174000\nMAC 24:6F:28:AA:BB:CC\nmodem MT6261 ready\n" +
		"http://sarsatjrx.local/?hex=" + selfTest + "\n" + strings.Repeat("0", 40) + "\n" + strings.Repeat("=", 36) + "\n", ""},
}

func TestTranscripts(t *testing.T) {
	for _, c := range transcripts {
		t.Run(c.name, func(t *testing.T) {
			for _, end := range []string{"\n", "\r", "\r\n", "\n\r"} {
				text := strings.ReplaceAll(c.text, "\n", end)
				if got := summary(scan(false, text)); got != c.want {
					t.Fatalf("lines ending in %q:\n got %s\nwant %s", end, got, c.want)
				}
			}
		})
	}
}

// A live stream that pauses anywhere, for longer than the short silence, reads the same.
func TestPauseAtEveryByte(t *testing.T) {
	for _, c := range transcripts {
		if strings.Contains(c.want, "damaged") || c.name == "chatter" || c.name == "twice in a line" {
			continue // A pause may part these into a sound burst and a second.
		}
		for i := range c.text {
			s := NewScanner(true)
			later := t0.Add(100 * time.Millisecond)
			got := slices.Concat(s.Feed([]byte(c.text[:i]), t0), s.Tick(later), s.Feed([]byte(c.text[i:]), later), s.End())
			if summary(got) != c.want {
				t.Errorf("%s, pausing after %q:\n got %s\nwant %s", c.name, c.text[:i], summary(got), c.want)
				break
			}
		}
	}
}

// passable is the most that a job could pass.
func passable(b device.Burst) bool {
	m := b.Message
	return b.Damage == "" && m.BCH1() == frame.BCHOK && (m.BCH2() == frame.BCHOK || m.Cut()) &&
		b.FrameSync() != frame.SyncNormal && b.FrameSync() != frame.SyncDamaged
}

func TestNoFaultOnTheLineMakesABadBurstPass(t *testing.T) {
	for _, hex := range []string{cut + "90C593D3", live} {
		for _, line := range []string{hex, spaced(hex), "[slicer] 144 bits: " + hex} {
			for i := range line {
				for _, fault := range []string{"", "\x00", "\xFF", "?", " ", "\n", "x", "7", ",", ".", "-", ":", "=", `"`} {
					for _, text := range []string{line[:i] + fault + line[i+1:], line[:i] + fault + line[i:]} {
						got := scan(false, text+"\n")
						if !slices.ContainsFunc(got, func(b device.Burst) bool { return !passable(b) }) {
							t.Errorf("%q gives %q", text, summary(got))
						}
					}
				}
			}
		}
	}
}

func TestWaits(t *testing.T) {
	for _, c := range []struct {
		text, want string
		within     time.Duration
	}{
		{selfTest + "\r", selfTest, 0},
		{mt6 + "\r", selfTest, 0},
		{spaced(selfTest) + "\r\n", selfTest, 49 * time.Millisecond},
		{spaced(selfTest), selfTest, 49 * time.Millisecond},
		{v7Head + body + "\nTrame de test...\n", body + "/test", 0},
		{v7Head + body + "\n", body, 2 * time.Second},
		{cut, "damaged", 2 * time.Second},
		{live[:20], "damaged/normal", 2 * time.Second},
	} {
		s := NewScanner(true)
		got := s.Feed([]byte(c.text), t0)
		for len(got) == 0 && !s.Deadline().IsZero() && s.Deadline().Sub(t0) <= c.within {
			got = s.Tick(s.Deadline())
		}
		if summary(got) != c.want || !got[0].At.Equal(t0) {
			t.Errorf("%q: within %v got %+v, want %s", c.text, c.within, got, c.want)
		}
	}
}

func TestLateAlertStillRaisesTheAlarm(t *testing.T) {
	s, later := NewScanner(true), t0.Add(3*time.Second)
	got := slices.Concat(s.Feed([]byte(v7Head+body+"\n"), t0), s.Tick(later), s.Feed([]byte("Trame d'alerte...\n"), later))
	if want := body + " " + body + "/normal"; summary(got) != want {
		t.Errorf("got %s, want %s", summary(got), want)
	}
}

func TestDrainDropsABurstThatHadBegun(t *testing.T) {
	for _, c := range []struct{ before, after, want string }{
		{selfTest[:4], selfTest[4:] + "\n" + body + "\n" + userLoc + "\n", userLoc},
		{selfTest[:20], userLoc + "\n", userLoc},
		{"> ", userLoc + "\n", userLoc},
		{v7Head, body + "\nTrame de test...\n", ""},
		{live[:20], live[20:] + "\n", live},
	} {
		s := NewScanner(true)
		got := slices.Concat(s.Feed([]byte(c.before), t0), s.Drain(), s.Feed([]byte(c.after), t0), s.End())
		if summary(got) != c.want {
			t.Errorf("%q, drain, %q: got %s, want %s", c.before, c.after, summary(got), c.want)
		}
	}
}

func TestEndlessLine(t *testing.T) {
	for n := maxLine - 320; n < maxLine+8; n += 7 {
		got := scan(false, strings.Repeat("x", n)+mt6+strings.Repeat("x", maxLine)+userLoc)
		if summary(got) != selfTest+" "+userLoc || !strings.Contains(got[0].Raw, mt6) || len(got[0].Raw) > maxRaw {
			t.Fatalf("after %d bytes: %+v", n, got)
		}
	}
}

func TestProvenance(t *testing.T) {
	got := scan(false, userLoc+"\n"+mt6+"\nbeaconbench simulator\n-- RESULTATS DECODAGE --\n"+selfTest+"\n")
	var all []string
	for _, b := range got {
		all = append(all, fmt.Sprint(b.Source, " ", b.Repaired, b.Simulated, !b.At.IsZero(), " ", b.Raw))
	}
	want := []string{"hex text false false false " + userLoc, "WTE MT-RX-3 true false false " + mt6, "Sarduino false true false " + selfTest}
	if !slices.Equal(all, want) {
		t.Errorf("got %q", all)
	}
}

// Every message in the tests of AMSA's decoders is found, sound or not, and no ID is.
func TestSamples(t *testing.T) {
	table, err := os.ReadFile("../../../../shared/samples/messages.tsv")
	if err != nil {
		t.Skipf("the samples are not here: %v", err)
	}
	for row := range strings.Lines(string(table)) {
		hex, _, _ := strings.Cut(row, "\t")
		m, err := frame.Parse(hex)
		if err != nil {
			continue
		}
		got := scan(false, "heard "+hex+"\n")
		switch {
		case m.IDOnly() && len(got) == 0:
		case !m.IDOnly() && len(got) == 1 && got[0].Damage == "" && strings.HasPrefix(m.String(), got[0].Message.String()):
		default:
			t.Errorf("%s gives %q", hex, summary(got))
		}
	}
}

func TestLoadRefusesAMisspeltKey(t *testing.T) {
	_, err := load(fstest.MapFS{"dialects/a.toml": {Data: []byte("[[report]]\nchecksun = 'xor-rotate-16'")}})
	if err == nil || !strings.Contains(err.Error(), "checksun") {
		t.Errorf("got %v", err)
	}
}

func FuzzScanner(f *testing.F) {
	for _, c := range transcripts {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		whole := scan(true, text)
		var bytes []string
		for i := range len(text) {
			bytes = append(bytes, text[i:i+1])
		}
		if parted := scan(true, bytes...); summary(parted) != summary(whole) {
			t.Errorf("whole: %s\na byte at a time: %s", summary(whole), summary(parted))
		}
		for _, b := range whole {
			if b.Message.IsZero() && b.Damage == "" || len(b.Raw) > 3*maxRaw || b.Source == "" {
				t.Errorf("malformed burst %+v", b)
			}
		}
	})
}

func BenchmarkScanner(b *testing.B) {
	text := []byte(spaced(selfTest) + "\n" + jrxText)
	s := NewScanner(false)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		s.Feed(text, t0)
	}
}
