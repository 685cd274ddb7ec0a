package proof

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"

	"beaconbench/internal/text/picture"
	"beaconbench/internal/text/textfile"
)

// MaxLine is the longest line of an export, in bytes. It has room for the pictures of a record from before they had a limit.
const MaxLine = 1 << 30

// Lines yields the lines of an export that are not blank, with their numbers. A
// line is good only until the next. The function returned gives any error afterwards.
func Lines(r io.Reader) (iter.Seq2[int, []byte], func() error) {
	scanner := bufio.NewScanner(textfile.NewReader(r))
	scanner.Buffer(make([]byte, 1<<20), MaxLine)
	// A long line comes in many pieces, and only the last is searched for its end.
	searched := 0
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if !atEOF && bytes.IndexByte(data[searched:], '\n') < 0 && bytes.IndexByte(data[searched:], '\r') < 0 {
			searched = len(data)
			return 0, nil, nil
		}
		searched = 0
		return textfile.ScanLines(data, atEOF)
	})
	lines := func(yield func(int, []byte) bool) {
		for n := 1; scanner.Scan(); n++ {
			if line := bytes.TrimSpace(scanner.Bytes()); len(line) > 0 && !yield(n, line) {
				return
			}
		}
	}
	return lines, func() error {
		if errors.Is(scanner.Err(), bufio.ErrTooLong) {
			return fmt.Errorf("a line is longer than %d MiB, so this is not an export", MaxLine>>20)
		}
		return scanner.Err()
	}
}

// An Audit checks entries one by one, and then as a whole. The zero Audit is ready.
type Audit struct {
	// Count is how many entries there were, and Keys how many sound ones each key signed.
	Count int
	Keys  map[string]int
	// Unsound is how many had something wrong.
	Unsound int

	promised int
	digests  map[string]bool
	// follows and needs map a digest that must be there to the record that names it.
	follows, needs map[string]int
	pictures       map[string]bool
	excused        []string
}

// Check opens one line, and returns all that is wrong with it.
func (a *Audit) Check(line []byte) (Entry, []string) {
	e, problems := a.check(line)
	if a.Excuse(e.Lost); problems != nil {
		a.Unsound++
	}
	return e, problems
}

// Excuse takes note of entries and pictures that a salvage has owned to be lost.
func (a *Audit) Excuse(digests []string) { a.excused = append(a.excused, digests...) }

func (a *Audit) check(line []byte) (Entry, []string) {
	if a.Count++; a.Keys == nil {
		a.Keys, a.digests, a.follows, a.needs, a.pictures = map[string]int{}, map[string]bool{}, map[string]int{}, map[string]int{}, map[string]bool{}
	}
	e, err := Open(line)
	// An altered entry is reported as that, and not again as a gap in the chain.
	a.digests[e.Digest], a.promised = true, max(a.promised, e.Of)
	if err != nil {
		return e, []string{err.Error()}
	}
	a.Keys[e.Fingerprint]++
	if e.Previous != "" {
		a.follows[e.Previous] = e.Number
	}
	for _, attached := range e.Record.Attachments() {
		a.needs[attached.SHA256] = e.Number
	}
	problems := e.Record.Recheck()
	for digest, data := range e.Pictures {
		if err := a.Picture(digest, data); err != nil {
			problems = append(problems, err.Error())
		}
	}
	return e, problems
}

// Picture checks a picture that goes with the entries.
func (a *Audit) Picture(digest string, data []byte) error {
	if a.pictures != nil {
		a.pictures[digest] = true
	}
	if picture.Digest(data) != digest {
		return fmt.Errorf("the picture %.16s has been altered", digest)
	}
	return nil
}

// Has reports whether an entry with the digest was among those checked.
func (a *Audit) Has(digest string) bool { return a.digests[digest] }

// Gaps returns what is missing from entries that should be a whole logbook, but for its [Audit.Losses].
func (a *Audit) Gaps() []string {
	gaps := a.absent(false, "the chain is broken: the entry before record %d has been removed or replaced", "a picture of record %d is missing")
	if a.Lacking() > 0 {
		gaps = append(gaps, fmt.Sprintf("the export had %d entries, and only %d are left", a.promised, len(a.digests)))
	}
	return gaps
}

// Lacking returns how many entries are missing of those that say that they belong together.
func (a *Audit) Lacking() int { return max(a.promised-len(a.digests), 0) }

// Losses returns the gaps that are excused. Nobody signs an excuse, so they still fail a check.
func (a *Audit) Losses() []string {
	return a.absent(true, "the entry before record %d is missing: it was in no copy when the records were recovered",
		"a picture of record %d is missing: it was in no copy when the records were recovered")
}

func (a *Audit) absent(excused bool, entry, picture string) (found []string) {
	list := func(wanted map[string]int, have map[string]bool, format string) {
		for _, digest := range slices.Sorted(maps.Keys(wanted)) {
			if !have[digest] && slices.Contains(a.excused, digest) == excused {
				found = append(found, fmt.Sprintf(format, wanted[digest]))
			}
		}
	}
	list(a.follows, a.digests, entry)
	list(a.needs, a.pictures, picture)
	return found
}

// Whole reports whether the entries claim to be a whole logbook, as an export's
// do, and not single records taken from their pages.
func (a *Audit) Whole() bool { return a.promised > 0 }
