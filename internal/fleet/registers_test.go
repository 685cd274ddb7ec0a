package fleet_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"beaconbench/internal/fleet"
)

// outcome gives each row as what its code holds, or as its fault.
func outcome(t *testing.T, text string, o fleet.Options) (l *fleet.List, rows []string) {
	t.Helper()
	l, err := fleet.Read(strings.NewReader(text), o)
	if err != nil {
		return nil, []string{err.Error()}
	}
	must(0, l.Plan(t.Context(), newShop(t)))
	for _, r := range l.Rows {
		c := r.Plan.Message.Code()
		says := strings.Join(strings.Fields(fmt.Sprint(int(c.Country), " ", c.Mark, " ", r.Model, " ", r.BeaconSerial)), " ")
		if c.Address != 0 {
			says += " " + c.Address.String()
		}
		if c.Serial != 0 {
			says += fmt.Sprint(" #", c.Serial)
		}
		if r.Faulty() {
			says = "fault: " + r.Fault.String()
		} else if len(r.Warnings) > 0 {
			says += " warned"
		}
		rows = append(rows, says)
	}
	return l, rows
}

func matches(got, want []string) bool {
	return slices.EqualFunc(got, want, func(got, want string) bool {
		part, loose := strings.CutPrefix(want, "~")
		return got == want || loose && strings.Contains(got, part)
	})
}

// N265KJ is A2927A, or 50511172 in octal, and N100A is A004B4: the FAA's register.
const (
	faa = "N-NUMBER,SERIAL NUMBER,ENG MFR MDL,YEAR MFR,NAME,CITY,COUNTRY,MODE S CODE,MODE S CODE HEX,\r\n" +
		"265KJ,1204  ,41514,1999,SKY LLC  ,LONDON,GB,50511172,A2927A    ,\r\n100A ,77    ,41514,2004,LAND INC ,AUSTIN,US,50002264,A004B4    ,\r\n"
	casa = "Mark,Model,Serial,MTOW,Engtype\n22B,R22,3157,621,Piston\nN1A,R44,88,1089,Piston\nPXY,172,88,1089,Piston\n"
)

func TestListsAsTheyAreKept(t *testing.T) {
	swiss := must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(
		" Registration; Aircraft Address HEX; Year of Manufacture; Serial Number\r\nHB-JLR;4B18F3;2011;5037\r\n"))
	us, au, se := fleet.Options{Rules: "US"}, fleet.Options{Rules: "AU"}, fleet.Options{Rules: "SE"}
	for name, c := range map[string]struct {
		text string
		o    fleet.Options
		want []string
	}{
		"bare N-numbers":              {"Tail\n265KJ\nN100A\n0123", us, []string{"366 N265KJ", "366 N100A", "~column A (Tail): tail number 0123"}},
		"the heading names the FAA":   {"N-Number\n265KJ", fleet.Options{}, []string{"366 N265KJ"}},
		"the FAA's register":          {faa, us, []string{"366 A2927A", "366 A004B4"}},
		"CASA's register":             {casa, au, []string{"503 VH-22B", "503 VH-N1A", "503 VH-PXY"}},
		"a visitor among whole marks": {"Reg\nVH-PXY\nVH-NAB\nN1A", au, []string{"503 VH-PXY", "503 VH-NAB", "503 N1A warned"}},
		"a mark cut short":            {"Reg\nGEZA\nG-EZAB", fleet.Options{Rules: "GB"}, []string{"~GEZA warned", "~G-EZAB"}},
		"BAZL's register":             {swiss, fleet.Options{Rules: "CH"}, []string{"269 4B18F3"}},
		"each mark's own rules": {
			"icao24,registration,serialnumber,engines,modes\n,,,,false\n4b18f3,HB-JLR,12,,true\n,PABC,,,false", fleet.Options{},
			[]string{"~names no aircraft", "269 4B18F3", "~the country is missing"},
		},
		"two addresses": {
			"Reg,Mode S code,ICAO address\nN265KJ,50511172,\nN100A,50002264,A004B5", us,
			[]string{"366 A2927A", "~column B (Mode S code) gives A004B4, but column C (ICAO address) gives A004B5"},
		},
		"names under Operator":     {"Reg,Operator\nSE-KDW,SAS\nSE-LFV,Nordic Air AB", se, []string{"265 SEKDW", "265 SELFV"}},
		"streets under Address":    {"Reg,Address\nSE-LFV,12 Main Street", se, []string{"265 SELFV"}},
		"a slip stays a fault":     {"Reg,Address,Kind\nSE-LFV,4AB0DG,\nSE-KDW,,survivl", se, []string{"~column B (Address)", "~column C (Kind)"}},
		"a shop's own list":        {"Reg,Model,S/N\nSE-LFV,ME406,170-1", se, []string{"265 SELFV ME406 170-1"}},
		"the airframe has its own": {"Reg,MTOW,MSN,S/N\nSE-LFV,900,55,170-1", se, []string{"265 SELFV 170-1"}},
		"a column is chosen": {
			"Plane,MTOW,Serial,Kind\nSE-LFV,900,170-1,survival", fleet.Options{Rules: "SE", Columns: []string{"mark=plane", "beacon serial=Serial", "kind="}},
			[]string{"265 SELFV 170-1"},
		},
		"no such heading": {casa, fleet.Options{Columns: []string{"owner=Holder"}}, []string{`~no column is headed "Holder"`}},
		"no such field":   {casa, fleet.Options{Columns: []string{"wings=Mark"}}, []string{"~is not FIELD=HEADING"}},
		"only":            {faa, fleet.Options{Rules: "US", Only: []string{"n100a, N9"}}, []string{"366 A004B4"}},
		"only another's":  {casa, fleet.Options{Rules: "AU", Only: []string{"SE-PXY"}}, []string{"~no row has"}},
		"where":           {faa, fleet.Options{Rules: "US", Where: []string{"name=Sky LLC", "Name=Nobody", "City=London"}}, []string{"366 A2927A"}},
	} {
		l, got := outcome(t, c.text, c.o)
		if !matches(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		if l == nil {
			continue
		}
		var report bytes.Buffer
		must(0, l.PlanReport().WriteCSV(&report))
		if _, back := outcome(t, report.String(), fleet.Options{}); !matches(back, c.want) && l.Faults() == 0 {
			t.Errorf("%s: its report reads back as %q", name, back)
		}
	}
}

