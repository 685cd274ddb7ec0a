// Package logbook keeps records in an SQLite file, and again in a text file.
//
// Each record is stored whole, as the signed entry of package proof. The columns
// that it is searched by are only an index of that. Every save is on disk before
// it returns, and a finished entry never changes.
package logbook

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/safefile"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// The files of a logbook, in its folder.
const (
	fileName = "logbook.db"
	copyName = "logbook-copy.jsonl"
	keyName  = "bench.key"
)

// A Logbook is an open logbook. It is safe for concurrent use, and several
// programs may have the same one open.
type Logbook struct {
	db  *sql.DB
	dir string
	// given is the highest number that the second copy had seen when the logbook was
	// opened, and givenElsewhere the highest that has been found in a further copy.
	given          int
	givenElsewhere atomic.Int64
	flushing       sync.WaitGroup
	copying        sync.Mutex
	openFile       func(path string, flags int) (diskFile, error)

	// Folders returns those of the further copies, and Settings the shop's settings, packed, or nil.
	// They and Now may be replaced before the logbook is used.
	Folders  func() []string
	Settings func() []byte
	Now      func() time.Time

	// Rehearsal is set where simulated records count as real. Rebuilding is told how far the
	// history has been worked out afresh, and may be nil. Both are set before the history is used.
	Rehearsal  bool
	Rebuilding func(done, total int)
	recalling  sync.Mutex
	recalled   *recollection
}

// Open opens the logbook in dir, making it if there is none. further are the
// folders that keep further copies of it.
func Open(ctx context.Context, dir string, further ...string) (*Logbook, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		err = os.MkdirAll(dir, 0o750)
	}
	if err != nil {
		return nil, prose.Errorf("the records folder cannot be created: %w. Use ‹data› to choose another", err)
	}
	l := &Logbook{
		dir: dir, openFile: openOnDisk,
		Folders: func() []string { return further }, Settings: func() []byte { return nil }, Now: time.Now,
	}
	safefile.Sweep(dir)
	// As a URL, a path may hold ? and #. On Windows it gains a leading slash. The
	// journal is the rollback kind, which keeps the logbook in one file. Without
	// fullfsync, macOS leaves a commit in the drive's cache.
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(l.path()), "/"),
		RawQuery: "_txlock=immediate&_pragma=busy_timeout(30000)&_pragma=synchronous(EXTRA)&_pragma=fullfsync(1)"}
	if l.db, err = sql.Open("sqlite", name.String()); err != nil {
		return nil, err
	}
	if err := l.migrate(ctx); err != nil {
		return nil, errors.Join(l.explain(err), l.db.Close())
	}
	l.openCopy(ctx)
	return l, nil
}

// Files returns the paths of the files of the logbook in dir.
func Files(dir string) []string {
	return []string{filepath.Join(dir, fileName), filepath.Join(dir, copyName), filepath.Join(dir, keyName)}
}

// rescue is the way out of any damage.
const rescue = "Recover the records with beaconbench records restore, or with beaconbench records salvage -o FILE"

// ErrNone, ErrMissing and ErrDamaged match the errors for a logbook that never
// was, that has lost records, and that cannot be read.
var (
	ErrNone    = errors.New("there is no records database")
	ErrMissing = errors.New("records are missing")
	ErrDamaged = errors.New("is damaged")
)

// Find reports why dir has no logbook to read, if it has none. [Open] would make one.
func Find(ctx context.Context, dir string, further ...string) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	files := Files(dir)
	switch info, err := os.Stat(files[0]); {
	case err == nil && info.Size() > 0, errors.Is(err, fs.ErrPermission):
		return nil
	case reachable(ctx, files[1:]) != nil, namesOf(dir, further).all(ctx) != nil:
		return fmt.Errorf("%w: %s has been deleted or emptied. %s", ErrMissing, files[0], rescue)
	}
	return fmt.Errorf("%w in %s", ErrNone, dir)
}

func (l *Logbook) path() string { return filepath.Join(l.dir, fileName) }

// Close closes the logbook.
func (l *Logbook) Close() error {
	l.flushing.Wait()
	return l.db.Close()
}

// write runs change in a transaction that shuts out every other writer.
func (l *Logbook) write(ctx context.Context, change func(*sql.Tx) error) error {
	tx, err := l.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it does nothing after Commit
	if err := change(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// each calls visit for every row of a query.
func (l *Logbook) each(ctx context.Context, visit func(*sql.Rows) error, query string, args ...any) error {
	rows, err := l.db.QueryContext(ctx, query, args...)
	if err != nil {
		return l.explain(err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	return l.explain(rows.Err())
}

// explain gives an error of SQLite's its cause and its cure.
func (l *Logbook) explain(err error) error {
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok || errors.Is(err, ErrDamaged) {
		return err
	}
	cause := prose.Sprintf("it cannot be used. If it is damaged, see beaconbench records salvage")
	switch failure.Code() & 0xFF {
	case codes.SQLITE_FULL:
		cause = prose.Sprintf("the disk is full. Free some space, or use ‹data› to choose another folder")
	case codes.SQLITE_IOERR:
		cause = prose.Sprintf("the disk has failed or is full. Check it, or use ‹data› to choose another folder")
	case codes.SQLITE_READONLY, codes.SQLITE_CANTOPEN, codes.SQLITE_PERM:
		cause = prose.Sprintf("it or its folder is read-only, or belongs to another user. Fix the permissions, or use ‹data› to choose another folder")
	case codes.SQLITE_BUSY, codes.SQLITE_LOCKED:
		cause = prose.Sprintf("another program has locked it. Let that program finish, and try again")
	case codes.SQLITE_CORRUPT, codes.SQLITE_NOTADB:
		return fmt.Errorf("%s %w (%w). %s", l.path(), ErrDamaged, err, rescue)
	}
	return prose.Errorf("%s: %s (%w)", l.path(), cause, err)
}
