package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
)

// amendCommand completes a command that adds an entry about an earlier record.
func (a *app) amendCommand(cmd *cobra.Command, entry func(r *bench.Record, why, by string) (bench.Record, error)) *cobra.Command {
	var why, by string
	cmd.Args = oneArgument("record number")
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&why, "why", "", "the `REASON`, which is recorded in the new entry")
	cmd.Flags().StringVar(&by, "by", "", "the `NAME` of the person who does this, if not the shop's technician")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		settings, _, err := a.shop.Settings()
		if err != nil {
			return err
		}
		earlier, err := a.record(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		r, err := entry(earlier, why, cmp.Or(by, settings.Technician))
		if err != nil {
			return err
		}
		if err := a.shop.Keep(cmd.Context(), &r); err != nil {
			return failed(err)
		}
		if a.warn(r.Notices...); a.json {
			return printJSON(a, outcomeOf(&r))
		}
		a.printf("Record %d: %s\n", r.Number, hanging("", cmp.Or(r.AmendmentNote(), withFlags(r.Summary()))))
		return nil
	}
	return cmd
}

func (a *app) recordsVoid() *cobra.Command {
	return a.amendCommand(&cobra.Command{
		Use:   "void N --why REASON",
		Short: "Void a record by adding a new entry",
		Long: `Adds an entry that voids a record. The record is kept and marked as void. It no
longer counts towards warnings or due dates.`,
		Example: `  beaconbench records void 2 --why "the wrong beacon was on the bench"`,
	}, func(r *bench.Record, why, by string) (bench.Record, error) { return r.Voiding(why, by, a.shop.Now()) })
}

func (a *app) recordsCorrect() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "correct N --why REASON",
		Short: "Correct a record's details by adding a new entry",
		Long: `Adds an entry that replaces a record, with the details that you enter. Test
results and the verdict cannot be corrected: void the record, and do the job
again.`,
		Example: `  beaconbench records correct 1 --owner "Negev Air" --why "misspelt"`,
	}
	details := a.addFields(cmd, order.With(order.Correctable)...)
	return a.amendCommand(cmd, func(r *bench.Record, why, by string) (bench.Record, error) {
		entry, err := order.Correct(a.shop, r, details, why, by)
		return entry, byFlag(err, details)
	})
}
