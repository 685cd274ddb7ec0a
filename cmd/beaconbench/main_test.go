package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// standIns are the programs that the tests find on their PATH.
var standIns = map[string]func(){"beaconbench": main}

// unanswered matches the end of each item in a blank answers file.
var unanswered = regexp.MustCompile(`(?m) =$`)

func TestMain(m *testing.M) {
	testscript.Main(m, standIns)
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts",
		Setup: func(env *testscript.Env) error {
			env.Setenv("BEACONBENCH_DATA", env.WorkDir+"/data")
			// YEAR is one in which a battery that is bought today may expire, and LATE one in which it cannot.
			env.Setenv("YEAR", strconv.Itoa(time.Now().Year()+3))
			env.Setenv("LATE", strconv.Itoa(time.Now().Year()+9))
			// The race detector would otherwise wait a second at every exit.
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// "answer FILE" passes every item of a blank answers file.
			"answer": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(unanswered.ReplaceAllString(ts.ReadFile(args[0]), " = pass")), 0o600))
			},
			// "exits N ARGS..." runs beaconbench and demands that exit code.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				code := 0
				err := ts.Exec("beaconbench", args[1:]...)
				if exit, ok := errors.AsType[*exec.ExitError](err); ok {
					code, err = exit.ExitCode(), nil
				}
				if ts.Check(err); strconv.Itoa(code) != args[0] {
					ts.Fatalf("exit code %d, want %s", code, args[0])
				}
			},
		},
	})
}

// A result is what one command did.
type result struct {
	code           exitCode
	stdout, stderr string
}

// beaconbench runs a command in process, on the given data folder.
func beaconbench(ctx context.Context, data string, args ...string) result {
	var stdout, stderr bytes.Buffer
	code := run(ctx, newApp(strings.NewReader(""), &stdout, &stderr), append(args, "--data", data))
	return result{code, stdout.String(), stderr.String()}
}

func decodeJSON[T any](t *testing.T, line string) (v T) {
	t.Helper()
	if err := json.Unmarshal([]byte(line), &v); err != nil {
		t.Fatalf("%q: %v", line, err)
	}
	return v
}

func isPDF(path string) bool {
	data, _ := os.ReadFile(path)
	return bytes.HasPrefix(data, []byte("%PDF-"))
}
