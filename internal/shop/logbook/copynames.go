package logbook

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"beaconbench/internal/text/safefile"
)

// A further copy is named after its bench's computer and data folder. So benches can share a folder,
// and the name outlasts the loss of all that is on the bench. One of two clones adds a suffix.

// namesFile lists each name that the data folder's copies have had.
const namesFile = "copy-names.txt"

const copyEnding = ".jsonl"

type copyNames struct {
	dir, stem string
	folders   []string
	listed    []string
}

func namesOf(dir string, folders []string) copyNames {
	host, _ := os.Hostname()
	text, _ := os.ReadFile(filepath.Join(dir, namesFile)) // Most have only had one name.
	n := copyNames{dir: dir, stem: safefile.Name("beaconbench", host, fmt.Sprintf("%.4x", sha256.Sum256([]byte(dir))))}
	n.listed = slices.DeleteFunc(strings.Fields(string(text)),
		func(name string) bool { return name != safefile.Name(name) && !strings.HasPrefix(name, n.stem+"-") })
	for _, folder := range folders {
		if !filepath.IsAbs(folder) {
			folder = filepath.Join(dir, folder)
		}
		n.folders = append(n.folders, folder)
	}
	return n
}

// own returns the name that is written to. moved is the last one, if the data folder has come from another place.
func (n copyNames) own() (name, moved string) {
	if len(n.listed) == 0 {
		return n.stem, ""
	}
	last := n.listed[len(n.listed)-1]
	if strings.HasPrefix(last, n.stem) {
		return last, ""
	}
	return n.stem, last
}

func (n copyNames) paths(name string) (paths []string) {
	for _, folder := range n.folders {
		paths = append(paths, filepath.Join(folder, name+copyEnding))
	}
	return paths
}

func (n copyNames) ownPaths() []string {
	name, _ := n.own()
	return n.paths(name)
}

// all returns every copy that may have this bench's records, its own first.
func (n copyNames) all(ctx context.Context) []string {
	paths := n.ownPaths()
	for _, name := range slices.Backward(n.listed) {
		paths = append(paths, n.paths(name)...)
	}
	for _, folder := range n.folders {
		entries, _ := within(ctx, func() ([]os.DirEntry, error) { return os.ReadDir(folder) })
		for _, entry := range entries {
			if strings.HasPrefix(entry.Name(), n.stem) && strings.HasSuffix(entry.Name(), copyEnding) {
				paths = append(paths, filepath.Join(folder, entry.Name()))
			}
		}
	}
	return reachable(ctx, unique(paths))
}

func unique(paths []string) (once []string) {
	for _, path := range paths {
		if !slices.Contains(once, path) {
			once = append(once, path)
		}
	}
	return once
}

// adopt has a name written to from now on.
func (n copyNames) adopt(name string) error {
	if len(n.listed) > 0 && n.listed[len(n.listed)-1] == name {
		return nil
	}
	return safefile.WriteIn(filepath.Join(n.dir, namesFile), []byte(strings.Join(append(n.listed, name), "\n")+"\n"))
}

// fresh returns a name that no clone has.
func (n copyNames) fresh() string { return n.stem + "-" + strings.ToLower(rand.Text()[:6]) }
