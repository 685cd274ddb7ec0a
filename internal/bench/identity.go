package bench

import (
	"context"
	"fmt"
	"slices"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/text/prose"
)

// An inspection starts from the other end: whatever code the beacon sends, does
// it lawfully identify this craft?

// identify takes the ID that an inspection has heard for the beacon's own, and audits it.
func (r *run) identify(ctx context.Context) error {
	if !r.Task.Examines() {
		return nil
	}
	r.IntendedID = ownID(r.Bursts)
	if r.IntendedID.IsZero() {
		return nil
	}
	// The ID tells of the beacon's place, and so of which one the history may know.
	r.examine(r.ownMessage())
	if err := r.consult(ctx); err != nil {
		return err
	}
	r.remember()
	r.recallFacts()
	r.examine(r.ownMessage())
	return nil
}

// ownMessage returns a sound message that has the beacon's own ID, or else that ID alone.
func (r *run) ownMessage() frame.Message {
	for _, b := range r.Bursts {
		if trusted(b) && b.Message.Sound() && b.Message.ID() == r.IntendedID {
			return b.Message
		}
	}
	return r.IntendedID.Message()
}

// ownID returns the ID of the first burst that needed no correction, if there is one.
func ownID(bursts []device.Burst) frame.ID {
	first := slices.IndexFunc(bursts, func(b device.Burst) bool {
		return trusted(b) && b.Message.BCH1() != frame.BCHCorrected
	})
	if first < 0 {
		return frame.ID{}
	}
	own := bursts[first].Message.ID()
	// A source may give a second-generation ID in short, and then whole.
	for _, b := range bursts {
		if id := b.Message.ID(); trusted(b) && id.Short() == own {
			own = id
		}
	}
	return own
}

// unproven reports whether an inspection lacks something that ties the ID to the craft, or shows it to be lawful.
func (e *evidence) unproven() bool {
	if !e.Task.Examines() || e.OnShelf || e.audit == nil || e.audit.Fault != nil {
		return false
	}
	tied := e.audit.Confirmed || e.Registered.Matches(e.IntendedID)
	return !tied || e.audit.Wants != ""
}

func (e *evidence) doubt() string {
	return fmt.Sprintf("The beacon is coded with %s. That alone does not show that it is %s.",
		DescribeID(e.IntendedID), e.craftPossessive())
}

func (e *evidence) craftPossessive() string {
	if e.Aircraft.Mark == "" {
		return "this owner's"
	}
	return string(e.Aircraft.Mark) + "'s"
}

func checkIdentity(e *evidence) finding {
	if !e.Task.Examines() {
		return finding{}
	}
	if e.audit == nil {
		return found(NotChecked, "No valid ID was received.")
	}
	code, says := e.IntendedID.Message().Code(), DescribeID(e.IntendedID)
	switch {
	case e.OnShelf:
		return found(NotChecked, "The beacon is coded with %s. It is not in an aircraft, "+
			"so the ID was not compared with one.", says)
	case code.Test:
		return found(Failed, "The beacon is coded with %s. That identifies no aircraft or vessel, "+
			"and its alerts may not reach a rescue centre. Recode the beacon.", says)
	case e.audit.Fault != nil:
		return found(Failed, "%s", prose.Of(e.audit.Fault).Sentence())
	case e.audit.Wants != "":
		return found(NotChecked, "%s", e.audit.Question)
	case e.audit.Confirmed && e.source(recalledAddress) != 0:
		return found(Passed, "The beacon is coded with %s, which record %d shows is %s.",
			says, e.source(recalledAddress), e.craftPossessive())
	case e.audit.Confirmed:
		return found(Passed, "The beacon is coded with %s, which is %s.", says, e.craftPossessive())
	case e.RegisteredFrom() != 0:
		return found(Passed, "The beacon is coded with %s, which record %d shows is %s.",
			says, e.RegisteredFrom(), e.craftPossessive())
	case e.Registered.Matches(e.IntendedID):
		return found(Passed, "The beacon is coded with %s, which the beacon registry shows is %s.", says, e.craftPossessive())
	case !e.Registered.IsZero():
		// checkRegistered fails the job.
		return found(NotChecked, "%s", e.doubt())
	case code.Address != 0:
		return found(NotChecked, "%s Use ‹address› or ‹registered› to enter the value from the aircraft's documents.",
			e.doubt())
	}
	return found(NotChecked, "%s Use ‹registered› to enter the ID from the beacon's registration.", e.doubt())
}
