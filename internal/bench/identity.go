package bench

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"beaconbench/device"
	"beaconbench/encoder"
	"beaconbench/frame"
	"beaconbench/internal/text/calendar"
)

// An inspection starts from the other end: whatever code the beacon sends, does
// it lawfully identify this craft?

// An Enquirer is a [Technician] who can be asked something in the middle of a job.
type Enquirer interface {
	// Enquire returns an answer that check accepts.
	Enquire(ctx context.Context, why, label string, check func(string) error) (string, error)
}

// identify takes the ID that was heard for the beacon's own, and audits it.
func (r *run) identify(ctx context.Context) error {
	i := slices.IndexFunc(r.Bursts, func(b device.Burst) bool { return trusted(b) && b.Message.BCH1() != frame.BCHCorrected })
	if i >= 0 {
		r.IntendedID = r.Bursts[i].Message.ID()
	}
	// A source may give a second-generation ID in short, and then whole.
	for _, b := range r.Bursts {
		if id := b.Message.ID(); trusted(b) && id.Short() == r.IntendedID {
			r.IntendedID = id
		}
	}
	if err := r.consult(ctx); err != nil {
		return err
	}
	r.Recall(r.past, r.Rehearsal)
	if r.IntendedID.IsZero() {
		return nil
	}
	r.examine(r.IntendedID)
	asker, ok := r.technician.(Enquirer)
	if r.judge(); !ok || r.Verdict == Fail || !r.unproven() {
		return nil
	}
	label := "Registered ID"
	if r.IntendedID.Message().Code().Address != 0 {
		label += " or address"
	}
	if err := r.save(ctx); err != nil {
		return err
	}
	answer, err := asker.Enquire(ctx, r.doubt()+" Type it from the register or the aircraft's papers, never from the beacon. With none, the job is incomplete.", label,
		func(text string) error { return prove(text, new(frame.ID), Facts{}) })
	known := Facts{}
	if maps.Copy(known, r.job.Known); err == nil && prove(answer, &r.Registered, known) == nil {
		r.job.Known = known
		r.examine(r.IntendedID)
	}
	return err
}

// prove takes an ID from the register, or an aircraft's address.
func prove(text string, registered *frame.ID, known Facts) (err error) {
	if new(encoder.Request).Set(encoder.Address, text) != nil {
		*registered, err = frame.ParseIDAsWritten(text)
	} else if text != "" {
		known[encoder.Address] = text
	}
	return err
}

// unproven reports whether an inspection has nothing that ties the ID to the craft.
func (e *evidence) unproven() bool {
	return e.Task.Examines() && e.audit != nil && e.audit.Fault == nil && !e.audit.Confirmed && !e.Registered.Matches(e.IntendedID) && e.vouched() == nil
}

// vouched returns the record that has shown this aircraft to have the address in the ID, if one has.
func (e *evidence) vouched() *Record {
	address := e.IntendedID.Message().Code().Address
	for i := range e.history {
		if past := &e.history[i]; address != 0 && !past.Simulated && past.Aircraft.Mark != "" && Key(past.Aircraft.Mark) == Key(e.Aircraft.Mark) {
			if past.Aircraft.Address == address && past.IntendedID.Matches(e.IntendedID) {
				return past
			}
		}
	}
	return nil
}

func (e *evidence) doubt() string {
	return fmt.Sprintf("The beacon says %s, which does not by itself show that it is %s.", Says(e.IntendedID), e.whose())
}

func (e *evidence) whose() string {
	if e.Aircraft.Mark == "" {
		return "this owner's"
	}
	return e.Aircraft.Mark + "'s"
}

func checkIdentity(e *evidence) finding {
	switch a := e.audit; {
	case !e.Task.Examines():
		return finding{}
	case a == nil:
		return found(NotChecked, "No sound ID was heard.")
	case e.IntendedID.Message().Code().Test:
		return found(Failed, "The beacon says %s. That names no craft, and its alerts may reach no rescue centre. Recode the beacon.", Says(e.IntendedID))
	case a.Fault != nil:
		return found(Failed, "%s", sentence(a.Fault))
	case a.Confirmed:
		return found(Passed, "The beacon says %s, which is %s.", Says(e.IntendedID), e.whose())
	case e.Registered.Matches(e.IntendedID):
		return found(Passed, "The beacon says %s, which by the register is %s.", Says(e.IntendedID), e.whose())
	case !e.Registered.IsZero():
		return found(NotChecked, "%s", e.doubt())
	case !e.unproven():
		return found(Passed, "The beacon says %s, which by record %d is %s.", Says(e.IntendedID), e.vouched().Number, e.whose())
	case e.IntendedID.Message().Code().Address != 0:
		return found(NotChecked, "%s Give ‹address› or ‹registered›, from the aircraft's papers.", e.doubt())
	}
	return found(NotChecked, "%s Give ‹registered›, from the registration.", e.doubt())
}

// checkChanged points out an ID that this aircraft's beacon did not have before.
func checkChanged(e *evidence) finding {
	if !e.Task.Examines() || e.audit == nil {
		return finding{}
	}
	known := slices.ContainsFunc(e.history, func(past Record) bool { return !past.Simulated && past.IntendedID.Matches(e.IntendedID) })
	i := slices.IndexFunc(e.history, func(past Record) bool {
		aboard := e.Aircraft.Mark != "" && Key(past.Aircraft.Mark) == Key(e.Aircraft.Mark)
		return !past.Simulated && (sameBeacon(&past, e.Record) || !known && aboard && SamePlace(past.Aircraft, e.Aircraft))
	})
	if i < 0 || e.history[i].Task == Erase || e.history[i].IntendedID.Matches(e.IntendedID) {
		return finding{}
	}
	before := &e.history[i]
	return found(Warned, "The ID has changed: record %d of %s has %s. Unless this is a further beacon, the new ID must be registered.",
		before.Number, calendar.Of(before.Started), Whose(before.IntendedID.Message()))
}

// SamePlace reports whether two beacons may have been carried as the same one of a craft's.
func SamePlace(a, b Aircraft) bool {
	return (a.Kind == "" || b.Kind == "" || a.Kind == b.Kind) && max(a.Unit, 1) == max(b.Unit, 1)
}
