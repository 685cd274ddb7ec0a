package logbook

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/picture"
	"beaconbench/internal/text/prose"
)

// ErrNoRecord and ErrAltered match the errors of [Logbook.Get].
var (
	ErrNoRecord = errors.New("there is no record")
	ErrAltered  = errors.New("cannot be trusted")
)

// unreadable gathers the records that a reading has passed over, so that none hides the others.
type unreadable struct {
	numbers []int
	cause   error
}

func (u *unreadable) add(number int, err error) { u.numbers, u.cause = append(u.numbers, number), err }

func (u *unreadable) err() error {
	if slices.Sort(u.numbers); u.numbers == nil {
		return nil
	}
	return fmt.Errorf("record %s %w: %w. See beaconbench records check. %s", bench.Runs(u.numbers), ErrAltered, u.cause, rescue)
}

// Get returns the record with the given number, with its pictures, having checked its signature.
func (l *Logbook) Get(ctx context.Context, number int) (bench.Record, error) {
	var bad unreadable
	found, err := l.fetch(ctx, proof.Open, &bad, "number = ?", number)
	if err = cmp.Or(err, bad.err()); err != nil {
		return bench.Record{}, err
	}
	if len(found) == 0 {
		return bench.Record{}, fmt.Errorf("%w %d in %s. See beaconbench records list", ErrNoRecord, number, l.path())
	}
	r := found[0]
	for _, a := range r.Attachments() {
		err := l.db.QueryRowContext(ctx, "SELECT data FROM pictures WHERE sha256 = ?", a.SHA256).Scan(&a.Data)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return r, l.explain(err)
		}
		if err == nil && picture.Digest(a.Data) != a.SHA256 {
			return r, fmt.Errorf("record %d %w: its picture %q has been altered. %s", number, ErrAltered, a.Name, rescue)
		}
	}
	return r, nil
}

// A Query selects the records that meet all its conditions. Text is found
// anywhere in a value, whatever its case, spaces and hyphens. The zero Query selects all.
type Query struct {
	// Text is looked for in the IDs, mark, address, beacon serial, owner, work order, verdict and date.
	Text string
	// ID is looked for in the intended, the heard and the old ID.
	ID, Mark, Serial, Owner string
	// These are looked for in the records themselves, which takes longer than in the index.
	Technician, Model, Instrument string
	Verdict                       bench.Verdict
	From, To                      calendar.Date
	// Limit is the most records to return, if not zero.
	Limit int
}

// Between returns the query for the days from one date or month to another. Either may be blank.
func (q Query) Between(from, to string) (_ Query, err error) {
	if q.From, err = calendar.ParseStart(from); err == nil {
		q.To, err = calendar.Parse(to)
	}
	return q, err
}

func (q Query) conditions() (where string, args []any) {
	conditions := []string{"number < ?"}
	for _, c := range [][2]string{
		{"instr(terms, ?)", prose.Key(q.Text)}, {"instr(ids, ?)", prose.Key(q.ID)}, {"instr(mark, ?)", prose.Key(q.Mark)},
		{"instr(serial, ?)", prose.Key(q.Serial)}, {"instr(owner, ?)", prose.Key(q.Owner)},
		{holds("technician"), prose.Key(q.Technician)},
		{holds("beacon_maker", "beacon_model"), prose.Key(q.Model)},
		{holds("instruments", "programmer", "tester", "homer_tester", "meter"), prose.Key(q.Instrument)},
		{"verdict = ?", string(q.Verdict)}, {"day >= ?", string(q.From)}, {"day <= ?", string(q.To)},
	} {
		if c[1] != "" {
			conditions, args = append(conditions, c[0]), append(args, c[1])
		}
	}
	return strings.Join(conditions, " AND "), args
}

// pageSize is how many records are read at once. Between pages the logbook is
// free, so that a slow reader holds up nobody's job.
const pageSize = 500

// Each calls visit for the records that q selects, newest first. They lack their
// pictures, and their signatures are not checked. If some cannot be read, the
// rest are visited and the error matches [ErrAltered].
func (l *Logbook) Each(ctx context.Context, q Query, visit func(*bench.Record) error) error {
	where, args := q.conditions()
	before, left := math.MaxInt, q.Limit
	if left <= 0 {
		left = math.MaxInt
	}
	var bad unreadable
	for left > 0 {
		size, passedOver := min(left, pageSize), len(bad.numbers)
		page, err := l.fetch(ctx, proof.Read, &bad, "number IN (SELECT number FROM records WHERE "+where+" ORDER BY number DESC LIMIT ?)",
			slices.Concat([]any{before}, args, []any{size})...)
		for i := 0; err == nil && i < len(page); i++ {
			err = visit(&page[i])
		}
		if err != nil || len(page)+len(bad.numbers)-passedOver < size {
			return cmp.Or(err, bad.err())
		}
		if left -= size; page != nil {
			before = page[len(page)-1].Number
		}
		before = slices.Min(append(slices.Clone(bad.numbers), before))
	}
	return bad.err()
}

