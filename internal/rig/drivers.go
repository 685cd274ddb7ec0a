package rig

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"beaconbench/device"
	"beaconbench/device/receiver"
	"beaconbench/device/typed"
	"beaconbench/internal/text/textfile"
)

var drivers = []driver{
	{name: "sim", programs: true, tests: true, open: openSimulator},
	{name: "link", argument: "PORT", programs: true, tests: true, open: openLink},
	{name: "serial", argument: "PORT", programs: true, tests: true, profiled: true, check: checkProfile, open: openProfiled},
	{name: "serial", argument: "PORT", tests: true, open: openReceiver},
	{name: "guided", programs: true, open: openGuided},
	{name: "typed", tests: true, open: openPrompt},
	{name: "typed", argument: "HEX", tests: true, check: checkTyped, open: openTyped},
	{name: "log", argument: "FILE", tests: true, check: checkFile, open: openLog},
	{name: "trace", argument: "FILE", tests: true, check: checkFile, open: openTrace},
	{name: "audio", argument: "FILE", tests: true, check: checkAudio, open: openAudio},
	{name: "iq", argument: "FILE", tests: true, check: checkIQ, open: openIQ},
	{name: "rtlsdr", optional: true, argument: "N", tests: true, check: checkDongle, open: openDongle},
	{name: "soundcard", optional: true, argument: "NAME", tests: true, open: openSound},
	{name: "rtltcp", argument: "HOST:PORT", tests: true, check: checkServer, open: openServer},
}

var errNobody = errors.New("there is nobody here to work an instrument by hand")

func openGuided(_ context.Context, s *session, _ string) (io.Closer, error) {
	if s.Ask == nil {
		return nil, errNobody
	}
	return &guidedProgrammer{Ask: s.Ask, Shown: s.Old}, nil
}

func openPrompt(_ context.Context, s *session, _ string) (io.Closer, error) {
	if s.Ask == nil {
		return nil, errNobody
	}
	return &guidedTester{Ask: s.Ask}, nil
}

func checkFile(_ Setup, path string, _ role) error {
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

func openLog(_ context.Context, s *session, path string) (io.Closer, error) {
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

func checkTyped(_ Setup, text string, _ role) error {
	_, err := typed.New(text)
	return err
}

func openTyped(_ context.Context, _ *session, text string) (io.Closer, error) { return typed.New(text) }
