package fleet

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// ErrNoIDs is the error for a list that has no column of IDs to work on.
var ErrNoIDs = errors.New(`the list has no column headed "hex id". Add one, or use fleet plan to calculate the IDs`)

// Audit holds each row's listed ID against its aircraft and its country's rules.
func (l *List) Audit(ctx context.Context, s *shop.Shop) error {
	if !l.has(hexID) {
		return ErrNoIDs
	}
	return l.judge(ctx, s, func(r *Row) (err error) {
		if r.ID, err = l.listedID(r); err != nil {
			return in(hexID, err)
		}
		return l.audit(r, s.Auditor())
	})
}

// Says returns what the row's ID holds, in a few words.
func (r *Row) Says() string {
	if r.ID.IsZero() {
		return ""
	}
	return bench.DescribeID(r.ID)
}

func (l *List) audit(r *Row, auditor bench.Auditor) error {
	facts, err := l.facts(r)
	if err != nil {
		return err
	}
	known, err := facts.Known()
	if err != nil {
		return err
	}
	known.SomeSerial = l.value(r, someSerial)
	audit := auditor.Audit(r.ID.Message(), known)
	if audit.Fault != nil {
		return in(hexID, audit.Fault)
	}
	r.Plan = audit.Plan
	for _, doubt := range audit.Doubts {
		r.warn("%s", l.worded(doubt))
	}
	// A list is a register of its own, so there a serial number ties an ID to its row's aircraft.
	r.Unconfirmed = audit.Wants != "" || !audit.Confirmed && !audit.Numbered
	switch {
	case audit.Wants != "":
		r.warn("Not confirmed. %s", l.worded(audit.Question.WithoutStop()))
	case r.Unconfirmed:
		r.warn("Not confirmed: the ID %s. It contains %s. Check that against the beacon registry", unlikeRow(r.ID), r.Says())
	}
	return nil
}

// unlikeRow says why an ID cannot be compared with its row.
func unlikeRow(id frame.ID) string {
	switch c := id.Message().Code(); {
	case c.Mark != "" || c.Address != 0 || c.MMSI != 0 || c.CallSign != "":
		return "identifies its aircraft or vessel in a different way from the row, so the two cannot be compared"
	case c.Operator != "":
		return "has an operator's own serial number, and the row does not have both that and the operator"
	}
	return "does not identify an aircraft, and the row has no serial number to compare it with"
}

// AuditDocument returns the list as [List.Audit] left it, for paper.
func (l *List) AuditDocument(shop bench.Shop, now time.Time) layout.Document {
	table := layout.Table{Head: []string{"Row", "Aircraft", "Hex ID", "Result", "The ID contains", "Last verified"}}
	var remarks layout.Table
	counts := map[string]int{}
	for i := range l.Rows {
		r := &l.Rows[i]
		counts[r.Result()]++
		number, result, verified := strconv.Itoa(r.Number), layout.Cell{Text: "correct"}, r.LastVerified()
		if r.Faulty() {
			result = layout.Cell{Text: "FAULT", Style: layout.Alert}
		} else if r.Unconfirmed {
			result = layout.Cell{Text: "UNCONFIRMED", Style: layout.Strong}
		}
		if r.Verified != nil {
			verified += fmt.Sprintf(", record %d", r.Verified.Record)
		}
		table.Add(layout.Cell{Text: number}, layout.Cell{Text: l.Name(r)}, layout.Cell{Text: l.idOrCell(r), Style: layout.Code},
			result, layout.Cell{Text: r.Says()}, layout.Cell{Text: verified})
		for _, text := range append([]string{r.Fault.Worded(prose.OnPaper)}, r.Warnings...) {
			remarks.Pair("Row "+number, text)
		}
	}
	day := now.Format(time.DateOnly)
	totals := fmt.Sprintf("%d rows: %d correct, %d unconfirmed, %d with a fault.", len(l.Rows), counts["fits"], counts["unconfirmed"], counts["fault"])
	const scope = "Each listed ID was compared with its aircraft and its country's rules. No beacon was tested for this audit."
	return layout.Document{
		Title: "Fleet audit", Reference: day, Date: now, Issuer: paper.IssuerOf(shop), Footer: "Fleet audit, " + day,
		Blocks: layout.Stack{
			layout.Notice{Text: totals, Alert: counts["fault"] > 0}, layout.Space(3), layout.Paragraph{Text: scope},
			layout.Titled("Beacons", table), layout.Titled("Faults and warnings", remarks), layout.Boxes{"Checked by", "Signature", "Date"},
		},
	}
}
