package logbook

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/picture"
	"beaconbench/internal/text/sheet"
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

// eachPicture visits the pictures one at a time, so that a slow visit holds up nobody's job.
func (l *Logbook) eachPicture(ctx context.Context, visit func(digest string, data []byte) error) error {
	for digest := ""; ; {
		var data []byte
		err := l.db.QueryRowContext(ctx, "SELECT sha256, data FROM pictures WHERE sha256 > ? ORDER BY sha256 LIMIT 1", digest).Scan(&digest, &data)
		if errors.Is(err, sql.ErrNoRows) {
			return nil
		} else if err != nil {
			return l.explain(err)
		}
		if err := visit(digest, data); err != nil {
			return err
		}
	}
}

// lost returns the digests that an imported salvage said were gone for good.
// Only a logbook that has had one has their table.
func (l *Logbook) lost(ctx context.Context) (digests []string) {
	_ = l.each(ctx, func(rows *sql.Rows) error {
		digests = append(digests, "")
		return rows.Scan(&digests[len(digests)-1])
	}, "SELECT digest FROM lost")
	return digests
}

// An exporter writes the lines of an export, and each picture once.
type exporter struct {
	w       io.Writer
	total   int
	picture func(digest string) []byte
	written map[string]bool
	// settings go with the first line.
	settings []byte
}

// write writes an entry's line. pictures are the digests of those that it names.
func (x *exporter) write(entry []byte, pictures, lost []string) error {
	extras := proof.Extras{Of: x.total, Lost: lost, Pictures: map[string][]byte{}}
	for _, digest := range pictures {
		if x.written[digest] {
			continue
		}
		if data := x.picture(digest); data != nil {
			x.written[digest], extras.Pictures[digest] = true, data
		}
	}
	if x.settings != nil {
		extras.Pictures[picture.Digest(x.settings)], x.settings = x.settings, nil
	}
	line, err := proof.With(entry, extras)
	if len(line) >= proof.MaxLine {
		return fmt.Errorf("a record with its pictures is larger than %d MiB, which no import could read", proof.MaxLine>>20)
	}
	if err == nil {
		_, err = x.w.Write(append(line, '\n'))
	}
	return err
}

func picturesOf(e *proof.Entry) (digests []string) {
	for _, a := range e.Record.Attachments() {
		digests = append(digests, a.SHA256)
	}
	return digests
}

// Export writes every entry as JSON Lines, with its pictures, and returns how many.
// progress is told of each. If some cannot be read, the rest are written and the
// error matches [ErrAltered].
func (l *Logbook) Export(ctx context.Context, w io.Writer, progress func(done, total int)) (count int, err error) {
	out := exporter{w: w, settings: wrapSettings(l.Settings()), written: map[string]bool{"": true},
		picture: func(digest string) (data []byte) {
			_ = l.db.QueryRowContext(ctx, "SELECT data FROM pictures WHERE sha256 = ?", digest).Scan(&data)
			return data
		}}
	var last int
	var head string
	if err := l.db.QueryRowContext(ctx, "SELECT count(*), coalesce(max(number), 0), (SELECT digest FROM head) FROM entries").Scan(&out.total, &last, &head); err != nil {
		return 0, l.explain(err)
	}
	var bad unreadable
	lost, followed := l.lost(ctx), map[string]bool{}
	err = l.all(ctx, last, func(s stored) error {
		e, err := proof.Read(s.line)
		if err != nil {
			bad.add(s.number, err)
			return nil
		}
		followed[e.Previous], out.written[e.Digest] = true, true
		err, lost = out.write(e.Line, picturesOf(&e), lost), nil
		count++
		progress(count, out.total)
		return err
	})
	if err = cmp.Or(err, bad.err()); err != nil {
		return count, err
	}
	for digest := range followed {
		if !out.written[digest] {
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
	return errors.New("jobs finished while the records were being read. Try again")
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

// ExportCSV writes a summary of every record for a spreadsheet.
func (l *Logbook) ExportCSV(ctx context.Context, w io.Writer, progress func(done, total int)) error {
	rows, done := sheet.NewCSVWriter(w), 0
	if err := rows.Write(Columns); err != nil {
		return err
	}
	err := l.Each(ctx, Query{}, func(r *bench.Record) error {
		done++
		progress(done, 0)
		return rows.Write(Row(r))
	})
	return errors.Join(err, rows.Close())
}
