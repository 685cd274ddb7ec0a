package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"beaconbench/frame"
	"beaconbench/internal/bench"
)

// A finding is how a face answers, in terms that all of them share.
type finding string

const (
	clean    finding = "a clean pass"
	doubted  finding = "a pass with a warning"
	unproven finding = "incomplete"
	unfit    finding = "a fail"
)

type judgedJSON struct {
	Verdict bench.Verdict `json:"verdict"`
	Checks  []struct {
		Result bench.Result `json:"result"`
	} `json:"checks"`
}

func (j judgedJSON) finding() finding {
	switch j.Verdict { //nolint:exhaustive // a job is never void
	case bench.Fail:
		return unfit
	case bench.Incomplete:
		return unproven
	}
	for _, c := range j.Checks {
		if c.Result == bench.Warned {
			return doubted
		}
	}
	return clean
}

func inspectIn(t *testing.T, data, flags, heard string) (finding, string) {
	t.Helper()
	got := beaconbench(t.Context(), data, append(strings.Fields(flags), "inspect", "--json", "--tester", "typed:"+heard)...)
	return decodeJSON[judgedJSON](t, cmp.Or(got.stdout, got.stderr)).finding(), got.stdout
}

// selfTest returns the burst of a code that no rules need allow.
func selfTest(t *testing.T, c frame.Code) string {
	t.Helper()
	c.Homer = frame.Homer121
	m, err := frame.Encode(c)
	if err != nil {
		t.Fatal(err)
	}
	return m.WithSync(frame.SyncSelfTest).String()
}

