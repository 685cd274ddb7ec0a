package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/internal/shop"
)

func (a *app) recordsSalvage() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "salvage -o FILE [COPY...]",
		Short: "Recover records from a damaged or deleted database",
		Long: `Exports every record that can still be read from the database, its copies, and
any other copies or exports that you name. It does not change any of them.

To restore the records, move logbook.db away and keep it, then import the
export.`,
		Example: "  beaconbench records salvage -o rescued.jsonl",
		RunE: func(cmd *cobra.Command, others []string) error {
			if output == "" {
				return errors.New("name the export to write with -o FILE")
			}
			out, err := a.shop.Output(output, shop.Export)
			if err != nil {
				return err
			}
			// An export that is in the way is one more source, so that none of its records is lost.
			if shop.KindOf(output) == shop.Export {
				others = append(others, output)
			}
			var progress tally
			stop := a.follow("Reading", progress.get)
			found, err := a.shop.Salvage(cmd.Context(), progress.set, others...)
			if stop(); err != nil {
				return restoreError(err)
			}
			defer found.Close()
			for _, unread := range found.Unread {
				a.warn(errorText(unread))
			}
			switch {
			case found.Sources == nil:
				return fmt.Errorf("there are no records in %s. Use --data to name their folder, or name a copy", a.shop.Dir)
			case found.Count() == 0:
				return failed(fmt.Errorf("no record could be read from %s. Name a copy or an export from another disk", strings.Join(found.Sources, ", ")))
			}
			var losses []string
			if err := out.Write(func(w io.Writer) (err error) {
				losses, err = found.Export(w)
				return err
			}); err != nil {
				return failed(err)
			}
			losses = append(losses, found.LostEnd()...)
			if a.json {
				return printJSON(a, struct {
					Records int      `json:"records"`
					Sources []string `json:"sources"`
					Lost    []string `json:"lost"`
				}{found.Count(), found.Sources, append([]string{}, losses...)})
			}
			a.rows("Read", found.Sources)
			a.rows("LOST", losses)
			a.printf("\nWrote %d records to %s. To restore them, move any damaged logbook.db away\nand keep it, then run: beaconbench records import %[2]s\n", found.Count(), output)
			return nil
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the export to `FILE`")
	return cmd
}

// restoreError takes a place with no records for a slip in its name.
func restoreError(err error) error {
	if errors.Is(err, shop.ErrNoBackup) {
		return err
	}
	return failed(err)
}

func (a *app) recordsRestore() *cobra.Command {
	return &cobra.Command{
		Use:   "restore [FOLDER|FILE...]",
		Short: "Bring records back from a backup, or move to a new computer",
		Long: `Adds every record that the backup copies have and this computer does not, under
its own number. On a new computer, name a backup copy's folder, an export or the
old data folder: the settings are then restored too. The signing key is not.
It is safe to repeat.`,
		Example: "  beaconbench records restore\n  beaconbench records restore records.jsonl --data new-computer",
		RunE: func(cmd *cobra.Command, places []string) error {
			var progress tally
			stop := a.follow("Restoring", progress.get)
			r, err := a.shop.Restore(cmd.Context(), progress.set, places...)
			if stop(); err != nil {
				return restoreError(err)
			}
			a.warn(r.Warnings...)
			if a.json {
				return printJSON(a, struct {
					Added    int      `json:"added"`
					Known    int      `json:"known"`
					Settings bool     `json:"settings"`
					Sources  []string `json:"sources"`
					Notes    []string `json:"notes"`
				}{r.Added, r.Known, r.Settings, r.Sources, append([]string{}, r.Notes...)})
			}
			a.rows("Read", r.Sources)
			a.rows("Note", r.Notes)
			a.printf("\n%s\n", r.Summary())
			return nil
		},
	}
}
