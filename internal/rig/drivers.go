package rig

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"

	"beaconbench/device"
	"beaconbench/device/link"
	"beaconbench/device/receiver"
	"beaconbench/device/typed"
	"beaconbench/internal/port"
	"beaconbench/internal/textfile"
)

var drivers = []driver{
	{name: "sim", programs: true, tests: true, open: openSimulator},
	{name: "link", argument: "PORT", programs: true, tests: true, open: openLink},
	{name: "serial", argument: "PORT", tests: true, open: openReceiver},
	{name: "log", argument: "FILE", tests: true, check: checkFile, open: openLog},
	{name: "typed", argument: "HEX", tests: true, check: checkTyped, open: openTyped},
}

func openLink(_ context.Context, _ Setup, name string) (io.Closer, error) {
	p, err := port.Open(name, link.Baud)
	if err != nil {
		return nil, err
	}
	return link.New(p, name), nil
}

// usualBaud is the rate of the open decoders.
const usualBaud = 115200

func openReceiver(_ context.Context, s Setup, name string) (io.Closer, error) {
	p, err := port.Open(name, cmp.Or(s.Baud, usualBaud))
	if err != nil {
		return nil, err
	}
	return receiver.New(p, device.Info{Name: "Serial receiver", Place: name, Origin: device.Instrument}), nil
}

func checkFile(_ Setup, path string) error {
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
	info, err := os.Stat(path)
	return path == "-" || err == nil && info.Mode()&fs.ModeNamedPipe != 0
}

// openFile opens a file, or standard input, and returns what a record calls it.
func (s Setup) openFile(path string) (io.ReadCloser, string, error) {
	if path == "-" {
		return io.NopCloser(cmp.Or[io.Reader](s.Stdin, os.Stdin)), "standard input", nil
	}
	f, err := os.Open(path)
	return f, path, err
}

func openLog(_ context.Context, s Setup, path string) (io.Closer, error) {
	f, place, err := s.openFile(path)
	if err != nil {
		return nil, err
	}
	text := struct {
		io.Reader
		io.Closer
	}{textfile.NewReader(f), f}
	return receiver.New(text, device.Info{Name: "Text log", Place: place, Origin: device.Replayed}), nil
}

func checkTyped(_ Setup, text string) error {
	_, err := typed.New(text)
	return err
}

func openTyped(_ context.Context, _ Setup, text string) (io.Closer, error) { return typed.New(text) }
