package rig

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"beaconbench/internal/rig/report"
)

// The places to which a tester sends its reports. A folder is polled, which also works on removable and network drives.

const (
	outletPoll = 200 * time.Millisecond
	// settling is how long a report must stay as it is to be taken for whole.
	settling = 2 * time.Second
	// lingering is how long one with no readings must, since a tester may still be measuring them.
	lingering = 5 * time.Second
)

// hasBeacon reports whether a document is a report of one, and how many figures it has.
func hasBeacon(d document) (bool, int) {
	read, _ := report.Read(d.data, nil, time.Time{}) // What cannot be read has none.
	return len(read.Bursts) > 0, len(read.Measurements)
}

// A folder is one in which a tester saves its reports.
type folder struct {
	path string
	// old are the files that were there before, or have been looked at, and changing those that are new.
	old      map[string]stamp
	changing map[string]sighting
	// paths has where each document came from, and passed names the new files that were no reports.
	paths  map[string]string
	passed []string
	// beside names those of them that have readings.
	beside []string
	// save has a simulated tester save one. It may be nil.
	save func(context.Context) error
}

// A stamp tells whether a file has changed.
type stamp struct {
	size     int64
	modified time.Time
}

// A sighting is a file as it has been since some time.
type sighting struct {
	stamp
	since time.Time
}

func watchFolder(path string) *folder {
	f := &folder{path: path, changing: map[string]sighting{}, paths: map[string]string{}}
	f.old = f.files()
	return f
}

// noReport matches the names of hidden files, of those that are still being copied, and of pictures.
var noReport = regexp.MustCompile(`(?i)^[.~$]|\.(?:tmp|part|partial|crdownload|png|jpe?g|gif|bmp|svg|css|js)$`)

// files lists the folder and those in it. One that is not there, as a drive that is unplugged, has none.
func (f *folder) files() map[string]stamp {
	const mostDepth, mostFiles = 3, 50_000
	files := map[string]stamp{}
	_ = fs.WalkDir(os.DirFS(f.path), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case len(files) == mostFiles:
			return fs.SkipAll
		case err != nil, name == ".":
		case entry.IsDir() && (noReport.MatchString(entry.Name()) || strings.Count(name, "/") >= mostDepth):
			return fs.SkipDir
		case entry.Type().IsRegular() && !noReport.MatchString(entry.Name()):
			if info, err := entry.Info(); err == nil {
				files[filepath.Join(f.path, name)] = stamp{info.Size(), info.ModTime().UTC()}
			}
		}
		return nil
	})
	return files
}

// look notes the files that are new or have changed, and reports whether all have settled.
func (f *folder) look() (settled bool) {
	files := f.files()
	maps.DeleteFunc(f.changing, func(path string, _ sighting) bool { return files[path] == stamp{} })
	settled = true
	for path, now := range files {
		if f.old[path] == now {
			continue
		}
		if f.changing[path].stamp != now {
			f.changing[path] = sighting{now, time.Now()}
		}
		settled = settled && time.Since(f.changing[path].since) >= settling
	}
	return settled
}

// unfinished reports whether a file has begun as a page or a PDF, and has not ended as one.
func unfinished(data []byte) bool {
	lower := bytes.ToLower(data)
	has := func(text string) bool { return bytes.Contains(lower, []byte(text)) }
	return bytes.HasPrefix(data, []byte("%PDF-")) && !has("%%eof") || has("<html") && !has("</html") && !has("</body")
}

