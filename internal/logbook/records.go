package logbook

import (
	"context"
	"encoding/json"
	"fmt"

	"beaconbench/frame"
	"beaconbench/internal/bench"
)

var _ bench.Logbook = (*Logbook)(nil)

// Save implements [bench.Logbook].
func (l *Logbook) Save(ctx context.Context, r *bench.Record) error {
	body, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return l.db.QueryRowContext(ctx, `
		INSERT INTO records VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?)
		ON CONFLICT DO UPDATE SET finished = excluded.finished, verdict = excluded.verdict,
			hex_id = excluded.hex_id, mark = excluded.mark, body = excluded.body WHERE NOT finished
		RETURNING number`,
		r.Number, !r.Finished.IsZero(), r.Verdict, r.IntendedID.Short().String(),
		bench.MarkKey(r.Aircraft.Mark), bench.SerialKey(r.BeaconSerial), string(body)).Scan(&r.Number)
}

// Get returns the record with the given number.
func (l *Logbook) Get(ctx context.Context, number int) (bench.Record, error) {
	found, err := l.query(ctx, "number = ?", number)
	if err != nil {
		return bench.Record{}, err
	}
	if len(found) == 0 {
		return bench.Record{}, fmt.Errorf("there is no record %d in %s. See beaconbench records list", number, l.path)
	}
	return found[0], nil
}

// A Query selects records. The zero Query selects all.
type Query struct {
	// Text is looked for in the ID, the mark and the beacon's serial number.
	Text string
	// Limit is the most records to return, if not zero.
	Limit int
}

// Search returns the records that q selects, newest first.
func (l *Logbook) Search(ctx context.Context, q Query) ([]bench.Record, error) {
	return l.query(ctx, `number IN (SELECT number FROM records WHERE instr(hex_id, ?1) OR instr(mark, ?1) OR instr(serial, ?1)
		ORDER BY number DESC LIMIT coalesce(nullif(?2, 0), -1))`, bench.SerialKey(q.Text), q.Limit)
}

// History implements [bench.Logbook].
func (l *Logbook) History(ctx context.Context, ids []frame.ID, serial, mark string) ([]bench.Record, error) {
	short := make([]frame.ID, len(ids))
	for i, id := range ids {
		short[i] = id.Short()
	}
	list, err := json.Marshal(short)
	if err != nil {
		return nil, err
	}
	return l.query(ctx, `verdict = 'pass' AND (hex_id IN (SELECT value FROM json_each(?1)) OR mark = nullif(?3, '') OR serial = nullif(?2, '')
		OR serial IN (SELECT serial FROM records WHERE hex_id IN (SELECT value FROM json_each(?1)) AND serial != ''))`,
		string(list), bench.SerialKey(serial), bench.MarkKey(mark))
}

func (l *Logbook) query(ctx context.Context, where string, args ...any) ([]bench.Record, error) {
	rows, err := l.db.QueryContext(ctx, "SELECT number, body FROM records WHERE "+where+" ORDER BY number DESC", args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var found []bench.Record
	for rows.Next() {
		var r bench.Record
		var body []byte
		if err := rows.Scan(&r.Number, &body); err != nil {
			return nil, err
		}
		if err := json.Unmarshal(body, &r); err != nil {
			return nil, fmt.Errorf("record %d is damaged: %w", r.Number, err)
		}
		found = append(found, r)
	}
	return found, rows.Err()
}
