package safefile

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// viewed returns a file that is open as a PDF viewer has it: shared only with readers.
func viewed(t *testing.T) (path string, release func()) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "r.pdf")
	if err := WriteIn(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	name, _ := syscall.UTF16PtrFromString(path)
	handle, err := syscall.CreateFile(name, syscall.GENERIC_READ, syscall.FILE_SHARE_READ, nil, syscall.OPEN_EXISTING, 0, 0)
	if err != nil {
		t.Fatal(err)
	}
	return path, func() { _ = syscall.CloseHandle(handle) }
}

func TestProbeFindsAViewersLock(t *testing.T) {
	path, release := viewed(t)
	defer release()
	if err := Probe(path); err == nil || !strings.Contains(err.Error(), "has it open") {
		t.Errorf("Probe = %v", err)
	}
}

func TestWriteOutlastsABriefLock(t *testing.T) {
	path, release := viewed(t)
	time.AfterFunc(100*time.Millisecond, release)
	err := WriteIn(path, []byte("new"))
	if data, _ := os.ReadFile(path); err != nil || string(data) != "new" {
		t.Errorf("error %v, file %q", err, data)
	}
}
