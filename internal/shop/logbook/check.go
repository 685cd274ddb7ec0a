package logbook

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"beaconbench/internal/shop/proof"
)

// A Finding is what a check makes of one entry.
type Finding struct {
	// Place says where the entry is, as in "record 7" or "line 7".
	Place    string
	Entry    proof.Entry
	Problems []string
}

// A Checkup is what a check makes of the logbook as a whole, and of its copies.
type Checkup struct {
	Problems []string
	// Notes tell of copies that were away, damaged or behind. Whole are the further copies that now have everything.
	Notes, Whole []string
}

// Check audits the whole logbook, and reports each entry. It then reads every copy, and mends it.
func (l *Logbook) Check(ctx context.Context, audit *proof.Audit, report func(Finding) error) (Checkup, error) {
	problems, err := l.checkDatabase(ctx, audit, report)
	if err != nil {
		return Checkup{}, err
	}
	c := l.mend(ctx, problems == nil)
	if problems != nil {
		return Checkup{Problems: problems, Notes: c.Notes}, nil
	}
	// Only a reading of the whole copy finds damage in the middle of it.
	if added, err := l.catchUp(ctx); err != nil {
		c.Notes = append(c.Notes, fmt.Sprintf("The second copy, %s, cannot be updated: %v.", copyName, err))
	} else if added > 0 {
		c.Notes = append(c.Notes, fmt.Sprintf("The second copy, %s, was damaged, and is repaired.", copyName))
	}
	return c, nil
}

func (l *Logbook) checkDatabase(ctx context.Context, audit *proof.Audit, report func(Finding) error) (problems []string,
	err error) {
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
			problems = []string{"its search index has been altered"}
			audit.Unsound++
		}
		return report(Finding{fmt.Sprintf("record %d", s.number), e, problems})
	})
	if err != nil {
		return nil, err
	}
	err = l.eachPicture(ctx, func(digest string, data []byte) error {
		if err := audit.Picture(digest, data); err != nil {
			problems = append(problems, err.Error())
		}
		return nil
	})
	if missing := slices.Sorted(maps.Values(l.missing(ctx))); missing != nil {
		problems = append(problems, fmt.Sprintf("%v: the second copy has %s, and the database does not", ErrMissing, Named(missing)))
	}
	if integrity != "ok" {
		problems = append(problems, "the file is damaged: "+integrity)
	}
	if head != "" && !audit.Has(head) || unnumbered > 0 {
		problems = append(problems, "an entry that was saved is no longer there")
	}
	audit.Excuse(l.lost(ctx))
	gaps := audit.Gaps()
	if err == nil && gaps != nil {
		err = l.unchangedSince(ctx, head)
	}
	if problems = append(problems, gaps...); problems == nil && audit.Unsound == 0 {
		return nil, err
	}
	return append(problems, rescue), err
}

// Sound checks the whole logbook, and returns an error that matches [ErrDamaged] if anything is wrong.
func (l *Logbook) Sound(ctx context.Context) error {
	var first []string
	problems, err := l.checkDatabase(ctx, &proof.Audit{}, func(f Finding) error {
		if first == nil && f.Problems != nil {
			first = []string{f.Place + ": " + f.Problems[0]}
		}
		return nil
	})
	if err == nil && problems != nil {
		return fmt.Errorf("%s %w: %s", l.path(), ErrDamaged, strings.Join(append(first, problems...), ". "))
	}
	return err
}
