package main

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"beaconbench/internal/paper"
	"beaconbench/internal/shop"
)

// writeDocument saves what render writes, and passes on its warnings.
func (a *app) writeDocument(path string, kind shop.FileKind, render func(io.Writer) (warnings []string, err error)) error {
	out, err := a.shop.Output(path, kind)
	if err != nil {
		return err
	}
	err = out.Write(func(w io.Writer) error {
		warnings, err := render(w)
		a.warn(warnings...)
		return err
	})
	if err == nil {
		a.progress("Wrote %s", path)
	}
	return failed(err)
}

// openInput opens a file that the user names, or standard input for -.
func (a *app) openInput(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(a.stdin), nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder. Name the file in it", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("the file cannot be read: %w. Check its name", err)
	}
	return f, nil
}

// paperOptions returns how to print: on the size that is given, or else on the shop's.
func (a *app) paperOptions(size string) (paper.Options, error) {
	settings, _, err := a.shop.Settings()
	if err != nil {
		return paper.Options{}, err
	}
	chosen, err := paper.ParseSize(cmp.Or(size, settings.Paper))
	return paper.Options{Size: chosen, Fonts: a.shop.Fonts()}, err
}
