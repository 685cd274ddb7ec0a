package frame

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// published is a real self-test burst.
const published = "FFFED0D6E6202820000C29FF51041775302D"

// choose calls f with every set of one to most bits of s.
func choose(s span, most int, chosen []int, f func([]int)) {
	for n := s.from; n <= s.to && most > 0; n++ {
		bits := append(chosen, n) //nolint:gocritic // the tail is meant to be reused
		f(bits)
		choose(span{n + 1, s.to}, most-1, bits, f)
	}
}

func TestEveryCorrectableErrorIsCorrectedAndShown(t *testing.T) {
	for _, c := range []struct {
		message string
		bits    span
		most    int
		state   func(Message) BCH
	}{
		{published, span{25, 106}, 3, Message.BCH1},
		{"FFFE2F56E6804002202009655250", span{25, 106}, 3, Message.BCH1},
		{published, span{107, 144}, 2, Message.BCH2},
		{"FFFED093C3C0FFEE7FDFFBF2837583E0FAA8", span{107, 144}, 2, Message.BCH2},
	} {
		sound := parse(t, c.message)
		choose(c.bits, c.most, nil, func(bits []int) {
			m := sound.Flip(bits...)
			if c.state(m) != BCHCorrected || m.Sound() || m.Corrected() != sound || !slices.Equal(m.Flipped(), bits) {
				t.Fatalf("%s with bits %v flipped: %s, corrected to %s", c.message, bits, c.state(m), m.Corrected())
			}
		})
	}
}

func TestSecondGenerationCorrectsSixBits(t *testing.T) {
	sound := parse(t, "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49")
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 2400 {
		bits := random.Perm(250)[:1+i%12]
		for j := range bits {
			bits[j]++
		}
		m := sound.Flip(bits...)
		if m.BCH1() == BCHOK || m.Sound() || len(bits) <= 6 && m.Corrected() != sound {
			t.Fatalf("bits %v flipped: %s, corrected to %s", bits, m.BCH1(), m.Corrected())
		}
	}
}

func TestParseTakesHexAsPasted(t *testing.T) {
	for _, text := range []string{
		"adcc40504000185", " ADCC4 05040 00185\r\n", "ADCC4-05040–00185", "0xADCC40504000185", "0xADCC4 0x05040 0X00185",
		"ADCC4\u00a005040\u202f00185", "\ufeffАDСс40504000185\u200b", `"ADCC40504000185"`, "ＡＤＣＣ４0504000185",
	} {
		if id, err := ParseID(text); err != nil || id.String() != "ADCC40504000185" {
			t.Errorf("ParseID(%q) = %s, %v", text, id, err)
		}
	}
}

func TestParseNamesTheMistake(t *testing.T) {
	for text, want := range map[string]string{
		"":                        "no hex digits",
		"ADCC4050400018":          "14 hex digits",
		strings.Repeat("F", 999):  "999 hex digits",
		"ADCC4 O5040 00185":       "digit 6 is the letter 'O', which is not hex. It is probably the digit 0",
		"ADCC40504000l85":         "digit 13 is the letter 'l', which is not hex. It is probably the digit 1",
		"ADCC4\x1b504000185":      `digit 6 is '\x1b'`,
		"56E68040022020096552500": "23 hex digits",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q): %v; want %q", text, err, want)
		}
	}
	if _, err := ParseID(published); err == nil || !strings.Contains(err.Error(), "ADCC40504000185") {
		t.Errorf("ParseID of a message: %v", err)
	}
}

func TestAMiscopiedDigitIsNoPosition(t *testing.T) {
	for _, id := range []string{"278781FFDCFFBFF", "3EF601F3BF81FE0", "2DDA132002BFDFF"} {
		for place := range id {
			for _, digit := range "0123456789ABCDEF" {
				text := id[:place] + string(digit) + id[place+1:]
				got, err := ParseID(text)
				written, _ := ParseIDAsWritten(text)
				if m := parse(t, text); text != id && (err == nil && got.String() == id || m.Sound() && m.ID().String() == id) || written.String() != text {
					t.Errorf("%s is taken for %s", text, id)
				}
			}
		}
	}
}