// Search returns what [Logbook.Each] would visit.
func (l *Logbook) Search(ctx context.Context, q Query) (found []bench.Record, err error) {
	err = l.Each(ctx, q, func(r *bench.Record) error {
		found = append(found, *r)
		return nil
	})
	return found, err
}

// Work returns the records of the aircraft with a mark, the newest first. Their signatures are not checked.
func (l *Logbook) Work(ctx context.Context, mark string) ([]bench.Record, error) {
	found, err := l.fetch(ctx, proof.Read, &unreadable{}, "mark = ? AND mark > '' AND verdict != 'void'", prose.Key(mark))
	// An import or a correction gets a later number than its day.
	found = slices.DeleteFunc(found, func(r bench.Record) bool { return r.Proof.AmendedBy != 0 })
	slices.SortStableFunc(found, func(a, b bench.Record) int { return b.Started.Compare(a.Started) })
	return found, err
}

// fetch returns the records that meet a condition, highest number first.
func (l *Logbook) fetch(ctx context.Context, read func([]byte) (proof.Entry, error), bad *unreadable, where string, args ...any) (found []bench.Record, err error) {
	err = l.each(ctx, func(rows *sql.Rows) error {
		var (
			number, amendedBy, voidedBy int
			line                        []byte
			imported                    bool
		)
		if err := rows.Scan(&number, &line, &imported, &amendedBy, &voidedBy); err != nil {
			return err
		}
		e, err := read(line)
		if err != nil {
			bad.add(number, err)
			return nil
		}
		r := e.Record
		r.Number, r.Proof = number, e.Proof()
		r.Proof.Imported, r.Proof.AmendedBy, r.Proof.Voided = imported, cmp.Or(voidedBy, amendedBy), voidedBy != 0
		found = append(found, r)
		return nil
	}, `SELECT number, entry, imported,
			coalesce((SELECT min(later.number) FROM links later WHERE later.amends = own.digest), 0),
			-- One bench may have voided the record that another corrected. Then the correction is void too.
			coalesce((SELECT min(void.number) FROM links void
				WHERE void.amends IN (own.digest, iif(own.voids, NULL, own.amends)) AND void.voids), 0)
		FROM records JOIN entries USING (number) JOIN links own USING (number)
		WHERE `+where+` ORDER BY number DESC`, args...)
	for i := 0; err == nil && i < len(found); i++ {
		if a := found[i].Amends; a != nil {
			// Digests have no index, and most records are kept under their own numbers.
			err = l.explain(l.db.QueryRowContext(ctx, `SELECT coalesce((SELECT number FROM links WHERE number = ?1 AND digest = ?2),
				(SELECT number FROM links WHERE digest = ?2), 0)`, a.Record, a.Digest).Scan(&found[i].Proof.Amended))
		}
	}
	return found, err
}

// String says in words which records the query selects.
func (q Query) String() string {
	var parts []string
	switch {
	case q.From != "" && q.To != "":
		parts = []string{fmt.Sprintf("%s to %s", q.From, q.To)}
	case q.From != "":
		parts = []string{fmt.Sprintf("%s onwards", q.From)}
	case q.To != "":
		parts = []string{fmt.Sprintf("all dates up to %s", q.To)}
	default:
		parts = []string{"all dates"}
	}
	for _, c := range [][2]string{
		{"text", q.Text}, {"ID", q.ID}, {"tail number", q.Mark}, {"beacon serial", q.Serial}, {"owner", q.Owner},
		{"technician", q.Technician}, {"model", q.Model}, {"instrument", q.Instrument}, {"result", string(q.Verdict)},
	} {
		if c[1] != "" {
			parts = append(parts, fmt.Sprintf("only with %s %q", c[0], c[1]))
		}
	}
	if q.Limit > 0 {
		parts = append(parts, fmt.Sprintf("only the newest %d", q.Limit))
	}
	return strings.Join(parts, ", ")
}
