package paper

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/sheet"
)

// A DueList is what falls due, with whom to call.
type DueList struct {
	Items []history.DueItem
	Shop  bench.Shop
	Now   time.Time
}

func (l DueList) rows() [][]string {
	rows := make([][]string, len(l.Items))
	for i, item := range l.Items {
		var record string
		if item.Record != 0 {
			record = strconv.Itoa(item.Record)
		}
		rows[i] = []string{
			string(item.Date), strconv.Itoa(item.Days(l.Now)), item.Qualified(item.What), item.Craft,
			item.Owner, item.Phone, string(item.ID), item.BeaconSerial, record, item.Detail, item.Email, item.VesselName,
		}
	}
	return rows
}

// Spreadsheet writes the list in the format that a file's ending names: .csv or .xlsx.
func (l DueList) Spreadsheet(w io.Writer, ending string) error {
	header := []string{"date", "days", "what", "mark", "owner", "phone", "hex_id", "beacon_serial", "record", "detail", "email", "vessel"}
	return sheet.Write(w, ending, header, slices.Values(l.rows()))
}

// PDF writes the list as [Record] writes a record.
func (l DueList) PDF(w io.Writer, o Options) (warnings []string, err error) {
	table := layout.Table{
		Head: []string{"Due", "Days", "What", "Aircraft", "Owner", "Telephone", "Hex ID", "Beacon serial", "Record"},
	}
	for i, row := range l.rows() {
		cells := make(layout.Row, len(table.Head))
		for j := range cells {
			cells[j].Text = row[j]
		}
		// A page has no room for a column of details.
		cells[2].Text = prose.List(": ", cells[2].Text, l.Items[i].Detail)
		cells[3].Text = l.Items[i].Whose()
		if l.Items[i].Days(l.Now) <= 0 {
			cells[0].Style = layout.Alert
		}
		table.Add(cells...)
	}
	today := string(calendar.Of(l.Now))
	note := layout.Paragraph(quiet(fmt.Sprintf("%d due. Dates on a black background are due today or overdue.", len(l.Items))))
	return l.options(o).PDF(w, layout.Document{
		Title:     "Beacon work due",
		Reference: today,
		Footer:    "Beacon work due · " + today + " · beaconbench",
		Date:      l.Now,
		Issuer:    IssuerOf(l.Shop),
		Blocks:    layout.Stack{table, layout.Space(4), note},
	})
}

func (l DueList) options(o Options) Options {
	for _, item := range l.Items {
		o = o.For(aircraft.Mark(item.Mark), "")
	}
	return o
}
