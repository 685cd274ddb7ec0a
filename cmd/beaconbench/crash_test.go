package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os/exec"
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
