package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/shop"
	"beaconbench/internal/shop/logbook"
)

type printFlags struct {
	output, size string
	printer      *printerFlags
}

func (a *app) recordsPrint() *cobra.Command {
	var f printFlags
	cmd := &cobra.Command{
		Use:   "print (N | --from DATE --to DATE) -o FILE.pdf",
		Short: "Write a record, or all those of a period, as a PDF",
		Long: `Writes a record to a file: as PDF, or as plain text if the name ends in .txt.
A reprint shows the same data as the first print, with a note if the record has
since been voided or corrected.

With dates or another search instead of N, it writes a pack for an auditor: an
index of the work, each instrument with its calibration, and every record.`,
		Example: "  beaconbench records print 1 -o record.pdf\n  beaconbench records print --from 2026-01 --to 2099-12 -o pack.pdf",
	}
	search := addSearchFlags(cmd)
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to `FILE` (default record-N.pdf, or records.pdf)")
	f.printer = addPrinterFlags(cmd)
	paperFlag(cmd, &f.size)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		q, err := search.resolve(nil)
		switch searches := q != (logbook.Query{}); {
		case err != nil:
			return err
		case len(args) == 1 && !searches:
			return a.printRecord(cmd.Context(), args[0], f)
		case len(args) == 0 && searches:
			return a.printPack(cmd.Context(), q, f)
		}
		return errors.New("records print takes one record number, or else --from and --to for a pack. See beaconbench records print --help")
	}
	return cmd
}

func (a *app) printRecord(ctx context.Context, number string, f printFlags) error {
	stock, err := order.Sheets(a.shop, f.size)
	if err != nil {
		return err
	}
	r, err := a.record(ctx, number)
	if err != nil {
		return err
	}
	if r.Proof.AmendedBy != 0 {
		a.warn(r.AmendmentNote())
	}
	text := strings.EqualFold(filepath.Ext(f.output), ".txt")
	if err := shop.PDF.CheckEnding(f.output); err != nil && !text {
		return err
	}
	render := func(w io.Writer) ([]string, error) { return paper.Record(w, r, stock.Options) }
	if f.printer.wanted() {
		if err := a.sendToPrinter(ctx, f.printer, stock, fmt.Sprintf("record %d", r.Number), render); err != nil || f.output == "" {
			return err
		}
	}
	if text {
		return a.writeDocument(f.output, shop.Text, func(w io.Writer) ([]string, error) {
			_, err := io.WriteString(w, paper.Text(r))
			return nil, err
		})
	}
	return a.writeDocument(cmp.Or(f.output, fmt.Sprintf("record-%d.pdf", r.Number)), shop.PDF, render)
}

func (a *app) printPack(ctx context.Context, q logbook.Query, f printFlags) error {
	stock, err := order.Sheets(a.shop, f.size)
	if err = cmp.Or(err, shop.PDF.CheckEnding(f.output)); err != nil {
		return err
	}
	book, err := a.logbook(ctx)
	if err != nil {
		return err
	}
	pack := paper.Pack{Shop: a.shop.Letterhead(), Scope: q.String(), Now: a.shop.Now()}
	switch err := shop.Gather(ctx, book, q, pack.Add); {
	case err != nil:
		return failed(err)
	case pack.Len() == 0:
		return fmt.Errorf("there are no records of %s. See beaconbench records list", q)
	}
	// Every page is held until the file is written, so little is garbage.
	defer debug.SetGCPercent(debug.SetGCPercent(40))
	var progress tally
	defer a.follow("Printing record", progress.get)()
	render := func(w io.Writer) ([]string, error) {
		progress.set(0, pack.Len())
		return pack.PDF(w, stock.Options, func(number int) (*bench.Record, error) {
			progress.done.Add(1)
			return shop.OneOf(ctx, book, number, pack.Len())
		})
	}
	if f.printer.wanted() {
		if err := a.sendToPrinter(ctx, f.printer, stock, "the pack", render); err != nil || f.output == "" {
			return err
		}
	}
	return a.writeDocument(cmp.Or(f.output, "records.pdf"), shop.PDF, render)
}
