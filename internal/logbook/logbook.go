// Package logbook keeps records in an SQLite file.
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
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// The files of a logbook, in its folder.
const (
	fileName = "logbook.db"
	keyName  = "bench.key"
)

// A Logbook is an open logbook. It is safe for concurrent use, and several
// programs may have the same one open.
type Logbook struct {
	db  *sql.DB
	dir string
}

// Open opens the logbook in dir, making it if there is none.
func Open(ctx context.Context, dir string) (*Logbook, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		err = os.MkdirAll(dir, 0o750)
	}
	if err != nil {
		return nil, fmt.Errorf("the logbook's folder cannot be made: %w. Choose another with --data", err)
	}
	l := &Logbook{dir: dir}
	// As a URL, a path may hold ? and #. On Windows it gains a leading slash. The
	// journal is the rollback kind, which keeps the logbook in one file.
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(l.path()), "/"),
		RawQuery: "_txlock=immediate&_pragma=busy_timeout(30000)&_pragma=synchronous(EXTRA)"}
	if l.db, err = sql.Open("sqlite", name.String()); err != nil {
		return nil, err
	}
	if err := l.migrate(ctx); err != nil {
		return nil, errors.Join(l.explain(err), l.db.Close())
	}
	return l, nil
}

// Files returns the paths of the files of the logbook in dir.
func Files(dir string) []string {
	return []string{filepath.Join(dir, fileName), filepath.Join(dir, keyName)}
}

// Exists reports whether dir has a logbook. [Open] would make one.
func Exists(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, fileName))
	return err == nil
}

func (l *Logbook) path() string { return filepath.Join(l.dir, fileName) }

// Close closes the logbook.
func (l *Logbook) Close() error { return l.db.Close() }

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
	if !ok {
		return err
	}
	cause := "it cannot be used"
	switch failure.Code() & 0xFF {
	case codes.SQLITE_FULL:
		cause = "the disk is full. Make room, or choose another folder with --data"
	case codes.SQLITE_IOERR:
		cause = "the disk has failed or is full. Check it, or choose another folder with --data"
	case codes.SQLITE_READONLY, codes.SQLITE_CANTOPEN, codes.SQLITE_PERM:
		cause = "it or its folder is read-only, or is not this user's. Mend the permissions, or choose another folder with --data"
	case codes.SQLITE_BUSY, codes.SQLITE_LOCKED:
		cause = "another program has kept it locked. Let that one finish, and try again"
	case codes.SQLITE_CORRUPT, codes.SQLITE_NOTADB:
		cause = "it is damaged, or is no logbook. Move it away and keep it, then import the latest export"
	}
	return fmt.Errorf("%s: %s (%w)", l.path(), cause, err)
}
