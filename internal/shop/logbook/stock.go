package logbook

import (
	"context"
	"database/sql"
	"slices"
)

// A copy's contents are compared with the database's stock, to learn what each has that the other lacks.

// A stock is all that the database has for a copy to hold.
type stock struct {
	mark mark
	// entries are in the order of their numbers.
	entries  []stocked
	pictures []string
}

type stocked struct {
	number             int
	job, digest        tag
	started            int64
	finished, imported bool
}

func (l *Logbook) takeStock(ctx context.Context) (s stock, err error) {
	if s.mark, err = l.state(ctx, l.db); err != nil {
		return s, l.explain(err)
	}
	err = l.each(ctx, func(rows *sql.Rows) error {
		var e stocked
		var job, digest string
		err := rows.Scan(&e.number, &job, &digest, &e.started, &e.finished, &e.imported)
		e.job, e.digest = tagOf(job), tagOf(digest)
		s.entries = append(s.entries, e)
		return err
	}, "SELECT number, job, digest, started, finished, imported FROM links JOIN records USING (number) ORDER BY number")
	if err != nil {
		return s, err
	}
	err = l.each(ctx, func(rows *sql.Rows) error {
		s.pictures = append(s.pictures, "")
		return rows.Scan(&s.pictures[len(s.pictures)-1])
	}, "SELECT sha256 FROM pictures")
	return s, err
}

// lacks returns the part of a stock that the copy does not hold.
func (c *contents) lacks(s stock) stock {
	type place struct {
		number int
		digest tag
	}
	has := make(map[place]bool, len(c.Lines))
	for _, h := range c.Lines {
		has[place{h.Number, h.Digest}] = true
	}
	s.entries = slices.DeleteFunc(slices.Clone(s.entries), func(e stocked) bool { return has[place{e.number, e.digest}] })
	s.pictures = slices.DeleteFunc(slices.Clone(s.pictures), func(digest string) bool { return has[place{0, tagOf(digest)}] })
	return s
}

func (s stock) byJob() map[tag]stocked {
	kept := make(map[tag]stocked, len(s.entries))
	for _, e := range s.entries {
		kept[e.job] = e
	}
	return kept
}

func (s stock) count() int { return len(s.entries) + len(s.pictures) }

// hasSettings reports whether these are the last that the copy was given.
func (c *contents) hasSettings(settings []byte) bool {
	for _, h := range slices.Backward(c.Lines) {
		if h.Kind == theSettings {
			return h.Digest == tagOf(settings)
		}
	}
	return settings == nil
}

// beyond returns the entries that the copy has and the database does not.
//
// They are this bench's own if it has been restored from an older backup. But if one was written after
// this bench's last, by the same key, and descends from an earlier one, then a clone is at work on the same file.
func (c *contents) beyond(s stock) (entries []held, cloned bool) {
	// roots has, for each entry, the last one of the database that it descends from.
	kept, roots := s.byJob(), make(map[tag]tag, len(s.entries))
	for _, e := range s.entries {
		roots[e.digest] = e.digest
	}
	// last is the end of this bench's chain, as far as the copy has it.
	var last held
	head := tagOf(s.mark.Head)
	for _, h := range c.Lines {
		own := kept[h.Job]
		if own.finished && own.digest == h.Digest && last.Digest != head && (h.Number > last.Number || h.Digest == head) {
			last = h
		}
	}
	for _, h := range c.Lines {
		own, has := kept[h.Job]
		switch {
		case h.Kind == aLeaving:
			entries, cloned = nil, false
		case h.Kind != anEntry:
		case !has, !own.finished && h.Digest != own.digest && h.Previous != tagOf(""):
			entries = append(entries, h)
			root := roots[h.Previous]
			roots[h.Digest] = root
			cloned = cloned || h.End > last.End && h.Signer == last.Signer && root != 0 && root != last.Digest
		}
	}
	return entries, cloned
}

// lost returns the numbers of the damaged lines that neither the copy nor the database has a sound one for.
func (c *contents) lost(s stock, beyond []held) []int {
	lost := slices.Compact(slices.Sorted(slices.Values(c.Torn)))
	return slices.DeleteFunc(lost, func(number int) bool {
		return slices.ContainsFunc(s.entries, func(e stocked) bool { return e.number == number }) ||
			slices.ContainsFunc(beyond, func(h held) bool { return h.Number == number })
	})
}
