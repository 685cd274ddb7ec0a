package encoder

import (
	"fmt"
	"strings"
	"testing"

	"beaconbench/frame"
	"beaconbench/internal/tables"
)

func TestMistypedMarks(t *testing.T) {
	expectWarnings(t, map[string]string{
		"rules=IL mark=4X-N1V":                "Is it 4X-NIV, with the letter I for the digit 1?",
		"rules=IL mark=4X-NIVV":               "3 letters after 4X-",
		"rules=SE mark=SE-LF":                 "3 letters after SE-",
		"rules=RU mark=RA-96O12":              "Is it RA-96012",
		"rules=GB mark=G-ABCDE":               "4 letters after G-",
		"rules=CA mark=CF-AB1 address=C00001": "does not match the format",
		"rules=PL mark=4X-N1V":                "does not match another country's format",
		"rules=US mark=G-ABCD":                "register of United Kingdom",
		"rules=US mark=N-265KJ":               "usually written N265KJ",
	})
	expectRefusals(t, map[string]string{
		"rules=US mark=N1234O":               "Is it N12340",
		"country=367 mark=N0123":             "not a valid US tail number",
		"country=303 mark=N1A23":             "not a valid US tail number",
		"rules=PR mark=N123456":              "not a valid US tail number",
		"rules=US mark=265KJ address=A2927A": "not a valid US tail number",
	})
}

func TestCrossCheckOfCodedMarks(t *testing.T) {
	for _, c := range []struct {
		country frame.Country
		mark    string
		want    string
	}{{265, "SELFV/2", ""}, {265, "SELF/2", "does not match the format"}, {273, "RA96012", ""}, {273, "RA96O12", "RA-96012"}, {366, "N1234O", "not a valid US tail number"}} {
		warnings, _ := CrossCheck(frame.Code{Country: c.country, Mark: c.mark})
		if got := strings.Join(warnings, "\n"); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: %q, want %q", c.mark, got, c.want)
		}
	}
}

func TestOrdinaryBeaconsDrawNoWarning(t *testing.T) {
	quiet := map[string]string{}
	for _, request := range []string{
		"rules=US mark=N1", "rules=US mark=N265KJ country=303", "rules=AU mark=VH-22B", "rules=DE mark=D-1234",
		"rules=TW mark=B-18001", "rules=HK mark=B-HNK", "rules=MC mark=3A-MGA", "rules=CU mark=CU-T1240",
		"rules=LI mark=HB-JLR address=4B18F3", "rules=GL mark=OY-GRN", "rules=GB mark=M-ABCD", "rules=AW mark=P4-ABC",
		"rules=AU address=7C4F44", "rules=CH mark=HB-JLR", "country=265 mark=SELFV",
		"rules=FR address=39C494 distress-tracking", "rules=BR address=E48000 tac=16000 serial=1",
		"rules=US kind=epirb tac=1366 serial=1", "rules=US tac=2366 serial=1",
	} {
		quiet[request] = ""
	}
	for code := range 1000 {
		if tables.CountryOf(code).Code != 0 {
			quiet[fmt.Sprintf("country=%d mmsi=%[1]d123450", code)] = ""
			quiet[fmt.Sprintf("country=%d mmsi=%[1]d123450 tac=12001 serial=5", code)] = ""
			quiet[fmt.Sprintf("country=%d kind=plb tac=157 serial=5 gps", code)] = ""
		}
	}
	// Sweden gives a PLB the code 266.
	delete(quiet, "country=265 kind=plb tac=157 serial=5 gps")
	expectWarnings(t, quiet)
}

func TestSecondGenerationCitesItsOwnStandard(t *testing.T) {
	for _, request := range []string{
		"country=366 address=A2927A tac=12001 serial=5", "rules=US mmsi=367758775 tac=12001 serial=5",
		"rules=BR mark=PR-ABC tac=12001 serial=5", "country=366 tac=12001", "rules=IL mmsi=428123450 tac=12001 serial=5",
	} {
		p, err := plan(NewRulebook(""), request)
		if said := fmt.Sprint(p.Reason, p.Source, err); !strings.Contains(said, "T.018") || strings.Contains(said, "T.001") {
			t.Errorf("%s: %s", request, said)
		}
	}
}
