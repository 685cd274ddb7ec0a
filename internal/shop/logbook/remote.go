package logbook

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"time"
)

// Another disk may be slow, or may hang. One that is slow is worked with, a piece at a time.

const (
	// patience is how long a disk may take over one piece.
	patience = 3 * time.Second
	piece    = 256 << 10
)

var errSilent = errors.New("it does not respond")

// within gives up waiting for work on a disk, which cannot be interrupted.
func within[T any](ctx context.Context, work func() (T, error)) (result T, err error) {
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
	case <-time.After(patience):
		return result, errSilent
	case <-ctx.Done():
		return result, ctx.Err()
	}
}

// A diskFile is what is used of an [os.File].
type diskFile interface {
	io.ReaderAt
	io.WriteSeeker
	io.Closer
	Sync() error
}

func openOnDisk(path string, flags int) (diskFile, error) {
	return os.OpenFile(path, flags, 0o644) //nolint:gosec // as SQLite makes the database
}

// A remote is an open file on another disk.
type remote struct {
	ctx  context.Context //nolint:containedctx // it lives for one call, and is an io.ReaderAt
	file diskFile
	size int64
}

// openRemote makes no folder, which would hide a disk that is not mounted.
func (l *Logbook) openRemote(ctx context.Context, path string, flags int) (*remote, error) {
	return within(ctx, func() (*remote, error) {
		f, err := l.openFile(path, flags)
		if err != nil {
			return nil, err
		}
		size, err := f.Seek(0, io.SeekEnd)
		if err != nil {
			return nil, errors.Join(err, f.Close())
		}
		return &remote{ctx, f, size}, nil
	})
}

// ReadAt has a buffer of its own, which a read that has been given up may still fill.
func (r *remote) ReadAt(p []byte, at int64) (n int, err error) {
	for n < len(p) && err == nil {
		var got []byte
		from, own := at+int64(n), make([]byte, min(len(p)-n, piece))
		got, err = within(r.ctx, func() ([]byte, error) {
			count, err := r.file.ReadAt(own, from)
			return own[:count], err
		})
		n += copy(p[n:], got)
	}
	return n, err
}

var errShared = errors.New("another program is writing to it")

// append returns once the text is on the disk.
func (r *remote) append(text []byte) error {
	for len(text) > 0 {
		part := text[:min(len(text), piece)]
		end, err := within(r.ctx, func() (int64, error) {
			if _, err := r.file.Write(part); err != nil {
				return 0, err
			}
			end, err := r.file.Seek(0, io.SeekCurrent)
			return end, errors.Join(err, r.file.Sync())
		})
		if err != nil {
			return err
		}
		r.size += int64(len(part))
		if end != r.size {
			return errShared
		}
		text = text[len(part):]
	}
	return nil
}

func (r *remote) close() {
	_, _ = within(r.ctx, func() (bool, error) { return true, r.file.Close() }) // All that was written has been synced.
}

// reachable returns the copies that are there and answer.
func reachable(ctx context.Context, paths []string) (found []string) {
	for _, path := range paths {
		info, err := within(ctx, func() (fs.FileInfo, error) { return os.Stat(path) })
		if err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			found = append(found, path)
		}
	}
	return found
}
