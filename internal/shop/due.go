package shop

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"beaconbench/internal/paper"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/sheet"
)

// WriteDue writes a list of what falls due, with whom to call, as a PDF, CSV or XLSX.
func (s *Shop) WriteDue(w io.Writer, kind FileKind, items []logbook.DueItem, o paper.Options) (warnings []string, err error) {
	header := []string{"date", "days", "what", "mark", "owner", "phone", "hex_id", "beacon_serial", "record"}
	rows := make([][]string, len(items))
	for i, d := range items {
		if d.Assumed {
			d.What += ", at the latest"
		}
		rows[i] = []string{string(d.Date), strconv.Itoa(d.Days(s.Now())), d.What, d.Aircraft.String(), d.Owner, d.Phone, d.ID.String(), d.BeaconSerial, strconv.Itoa(d.Record)}
	}
	if kind != PDF {
		return nil, sheet.Write(w, endings[kind][0], header, slices.Values(rows))
	}
	t := layout.Table{Head: []string{"Due", "Days", "What", "Aircraft", "Owner", "Telephone", "Hex ID", "Beacon serial", "Record"}}
	for i, row := range rows {
		cells := make(layout.Row, len(row))
		for j, text := range row {
			cells[j].Text = text
		}
		if items[i].Days(s.Now()) <= 0 {
			cells[0].Style = layout.Alert
		}
		t.Add(cells...)
	}
	settings, _, _ := s.Settings()
	today := string(calendar.Of(s.Now()))
	note := layout.Paragraph{Text: fmt.Sprintf("%d due. A date on black has come or gone.", len(rows)), Style: layout.Quiet}
	return o.PDF(w, layout.Document{
		Title: "Beacon work due", Reference: today, Footer: "Beacon work due · " + today + " · beaconbench", Date: s.Now(),
		Issuer: layout.Issuer{Name: settings.Name}, Blocks: layout.Stack{t, layout.Space(4), note},
	})
}