func TestInspectionVerdicts(t *testing.T) {
	const (
		n123ab = "FFFED096E3A05ED97FDFFEA4043783E0F66C"
		usPLB  = "FFFED056E7A000C6000CEB53EB50"
	)
	byMark := func(country frame.Country, mark string) string {
		return selfTest(t, frame.Code{Protocol: frame.AviationUser, Country: country, Mark: mark})
	}
	second := func(c frame.Code) string {
		c.Protocol, c.TAC, c.Serial, c.Beacon = frame.SecondGeneration, cmp.Or(c.TAC, 14001), 7, cmp.Or(c.Beacon, frame.BeaconELT)
		return selfTest(t, c)
	}
	for _, c := range []struct {
		flags, heard string
		want         finding
		says         string
	}{
		{"--mark N123AB", n123ab, clean, ""},
		{"--mark N123AB --kind fixed --registered ADCF40018C0019D", usPLB, unfit, "code of a PLB"},
		{"--mark N123AB --registered ADCF40018C0019D", usPLB, doubted, "code of a PLB"},
		{"--mark N123AB --kind plb --registered ADCF40018C0019D", usPLB, clean, ""},
		{"--mark N123AB --kind fixed", second(frame.Code{Country: 366, Mark: "N123AB", TAC: 10001, Beacon: frame.BeaconPLB}), unfit, "PLB"},
		{"--mark 4X-NIV --registered B58CB0A7500C001", "FFFED05AC65853A806000F88CF10", unproven, "--kind"},
		{"--mark 4X-NIV --registered B58CB0A7500C001 --kind portable", "FFFED05AC65853A806000F88CF10", clean, ""},
		{"--mark 4X-NIV --registered B58CB0A7500C001 --kind fixed", "FFFED05AC65853A806000F88CF10", unfit, "Israel"},
		{"--mark N123AB --registered 2DC6000000FFBFF", "FFFED096E30000007FDFFAC9BD3783E0F66C", unfit, "not a valid aircraft address"},
		{"--mark 24-1234 --registered 2DC86A09A4FFBFF", "FFFED096E43504D27FDFFB03B8B783E0F66C", unproven, "--rules"},
		{"--mark 24-1234 --registered 2DC86A09A4FFBFF --rules AU", "FFFED096E43504D27FDFFB03B8B783E0F66C", unfit, "Australia"},
		{"--mark 24-1234", byMark(366, "24-1234"), unproven, "--rules"},
		{"--mark N123AB --battery-expiry 2025-01", n123ab, unfit, "battery expired"},
		{"--mark G-ABCD", second(frame.Code{Country: 232, Mark: "G-ABCD"}), clean, ""},
		{"--mark C-FJKG", second(frame.Code{Country: 316, Mark: "C-FJKG"}), unfit, "Canada"},

		// The duties in the four regulations.
		{"--mark 4X-NIV --registered-on 2019-01-01", "FFFED05AC3215BB135978EF6CED0", doubted, "renewal"},
		{"--mark 4X-NIV", "FFFED05AC3215BB13597A82F2DD0", doubted, "bits 82-83"},
		{"--mark 4X-NIV --kind portable --registered B58CB0A7500CAA9", "FFFED05AC65853A806554F5C01D0", doubted, "Bits 74-83"},
		{"--rules SE --registered 212E3380C6FFBFF", "FFFED0909719C0637FDFFE24AA3783E0F66C", unfit, "266"},
		{"--registered 212E3380C6FFBFF", "FFFED0909719C0637FDFFE24AA3783E0F66C", doubted, "266"},
		{"--mark SE-LFV", "FFFED05093249A614ED788B7A740", doubted, "manual activation only"},

		// A unit's digit, and marks as they are painted.
		{"--mark TC-ABC", "FFFED050F30DCC719DCC89527550", clean, ""},
		{"--mark G-ABCD", "FFFED04E835F19DD92EE8F5116D0", clean, ""},
		{"--mark D-EABC", "FFFED04DA3265261C6770A1B6A90", clean, ""},
		{"--mark NX123AB", "FFFED056E324CEB2871989792E90", clean, ""},
		{"--mark NC123AB", n123ab, clean, ""},
		{"--mark ABC --rules NZ", "FFFED06003263F31C6770808CB10", clean, ""},
		{"--mark ABC", "FFFED06003263F31C6770808CB10", unproven, "--rules"},
		{"--mark G-ABCD --unit 2", second(frame.Code{Country: 232, Mark: "G-ABCD2"}), clean, ""},
		{"--mark 4X-NIV", byMark(428, "4X-NIV2"), clean, ""},
		{"--mark N123AB", byMark(366, "N123AB1"), clean, ""},
		{"--mark N1234", byMark(366, "N1234/5"), clean, ""},
		{"--mark N1234", byMark(366, "N12345"), unfit, "for another aircraft"},
		{"--mark HB-123", byMark(269, "HB-1234"), unfit, "for another aircraft"},
		{"--mark SE-LFV", byMark(265, "SELFV/2"), clean, ""},
		{"--mark SE-LFV", byMark(265, "SELFV/1"), unfit, ""},
		{"--mark SE-LFV", byMark(265, "SELFV2"), unfit, ""},
		{"--mark SE-LFV --kind fixed", byMark(265, "SELFV/5"), unfit, ""},
		{"--mark 4X-NIV", byMark(428, "4XNIV/2"), unfit, ""},

		// Addresses that lie off a formula, and military serials.
		{"--mark HL9499 --registered 3706E3A932FFBFF", "FFFED09B8371D4997FDFFEE2ACF783E0F66C", doubted, "usual scheme"},
		{"--mark HL9499", "FFFED09B8371D4997FDFFEE2ACF783E0F66C", unproven, ""},
		{"--mark N123AC --registered 2DC740BDB2FFBFF", n123ab, unfit, "for another aircraft"},
		{"--mark ZM400 --address 43C5DA", "FFFED08E8343C5DA7FDFFE532EB783E0F66C", clean, ""},
		{"--mark ZM400", "FFFED08E8343C5DA7FDFFE532EB783E0F66C", unproven, "--rules"},
		{"--mark 86-0123 --address AE1234", selfTest(t, frame.Code{Protocol: frame.StandardAddress, Country: 366, Address: 0xAE1234}), clean, ""},
		{"--mark ZM400 --address 43C5DA", selfTest(t, frame.Code{Protocol: frame.StandardAddress, Country: 366, Address: 0x43C5DA}), unfit, "United Kingdom"},
	} {
		t.Run(c.flags, func(t *testing.T) {
			t.Parallel()
			if got, out := inspectIn(t, t.TempDir(), c.flags, c.heard); got != c.want || !strings.Contains(out, c.says) {
				t.Errorf("hearing %s gave %s; want %s that says %q:\n%s", c.heard, got, c.want, c.says, out)
			}
		})
	}
}

