package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"beaconbench/internal/shop"
	"beaconbench/internal/shop/logbook"
)

// A tally is how far some work has got, for another goroutine to show.
type tally struct{ done, total atomic.Int64 }

func (t *tally) set(done, total int) {
	t.done.Store(int64(done))
	t.total.Store(int64(total))
}

func (t *tally) get() (done, total int64) { return t.done.Load(), t.total.Load() }

func (a *app) recordsExport() *cobra.Command {
	var output string
	var csv bool
	cmd := &cobra.Command{
		Use:   "export -o FILE",
		Short: "Export all records as signed JSON Lines, or as CSV",
		Long: `Writes every record, signed and with its pictures, one per line. Use this file
as a backup, or to import the records on another bench. With --csv, or a name
that ends in .csv, it writes an unsigned summary for a spreadsheet.`,
		Example: "  beaconbench records export -o records.jsonl\n  beaconbench records export -o records.csv",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			book, err := a.logbook(cmd.Context())
			if err != nil {
				return err
			}
			kind := shop.Export
			if csv || strings.EqualFold(filepath.Ext(output), ".csv") {
				kind = shop.CSV
			}
			var progress tally
			defer a.follow("Exporting", progress.get)()
			export := func(w io.Writer) error {
				if kind != shop.Export {
					return book.ExportCSV(cmd.Context(), w, progress.set)
				}
				_, err := book.Export(cmd.Context(), w, progress.set)
				return err
			}
			if output == "" || output == "-" {
				return failed(export(a.out))
			}
			out, err := a.shop.Output(output, kind)
			if err != nil {
				return err
			}
			if err := a.checkBackup(cmd.Context(), book, output); err != nil {
				return err
			}
			// What could be read is worth a new file, though it replaces no old one.
			var unread error
			if err := out.Write(func(w io.Writer) error {
				if unread = export(w); errors.Is(unread, logbook.ErrAltered) {
					return nil
				}
				return unread
			}); err != nil {
				return failed(err)
			}
			a.progress("Wrote %d records to %s", progress.done.Load(), output)
			return failed(unread)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`, not to standard output")
	cmd.Flags().BoolVar(&csv, "csv", false, "write a summary as CSV")
	return cmd
}

// checkBackup lets no damaged logbook replace a file, and none replace an export that has more records.
func (a *app) checkBackup(ctx context.Context, book *logbook.Logbook, path string) error {
	if shop.KindOf(path) == shop.NoFile {
		return nil
	}
	if err := book.Sound(ctx); err != nil {
		return failed(fmt.Errorf("%s was not changed, because %w", path, err))
	}
	if shop.KindOf(path) != shop.Export {
		return nil
	}
	old, err := a.openInput(path)
	if err != nil {
		return err
	}
	defer old.Close()
	lacking, err := book.Lacks(ctx, old)
	if err == nil && lacking > 0 {
		return fmt.Errorf("%s has %d record(s) that are not in the records here, and they would be lost. Import it first, or name another file", path, lacking)
	}
	return failed(err)
}

func (a *app) recordsImport() *cobra.Command {
	return &cobra.Command{
		Use:   "import FILE",
		Short: "Merge another bench's export, or restore a backup",
		Long: `Checks an export, and adds the records that are not here yet. If anything is
wrong, it adds none (exit 1). It is safe to repeat.`,
		Example: "  beaconbench records import records.jsonl",
		Args:    oneArgument("file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if shop.KindOf(args[0]) == shop.LogbookFile {
				return fmt.Errorf("%s is a records database or its copy, not an export. Use records restore, or make an export from it "+
					"with records salvage -o FILE", args[0])
			}
			if shop.KindOf(args[0]) == shop.PDF || strings.EqualFold(filepath.Ext(args[0]), ".csv") && shop.KindOf(args[0]) == shop.OtherFile {
				return fmt.Errorf("%s is not an export in JSON Lines. Make one with records export -o FILE.jsonl", args[0])
			}
			in, err := a.openInput(args[0])
			if err != nil {
				return err
			}
			defer in.Close()
			book, err := a.shop.Writable(cmd.Context())
			if err != nil {
				return failed(err)
			}
			var progress tally
			stop := a.follow("Importing", progress.get)
			merger, err := book.Import(cmd.Context(), in, progress.set)
			if stop(); err == nil {
				a.warn(append(merger.Losses, book.Spread(cmd.Context())...)...)
			}
			switch {
			case errors.Is(err, logbook.ErrUnsound):
				a.progress("beaconbench: %s: %v. Only a whole export in JSON Lines can be imported", args[0], err)
				return exitFail
			case err != nil:
				return failed(err)
			case a.json:
				return printJSON(a, struct {
					Added int            `json:"added"`
					Known int            `json:"known"`
					Keys  map[string]int `json:"keys"`
				}{merger.Added, merger.Known, merger.Keys})
			}
			a.printf("Added %d records; %d were already here.\n", merger.Added, merger.Known)
			a.printKeys(merger.Keys)
			return nil
		},
	}
}

func (a *app) printKeys(keys map[string]int) {
	for _, fingerprint := range slices.Sorted(maps.Keys(keys)) {
		a.row("Key", fmt.Sprintf("%s signed %d", fingerprint, keys[fingerprint]))
	}
}
