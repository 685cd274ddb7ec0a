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
			for _, path := range others {
				f, err := a.openInput(path)
				if err != nil {
					return err
				}
				_ = f.Close()
			}
			found, err := a.shop.Salvage(cmd.Context(), others...)
			for _, unread := range found.Unread {
				a.warn(errorText(unread))
			}
			switch {
			case err != nil:
				return failed(err)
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
