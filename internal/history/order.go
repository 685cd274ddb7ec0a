package history

import (
	"cmp"
	"maps"
	"slices"
	"time"
)

// An Entry is a signed record's event, with what decides whether it stands and where.
type Entry struct {
	Event
	// Signer names the bench that made it, and Sequence is its number there.
	Signer   string
	Sequence int
	// Digest identifies it. Amends is the digest of the entry that it corrects, or with Voids withdraws.
	Digest, Amends string
	Voids          bool
	// Made is when the entry was made, which for a correction is later than its event.
	Made      time.Time
	Simulated bool
}

// clockSlack is how far ahead a record may be dated before its clock is taken to have been wrong.
const clockSlack = 24 * time.Hour

// A Ledger keeps the states up to date with the entries. The zero Ledger has had none.
type Ledger struct {
	// Real is what the real records show. Simulated is what the others do, for a simulated job to go by.
	Real, Simulated State
	// Rehearsal is set where simulated records count as real.
	Rehearsal bool

	// Benches has where each signer's last entry stands, and Last where the last of all does.
	Benches map[string]Position
	Last    Position
	// Expires is when an entry that was dated ahead ceases to be, if there is one.
	Expires time.Time
}

// A Position is a place in the order of the work.
type Position struct {
	Time     time.Time
	Signer   string
	Sequence int
}

func (p Position) compare(q Position) int {
	return cmp.Or(p.Time.Compare(q.Time), cmp.Compare(p.Signer, q.Signer), p.Sequence-q.Sequence)
}

// position returns where a bench's next entry stands. Its own numbers outrank its clock, so that
// no entry comes before an earlier one of that bench. One that is dated ahead comes as early as it can.
func (l *Ledger) position(e *Entry, now time.Time) Position {
	p := Position{Time: l.Benches[e.Signer].Time, Signer: e.Signer, Sequence: e.Sequence}
	due := e.Time.Add(-clockSlack)
	switch {
	case due.After(now) && (l.Expires.IsZero() || due.Before(l.Expires)):
		l.Expires = due
	case !due.After(now) && e.Time.After(p.Time):
		p.Time = e.Time
	}
	return p
}

func (l *Ledger) apply(e *Entry) {
	if e.Simulated && !l.Rehearsal {
		l.Simulated.Apply(&e.Event)
	} else {
		l.Real.Apply(&e.Event)
	}
}

// Append takes in a further entry, if it comes after all the others and amends none. If
// not it reports false, and the ledger must be built again.
func (l *Ledger) Append(e *Entry, now time.Time) bool {
	p := l.position(e, now)
	if e.Amends != "" || e.Sequence <= l.Benches[e.Signer].Sequence || p.compare(l.Last) < 0 {
		return false
	}
	if l.Benches == nil {
		l.Benches = map[string]Position{}
	}
	l.Benches[e.Signer], l.Last = p, p
	l.apply(e)
	return true
}

// Current reports whether the passing of time has left the order of the entries as it was.
func (l *Ledger) Current(now time.Time) bool { return l.Expires.IsZero() || now.Before(l.Expires) }

// Build returns the ledger of some entries, which may be in any order.
func Build(entries []*Entry, rehearsal bool, now time.Time) *Ledger {
	l := &Ledger{Rehearsal: rehearsal, Benches: map[string]Position{}}
	l.Real.Withdrawn = map[int]bool{}
	versions := versionsOf(entries)
	originals := slices.SortedFunc(maps.Keys(versions), func(a, b *Entry) int {
		return cmp.Or(a.Sequence-b.Sequence, a.Time.Compare(b.Time), cmp.Compare(a.Digest, b.Digest))
	})
	positions := make(map[*Entry]Position, len(originals))
	for _, e := range originals {
		positions[e] = l.position(e, now)
		l.Benches[e.Signer] = positions[e]
	}
	slices.SortStableFunc(originals, func(a, b *Entry) int { return positions[a].compare(positions[b]) })
	for _, e := range originals {
		l.Last = positions[e]
		standing := standingOf(e, versions[e])
		if standing != nil {
			l.apply(standing)
		}
		for _, version := range append(versions[e], e) {
			if version != standing {
				l.Real.Withdrawn[version.Record] = true
			}
		}
		// To import a list again must not undo what was done about one of its rows.
		if e.Action == Listed {
			l.Real.noteListing(&e.Event)
		}
	}
	return l
}

// versionsOf gives each original entry all that amend it, directly or through one another.
func versionsOf(entries []*Entry) map[*Entry][]*Entry {
	byDigest := make(map[string]*Entry, len(entries))
	for _, e := range entries {
		byDigest[e.Digest] = e
	}
	versions := make(map[*Entry][]*Entry, len(entries))
	for _, e := range entries {
		original := e
		for original.Amends != "" && byDigest[original.Amends] != nil {
			original = byDigest[original.Amends]
		}
		if original != e {
			versions[original] = append(versions[original], e)
		} else if _, known := versions[e]; !known {
			versions[e] = nil
		}
	}
	return versions
}

// standingOf returns the version of an entry that stands: its latest correction, or nil if any bench has voided it.
func standingOf(original *Entry, amendments []*Entry) *Entry {
	if original.Voids || slices.ContainsFunc(amendments, func(e *Entry) bool { return e.Voids }) {
		return nil
	}
	uncorrected := slices.DeleteFunc(slices.Clone(amendments), func(e *Entry) bool {
		return slices.ContainsFunc(amendments, func(later *Entry) bool { return later.Amends == e.Digest })
	})
	if len(uncorrected) == 0 {
		return original
	}
	return slices.MaxFunc(uncorrected, func(a, b *Entry) int {
		return cmp.Or(a.Made.Compare(b.Made), cmp.Compare(a.Digest, b.Digest))
	})
}
