package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"beaconbench/internal/text/safefile"
)

// The files that the user names.

// A fileKind is what a file holds, as far as writing over it is concerned.
type fileKind string

const (
	noFile      fileKind = ""
	pdfFile     fileKind = "a PDF"
	exportFile  fileKind = "an export of records"
	logbookFile fileKind = "a logbook, or its copy"
	textFile    fileKind = "plain text"
	csvFile     fileKind = "CSV"
	xlsxFile    fileKind = "a workbook"
	otherFile   fileKind = "a file of another kind"
)

// endings are those that a kind of file may have, the usual one first. Under
// otherFile are those of formats that nothing here writes.
var endings = map[fileKind][]string{
	pdfFile:    {".pdf"},
	exportFile: {".jsonl", ".json", ".ndjson", ".txt"},
	textFile:   {".txt", ".md"},
	csvFile:    {".csv", ".txt"},
	xlsxFile:   {".xlsx"},
	otherFile:  strings.Fields(".png .jpg .jpeg .gif .bmp .tif .tiff .webp .heic .svg .ps .eps .xps .zpl .doc .docx .odt .rtf .htm .html .xml .xls .ods .tsv .zip .gz .db .sqlite .wav"),
}

// checkEnding refuses a name that promises another format. An ending that promises none is the user's affair.
func (k fileKind) checkEnding(path string) error {
	ending := strings.ToLower(filepath.Ext(path))
	for _, known := range endings {
		if slices.Contains(known, ending) && !slices.Contains(endings[k], ending) {
			return fmt.Errorf("%s would hold %s, which is not what %s means. End its name in %s", path, k, ending, endings[k][0])
		}
	}
	return nil
}

// kindOf looks at the start of a file. An empty one, or a device, is no file.
func kindOf(path string) fileKind {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return noFile
	}
	f, err := os.Open(path)
	if err != nil {
		return otherFile
	}
	defer f.Close()
	start, _ := io.ReadAll(io.LimitReader(f, 16))
	switch {
	case bytes.HasPrefix(start, []byte("%PDF-")):
		return pdfFile
	case bytes.Contains(start, []byte(`{"signed":`)):
		return exportFile
	case bytes.HasPrefix(start, []byte("SQLite format")), bytes.HasPrefix(start, []byte("\n{\"number\":")), bytes.HasPrefix(start, []byte("\n{\"picture\":")):
		return logbookFile
	}
	return otherFile
}

// checkOutput refuses a file that cannot be written, or that must not be written
// over: the shop's own data, or what a slip of the name would destroy.
func (a *app) checkOutput(path string, kind fileKind) error {
	if err := kind.checkEnding(path); err != nil {
		return err
	}
	if info, err := os.Stat(path); err == nil {
		for _, own := range a.shop.Files() {
			if other, err := os.Stat(own); err == nil && os.SameFile(info, other) {
				return fmt.Errorf("%s is the shop's own data, and must not be written over. Name another file", path)
			}
		}
	}
	switch old := kindOf(path); {
	case old == noFile, old == kind:
	case old == otherFile && (kind != pdfFile || strings.EqualFold(filepath.Ext(path), ".pdf")):
	default:
		return fmt.Errorf("%s is %s, which would be lost. Name another file, or delete that one first", path, old)
	}
	return safefile.Probe(path)
}

// writeDocument saves what render writes, and passes on its warnings.
func (a *app) writeDocument(path string, kind fileKind, render func(io.Writer) (warnings []string, err error)) error {
	if err := a.checkOutput(path, kind); err != nil {
		return err
	}
	err := safefile.Write(path, func(w io.Writer) error {
		warnings, err := render(w)
		a.warn(warnings...)
		return err
	})
	if err == nil {
		a.progress("Wrote %s", path)
	}
	return failed(err)
}

// openInput opens a file that the user names, or standard input for -.
func (a *app) openInput(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(a.stdin), nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder. Name the file in it", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("the file cannot be read: %w. Check its name", err)
	}
	return f, nil
}
