package checklist

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/printable"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/textfile"
)

// The largest answers file, in bytes, and the most mistakes that are told of one.
const maxFile, maxMistakes = 1 << 20, 20

// Blank returns an answers file for the lists, with nothing answered.
func Blank(lists ...*List) string {
	var b strings.Builder
	comment := func(text string) {
		const width = 78
		line := "#"
		for word := range strings.FieldsSeq(printable.Line(text)) {
			if line != "#" && len([]rune(line+word)) >= width {
				b.WriteString(line + "\n")
				line = "#"
			}
			line += " " + word
		}
		if line != "#" {
			b.WriteString(line + "\n")
		}
	}
	comment(`After each = write pass, fail, n/a or the figure that an item asks for, and any note after a comma. Unless an item says "may be n/a", n/a needs a note that says why.`)
	for _, l := range lists {
		fmt.Fprintf(&b, "\n[%s]\n", l.Name)
		comment(l.Title + ", " + l.Interval())
		comment(l.Source)
		for _, item := range l.Items {
			b.WriteString("\n")
			comment(item.String())
			b.WriteString(item.Key + " =\n")
		}
	}
	return b.String()
}

// aside matches our own notes on how well a source is known. Stored records have these words too.
var aside = regexp.MustCompile(`(?i)(^at second hand: |, at second hand( \([^)]*\))?|[,;] (whose|its) [^;,]* not (seen|included)|; whether it still stands was not confirmed)`)

// Cited returns a source without our own notes on how well it is known.
func Cited(source string) string { return aside.ReplaceAllString(source, "") }

// Question returns the item as it is put to the technician in a job.
func (i Item) Question() string {
	i.Source = Cited(i.Source)
	return i.String()
}

// String returns the item with its source in full.
func (i Item) String() string {
	var asides []string
	if i.Source != "" {
		asides = append(asides, i.Source)
	}
	if i.IsMeasured() {
		asides = append(asides, strings.TrimSuffix("a figure in "+i.Unit+", "+i.Limits().Limits(), ", "))
	}
	if i.Optional {
		asides = append(asides, "may be n/a")
	}
	if asides == nil {
		return i.Text
	}
	return i.Text + " [" + strings.Join(asides, "; ") + "]"
}

// A place is an item of one of several lists.
type place struct{ list, item int }

// A sheet is an answers file as far as it has been read.
type sheet struct {
	lists []*List
	// section is the list that the last [heading] named, if there was one.
	section *List
	replies map[place]Reply
	// lines has where each item was first named, soundly or not.
	lines map[place]int
}

