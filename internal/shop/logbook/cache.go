package logbook

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
)

// The history is kept in a folder that may be deleted at any time. So nothing here
// reports an error: a file that cannot be written or read is only worked out again.

const (
	cacheFolder = "cache"
	// stateName has the history, and entriesName what it needs of each entry whose signature has been checked.
	stateName   = "history"
	entriesName = "entries"
	// sealName says how this program's last save left the logbook's file.
	sealName = "seal"
	// cacheFormat is raised when the history or its rules change. Another build's cache is not used either.
	cacheFormat = 4
)

func (l *Logbook) cachePath(name string) string { return filepath.Join(l.dir, cacheFolder, name) }

// stamp returns something that changes whenever the logbook's file does. The file
// is not opened, since to close it would drop SQLite's locks on it.
func (l *Logbook) stamp() string {
	info, err := os.Stat(l.path())
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// sealedEpoch names the last reading of the whole logbook, if only saves have changed it since. Else it returns "".
func (l *Logbook) sealedEpoch() string {
	text, _ := os.ReadFile(l.cachePath(sealName))
	epoch, stamp, _ := strings.Cut(string(text), " ")
	if stamp != l.stamp() {
		return ""
	}
	return epoch
}

func (l *Logbook) seal(epoch, stamp string) {
	if epoch == "" {
		return
	}
	// It is overwritten in place. To replace it would have some file systems wait for the disk.
	f, err := os.OpenFile(l.cachePath(sealName), os.O_WRONLY|os.O_CREATE, 0o600)
	if err != nil {
		return
	}
	defer f.Close()
	if n, err := f.WriteString(epoch + " " + stamp); err == nil {
		_ = f.Truncate(int64(n))
	}
}

func cacheHeading() []byte {
	version := ""
	if build, ok := debug.ReadBuildInfo(); ok {
		version = build.Main.Version
	}
	return fmt.Appendf(nil, "beaconbench cache %d %s\n", cacheFormat, version)
}

func writeCache[T any](path string, value *T) {
	content := bytes.NewBuffer(cacheHeading())
	if gob.NewEncoder(content).Encode(value) != nil || os.MkdirAll(filepath.Dir(path), 0o750) != nil {
		return
	}
	// A reader that meets a half-written file finds its checksum wrong.
	_ = os.WriteFile(path, binary.BigEndian.AppendUint32(content.Bytes(), crc32.ChecksumIEEE(content.Bytes())), 0o600)
}

// readCache reports whether it has read all of value.
func readCache[T any](path string, value *T) bool {
	content, _ := os.ReadFile(path)
	end := len(content) - crc32.Size
	if end < 0 || crc32.ChecksumIEEE(content[:end]) != binary.BigEndian.Uint32(content[end:]) {
		return false
	}
	// All that is decoded is kept, so collecting garbage meanwhile would only take time.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	body, ours := bytes.CutPrefix(content[:end], cacheHeading())
	return ours && gob.NewDecoder(bytes.NewReader(body)).Decode(value) == nil
}
