package logbook

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/picture"
)

// A Salvage is all that could be read of a logbook.
type Salvage struct {
	// Sources are the files that were read, and Unread what kept others from it.
	Sources []string
	Unread  []error

	jobs     map[string]numbered
	pictures map[string][]byte
}

// A numbered is an entry with the number that its logbook kept it under.
type numbered struct {
	number int
	proof.Entry
}

// Gather reads the database in dir, its copies, and any other copies or exports
// that are named. It changes no file, and takes only entries whose signatures hold.
func Gather(ctx context.Context, dir string, further, others []string) (*Salvage, error) {
	s := &Salvage{jobs: map[string]numbered{}, pictures: map[string][]byte{}}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return s, err
	}
	s.from(filepath.Join(dir, fileName), s.readDatabase)
	for _, path := range append(reachable(ctx, append([]string{filepath.Join(dir, copyName)}, furtherPaths(dir, further)...)), others...) {
		s.from(path, func(path string) error {
			return eachLine(path, 0, func(line []byte) error {
				s.readLine(line)
				return ctx.Err()
			})
		})
	}
	return s, ctx.Err()
}

func (s *Salvage) from(path string, read func(string) error) {
	switch err := read(path); {
	case err == nil:
		s.Sources = append(s.Sources, path)
	case !errors.Is(err, fs.ErrNotExist):
		s.Unread = append(s.Unread, err)
	}
}

func (s *Salvage) readDatabase(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	size, err := f.Seek(0, io.SeekEnd)
	eachRow(f, size, func(r row) {
		switch {
		case len(r.values) == 1:
			if e, err := proof.Open(r.values[0]); err == nil {
				s.take(numbered{r.id, e})
			}
		case len(r.values) == 2 && picture.Digest(r.values[1]) == string(r.values[0]):
			s.pictures[string(r.values[0])] = bytes.Clone(r.values[1])
		}
	})
	return err
}

// openLine reads and checks an entry's line of a copy.
func openLine(line []byte) (numbered, error) {
	var l copyLine
	if err := json.Unmarshal(line, &l); err != nil {
		return numbered{}, err
	}
	e, err := proof.Open(l.Entry)
	return numbered{l.Number, e}, err
}

// readLine takes a line of a copy or of an export.
func (s *Salvage) readLine(line []byte) {
	var l copyLine
	if n, err := openLine(line); err == nil {
		s.take(n)
	} else if e, err := proof.Open(line); err == nil {
		s.take(numbered{e.Number, e})
		for _, data := range e.Pictures {
			s.pictures[picture.Digest(data)] = data
		}
	} else if json.Unmarshal(line, &l) == nil && l.Picture != nil {
		s.pictures[picture.Digest(l.Picture)] = l.Picture
	}
}

// take keeps the last save of each job.
func (s *Salvage) take(n numbered) {
	if n.Save > s.jobs[n.Job].Save && n.Record.Recheck() == nil {
		s.jobs[n.Job] = n
	}
}

// Count returns how many records were found.
func (s *Salvage) Count() int { return len(s.jobs) }

// Export writes the records as an export. It returns what they show to be lost, which the export owns to.
func (s *Salvage) Export(w io.Writer) (losses []string, err error) {
	found := slices.SortedFunc(maps.Values(s.jobs), func(a, b numbered) int {
		return cmp.Or(a.number-b.number, a.Record.Started.Compare(b.Record.Started), cmp.Compare(a.Job, b.Job))
	})
	have := map[string]bool{"": true}
	for _, n := range found {
		have[n.Digest] = true
	}
	out := exporter{w: w, total: len(found), picture: func(digest string) []byte { return s.pictures[digest] }, written: map[string]bool{}}
	for _, n := range found {
		var lost []string
		if !have[n.Previous] {
			lost, losses = append(lost, n.Previous), append(losses, fmt.Sprintf("the record that was finished before record %d", n.number))
		}
		for _, a := range n.Record.Attachments() {
			if s.pictures[a.SHA256] == nil {
				lost, losses = append(lost, a.SHA256), append(losses, fmt.Sprintf("the picture %q of record %d", a.Name, n.number))
			}
		}
		if err := out.write(&n.Entry, lost); err != nil {
			return nil, err
		}
	}
	return losses, nil
}
