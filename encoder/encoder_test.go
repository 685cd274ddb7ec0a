package encoder

import (
	"errors"
	"strings"
	"testing"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
)

// plan reads a request written as "rules=IL mark=4X-NIV gps", and plans it.
func plan(book *Rulebook, request string) (Plan, error) {
	var r Request
	for pair := range strings.FieldsSeq(request) {
		item, text, hasText := strings.Cut(pair, "=")
		if !hasText {
			text = "yes"
		}
		if err := r.Set(Item(item), text); err != nil {
			return Plan{}, err
		}
	}
	return book.Plan(r)
}

// expectIDs checks the ID of each request.
func expectIDs(t *testing.T, ids map[string]string) {
	t.Helper()
	book := NewRulebook("")
	for request, want := range ids {
		p, err := plan(book, request)
		if got := p.Message.ID().String(); err != nil || got != want || p.Message.Sync() != frame.SyncNormal || !p.Message.Sound() || p.Reason == "" {
			t.Errorf("%s: ID %s, %v; want %s", request, got, err, want)
		}
	}
}

// expectRefusals checks that each request is refused, in words that hold the text.
func expectRefusals(t *testing.T, refusals map[string]string) {
	t.Helper()
	book := NewRulebook("")
	for request, want := range refusals {
		p, err := plan(book, request)
		if refusal, ok := errors.AsType[*frame.CodeError](err); !ok || refusal.Item == "" || !strings.Contains(refusal.Reason, want) {
			t.Errorf("%s: %s, %v; want a refusal with %q", request, p.Message, err, want)
		}
	}
}

// expectWarnings checks that each request has a warning with the text, or none if that is empty.
func expectWarnings(t *testing.T, warnings map[string]string) {
	t.Helper()
	book := NewRulebook("")
	for request, want := range warnings {
		p, err := plan(book, request)
		if got := strings.Join(p.Warnings, "\n"); err != nil || !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: warnings %q, %v; want %q", request, got, err, want)
		}
	}
}

// The IDs are those of the constructed vectors in package frame's tests.
func TestPlainRulesChooseTheProtocol(t *testing.T) {
	expectIDs(t, map[string]string{
		"country=257 mmsi=257506153":                                    "A028135574140D1",
		"country=257 mmsi=257506153 unit=3 gps":                         "2024F72524FFBFF",
		"country=257 mmsi=257506153 protocol=standard-ship-security":    "2038F72520FFBFF",
		"country=257 mmsi=257506153 rls":                                "203A7BDC94BFDFF",
		"country=232 call-sign=gbtt unit=2 protocol=maritime-user":      "9D0A492BCE185D1",
		"country=366 call-sign=WDA123":                                  "ADDB9CB8748E8D1",
		"country=316 mark=C-GABC unit=2":                                "A7864B98AF8CEE5",
		"country=227 mark=F-GABC gps":                                   "9C664D98AF8CEE1",
		"country=227 serial=123456 tac=300":                             "9C6C478900004B1",
		"country=503 serial=99 tac=300 kind=plb":                        "BEEF40018C004B1",
		"country=503 serial=99 tac=300 protocol=serial-user-plb":        "BEEF40018C004B1",
		"country=366 address=ABCDEF unit=3 tac=300":                     "ADCDEAF37BC24B1",
		"country=366 address=ABCDEF unit=3 tac=300 gps":                 "ADCDEAF37BC24B1",
		"country=366 address=ABCDEF gps":                                "2DC7579BDEFFBFF",
		"country=366 address=ABCDEF distress-tracking":                  "2DD255E6F7BFDFF",
		"country=366 address=ABCDEF operator=AFR protocol=elt-dt":       "2DD255E6F7BFDFF",
		"country=366 serial=12345 protocol=national-elt":                "2DD0181CBF81FE0",
		"country=366 serial=12345 protocol=national-test":               "2DDE181CBF81FE0",
		"country=227 operator=AFR serial=1234 tac=300":                  "9C6CF8DAA4D24B1",
		"country=227 operator=AFR serial=1234 tac=300 gps":              "9C6CF8DAA4D24B1",
		"country=227 operator=AFR serial=42 gps":                        "1C6B8B2854FFBFF",
		"country=227 operator=AFR serial=42 protocol=elt-dt":            "1C72E2CA153FDFF",
		"country=227 tac=300 serial=1234 protocol=elt-dt":               "1C732582693FDFF",
		"country=316 tac=300 serial=1234 gps":                           "27889609A4FFBFF",
		"country=227 tac=3042 serial=99":                                "1C7B054031BFDFF",
		"country=227 tac=3042 serial=99 protocol=rls":                   "1C7B054031BFDFF",
		"country=227 serial=1 test":                                     "9C7C00000000001",
		"country=227 serial=1193046 test gps":                           "1C7C2468ACFFBFF",
		"country=503 tac=115 serial=115 kind=epirb short":               "3EEC3980E6FFBFF",
		"country=503 serial=999 protocol=national-plb":                  "3EF601F3BF81FE0",
		"country=503 serial=3121 protocol=serial-user-epirb":            "BEEE0030C400001",
		"country=503 serial=28 protocol=serial-user-epirb-float-free":   "BEED00007000001",
		"country=201 mmsi=201639075 protocol=rls test":                  "193BFCE031BFDFF",
		"country=257 tac=12001 serial=42 mmsi=257506153":                "A034BB8402A13D64EDA6AAA",
		"country=232 tac=12001 serial=43 call-sign=GBTT":                "9D14BB8402B2AF386192490",
		"country=316 tac=14001 serial=7 mark=C-GABC test":               "A794DAC4007B92E62BE33B8",
		"country=227 tac=16001 serial=9 address=ABCDEF operator=AFR":    "9C74FA040094ABCDEFC5940",
		"country=201 tac=230 serial=573 protocol=second-generation":     "9934039823D000000000000",
		"rules=US tac=10001 serial=5 operator=AFR operator-serial=1234": "ADD49C440055C5949A5FFFF",
	})
}

