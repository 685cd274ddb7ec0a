package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

const preface = `beaconbench contains the work of others: the tables credited first, the Go standard
library, and the modules that follow it, among them the DejaVu fonts and SQLite.
Some modules are linked on only one system. These notices cover that work alone.
`

// A component is somebody else's code.
type component struct {
	root fs.FS
	// packages are the folders that are linked, any of which may have a licence of its own.
	packages []string
}

// notices gathers the credits and licences of all that is in the binary of any target.
func notices() ([]byte, error) {
	out := bytes.NewBufferString(preface)
	section := func(title string, text []byte) {
		fmt.Fprintf(out, "\n%s\n%s\n%[1]s\n\n%[3]s\n", strings.Repeat("=", 80), title, bytes.TrimRight(text, "\r\n"))
	}
	tables := os.DirFS("internal/tables")
	names, _ := fs.Glob(tables, "*.tsv")
	for _, name := range names {
		text, err := credit(tables, name)
		if err != nil {
			return nil, err
		}
		section("Table "+name, text)
	}
	components, err := linked()
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(components)) {
		files, err := components[name].licences()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		for _, f := range files {
			section(name+": "+f.name, f.data)
		}
	}
	return out.Bytes(), nil
}

// credit returns the comment at the head of a table, up to its list of columns.
func credit(tables fs.FS, name string) ([]byte, error) {
	table, err := fs.ReadFile(tables, name)
	if err != nil {
		return nil, err
	}
	var text []byte
	for line := range bytes.Lines(table) {
		words, ok := bytes.CutPrefix(line, []byte("# "))
		if !ok || bytes.HasPrefix(words, []byte("Columns:")) {
			break
		}
		text = append(text, words...)
	}
	if text == nil {
		return nil, fmt.Errorf("%s credits no source. Name it in a comment at the top", name)
	}
	return text, nil
}

// linked returns the standard library and the modules, by name and version.
func linked() (map[string]component, error) {
	out, err := output(nil, "go", "env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	version, root, _ := strings.Cut(strings.TrimSpace(string(out)), "\n")
	components := map[string]component{"Go standard library " + version: {root: os.DirFS(root)}}

	const format = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Version}}\t{{.Dir}}\t{{$.ImportPath}}{{end}}{{end}}"
	for _, t := range allTargets {
		out, err := output(t.env(), "go", "list", "-buildvcs=false", "-deps", "-f", format, mainPackage)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(out)) {
			fields := strings.Split(strings.TrimSpace(line), "\t")
			module, version, dir, pkg := fields[0], fields[1], fields[2], fields[3]
			name := module + " " + version
			components[name] = component{os.DirFS(dir), append(components[name].packages, path.Clean("."+strings.TrimPrefix(pkg, module)))}
		}
	}
	return components, nil
}

var (
	licenceName    = regexp.MustCompile(`(?i)^(licen[cs]e|unlicense|copying|notice|patents)([._-].*)?$`)
	licenceHeading = regexp.MustCompile(`(?im)^#+ licen[cs]e\b`)
)

// licences returns those in each linked folder and in the folders above it.
func (c component) licences() ([]file, error) {
	folders := map[string]bool{".": true}
	for _, dir := range c.packages {
		for ; !folders[dir]; dir = path.Dir(dir) {
			folders[dir] = true
		}
	}
	var names []string
	for _, dir := range slices.Sorted(maps.Keys(folders)) {
		entries, err := fs.ReadDir(c.root, dir)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			if !e.IsDir() && licenceName.MatchString(e.Name()) && path.Ext(e.Name()) != ".go" {
				names = append(names, path.Join(dir, e.Name()))
			}
		}
	}
	if names == nil {
		readme, _ := fs.ReadFile(c.root, "README.md")
		if at := licenceHeading.FindIndex(readme); at != nil {
			return []file{{name: "README.md", data: readme[at[0]:]}}, nil
		}
		return nil, errors.New("it has no licence, so it cannot be shipped")
	}
	borrowed, _ := fs.Glob(c.root, "THIRD_PARTY_LICENSES/*")
	var files []file
	for _, name := range append(names, borrowed...) {
		data, err := fs.ReadFile(c.root, name)
		if err != nil {
			return nil, err
		}
		files = append(files, file{name: name, data: data})
	}
	return files, nil
}
