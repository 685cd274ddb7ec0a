package rig

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

const (
	reportHead = "Full Hex: FFFED056E6804002202009655250\n"
	reportRest = "406 Power: 29.0 dBm\n"
)

// slowly writes a report with a pause before its readings.
func slowly(w io.Writer) {
	_, _ = io.WriteString(w, reportHead)
	time.Sleep(3 * time.Second)
	_, _ = io.WriteString(w, reportRest)
}

func wantWhole(t *testing.T, from outlet) {
	t.Helper()
	found, err := from.next(t.Context())
	if err != nil || len(found) != 1 || string(found[0].data) != reportHead+reportRest {
		t.Errorf("got %v, %v", found, err)
	}
}

func TestAFolderGivesItsNextReportWhole(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "old.txt"), []byte(strings.ReplaceAll(reportHead+reportRest, "29", "37")),
		0o600); err != nil {
		t.Fatal(err)
	}
	synctest.Test(t, func(t *testing.T) {
		watched := watchFolder(dir)
		f, err := os.Create(filepath.Join(dir, "new.txt"))
		if err != nil {
			t.Fatal(err)
		}
		defer f.Close()
		go slowly(f)
		wantWhole(t, watched)
	})
}

func TestAPortGivesItsNextReportWhole(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		line, tester := io.Pipe()
		port := newPrintout(line)
		go slowly(tester)
		wantWhole(t, port)
		_ = port.Close()
		time.Sleep(time.Second)
	})
}