func TestRequestsAreChecked(t *testing.T) {
	expectRefusals(t, map[string]string{
		"mark=4X-NIV":                                  "the country is missing",
		"rules=ZZ mark=4X-NIV":                         `"ZZ"`,
		"rules=Atlantis":                               "the ISO letters",
		"country=428":                                  "‹mark›",
		"country=1000 mark=X":                          "201 to 775",
		"country=428 mark=4Х-NIV":                      "Latin letters",
		"country=273 mark=RA-960123":                   `tail number "RA-960123" has 8 characters without its hyphen; the aviation user protocol holds 7. Use ‹address› to code it`,
		"country=428 serial=-1":                        "whole number",
		"country=428 serial=1048576 mark=4X-NIV tac=1": "0 to 1048575",
		"country=428 operator=AAL":                     "‹serial›",
		"country=428 unit=0":                           "of 1 or more",
		"country=428 address=73854":                    "6 hex digits",
		"country=428 address=7.38E+05":                 "6 hex digits",
		"country=428 address=000000":                   "not a valid aircraft address",
		"country=428 address=738542 unit=2 protocol=standard-address":  "only one beacon",
		"country=428 mark=4X-NIV protocol=standard-address":            "‹address›",
		"country=428 serial=1 protocol=national-user gps":              "Leave out ‹gps›",
		"country=428 mark=4X-NIV protocol=aviation-user test":          "no test coding",
		"country=428 protocol=spare":                                   "not one of",
		"country=428 mark=4X-NIV short gps":                            "cannot hold a position",
		"country=428 mmsi=257506153":                                   "country code, 428",
		"rules=US country=227 mark=N1":                                 "not a code of United States",
		"country=366 tac=14001 serial=1 operator=AFR kind=portable":    "‹operator-serial›",
		"country=366 tac=14001 serial=1 mark=N1 distress-tracking rls": "never has the return link",
	})
}

func TestAddressesInAnyBase(t *testing.T) {
	for text, want := range map[string]frame.Address{
		"738542": 0x738542, "0x738542": 0x738542, "73 85 42": 0x738542, "34702502": 0x738542, "0o34702502": 0x738542,
		"0111 0011 1000 0101 0100 0010": 0x738542, "0b11100111000010101000010": 0x738542, "octal 600000": 0x030000,
		"0B04D8": 0x0B04D8, "0B0101": 0x0B0101, "010101": 0x010101,
	} {
		if got, err := aircraft.ParseAddress(text); err != nil || got != want {
			t.Errorf("aircraft.ParseAddress(%q) = %s, %v; want %s", text, got, err, want)
		}
	}
}

// The three IDs are the worked examples of the Israeli text.
func TestIsrael(t *testing.T) {
	expectIDs(t, map[string]string{
		"rules=IL address=738542 gps":                             "3586E70A84FFBFF",
		"rules=IL address=738542 mark=4X-NIV gps":                 "3586E70A84FFBFF",
		"rules=IL address=738542 short":                           "3586E70A84FFBFF",
		"rules=IL mark=4X-NIV":                                    "B58642B7626B2F1",
		"rules=il mark=4xniv address=738542":                      "B58642B7626B2F1",
		"rules=IL mark=4X–NIV":                                    "B58642B7626B2F1",
		"rules=IL operator=AAL serial=3456 kind=portable":         "B58CB8E29D80001",
		"rules=IL operator=AAL serial=3456 kind=portable tac=112": "B58CB8E29D80001",
	})
	expectRefusals(t, map[string]string{
		"rules=IL address=738542":                               "‹address› ‹gps›",
		"rules=IL address=4AB0D6 gps":                           "does not begin with 73",
		"rules=IL address=738542 gps unit=2":                    "only one beacon",
		"rules=IL operator=AAL serial=3456":                     "For any fixed ELT, Israel allows: ‹address› ‹gps›; or ‹mark›",
		"rules=IL operator=AAL serial=4096 kind=portable":       "1 to 4095",
		"rules=IL serial=5 tac=112":                             "Israel allows",
		"rules=IL address=738542 protocol=serial-user-address":  "does not allow the serial-user-address protocol",
		"rules=IL mark=4X-NIV homer=none":                       "requires a 121.5 MHz homer",
		"rules=IL mark=4X-NIV country=429":                      "Use 428",
		"rules=IL serial=5 tac=300 gps kind=plb":                "‹country›",
		"rules=IL mark=4X-NIV tac=14001 serial=1":               "Israel allows",
		"rules=IL operator=AAL serial=1 protocol=standard-test": "does not allow",
	})
	expectWarnings(t, map[string]string{
		"rules=IL mark=4X-NIV":          "",
		"rules=IL address=738542 gps":   "",
		"rules=IL mark=4X-NIV unit=2":   "Confirm this code with the authority",
		"rules=IL mark=4X-NIV gps":      "by its address",
		"rules=IL address=738542 short": "withdrawn",
		"country=428 address=738542":    "‹rules IL› would refuse",
		"country=428 mark=4XNIV":        "‹rules IL› gives another ID, B58642B7626B2F1",
	})
}

func TestIsraelIsProgrammedLongUnlessShortIsAskedFor(t *testing.T) {
	for request, long := range map[string]bool{"rules=IL address=738542 gps": true, "rules=IL address=738542 gps short": false, "rules=IL mark=4X-NIV": false} {
		if p, err := plan(NewRulebook(""), request); err != nil || p.Message.Long() != long {
			t.Errorf("%s: %s, %v", request, p.Message, err)
		}
	}
}
