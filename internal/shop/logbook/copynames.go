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

// nameFile has the name that a clone has taken.
const nameFile = "copy-name.txt"

const copyStart, copyEnding = "beaconbench-", ".jsonl"

type copyNames struct {
	dir, stem, own string
	folders        []string
}

func namesOf(dir string, folders []string) copyNames {
	host, _ := os.Hostname()
	n := copyNames{dir: dir, stem: safefile.Name("beaconbench", host, fmt.Sprintf("%.4x", sha256.Sum256([]byte(dir))))}
	text, _ := os.ReadFile(filepath.Join(dir, nameFile)) // Most benches have none.
	// A data folder that has moved gets a new name.
	n.own = n.stem
	if suffix, ok := strings.CutPrefix(strings.TrimSpace(string(text)), n.stem+"-"); ok && suffix == safefile.Name(suffix) {
		n.own += "-" + suffix
	}
	for _, folder := range folders {
		n.folders = append(n.folders, CopyFolder(dir, folder))
	}
	return n
}

// CopyFolder returns where the folder of a further copy is. A relative one is within the data folder.
func CopyFolder(dir, folder string) string {
	if filepath.IsAbs(folder) {
		return folder
	}
	return filepath.Join(dir, folder)
}

// CopyPattern matches the name of any bench's further copy.
const CopyPattern = copyStart + "*" + copyEnding

func (n copyNames) ownPaths() (paths []string) {
	for _, folder := range n.folders {
		paths = append(paths, filepath.Join(folder, n.own+copyEnding))
	}
	return paths
}

// all returns the copies of this bench and of its clones, its own first.
func (n copyNames) all(ctx context.Context) []string {
	paths := n.ownPaths()
	for _, folder := range n.folders {
		paths = append(paths, copiesIn(ctx, folder, n.stem)...)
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

// part takes a name that no clone has.
func (n copyNames) part() (copyNames, error) {
	n.own = n.stem + "-" + strings.ToLower(rand.Text()[:6])
	return n, safefile.WriteIn(filepath.Join(n.dir, nameFile), []byte(n.own+"\n"))
}
