package main

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
	"beaconbench/internal/safefile"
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
	return a.writeDocument(path, func(w io.Writer) ([]string, error) { return paper.Record(w, r, options) })
}

// writeDocument saves what render writes, and passes on its warnings.
func (a *app) writeDocument(path string, render func(io.Writer) (warnings []string, err error)) error {
	err := safefile.Write(path, func(w io.Writer) error {
		warnings, err := render(w)
		for _, warning := range warnings {
			a.progress("%s", hanging("WARNING: ", warning))
		}
		return err
	})
	if err == nil {
		a.progress("Wrote %s", path)
	}
	return failed(err)
}
