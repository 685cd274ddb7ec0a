package logbook

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"
)

// What the rest of the program does with the further copies.

// Consult reads what has been added to the further copies, so that no number that they have is given again.
func (l *Logbook) Consult(ctx context.Context) { l.visitAll(ctx, beforeJob) }

// Spread works for a few seconds at bringing the further copies up to date, and says what is wrong with them.
func (l *Logbook) Spread(ctx context.Context) (notices []string) {
	copies, notices := l.visitAll(ctx, afterJob)
	l.noteCopies(ctx, copies)
	for _, c := range copies {
		switch folder := filepath.Dir(c.Path); {
		case c.Away != nil:
			notices = append(notices, fmt.Sprintf("The backup copy in %s is not available (%v). "+
				"The record is saved here, and the backup will be updated at the next job after it is available again", folder, c.Away))
		case c.Lacks > 0 || c.Unread:
			notices = append(notices, fmt.Sprintf("The backup copy in %s is slow, and is not up to date yet. "+
				"Each job continues it. To finish it now, run beaconbench records check", folder))
		}
	}
	return append(notices, missingFrom(copies)...)
}

// CatchUp is [Logbook.Spread] with nobody to tell. It leaves to the next job whatever must be told.
func (l *Logbook) CatchUp(ctx context.Context) {
	quietly := afterJob
	quietly.quiet = true
	copies, _ := l.visitAll(ctx, quietly)
	l.noteCopies(ctx, copies)
}

// Copies reads every line of each further copy, and writes to none.
func (l *Logbook) Copies(ctx context.Context) []Copy {
	copies, _ := l.visitAll(ctx, visit{afresh: true})
	return copies
}

// mend reads every line of each further copy. Only a database that is sound is copied from.
func (l *Logbook) mend(ctx context.Context, sound bool) Checkup {
	copies, notes := l.visitAll(ctx, visit{afresh: true, write: sound})
	l.noteCopies(ctx, copies)
	var whole []string
	for _, c := range copies {
		if c.whole() {
			whole = append(whole, c.Path)
		}
		was := "was behind"
		if c.Damaged {
			was = "was damaged"
		}
		switch folder := filepath.Dir(c.Path); {
		case c.Away != nil:
			notes = append(notes, fmt.Sprintf("The backup copy in %s is not available (%v), so it was not checked or updated.",
				folder, c.Away))
		case c.Lacks > 0:
			notes = append(notes, fmt.Sprintf("The backup copy in %s %s, and still lacks %d record(s) or picture(s).", folder, was,
				c.Lacks))
		case c.Damaged && c.Lacked == 0 && sound:
			notes = append(notes, fmt.Sprintf("The backup copy in %s was damaged. It is repaired: the settings were added.", folder))
		case c.Lacked > 0:
			notes = append(notes, fmt.Sprintf("The backup copy in %s %s. It is repaired: %d record(s) or picture(s) were added.",
				folder, was, c.Lacked))
		}
	}
	return Checkup{missingFrom(copies), notes, whole}
}

// A backupNote is what was last learnt of the further copies.
type backupNote struct {
	// Whole is when one last had everything, and State is the logbook's at that time.
	Whole time.Time
	State mark
	// Missing is how many records they have that the database does not.
	Missing int
}

const backupName = "backup"

func (l *Logbook) noteCopies(ctx context.Context, copies []Copy) {
	if copies == nil || ctx.Err() != nil {
		return
	}
	var b backupNote
	readCache(l.cachePath(backupName), &b)
	if slices.ContainsFunc(copies, Copy.whole) {
		b.Whole = l.Now()
		b.State, _ = l.state(ctx, l.db) // With none, the logbook is taken to have changed since.
	}
	b.Missing = 0
	for _, c := range copies {
		b.Missing = max(b.Missing, len(c.Missing()))
	}
	writeCache(l.cachePath(backupName), &b)
}

// Exposure says how the further copies last stood, and touches none of them. since is when the last whole one was
// made, or else the first record. It is zero if no record is at risk.
func (l *Logbook) Exposure(ctx context.Context) (since time.Time, missing int) {
	var b backupNote
	readCache(l.cachePath(backupName), &b)
	now, err := l.state(ctx, l.db)
	if err != nil || now.Newest == "" || now.Head == b.State.Head && now.Newest == b.State.Newest {
		return time.Time{}, b.Missing
	}
	var first int64
	if b.Whole.IsZero() && l.db.QueryRowContext(ctx, "SELECT started FROM records ORDER BY number LIMIT 1").Scan(&first) == nil {
		return time.UnixMilli(first), b.Missing
	}
	return b.Whole, b.Missing
}
