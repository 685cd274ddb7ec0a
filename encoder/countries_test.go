package encoder

import (
	"strings"
	"testing"
)

// The IDs are the national texts' worked examples, or were computed from their
// rules apart from this package.

func TestPoland(t *testing.T) {
	expectIDs(t, map[string]string{
		"rules=PL mark=SP-ABC":        "A0A64D2D638CEE1",
		"rules=PL mark=SP-ABC unit=2": "A0A64D2D638CEE5",
		"rules=PL mark=SPABC unit=3":  "A0A64D2D638CEE9",
		"rules=PL mark=SP-ABC unit=4": "A0A64D2D638CEED",
	})
	expectRefusals(t, map[string]string{"rules=PL mark=SP-ABC unit=5": "1 to 4"})
	expectWarnings(t, map[string]string{
		"rules=PL mark=SP-ABC unit=4":             "",
		"rules=PL serial=5 tac=112 kind=survival": "",
		"rules=PL operator=LOT serial=5":          "not one of the codings listed",
	})
}

func TestRussia(t *testing.T) {
	expectIDs(t, map[string]string{
		"rules=RU serial=324562 tac=112":     "A22C53CF48001C1",
		"rules=RU operator=AFL serial=1":     "A22CB8DA9001001",
		"rules=RU address=151D8F unit=2":     "A22D854763C1001",
		"rules=RU address=151D8F unit=2 gps": "A22D854763C1001",
		"rules=RU mark=RA-96012":             "A226AE0354D7591",
		"rules=RU mark=RA-96012 gps":         "A226AE0354D7591",
	})
	expectRefusals(t, map[string]string{
		"rules=RU serial=324562":                            "‹tac›",
		"rules=RU serial=324562 protocol=serial-user-elt":   "‹tac›",
		"rules=RU operator=AFL serial=4096":                 "1 to 4095",
		"rules=RU operator=AFL serial=0":                    "1 to 4095",
		"rules=RU address=151D8F protocol=standard-address": "Russia allows",
		"rules=RU mark=RA-960123":                           "Use ‹address› to code it",
	})
	expectWarnings(t, map[string]string{"rules=RU mark=RA-96012": "", "rules=RU mark=RA-96012 unit=2": "Confirm"})
	if p, _ := plan(NewRulebook(""), "rules=RU mark=RA-96012"); !strings.HasPrefix(p.Message.String(), "FFFE2F51135701AA6BAC898A221") {
		t.Errorf("bits 25-108 of RA-96012 are those of %s", p.Message)
	}
}

func TestSweden(t *testing.T) {
	expectIDs(t, map[string]string{
		"rules=SE mark=SE-LFV":                               "A1264934C29DAF1",
		"rules=SE mark=SELFV":                                "A1264934C29DAF1",
		"rules=SE mark=SE-LFV unit=2":                        "A1274C29DAF5D91",
		"rules=SE mark=SE-LFV unit=2 gps":                    "A1274C29DAF5D91",
		"rules=SE mark=SE-LFV unit=4":                        "A1274C29DAF5CA1",
		"rules=SE mark=SE-LFV kind=survival":                 "A1274C29DAF5C11",
		"rules=SE mark=SE-LFV kind=survival unit=5":          "A1274C29DAF5C31",
		"rules=SE address=4AB0D6":                            "A12D92AC3580001",
		"rules=SE mark=SE-LFV protocol=serial-user-address":  "A12D92AC3580001",
		"rules=SE address=4AB0D6 gps":                        "21269561ACFFBFF",
		"rules=SE mark=SE-LFV gps":                           "21269561ACFFBFF",
		"rules=SE kind=plb tac=300 serial=1234 gps":          "214E9609A4FFBFF",
		"rules=SE protocol=standard-plb tac=300 serial=1234": "214E9609A4FFBFF",
	})
	expectRefusals(t, map[string]string{
		"rules=SE mark=SE-LFV unit=5":                           "at most 4",
		"rules=SE mark=SE-LFV unit=6 kind=survival":             "at most 5",
		"rules=SE mark=SE-LFV/1":                                "suffix",
		"rules=SE mark=SE-LFV homer=none":                       "homer",
		"rules=SE mark=SE-LFV country=266":                      "Use 265",
		"rules=SE mark=SE-LFV address=4AB0D7":                   "sets at 4AB0D6",
		"rules=SE mark=OY-ERS":                                  "foreign register",
		"rules=SE mark=SE-A12 protocol=standard-address":        "‹address›",
		"rules=SE serial=5 tac=112":                             "Sweden allows",
		"rules=SE operator=SAS serial=5":                        "Sweden allows",
		"rules=SE operator=SAS serial=4096 kind=survival":       "1 to 4095",
		"rules=SE operator=SAS serial=512 kind=survival gps":    "1 to 511",
		"rules=SE address=4AB0D6 kind=survival":                 "Sweden allows",
		"rules=SE kind=plb tac=300 serial=1234":                 "‹gps›",
		"rules=SE kind=plb tac=300 serial=1234 gps country=265": "Use 266",
		"rules=SE tac=300 serial=1234 protocol=serial-user-plb": "does not allow",
	})
	expectWarnings(t, map[string]string{
		"rules=SE mark=SE-LFV unit=3":                        "",
		"rules=SE operator=SAS serial=4095 kind=survival":    "",
		"rules=SE operator=SAS serial=511 kind=survival gps": "",
	})
}

