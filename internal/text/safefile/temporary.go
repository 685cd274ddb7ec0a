package safefile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"sync"
	"time"
)

// A temporary file is in use for as long as it is open. One that a killed program has left is cleared away by the next.

const temporaryPrefix = ".beaconbench-"

// temporary matches their names, and those that an import has given its own.
var temporary = regexp.MustCompile(`^(?:\.beaconbench-[A-Z2-7]{26}|beaconbench-import-\d+)$`)

// create opens a new file in a folder.
func create(dir string, mode fs.FileMode) (*os.File, error) {
	Sweep(dir)
	f, err := os.OpenFile(filepath.Join(dir, temporaryPrefix+rand.Text()), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		claim(f)
	}
	return f, err
}

var swept sync.Map

// Sweep clears a folder of the temporary files that nobody has open. It does so once in the program's life.
func Sweep(dir string) {
	if _, again := swept.LoadOrStore(dir, true); again {
		return
	}
	entries, _ := os.ReadDir(dir) // What cannot be cleared away does no harm.
	for _, entry := range entries {
		if !entry.Type().IsRegular() || !temporary.MatchString(entry.Name()) {
			continue
		}
		// Its owner may be about to claim it, or on Windows to rename it.
		const moment = 2 * time.Second
		info, err := entry.Info()
		if err == nil && (time.Since(info.ModTime()) > moment || info.Size() > 0 && runtime.GOOS != "windows") {
			removeUnclaimed(filepath.Join(dir, entry.Name()))
		}
	}
}

// A Scratch is a file in the system's temporary folder that is gone once it is closed.
type Scratch struct{ *os.File }

// NewScratch makes one.
func NewScratch() (*Scratch, error) {
	f, err := create(os.TempDir(), 0o600)
	if err != nil {
		return nil, fmt.Errorf("no temporary file can be made: %w", err)
	}
	_ = os.Remove(f.Name()) // Windows removes no file that is open.
	return &Scratch{f}, nil
}

// Close closes the file and removes it.
func (s *Scratch) Close() error {
	err := s.File.Close()
	if left := os.Remove(s.Name()); !errors.Is(left, fs.ErrNotExist) {
		return errors.Join(err, left)
	}
	return err
}
