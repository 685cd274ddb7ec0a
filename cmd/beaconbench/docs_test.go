//go:build unix

package main

import (
	"cmp"
	"context"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/internal/shop"
)

// shownCommand matches a command on a line of its own: after any pipe, before
// any redirection and comment.
var shownCommand = regexp.MustCompile(`(?m)^ *(?:[^|\n]+ \| )?(?:beaconbench|go run \./cmd/beaconbench) ([a-z][^#>\n]*?)(?: > (\S+))? *(?:#(.*))?$`)

var codeBlock = regexp.MustCompile("(?m)^```\\w*\n[^`]*```|(^    .*\n)+")

// manualPages returns the README, and the pages of docs and of its folders.
func manualPages() []string {
	top, _ := filepath.Glob("../../docs/*.md")
	byReader, _ := filepath.Glob("../../docs/*/*.md")
	return slices.Concat(top, byReader, []string{"../../README.md"})
}

// TestShownCommandsRun runs every command of the README, the docs and the help.
// Simulators stand in for the hardware that they name.
func TestShownCommandsRun(t *testing.T) {
	shown := map[string]string{}
	for _, page := range manualPages() {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		shown[filepath.Base(page)] = strings.Join(codeBlock.FindAllString(string(text), -1), "\n")
	}
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if cmd.Example == "" && !cmd.Hidden {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		shown["help"] += cmd.Example + "\n"
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(newApp(strings.NewReader(""), io.Discard, io.Discard).rootCommand())

	stage := setStage(t)
	total := 0
	for page, text := range shown {
		t.Run(page, func(t *testing.T) {
			dir := t.TempDir()
			if err := os.CopyFS(dir, os.DirFS(stage)); err != nil {
				t.Fatal(err)
			}
			t.Chdir(dir)
			t.Setenv(shop.DataVariable, "data")
			for _, m := range shownCommand.FindAllStringSubmatch(text, -1) {
				runShown(t, m[1], m[2], m[3])
				total++
			}
		})
	}
	if total < 80 {
		t.Errorf("only %d commands were found", total)
	}
}

const (
	nivMessage = "FFFE2F5AC3215BB135978EF6CED0"
	nivBurst   = "FFFED05AC3215BB135978EF6CED0"
)

// setStage makes the records and the files that the examples speak of.
func setStage(t *testing.T) string {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/examples")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	for _, command := range slices.Concat(
		slices.Repeat([]string{"verify --rules IL --mark 4X-NIV --tester typed:" + nivBurst}, 7),
		[]string{
			"program --rules IL --mark 4X-NIV --kind portable --unit 2 --programmer sim --yes",
			"records print 1 -o record.pdf",
			"fleet plan fleet.csv --rules SE -o fleet.xlsx",
			"simulate --speak audio -o self-test.wav",
			"simulate --speak audio --center 121500000 -o am-receiver.wav",
			"simulate --speak iq --rate 1024000 --center 405950000 -o capture.cu8",
			"simulate --speak audio --rate 12000 -o pipe.s16",
		}) {
		if got := beaconbench(t.Context(), "data", strings.Fields(command)...); got.code != exitPass {
			t.Fatalf("%s: %+v", command, got)
		}
	}
	return dir
}

var (
	word      = regexp.MustCompile(`"[^"]*"|\S+`)
	hardware  = regexp.MustCompile(`\bCOM\d+|\bPORT\b|127\.0\.0\.1:1234`)
	endless   = regexp.MustCompile(`^simulate( [^o]|$)|^feed --port COM|--watch|^listen --tester rtltcp`)
	exitsWith = regexp.MustCompile(`exits (\d)`)
)