// collect reads the new files that are reports. Of those on a drive that has just been plugged in, only the
// last saved count.
func (f *folder) collect() []document {
	const together, patience = 10 * time.Second, 15 * time.Second
	newestFirst := slices.SortedFunc(maps.Keys(f.changing), func(a, b string) int {
		return cmp.Or(f.changing[b].modified.Compare(f.changing[a].modified), cmp.Compare(a, b))
	})
	var found []document
	var newest time.Time
	most := -1
	for _, path := range newestFirst {
		seen := f.changing[path]
		if newest.Sub(seen.modified) <= together || found == nil {
			d, err := Setup{}.readDocument(path)
			d.modified = seen.modified
			switch is, figures := hasBeacon(d); {
			case err == nil && unfinished(d.data) && time.Since(seen.since) < patience,
				is && figures == 0 && found == nil && time.Since(seen.since) < lingering:
				continue
			case err != nil || !is:
				if figures > 0 {
					f.beside = append(f.beside, d.name)
				}
				f.passed = append(f.passed, filepath.Base(path))
			case figures > most:
				found, most, newest = slices.Insert(found, 0, d), figures, cmp.Or(newest, seen.modified)
				f.paths[d.name] = path
			default:
				found = append(found, d)
			}
		}
		f.old[path] = seen.stamp
		delete(f.changing, path)
	}
	return found
}

func (f *folder) next(ctx context.Context) ([]document, error) {
	if f.save != nil {
		if err := f.save(ctx); err != nil {
			return nil, err
		}
	}
	for {
		if f.look() {
			if found := f.collect(); found != nil {
				return found, nil
			}
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(outletPoll):
		}
	}
}

func (f *folder) since() []document {
	f.look()
	return f.collect()
}

// again keeps what it had if the file has gone, or has been replaced by another test's.
func (f *folder) again(d document) document {
	if now, err := (Setup{}).readDocument(f.paths[d.name]); err == nil && bytes.HasPrefix(now.data, d.data) {
		d.data = now.data
	}
	d.beside = f.beside
	return d
}

func (f *folder) Advice() string {
	if f.passed == nil {
		return "No new file was saved there. Start the job first, and then save the report"
	}
	return "These new files have no message and no hex ID, or cannot be read: " +
		strings.Join(f.passed[:min(len(f.passed), 5)], ", ")
}

func (*folder) Close() error { return nil }

// A printout is a serial port on which a tester prints its reports. A pause ends each.
type printout struct {
	io.Closer
	mu sync.Mutex
	// text is what has come and not been taken, last when it last grew, and err why no more will come.
	text []byte
	last time.Time
	err  error
}

func newPrintout(line io.ReadCloser) *printout {
	p := &printout{Closer: line}
	go p.receive(line)
	return p
}

func (p *printout) receive(line io.Reader) {
	buf := make([]byte, 4096)
	for err := error(nil); err == nil; {
		var n int
		n, err = line.Read(buf)
		p.mu.Lock()
		if n > 0 {
			p.text, p.last = append(p.text, buf[:n]...), time.Now()
		}
		if len(p.text) > report.MaxSize {
			err = report.ErrTooLarge
		}
		p.err = err
		p.mu.Unlock()
		if n == 0 {
			// A serial port reports a time-out so.
			time.Sleep(outletPoll / 10)
		}
	}
}

// take returns the text so far, if it is a report of a beacon and has been followed by a pause of some length.
func (p *printout) take(pause time.Duration) ([]document, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	d := document{name: "printout.txt", data: p.text}
	if time.Since(p.last) < pause {
		return nil, p.err
	}
	if is, figures := hasBeacon(d); !is || figures == 0 && pause > 0 && p.err == nil && time.Since(p.last) < lingering {
		return nil, p.err
	}
	p.text = nil
	return []document{d}, nil
}

func (p *printout) next(ctx context.Context) ([]document, error) {
	for {
		found, err := p.take(settling)
		if err != nil {
			return nil, fmt.Errorf("the tester's port failed before its report was whole: %w", err)
		}
		if found != nil {
			return found, nil
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(outletPoll):
		}
	}
}

func (p *printout) since() []document {
	found, _ := p.take(0) // The evidence is in, or next meets the error again.
	return found
}

// again adds what has been printed since, unless that is another report.
func (p *printout) again(d document) document {
	p.mu.Lock()
	defer p.mu.Unlock()
	if another, _ := hasBeacon(document{data: p.text}); !another {
		d.data = slices.Concat(d.data, p.text)
	}
	return d
}

func (p *printout) Advice() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.text == nil {
		return "Nothing was printed. Check the cable, and have the tester print its report"
	}
	return "What was printed has no message and no hex ID. Check ‹baud›"
}