// The pieces in which a long file is read end within quotes, and its first letter beyond ASCII comes late.
func TestPickingFromALongFile(t *testing.T) {
	var text strings.Builder
	text.WriteString("Reg;Owner;Note\r\n")
	for range 30_000 {
		text.WriteString("SE-AAA;Other;\"a" + strings.Repeat("\r\nline", 12) + "\"\r\n")
	}
	text.WriteString("SE-LFV;Malm\xf6 Flygklubb;\r\n")
	l, got := outcome(t, text.String(), fleet.Options{Where: []string{"Owner=malmö flygklubb"}})
	if !matches(got, []string{"265 SELFV"}) || l.Rows[0].Number != 30_002 {
		t.Errorf("got %q", got)
	}
}

func TestWorkbooks(t *testing.T) {
	const name = "Sheet1"
	f := excelize.NewFile()
	for i, row := range [][]string{{"The fleet"}, {"mark", "kind", "beacon serial"}, {"SE-KDW", "survival"}, {"SE-JZZ"}, {"SE-LFV"}} {
		must(0, f.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
	}
	must(0, f.SetCellValue(name, "C3", 260112345678))
	must(0, f.SetCellStyle(name, "C3", "C3", must(f.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}}))))
	must(0, f.MergeCell(name, "A1", "C1"))
	must(0, f.MergeCell(name, "B3", "B4"))
	must(0, f.SetRowVisible(name, 5, false))
	l, _ := outcome(t, must(f.WriteToBuffer()).String(), fleet.Options{Rules: "SE"})
	if r := l.Rows; r[0].ID.String() != "A1274C3ECB95C11" || r[1].Plan.Kind != "survival" || r[2].ID.String() != lfv || r[0].BeaconSerial != "260112345678" {
		t.Errorf("got %+v", r)
	}
	if len(l.Warnings) != 1 || !strings.HasPrefix(l.Warnings[0].String(), "Row 5 is hidden") {
		t.Errorf("warned %q", l.Warnings)
	}
}

func TestAWarningThatManyShareIsGivenOnce(t *testing.T) {
	l, _ := outcome(t, "Reg\n24-1234\n19-5678\n55-1234\nM-ABCD", fleet.Options{Rules: "AU"})
	shared, own := l.Digest()
	if len(shared) != 1 || !strings.HasPrefix(shared[0], "3 rows (2") || len(own(&l.Rows[0])) != 0 || len(own(&l.Rows[3])) != 1 {
		t.Errorf("shared %q", shared)
	}
}

func TestAStaleTerritoryDoesNotFit(t *testing.T) {
	l := read("Registration,Hex ID\nG-EZAA,A6C64AD8C31E381\nVP-BAA,A6C64BED633E381")
	must(0, l.Audit(t.Context(), newShop(t)))
	if r := l.Rows; !strings.Contains(r[0].Fault.String(), "column B (Hex ID): the ID contains G-EZAA, country 310 (Bermuda)") || r[1].Result() != "fits" {
		t.Errorf("got %+v", r)
	}
}
