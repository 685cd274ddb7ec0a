package logbook

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/picture"
)

// How a salvage reads each kind of source.

func (s *Salvage) read(path string, advance func(count int) error) error {
	if filepath.Ext(path) == filepath.Ext(fileName) {
		return s.readDatabase(path, advance)
	}
	if _, err := os.Stat(path); err != nil {
		return err
	}
	err := eachLine(path, func(line []byte) error {
		s.settings.Stale = s.settings.Stale || bytes.HasPrefix(line, settingsLineStart)
		for _, part := range wholeParts(line) {
			s.offer(part)
		}
		// The number of a record that has been taken is settled later.
		if h, _ := glance(line); h.Digest == 0 || h.Digest != s.jobs[h.Job].digest {
			s.given = max(s.given, numberIn(line))
		}
		return advance(len(line) + 1)
	})
	for _, lines := range maps.Clone(s.unfinished) {
		for _, line := range slices.Backward(lines) {
			if h, _ := glance(line); s.jobs[h.Job].save < h.Save {
				s.readLine(line)
			}
		}
	}
	clear(s.unfinished)
	if s.Settings.Packed == nil {
		s.Settings = s.settings
	}
	return err
}

var lineStart = regexp.MustCompile(`\{"(?:number":\d+,"entry|signed|picture)":`)

// wholeParts returns a line, or the lines that damage has joined to it.
func wholeParts(line []byte) (parts [][]byte) {
	if json.Valid(line) {
		return [][]byte{line}
	}
	for at := lineStart.FindIndex(line); at != nil; at = lineStart.FindIndex(line) {
		var part json.RawMessage
		if json.NewDecoder(bytes.NewReader(line[at[0]:])).Decode(&part) == nil {
			parts = append(parts, part)
		}
		line = line[at[0]+max(len(part), 1):]
	}
	return parts
}

// offer puts off the lines with no place in the chain. Most are early saves, which take long to check.
func (s *Salvage) offer(line []byte) {
	switch h, job := glance(line); {
	case job == "" || bytes.Contains(line, []byte(`,"pictures":{`)):
		s.readLine(line)
	case s.jobs[h.Job].save >= h.Save:
		s.renumber(h)
	case h.Previous == tagOf(""):
		s.unfinished[h.Job] = append(s.unfinished[h.Job], bytes.Clone(line))
	default:
		s.readLine(line)
	}
}

// renumber takes a later line's number for an entry of the same file. A number is not signed, and a check writes a
// wrong one again.
func (s *Salvage) renumber(h held) {
	if r := s.jobs[h.Job]; r.source == len(s.Sources) && r.digest == h.Digest && h.Number > 0 {
		r.number = h.Number
		s.jobs[h.Job] = r
	}
}

func (s *Salvage) readDatabase(path string, advance func(count int) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	size, err := f.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	return eachRow(f, size, func() error { return advance(pageBytes) }, func(r row) {
		switch {
		case len(r.values) == 1:
			if e, err := proof.Open(r.values[0]); err == nil {
				s.take(numbered{r.id, e})
			}
		case len(r.values) == 2 && picture.Digest(r.values[1]) == string(r.values[0]):
			s.takePicture(r.values[1])
		}
	})
}

// openLine reads and checks an entry's line of a copy.
func openLine(line []byte) (numbered, error) {
	// Such a line is cut up without being parsed twice.
	if h, _ := glance(line); h.Number > 0 && line[len(line)-1] == '}' {
		e, err := proof.Open(line[bytes.Index(line, []byte(`{"signed"`)) : len(line)-1])
		return numbered{h.Number, e}, err
	}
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
	if len(line) == 0 || bytes.HasPrefix(line, []byte(markStart)) {
		return
	}
	if bytes.HasPrefix(line, []byte(`{"picture":`)) && json.Unmarshal(line, &l) == nil {
		s.takePicture(l.Picture)
	} else if n, err := openLine(line); err == nil {
		s.take(n)
	} else if e, err := proof.Open(line); err == nil {
		s.take(numbered{e.Number, e})
		s.promised = max(s.promised, e.Of)
		for _, data := range e.Pictures {
			s.takePicture(data)
		}
	}
}
