//go:build unix

package safefile

import (
	"os"
	"syscall"
)

// claim reports whether the file is now this program's, until it is closed.
func claim(f *os.File) bool {
	return syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil
}

func removeUnclaimed(path string) {
	if f, err := os.Open(path); err == nil {
		defer f.Close()
		if claim(f) {
			_ = os.Remove(path)
		}
	}
}

// install keeps its claim on the file until that has its name.
func install(f *os.File, path string) error {
	defer f.Close() // It has been synced.
	return os.Rename(f.Name(), path)
}
