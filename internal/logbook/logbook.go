// Package logbook keeps records in an SQLite file.
//
// A record is stored whole, as JSON, beside the few columns that it is searched
// by. Every save is on disk before it returns.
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

	_ "modernc.org/sqlite" // the driver
)

// version is the format of the file, kept in its user_version.
const version = 1

const schema = `
CREATE TABLE records (
	number    INTEGER PRIMARY KEY AUTOINCREMENT,
	finished  INTEGER NOT NULL,
	verdict   TEXT NOT NULL,
	hex_id    TEXT NOT NULL, -- the first 15 digits
	mark      TEXT NOT NULL,
	serial    TEXT NOT NULL,
	body      TEXT NOT NULL
) STRICT;
CREATE INDEX records_hex_id ON records (hex_id);
CREATE INDEX records_mark ON records (mark);
CREATE INDEX records_serial ON records (serial);`

// A Logbook is an open logbook. It is safe for concurrent use, and several
// programs may have the same file open.
type Logbook struct {
	db   *sql.DB
	path string
}

// Open opens the logbook at path, making it if there is none.
func Open(ctx context.Context, path string) (*Logbook, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o750)
	}
	if err != nil {
		return nil, fmt.Errorf("the logbook's folder cannot be made: %w. Choose another with --data", err)
	}
	// As a URL, a path may hold ? and #. On Windows it gains a leading slash.
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: "_txlock=immediate&_pragma=busy_timeout(15000)&_pragma=synchronous(EXTRA)"}
	db, err := sql.Open("sqlite", name.String())
	if err != nil {
		return nil, err
	}
	l := &Logbook{db, path}
	if err := l.prepare(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("the logbook %s cannot be opened: %w", path, err), db.Close())
	}
	return l, nil
}

func (l *Logbook) prepare(ctx context.Context) error {
	var found int
	if err := l.db.QueryRowContext(ctx, "PRAGMA user_version").Scan(&found); err != nil || found == version {
		return err
	}
	if found > version {
		return fmt.Errorf("it has format %d, and this beaconbench knows only %d. Use a newer one", found, version)
	}
	tx, err := l.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it does nothing after Commit
	// Another program may have made the tables while this one waited for the lock.
	if err := tx.QueryRowContext(ctx, "PRAGMA user_version").Scan(&found); err != nil || found == version {
		return err
	}
	if _, err := tx.ExecContext(ctx, fmt.Sprintf("%s PRAGMA user_version = %d", schema, version)); err != nil {
		return err
	}
	return tx.Commit()
}

// Close closes the logbook.
func (l *Logbook) Close() error { return l.db.Close() }
