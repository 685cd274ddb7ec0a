package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"beaconbench/internal/bench"
)

// job returns a whole job as a process of its own.
func job(data string) *exec.Cmd {
	return exec.Command("beaconbench", "program", "--rules", "IL", "--mark", "4X-NIV", "--programmer", "sim", "--yes", "--json", "--data", data)
}

// kept returns the verdicts in a logbook by number, having checked it.
func kept(t *testing.T, data string) map[int]bench.Verdict {
	t.Helper()
	if got := beaconbench(t.Context(), data, "records", "check"); got.code != exitPass {
		t.Fatalf("the logbook is not sound: %+v", got)
	}
	verdicts := map[int]bench.Verdict{}
	for line := range strings.Lines(beaconbench(t.Context(), data, "records", "list", "--json").stdout) {
		out := decodeJSON[outcome](t, line)
		verdicts[out.Record] = out.Verdict
	}
	return verdicts
}

func TestAJobKilledAtAnyMomentLosesNothing(t *testing.T) {
	t.Parallel()
	data, random := t.TempDir(), rand.New(rand.NewPCG(6, 6))
	if out, err := job(data).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for i := range 24 {
		before := len(kept(t, data))
		cmd := job(data)
		var stdout strings.Builder
		cmd.Stdout = &stdout
		stderr, err := cmd.StderrPipe()
		if err == nil {
			err = cmd.Start()
		}
		if err != nil {
			t.Fatal(err)
		}
		// It is killed just after one of its steps begins, which is when it saves.
		step := []string{"Connecting", "The beacon holds", "The new code", "Writing", "Reading the code back", "Checking"}[i%6]
		var said strings.Builder
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			if fmt.Fprintln(&said, lines.Text()); strings.HasPrefix(lines.Text(), step) {
				time.Sleep(time.Duration(random.IntN(4000)) * time.Microsecond)
				_ = cmd.Process.Kill()
			}
		}
		_ = cmd.Wait()

		after := kept(t, data)
		if strings.Contains(said.String(), "Writing") {
			shown := beaconbench(t.Context(), data, "records", "show", fmt.Sprint(len(after)), "--json").stdout
			if r := decodeJSON[bench.Record](t, shown); len(after) != before+1 || r.Old.IsZero() || r.Write == "" {
				t.Fatalf("killed after %q, the logbook has %d records and ends with %s", step, len(after), shown)
			}
		}
		if stdout.Len() > 0 {
			if told := decodeJSON[outcome](t, stdout.String()); after[told.Record] != told.Verdict {
				t.Fatalf("it said %+v, but the logbook has %v", told, after)
			}
		}
	}
}

func TestSeveralCopiesShareANewLogbook(t *testing.T) {
	t.Parallel()
	const copies = 6
	data := t.TempDir()
	var running sync.WaitGroup
	for range copies {
		running.Go(func() {
			if out, err := job(data).CombinedOutput(); err != nil {
				t.Errorf("%v: %s", err, out)
			}
		})
	}
	running.Wait()
	if verdicts := kept(t, data); len(verdicts) != copies {
		t.Errorf("the logbook has %v", verdicts)
	}
	if keys := strings.Count(beaconbench(t.Context(), data, "records", "check").stdout, "\nKey "); keys != 1 {
		t.Errorf("%d keys were made", keys)
	}
}

// backedUp returns a data folder with a few jobs, and its export.
func backedUp(t *testing.T) (data, backup string) {
	data, backup = t.TempDir(), filepath.Join(t.TempDir(), "backup.jsonl")
	for range 4 {
		if out, err := job(data).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
	}
	if got := beaconbench(t.Context(), data, "records", "export", "-o", backup); got.code != exitPass {
		t.Fatal(got)
	}
	return data, backup
}

func wholeExport(t *testing.T, path string, least int) {
	t.Helper()
	if got := beaconbench(t.Context(), t.TempDir(), "records", "check", path, "--json"); got.code != exitPass || strings.Count(got.stdout, "\n") < least {
		t.Fatalf("the export is spoilt: %+v", got)
	}
}

func TestAnImportOrAnExportKilledAtAnyMomentLosesNothing(t *testing.T) {
	t.Parallel()
	data, backup := backedUp(t)
	random := rand.New(rand.NewPCG(12, 12))
	// kill runs a command once to time it, and then kills it at random moments.
	kill := func(args func() []string, check func()) {
		began := time.Now()
		_ = exec.Command("beaconbench", args()...).Run()
		for range 10 {
			cmd, span := exec.Command("beaconbench", args()...), min(time.Since(began), 120*time.Millisecond)
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			time.Sleep(time.Duration(random.Int64N(int64(span))))
			_, _ = cmd.Process.Kill(), cmd.Wait()
			check()
		}
	}
	kill(func() []string { return []string{"records", "export", "-o", backup, "--data", data} }, func() { wholeExport(t, backup, 4) })

	var other string
	kill(func() []string {
		other = t.TempDir()
		_ = job(other).Run()
		return []string{"records", "import", backup, "--data", other}
	}, func() {
		if n := len(kept(t, other)); n != 1 && n != 5 {
			t.Fatalf("a killed import left %d records", n)
		}
		if got := beaconbench(t.Context(), other, "records", "import", backup); got.code != exitPass || len(kept(t, other)) != 5 {
			t.Fatalf("repeating it gave %+v", got)
		}
	})
}

// The disk is made full by a limit on the size of files, which a shell can set.
func TestAFullDiskLosesNothing(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no limit on the size of a process's files")
	}
	t.Parallel()
	data, backup := backedUp(t)
	limited := func(blocks int, args ...string) *exec.Cmd {
		return exec.Command("sh", append([]string{"-c", fmt.Sprintf(`ulimit -f %d; exec "$@"`, blocks), "sh"}, args...)...)
	}
	verdicts := map[bench.Verdict]int{}
	for blocks := 0; blocks <= 320; blocks += 16 {
		before := kept(t, data)
		out, err := limited(blocks, job(data).Args...).Output()
		told, after := decodeJSON[outcome](t, string(out)), kept(t, data)
		if verdicts[told.Verdict]++; (err == nil) != (told.Verdict == bench.Pass) || err == nil && after[told.Record] != bench.Pass {
			t.Fatalf("with %d blocks it said %+v (%v), and the logbook has %v", blocks, told, err, after)
		}
		for number, verdict := range before {
			if after[number] != verdict {
				t.Fatalf("with %d blocks, record %d was lost", blocks, number)
			}
		}
	}
	if verdicts[bench.Pass] == 0 || verdicts[bench.Incomplete] == 0 {
		t.Errorf("the limits gave only %v", verdicts)
	}
	if err := limited(4, "beaconbench", "records", "export", "-o", backup, "--data", data).Run(); err == nil {
		t.Error("an export that cannot have fitted was called written")
	}
	wholeExport(t, backup, 4)
}

func TestAPDFThatIsCutShortIsNotSound(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	path := filepath.Join(data, "record.pdf")
	beaconbench(t.Context(), data, append(job(data).Args[1:], "--pdf", path)...)
	whole, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for length, want := range map[int]exitCode{len(whole): exitPass, len(whole) - 3: exitFail, len(whole) - 200: exitFail, len(whole) / 2: exitFail, 3: exitFail} {
		if err := os.WriteFile(path, whole[:length], 0o600); err != nil {
			t.Fatal(err)
		}
		if got := beaconbench(t.Context(), data, "records", "check", path); got.code != want {
			t.Errorf("%d of %d bytes: %+v", length, len(whole), got)
		}
	}
}