func TestTheKindAndTheCountryAreAskedForOnce(t *testing.T) {
	data := t.TempDir()
	ultralight := selfTest(t, frame.Code{Protocol: frame.AviationUser, Country: 503, Mark: "24-1234"})
	for _, c := range []struct{ first, again, heard string }{
		{"--mark 4X-NIV --registered B58CB0A7500C001 --kind portable", "--mark 4X-NIV", "FFFED05AC65853A806000F88CF10"},
		{"--mark 24-1234 --rules AU", "--mark 24-1234", ultralight},
	} {
		want, _ := inspectIn(t, data, c.first, c.heard)
		if got, out := inspectIn(t, data, c.again, c.heard); got != want || got == unproven {
			t.Errorf("%s gave %s, after %s gave %s:\n%s", c.again, got, c.first, want, out)
		}
	}
}

func TestAChecklistPassesOnlyItsOwnTypeOfBeacon(t *testing.T) {
	data := t.TempDir()
	answers := filepath.Join(data, "answers.txt")
	blank := beaconbench(t.Context(), data, "checklists", "us-91.207").stdout
	if err := os.WriteFile(answers, []byte(strings.ReplaceAll(blank, " =", " = pass")), 0o600); err != nil {
		t.Fatal(err)
	}
	flags := "--mark N123AB --kind plb --registered ADCF40018C0019D --checklist us-91.207 --answers " + answers
	if got, out := inspectIn(t, data, flags, "FFFED056E7A000C6000CEB53EB50"); got != unfit || !strings.Contains(out, "not for PLBs") {
		t.Errorf("a PLB gave %s:\n%s", got, out)
	}
}

type rowJSON struct {
	Result   string   `json:"result"`
	Warnings []string `json:"warnings"`
}

func (r rowJSON) finding() finding {
	switch {
	case r.Result == "unconfirmed":
		return unproven
	case r.Result != "fits":
		return unfit
	case len(r.Warnings) > 0:
		return doubted
	}
	return clean
}