func TestOtherCountries(t *testing.T) {
	expectIDs(t, map[string]string{
		"rules=FR serial=123456 tac=300":            "9C6C478900004B1",
		"rules=FR address=39C494 gps":               "1C66738928FFBFF",
		"rules=CA address=C0FFEE gps":               "278781FFDCFFBFF",
		"rules=US address=ABCDEF gps":               "2DC7579BDEFFBFF",
		"rules=AU serial=4650":                      "BEEC0048A800001",
		"rules=uk kind=plb tac=157 serial=2209 gps": "1D0E4E9142FFBFF",
		"rules=AT mark=OE-UDO":                      "996648F063CCA31",
		"rules=ZA mark=ZS-BBH":                      "CB264C74633CE51",
	})
	expectRefusals(t, map[string]string{
		"rules=FR mark=F-GABC":                  "France allows",
		"rules=FR address=39C494":               "‹tac›",
		"rules=FR operator=AFR serial=1":        "‹tac›",
		"rules=FR serial=1 tac=112 country=228": "not a code of France",
		"rules=DE mark=D-ABUF country=211":      "Use 218",
		"rules=IT serial=1 tac=112":             "Italy allows",
		"rules=CA mark=C-GABC":                  "Canada allows: ‹address›",
		"rules=IN mark=VT-ABC country=366":      "Use 419",
	})
	expectWarnings(t, map[string]string{
		"rules=DE mark=D-ABUF":                        "",
		"rules=DE mmsi=211506153":                     "",
		"rules=FR address=3A2C15 tac=112 country=540": "",
		"rules=BR mark=PR-ABC gps":                    "not one of the codings listed",
		"rules=CH address=4B0EC9 gps unit=2":          "A1A",
		"rules=GB mark=G-ABCD country=236":            "not a code of United Kingdom",
		"rules=NL mark=PH-ABC":                        "",
	})
}

func TestCrossChecks(t *testing.T) {
	expectWarnings(t, map[string]string{
		"rules=PL mark=4X-NIV":                                 "register of Israel",
		"rules=DE address=738542":                              "block of Israel",
		"rules=DE address=3C4AA7 mark=D-ABUF":                  "D-ABUF has address 3C4AA6",
		"rules=DE address=3C4AA6 mark=D-ABUF":                  "",
		"rules=DE mark=ABUF":                                   "does not begin with a known nationality prefix",
		"rules=DE mark=DABUF":                                  "usually written D-ABUF",
		"rules=DE serial=1 tac=1":                              "TAC 1 is listed as FF / Non FF EPIRB, not as ELT",
		"rules=DE test":                                        "test code",
		"rules=DE serial=1 protocol=national-test":             "test code",
		"rules=AT mark=OE-UDO kind=plb protocol=aviation-user": "not meant for any PLB",
		"rules=KY mark=VP-CAB":                                 "",
	})
	p, err := plan(NewRulebook(""), "rules=US mark=N265KJ serial=1 tac=1")
	if notes := strings.Join(p.Notes, "\n"); err != nil || !strings.Contains(notes, "A2927A (octal 50511172)") || !strings.Contains(notes, "Jotron AS Tron 30S") || p.Address != 0 {
		t.Errorf("notes %q, address %s, %v", notes, p.Address, err)
	}
}
