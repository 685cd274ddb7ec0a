package logbook

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync"
	"time"

	"beaconbench/internal/history"
	"beaconbench/internal/shop/proof"
)

// A recollection is the history, as far as the logbook has been read.
type recollection struct {
	Ledger *history.Ledger
	// Epoch names the reading of the whole logbook from which it began.
	Epoch string
	// Through is the highest number that has been read. Open are those of the records that were not finished.
	Through int
	Open    []int
	// Altered are the records that give no fact, because they cannot be trusted.
	Altered []int

	// stamp is that of the logbook when it was last read, and unstored how many entries the cache lacks.
	stamp    string
	unstored int
}

// storeAfter is how many entries the cache may lack. To read them again is quicker than to write it.
const storeAfter = 20

var errSignature = errors.New("it has been altered, so it is not used in the history")

// History has read look at what the finished records show. It must keep nothing but what the
// State's methods return. If some records are not to be trusted, the rest are shown and the error matches [ErrAltered].
func (l *Logbook) History(ctx context.Context, read func(*history.State)) error {
	return l.recollect(ctx, func(known *recollection) error {
		read(&known.Ledger.Real)
		return (&unreadable{numbers: slices.Clone(known.Altered), cause: errSignature}).err()
	})
}

// Recall implements [bench.Logbook].
func (l *Logbook) Recall(ctx context.Context, job history.Subject, simulated bool) (m history.Memory, err error) {
	err = l.recollect(ctx, func(known *recollection) error {
		m = known.Ledger.Real.Recall(job)
		if simulated {
			m.Bench = cmp.Or(known.Ledger.Simulated.Recall(job).Bench, m.Bench)
		}
		return nil
	})
	return m, err
}

// recollect brings the history up to date, and has it used. Only a logbook that nothing but
// this program's saves has touched is read on from where it was left. Any other is read whole.
func (l *Logbook) recollect(ctx context.Context, use func(*recollection) error) error {
	l.recalling.Lock()
	defer l.recalling.Unlock()
	stamp, epoch, known := l.stamp(), l.sealedEpoch(), l.recalled
	l.recalled = nil
	if known == nil || known.stamp != stamp && known.Epoch != epoch {
		known = l.storedRecollection(epoch)
	}
	caughtUp := known != nil && known.Ledger.Current(time.Now())
	var err error
	if caughtUp {
		caughtUp, err = l.readOn(ctx, known)
	}
	if err == nil && !caughtUp {
		known, err = l.rebuild(ctx)
	}
	if err != nil {
		return l.explain(err)
	}
	if known.unstored >= storeAfter {
		known.unstored = 0
		writeCache(l.cachePath(stateName), known)
	}
	if !caughtUp {
		l.seal(known.Epoch, stamp)
	}
	known.stamp, l.recalled = stamp, known
	return use(known)
}

func (l *Logbook) storedRecollection(epoch string) *recollection {
	var stored recollection
	sound := epoch != "" && readCache(l.cachePath(stateName), &stored)
	if !sound || stored.Epoch != epoch || stored.Ledger == nil || stored.Ledger.Rehearsal != l.Rehearsal {
		return nil
	}
	return &stored
}

// readOn takes in the records that have been finished since. It reports false if one does not belong at the end.
func (l *Logbook) readOn(ctx context.Context, known *recollection) (inOrder bool, err error) {
	open, err := json.Marshal(append([]int{}, known.Open...))
	if err != nil {
		return false, err
	}
	inOrder, known.Open = true, nil
	err = l.each(ctx, func(rows *sql.Rows) error {
		var number int
		var line []byte
		if err := rows.Scan(&number, &line); err != nil || !inOrder {
			return err
		}
		known.Through = max(known.Through, number)
		if line == nil {
			known.Open = append(known.Open, number)
			return nil
		}
		d := distil(number, line)
		known.unstored++
		inOrder = d.Standing == finished && known.Ledger.Append(&d.Entry, time.Now())
		return nil
	}, `SELECT number, iif(finished, entry, NULL) FROM records JOIN entries USING (number)
		WHERE number IN (SELECT number FROM records WHERE number > ?1 UNION SELECT value FROM json_each(?2))
		ORDER BY number`, known.Through, string(open))
	return inOrder, err
}

