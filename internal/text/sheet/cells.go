package sheet

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"beaconbench/internal/text/prose"

	"github.com/xuri/excelize/v2"
)

// unmerge gives each row the value of a merged cell that spans it. Across
// columns it is not repeated, since it cannot mean two things.
func (t *Table) unmerge(f *excelize.File, name string) error {
	merged, err := f.GetMergeCells(name, true)
	if err != nil {
		return err
	}
	for _, m := range merged {
		left, top, errStart := excelize.CellNameToCoordinates(m.GetStartAxis())
		_, bottom, errEnd := excelize.CellNameToCoordinates(m.GetEndAxis())
		if errStart != nil || errEnd != nil || top <= t.top || left > len(t.Header) {
			continue
		}
		i, filled := slices.BinarySearchFunc(t.Rows, top, func(r Row, number int) int { return r.Number - number })
		var value string
		if filled {
			value = t.Rows[i].Cells[left-1]
		}
		for ; i < len(t.Rows) && t.Rows[i].Number <= bottom; i++ {
			t.Rows[i].Cells[left-1] = value
		}
	}
	return nil
}

// disguised matches a whole number as a format may show it: in powers of ten, in thousands, or with decimals.
var disguised = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d(\.\d+)?[eE]\+\d+|\d{1,3}(,\d{3})+(\.0+)?|\d{5,}\.0+)$`)
})

// readNumbers puts stored numbers in the place of their formatted text: all
// those of the Exact columns, and elsewhere whole numbers that are disguised.
func (t *Table) readNumbers(f *excelize.File, name string, o Options) error {
	// A spreadsheet keeps 15 digits, so a longer number has lost some for good.
	const longest = 1e15
	for column, heading := range t.Header {
		exact := o.Exact != nil && o.Exact(heading)
		for i := range t.Rows {
			row := &t.Rows[i]
			if shown := row.Cells[column]; shown == "" || !exact && !(strings.ContainsAny(shown, "+,.") && disguised().MatchString(shown)) {
				continue
			}
			stored, err := storedNumber(f, name, column, row.Number)
			if err != nil {
				return err
			}
			if v, err := strconv.ParseFloat(stored, 64); exact && stored != "" {
				row.Cells[column], row.Numeric = stored, append(row.Numeric, column)
			} else if err == nil && v == math.Trunc(v) && v < longest {
				row.Cells[column] = strconv.FormatFloat(v, 'f', 0, 64)
			}
		}
	}
	return nil
}

// storedNumber returns "" for a cell that holds anything else.
func storedNumber(f *excelize.File, name string, column, number int) (string, error) {
	cell, err := excelize.CoordinatesToCellName(column+1, number)
	if err != nil {
		return "", err
	}
	if kind, err := f.GetCellType(name, cell); err != nil || kind != excelize.CellTypeNumber && kind != excelize.CellTypeUnset {
		return "", err
	}
	return f.GetCellValue(name, cell, excelize.Options{RawCellValue: true})
}

// hiddenRows warns of the rows that were read though the spreadsheet does not show them.
func (t *Table) hiddenRows() []prose.Text {
	const named = 8
	var numbers []string
	for _, r := range t.Rows {
		if r.hidden {
			numbers = append(numbers, strconv.Itoa(r.Number))
		}
	}
	const cure = "hidden in the workbook, and read like the others. Delete a row that should not count"
	switch n := len(numbers); {
	case n == 1:
		return []prose.Text{prose.Sprintf("Row %s is %s", numbers[0], cure)}
	case n > named:
		return []prose.Text{prose.Sprintf("Rows %s and %d more are %s", strings.Join(numbers[:named], ", "), n-named, cure)}
	case n > 0:
		return []prose.Text{prose.Sprintf("Rows %s are %s", strings.Join(numbers, ", "), cure)}
	}
	return nil
}
