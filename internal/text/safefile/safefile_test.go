package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "r.pdf")
	if err := WriteIn(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	broken := errors.New("broken")
	err := Write(path, func(w io.Writer) error {
		_, _ = io.WriteString(w, "half")
		return broken
	})
	data, _ := os.ReadFile(path)
	files, _ := os.ReadDir(filepath.Dir(path))
	if !errors.Is(err, broken) || string(data) != "old" || len(files) != 1 {
		t.Errorf("error %v, file %q, %d files", err, data, len(files))
	}
}

func TestProbe(t *testing.T) {
	dir := t.TempDir()
	for path, want := range map[string]string{dir: "is a folder", filepath.Join(dir, "no", "r.pdf"): "r.pdf cannot be written"} {
		if err := Probe(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Probe(%s) = %v, want %q", path, err, want)
		}
	}
	err := Probe(filepath.Join(dir, "r.pdf"))
	if files, _ := os.ReadDir(dir); err != nil || len(files) != 0 {
		t.Errorf("Probe: %v, and left %v", err, files)
	}
}

func TestName(t *testing.T) {
	if got, want := Name("record", "12", `../SE-LFV/2 "x":`), "record-12-SE-LFV-2-x"; got != want {
		t.Errorf("Name = %q, want %q", got, want)
	}
}

func TestOnlyAbandonedFilesAreSwept(t *testing.T) {
	dir := t.TempDir()
	old := time.Now().Add(-time.Minute)
	var files [2]*os.File
	for i := range files {
		f, err := create(dir, 0o600)
		if err != nil || os.Chtimes(f.Name(), old, old) != nil {
			t.Fatal(err)
		}
		defer f.Close()
		files[i] = f
	}
	_ = files[0].Close()
	swept.Clear()
	Sweep(dir)
	if left, _ := filepath.Glob(filepath.Join(dir, ".*")); len(left) != 1 || left[0] != files[1].Name() {
		t.Errorf("%q are left", left)
	}
}
