// Package safefile writes files whole or not at all, and names them safely.
package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// documentMode leaves the permissions to the umask.
const documentMode = 0o666

// Write puts what fill writes at path. If anything fails, what was there before stays.
func Write(path string, fill func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	// A device or a pipe is written to, not replaced.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return describe(path, err)
		}
		return describe(path, errors.Join(fill(f), f.Close()))
	}
	f, err := create(filepath.Dir(path), documentMode)
	if err != nil {
		return describe(path, err)
	}
	defer os.Remove(f.Name())
	w := bufio.NewWriter(f)
	if err := fill(w); err != nil {
		return errors.Join(err, f.Close())
	}
	if err := errors.Join(w.Flush(), f.Sync()); err != nil {
		return describe(path, errors.Join(err, f.Close()))
	}
	return describe(path, install(f, path))
}

// WriteIn is [Write] for data at hand, and makes the file's folder if need be.
func WriteIn(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Probe reports now why path could not be written later.
func Probe(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder. Name a file", path)
	} else if err == nil && !info.Mode().IsRegular() {
		return nil
	} else if err == nil && runtime.GOOS == "windows" {
		// Windows will not replace a file that is read-only, or that a viewer has locked.
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return describe(path, err)
		}
		_ = f.Close()
	}
	f, err := create(filepath.Dir(path), documentMode)
	if err != nil {
		return describe(path, err)
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}

// describe names the file that was asked for, not the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("%s cannot be written: %w. Check that its folder exists and has room, and that no other program has it open", path, err)
}

// Name joins parts into a file name that is plain on every system.
func Name(parts ...string) string {
	const longest = 80
	words := strings.FieldsFunc(strings.Join(parts, " "), func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
	})
	name := strings.Join(words, "-")
	return name[:min(len(name), longest)]
}
