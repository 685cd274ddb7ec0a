package logbook

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A bench's later records may lie in another file of the backup's folder: one that it wrote from another
// place, on its old computer, or after it parted from a clone. Such a file is known by what it holds.

// addKin adds to a copy what the other files of its folder have of this bench's records, and the database lacks.
func (l *Logbook) addKin(ctx context.Context, own *Copy, all stock, v visit) {
	began, folder := time.Now(), filepath.Dir(own.Path)
	inTime := func() bool { return v.within == 0 || time.Since(began) < beforeJob.within }
	paths := slices.DeleteFunc(copiesIn(ctx, folder, copyStart), func(path string) bool { return path == own.Path })
	if len(paths) == 0 {
		return
	}
	kept := all.byJob()
	for _, path := range paths {
		c := l.knownContents(path)
		if !inTime() || c.unrelated(kept) {
			continue
		}
		f, err := l.openRemote(ctx, path, os.O_RDONLY)
		if err != nil {
			continue
		}
		whole, _ := l.scan(ctx, f, &c, func() bool { return inTime() && !c.unrelated(kept) }) // It is tried again at the next job.
		f.close()
		writeCache(l.listPath(path), &c)
		if later := c.sequel(all, kept, v.inherit); whole && later != nil {
			own.beyond, own.kin = append(own.beyond, later...), append(own.kin, path)
		}
	}
}

// copiesIn returns the copies in a folder whose names have a given start.
func copiesIn(ctx context.Context, folder, start string) (paths []string) {
	entries, _ := within(ctx, func() ([]os.DirEntry, error) { return os.ReadDir(folder) }) // One that is away has none.
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), start) && strings.HasSuffix(entry.Name(), copyEnding) {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

// unrelated reports whether a copy begins with a record that this bench does not have. The rest need not be read.
func (c *contents) unrelated(kept map[tag]stocked) bool {
	first := slices.IndexFunc(c.Lines, func(h held) bool { return h.Kind == anEntry })
	return first >= 0 && kept[c.Lines[first].Job] == stocked{}
}

// sequel returns the entries with which another file goes on from a record that this bench's key has signed.
// With inherit, the key may be an old computer's, if the file begins as the database does.
//
// There are none if the file was still written to after this bench had gone on by itself, for then it is another bench's.
func (c *contents) sequel(s stock, kept map[tag]stocked, inherit bool) (later []held) {
	var fork stocked
	shared, ours := map[tag]held{}, map[tag]bool{}
	for _, h := range c.Lines {
		own, has := kept[h.Job]
		switch before, follows := shared[h.Previous]; {
		case h.Kind != anEntry:
		case has:
			ours[h.Signer] = ours[h.Signer] || !own.imported || inherit && len(shared) == 0 && own == s.entries[0]
			shared[h.Digest] = h
		case follows && ours[h.Signer]:
			fork, later = kept[before.Job], append(later, h)
		case later != nil:
			later = append(later, h)
		}
	}
	wentOn := int64(math.MaxInt64)
	for _, e := range s.entries {
		if !e.imported && e.started > fork.started {
			wentOn = min(wentOn, e.started)
		}
	}
	if slices.ContainsFunc(later, func(h held) bool { return h.Started > wentOn }) {
		return nil
	}
	return later
}

// Kin returns the other files in the backups' folders that have records which this bench is missing, or its old computer had.
func (l *Logbook) Kin(ctx context.Context) (paths []string) {
	copies, _ := l.visitAll(ctx, visit{inherit: true})
	for _, c := range copies {
		paths = append(paths, c.kin...)
	}
	return paths
}
