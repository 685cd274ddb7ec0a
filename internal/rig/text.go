package rig

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"

	"beaconbench/device"
	"beaconbench/device/typed"
	"beaconbench/internal/text/textfile"
)

// The testers that read text: a saved log, or hex that was typed as an argument.

func checkFile(_ Setup, d Device, _ Role) error {
	path := d.argument
	if path == "-" {
		return nil
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return fmt.Errorf("the tester's file cannot be read: %w. Check its name", err)
	case info.IsDir():
		return fmt.Errorf("%s is a folder. Name the file in it", path)
	}
	return nil
}

func isPipe(path string) bool {
	if path == "-" {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode()&fs.ModeNamedPipe != 0
}

// openFile opens a file, or standard input, and returns what a record calls it.
func (s Setup) openFile(path string) (io.ReadCloser, string, error) {
	if path == "-" {
		return io.NopCloser(cmp.Or[io.Reader](s.Stdin, os.Stdin)), "standard input", nil
	}
	f, err := os.Open(path)
	return f, path, err
}

func openLog(_ context.Context, s *session, d Device) (io.Closer, error) {
	f, place, err := s.openFile(d.argument)
	if err != nil {
		return nil, err
	}
	text := struct {
		io.Reader
		io.Closer
	}{textfile.NewReader(f), f}
	return overhear(text, device.Info{Name: "Text log", Place: place, Origin: device.Replayed}), nil
}

func checkTyped(s Setup, d Device, _ Role) error {
	_, err := s.typed(d.argument)
	return err
}

func openTyped(_ context.Context, s *session, d Device) (io.Closer, error) {
	return s.typed(d.argument)
}

// typed returns the tester for some hex, or for a line or a screen that has been pasted.
func (s Setup) typed(text string) (device.Tester, error) {
	hex, err := typed.New(text)
	if err == nil {
		return hex, nil
	}
	if screen, none := s.pasted(text); none == nil {
		return screen, nil
	}
	return nil, err
}
