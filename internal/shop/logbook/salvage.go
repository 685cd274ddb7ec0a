package logbook

import (
	"cmp"
	"context"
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
	"beaconbench/internal/text/safefile"
)

// A Salvage is all that could be read of a logbook. It waits in a temporary file, until it is closed.
type Salvage struct {
	// Sources are the files that were read, and Unread what kept others from it.
	Sources []string
	Unread  []error
	// Settings are those of the first source that has any.
	Settings SavedSettings

	spool *safefile.Scratch
	// spooled is the spool's size, and err why it could not be written.
	spooled  int64
	err      error
	jobs     map[tag]rescued
	pictures map[string]span
	// unfinished are lines that are checked only if no later save comes, and settings the last of this source.
	unfinished map[tag][][]byte
	settings   SavedSettings
	// given is the highest number that a line speaks of, and promised the most records that an export says it has.
	given, promised int
}

// SavedSettings are the last sound ones of a source. Stale is set if it has later ones, which are damaged.
type SavedSettings struct {
	Packed []byte
	Source string
	Stale  bool
}

// A span is a place in the spool.
type span struct{ at, length int64 }

// A rescued is the last save of a job.
type rescued struct {
	span
	// number is the one that its logbook kept it under, signed the one that it prints with, and source counts the files
	// before its own.
	number, signed, save, source int
	started                      int64
	job, digest                  tag
	previous                     string
	pictures                     []string
}

// A numbered is an entry with the number that its logbook kept it under.
type numbered struct {
	number int
	proof.Entry
}

// Gather reads the database in dir, its copies, and any other databases, copies or exports that are named.
// It changes no file, and takes only entries whose signatures hold. progress is told of the bytes read.
func Gather(ctx context.Context, dir string, further, others []string, progress func(done, total int)) (*Salvage, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	s := &Salvage{jobs: map[tag]rescued{}, pictures: map[string]span{}, unfinished: map[tag][][]byte{}}
	if s.spool, err = safefile.NewScratch(); err != nil {
		return nil, err
	}
	paths := unique(slices.Concat([]string{filepath.Join(dir, fileName)},
		reachable(ctx, []string{filepath.Join(dir, copyName)}), namesOf(dir, further).all(ctx), others))
	var done, total int
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			total += int(info.Size())
		}
	}
	advance := func(count int) error {
		done += count
		progress(min(done, total), total)
		return cmp.Or(s.err, ctx.Err())
	}
	for _, path := range paths {
		s.settings = SavedSettings{Source: path}
		switch err := s.read(path, advance); {
		case s.err != nil || ctx.Err() != nil:
			return nil, errors.Join(cmp.Or(s.err, ctx.Err()), s.Close())
		case err == nil:
			s.Sources = append(s.Sources, path)
		case !errors.Is(err, fs.ErrNotExist):
			s.Unread = append(s.Unread, err)
		}
	}
	s.settle()
	return s, nil
}

// Close lets go of what was gathered.
func (s *Salvage) Close() error { return s.spool.Close() }

// settle gives a record the number that it was signed with, if that is free and the chain puts it there.
// Its line's number was then damaged.
func (s *Salvage) settle() {
	digests := make(map[int]tag, len(s.jobs))
	for _, r := range s.jobs {
		digests[r.number] = r.digest
	}
	for job, r := range s.jobs {
		if digests[r.signed] == 0 && digests[r.signed-1] == tagOf(r.previous) {
			r.number = r.signed
			s.jobs[job] = r
		}
	}
}

// take keeps the last save of each job.
func (s *Salvage) take(n numbered) {
	job := tagOf(n.Job)
	if n.Save <= s.jobs[job].save || n.Record.Recheck() != nil {
		return
	}
	s.jobs[job] = rescued{
		span: s.keep(n.Line), number: n.number, signed: n.Number, save: n.Save, source: len(s.Sources),
		started: n.Record.Started.UnixNano(), job: job, digest: tagOf(n.Digest), previous: n.Previous,
		pictures: picturesOf(&n.Entry),
	}
	if n.Finished() {
		delete(s.unfinished, job)
	}
}

func (s *Salvage) takePicture(data []byte) {
	if isSettings(data) {
		if packed := unwrapSettings(data); packed != nil {
			s.settings.Packed, s.settings.Stale = packed, false
		}
	} else if digest := picture.Digest(data); s.pictures[digest] == (span{}) {
		s.pictures[digest] = s.keep(data)
	}
}

func (s *Salvage) keep(data []byte) span {
	if _, err := s.spool.Write(data); err != nil {
		s.err = fmt.Errorf("the temporary folder has no room for the records: %w", err)
	}
	s.spooled += int64(len(data))
	return span{s.spooled - int64(len(data)), int64(len(data))}
}

// fetch returns nil for the zero span.
func (s *Salvage) fetch(at span) []byte {
	if at == (span{}) {
		return nil
	}
	data := make([]byte, at.length)
	_, err := s.spool.ReadAt(data, at.at)
	s.err = cmp.Or(s.err, err)
	return data
}

// Count returns how many records were found.
func (s *Salvage) Count() int { return len(s.jobs) }

// last returns the highest number that was found, and the highest that is known to have been given.
func (s *Salvage) last() (found, given int) {
	for _, r := range s.jobs {
		found = max(found, r.number)
	}
	return found, max(found, s.given, s.promised)
}

// LostEnd says what the sources have lost at their ends, where no later record shows a gap.
func (s *Salvage) LostEnd() []string {
	if s.promised > s.Count() {
		return []string{fmt.Sprintf("the end of an export, which had %d records: only %d were found", s.promised, s.Count())}
	}
	if found, given := s.last(); given > found {
		return []string{fmt.Sprintf("the records after %d: the backup went up to record %d", found, given)}
	}
	return nil
}

// inOrder returns the records by their numbers. Those whose number another has come last, so that they move no other's.
func (s *Salvage) inOrder() []rescued {
	found := slices.SortedFunc(maps.Values(s.jobs), func(a, b rescued) int {
		return cmp.Or(a.number-b.number, a.source-b.source, cmp.Compare(a.started, b.started), cmp.Compare(a.job, b.job))
	})
	first, doubles := found[:0], []rescued(nil)
	for _, r := range found {
		if len(first) > 0 && first[len(first)-1].number == r.number {
			doubles = append(doubles, r)
		} else {
			first = append(first, r)
		}
	}
	return append(first, doubles...)
}

// Export writes the records as an export. It returns what they show to be lost, which the export owns to.
func (s *Salvage) Export(w io.Writer) (losses []string, err error) {
	found, have := s.inOrder(), map[tag]bool{tagOf(""): true}
	for _, r := range found {
		have[r.digest] = true
	}
	out := exporter{w: w, total: len(found), settings: wrapSettings(s.Settings.Packed), written: map[string]bool{}}
	out.picture = func(digest string) []byte { return s.fetch(s.pictures[digest]) }
	for _, r := range found {
		var lost []string
		if !have[tagOf(r.previous)] {
			lost, losses = append(lost, r.previous), append(losses,
				fmt.Sprintf("the record that was finished before record %d", r.number))
		}
		for _, digest := range r.pictures {
			if s.pictures[digest] == (span{}) {
				lost, losses = append(lost, digest), append(losses, fmt.Sprintf("a picture of record %d", r.number))
			}
		}
		if err := cmp.Or(out.write(s.fetch(r.span), r.pictures, lost), s.err); err != nil {
			return nil, err
		}
	}
	return losses, nil
}