func runShown(t *testing.T, command, redirect, comment string) {
	t.Helper()
	want := exitPass
	if m := exitsWith.FindStringSubmatch(comment); m != nil {
		n, _ := strconv.Atoi(m[1])
		want = exitCode(n)
	}
	// A dongle's server and a sound input have their own tests. Here, another source of the same samples stands in.
	command = strings.NewReplacer("--tester rtlsdr", "--tester rtltcp:127.0.0.1:1234", "--tester soundcard", "--tester audio:self-test.wav").Replace(command)
	args := word.FindAllString(command, -1)
	if args[0] == "demo" {
		// The screens have their own tests. Here, all but the terminal must be right.
		if got := beaconbench(t.Context(), "data", args...); !strings.Contains(got.stderr, "need a terminal") {
			t.Errorf("%s: %+v", command, got)
		}
		return
	}
	var navigation string
	for i, arg := range args {
		args[i] = hardware.ReplaceAllStringFunc(strings.Trim(arg, `"`), func(string) (port string) {
			if navigation != "" && args[i-1] == "--feed" {
				return navigation
			}
			port, _, navigation = speaking(t, "--speak "+dialectFor(arg, command)+" --holds "+heldFor(t, args))
			return port
		})
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var stdout, stderr strings.Builder
	stdin := "y\nB58642B7626B2F1\n"
	if strings.Contains(command, ":-") {
		samples, _ := os.ReadFile("pipe.s16")
		stdin = string(samples)
	}
	said := writerFunc(func(p []byte) (int, error) {
		// A command that runs until it is stopped is stopped once it has begun.
		if endless.MatchString(command) && !strings.Contains(command, " -o ") {
			stop()
		}
		return stderr.Write(p)
	})
	if endless.MatchString(command) && args[0] == "listen" {
		want = exitIncomplete
	}
	if code := run(ctx, newApp(strings.NewReader(stdin), &stdout, said), args); code != want {
		t.Errorf("%s: exit %d, want %d\n%s%s", command, code, want, stderr.String(), stdout.String())
	}
	// What is redirected is a blank checklist, which the technician then fills in.
	if redirect != "" {
		if err := os.WriteFile(redirect, []byte(unanswered.ReplaceAllString(stdout.String(), " = pass")), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func dialectFor(device, command string) string {
	switch {
	case strings.HasPrefix(device, "rtltcp:"):
		return "rtltcp"
	case strings.Contains(command, "--profile"):
		return "example"
	case strings.HasPrefix(device, "serial:"):
		return "sarsatjrx"
	}
	return "bench-link"
}

// heldFor returns the message of the beacon that a command expects.
func heldFor(t *testing.T, args []string) string {
	i := slices.Index(args, "--expect")
	if i < 0 {
		return nivMessage
	}
	id, err := frame.ParseID(args[i+1])
	if err != nil {
		t.Fatal(err)
	}
	code := id.Message().Code()
	code.Homer = frame.Homer121
	m, err := frame.Encode(code)
	if err != nil {
		t.Fatal(err)
	}
	return m.String()
}

var (
	pageLink = regexp.MustCompile(`(?:\]\(|src=")([^):"]+)[)"]`)
	heading  = regexp.MustCompile(`(?m)^#+ (.*)`)
	notSlug  = regexp.MustCompile(`[^a-z0-9 -]`)
)

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range manualPages() {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range pageLink.FindAllStringSubmatch(codeBlock.ReplaceAllString(string(text), ""), -1) {
			name, anchor, _ := strings.Cut(link[1], "#")
			target, err := os.ReadFile(filepath.Join(filepath.Dir(page), cmp.Or(name, filepath.Base(page))))
			found := slices.ContainsFunc(heading.FindAllStringSubmatch(string(target), -1), func(h []string) bool {
				return strings.ReplaceAll(notSlug.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == anchor
			})
			if err != nil || anchor != "" && !found {
				t.Errorf("%s: %s leads nowhere", filepath.Base(page), link[1])
			}
		}
	}
}

func TestFlagsInTheManualExist(t *testing.T) {
	offered := offer{"flag --tail": true, "flag --version": true, "flag --help": true}
	offered.addCommand(newApp(nil, nil, nil).rootCommand())
	known := strings.Fields(strings.Join(slices.Collect(maps.Keys(offered)), " "))
	for _, page := range manualPages() {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range regexp.MustCompile("`(--[a-z][a-z0-9-]*)").FindAllStringSubmatch(string(text), -1) {
			if !slices.Contains(known, m[1]) {
				t.Errorf("%s: no command has %s", page, m[1])
			}
		}
	}
}
