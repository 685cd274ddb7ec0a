package logbook

import (
	"context"
	"database/sql"
	"fmt"
)

// migrations take the file from each format to the next; its user_version says
// how many have been run. A released one is never changed, and testdata keeps a
// logbook of each format.
var migrations = []string{`
CREATE TABLE entries (
	number INTEGER PRIMARY KEY,
	entry  TEXT NOT NULL
) STRICT;

-- The index of entries. It is a table apart, so that a search reads little.
CREATE TABLE records (
	number   INTEGER PRIMARY KEY AUTOINCREMENT,
	imported INTEGER NOT NULL,
	finished INTEGER NOT NULL,
	started  INTEGER NOT NULL,
	day      TEXT NOT NULL,
	verdict  TEXT NOT NULL,
	hex_id   TEXT NOT NULL,
	mark     TEXT NOT NULL,
	serial   TEXT NOT NULL,
	owner    TEXT NOT NULL,
	ids      TEXT NOT NULL,
	terms    TEXT NOT NULL
) STRICT;
CREATE INDEX records_hex_id ON records (hex_id);
CREATE INDEX records_mark ON records (mark);
CREATE INDEX records_serial ON records (serial);

CREATE TABLE links (
	number INTEGER PRIMARY KEY,
	job    TEXT NOT NULL UNIQUE,
	digest TEXT NOT NULL,
	amends TEXT,
	voids  INTEGER NOT NULL
) STRICT;
CREATE INDEX links_amends ON links (amends) WHERE amends IS NOT NULL;

CREATE TABLE pictures (
	sha256 TEXT PRIMARY KEY,
	data   BLOB NOT NULL
) STRICT;

-- The digest of the entry that this logbook finished last.
CREATE TABLE head (digest TEXT NOT NULL) STRICT;
INSERT INTO head VALUES ('');
`}

// migrate brings the file to the present format. It leaves a newer one untouched.
func (l *Logbook) migrate(ctx context.Context) error {
	version := func(row *sql.Row) (v int, err error) {
		if err = row.Scan(&v); err == nil && (v > len(migrations) || v < 0) {
			err = fmt.Errorf("%s has format %d, and this beaconbench supports only up to %d. It was not changed: use a newer beaconbench", l.path(), v, len(migrations))
		}
		return v, err
	}
	if v, err := version(l.db.QueryRowContext(ctx, "PRAGMA user_version")); err != nil || v == len(migrations) {
		return err
	}
	return l.write(ctx, func(tx *sql.Tx) error {
		// Another program may have done the work while this one waited for the lock.
		v, err := version(tx.QueryRowContext(ctx, "PRAGMA user_version"))
		for ; err == nil && v < len(migrations); v++ {
			_, err = tx.ExecContext(ctx, fmt.Sprintf("%s PRAGMA user_version = %d", migrations[v], v+1))
		}
		return err
	})
}
