package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"beaconbench/encoder"
	"beaconbench/internal/bench"
	"beaconbench/internal/shop"
)

// ErrNoIDs is the error for a list that has no column of IDs to work on.
var ErrNoIDs = errors.New(`the list has no column headed "hex id". Add one, or have fleet plan work the IDs out`)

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
	if faults := r.ID.Message().Faults(); len(faults) > 0 {
		return in(hexID, fmt.Errorf("the ID is no working beacon's: %s", strings.Join(faults, "; ")))
	}
	c := r.ID.Message().Code()
	if c.Test && l.value(r, encoder.Test) != "yes" {
		return in(hexID, fmt.Errorf("the ID is a test code (%s), whose alerts may reach no rescue centre. Recode the beacon", r.Says()))
	}
	audit := auditor.Audit(r.ID, known)
	if audit.Fault != nil {
		return in(hexID, audit.Fault)
	}
	r.Plan, r.Warnings = audit.Plan, append(r.Warnings, audit.Doubts...)

	namesCraft := c.Mark != "" || c.Address != 0 || c.MMSI != 0 || c.CallSign != ""
	serial, err := strconv.Atoi(cmp.Or(l.value(r, encoder.Serial), l.value(r, someSerial)))
	if r.Unconfirmed = !audit.Confirmed && (namesCraft || err != nil || serial != c.Serial); r.Unconfirmed {
		what := "holds no aircraft's identity, and the row gives no serial to compare it with"
		if namesCraft {
			what = "names its craft in a way that the row does not, so the two cannot be compared"
		}
		r.warn("Not confirmed: the ID %s. It says %s. Check that against the register", what, r.Says())
	}
	return nil
}
