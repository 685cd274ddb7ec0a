//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"

	"beaconbench/internal/bench"
)

// simulate starts the simulate command, and returns the path that it prints.
func simulate(t *testing.T, args ...string) string {
	t.Helper()
	ctx, stop := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	done := make(chan exitCode)
	go func() {
		code := run(ctx, newApp(strings.NewReader(""), stdout, io.Discard), append([]string{"simulate"}, args...))
		stdout.Close()
		done <- code
	}()
	t.Cleanup(func() {
		stop()
		if code := <-done; code != exitPass {
			t.Errorf("simulate ended with %d", code)
		}
	})
	lines := bufio.NewReader(printed)
	path, err := lines.ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	go func() { _, _ = io.Copy(io.Discard, lines) }()
	return strings.TrimSpace(path)
}

func TestEveryFaultOverASerialPort(t *testing.T) {
	for fault, c := range map[string]struct {
		code  exitCode
		says  string
		flags string
	}{
		"none":          {exitPass, "sends the intended ID", ""},
		"noisy-line":    {exitPass, "sends the intended ID", ""},
		"wrong-id":      {exitFail, "not 4X-NIV", ""},
		"bad-bch1":      {exitFail, "BCH-1", ""},
		"bad-bch2":      {exitFail, "BCH-2", "--gps"},
		"live-burst":    {exitFail, "Switch the beacon off", ""},
		"two-ids":       {exitFail, "Burst 1 of 2", "--bursts 2"},
		"dongle":        {exitFail, "dongle", ""},
		"write-ignored": {exitFail, "ignored the write", ""},
		"silent":        {exitIncomplete, "No burst was received", "--timeout 300ms"},
		"unplug":        {exitIncomplete, "write failed", ""},
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			data := t.TempDir()
			pdf := filepath.Join(data, "r.pdf")
			args := []string{"program", "--rules", "IL", "--mark", "4X-NIV", "--programmer", "link:" + simulate(t, "--fault", fault), "--yes", "--pdf", pdf, "--json"}
			got := beaconbench(t.Context(), data, append(args, strings.Fields(c.flags)...)...)
			out := decodeJSON[outcome](t, got.stdout)
			if got.code != c.code || !strings.Contains(out.Summary, c.says) || out.HexID.String() != "B58642B7626B2F1" || !out.Simulated || !isPDF(pdf) {
				t.Errorf("exit %d, %+v\n%s", got.code, out, got.stderr)
			}
			if alarmed := strings.Contains(got.stderr, "LIVE DISTRESS BURST"); alarmed != (fault == "live-burst") {
				t.Errorf("alarm: %t", alarmed)
			}
			if kept := decodeJSON[outcome](t, beaconbench(t.Context(), data, "records", "list", "--json").stdout); kept.Verdict != out.Verdict || kept.Record != 1 {
				t.Errorf("the logbook has %+v", kept)
			}
		})
	}
}

func TestTheSimulatedBeaconRemembers(t *testing.T) {
	device, data := "link:"+simulate(t), t.TempDir()
	for _, step := range []struct {
		command string
		want    exitCode
	}{
		{"verify --expect B58642B7626B2F1 --tester", exitFail},
		{"program --rules IL --mark 4X-NIV --yes --programmer", exitPass},
		{"verify --expect B58642B7626B2F1 --tester", exitPass},
		// Once it is a second-generation beacon, its TAC and serial stay.
		{"program --rules US --tac 14001 --serial 7 --mark N1 --yes --programmer", exitPass},
		{"program --rules US --tac 14001 --serial 7 --mark N2 --yes --programmer", exitPass},
		{"program --rules US --tac 14001 --serial 8 --mark N2 --yes --programmer", exitBadInput},
	} {
		if got := beaconbench(t.Context(), data, append(strings.Fields(step.command), device)...); got.code != step.want {
			t.Fatalf("%s: %+v", step.command, got)
		}
	}
}

// A writerFunc is a function that writes.
type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// verifyOnPort runs verify on a pseudo-terminal, to which stale is written before
// the job and text once the job asks for the self-test.
func verifyOnPort(t *testing.T, stale, text string, args ...string) (exitCode, string) {
	t.Helper()
	receiver, port, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer receiver.Close()
	defer port.Close()
	if _, err := io.WriteString(receiver, stale); err != nil {
		t.Fatal(err)
	}
	stderr := writerFunc(func(p []byte) (int, error) {
		if strings.Contains(string(p), "self-test now") {
			_, _ = io.WriteString(receiver, text)
		}
		return len(p), nil
	})
	var stdout strings.Builder
	code := run(t.Context(), newApp(strings.NewReader(""), &stdout, stderr), append([]string{"verify", "--json", "--data", t.TempDir(), "--tester", "serial:" + port.Name()}, args...))
	return code, stdout.String()
}

func TestAPublishedBurstOnASerialPort(t *testing.T) {
	const burst = "FFFED0D6E6202820000C29FF51041775302D\r\n"
	code, stdout := verifyOnPort(t, "", "boot\r\n"+burst, "--expect", "ADCC40504000185")
	if out := decodeJSON[outcome](t, stdout); code != exitPass || out.Verdict != bench.Pass || out.Simulated || out.IDOnly {
		t.Errorf("exit %d: %s", code, stdout)
	}
	if code, stdout := verifyOnPort(t, burst, "", "--expect", "ADCC40504000185", "--timeout", "300ms"); code != exitIncomplete {
		t.Errorf("a burst from before the job gave exit %d: %s", code, stdout)
	}
}

func TestATraceReplaysItsJob(t *testing.T) {
	for name, c := range map[string]struct{ speak, job, replay string }{
		"profile":    {"example", "program --rules IL --mark 4X-NIV --yes --profile example --programmer serial:", "--profile example"},
		"Bench Link": {"bench-link", "program --rules IL --mark 4X-NIV --yes --programmer link:", ""},
		"receiver":   {"sarduino", "verify --rules IL --mark 4X-NIV --tester serial:", ""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data := t.TempDir()
			trace := filepath.Join(data, "trace.txt")
			port := simulate(t, "--speak", c.speak, "--holds", "FFFE2F5AC3215BB135978EF6CED0")
			if got := beaconbench(t.Context(), data, append(strings.Fields(c.job+port), "--trace", trace)...); got.code != exitPass {
				t.Fatalf("the job: %+v", got)
			}
			for id, want := range map[string]exitCode{"B58642B7626B2F1": exitPass, "ADCC40504000185": exitFail} {
				got := beaconbench(t.Context(), data, append(strings.Fields("verify --json --expect "+id+" "+c.replay), "--tester", "trace:"+trace)...)
				if got.code != want || !decodeJSON[outcome](t, got.stdout).Simulated || !strings.Contains(got.stdout, "(replayed)") {
					t.Errorf("the replay against %s: %+v", id, got)
				}
			}
		})
	}
}
