package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"beaconbench/frame"
	"beaconbench/internal/fleet"
	"beaconbench/internal/order"
	"beaconbench/internal/text/printable"
)

var planTask = fleetTask{
	judge: (*fleet.List).Plan, report: (*fleet.List).PlanReport,
	header: []string{"Aircraft", "Hex ID", "Protocol", "Beacon serial"},
	cells: func(l *fleet.List, r *fleet.Row) []string {
		return []string{l.Name(r), cmp.Or(r.ID.String(), "FAULT"), string(r.Plan.Message.Protocol()), r.BeaconSerial}
	},
	extend: func(j *fleetJSON, r *fleet.Row) { j.Message, j.Reason = r.Message(), r.Plan.Reason },
}

var auditTask = fleetTask{
	judge: (*fleet.List).Audit, report: (*fleet.List).AuditReport, pdf: (*fleet.List).AuditDocument,
	header: []string{"Aircraft", "Hex ID", "Result", "Last verified"},
	cells: func(l *fleet.List, r *fleet.Row) []string {
		verified := r.LastVerified()
		if r.Verified != nil {
			verified += fmt.Sprintf(", record %d", r.Verified.Record)
		}
		return []string{l.Name(r), r.ID.String(), r.Result(), verified}
	},
	extend: func(j *fleetJSON, r *fleet.Row) { j.Result, j.Says, j.Verified = r.Result(), r.Says(), &r.Verified },
}

var inventoryTask = fleetTask{
	judge: (*fleet.List).Inventory, report: (*fleet.List).InventoryReport, pdf: (*fleet.List).InventoryDocument,
	header: []string{"Aircraft", "Raft", "Renter", "Hex ID", "Beacon serial"},
	cells: func(l *fleet.List, r *fleet.Row) []string {
		return []string{l.Aircraft(r), l.Raft(r), l.Renter(r), r.ID.String(), r.BeaconSerial}
	},
	extend: func(j *fleetJSON, r *fleet.Row) { j.Verified = &r.Verified },
}

type fleetJSON struct {
	Row      int      `json:"row"`
	ID       string   `json:"hex_id,omitempty"`
	Error    string   `json:"error,omitempty"`
	Warnings []string `json:"warnings"`

	Result string `json:"result,omitempty"`
	Says   string `json:"says,omitempty"`
	// Verified is left out of a plan, and is null for an ID that never passed.
	Verified **fleet.Pass `json:"last_verified,omitempty"`

	Message      string                `json:"message,omitempty"`
	Protocol     frame.Protocol        `json:"protocol,omitempty"`
	Country      frame.Country         `json:"country,omitempty"`
	Rules        string                `json:"rules,omitempty"`
	Reason       string                `json:"reason,omitempty"`
	Aircraft     string                `json:"aircraft,omitempty"`
	Kind         string                `json:"kind,omitempty"`
	Unit         int                   `json:"unit,omitempty"`
	Owner        string                `json:"owner,omitempty"`
	Model        string                `json:"model,omitempty"`
	BeaconSerial string                `json:"beacon_serial,omitempty"`
	Raft         string                `json:"raft,omitempty"`
	Renter       string                `json:"renter,omitempty"`
	Answers      map[order.Name]string `json:"answers,omitempty"`
	Carried      map[string]string     `json:"carried,omitempty"`
}

func (a *app) printFleetJSON(task fleetTask, l *fleet.List) error {
	carried := map[string]string{}
	for i := range l.Rows {
		r := &l.Rows[i]
		clear(carried)
		for _, cell := range l.Carried(r) {
			carried[cell.Heading] = cell.Text
		}
		j := fleetJSON{
			Row: r.Number, ID: r.ID.String(), Error: withFlags(r.Fault), Warnings: append([]string{}, r.Warnings...),
			Rules: r.Plan.Rules, Aircraft: l.Aircraft(r), Kind: r.Plan.Kind, Unit: r.Plan.Unit,
			Owner: r.Owner, Model: r.Model, BeaconSerial: r.BeaconSerial, Raft: l.Raft(r), Renter: l.Renter(r), Carried: carried,
		}
		if m := &r.Plan.Message; !m.IsZero() {
			j.Protocol, j.Country = m.Protocol(), m.Country()
		}
		if answers := l.Answers(r); len(answers) > 0 {
			j.Answers = map[order.Name]string{}
			for name := range answers {
				j.Answers[name] = answers.Get(name)
			}
		}
		task.extend(&j, r)
		if err := printJSON(a, &j); err != nil {
			return err
		}
	}
	return nil
}

// printFleet prints a table with each row's fault and warnings beneath it, and then
// the warnings that many share. A brief one, to go with a file, has only the rows that have any.
func (a *app) printFleet(task fleetTask, l *fleet.List, brief bool) {
	// One long cell must not push every row's columns off the screen.
	const widest = 28
	header := append([]string{"Row"}, task.header...)
	widths := make([]int, len(header))
	measure := func(cells []string) []string {
		for i, cell := range cells {
			widths[i] = max(widths[i], min(widest, utf8.RuneCountInString(cell)))
		}
		return cells
	}
	shared, own := l.Digest()
	var rows []*fleet.Row
	cells := func(r *fleet.Row) []string { return append([]string{strconv.Itoa(r.Number)}, task.cells(l, r)...) }
	for i := range l.Rows {
		if r := &l.Rows[i]; !brief || r.Faulty() || len(own(r)) > 0 {
			rows = append(rows, r)
			measure(cells(r))
		}
	}
	var line []byte
	show := func(cells []string) {
		line = line[:0]
		for i, cell := range cells {
			line = fmt.Appendf(line, "%-*s  ", widths[i], printable.Line(cell))
		}
		a.printf("%s\n", strings.TrimRight(string(line), " "))
	}
	if len(rows) > 0 {
		show(measure(header))
	}
	indent := strings.Repeat(" ", widths[0]+2)
	for _, r := range rows {
		show(cells(r))
		if r.Faulty() {
			a.printf("%s\n", hanging(indent+"Fault: ", withFlags(r.Fault)))
		}
		for _, warning := range own(r) {
			a.printf("%s\n", hanging(indent+"Warning: ", warning))
		}
	}
	for _, warning := range shared {
		a.printf("%s\n", hanging("Warning: ", warning))
	}
}

func fleetTotals(l *fleet.List) string {
	var warned, unconfirmed int
	for i := range l.Rows {
		if len(l.Rows[i].Warnings) > 0 {
			warned++
		}
		if l.Rows[i].Unconfirmed {
			unconfirmed++
		}
	}
	text := fmt.Sprintf("Rows: %d. Faulty: %d. With warnings: %d.", len(l.Rows), l.Faults(), warned)
	if unconfirmed > 0 {
		text += fmt.Sprintf(" Not confirmed: %d.", unconfirmed)
	}
	return text
}
