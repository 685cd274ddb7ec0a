package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/paper/forms"
	"beaconbench/internal/shop/logbook"
)

func (a *app) recordsCommand() *cobra.Command {
	return group(&cobra.Command{
		Use:     "records",
		Short:   "Search, print, check and back up the records",
		Example: "  beaconbench records list 4X-NIV",
	},
		a.recordsList(), a.recordsShow(), a.recordsPrint(), a.recordsCheck(), a.recordsDue(),
		a.recordsExport(), a.recordsImport(), a.recordsRestore(), a.recordsSalvage(), a.recordsCorrect(), a.recordsVoid())
}

// record fetches the record that an argument numbers.
func (a *app) record(ctx context.Context, arg string) (*bench.Record, error) {
	number, err := strconv.Atoi(arg)
	if err != nil {
		return nil, fmt.Errorf("%q is not a record number. See beaconbench records list", arg)
	}
	book, err := a.logbook(ctx)
	if err != nil {
		return nil, err
	}
	r, err := book.Get(ctx, number)
	switch {
	case errors.Is(err, logbook.ErrAltered):
		a.complain(err)
		return nil, exitFail
	case errors.Is(err, logbook.ErrNoRecord):
		return nil, err
	}
	return &r, failed(err)
}

func (a *app) recordsShow() *cobra.Command {
	var entry bool
	cmd := &cobra.Command{
		Use:     "show N",
		Short:   "Show a record as plain text",
		Example: "  beaconbench records show 1\n  beaconbench records show 1 --entry",
		Args:    oneArgument("record number"),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := a.record(cmd.Context(), args[0])
			switch {
			case err != nil:
				return err
			case a.json:
				return printJSON(a, struct {
					Number int `json:"record"`
					recordJSON
					SHA256 string `json:"sha256"`
					standing
				}{r.Number, wholeRecordJSON(r), r.Proof.Digest, standingOf(r)})
			case entry:
				return a.printEntry(r)
			default:
				a.printf("%s", paper.Text(r))
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&entry, "entry", false, "show only the short entry for the aircraft's logbook")
	return cmd
}

// printEntry prints the entry that the form logbook-entry has, for a record of any result.
func (a *app) printEntry(r *bench.Record) error {
	in, err := order.FormInput(a.shop)
	if err != nil {
		return err
	}
	sheet, err := forms.EntryOf(r, in)
	if err == nil {
		a.printf("%s", sheet.Text())
	}
	return err
}
