package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/paper"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/shop"
	"beaconbench/internal/text/prose"
)

// ErrNoneLoose is the error for a list of which an inventory would be empty.
var ErrNoneLoose = errors.New("no row is a survival ELT or a PLB. Set their kind to survival or plb, or fill in a column headed raft or renter")

// Inventory keeps only the beacons that move between aircraft: survival ELTs and
// PLBs, of which Sweden has owners and renters keep lists. Their IDs are the
// listed ones, audited, or if the list has none the planned ones.
func (l *List) Inventory(ctx context.Context, s *shop.Shop) error {
	judge := l.Plan
	if l.has(hexID) {
		judge = l.Audit
	}
	if err := judge(ctx, s); err != nil {
		return err
	}
	l.Rows = slices.DeleteFunc(l.Rows, func(r Row) bool {
		kind := l.kind(&r)
		return kind != beacon.Survival && kind != beacon.PLB && l.Raft(&r) == "" && l.Renter(&r) == ""
	})
	if len(l.Rows) == 0 {
		return ErrNoneLoose
	}
	for i := range l.Rows {
		switch r := &l.Rows[i]; {
		case beacon.Kind(r.Plan.Kind) == beacon.Survival && l.Raft(r) == "":
			r.warn("The row does not say which raft holds this ELT")
		case l.Raft(r) != "" && l.Aircraft(r) == "":
			r.warn("The row does not say which aircraft carries raft %s", l.Raft(r))
		}
	}
	return nil
}

// kind returns the kind of a row's beacon, even if the row is faulty. A cell such
// as "survival beacon" is itself a fault, which the inventory must still show.
func (l *List) kind(r *Row) beacon.Kind {
	firstWord, _, _ := strings.Cut(l.value(r, encoder.Kind), " ")
	listed, _ := beacon.ParseKind(firstWord)
	return cmp.Or(listed, beacon.Kind(r.Plan.Kind))
}

// Raft returns the raft that holds a row's beacon.
func (l *List) Raft(r *Row) string { return l.cell(r, raft) }

// Renter returns who has rented a row's beacon.
func (l *List) Renter(r *Row) string { return l.cell(r, renter) }

// InventoryReport returns the list as [List.Inventory] left it.
func (l *List) InventoryReport() Report {
	return l.report(l.idOrCell, output{"last_verified", (*Row).LastVerified})
}

// InventoryDocument returns the same for paper.
func (l *List) InventoryDocument(shop bench.Shop, now time.Time) layout.Document {
	rafts := layout.Table{Head: []string{"Row", "Hex ID", "Raft", "Aircraft", "Beacon", "Owner", "Verified"}}
	rented := layout.Table{Head: slices.Replace(slices.Clone(rafts.Head), 2, 3, "Renter")}
	var remarks layout.Table
	for i := range l.Rows {
		r := &l.Rows[i]
		table, place := &rafts, l.Raft(r)
		if l.Renter(r) != "" || place == "" && l.kind(r) == beacon.PLB {
			table, place = &rented, l.Renter(r)
			if l.Raft(r) != "" {
				place += ", raft " + l.Raft(r)
			}
		}
		number, id := strconv.Itoa(r.Number), layout.Cell{Text: r.ID.String(), Style: layout.Code}
		if r.Faulty() {
			id = layout.Cell{Text: "FAULT " + id.Text, Style: layout.Alert}
		}
		table.Add(layout.Cell{Text: number}, id, layout.Cell{Text: place},
			layout.Cell{Text: l.Aircraft(r)},
			layout.Cell{Text: strings.TrimSpace(r.Model + " " + r.BeaconSerial)}, layout.Cell{Text: r.Owner}, layout.Cell{Text: r.LastVerified()})
		for _, text := range append([]string{r.Fault.Worded(prose.OnPaper)}, r.Warnings...) {
			remarks.Pair("Row "+number, text)
		}
	}
	day := now.Format(time.DateOnly)
	d := layout.Document{
		Title: "Survival ELTs and PLBs", Reference: day, Date: now, Issuer: paper.IssuerOf(shop),
		Footer: fmt.Sprintf("Survival ELTs and PLBs, %s", day),
	}
	if !l.has(hexID) {
		d.Blocks = append(d.Blocks, layout.Notice{Text: "These IDs are the planned ones. Only a date under Verified shows that a beacon holds its ID."})
	}
	for _, part := range []struct {
		heading string
		table   layout.Table
	}{{"In rafts and aircraft", rafts}, {"Personal and rented beacons", rented}, {"Faults and warnings", remarks}} {
		if len(part.table.Rows) > 0 {
			d.Blocks = append(d.Blocks, layout.Titled(part.heading, part.table))
		}
	}
	d.Blocks = append(d.Blocks, layout.Boxes{"Kept by", "Signature", "Date"})
	return d
}
