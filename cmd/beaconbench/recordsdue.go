package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/internal/history"
	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/printable"
)

func (a *app) recordsDue() *cobra.Command {
	var within int
	var letters bool
	var output, size string
	cmd := &cobra.Command{
		Use:   "due",
		Short: "List upcoming battery changes, inspections, renewals and calibrations",
		Long: `Lists what is due for each aircraft and beacon, soonest first. Anything that
failed an inspection is due now. Simulated records never count.`,
		Example: "  beaconbench records due --within 90\n  beaconbench records due --within 90 -o calls.pdf\n  beaconbench records due --within 90 -o merge.csv --letters",
		Args:    noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if letters && output == "" {
				return errors.New("--letters needs a file to write to, as in -o reminders.pdf")
			}
			items, unread := a.shop.Due(cmd.Context())
			// With no records, an instrument may still be due.
			if _, err := a.logbook(cmd.Context()); err != nil && (len(items) == 0 || unread != nil) {
				return a.orNothing(err)
			}
			items = slices.DeleteFunc(items, func(item history.DueItem) bool {
				return cmd.Flags().Changed("within") && item.Days(a.shop.Now()) > within
			})
			if output != "" {
				return cmp.Or(a.writeDue(output, size, items, letters), failed(unread))
			}
			for _, item := range items {
				if !a.json {
					a.printDue(item)
					a.printWhose(item)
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
	cmd.Flags().BoolVar(&letters, "letters", false, "write one reminder for each customer; in a spreadsheet, one row")
	paperFlag(cmd, &size)
	return cmd
}

func (a *app) printWhose(item history.DueItem) {
	if item.Kind == history.CalibrationDue {
		return
	}
	craft := cmp.Or(item.Whose(), "no aircraft")
	id, serial := cmp.Or(item.ID, "not received"), cmp.Or(item.BeaconSerial, "not entered")
	a.row("", printable.Line(fmt.Sprintf("%s, ID %s, beacon serial %s (record %d)", craft, id, serial, item.Record)))
	a.row("", strings.TrimSpace(item.Owner+" "+item.Phone))
}

func (a *app) writeDue(path, size string, items []history.DueItem, letters bool) error {
	kind, err := shop.TableKind(path)
	if err != nil {
		return err
	}
	stock, err := order.Sheets(a.shop, size)
	if err != nil {
		return err
	}
	list := paper.DueList{Items: items, Shop: a.shop.Letterhead(), Now: a.shop.Now()}
	pdf, spreadsheet := list.PDF, list.Spreadsheet
	if letters {
		pdf, spreadsheet = list.Letters, list.MergeSpreadsheet
	}
	return a.writeDocument(path, kind, func(w io.Writer) ([]string, error) {
		if kind == shop.PDF {
			return pdf(w, stock.Options)
		}
		return nil, spreadsheet(w, strings.ToLower(filepath.Ext(path)))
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
	Email        string        `json:"email,omitempty"`
	Vessel       string        `json:"vessel,omitempty"`
	BeaconSerial string        `json:"beacon_serial,omitempty"`
}

func (a *app) dueJSON(item history.DueItem) dueJSON {
	return dueJSON{
		Due: item.Due, Detail: item.Detail, Days: item.Days(a.shop.Now()), Record: item.Record, HexID: item.ID,
		Mark: item.Mark, Craft: item.Craft, Owner: item.Owner, Phone: item.Phone, BeaconSerial: item.BeaconSerial,
		Email: item.Email, Vessel: item.VesselName,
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
