package logbook

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"beaconbench/internal/shop/proof"
)

// The second copy is a text file that is only ever added to. Each line is an
// entry, a picture or a mark. A mark says that the lines above it hold all that
// the database held at some moment, so the last one shows whether the copy has
// fallen behind. A line may come twice, and a torn one harms no other.

// A copyLine is any line of a copy.
type copyLine struct {
	// Number is the one that the logbook keeps Entry under.
	Number  int             `json:"number"`
	Entry   json.RawMessage `json:"entry"`
	Picture []byte          `json:"picture"`
}

func entryLine(number int, entry []byte) []byte {
	return fmt.Appendf(nil, `{"number":%d,"entry":%s}`, number, entry)
}

func pictureLine(data []byte) []byte {
	line, _ := json.Marshal(map[string][]byte{"picture": data})
	return line
}

// A mark sums up the state of a logbook.
type mark struct {
	// Last is the highest number that has been given.
	Last int `json:"last"`
	// Head and Newest are the digests of the entry finished last, and of the one with the highest number.
	Head   string `json:"head"`
	Newest string `json:"newest"`
}

const markStart = `{"last":`

func (m mark) line() []byte {
	line, _ := json.Marshal(m)
	return line
}

// state returns the mark of the database as it is. A number counts as given
// even if its record has since been lost.
func (l *Logbook) state(ctx context.Context, q querier) (m mark, err error) {
	err = q.QueryRowContext(ctx, `SELECT (SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'records'), (SELECT digest FROM head),
		coalesce((SELECT digest FROM links ORDER BY number DESC LIMIT 1), '')`).Scan(&m.Last, &m.Head, &m.Newest)
	m.Last = max(m.Last, l.given, int(l.givenElsewhere.Load()))
	return m, err
}

// lastMark returns the mark that ends a copy, if one does.
func lastMark(path string) (m mark, ok bool) {
	f, err := os.Open(path)
	if err != nil {
		return m, false
	}
	defer f.Close()
	size, _ := f.Seek(0, io.SeekEnd)
	return markAtEnd(f, size)
}

func markAtEnd(f io.ReaderAt, size int64) (m mark, ok bool) {
	const room = 256
	if size == 0 {
		return m, false
	}
	tail, _ := io.ReadAll(io.NewSectionReader(f, max(size-room, 0), room))
	i := bytes.LastIndex(tail, []byte("\n"+markStart))
	return m, i >= 0 && json.Unmarshal(tail[i:], &m) == nil
}

// eachLine visits the lines of a copy. A copy that is not there has none.
func eachLine(path string, visit func(line []byte) error) error {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer f.Close()
	lines := bufio.NewScanner(f)
	lines.Buffer(nil, proof.MaxLine)
	for lines.Scan() {
		if err := visit(lines.Bytes()); err != nil {
			return err
		}
	}
	return lines.Err()
}

// An appender adds whole lines to a copy. Each write begins a new line, since
// another program may have been killed in the middle of one.
type appender struct {
	file    *os.File
	pending []byte
}

func appendTo(path string) (*appender, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644) //nolint:gosec // as SQLite makes the database
	return &appender{file: f}, err
}

func (a *appender) add(line []byte) error {
	const batch = 1 << 20
	if a.pending = append(append(a.pending, '\n'), line...); len(a.pending) < batch {
		return nil
	}
	return a.flush()
}

func (a *appender) flush() error {
	_, err := a.file.Write(append(a.pending, '\n'))
	a.pending = a.pending[:0]
	return err
}

func (a *appender) close() error { return errors.Join(a.file.Sync(), a.file.Close()) }

func (l *Logbook) copyPath() string { return filepath.Join(l.dir, copyName) }