// A distillate is what the history needs of one entry.
type distillate struct {
	Standing standing
	Entry    history.Entry
}

type standing int

const (
	altered standing = iota
	unfinished
	finished
)

func distil(number int, line []byte) *distillate {
	e, err := proof.Open(line)
	if err != nil {
		return &distillate{Standing: altered}
	}
	if !e.Finished() {
		return &distillate{Standing: unfinished}
	}
	e.Record.Number, e.Record.Proof = number, e.Proof()
	return &distillate{Standing: finished, Entry: e.Record.Entry()}
}

// A lineDigest is that of an entry's line as it is stored, signature and all.
type lineDigest = [sha256.Size]byte

// A reading is one of the whole logbook. A line that an earlier one has checked is not checked again.
type reading struct {
	earlier, now map[lineDigest]*distillate
	batch        []stored
	entries      []*history.Entry
	known        recollection
}

// rebuild works the history out afresh.
func (l *Logbook) rebuild(ctx context.Context) (*recollection, error) {
	r := reading{now: map[lineDigest]*distillate{}, known: recollection{Epoch: rand.Text(), unstored: storeAfter}}
	if !readCache(l.cachePath(entriesName), &r.earlier) {
		r.earlier = nil
	}
	var total, done int
	if err := l.db.QueryRowContext(ctx, "SELECT count(*) FROM records").Scan(&total); err != nil {
		return nil, err
	}
	err := l.all(ctx, math.MaxInt, func(s stored) error {
		r.batch, done = append(r.batch, s), done+1
		if len(r.batch) == pageSize {
			r.takeBatch()
			l.tellRebuilding(min(done, total-1), total)
		}
		return nil
	})
	defer l.tellRebuilding(total, total)
	if err != nil {
		return nil, err
	}
	r.takeBatch()
	r.known.Ledger = history.Build(r.entries, l.Rehearsal, time.Now())
	if total >= pageSize {
		writeCache(l.cachePath(entriesName), &r.now)
	}
	return &r.known, nil
}

func (l *Logbook) tellRebuilding(done, total int) {
	if l.Rebuilding != nil && total >= pageSize {
		l.Rebuilding(done, total)
	}
}

// takeBatch checks the entries that wait, on every core.
func (r *reading) takeBatch() {
	digests, found := make([]lineDigest, len(r.batch)), make([]*distillate, len(r.batch))
	var workers sync.WaitGroup
	cores := runtime.GOMAXPROCS(0)
	for first := range cores {
		workers.Go(func() {
			for i := first; i < len(r.batch); i += cores {
				s := r.batch[i]
				digests[i] = sha256.Sum256(s.line)
				if found[i] = r.earlier[digests[i]]; found[i] == nil {
					found[i] = distil(s.number, s.line)
				}
			}
		})
	}
	workers.Wait()
	for i, s := range r.batch {
		// A line that stands twice counts once.
		if r.now[digests[i]] == nil {
			r.now[digests[i]] = found[i]
			r.take(s, found[i])
		}
	}
	r.batch = r.batch[:0]
}

func (r *reading) take(s stored, d *distillate) {
	r.known.Through = max(r.known.Through, s.number)
	switch d.Standing {
	case finished:
		d.Entry.Record = s.number
		r.entries = append(r.entries, &d.Entry)
	case unfinished:
		r.known.Open = append(r.known.Open, s.number)
	case altered:
		r.known.Altered = append(r.known.Altered, s.number)
		// To spoil a voiding or a correction must not bring back what it withdrew.
		if s.index != nil && s.index.amends.Valid {
			r.entries = append(r.entries, &history.Entry{Amends: s.index.amends.V, Voids: true})
		}
	}
}
