package fleet_test

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"testing"

	"beaconbench/internal/fleet"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/printable"
	"beaconbench/internal/text/sheet"
)

func FuzzList(f *testing.F) {
	f.Add("mark,rules,hex id,kind,unit\n4X-NIV,IL," + niv + "\nSE-LFV,SE,,survival,2\n")
	f.Add("sep=;\r\nFleet\r\n\r\nMode S;Country;GPS;S/N;Note\r\n7.38E+05;428;yes;1;\"=1+1\n\x1b[2J\"\r\n")
	f.Add("Reg\tRules\tOwner\tTAC\tSerial\tOperator\r4X\x96NIV\til\t\xe9\xf9\xf8\t100\t5\tELY")
	f.Add("\xff\xfem\x00a\x00r\x00k\x00\n\x00N\x001\x00")
	s := must(shop.At(f.TempDir()))
	f.Cleanup(func() { must(0, s.Close()) })
	f.Fuzz(func(t *testing.T, text string) { workOn(t, s, []byte(text)) })
}

// FuzzWorkbook varies a sheet's XML, which a change to the packed bytes would seldom reach.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" t="inlineStr"><is><t>address</t></is></c><c r="C1" t="str"><v>hex id</v></c></row>` +
		`<row r="3"><c r="A3" s="1"><v>738000</v></c><c r="B3" t="s"><v>0</v></c><c r="C3" t="e"><f>1/0</f><v>#DIV/0!</v></c></row>`)
	var blank bytes.Buffer
	must(0, sheet.WriteXLSX(&blank, []string{"mark"}, slices.Values([][]string{})))
	parts := must(zip.NewReader(bytes.NewReader(blank.Bytes()), int64(blank.Len())))
	s := must(shop.At(f.TempDir()))
	f.Cleanup(func() { must(0, s.Close()) })
	f.Fuzz(func(t *testing.T, rows string) {
		var packed bytes.Buffer
		w := zip.NewWriter(&packed)
		for _, part := range parts.File {
			if strings.HasSuffix(part.Name, "/sheet1.xml") {
				must(io.WriteString(must(w.CreateHeader(&zip.FileHeader{Name: part.Name})), "<worksheet><sheetData>"+rows+"</sheetData></worksheet>"))
			} else {
				must(0, w.Copy(part))
			}
		}
		must(0, w.Close())
		workOn(t, s, packed.Bytes())
	})
}

// workOn plans and audits a file, if it is a list.
func workOn(t *testing.T, s *shop.Shop, file []byte) {
	t.Helper()
	l, err := fleet.Read(bytes.NewReader(file), fleet.Options{})
	if err != nil {
		return
	}
	must(0, l.Plan(t.Context(), s))
	for i := range l.Rows {
		if r := &l.Rows[i]; !r.Faulty() && !r.Plan.Message.Sound() {
			t.Errorf("row %d has neither a fault nor a sound code", r.Number)
		}
	}
	var out bytes.Buffer
	report := l.PlanReport()
	must(0, sheet.WriteCSV(&out, report.Header(), report.Rows()))
	for _, cell := range slices.Concat(must(csv.NewReader(&out).ReadAll())...) {
		if strings.IndexAny(cell, "=@") == 0 || strings.ContainsFunc(strings.ReplaceAll(cell, "\n", ""), printable.Acts) {
			t.Errorf("the cell %q could act", cell)
		}
	}
	_ = must(fleet.Read(bytes.NewReader(file), fleet.Options{})).Audit(t.Context(), s) // A list with no IDs is refused.
}
