package frame

import (
	"os"
	"strconv"
	"strings"
	"testing"
)

// TestSamples reads the messages of the Australian Maritime Safety Authority's
// decoder tests. An empty cell states nothing.
func TestSamples(t *testing.T) {
	data, err := os.ReadFile("../../shared/samples/messages.tsv")
	if err != nil {
		t.Skipf("the third-party messages are not beside this checkout: %v", err)
	}
	rows := 0
	for line := range strings.Lines(string(data)) {
		cell := strings.Split(strings.TrimRight(line, "\n"), "\t")
		if line[0] == '#' || cell[0] == "hex" {
			continue
		}
		rows++
		m := parse(t, cell[0])
		expect := func(what, got, want string) {
			if want != "" && got != want {
				t.Errorf("%s: %s is %s, want %s", cell[0], what, got, want)
			}
		}
		matched := map[bool]string{true: "1", false: "0"}
		expect("BCH-1", matched[m.BCH1() == BCHOK], cell[1])
		if m.Filler() {
			expect("BCH-2", string(m.BCH2()), "absent")
		} else {
			expect("BCH-2", matched[m.BCH2() == BCHOK], cell[2])
		}
		expect("ID", m.ID().String(), cell[3])
		expect("country", strconv.Itoa(int(m.Country())), cell[4])
		if m.BCH1() != BCHCorrected {
			expect("protocol", string(m.Protocol()), cell[5])
		}
		if strings.Contains(cell[9], "rejection") && m.Sound() {
			t.Errorf("%s is sound, but its source rejects it", cell[0])
		}
		got, ok := m.Position()
		if cell[6] != "" {
			lat, _ := strconv.ParseFloat(cell[6], 64)
			lon, _ := strconv.ParseFloat(cell[7], 64)
			if !ok || !near(got, Position{Degrees(lat), Degrees(lon)}, 0) {
				t.Errorf("%s: position %v, %t; want %v, %v", cell[0], got, ok, lat, lon)
			}
		} else if ok && !strings.Contains(cell[9], "AMSA") {
			t.Errorf("%s: position %v, want none", cell[0], got)
		}
		code := m.Code()
		for pair := range strings.SplitSeq(cell[8], ";") {
			switch name, want, _ := strings.Cut(pair, "="); name {
			case "aircraft24BitAddressHex":
				expect(name, code.Address.String(), want)
			case "aircraftRegistrationMarking":
				expect(name, code.Mark, strings.TrimSpace(want))
			case "aircraftOperator":
				expect(name, code.Operator, want)
			case "radioCallsign":
				expect(name, code.CallSign, want)
			case "beaconSerialNumber", "aircraftSerialNumber", "rlsId", "serialNumber", "serialNo":
				if code.Protocol != Spare {
					expect(name, strconv.Itoa(code.Serial), want)
				}
			case "cSTypeApproval", "cSTypeApprovalNumber", "rlsTacNumber", "tac":
				expect(name, strconv.Itoa(int(code.TAC)), strings.TrimPrefix(want, "T"))
			}
		}
	}
	if rows < 100 {
		t.Errorf("only %d rows were read", rows)
	}
}