func auditRow(t *testing.T, data, heading, row string) finding {
	t.Helper()
	list := filepath.Join(t.TempDir(), "list.csv")
	if err := os.WriteFile(list, []byte(heading+"\n"+row+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return decodeJSON[rowJSON](t, beaconbench(t.Context(), data, "fleet", "audit", list, "--json").stdout).finding()
}

func TestAuditVerdicts(t *testing.T) {
	for _, c := range []struct {
		heading, row string
		want         finding
	}{
		{"mark,country,hex id", "C-FJKG,316,A7864B98DBAFAB1", unfit},
		{"mark,serial,hex id", "D-ABUF,12,9B4CB8DAA00C001", unproven},
		{"mark,operator,serial,hex id", "D-ABUF,AFR,12,9B4CB8DAA00C001", clean},
		{"mark,operator,serial,hex id", "D-ABUF,DLH,12,9B4CB8DAA00C001", unfit},
	} {
		if got := auditRow(t, t.TempDir(), c.heading, c.row); got != c.want {
			t.Errorf("%s gave %s; want %s", c.row, got, c.want)
		}
	}
}

type planJSON struct {
	Message     frame.Message `json:"message"`
	HexID       frame.ID      `json:"hex_id"`
	Warnings    []string      `json:"warnings"`
	ChangedBits []int         `json:"changed_bits"`
}

// generatedAircraft are marks with their country codes and addresses. Some addresses are off their scheme.
var generatedAircraft = []struct {
	mark, iso string
	country   frame.Country
	address   frame.Address
}{
	{"N265KJ", "US", 366, 0xA2927A}, {"C-FJKG", "CA", 316, 0xC018CF}, {"SE-LFV", "SE", 265, 0x4AB0D6}, {"4X-NIV", "IL", 428, 0x738542},
	{"RA-96012", "RU", 273, 0x15770C}, {"SP-ABC", "PL", 261, 0x489123}, {"G-ABCD", "GB", 232, 0x400123}, {"F-GABC", "FR", 227, 0x390022},
	{"D-EABC", "DE", 218, 0x3D04C4}, {"HL9499", "KR", 440, 0x71D499}, {"VH-ABC", "AU", 503, 0x7C0026}, {"PR-ABC", "BR", 710, 0xE48123},
	{"HB-ABC", "CH", 269, 0x4B001C}, {"I-ABCD", "IT", 247, 0x300123}, {"ZK-ABC", "NZ", 512, 0xC80123}, {"24-1234", "AU", 503, 0x7CF123},
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// generatedCode returns a code for one of the aircraft, which may well be unlawful.
func generatedCode(r *rand.Rand, n int) frame.Code {
	a := generatedAircraft[n]
	c := frame.Code{Country: pick(r, a.country, a.country, a.country, 366), Homer: frame.Homer121, Beacon: frame.BeaconELT}
	bare := strings.ReplaceAll(a.mark, "-", "")
	mark := pick(r, a.mark, bare, bare+"/2", bare+"/5", bare+"1")
	switch c.Protocol = pick(r, frame.AviationUser, frame.AviationUser, frame.StandardAddress, frame.SerialUserAddress,
		frame.SerialUserOperator, frame.StandardPLB, frame.ELTDT, frame.SecondGeneration); c.Protocol {
	case frame.AviationUser:
		c.Mark, c.Number = mark, pick(r, 0, 0, 1)
	case frame.SerialUserOperator:
		c.Operator, c.Serial = "AFR", 12
	case frame.StandardPLB:
		c.TAC, c.Serial = 300, 1234
	case frame.SecondGeneration:
		c.TAC, c.Serial, c.Mark, c.Address = 14001, 7, mark, pick(r, 0, a.address)
	default:
		c.Address = pick(r, a.address, a.address, a.address+1)
	}
	return c
}

func TestInspectionsListsAndFormsAgree(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(21, 1))
	seen := map[finding]int{}
	for range 150 {
		n := r.IntN(len(generatedAircraft))
		m, err := frame.Encode(generatedCode(r, n))
		if err != nil {
			continue // The mark is too long.
		}
		data, id := t.TempDir(), m.ID().String()
		mark := generatedAircraft[pick(r, n, n, n, n, n, 0)].mark
		kind := pick(r, "fixed", "portable", "survival")
		inspected, out := inspectIn(t, data, "--mark "+mark+" --kind "+kind, id)
		seen[inspected]++
		if listed := auditRow(t, data, "mark,kind,hex id", mark+","+kind+","+id); listed != inspected {
			t.Errorf("%s for the %s ELT of %s: a list gives %s, but an inspection %s:\n%s", m.Code(), kind, mark, listed, inspected, out)
		}
		form := beaconbench(t.Context(), data, "form", "registration", "--id", id, "--mark", mark, "--kind", kind)
		objects := form.code != 0 || strings.Contains(form.stderr, "WARNING")
		if inspected != unproven && objects != (inspected != clean) {
			t.Errorf("%s for the %s ELT of %s: an inspection gives %s, but a form says:\n%s", m.Code(), kind, mark, inspected, form.stderr)
		}
	}
	if len(seen) < 3 {
		t.Errorf("the cases gave only %v", seen)
	}
}

func TestACodeWithNoWarningPassesItsInspection(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(21, 2))
	passed := 0
	for range 300 {
		a := pick(r, generatedAircraft...)
		craft := "--mark " + a.mark + pick(r, "", "", " --kind portable", " --kind survival", " --kind plb") +
			pick(r, "", " --address "+a.address.String()) + pick(r, "", "", " --rules "+a.iso)
		coding := pick(r, "", "", " --gps", " --unit 2", " --operator AFR --serial 12", " --tac 300 --serial 1234 --gps",
			" --tac 14001 --serial 7", " --distress-tracking", " --tac 2001 --serial 5", fmt.Sprintf(" --country %d", int(a.country)))
		data := t.TempDir()
		encoded := beaconbench(t.Context(), data, append(strings.Fields(craft+coding), "encode", "--json")...)
		if encoded.code != 0 {
			continue
		}
		plan := decodeJSON[planJSON](t, encoded.stdout)
		got, out := inspectIn(t, data, craft+" --registered "+plan.HexID.String(), plan.Message.WithSync(frame.SyncSelfTest).String())
		if len(plan.Warnings) == 0 && got != clean || len(plan.Warnings) > 0 && got == clean {
			t.Errorf("%s%s has the warnings %q, but its inspection is %s:\n%s", craft, coding, plan.Warnings, got, out)
		}
		if got == clean {
			passed++
		}
	}
	if passed < 80 {
		t.Errorf("only %d codes had no warning", passed)
	}
}

func TestRecoding(t *testing.T) {
	for _, c := range []struct{ from, flags, want, warning string }{
		{"2DC86A09A4FFBFF", "--rules DE --mark D-EABC", "1B486A09A4FFBFF", "homer"},
		{"278780898AFFBFF", "--rules US --mark N206GB", "standard-address", "homer"},
		{"278780898AFFBFF", "--mark G-ABCD", "aviation-user", "4 minutes"},
		{"A1274C38CEE5D91", "--rules SE --mark SE-XYZ", "A1274C37D715D91", "sends a position"},
		{"A1274C38CEE5D91", "--mark SE-XYZ", "A1274C37D715D91", ""},
		{"A1274C38CEE5D91", "--mark SP-ABC", "A0A64D2D638CEE5", ""},
		{"A1274C29DAF5C11", "--mark SP-ABC", "A0A64D2D638CEE1", "made this beacon's ID unique"},
		{"A0A64D2D638CEE5", "--mark SE-LFV", "A1274C29DAF5D91", ""},
		{"FFFED056E324CEB2871989792E80", "--mark SE-LFV", "A1264934C29DAF1", "manual activation only"},
		{"8DAC40075BA3F83E07FFC1F940BDB2000003FFF003FFFFFFED04CFE2D531AE2", "--mark G-ABCD", "9D14DAC4007392B638CEEC8", ""},
		{"ADCD00800440401", "", "ADCD00800440401", ""},
		{"D8C64B6A638CEE1", "--mark PK-ABC", "C1A64B7E638CEE1", ""},
		{"B58CB0A7500CAA9", "--rules IL --kind portable", "B58CB0A7500C001", "national use"},
		{"2DC740BDB2FFBFF", "--address 738542", "3586E70A84FFBFF", ""},
	} {
		got := beaconbench(t.Context(), t.TempDir(), append(strings.Fields(c.flags), "encode", "--json", "--from", c.from)...)
		plan := decodeJSON[planJSON](t, cmp.Or(got.stdout, got.stderr))
		right := plan.HexID.String() == c.want || string(plan.Message.Protocol()) == c.want
		if !right || !strings.Contains(strings.Join(plan.Warnings, "\n"), c.warning) {
			t.Errorf("%s %s gave %s, with the warnings %q; want %s and %q", c.from, c.flags, plan.HexID, plan.Warnings, c.want, c.warning)
		}
	}
}

func TestTheBitsThatChangeAreListed(t *testing.T) {
	// Country 366 is 0101101110 and 218 is 0011011010, in bits 27 to 36.
	got := beaconbench(t.Context(), t.TempDir(), "encode", "--json", "--from", "2DC86A09A4FFBFF", "--rules", "DE")
	if bits, want := decodeJSON[planJSON](t, got.stdout).ChangedBits, []int{28, 29, 31, 32, 34}; !slices.Equal(bits, want) {
		t.Errorf("got %v; want %v", bits, want)
	}
}

func TestALiveBurstBeyondTheRecordsRoomRaisesTheAlarm(t *testing.T) {
	const body = "96E3A05ED97FDFFEA4043783E0F66C\n"
	for _, selfTests := range []int{bench.MaxBursts, bench.MaxBursts + 5} {
		log := filepath.Join(t.TempDir(), "long.txt")
		if err := os.WriteFile(log, []byte(strings.Repeat("FFFED0"+body, selfTests)+"FFFE2F"+body), 0o600); err != nil {
			t.Fatal(err)
		}
		got := beaconbench(t.Context(), t.TempDir(), "inspect", "--mark", "N123AB", "--tester", "log:"+log, "--json")
		if got.code != exitFail || !strings.Contains(got.stdout, `"alarm":true`) {
			t.Errorf("after %d self-tests: exit code %d", selfTests, got.code)
		}
	}
}
