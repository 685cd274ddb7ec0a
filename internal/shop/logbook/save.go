package logbook

import (
	"bytes"
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

var _ bench.Logbook = (*Logbook)(nil)

// Save implements [bench.Logbook]. It signs every save, chains the last, and
// reads it back.
func (l *Logbook) Save(ctx context.Context, r *bench.Record) error { return l.SaveAll(ctx, r) }

// SaveAll is [Logbook.Save] for one or more records, of which all are kept or none.
func (l *Logbook) SaveAll(ctx context.Context, records ...*bench.Record) error {
	entries := make([]proof.Entry, len(records))
	var newKey bool
	var epoch string
	uncopied, err := l.change(ctx, func(c *change) error {
		epoch = l.sealedEpoch()
		// The lock on the logbook also keeps two programs from making two keys.
		key, made, err := proof.LoadKey(filepath.Join(l.dir, keyName))
		if err == nil && made {
			// A bench that has only imported has had no key to lose.
			err = c.QueryRowContext(ctx, "SELECT ? > 0 AND coalesce(min(imported), 0) = 0 FROM records", c.before.Last).Scan(&newKey)
		}
		end := c.before
		for i := 0; err == nil && i < len(records); i++ {
			entries[i], err = c.sign(ctx, key, records[i], end)
			end.Last, end.Head = entries[i].Number, entries[i].Digest
		}
		return err
	})
	for i := 0; err == nil && i < len(entries); i++ {
		err = l.readBack(ctx, &entries[i])
	}
	if err != nil {
		return l.explain(err)
	}
	l.seal(epoch, l.stamp())
	for i, r := range records {
		r.Number, r.Proof = entries[i].Number, entries[i].Proof()
	}
	if newKey {
		records[0].Notify(fmt.Sprintf("The bench's key was lost, so a new one has been made: %s. Old records remain valid. Give the new fingerprint to anyone who checks your records", entries[0].Fingerprint))
	}
	if uncopied != nil {
		records[0].Notify(fmt.Sprintf("The record is saved, but its second copy is not. The copy will be updated when possible: %v", uncopied))
	}
	return nil
}

// sign stores a record, as the next after the end of the logbook unless it has its number.
func (c *change) sign(ctx context.Context, key proof.Key, r *bench.Record, end mark) (proof.Entry, error) {
	content, err := c.nextContent(ctx, r, end)
	if err != nil {
		return proof.Entry{}, err
	}
	entry, err := key.Sign(content)
	if err != nil {
		return entry, err
	}
	for _, a := range r.Attachments() {
		if err := c.storePicture(ctx, a.SHA256, a.Data); err != nil {
			return entry, err
		}
	}
	if entry.Finished() {
		if _, err := c.ExecContext(ctx, "UPDATE head SET digest = ?", entry.Digest); err != nil {
			return entry, err
		}
	}
	if err := c.store(ctx, entry.Number, &entry, false); err != nil {
		return entry, err
	}
	// What would not open again is never committed.
	_, err = entryAt(ctx, c, entry.Number)
	return entry, err
}

func (l *Logbook) readBack(ctx context.Context, e *proof.Entry) error {
	var line []byte
	err := l.db.QueryRowContext(ctx, "SELECT entry FROM entries WHERE number = ?", e.Number).Scan(&line)
	if errors.Is(err, sql.ErrNoRows) || err == nil && !bytes.Equal(line, e.Line) {
		return fmt.Errorf("%s %w: record %d does not read back as it was written. %s", l.path(), ErrDamaged, e.Number, rescue)
	}
	return err
}

// Cautions returns what a job that begins now should say of the logbook. For an ordinary one that is nothing.
func (l *Logbook) Cautions(ctx context.Context, now time.Time) (notices []string) {
	l.Consult(ctx)
	// Benches that exchange records seldom agree to the minute.
	const slack = 2 * time.Minute
	var last int
	var started int64
	_ = l.db.QueryRowContext(ctx, "SELECT number, started FROM records ORDER BY number DESC LIMIT 1").Scan(&last, &started)
	if then := time.UnixMilli(started).In(now.Location()); now.Add(slack).Before(then) {
		const minute = "2006-01-02 15:04"
		notices = append(notices, fmt.Sprintf("The clock says %s, which is earlier than the last record, %d, of %s. Check this computer's date and time", now.Format(minute), last, then.Format(minute)))
	}
	if last < l.given && l.given > int(l.givenElsewhere.Load()) {
		notices = append(notices, fmt.Sprintf("Records are missing from the database: its copy goes up to record %d. %s", l.given, rescue))
	}
	return notices
}

// nextContent returns what is to be signed for r.
func (c *change) nextContent(ctx context.Context, r *bench.Record, end mark) (proof.Content, error) {
	content := proof.Content{Number: end.Last + 1, Job: rand.Text(), Save: 1, Record: *r}
	if !r.Finished.IsZero() {
		content.Previous = end.Head
	}
	if r.Number != 0 {
		earlier, err := entryAt(ctx, c, r.Number)
		if err != nil {
			return content, err
		}
		if earlier.Finished() {
			return content, fmt.Errorf("record %d is finished, and cannot change", r.Number)
		}
		content.Number, content.Job, content.Save = r.Number, earlier.Job, earlier.Save+1
	}
	if r.Amends != nil {
		return content, checkAmendable(ctx, c, r.Amends)
	}
	return content, nil
}

func entryAt(ctx context.Context, q querier, number int) (proof.Entry, error) {
	var line []byte
	if err := q.QueryRowContext(ctx, "SELECT entry FROM entries WHERE number = ?", number).Scan(&line); err != nil {
		return proof.Entry{}, fmt.Errorf("record %d: %w", number, err)
	}
	return proof.Open(line)
}

// checkAmendable stops two people from amending one record at once.
func checkAmendable(ctx context.Context, q querier, a *bench.Amendment) error {
	var by int
	err := q.QueryRowContext(ctx, "SELECT number FROM links WHERE amends = ?", a.Digest).Scan(&by)
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	return errors.Join(fmt.Errorf("record %d has already been amended by record %d", a.Record, by), err)
}

func (c *change) storePicture(ctx context.Context, digest string, data []byte) error {
	if data == nil {
		return nil
	}
	result, err := c.ExecContext(ctx, "INSERT INTO pictures VALUES (?, ?) ON CONFLICT DO NOTHING", digest, data)
	if err != nil {
		return err
	}
	added, err := result.RowsAffected()
	if added > 0 {
		c.lines = append(c.lines, pictureLine(data))
	}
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
		id: r.IntendedID.Short().String(), mark: prose.Key(r.Aircraft.Mark), serial: prose.Key(r.BeaconSerial), owner: prose.Key(r.Owner),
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
	terms := []string{x.ids, x.mark, x.serial, x.owner, prose.Key(x.day), prose.Key(x.verdict), prose.Key(r.WorkOrder)}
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
func (c *change) store(ctx context.Context, number int, e *proof.Entry, imported bool) error {
	x := indexOf(e)
	c.lines = append(c.lines, entryLine(number, e.Line))
	if _, err := c.ExecContext(ctx, "REPLACE INTO entries VALUES (?, ?)", number, string(e.Line)); err != nil {
		return err
	}
	if _, err := c.ExecContext(ctx, "REPLACE INTO links VALUES (?, ?, ?, ?, ?)", number, x.job, x.digest, x.amends, x.voids); err != nil {
		return err
	}
	_, err := c.ExecContext(ctx, "REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
		number, imported, x.finished, x.started, x.day, x.verdict, x.id, x.mark, x.serial, x.owner, x.ids, x.terms)
	return err
}
