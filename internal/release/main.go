// Release builds the archives and Debian packages of a release, and their checksums.
// `make dist` runs it from the top of the repository:
//
//	go run ./internal/release [-o DIR] [-version V] [OS/ARCH...]
//
// One commit and one Go release give the same bytes every time.
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

const (
	program     = "beaconbench"
	mainPackage = "./cmd/" + program
	noticesName = "NOTICES.txt"
)

// A target is a system and a processor, as in linux/amd64.
type target string

var allTargets = []target{"windows/amd64", "linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64"}

func (t target) split() (system, arch string) {
	system, arch, _ = strings.Cut(string(t), "/")
	return system, arch
}

// env is what the go command needs to build for any machine of the target.
func (t target) env() []string {
	system, arch := t.split()
	return []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch, "GOAMD64=v1", "GOARM64=v8.0"}
}

// A release is what the packages of all targets share.
type release struct {
	version string
	time    time.Time
	// papers are the README, the docs and the notices.
	papers []file
	// work is a folder for the binaries.
	work string
}

func main() {
	log.SetFlags(0)
	dir := flag.String("o", "dist", "write to `DIR`")
	version := flag.String("version", "", "the `version`, if not what git describes")
	flag.Parse()
	targets, err := choose(flag.Args())
	if err == nil {
		err = run(*dir, *version, targets)
	}
	if err != nil {
		log.Fatal("release: ", err)
	}
}

func choose(names []string) ([]target, error) {
	if len(names) == 0 {
		return allTargets, nil
	}
	targets := make([]target, len(names))
	for i, name := range names {
		if targets[i] = target(name); !slices.Contains(allTargets, targets[i]) {
			return nil, fmt.Errorf("%q is not a target. Choose from %s", name, allTargets)
		}
	}
	return targets, nil
}

func run(dir, version string, targets []target) (err error) {
	var r release
	if r.version, r.time, err = stamp(".", version); err != nil {
		return err
	}
	if r.papers, err = papers(); err != nil {
		return err
	}
	if r.work, err = os.MkdirTemp("", program+"-release-"); err != nil {
		return err
	}
	defer os.RemoveAll(r.work)

	var packages []file
	for _, t := range targets {
		log.Printf("Building %s for %s", r.version, t)
		made, err := r.packages(t)
		if err != nil {
			return fmt.Errorf("%s: %w", t, err)
		}
		packages = append(packages, made...)
	}
	if err := os.MkdirAll(dir, 0o755); err != nil { //nolint:gosec // a release is for all to read
		return err
	}
	for _, f := range append(packages, checksums(packages)) {
		path := filepath.Join(dir, f.name)
		if err := os.WriteFile(path, f.data, f.mode()); err != nil {
			return err
		}
		fmt.Println(path)
	}
	return nil
}

func papers() ([]file, error) {
	text, err := notices()
	if err != nil {
		return nil, err
	}
	files := []file{{name: noticesName, data: text}}
	for _, root := range []string{"README.md", "docs"} {
		err := fs.WalkDir(os.DirFS("."), root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
				return err
			}
			data, err := os.ReadFile(name) //nolint:gosec // the repository's own files
			files = append(files, file{name: name, data: data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// packages returns the target's archive and, for Linux, its Debian package.
func (r release) packages(t target) ([]file, error) {
	path, err := r.build(t)
	if err != nil {
		return nil, err
	}
	binary := file{name: filepath.Base(path), executable: true}
	if binary.data, err = os.ReadFile(path); err != nil {
		return nil, err
	}
	system, arch := t.split()
	name := strings.Join([]string{program, strings.TrimPrefix(r.version, "v"), strings.Replace(system, "darwin", "macos", 1), arch}, "_")
	files := under(name, append([]file{binary}, r.papers...))
	if system == "windows" {
		data, err := zipped(files, r.time)
		return []file{{name: name + ".zip", data: data}}, err
	}
	data, err := tarball(files, r.time)
	archive := file{name: name + ".tar.gz", data: data}
	if err != nil || system != "linux" {
		return []file{archive}, err
	}
	aids, err := r.shellAids()
	if err != nil {
		return nil, err
	}
	deb, err := r.deb(arch, slices.Concat(under("usr/bin", []file{binary}), aids, under("usr/share/doc/"+program, r.papers)))
	return []file{archive, deb}, err
}

// build returns the path of the target's binary. Asked again, the go command finds nothing to do.
func (r release) build(t target) (string, error) {
	path := filepath.Join(r.work, string(t), program)
	if system, _ := t.split(); system == "windows" {
		path += ".exe"
	}
	_, err := output(t.env(), "go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w -X main.version="+r.version, "-o", path, mainPackage)
	return path, err
}

// shellAids has the program write its own man page and completions, and names them as Debian does.
func (r release) shellAids() ([]file, error) {
	native, err := r.build(target(runtime.GOOS + "/" + runtime.GOARCH))
	if err != nil {
		return nil, err
	}
	var files []file
	for _, aid := range []struct{ command, name string }{
		{"man", "man/man1/beaconbench.1.gz"},
		{"completion bash", "bash-completion/completions/beaconbench"},
		{"completion zsh", "zsh/vendor-completions/_beaconbench"},
		{"completion fish", "fish/vendor_completions.d/beaconbench.fish"},
	} {
		data, err := output(nil, native, strings.Fields(aid.command)...)
		if err == nil && strings.HasSuffix(aid.name, ".gz") {
			data, err = gzipped(data)
		}
		if err != nil {
			return nil, err
		}
		files = append(files, file{name: aid.name, data: data})
	}
	return under("usr/share", files), nil
}

// checksums lists files as `sha256sum -c` reads them.
func checksums(files []file) file {
	sums := file{name: "SHA256SUMS"}
	for _, f := range files {
		sums.data = fmt.Appendf(sums.data, "%x  %s\n", sha256.Sum256(f.data), f.name)
	}
	return sums
}

// output runs a command with more in its environment, and returns what it prints.
func output(env []string, name string, args ...string) ([]byte, error) {
	var complaint bytes.Buffer
	cmd := exec.Command(name, args...) //nolint:gosec // go, git, or what was just built
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &complaint
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, &complaint)
	}
	return out, nil
}
