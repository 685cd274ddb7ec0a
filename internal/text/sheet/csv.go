// Package sheet reads and writes tables as spreadsheets keep them.
package sheet

import (
	"encoding/csv"
	"io"
	"strings"
	"unicode/utf8"

	"beaconbench/internal/text/printable"
)

// A CSVWriter writes rows in which no cell can run as a formula, or act on a terminal.
type CSVWriter struct {
	csv *csv.Writer
	row []string
}

// NewCSVWriter returns a writer of UTF-8 with commas.
func NewCSVWriter(w io.Writer) *CSVWriter { return &CSVWriter{csv: csv.NewWriter(w)} }

// Write writes one row.
func (w *CSVWriter) Write(row []string) error {
	w.row = w.row[:0]
	for _, cell := range row {
		w.row = append(w.row, Inert(cell))
	}
	return w.csv.Write(w.row)
}

// Close writes what is still buffered.
func (w *CSVWriter) Close() error {
	w.csv.Flush()
	return w.csv.Error()
}

// Inert puts an apostrophe before text that a spreadsheet would take for a
// formula. Where the list separator is a semicolon, a cell also begins after one.
func Inert(cell string) string {
	cell = printable.Line(cell)
	if !runs(cell) && !strings.Contains(cell, ";") {
		return cell
	}
	parts := strings.Split(cell, ";")
	for i, part := range parts {
		if runs(part) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// plain undoes [Inert], and the ="0123" by which other programs keep a cell as text.
func plain(cell string) string {
	if inner, ok := strings.CutPrefix(cell, `="`); ok && inner != "" && strings.Index(inner, `"`) == len(inner)-1 {
		return inner[:len(inner)-1]
	}
	if !strings.Contains(cell, "'") {
		return cell
	}
	parts := strings.Split(cell, ";")
	for i, part := range parts {
		if rest, ok := strings.CutPrefix(part, "'"); ok && runs(rest) {
			parts[i] = rest
		}
	}
	return strings.Join(parts, ";")
}

func runs(text string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(text, ` "`))
	return strings.ContainsRune("=+-@＝＋－＠", first)
}
