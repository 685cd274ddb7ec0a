package shop

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/safefile"
)

// A FileKind is what a file holds, as far as writing over it is concerned.
type FileKind string

// The kinds.
const (
	NoFile      FileKind = ""
	PDF         FileKind = "a PDF"
	Export      FileKind = "an export of records"
	LogbookFile FileKind = "a records database, or its copy"
	Text        FileKind = "plain text"
	CSV         FileKind = "CSV"
	XLSX        FileKind = "a workbook"
	OtherFile   FileKind = "a file of another kind"
)

// endings are those that a kind of file may have, the usual one first. Under
// OtherFile are those of formats that nothing here writes.
var endings = map[FileKind][]string{
	PDF:       {".pdf"},
	Export:    {".jsonl", ".json", ".ndjson", ".txt"},
	Text:      {".txt", ".md"},
	CSV:       {".csv", ".txt"},
	XLSX:      {".xlsx"},
	OtherFile: strings.Fields(".png .jpg .jpeg .gif .bmp .tif .tiff .webp .heic .svg .ps .eps .xps .zpl .doc .docx .odt .rtf .htm .html .xml .xls .ods .tsv .zip .gz .db .sqlite .wav"),
}

// CheckEnding refuses a name that promises another format. An ending that promises none is the user's affair.
func (k FileKind) CheckEnding(path string) error {
	ending := strings.ToLower(filepath.Ext(path))
	for _, known := range endings {
		if slices.Contains(known, ending) && !slices.Contains(endings[k], ending) {
			return fmt.Errorf("%s would contain %s, which does not match the extension %s. End its name in %s", path, k, ending, endings[k][0])
		}
	}
	return nil
}

// TableKind returns the kind of table that a file's name asks for.
func TableKind(path string) (FileKind, error) {
	kind, ok := map[string]FileKind{".pdf": PDF, ".csv": CSV, ".xlsx": XLSX}[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return kind, fmt.Errorf("the name %s has no known extension. End it in .pdf, .csv or .xlsx", path)
	}
	return kind, nil
}

// KindOf looks at the start of a file. An empty one, or a device, is no file.
func KindOf(path string) FileKind {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return NoFile
	}
	f, err := os.Open(path)
	if err != nil {
		return OtherFile
	}
	defer f.Close()
	start, _ := io.ReadAll(io.LimitReader(f, 16))
	switch {
	case bytes.HasPrefix(start, []byte("%PDF-")):
		return PDF
	case bytes.Contains(start, []byte(`{"signed":`)):
		return Export
	case bytes.HasPrefix(start, []byte("SQLite format")), bytes.HasPrefix(start, []byte("\n{\"number\":")), bytes.HasPrefix(start, []byte("\n{\"picture\":")):
		return LogbookFile
	}
	return OtherFile
}

// An Output is the path of a file that may be written.
type Output string

// Output refuses a file that cannot be written, or that must not be written
// over: the shop's own data, or what a slip of the name would destroy.
func (s *Shop) Output(path string, kind FileKind) (Output, error) {
	if err := kind.CheckEnding(path); err != nil {
		return "", err
	}
	if info, err := os.Stat(path); err == nil {
		for _, own := range append(logbook.Files(s.Dir), s.settingsPath()) {
			if other, err := os.Stat(own); err == nil && os.SameFile(info, other) {
				return "", fmt.Errorf("%s is the shop's own data, and must not be overwritten. Name another file", path)
			}
		}
	}
	switch old := KindOf(path); {
	case old == NoFile, old == kind:
	case old == OtherFile && (kind != PDF || strings.EqualFold(filepath.Ext(path), ".pdf")):
	default:
		return "", fmt.Errorf("%s is %s, which would be lost. Name another file, or delete that one first", path, old)
	}
	return Output(path), safefile.Probe(path)
}

// Write makes the file, and replaces an old one only when that is whole.
func (o Output) Write(render func(io.Writer) error) error { return safefile.Write(string(o), render) }