func TestForms(t *testing.T) {
	for _, c := range []struct {
		text               string
		sync               Sync
		bch2               BCH
		cut, filler, sound bool
		warning            string
	}{
		{published, SyncSelfTest, BCHOK, false, false, true, ""},
		{published[:28], SyncSelfTest, BCHAbsent, true, false, true, "stops at bit 112"},
		{published[6:28] + "FFFFFFFF", SyncUnknown, BCHAbsent, false, true, true, "PDF-2 is absent"},
		{"FFFE2F56E680400220200965525000000000", SyncNormal, BCHAbsent, false, false, true, ""},
		{"FFFED1" + published[6:], SyncDamaged, BCHOK, false, false, false, "neither normal nor self-test"},
		{"7FFE2F" + published[6:], SyncNormal, BCHOK, false, false, false, "Bit sync"},
		{"FFFED0D7E6202820000C29FF51041775302D", SyncSelfTest, BCHOK, false, false, false, "bit 32 corrected, giving " + published},
		{strings.Repeat("0", 30), SyncUnknown, BCHAbsent, false, false, false, "country codes run"},
		{"1F761CC073A3CE72E682B7", SyncUnknown, BCHAbsent, false, false, true, "withdrawn"},
		{"00E608F4C986196188A047C000000000000FFFC0100C1A00960", SyncUnknown, BCHAbsent, false, false, true, "TAC"},
		{"4039823D32618658622811F0000000000003FFF004030680258", SyncDamaged, BCHAbsent, false, false, false, "leading bits"},
	} {
		m := parse(t, c.text)
		warnings := strings.Join(m.Warnings(), "\n")
		if m.Sync() != c.sync || m.BCH2() != c.bch2 || m.Cut() != c.cut || m.Filler() != c.filler || m.Sound() != c.sound ||
			!strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: sync %q, BCH-2 %s, cut %t, filler %t, sound %t, warnings %q", c.text, m.Sync(), m.BCH2(), m.Cut(), m.Filler(), m.Sound(), warnings)
		}
	}
}

func TestWrongFixedBitsAreAFault(t *testing.T) {
	m := withStatus(parse(t, "96E3ABCDEF7FDFFEB45E3783E0F66C"), status{"Fixed bits": 0b1001})
	if m.BCH2() != BCHOK || len(m.Faults()) != 1 || m.Sound() {
		t.Errorf("BCH-2 %s, faults %q", m.BCH2(), m.Faults())
	}
}

func TestEncodeChecksRanges(t *testing.T) {
	for _, c := range []struct {
		item string
		code Code
	}{
		{"country", Code{Protocol: AviationUser, Country: 1000, Mark: "N1"}},
		{"mark", Code{Protocol: AviationUser, Country: 273, Mark: "RA960123"}},
		{"mark", Code{Protocol: AviationUser, Country: 273, Mark: "R_1"}},
		{"mark", Code{Protocol: AviationUser, Country: 273}},
		{"unit", Code{Protocol: AviationUser, Country: 261, Mark: "SP-ABC", Number: 4}},
		{"serial", Code{Protocol: SerialUserOperator, Country: 428, Operator: "AAL", Serial: 4096}},
		{"serial", Code{Protocol: StandardOperator, Country: 428, Operator: "AAL", Serial: 512}},
		{"serial", Code{Protocol: StandardELT, Country: 428, TAC: 1}},
		{"serial", Code{Protocol: SerialUserELT, Country: 428, Serial: 1 << 20}},
		{"operator", Code{Protocol: StandardOperator, Country: 428, Operator: "A1L", Serial: 1}},
		{"tac", Code{Protocol: StandardELT, Country: 428, TAC: 1024, Serial: 1}},
		{"tac", Code{Protocol: RLS, Country: 428, Beacon: BeaconELT, TAC: 3042, Serial: 1}},
		{"tac", Code{Protocol: RLS, Country: 428, Beacon: BeaconELT, TAC: 2960, Serial: 1}},
		{"address", Code{Protocol: StandardAddress, Country: 428, Address: 0xFFFFFF}},
		{"mmsi", Code{Protocol: StandardMMSI, Country: 257, MMSI: 258506153}},
		{"call-sign", Code{Protocol: CallSignUser, Country: 257, CallSign: "ABCDE"}},
		{"homer", Code{Protocol: StandardShipSecurity, Country: 257, MMSI: 257506153, Homer: Homer121}},
		{"format", Code{Protocol: ELTDT, Country: 257, Address: 1, Format: FormatShort}},
		{"protocol", Code{Protocol: Spare, Country: 257}},
	} {
		var refusal *CodeError
		if m, err := Encode(c.code); !errors.As(err, &refusal) || refusal.Item != c.item {
			t.Errorf("Encode(%#v) = %s, %v; want a refusal of the %s", c.code, m, err, c.item)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, v := range vectors {
		f.Add(v.message)
		f.Add(v.id)
	}
	f.Add("0x AD-cс О")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Parse(text)
		if err != nil {
			return
		}
		if again := parse(t, m.String()); again != m {
			t.Errorf("%q reads as %s, and that as %s", text, m, again)
		}
		if m.Sound() && len(m.Faults()) > 0 || len(m.Warnings()) < len(m.Faults()) || len(m.Fields()) == 0 || m.Code().String() == "" {
			t.Errorf("%s: sound %t, faults %q", m, m.Sound(), m.Faults())
		}
	})
}

// BenchmarkDecode parses a message, checks both BCH fields, and derives its ID and position.
func BenchmarkDecode(b *testing.B) {
	messages := []string{published, "FFFED093C3C0FFEE2D697B0333B590C593D2", "FFFE2F9F7B00F9E8EC737E5312378A1802B0", "FFFE2F96ED09900149D4D467EE0851A3B2E8"}
	for i := 0; b.Loop(); i++ {
		m, err := Parse(messages[i%len(messages)])
		if _, located := m.Position(); err != nil || !located || m.BCH1() != BCHOK || m.BCH2() != BCHOK || m.ID().IsZero() {
			b.Fatal("a sound message was misread")
		}
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "messages/s")
}
