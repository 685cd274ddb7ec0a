package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/shop"
	"beaconbench/internal/shop/logbook"
)

func (a *app) recordsCommand() *cobra.Command {
	return group(&cobra.Command{
		Use:     "records",
		Short:   "Search, print, check and back up the records",
		Example: "  beaconbench records list 4X-NIV",
	},
		a.recordsList(), a.recordsShow(), a.recordsPrint(), a.recordsCheck(), a.recordsDue(),
		a.recordsExport(), a.recordsImport(), a.recordsSalvage(), a.recordsCorrect(), a.recordsVoid())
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
				a.printf("%s", paper.LogbookEntry(r).Text())
			default:
				a.printf("%s", paper.Text(r))
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&entry, "entry", false, "show only the short entry for the aircraft's logbook")
	return cmd
}

func (a *app) recordsPrint() *cobra.Command {
	var output, size, printer string
	var toPrinter bool
	cmd := &cobra.Command{
		Use:   "print N -o FILE.pdf",
		Short: "Write a record as a PDF, or send it to a printer",
		Long: `Writes a record to a file: as PDF, or as plain text if the name ends in .txt.
A reprint shows the same data as the first print, with a note if the record has
since been voided or corrected.`,
		Example: "  beaconbench records print 1 -o record.pdf",
		Args:    oneArgument("record number"),
		RunE: func(cmd *cobra.Command, args []string) error {
			options, err := a.paperOptions(size)
			if err != nil {
				return err
			}
			r, err := a.record(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if r.Proof.AmendedBy != 0 {
				a.warn(r.AmendmentNote())
			}
			text := strings.EqualFold(filepath.Ext(output), ".txt")
			if err := shop.PDF.CheckEnding(output); err != nil && !text {
				return err
			}
			if toPrinter || printer != "" {
				saved, _, _ := a.shop.Settings() // Settings that cannot be read name no printer.
				warnings, err := paper.PrintRecord(cmd.Context(), r, options, cmp.Or(printer, order.NamedPrinter(saved)))
				if a.warn(warnings...); err != nil {
					return failed(err)
				}
				if a.progress("Sent record %d to the printer", r.Number); output == "" {
					return nil
				}
			}
			if text {
				return a.writeDocument(output, shop.Text, func(w io.Writer) ([]string, error) {
					_, err := io.WriteString(w, paper.Text(r))
					return nil, err
				})
			}
			if output == "" {
				output = fmt.Sprintf("record-%d.pdf", r.Number)
			}
			return a.writeDocument(output, shop.PDF, func(w io.Writer) ([]string, error) { return paper.Record(w, r, options) })
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE` (default record-N.pdf)")
	cmd.Flags().BoolVar(&toPrinter, "print", false, "send it to the system's printer")
	cmd.Flags().StringVar(&printer, "printer", "", "send it to the printer with this `NAME`")
	paperFlag(cmd, &size)
	return cmd
}
