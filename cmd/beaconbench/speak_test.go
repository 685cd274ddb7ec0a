//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"strings"
	"sync"
	"testing"
)

// speaking starts the simulate command, and returns its three ports.
func speaking(t *testing.T, args string) (main, link, navigation string) {
	t.Helper()
	printed, stdout := io.Pipe()
	done := make(chan exitCode, 1)
	go func() {
		done <- run(t.Context(), newApp(strings.NewReader(""), stdout, io.Discard), strings.Fields("simulate "+args))
		stdout.Close()
	}()
	t.Cleanup(func() {
		if code := <-done; code != exitPass {
			t.Errorf("simulate %s ended with %d", args, code)
		}
	})
	var paths [3]string
	lines := bufio.NewScanner(printed)
	for i := range paths {
		if lines.Scan() {
			paths[i] = lines.Text()[strings.LastIndex(lines.Text(), " ")+1:]
		}
	}
	return paths[0], paths[1], paths[2]
}

func TestAJobWithEachSimulatedReceiver(t *testing.T) {
	var jobs sync.WaitGroup // They only wait, so all may run at once.
	defer jobs.Wait()
	for args, want := range map[string]exitCode{
		"mt6": exitPass, "MT1": exitPass, "sarsatjrx": exitPass, "sarduino": exitPass, "f4dvk": exitPass, "dec406-v7": exitPass, "dec406-v10": exitPass,
		"sarduino --fault noisy-line":  exitPass,
		"wte --fault wrong-id":         exitFail,
		"f4dvk --fault bad-bch1":       exitFail,
		"dec406-v7 --fault live-burst": exitFail,
		"sarsatjrx --fault unplug":     exitIncomplete,
	} {
		main, _, _ := speaking(t, "--holds FFFE2F93C3C0FFEE7FDFFBF2837583E0FAA8 --speak "+args)
		data := t.TempDir()
		jobs.Go(func() {
			got := beaconbench(t.Context(), data, "verify", "--expect", "278781FFDCFFBFF", "--tester", "serial:"+main, "--baud", "115200", "--timeout", "4s", "--json")
			if got.code != want || want != exitIncomplete && !strings.Contains(got.stdout, `"simulated":true`) {
				t.Errorf("%s: %+v", args, got)
			}
		})
	}
}

func TestAFedPositionReachesTheReceiver(t *testing.T) {
	t.Parallel()
	main, link, navigation := speaking(t, "--speak mt6")
	for _, command := range []string{
		"program --country 316 --protocol standard-address --address C0FFEE --yes --programmer link:" + link + " --tester serial:" + main,
		"feed --format aviation --position 45.32,-75.656667 --count 2 --port " + navigation,
	} {
		if got := beaconbench(t.Context(), t.TempDir(), strings.Fields(command)...); got.code != exitPass {
			t.Fatalf("%s: %+v", command, got)
		}
	}
	got := beaconbench(t.Context(), t.TempDir(), "listen", "--count", "1", "--tester", "serial:"+main)
	if !strings.Contains(got.stdout, `45°19'12"N`) || !strings.Contains(got.stdout, `75°39'24"W`) {
		t.Errorf("%+v", got)
	}
}

func TestTransmitterFaultsFail(t *testing.T) {
	for fault, says := range map[string]string{"off-frequency": "406.0553", "low-power": "31.4"} {
		got := beaconbench(t.Context(), t.TempDir(), "program", "--rules", "IL", "--mark", "4X-NIV", "--programmer", "sim", "--fault", fault, "--yes", "--json")
		if summary := decodeJSON[outcome](t, got.stdout).Summary; got.code != exitFail || !strings.Contains(summary, "Out of limits") || !strings.Contains(summary, says) {
			t.Errorf("%s: exit %d, %s", fault, got.code, summary)
		}
	}
}

func TestFeedCommand(t *testing.T) {
	const record = "\x02AN 45 1920\rBW 075 3940\rC000\rD000\r\x03"
	for args, want := range map[string]result{
		"--port - --count 1":               {exitPass, record, ""},
		"--port - --duration 100ms --crlf": {exitPass, strings.ReplaceAll(record, "\r", "\r\n"), ""},
		"":                                 {exitBadInput, "", "--port"},
		"--port - --position 95,0":         {exitBadInput, "", "at most 90"},
		"--port - --count -1":              {exitBadInput, "", "negative"},
		"--port testdata/no-such-port":     {exitIncomplete, "", "no-such-port"},
	} {
		got := beaconbench(t.Context(), t.TempDir(), strings.Fields("feed --format aviation --position 45.32,-75.656667 "+args)...)
		if got.code != want.code || got.stdout != want.stdout || !strings.Contains(got.stderr, want.stderr) {
			t.Errorf("%s: %+v", args, got)
		}
	}

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	interrupt := writerFunc(func(p []byte) (int, error) { stop(); return len(p), nil })
	if code := run(ctx, newApp(strings.NewReader(""), interrupt, io.Discard), strings.Fields("feed --port - --position 0,0")); code != exitPass {
		t.Errorf("stopping the feed gave exit %d", code)
	}
}
