package main

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"strings"
	"testing"
)

// writePadded writes a file that is filled to its size with zeros.
func writePadded(t *testing.T, name string, start []byte, size int64) {
	t.Helper()
	if err := os.WriteFile(name, start, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(name, size); err != nil {
		t.Fatal(err)
	}
}

// photoFlags writes different photographs of the largest size that one may have.
func photoFlags(t *testing.T, count int) (flags string) {
	t.Helper()
	for i := range count {
		var small bytes.Buffer
		if err := png.Encode(&small, image.NewGray(image.Rect(0, 0, 8+i, 8))); err != nil {
			t.Fatal(err)
		}
		name := fmt.Sprint(i, ".png")
		writePadded(t, name, small.Bytes(), 16<<20)
		flags += " --photo " + name
	}
	return flags
}

func TestWhatIsTooLargeIsRefusedByItsLimit(t *testing.T) {
	t.Chdir(t.TempDir())
	writePadded(t, "answers.txt", nil, 1<<20+1)
	writePadded(t, "big.pdf", []byte("%PDF-1.7\n"), 600<<20)
	writePadded(t, "big.sigmf-meta", []byte("{}"), 16<<20+1)
	writePadded(t, "big.sigmf-data", nil, 1024)
	const job = "inspect --mark N123AB --tester "
	for command, limit := range map[string]string{
		job + "sim" + photoFlags(t, 13):                         "160 MiB",
		job + "sim --checklist us-91.207 --answers answers.txt": "1 MiB",
		job + "iq:big.sigmf-meta":                               "16 MiB",
		"records check big.pdf":                                 "256 MiB",
	} {
		got := beaconbench(t.Context(), "data", strings.Fields(command)...)
		if got.code != exitBadInput || !strings.Contains(got.stderr, "larger than "+limit) {
			t.Errorf("%s: %+v", command, got)
		}
	}
	if got := beaconbench(t.Context(), "data", "records", "list", "--json"); got.stdout != "" {
		t.Errorf("a refused job was recorded: %+v", got)
	}
}
