package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/internal/fleet"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/shop"
	"beaconbench/internal/tables"
	"beaconbench/internal/text/prose"
)

func (a *app) aircraftCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "aircraft [TAIL | TEXT]",
		Short: "List and search the shop's aircraft and beacons, or show one aircraft",
		Long: `With a tail number, shows that aircraft with its beacons, defects, due dates and
past work. With other text, lists the aircraft whose tail number, owner, phone
or type contains it. It also lists the beacons whose serial number or hex ID
contains it, and where each one is now. With no text, lists every aircraft. All
of this comes from the records.`,
		Example: "  beaconbench aircraft\n  beaconbench aircraft N123AB\n  beaconbench aircraft 170-04512",
		Args:    cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.showAircraft(cmd.Context(), strings.Join(args, " "))
		},
	}
	cmd.AddCommand(a.aircraftClose(), a.aircraftImport())
	return cmd
}

// registered returns a mark as the history has it, if it was typed as it is painted.
func registered(text string) string {
	mark, err := aircraft.ParseMark(text)
	if whole := aircraft.Registered(mark, tables.Country{}); err == nil && whole != mark {
		return whole.String()
	}
	return text
}

func (a *app) showAircraft(ctx context.Context, text string) error {
	book, err := a.logbook(ctx)
	if err != nil {
		return a.orNothing(err)
	}
	var (
		page    history.Page
		named   bool
		crafts  []history.Page
		beacons []history.Located
	)
	unread := book.History(ctx, func(state *history.State) {
		page, named = state.Page(registered(text))
		if !named {
			crafts, beacons = state.Search(text)
		}
	})
	if !named {
		return cmp.Or(a.printFound(text, crafts, beacons), failed(unread))
	}
	work, err := book.Work(ctx, page.Mark)
	return cmp.Or(a.printPage(&page, work), failed(err), failed(unread))
}

func (a *app) aircraftClose() *cobra.Command {
	var why string
	cmd := &cobra.Command{
		Use:   "close TAIL --why REASON",
		Short: "Take a former customer's aircraft off the due list",
		Long: `Adds an entry that takes an aircraft off the due list. Its records and its page
are kept. Any new work on the aircraft puts it back on the list.`,
		Example: `  beaconbench aircraft close 4X-NIV --why "moved away"`,
		Args:    oneArgument("tail number"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if prose.Tidy(why) == "" {
				return prose.Errorf("the reason is missing. Use ‹why› to enter it")
			}
			entry, err := a.shop.CloseCraft(cmd.Context(), registered(args[0]), why)
			if errors.Is(err, shop.ErrNothingToClose) {
				return err
			}
			if err != nil {
				return failed(err)
			}
			a.warn(entry.Notices...)
			if a.json {
				return printJSON(a, outcomeOf(&entry))
			}
			a.printf("Record %d: %s is off the due list.\n", entry.Number, entry.Aircraft)
			return nil
		},
	}
	cmd.Flags().StringVar(&why, "why", "", "the `REASON`, which is recorded in the entry")
	return cmd
}

func (a *app) aircraftImport() *cobra.Command {
	var options fleet.Options
	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Import the shop's customer list from CSV or XLSX",
		Long: `Reads a list in the same way as the fleet command. It records each row's owner,
phone, e-mail, beacon, battery expiry and last inspection for the due list. Rows
that were already imported are skipped. A list never overrides a job, and does
not verify any ID.

Exit codes: 0 done, 1 a row was left out, 2 the file cannot be read.`,
		Example: "  beaconbench aircraft import fleet.csv",
		Args:    oneArgument("file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.importCustomers(cmd.Context(), args[0], options)
		},
	}
	addListFlags(cmd, &options)
	return cmd
}

func (a *app) importCustomers(ctx context.Context, path string, options fleet.Options) error {
	list, err := readList(a, path, options, fleet.ReadCustomers)
	if err != nil {
		return err
	}
	a.progress("%s", hanging("Columns: ", withFlags(list.Understood())))
	unsaved := list.Import(ctx, a.shop)
	a.warn(allWithFlags(list.Warnings)...)
	for i := range list.Rows {
		row := &list.Rows[i]
		if row.Faulty() {
			a.progress("%s", hanging(fmt.Sprintf("Row %d is left out: ", row.Number), withFlags(row.Fault)))
		}
		for _, warning := range row.Warnings {
			a.warn(fmt.Sprintf("Row %d: %s", row.Number, warning))
		}
	}
	if unsaved != nil {
		return failed(unsaved)
	}
	if a.json {
		err = printJSON(a, struct {
			Rows  int `json:"rows"`
			Added int `json:"added"`
			Known int `json:"known"`
		}{len(list.Rows), list.Added, list.Known})
	} else {
		a.printf("%s\n", list.Tally())
	}
	if err == nil && list.Added+list.Known < len(list.Rows) {
		return exitFail
	}
	return err
}
