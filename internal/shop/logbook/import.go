package logbook

import (
	"bufio"
	"cmp"
	"context"
	"database/sql"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"sync"
	"time"

	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/safefile"
)

// ErrUnsound matches the error for an export that fails its check.
var ErrUnsound = errors.New("nothing was imported")

// A Merger says what an import did.
type Merger struct {
	Added, Known int
	// Keys are the fingerprints of those who signed the export, with how many entries each.
	Keys map[string]int
	// Losses are the gaps that a salvaged export owns to.
	Losses []string
	// Taken are the numbers that added records had, and that others have here. Moved are those that they got.
	Taken, Moved []int
}

// Import merges an export into the logbook, unless anything in it is wrong. An
// entry that is there already is passed over. Each counts twice for progress: checked, and added.
//
// The export is checked whole before the logbook is touched, and is then added a
// little at a time, so that jobs can be saved meanwhile. An import that is broken
// off leaves a sound logbook, and is finished by repeating it.
func (l *Logbook) Import(ctx context.Context, r io.Reader, progress func(done, total int)) (Merger, error) {
	former := l.missing(ctx)
	copies, _ := l.visitAll(ctx, visit{})
	for _, c := range copies {
		for _, h := range c.beyond {
			former[h.Job] = cmp.Or(former[h.Job], h.Number)
		}
	}
	return l.merge(ctx, r, former, progress)
}

// Restore is [Logbook.Import] of all that a salvage has found. Each record gets the number that it had, if that is free.
func (l *Logbook) Restore(ctx context.Context, found *Salvage, progress func(done, total int)) (Merger, error) {
	former := map[tag]int{}
	for job, r := range found.jobs {
		former[job] = r.number
	}
	r, w := io.Pipe()
	var exporting sync.WaitGroup
	defer exporting.Wait()
	defer r.Close()
	exporting.Go(func() {
		_, err := found.Export(w) // The import tells of the losses.
		w.CloseWithError(err)
	})
	merger, err := l.merge(ctx, r, former, progress)
	if err != nil {
		return merger, err
	}
	// The number of a record that is lost is not given again.
	_, given := found.last()
	_, err = l.change(ctx, func(c *change) error {
		_, err := c.ExecContext(ctx, "UPDATE sqlite_sequence SET seq = ?1 WHERE name = 'records' AND seq < ?1",
			min(given, math.MaxInt32))
		return err
	})
	return merger, l.explain(err)
}

func (l *Logbook) merge(ctx context.Context, r io.Reader, former map[tag]int, progress func(done, total int)) (Merger, error) {
	spool, err := safefile.NewScratch()
	if err != nil {
		return Merger{}, err
	}
	defer spool.Close()
	var audit proof.Audit
	if err := l.vet(ctx, r, &audit, spool, progress); err != nil {
		return Merger{}, l.explain(err)
	}
	im := importer{
		Logbook: l, Merger: Merger{Keys: audit.Keys, Losses: audit.Losses()},
		former: former, seen: map[tag]bool{}, awaited: map[tag]bool{},
	}
	in := gob.NewDecoder(io.NewSectionReader(spool, 0, math.MaxInt64))
	for done := range audit.Count {
		var s spooled
		undecoded := in.Decode(&s)
		e, unread := proof.Read(s.Line)
		if err := cmp.Or(undecoded, unread); err != nil {
			return Merger{}, err
		}
		e.Fingerprint, e.Extras = s.Fingerprint, s.Extras
		if err := im.take(ctx, e, audit.Has(e.Previous)); err != nil {
			return Merger{}, l.explain(err)
		}
		progress(audit.Count+done+1, 2*audit.Count)
	}
	err = im.commit(ctx)
	return im.Merger, l.explain(err)
}

// A spooled is a checked entry that waits on disk for the rest to be checked.
type spooled struct {
	Line        []byte
	Fingerprint string
	Extras      proof.Extras
}

// vet checks an export against itself and the logbook, and writes its entries to spool.
func (l *Logbook) vet(ctx context.Context, r io.Reader, audit *proof.Audit, spool io.Writer,
	progress func(done, total int)) error {
	w := bufio.NewWriter(spool)
	out, saves := gob.NewEncoder(w), map[tag]tag{}
	lines, readErr := proof.Lines(r)
	for n, line := range lines {
		e, problems := audit.Check(line)
		if other, twice := saves[tagOf(e.Job)]; twice && other != tagOf(e.Digest) {
			problems = append(problems, "it is another version of an earlier line's record")
		}
		saves[tagOf(e.Job)] = tagOf(e.Digest)
		if problems != nil {
			return fmt.Errorf("%w: line %d: %s", ErrUnsound, n, strings.Join(problems, "; "))
		}
		if _, _, err := placeOf(ctx, l.db, &e); err != nil {
			return err
		}
		if err := out.Encode(spooled{e.Line, e.Fingerprint, e.Extras}); err != nil {
			return err
		}
		progress(audit.Count, 2*max(e.Of, audit.Count))
	}
	if gaps := audit.Gaps(); gaps != nil && readErr() == nil {
		return fmt.Errorf("%w: %s", ErrUnsound, strings.Join(gaps, "; "))
	}
	return errors.Join(readErr(), w.Flush())
}

