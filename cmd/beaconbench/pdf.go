package main

import (
	"bytes"
	"cmp"
	"context"
	"io"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
)

func paperFlag(cmd *cobra.Command, size *string) {
	cmd.Flags().StringVar(size, "paper", "", "the paper `SIZE`: a4 or letter")
	complete(cmd, "paper", "a4", "letter")
}

// paperOptions returns the size of the flag, or else the shop's.
func (a *app) paperOptions(size string) (options paper.Options, err error) {
	settings, _, err := a.shop.Settings()
	if err == nil {
		options.Size, err = paper.ParseSize(cmp.Or(size, settings.Paper))
	}
	return options, err
}

func (a *app) writePDF(path string, r *bench.Record, options paper.Options) error {
	return a.writeDocument(path, pdfFile, func(w io.Writer) ([]string, error) { return paper.Record(w, r, options) })
}

// sendToPrinter prints a record on the named printer, or on the default one.
func (a *app) sendToPrinter(ctx context.Context, name string, r *bench.Record, options paper.Options) error {
	var pdf bytes.Buffer
	warnings, err := paper.Record(&pdf, r, options)
	a.warn(warnings...)
	if err == nil {
		err = paper.Print(ctx, pdf.Bytes(), name)
	}
	if err == nil {
		a.progress("Sent record %d to the printer", r.Number)
	}
	return failed(err)
}

func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		a.progress("%s", hanging("WARNING: ", warning))
	}
}
