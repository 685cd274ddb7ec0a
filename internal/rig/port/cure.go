package port

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A host is the folder that holds Linux's proc and sys. On other systems they
// are absent, and the cures are general ones.
type host string

const thisHost host = "/"

func (h host) path(name string) string { return filepath.Join(string(h), name) }

// attribute reads a one-line file, or gives "" if it cannot.
func attribute(dir, name string) string {
	text, _ := os.ReadFile(filepath.Join(dir, name))
	return strings.TrimSpace(string(text))
}

func (h host) processes() []string {
	dirs, _ := filepath.Glob(h.path("proc/[0-9]*"))
	return dirs
}

func (h host) runs(program string) bool {
	return slices.ContainsFunc(h.processes(), func(dir string) bool { return attribute(dir, "comm") == program })
}

// holders names the processes that have a port open. Another user's cannot be seen.
func (h host) holders(name string) []string {
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	var holders []string
	for _, dir := range h.processes() {
		files, _ := filepath.Glob(filepath.Join(dir, "fd", "*"))
		if slices.ContainsFunc(files, func(file string) bool {
			target, _ := os.Readlink(file)
			return target == name
		}) {
			holders = append(holders, fmt.Sprintf("%s (process %s)", attribute(dir, "comm"), filepath.Base(dir)))
		}
	}
	return holders
}

const (
	modemManagerCure = ". ModemManager is running, and holds each new port for a while: wait, or `sudo systemctl stop ModemManager`"
	brlttyCure       = ". brltty is running, and takes some USB adapters for braille displays: remove it if nobody here uses one"
)

func (h host) busyCure(name string) string {
	cure := "close the program that has it open, such as a terminal or the manufacturer's software"
	holders := strings.Join(h.holders(name), " and ")
	if holders != "" {
		cure = "close " + holders + ", which has it open"
	}
	suspect := func(program string) bool {
		return strings.Contains(holders, program) || holders == "" && h.runs(program)
	}
	if suspect("ModemManager") {
		cure += modemManagerCure
	}
	if suspect("brltty") {
		cure += brlttyCure
	}
	return cure
}

// absentCure is what to add about a port that is not there.
func (h host) absentCure() string {
	if h.runs("brltty") {
		return brlttyCure
	}
	return ""
}

// access is how the user stands to a port that was refused.
type access struct {
	// group may read and write the port. It is empty if no group may, or none is known.
	group string
	// member is set if the user is on the group's list.
	member bool
}

func (a access) cure() string {
	switch {
	case a.group == "" || a.group == "root":
		return "ask an administrator for access to it"
	case a.member:
		return fmt.Sprintf("you have joined its group, %s, but that takes effect only after you log out and in again", a.group)
	}
	return fmt.Sprintf("join the group that owns it (`sudo usermod -aG %s $USER`), then log out and in again", a.group)
}
