package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/internal/history"
	"beaconbench/internal/paper"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/printable"
)

func (a *app) recordsDue() *cobra.Command {
	var within int
	var output, size string
	cmd := &cobra.Command{
		Use:   "due",
		Short: "List upcoming battery changes, inspections and registration renewals",
		Long: `Lists what is due for each aircraft and beacon, soonest first. Anything that
failed an inspection is due now. Simulated records never count.`,
		Example: "  beaconbench records due --within 90\n  beaconbench records due --within 90 -o calls.pdf",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			book, err := a.logbook(cmd.Context())
			if err != nil {
				return a.orNothing(err)
			}
			var items []history.DueItem
			unread := book.History(cmd.Context(), func(state *history.State) { items = state.Due() })
			items = slices.DeleteFunc(items, func(item history.DueItem) bool {
				return cmd.Flags().Changed("within") && item.Days(a.shop.Now()) > within
			})
			if output != "" {
				return cmp.Or(a.writeDue(output, size, items), failed(unread))
			}
			for _, item := range items {
				if !a.json {
					a.printDue(item)
					craft := cmp.Or(item.Craft, "no aircraft")
					id, serial := cmp.Or(item.ID, "not received"), cmp.Or(item.BeaconSerial, "not entered")
					a.row("", printable.Line(fmt.Sprintf("%s, ID %s, beacon serial %s (record %d)", craft, id, serial, item.Record)))
					a.row("", strings.TrimSpace(item.Owner+" "+item.Phone))
				} else if err := printJSON(a, a.dueJSON(item)); err != nil {
					return err
				}
			}
			if len(items) == 0 && unread == nil {
				a.progress("Nothing is due.")
			}
			return failed(unread)
		},
	}
	cmd.Flags().IntVar(&within, "within", 0, "only what is overdue, or due within this many `DAYS`")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the list, with contact details, to `FILE`: .pdf, .csv or .xlsx")
	paperFlag(cmd, &size)
	return cmd
}

func (a *app) writeDue(path, size string, items []history.DueItem) error {
	kind, err := shop.TableKind(path)
	if err != nil {
		return err
	}
	options, err := a.paperOptions(size)
	if err != nil {
		return err
	}
	settings, _, err := a.shop.Settings()
	if err != nil {
		return err
	}
	list := paper.DueList{Items: items, Shop: settings.Name, Now: a.shop.Now()}
	return a.writeDocument(path, kind, func(w io.Writer) ([]string, error) {
		if kind == shop.PDF {
			return list.PDF(w, options)
		}
		return nil, list.Spreadsheet(w, strings.ToLower(filepath.Ext(path)))
	})
}

type dueJSON struct {
	history.Due
	Detail       string        `json:"detail,omitempty"`
	Days         int           `json:"days"`
	Record       int           `json:"record"`
	HexID        history.HexID `json:"hex_id"`
	Mark         string        `json:"mark,omitempty"`
	Craft        string        `json:"craft,omitempty"`
	Owner        string        `json:"owner,omitempty"`
	Phone        string        `json:"phone,omitempty"`
	BeaconSerial string        `json:"beacon_serial,omitempty"`
}

func (a *app) dueJSON(item history.DueItem) dueJSON {
	return dueJSON{
		Due: item.Due, Detail: item.Detail, Days: item.Days(a.shop.Now()), Record: item.Record, HexID: item.ID,
		Mark: item.Mark, Craft: item.Craft, Owner: item.Owner, Phone: item.Phone, BeaconSerial: item.BeaconSerial,
	}
}

func (a *app) printDue(due history.DueItem) {
	days := due.Days(a.shop.Now())
	when := fmt.Sprintf("in %d days", days)
	if days == 0 {
		when = "NOW"
	} else if days < 0 {
		when = fmt.Sprintf("OVERDUE by %d days", -days)
	}
	if due.Assumed {
		when += " at the latest"
	}
	a.row(string(due.Date), printable.Line(due.Words())+", "+when)
}
