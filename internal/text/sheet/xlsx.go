package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"beaconbench/internal/text/printable"
	"beaconbench/internal/text/prose"
)

// A workbook may unpack to maxRatio times its size, or to smallUnpacked if that
// is more. Real ones unpack about tenfold.
const maxRatio, smallUnpacked = 100, 8 << 20

func unreadable(err error) error {
	return fmt.Errorf("the workbook cannot be read (%w). Save it again as XLSX or CSV", err)
}

// checkPacking trusts the stated sizes, since archive/zip reads no further than they say.
func checkPacking(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return unreadable(err)
	}
	if !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasPrefix(f.Name, "xl") }) {
		return errors.New("this is a ZIP archive or an ODS file, not an XLSX workbook. Save the list as XLSX or CSV")
	}
	limit := min(MaxUnpacked, max(smallUnpacked, maxRatio*uint64(len(data))))
	left := limit
	for _, f := range archive.File {
		if f.UncompressedSize64 > left {
			return fmt.Errorf("the workbook unpacks to over %d MB, the limit for a file of its size. Save the list alone as CSV", limit>>20)
		}
		left -= f.UncompressedSize64
	}
	return nil
}

func readXLSX(r io.Reader, o Options) (*Table, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return nil, err
	} else if len(data) > MaxBytes {
		return nil, fmt.Errorf("the workbook is over the limit of %d MB. Save the list as CSV, from which rows can be picked at any size", MaxBytes>>20)
	}
	if err := checkPacking(data); err != nil {
		return nil, err
	}
	f, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked, ShortDatePattern: "yyyy-mm-dd",
	})
	if err != nil {
		return nil, unreadable(err)
	}
	defer f.Close()
	name, warnings, err := chooseSheet(f, o)
	if err != nil {
		return nil, err
	}
	all, err := readSheet(f, name, MaxCells)
	if err != nil {
		return nil, err
	}
	t, err := all.table(o, true)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(t.unmerge(f, name), t.readNumbers(f, name, o)); err != nil {
		return nil, unreadable(err)
	}
	if err := all.pickUnder(Row{Number: t.top, Cells: t.Header}, o); err != nil {
		return nil, err
	}
	t.Rows = slices.DeleteFunc(t.Rows, func(r Row) bool {
		picked := all.picks(r.Number, r.Cells)
		if !picked && len(t.Passed) < sampleRows {
			t.Passed = append(t.Passed, r)
		}
		return !picked
	})
	t.Warnings = slices.Concat(warnings, t.hiddenRows())
	return t, nil
}

// chooseSheet returns the sheet named, or else the visible one with the best header.
func chooseSheet(f *excelize.File, o Options) (chosen string, warnings []prose.Text, err error) {
	names := f.GetSheetList()
	if o.Sheet != "" {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, o.Sheet) }); i >= 0 {
			return names[i], nil, nil
		}
		return "", nil, fmt.Errorf("there is no sheet %q. The sheets are %q", o.Sheet, names)
	}
	var lists []string
	most := 0
	for _, name := range names {
		if visible, _ := f.GetSheetVisible(name); !visible {
			continue
		}
		top, err := readSheet(f, name, headerDepth)
		if err != nil {
			return "", nil, err
		}
		_, known := top.header(o)
		if known > 0 {
			lists = append(lists, name)
		}
		if known > most {
			chosen, most = name, known
		}
	}
	if len(lists) > 1 {
		warnings = []prose.Text{prose.Sprintf("Of the sheets %q, only %q was read. Use ‹sheet› to choose another", lists, chosen)}
	}
	if chosen == "" {
		err = ErrNoHeader
	}
	return chosen, warnings, err
}

// readSheet reads up to limit filled rows, as they are shown.
func readSheet(f *excelize.File, name string, limit int) (c collector, err error) {
	rows, err := f.Rows(name)
	if err != nil {
		return c, unreadable(err)
	}
	defer rows.Close()
	for number := 1; len(c.rows) < limit && rows.Next(); number++ {
		if number > excelize.TotalRows {
			return c, errRows
		}
		hidden := rows.GetRowOpts().Hidden
		cells, err := rows.Columns()
		if err != nil {
			return c, unreadable(err)
		}
		before := len(c.rows)
		if err := c.add(number, cells); err != nil {
			return c, err
		}
		if len(c.rows) > before {
			c.rows[before].hidden = hidden
		}
	}
	if err := rows.Error(); err != nil {
		return c, unreadable(err)
	}
	return c, nil
}

// WriteXLSX writes a workbook of one sheet. Every cell is text, and is formatted
// as text, so that none runs as a formula or turns into a number when edited.
func WriteXLSX(w io.Writer, header []string, rows iter.Seq[[]string]) error {
	const name, textFormat, columnWidth = "Sheet1", 49, 20
	f := excelize.NewFile()
	defer f.Close()
	body, errBody := f.NewStyle(&excelize.Style{NumFmt: textFormat})
	style, errHead := f.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	stream, err := f.NewStreamWriter(name)
	if err := errors.Join(errBody, errHead, err); err != nil {
		return err
	}
	number := 0
	write := func(row []string) error {
		cells := make([]any, len(row))
		for i, text := range row {
			cells[i] = excelize.Cell{StyleID: style, Value: printable.Line(text)}
		}
		number++
		return stream.SetRow(fmt.Sprintf("A%d", number), cells)
	}
	if err := errors.Join(
		stream.SetColStyle(1, len(header), body),
		stream.SetColWidth(1, len(header), columnWidth),
		stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		write(header),
	); err != nil {
		return err
	}
	style = body
	for row := range rows {
		if err := write(row); err != nil {
			return err
		}
	}
	if err := stream.Flush(); err != nil {
		return err
	}
	return f.Write(w)
}

// WriteCSV writes a whole table through a [CSVWriter].
func WriteCSV(w io.Writer, header []string, rows iter.Seq[[]string]) error {
	out := NewCSVWriter(w)
	if err := out.Write(header); err != nil {
		return err
	}
	for row := range rows {
		if err := out.Write(row); err != nil {
			return err
		}
	}
	return out.Close()
}

// Write writes a table as a workbook if the ending is .xlsx, and else as CSV for a spreadsheet.
func Write(w io.Writer, ending string, header []string, rows iter.Seq[[]string]) error {
	if ending == ".xlsx" {
		return WriteXLSX(w, header, rows)
	}
	// Without a byte order mark, Excel reads UTF-8 as the local code page.
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	return WriteCSV(w, header, rows)
}