// An importer adds checked entries, a batch at a time.
type importer struct {
	*Logbook
	Merger
	// former are the numbers of the jobs that this logbook has lost.
	former map[tag]int
	batch  []proof.Entry
	// weight is the batch's size in bytes.
	weight int
	// awaited are entries still to come that the batch follows in the chain.
	seen, awaited map[tag]bool
}

func (im *importer) take(ctx context.Context, e proof.Entry, previousComes bool) error {
	const batchSize, heaviest = 250, 8 << 20
	im.batch, im.seen[tagOf(e.Digest)] = append(im.batch, e), true
	im.weight += len(e.Line)
	for digest, data := range e.Pictures {
		im.weight += len(data)
		if isSettings(data) {
			delete(e.Pictures, digest)
		}
	}
	delete(im.awaited, tagOf(e.Digest))
	if previousComes && !im.seen[tagOf(e.Previous)] {
		im.awaited[tagOf(e.Previous)] = true
	}
	if im.weight < heaviest && (len(im.batch) < batchSize || len(im.awaited) > 0) {
		return nil
	}
	began := time.Now()
	err := im.commit(ctx)
	// SQLite keeps no queue, so a waiting job gets the lock only if it is often free.
	time.Sleep(min(time.Since(began)/3, time.Second))
	return err
}

func (im *importer) commit(ctx context.Context) error {
	_, err := im.change(ctx, func(c *change) error {
		for i := range im.batch {
			if err := im.add(ctx, c, &im.batch[i]); err != nil {
				return err
			}
		}
		return nil
	})
	im.batch, im.weight = nil, 0
	return err
}

func (im *importer) add(ctx context.Context, c *change, e *proof.Entry) error {
	for digest, data := range e.Pictures {
		if err := c.storePicture(ctx, digest, data); err != nil {
			return err
		}
	}
	for _, digest := range e.Lost {
		if _, err := c.ExecContext(ctx, "CREATE TABLE IF NOT EXISTS lost (digest TEXT PRIMARY KEY) STRICT; INSERT OR IGNORE INTO lost VALUES (?)", digest); err != nil {
			return err
		}
	}
	number, known, err := placeOf(ctx, c, e)
	if known || err != nil {
		im.Known++
		return err
	}
	if number == 0 {
		if number, err = im.numberFor(ctx, c, e); err != nil {
			return err
		}
	}
	if former := im.former[tagOf(e.Job)]; former != 0 && former != number {
		im.Taken, im.Moved = append(im.Taken, former), append(im.Moved, number)
	}
	im.Added++
	return c.store(ctx, number, e, true)
}

// numberFor gives a record the number that it had here, or else its own if that
// is still to come, so that a restored logbook has its old ones.
func (im *importer) numberFor(ctx context.Context, c *change, e *proof.Entry) (int, error) {
	if former := im.former[tagOf(e.Job)]; former != 0 {
		var taken bool
		if err := c.QueryRowContext(ctx, "SELECT count(*) FROM entries WHERE number = ?", former).Scan(&taken); err != nil || !taken {
			return former, err
		}
	}
	now, err := im.state(ctx, c)
	if e.Number < math.MaxInt32 {
		return max(now.Last+1, e.Number), err
	}
	return now.Last + 1, err
}

// placeOf returns the number of a checked entry's job, or 0 if the logbook has
// none. known is set if it has this save of it, or a later one.
func placeOf(ctx context.Context, q querier, e *proof.Entry) (number int, known bool, err error) {
	number, err = numberOf(ctx, q, e.Job)
	if errors.Is(err, sql.ErrNoRows) {
		return 0, false, nil
	} else if err != nil {
		return 0, false, err
	}
	own, err := entryAt(ctx, q, number)
	switch {
	case err != nil:
		return 0, false, fmt.Errorf("record %d on this computer %w: %w. %s", number, ErrAltered, err, rescue)
	case own.Digest == e.Digest, own.Save > e.Save && !e.Finished():
		return number, true, nil
	case own.Finished() || own.Fingerprint != e.Fingerprint || own.Save >= e.Save:
		return 0, false, fmt.Errorf("%w: it holds another version of record %d", ErrUnsound, number)
	}
	return number, false, nil
}
