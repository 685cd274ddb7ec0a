//go:build !windows

package paper_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"beaconbench/internal/paper"
)

const spooled = "%PDF-1.3\n\x00\xff\r\n"

// only makes the named scripts the only programs on PATH, so that no real printer can be reached.
// Each notes its arguments and input in the folder returned, and then runs ending.
func only(t *testing.T, ending string, programs ...string) string {
	t.Helper()
	cat, err := exec.LookPath("cat")
	if err != nil {
		t.Skip("cat is not installed")
	}
	dir := t.TempDir()
	script := "#!/bin/sh\nprintf '%s|' \"${0##*/}\" \"$@\" >\"$PATH/args\"\n" + cat + " >\"$PATH/input\"\n" + ending + "\n"
	for _, name := range programs {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(script), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir)
	return dir
}

func noted(dir, what string) string {
	text, _ := os.ReadFile(filepath.Join(dir, what))
	return string(text)
}

func TestTheSpoolerGetsTheFileAndTheName(t *testing.T) {
	for _, c := range []struct{ programs, name, want string }{
		{"lp lpr", "", "lp|-t|beaconbench|"},
		{"lp", "Bench 2; $HOME *", "lp|-t|beaconbench|-d|Bench 2; $HOME *|"},
		{"lpr", "Hangar", "lpr|-J|beaconbench|-P|Hangar|"},
	} {
		t.Run(c.programs, func(t *testing.T) {
			dir := only(t, "", strings.Fields(c.programs)...)
			if err := paper.Print(t.Context(), []byte(spooled), paper.Printer{Name: c.name}); err != nil {
				t.Fatal(err)
			}
			if args, input := noted(dir, "args"), noted(dir, "input"); args != c.want || input != spooled {
				t.Errorf("ran %q with %q", args, input)
			}
		})
	}
}

func TestErrorsNameTheCauseAndTheWayOut(t *testing.T) {
	for name, c := range map[string]struct{ programs, ending, printer, spooled, want string }{
		"no spooler": {"", "", "", spooled, "Install CUPS, or save the PDF"},
		"no default": {"lp", "echo 'lp: No default destination.' >&2; exit 1", "", spooled, "the default printer did not accept the job (lp: No default destination). Name one"},
		"silent":     {"lp", "exit 3", "Hangar", spooled, `printer "Hangar" did not accept the job (exit status 3)`},
		"flag":       {"lp", "", "-n9", spooled, "is not a valid printer name"},
		"quote":      {"lp", "", `a" b`, spooled, "is not a valid printer name"},
		"empty":      {"lp", "", "", "", "nothing to print"},
	} {
		t.Run(name, func(t *testing.T) {
			only(t, c.ending, strings.Fields(c.programs)...)
			if err := paper.Print(t.Context(), []byte(c.spooled), paper.Printer{Name: c.printer}); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestNothingIsPrintedOnceStopped(t *testing.T) {
	dir := only(t, "", "lp")
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if err := paper.Print(ctx, []byte(spooled), paper.Printer{Name: ""}); !errors.Is(err, context.Canceled) || noted(dir, "args") != "" {
		t.Errorf("got %v, and ran %q", err, noted(dir, "args"))
	}
}