// addToCopy adds what fill gives it, and a mark.
func (l *Logbook) addToCopy(m mark, fill func(add func([]byte) error) error) error {
	out, err := appendTo(l.copyPath())
	if err != nil {
		return err
	}
	// No verdict waits for this disk too: what a power cut takes is caught up from the database.
	defer l.flushing.Go(func() { _ = out.close() })
	if err := fill(out.add); err != nil {
		return err
	}
	if end, _ := lastMark(l.copyPath()); end == m && out.pending == nil {
		return nil
	}
	return errors.Join(out.add(m.line()), out.flush())
}

// A change is a transaction, with the lines that it owes the copy.
type change struct {
	*sql.Tx
	before, after mark
	lines         [][]byte
}

// change commits what do does, and then copies it, so that the copy never holds
// what was not saved. uncopied is why that second part failed.
func (l *Logbook) change(ctx context.Context, do func(*change) error) (uncopied, err error) {
	var c change
	err = l.write(ctx, func(tx *sql.Tx) (err error) {
		c.Tx = tx
		if c.before, err = l.state(ctx, tx); err != nil {
			return err
		}
		if err := do(&c); err != nil {
			return err
		}
		c.after, err = l.state(ctx, tx)
		return err
	})
	if err != nil || c.lines == nil {
		return nil, err
	}
	if end, _ := lastMark(l.copyPath()); end.Head != c.before.Head || end.Newest != c.before.Newest {
		_, uncopied = l.catchUp(ctx)
		return uncopied, nil
	}
	return l.addToCopy(c.after, func(add func([]byte) error) (err error) {
		for i := 0; err == nil && i < len(c.lines); i++ {
			err = add(c.lines[i])
		}
		return err
	}), nil
}

// catchUp reads the whole copy, and adds whatever it lacks or has had damaged. It returns how many lines that was.
func (l *Logbook) catchUp(ctx context.Context) (added int, err error) {
	now, err := l.state(ctx, l.db)
	if err != nil || now.Newest == "" {
		return 0, err
	}
	held := map[[sha256.Size]byte]bool{}
	if err := eachLine(l.copyPath(), func(line []byte) error {
		held[sha256.Sum256(line)] = true
		return nil
	}); err != nil {
		return 0, err
	}
	err = l.addToCopy(now, func(add func([]byte) error) error {
		offer := func(line []byte) error {
			if held[sha256.Sum256(line)] {
				return nil
			}
			added++
			return add(line)
		}
		if err := l.eachPicture(ctx, func(_ string, data []byte) error { return offer(pictureLine(data)) }); err != nil {
			return err
		}
		return l.all(ctx, math.MaxInt, func(s stored) error { return offer(entryLine(s.number, s.line)) })
	})
	return added, err
}

// openCopy learns which numbers the copies have seen given, and brings the one
// beside the database up to date. A copy that cannot be written is left for the
// next job to tell of, since a logbook on a read-only disk must still open.
func (l *Logbook) openCopy(ctx context.Context) {
	end, whole := lastMark(l.copyPath())
	if l.given = end.Last; !whole {
		for _, number := range l.missing(ctx) {
			l.given = max(l.given, number)
		}
		l.Consult(ctx)
	}
	if now, err := l.state(ctx, l.db); err == nil && now != end {
		_, _ = l.catchUp(ctx)
	}
}

// missing returns the jobs that the second copy holds and the database does not, with their
// numbers. It believes only a line whose signature holds.
func (l *Logbook) missing(ctx context.Context) map[tag]int {
	all, _ := l.takeStock(ctx) // Each job that it leaves out is looked for again.
	kept, missing := all.byJob(), map[tag]int{}
	_ = eachLine(l.copyPath(), func(line []byte) error {
		if h, job := glance(line); job != "" && kept[h.Job] == (stocked{}) && missing[h.Job] == 0 {
			// Another program may have saved it since the database was read.
			if _, err := numberOf(ctx, l.db, job); err == nil {
				return nil
			}
			if n, err := openLine(line); err == nil {
				missing[h.Job] = n.number
			}
		}
		return ctx.Err()
	})
	return missing
}
