package sheet_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"beaconbench/internal/text/sheet"
)

func read(text, page string) (*sheet.Table, error) {
	known := func(heading string) bool { return heading == "mark" || heading == "owner" }
	return sheet.Read(strings.NewReader(text), sheet.Options{Known: known, Encoding: page})
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func encoded(e encoding.Encoding, text string) string { return must(e.NewEncoder().String(text)) }

func TestSavedForms(t *testing.T) {
	const clean = "mark,owner\nSE-LFV,Åke\n"
	for name, c := range map[string]struct {
		text string
		row  int
	}{
		"byte order mark": {"\ufeff" + clean, 2},
		"UTF-16":          {encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "mark\towner\r\nSE-LFV\tÅke\r\n"), 2},
		"bare UTF-16":     {encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean), 2},
		"semicolons":      {"mark;owner;\rSE-LFV;Åke;", 2},
		"sep line":        {"sep=;\nmark;owner\nSE-LFV;Åke", 2},
		"title":           {"\"Fleet,\nall\"\nowner;Air, Ltd\n\nmark;owner\n;\n\nSE-LFV;Åke\n\n", 7},
		"spaces":          {" mark , owner\n \"SE-LFV\" ,\u00a0Åke\u200b\n", 2},
		"kept as text":    {"mark,owner\n=\"SE-LFV\",Åke", 2},
		"fenced":          {"```csv\n" + clean + "```\n", 3},
		"repeated header": {clean + "mark,owner\n", 2},
	} {
		table, err := read(c.text, "")
		if err != nil || len(table.Rows) != 1 || table.Rows[0].Number != c.row || !slices.Equal(table.Rows[0].Cells, []string{"SE-LFV", "Åke"}) {
			t.Errorf("%s: got %+v, %v", name, table, err)
		}
	}
}

func TestCodePages(t *testing.T) {
	for page, c := range map[string]struct {
		charmap *charmap.Charmap
		owner   string
	}{
		"1250": {charmap.Windows1250, "Aeroklub Łódzki, Świdnik"}, "1251": {charmap.Windows1251, "Аэрофлот"},
		"1252": {charmap.Windows1252, "Malmö Flygklubb"}, "1255": {charmap.Windows1255, "אל על נתיבי אויר"},
	} {
		text := encoded(c.charmap, "mark;owner\nSE–LFV;"+c.owner)
		for named, warnings := range map[string]int{"": 1, "windows-" + page: 0} {
			if got := must(read(text, named)); got.Rows[0].Cells[1] != c.owner || len(got.Warnings) != warnings {
				t.Errorf("%s named %q: got %+v", page, named, got)
			}
		}
	}
	if got := must(read("mark\nÅkö\xe9", "")); got.Rows[0].Cells[0] != "Åkö\ufffd" || len(got.Warnings) != 1 {
		t.Errorf("UTF-8 with a stray byte gave %+v", got)
	}
	if got := must(read("mark\nSE\x96LFV", "")); got.Rows[0].Cells[0] != "SE–LFV" || got.Warnings != nil {
		t.Errorf("a dash is the same in every page, but got %+v", got)
	}
}

func TestRefusals(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	must(must(archive.Create("xl/sharedStrings.xml")).Write(make([]byte, 9<<20)))
	must(0, archive.Close())
	for want, text := range map[string]string{
		"empty": "\n\n", "no row names": "a,b\n1,2", "neither text": "\x89PNG\x00\x00\x00", "old XLS": "\xD0\xCF\x11\xE0",
		"row 2 has a quotation": "mark,owner\nA,\"open\nB,\"shut\"\n", "cannot be read": "PK\x03\x04cut", "unpacks": bomb.String(),
		"32 MB": strings.Repeat("x", sheet.MaxBytes+1), "200000 rows": "mark\n" + strings.Repeat("A\n", sheet.MaxRows+1),
		"256 columns": "mark" + strings.Repeat(",", 300) + "x",
	} {
		if _, err := read(text, ""); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWrittenCellsStayTextAndReadBack(t *testing.T) {
	header, rows := []string{"mark", "owner"}, [][]string{{"7380E2", "=1+1"}, {"012345", "a;@b"}, {"-", `say "x", 'y`}}
	var csv, xlsx bytes.Buffer
	must(0, sheet.WriteCSV(&csv, header, slices.Values(rows)))
	must(0, sheet.WriteXLSX(&xlsx, header, slices.Values(rows)))
	if !strings.Contains(csv.String(), "7380E2,'=1+1\n012345,a;'@b\n") {
		t.Errorf("a cell can run:\n%s", &csv)
	}
	for _, file := range []string{csv.String(), xlsx.String()} {
		if got := must(read(file, "")).Rows; !slices.EqualFunc(got, rows, func(r sheet.Row, want []string) bool { return slices.Equal(r.Cells, want) }) {
			t.Errorf("read back %+v", got)
		}
	}
	f := must(excelize.OpenReader(&xlsx))
	for _, cell := range []string{"A2", "B2", "A3"} {
		if must(f.GetCellType("Sheet1", cell)) != excelize.CellTypeInlineString || must(f.GetCellFormula("Sheet1", cell)) != "" {
			t.Errorf("%s is not text", cell)
		}
	}
}
