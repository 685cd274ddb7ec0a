// Package tomlfile reads the TOML files that users write, and reports each
// mistake by its line.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"

	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/textfile"
)

// MaxSize is the largest file that is read, in bytes.
const MaxSize = 1 << 20

// A File is a file that has been decoded, kept for finding its lines.
type File struct {
	name  string
	lines []string
}

// ReadFile decodes the file at path into v.
func ReadFile[T any](path string, v *T) (File, error) {
	f, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer f.Close()
	return Read(path, f, v)
}

// ReadFS decodes a file of fsys into v.
func ReadFS[T any](fsys fs.FS, name string, v *T) (File, error) {
	f, err := fsys.Open(name)
	if err != nil {
		return File{}, err
	}
	defer f.Close()
	return Read(name, f, v)
}

// Read decodes r, which errors call name, into v. It takes UTF-8 and UTF-16 with
// any line ends. A key that v does not have is an error.
func Read[T any](name string, r io.Reader, v *T) (File, error) {
	data, err := io.ReadAll(io.LimitReader(textfile.NewReader(r), MaxSize+1))
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", name, err)
	}
	if len(data) > MaxSize {
		return File{}, fmt.Errorf("%s is larger than %d MiB, which is too large for this kind of file. Check that it is the right file", name, MaxSize>>20)
	}
	data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	f := File{name, strings.Split(string(data), "\n")}
	for i, line := range f.lines {
		if !utf8.ValidString(line) {
			return f, f.at(i+1, "the text is in a Windows code page. Save the file as UTF-8")
		}
	}
	data = bareDate.ReplaceAll(data, []byte(`$1"$2"$3`))
	err = toml.NewDecoder(bytes.NewReader(data)).DisallowUnknownFields().Decode(v)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return f, f.at(line, fmt.Sprintf("%q is not a key of this kind of file. Check its spelling", strings.Join(unknown.Errors[0].Key(), ".")))
	}
	if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := bad.Position()
		return f, f.at(line, f.explain(line, bad))
	}
	if err != nil {
		return f, fmt.Errorf("%s: %w", name, err)
	}
	return f, nil
}

// Dates are read as text, in any spelling, so one without quotes is given them.
var bareDate = regexp.MustCompile(`(?m)^([ \t]*[\w-]+[ \t]*=[ \t]*)(\d{4}-\d\d-\d\d)([ \t]*(?:#.*)?)$`)

var wrongType = regexp.MustCompile(`cannot (?:decode|store) (?:TOML |an? )?(\w+).* (?:of type|into|in an?) (\S+)$`)

// explain rewords what the decoder says in Go's terms.
func (f File) explain(line int, err error) string {
	text := strings.TrimPrefix(err.Error(), "toml: ")
	if m := wrongType.FindStringSubmatch(text); m != nil {
		wanted := "text in quotes"
		switch goType := m[2]; {
		case strings.HasPrefix(goType, "[]"):
			wanted = "a list in square brackets"
		case goType == "bool":
			wanted = "true or false"
		case strings.Contains(goType, "int"), strings.Contains(goType, "float"), strings.HasSuffix(goType, "Country"):
			wanted = "a number"
		}
		return fmt.Sprintf("this value is of type %s, but must be %s", m[1], wanted)
	}
	if line >= 1 && line <= len(f.lines) && strings.ContainsAny(f.lines[line-1], "“”„‘’\u00a0") {
		return text + `. Use straight quotes (") and plain spaces, not a word processor's`
	}
	return text
}

// A Place is a key in the file: at its top, in a table, or in one of an array
// of tables. With no Key it is the table's header.
type Place struct {
	Table string
	Index int
	Key   string
}

// Errorf returns an error at the line of p, or of its table if the key is missing.
func (f File) Errorf(p Place, format string, args ...any) error {
	return prose.Errorf("%s, line %d: %s", f.name, f.line(p), prose.Sprintf(format, args...))
}

func (f File) at(line int, text string) error {
	return fmt.Errorf("%s, line %d: %s", f.name, line, text)
}

var (
	header     = regexp.MustCompile(`^\s*\[\[?\s*([\w.-]+)\s*\]\]?\s*(#.*)?$`)
	assignment = regexp.MustCompile(`^\s*"?([\w-]+)"?\s*=`)
)

func (f File) line(p Place) int {
	found, seen, inside := 1, 0, p.Table == ""
	for i, line := range f.lines {
		if m := header.FindStringSubmatch(line); m != nil {
			if inside = m[1] == p.Table && seen == p.Index; inside {
				found = i + 1
			}
			if m[1] == p.Table {
				seen++
			}
		} else if m := assignment.FindStringSubmatch(line); inside && m != nil && m[1] == p.Key {
			return i + 1
		}
	}
	return found
}
