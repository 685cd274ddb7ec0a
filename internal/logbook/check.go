package logbook

import (
	"context"
	"database/sql"
	"fmt"
	"math"

	"beaconbench/internal/proof"
)

// A Finding is what a check makes of one entry.
type Finding struct {
	// Place says where the entry is, as in "record 7" or "line 7".
	Place    string
	Entry    proof.Entry
	Problems []string
}

// Check audits the whole logbook. It reports each entry, and returns what is
// wrong with the logbook as a whole.
func (l *Logbook) Check(ctx context.Context, audit *proof.Audit, report func(Finding) error) (problems []string, err error) {
	var head, integrity string
	var unnumbered int
	err = l.db.QueryRowContext(ctx, `SELECT (SELECT digest FROM head), (SELECT integrity_check FROM pragma_integrity_check LIMIT 1),
		(SELECT count(*) FROM records WHERE number NOT IN (SELECT number FROM entries))`).Scan(&head, &integrity, &unnumbered)
	if err != nil {
		return nil, l.explain(err)
	}
	err = l.all(ctx, math.MaxInt, func(s stored) error {
		e, problems := audit.Check(s.line)
		if problems == nil && (s.index == nil || *s.index != indexOf(&e)) {
			problems = []string{"what it is searched by has been altered"}
		}
		return report(Finding{fmt.Sprintf("record %d", s.number), e, problems})
	})
	if err != nil {
		return nil, err
	}
	err = l.each(ctx, func(rows *sql.Rows) error {
		var digest string
		var data []byte
		if err := rows.Scan(&digest, &data); err != nil {
			return err
		}
		if err := audit.Picture(digest, data); err != nil {
			problems = append(problems, err.Error())
		}
		return nil
	}, "SELECT sha256, data FROM pictures")
	if integrity != "ok" {
		problems = append(problems, "the file is damaged: "+integrity)
	}
	if head != "" && !audit.Has(head) || unnumbered > 0 {
		problems = append(problems, "an entry that was saved is no longer there")
	}
	gaps := audit.Gaps()
	if err == nil && gaps != nil {
		err = l.unchangedSince(ctx, head)
	}
	return append(problems, gaps...), err
}
