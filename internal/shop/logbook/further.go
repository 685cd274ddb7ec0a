package logbook

import (
	"bytes"
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"beaconbench/internal/text/safefile"
)

// Further copies lie in folders that the shop names, on other disks. Each follows
// the copy beside the database, and any may be away or hang.

// patience is how long a job waits for a further copy.
const patience = 3 * time.Second

// furtherPaths returns the copies' files. Their name is the bench's own, so that
// benches can share a folder, and it outlasts the loss of the whole data folder.
func furtherPaths(dir string, folders []string) (paths []string) {
	host, _ := os.Hostname()
	name := safefile.Name("beaconbench", host, fmt.Sprintf("%.4x", sha256.Sum256([]byte(dir)))) + ".jsonl"
	for _, folder := range folders {
		if !filepath.IsAbs(folder) {
			folder = filepath.Join(dir, folder)
		}
		paths = append(paths, filepath.Join(folder, name))
	}
	return paths
}

var errSilent = errors.New("it does not respond, or is far behind")

// within gives up waiting for work on a disk, which cannot be interrupted.
func within[T any](ctx context.Context, limit time.Duration, work func() (T, error)) (result T, err error) {
	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		result, err := work()
		done <- outcome{result, err}
	}()
	select {
	case o := <-done:
		return o.result, o.err
	case <-time.After(limit):
		return result, errSilent
	case <-ctx.Done():
		return result, ctx.Err()
	}
}

// Spread brings the further copies up to date, and says which it could not.
func (l *Logbook) Spread(ctx context.Context) (notices []string) {
	for _, path := range l.further {
		if _, err := within(ctx, patience, func() (struct{}, error) { return struct{}{}, mirror(l.copyPath(), path) }); err != nil {
			if inner, ok := errors.AsType[*fs.PathError](err); ok {
				err = inner.Err
			}
			notices = append(notices, fmt.Sprintf("The backup copy in %s is not available (%v). The record is saved here, and the backup will be updated at the next job after it is available again", filepath.Dir(path), err))
		}
	}
	return notices
}

// mirror adds to one copy all that follows its last mark in another. It makes no
// folder, which would hide a disk that is not mounted.
func mirror(from, to string) error {
	var start int64
	if end, ok := lastMark(to); ok {
		if own, _ := lastMark(from); own == end {
			return nil
		}
		start = lastOffset(from, end.line())
	}
	out, err := appendTo(to)
	if err != nil {
		return err
	}
	// A write ends at a mark, so that one that is broken off can be taken up again.
	var last []byte
	err = eachLine(from, start, func(line []byte) error {
		if len(line) == 0 {
			return nil
		}
		if bytes.HasPrefix(last, []byte(markStart)) && len(out.pending) > 256<<10 {
			if err := out.flush(); err != nil {
				return err
			}
		}
		last = append(last[:0], line[:min(len(line), len(markStart))]...)
		return out.add(line)
	})
	return errors.Join(err, out.flush(), out.close())
}

// lastOffset returns where a file last has some text, or else 0.
func lastOffset(path string, text []byte) int64 {
	f, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer f.Close()
	const step = 1 << 16
	window := make([]byte, step+len(text))
	for at, _ := f.Seek(0, io.SeekEnd); at > 0; {
		at = max(at-step, 0)
		n, _ := f.ReadAt(window, at)
		if i := bytes.LastIndex(window[:n], text); i >= 0 {
			return at + int64(i)
		}
	}
	return 0
}

// reachable returns the copies that are there and answer.
func reachable(ctx context.Context, paths []string) (found []string) {
	for _, path := range paths {
		if info, err := within(ctx, patience, func() (fs.FileInfo, error) { return os.Stat(path) }); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			found = append(found, path)
		}
	}
	return found
}

var entryStart = regexp.MustCompile(`^\{"number":\d+,"entry":\{"signed":\{"format":\d+,"number":\d+,"job":"(\w+)"`)

// missing returns the jobs that a copy holds and the database does not, with their
// numbers. It believes only a line whose signature holds.
func (l *Logbook) missing(ctx context.Context) map[string]int {
	kept := map[string]bool{}
	_ = l.each(ctx, func(rows *sql.Rows) error {
		var job string
		err := rows.Scan(&job)
		kept[job] = true
		return err
	}, "SELECT job FROM links")
	missing := map[string]int{}
	for _, path := range reachable(ctx, append([]string{l.copyPath()}, l.further...)) {
		_ = eachLine(path, 0, func(line []byte) error {
			if m := entryStart.FindSubmatch(line); m != nil && !kept[string(m[1])] {
				// Another program may have saved it since the database was read.
				if _, err := numberOf(ctx, l.db, string(m[1])); err == nil {
					return nil
				}
				if n, err := openLine(line); err == nil {
					missing[n.Job] = n.number
				}
			}
			return ctx.Err()
		})
	}
	return missing
}
