package fleet

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// PDF writes the queue's summary and the record of every attempt, as one file.
func (q *Queue) PDF(ctx context.Context, w io.Writer, s *shop.Shop, o paper.Options) (warnings []string, err error) {
	settings, _, err := s.Settings()
	if err != nil {
		return nil, err
	}
	book, err := s.Logbook(ctx)
	if err != nil && slices.ContainsFunc(q.Items, func(item *Item) bool { return item.Attempts != nil }) {
		return nil, err
	}
	var records []*bench.Record
	for _, item := range q.Items {
		for _, a := range item.Attempts {
			// A corrected record is followed by the entries that amend it.
			for number := a.Record; number != 0; {
				r, err := book.Get(ctx, number)
				if err != nil {
					return nil, err
				}
				records, number = append(records, &r), r.Proof.AmendedBy
			}
		}
	}
	return paper.Records(w, []layout.Document{q.Summary(records, settings.Name, s.Now())}, records, o)
}

// Summary returns the page that goes before the records. Its verdicts are
// theirs and not the queue's, so that one voided since does not count.
func (q *Queue) Summary(records []*bench.Record, issuer string, now time.Time) layout.Document {
	byNumber := map[int]*bench.Record{}
	day := now.Format(time.DateOnly)
	d := layout.Document{Title: "Fleet summary", Reference: day, Date: now, Issuer: layout.Issuer{Name: issuer}, Footer: q.Name + ", " + day}
	for _, r := range records {
		if byNumber[r.Number] = r; r.Simulated {
			d.Watermark = "SIMULATED"
		}
	}
	table := layout.Table{Head: []string{"Row", "Aircraft", "Hex ID", "Beacon serial", "Result", "Records"}}
	var remarks layout.Table
	passed := 0
	for _, item := range q.Items {
		result, serial := layout.Cell{Text: "NOT DONE", Style: layout.Alert}, item.BeaconSerial
		var numbers []string
		var last *bench.Record
		for _, a := range item.Attempts {
			numbers, last = append(numbers, strconv.Itoa(a.Record)), byNumber[a.Record]
		}
		for last != nil && last.Proof.AmendedBy != 0 {
			last = byNumber[last.Proof.AmendedBy]
		}
		switch {
		case item.State == Faulty, item.State == Skipped:
			result.Text = strings.ToUpper(string(item.State))
		case last == nil:
		case last.Verdict != bench.Pass:
			result.Text, serial = last.Headline(), last.BeaconSerial
		case item.State == Passed:
			result, serial = layout.Cell{Text: last.Headline(), Style: layout.Strong}, last.BeaconSerial
			passed++
		}
		id := item.Message.ID()
		if id.IsZero() && last != nil {
			id = last.IntendedID
		}
		row := strconv.Itoa(item.Row)
		table.Add(layout.Cell{Text: row}, layout.Cell{Text: item.Name}, layout.Cell{Text: id.String(), Style: layout.Code},
			layout.Cell{Text: serial}, result, layout.Cell{Text: strings.Join(numbers, ", ")})
		remarks.Pair("Row "+row, item.Why.Worded(prose.OnPaper))
	}
	var about layout.Table
	about.Pair("List", q.Name)
	about.Pair("Started", q.Started.Format(time.DateOnly))
	d.Blocks = layout.Stack{
		layout.Notice{Text: fmt.Sprintf("%d of %d beacons passed.", passed, len(q.Items)), Alert: passed < len(q.Items)},
		about, layout.Titled("Beacons", table), layout.Titled("Left out", remarks), layout.Boxes{"Checked by", "Signature", "Date"},
	}
	return d
}
