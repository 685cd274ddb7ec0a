//go:build !unix

package safefile

import (
	"os"
	"time"
)

// On Windows a file that is open cannot be removed, and so needs no claim.
func claim(*os.File) bool { return true }

func removeUnclaimed(path string) { _ = os.Remove(path) }

// install tries for a second, since a file cannot be moved or replaced while a virus scanner or the search index has it open.
func install(f *os.File, path string) error {
	if err := f.Close(); err != nil {
		return err
	}
	for retries := 20; ; retries-- {
		if err := os.Rename(f.Name(), path); err == nil || retries == 0 {
			return err
		}
		time.Sleep(50 * time.Millisecond)
	}
}
