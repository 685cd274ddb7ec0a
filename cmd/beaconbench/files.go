package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/shop"
)

// writeDocument saves what render writes, and passes on its warnings.
func (a *app) writeDocument(path string, kind shop.FileKind, render func(io.Writer) (warnings []string, err error)) error {
	out, err := a.shop.Output(path, kind)
	if err != nil {
		return err
	}
	var unrendered error
	err = out.Write(func(w io.Writer) error {
		var warnings []string
		warnings, unrendered = render(w)
		a.warn(warnings...)
		return unrendered
	})
	if isRefusal(unrendered) {
		return unrendered
	}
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

// printerFlags say whether a page is sent to a printer, and to which.
type printerFlags struct {
	print bool
	name  string
}

func addPrinterFlags(cmd *cobra.Command) *printerFlags {
	p := &printerFlags{}
	cmd.Flags().BoolVar(&p.print, "print", false, "send it to the printer in the settings, or else the system's")
	cmd.Flags().StringVar(&p.name, "printer", "", "send it to the printer with this `NAME`")
	return p
}

func (p *printerFlags) wanted() bool { return p.print || p.name != "" }

// sendToPrinter prints what render writes.
func (a *app) sendToPrinter(ctx context.Context, p *printerFlags, stock order.Stock, what string, render func(io.Writer) ([]string, error)) error {
	var pdf bytes.Buffer
	warnings, err := render(&pdf)
	a.warn(warnings...)
	if isRefusal(err) {
		return err
	}
	if err != nil {
		return failed(err)
	}
	stock.Printer.Name = cmp.Or(p.name, stock.Printer.Name)
	if err := paper.Print(ctx, pdf.Bytes(), stock.Printer); err != nil {
		return failed(err)
	}
	a.progress("Sent %s to the printer", what)
	return nil
}

// isRefusal tells a page that was asked for wrongly from one that could not be made.
func isRefusal(err error) bool {
	return errors.Is(err, paper.ErrTooSmall) || errors.Is(err, paper.ErrNoLetters)
}
