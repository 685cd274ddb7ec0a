package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/text/printable"
)

func (a *app) recordsDue() *cobra.Command {
	var within int
	cmd := &cobra.Command{
		Use:   "due",
		Short: "List coming battery changes, inspections and registration renewals",
		Long: `Lists what falls due for each beacon, soonest first, from its passes that stand.
Simulated records never count.`,
		Example: "  beaconbench records due --within 90",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			book, err := a.logbook(cmd.Context())
			if err != nil {
				return a.orNothing(err)
			}
			items, unread := book.Due(cmd.Context())
			listed := 0
			for _, item := range items {
				days := item.Days(a.shop.Now())
				if cmd.Flags().Changed("within") && days > within {
					break
				}
				if listed++; !a.json {
					a.printDue(item.Due, days, fmt.Sprintf("%s, ID %s, beacon serial %s (record %d)",
						cmp.Or(item.Aircraft.String(), "no aircraft"), item.ID, cmp.Or(item.BeaconSerial, "not given"), item.Record))
					continue
				}
				if err := printJSON(a, struct {
					bench.Due
					Days         int      `json:"days"`
					Record       int      `json:"record"`
					HexID        frame.ID `json:"hex_id"`
					Mark         string   `json:"mark,omitempty"`
					Owner        string   `json:"owner,omitempty"`
					BeaconSerial string   `json:"beacon_serial,omitempty"`
				}{item.Due, days, item.Record, item.ID, item.Aircraft.Mark, item.Owner, item.BeaconSerial}); err != nil {
					return err
				}
			}
			if listed == 0 && unread == nil {
				a.progress("Nothing is due.")
			}
			return failed(unread)
		},
	}
	cmd.Flags().IntVar(&within, "within", 0, "only what is overdue, or due within this many `DAYS`")
	return cmd
}

func (a *app) printDue(due bench.Due, days int, beacon string) {
	when := fmt.Sprintf("in %d days", days)
	if days < 0 {
		when = fmt.Sprintf("OVERDUE by %d days", -days)
	}
	if due.Assumed {
		when += " at the latest"
	}
	a.row(string(due.Date), printable.Line(due.What)+", "+when)
	a.row("", beacon)
}