// ReadAnswers reads the answers to the lists from r, which errors call name.
// Every item must be answered, and every line understood.
func ReadAnswers(name string, r io.Reader, lists []*List) (_ []bench.Inspection, warnings []string, _ error) {
	data, err := io.ReadAll(io.LimitReader(textfile.NewReader(r), maxFile+1))
	if err != nil {
		return nil, nil, fmt.Errorf("the answers cannot be read: %w", err)
	}
	if len(data) > maxFile {
		return nil, nil, fmt.Errorf("%s is larger than %d MiB, which is the limit for an answers file", name, maxFile>>20)
	}
	if bytes.ContainsRune(data, 0) {
		return nil, nil, fmt.Errorf("%s is not an answers file. Save it as text or CSV; the checklists command prints a blank one", name)
	}
	// Keys and answers are ASCII, so a wrong guess can harm only a note.
	page, _ := textfile.GuessPage(string(data))
	s := sheet{lists: lists, replies: map[place]Reply{}, lines: map[place]int{}}
	var mistakes []error
	lines := bufio.NewScanner(bytes.NewReader(data))
	lines.Buffer(nil, len(data)+1)
	lines.Split(textfile.ScanLines)
	for n := 1; lines.Scan() && len(mistakes) < maxMistakes; n++ {
		line, guessed := lines.Text(), !utf8.Valid(lines.Bytes())
		if guessed {
			line = page.Decode(line)
		}
		note, err := s.take(n, line)
		if err != nil {
			mistakes = append(mistakes, fmt.Errorf("%s:%d: %w", name, n, err))
		} else if guessed && len(note) != len([]rune(note)) {
			warnings = append(warnings, fmt.Sprintf("%s:%d is not UTF-8. Read as Windows-%s, its note is %q. If that is wrong, save the file as UTF-8.", name, n, page.Name, note))
		}
	}
	if len(mistakes) < maxMistakes {
		mistakes = append(mistakes, s.missing(name)...)
	}
	if len(mistakes) > 0 {
		return nil, nil, errors.Join(mistakes...)
	}
	inspections := make([]bench.Inspection, len(lists))
	for i, l := range lists {
		replies := make([]Reply, len(l.Items))
		for j := range replies {
			replies[j] = s.replies[place{i, j}]
		}
		if inspections[i], err = l.Answered(replies); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return inspections, warnings, nil
}

func (s *sheet) missing(name string) (mistakes []error) {
	for i, l := range s.lists {
		var keys []string
		for j, item := range l.Items {
			if s.lines[place{i, j}] == 0 {
				keys = append(keys, item.Key)
			}
		}
		if keys != nil {
			mistakes = append(mistakes, fmt.Errorf("%s has no answer to these items of %s: %s. Add a line for each, such as %s = pass", name, l.Name, strings.Join(keys, ", "), keys[0]))
		}
	}
	return mistakes
}

var (
	// Tabs may line up an equals sign or a colon. Otherwise two separators are an
	// empty cell, and the note after it is no answer.
	keyEnd = regexp.MustCompile(`\s*[=:]\s*|[,;\t]`)
	// preamble is a spreadsheet's row of headings, or its word on the separator.
	preamble = regexp.MustCompile(`(?i)^(sep=.?$|"?(key|item|check)"?\s*[=:,;\t]\s*"?(answer|result)\b)`)
)

// take reads line n, and returns its note.
func (s *sheet) take(n int, line string) (note string, err error) {
	line = strings.Trim(line, padding+"\ufeff\x1a")
	bare := strings.TrimLeft(line, `"`)
	switch {
	case strings.Trim(bare, padding+`"`) == "", strings.HasPrefix(bare, "#"), preamble.MatchString(line):
		return "", nil
	case strings.HasPrefix(bare, "["):
		return "", s.enter(strings.Trim(bare, padding+`"[]`))
	}
	key, rest := line, ""
	if at := keyEnd.FindStringIndex(line); at != nil {
		key, rest = line[:at[0]], line[at[1]:]
	}
	at, err := s.find(unquote(key))
	if err != nil {
		return "", err
	}
	item, first := s.lists[at.list].Items[at.item], s.lines[at]
	if first == 0 {
		s.lines[at] = n
	}
	reply, err := item.Parse(rest)
	if before, ok := s.replies[at]; err == nil && ok && before != reply {
		err = fmt.Errorf("line %d has a different answer. Keep only one", first)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", item.Key, err)
	}
	s.replies[at] = reply
	return reply.Note, nil
}

func (s *sheet) enter(name string) error {
	i := slices.IndexFunc(s.lists, func(l *List) bool { return fold(l.Name) == fold(name) })
	if i < 0 {
		s.section = nil
		return prose.Errorf("%q is not a checklist of this job. Use ‹checklist› to add it, or remove its answers", name)
	}
	s.section = s.lists[i]
	return nil
}

// find returns the item that a key names: that of the section, or else the only one.
func (s *sheet) find(key string) (place, error) {
	var found []place
	var known []string
	for i, l := range s.lists {
		switch j := l.index(key); {
		case j >= 0 && l == s.section:
			return place{i, j}, nil
		case j >= 0:
			found = append(found, place{i, j})
		}
		for _, item := range l.Items {
			known = append(known, item.Key)
		}
	}
	switch len(found) {
	case 0:
		return place{}, fmt.Errorf("%.40q is not an item. Write KEY = ANSWER with one of %s, or begin a comment with #", key, strings.Join(known, ", "))
	case 1:
		return found[0], nil
	}
	return place{}, fmt.Errorf("%q is an item of several checklists. Put it under a heading such as [%s]", key, s.lists[found[0].list].Name)
}
