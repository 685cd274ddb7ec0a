package logbook

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/proof"
)

// A stored is one entry as the file has it.
type stored struct {
	number int
	line   []byte
	// index is nil if the entry has lost its index.
	index *index
}

// all visits the entries numbered up to last, in order, a page at a time.
func (l *Logbook) all(ctx context.Context, last int, visit func(stored) error) error {
	for after := 0; ; {
		var page []stored
		err := l.each(ctx, func(rows *sql.Rows) error {
			s, x := stored{}, &index{}
			err := rows.Scan(&s.number, &s.line, &x.finished, &x.started, &x.day, &x.verdict, &x.id, &x.mark, &x.serial, &x.owner, &x.ids, &x.terms, &x.job, &x.digest, &x.amends, &x.voids)
			// Scan fills from the left, so the entry is there even if the rest is NULL.
			if err == nil {
				s.index = x
			}
			page = append(page, s)
			return nil
		}, "SELECT number, entry, "+indexColumns+" FROM entries LEFT JOIN records USING (number) LEFT JOIN links USING (number) WHERE number > ? AND number <= ? ORDER BY number LIMIT ?", after, last, pageSize)
		for i := 0; err == nil && i < len(page); i++ {
			err = visit(page[i])
		}
		if err != nil || len(page) < pageSize {
			return err
		}
		after = page[pageSize-1].number
	}
}

// Export writes every entry as JSON Lines, with its pictures, and returns how many.
// progress is told of each.
func (l *Logbook) Export(ctx context.Context, w io.Writer, progress func(done, total int)) (count int, err error) {
	var total, last int
	var head string
	if err := l.db.QueryRowContext(ctx, "SELECT count(*), coalesce(max(number), 0), (SELECT digest FROM head) FROM entries").Scan(&total, &last, &head); err != nil {
		return 0, l.explain(err)
	}
	written := map[string]bool{}
	followed := map[string]bool{}
	write := func(s stored) error {
		extras := proof.Extras{Of: total, Pictures: map[string][]byte{}}
		// A damaged entry goes out as it is: an export is also how a logbook is rescued.
		e, _ := proof.Read(s.line)
		written[e.Digest], followed[e.Previous] = true, true
		for _, a := range e.Record.Attachments() {
			var data []byte
			if !written[a.SHA256] && l.db.QueryRowContext(ctx, "SELECT data FROM pictures WHERE sha256 = ?", a.SHA256).Scan(&data) == nil {
				written[a.SHA256], extras.Pictures[a.SHA256] = true, data
			}
		}
		line, err := proof.With(s.line, extras)
		if err == nil {
			_, err = w.Write(append(line, '\n'))
		}
		count++
		progress(count, total)
		return err
	}
	if err := l.all(ctx, last, write); err != nil {
		return count, err
	}
	for digest := range followed {
		if digest != "" && !written[digest] {
			return count, l.unchangedSince(ctx, head)
		}
	}
	return count, nil
}

// unchangedSince tells a gap in the logbook itself from one that another
// program has left in the reading of it, by finishing jobs meanwhile.
func (l *Logbook) unchangedSince(ctx context.Context, head string) error {
	var now string
	if err := l.db.QueryRowContext(ctx, "SELECT digest FROM head").Scan(&now); err != nil || now == head {
		return l.explain(err)
	}
	return errors.New("jobs ended while the logbook was being read. Try again")
}

// ErrUnsound matches the error for an export that fails its check.
var ErrUnsound = errors.New("nothing was imported")

// A Merger says what an import did.
type Merger struct {
	Added, Known int
	// Keys are the fingerprints of those who signed the export, with how many entries each.
	Keys map[string]int
}

// Import merges an export into the logbook, whole or not at all. An entry that
// is there already is passed over. progress is told of each.
func (l *Logbook) Import(ctx context.Context, r io.Reader, progress func(done int)) (m Merger, err error) {
	var audit proof.Audit
	err = l.write(ctx, func(tx *sql.Tx) error {
		lines, readErr := proof.Lines(r)
		for n, line := range lines {
			e, problems := audit.Check(line)
			if problems != nil {
				return fmt.Errorf("%w: line %d: %s", ErrUnsound, n, strings.Join(problems, "; "))
			}
			added, err := merge(ctx, tx, &e)
			if err != nil {
				return err
			}
			if added {
				m.Added++
			} else {
				m.Known++
			}
			progress(audit.Count)
		}
		if gaps := audit.Gaps(); gaps != nil && readErr() == nil {
			return fmt.Errorf("%w: %s", ErrUnsound, strings.Join(gaps, "; "))
		}
		return readErr()
	})
	if err != nil {
		return Merger{}, l.explain(err)
	}
	m.Keys = audit.Keys
	return m, nil
}

// Lacks counts the jobs in an export that the logbook does not hold. A line
// that cannot be read is no job.
func (l *Logbook) Lacks(ctx context.Context, export io.Reader) (count int, err error) {
	lines, readErr := proof.Lines(export)
	for _, line := range lines {
		e, unreadable := proof.Read(line)
		if unreadable != nil {
			continue
		}
		if _, err := numberOf(ctx, l.db, e.Job); errors.Is(err, sql.ErrNoRows) {
			count++
		} else if err != nil {
			return 0, l.explain(err)
		}
	}
	return count, readErr()
}

// Own returns the logbook's own record of the job in an entry, or [ErrNoRecord].
func (l *Logbook) Own(ctx context.Context, e *proof.Entry) (bench.Record, error) {
	number, err := numberOf(ctx, l.db, e.Job)
	if errors.Is(err, sql.ErrNoRows) {
		return bench.Record{}, ErrNoRecord
	} else if err != nil {
		return bench.Record{}, l.explain(err)
	}
	return l.Get(ctx, number)
}

// A querier is the database, or a transaction.
type querier interface {
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

func numberOf(ctx context.Context, q querier, job string) (number int, err error) {
	err = q.QueryRowContext(ctx, "SELECT number FROM links WHERE job = ?", job).Scan(&number)
	return number, err
}

// merge adds a checked entry, unless the logbook has it or a later save of it.
func merge(ctx context.Context, tx *sql.Tx, e *proof.Entry) (added bool, err error) {
	for digest, data := range e.Pictures {
		if err := storePicture(ctx, tx, digest, data); err != nil {
			return false, err
		}
	}
	number, err := numberOf(ctx, tx, e.Job)
	if errors.Is(err, sql.ErrNoRows) {
		// A record keeps its number where that is still to come, so a restored logbook has its old ones.
		if number, err = nextNumber(ctx, tx); err != nil {
			return false, err
		}
		if e.Number < math.MaxInt32 {
			number = max(number, e.Number)
		}
		return true, store(ctx, tx, number, e, true)
	}
	if err != nil {
		return false, err
	}
	own, err := entryAt(ctx, tx, number)
	switch {
	case err != nil:
		return false, fmt.Errorf("record %d of this logbook %w: %w. Import into an empty folder instead", number, ErrAltered, err)
	case own.Digest == e.Digest, own.Save > e.Save && !e.Finished():
		return false, nil
	case own.Finished() || own.Fingerprint != e.Fingerprint || own.Save >= e.Save:
		return false, fmt.Errorf("%w: it holds another version of record %d", ErrUnsound, number)
	}
	return true, store(ctx, tx, number, e, true)
}
