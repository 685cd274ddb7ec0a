package logbook

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/calendar"
	"beaconbench/internal/proof"
)

var _ bench.Logbook = (*Logbook)(nil)

// Save implements [bench.Logbook]. It signs every save, and chains the last.
func (l *Logbook) Save(ctx context.Context, r *bench.Record) error {
	var entry proof.Entry
	err := l.write(ctx, func(tx *sql.Tx) error {
		// The lock on the logbook also keeps two programs from making two keys.
		key, err := proof.LoadKey(filepath.Join(l.dir, keyName))
		if err != nil {
			return err
		}
		content, err := nextContent(ctx, tx, r)
		if err != nil {
			return err
		}
		if entry, err = key.Sign(content); err != nil {
			return err
		}
		for _, a := range r.Attachments() {
			if err := storePicture(ctx, tx, a.SHA256, a.Data); err != nil {
				return err
			}
		}
		if entry.Finished() {
			if _, err := tx.ExecContext(ctx, "UPDATE head SET digest = ?", entry.Digest); err != nil {
				return err
			}
		}
		return store(ctx, tx, entry.Number, &entry, false)
	})
	if err != nil {
		return l.explain(err)
	}
	r.Number, r.Proof = entry.Number, entry.Proof()
	return nil
}

// nextContent returns what is to be signed for r.
func nextContent(ctx context.Context, tx *sql.Tx, r *bench.Record) (c proof.Content, err error) {
	c = proof.Content{Number: r.Number, Job: rand.Text(), Save: 1, Record: *r}
	if r.Number == 0 {
		c.Number, err = nextNumber(ctx, tx)
	} else {
		var earlier proof.Entry
		if earlier, err = entryAt(ctx, tx, r.Number); err == nil && earlier.Finished() {
			err = fmt.Errorf("record %d is finished, and cannot change", r.Number)
		}
		c.Job, c.Save = earlier.Job, earlier.Save+1
	}
	if err == nil && r.Amends != nil {
		err = checkAmendable(ctx, tx, r.Amends)
	}
	if err == nil && !r.Finished.IsZero() {
		err = tx.QueryRowContext(ctx, "SELECT digest FROM head").Scan(&c.Previous)
	}
	return c, err
}

// nextNumber never gives a number twice, even if its record has been taken out.
func nextNumber(ctx context.Context, tx *sql.Tx) (n int, err error) {
	err = tx.QueryRowContext(ctx, "SELECT coalesce(max(seq), 0) + 1 FROM sqlite_sequence WHERE name = 'records'").Scan(&n)
	return n, err
}

func entryAt(ctx context.Context, tx *sql.Tx, number int) (proof.Entry, error) {
	var line []byte
	if err := tx.QueryRowContext(ctx, "SELECT entry FROM entries WHERE number = ?", number).Scan(&line); err != nil {
		return proof.Entry{}, fmt.Errorf("record %d: %w", number, err)
	}
	return proof.Open(line)
}

// checkAmendable stops two people from amending one record at once.
func checkAmendable(ctx context.Context, tx *sql.Tx, a *bench.Amendment) error {
	var by int
	err := tx.QueryRowContext(ctx, "SELECT number FROM links WHERE amends = ?", a.Digest).Scan(&by)
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	return errors.Join(fmt.Errorf("record %d has been amended already, by record %d", a.Record, by), err)
}

func storePicture(ctx context.Context, tx *sql.Tx, digest string, data []byte) error {
	if data == nil {
		return nil
	}
	_, err := tx.ExecContext(ctx, "INSERT INTO pictures VALUES (?, ?) ON CONFLICT DO NOTHING", digest, data)
	return err
}

// An index is what the logbook keeps beside an entry in order to find it. All of
// it follows from the entry.
type index struct {
	finished                        bool
	started                         int64
	day, verdict, id                string
	mark, serial, owner, ids, terms string

	job, digest string
	amends      sql.Null[string]
	voids       bool
}

const indexColumns = "finished, started, day, verdict, hex_id, mark, serial, owner, ids, terms, job, digest, amends, voids"

func indexOf(e *proof.Entry) index {
	r := &e.Record
	x := index{
		finished: e.Finished(), started: r.Started.UnixMilli(), day: string(calendar.Of(r.Started)), verdict: string(r.Verdict),
		id: r.IntendedID.Short().String(), mark: bench.Key(r.Aircraft.Mark), serial: bench.Key(r.BeaconSerial), owner: bench.Key(r.Owner),
		job: e.Job, digest: e.Digest, voids: r.Verdict == bench.Void,
	}
	heard, _ := r.Heard()
	var ids []string
	for _, id := range []frame.ID{r.IntendedID, heard.Message.ID(), r.Old.ID()} {
		if !id.IsZero() && !slices.Contains(ids, id.String()) {
			ids = append(ids, id.String())
		}
	}
	// No key holds a space, so no search matches across two of them.
	x.ids = strings.Join(ids, " ")
	terms := []string{x.ids, x.mark, x.serial, x.owner, bench.Key(x.day), bench.Key(x.verdict), bench.Key(r.WorkOrder)}
	if r.Aircraft.Address != 0 {
		terms = append(terms, r.Aircraft.Address.String())
	}
	x.terms = strings.Join(terms, " ")
	if r.Amends != nil {
		x.amends = sql.Null[string]{V: r.Amends.Digest, Valid: true}
	}
	return x
}

// store puts an entry under a number, in place of any that is there.
func store(ctx context.Context, tx *sql.Tx, number int, e *proof.Entry, imported bool) error {
	x := indexOf(e)
	if _, err := tx.ExecContext(ctx, "REPLACE INTO entries VALUES (?, ?)", number, string(e.Line)); err != nil {
		return err
	}
	if _, err := tx.ExecContext(ctx, "REPLACE INTO links VALUES (?, ?, ?, ?, ?)", number, x.job, x.digest, x.amends, x.voids); err != nil {
		return err
	}
	_, err := tx.ExecContext(ctx, "REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
		number, imported, x.finished, x.started, x.day, x.verdict, x.id, x.mark, x.serial, x.owner, x.ids, x.terms)
	return err
}
