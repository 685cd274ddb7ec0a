package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"beaconbench/device"
	"beaconbench/frame"
)

// program reads the old code, has the write confirmed, writes, and reads back.
func (r *run) program(ctx context.Context) error {
	if err := r.readOld(ctx); err != nil {
		return err
	}
	if r.job.Task == Erase {
		if err := r.chooseErasure(); err != nil {
			return err
		}
	}
	if err := r.checkWritable(); err != nil {
		return err
	}
	if err := r.confirm(ctx); err != nil {
		return err
	}
	if err := r.drain(ctx, Confirming); err != nil {
		return err
	}
	// The old and intended codes are on disk before a bit of the beacon changes.
	r.Write = Begun
	if err := errors.Join(r.save(ctx), ctx.Err()); err != nil {
		r.Write = ""
		return err
	}
	r.tell(Writing, "Writing %s", r.IntendedID)
	if err := r.Devices.Programmer.Write(ctx, r.Intended); err != nil {
		return fmt.Errorf("the write failed: %w", err)
	}
	r.Write = Done

	r.tell(ReadingBack, "Reading the code back")
	held, err := r.Devices.Programmer.Read(ctx)
	if err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return fmt.Errorf("the code could not be read back: %w", err)
	}
	if r.ReadBack = held; checkReadBack(&r.evidence).result == Failed {
		return errSettled
	}
	return r.drain(ctx, ReadingBack)
}

func (r *run) readOld(ctx context.Context) error {
	r.tell(ReadingOld, "Reading the beacon")
	old, err := r.Devices.Programmer.Read(ctx)
	switch {
	case errors.Is(err, device.ErrBlank):
		r.OldNote = "The beacon was blank."
	case errors.Is(err, errors.ErrUnsupported):
		r.OldNote = "The old code was not read."
	case err != nil:
		return fmt.Errorf("the beacon could not be read: %w", err)
	default:
		r.Old = old
		r.tell(ReadingOld, "The beacon holds %s", Whose(old))
		return nil
	}
	r.tell(ReadingOld, "%s", r.OldNote)
	return nil
}

// checkWritable is the last guard before a write.
func (r *run) checkWritable() error {
	m := r.Intended
	if !m.Sound() || m.Sync() != frame.SyncNormal || m.Cut() || m.Filler() {
		return r.refuse("%q is not a whole, sound message with normal sync", m)
	}
	if !Fits(r.Old, m) {
		old := r.Old.Code()
		return r.refuse("this is a second-generation beacon, whose TAC %d and serial %d are fixed at the factory. Code it with ‹tac %[1]d› ‹serial %[2]d›", old.TAC, old.Serial)
	}
	return nil
}

// Fits reports whether a beacon that holds old may be given next. The factory
// sets a second-generation beacon's TAC and serial for good: C/S T.018 3.6.
func Fits(old, next frame.Message) bool {
	if old.Protocol() != frame.SecondGeneration || old.BCH1() == frame.BCHBad {
		return true
	}
	a, b := old.Code(), next.Code()
	return a.Protocol == b.Protocol && a.TAC == b.TAC && a.Serial == b.Serial
}

func (r *run) refuse(format string, args ...any) error {
	r.Refused = true
	return fmt.Errorf(format, args...)
}

func (r *run) confirm(ctx context.Context) error {
	// A logbook that cannot be written is found out before the technician is asked.
	if err := r.save(ctx); err != nil {
		return err
	}
	if err := r.consult(ctx); err != nil {
		return err
	}
	p := Proposal{Old: r.Old, OldNote: r.OldNote, New: r.Intended}
	for _, f := range []finding{r.checkStart(), checkCoding(&r.evidence), checkUnique(&r.evidence), checkMoved(&r.evidence)} {
		if f.result == Warned {
			p.Warnings = append(p.Warnings, f.detail)
		}
	}
	r.tell(Confirming, "The new code is %s", Whose(r.Intended))
	agreed, err := r.technician.Confirm(ctx, p)
	if err == nil && !agreed {
		return errors.New("the write was not confirmed by the technician")
	}
	return err
}

// chooseErasure makes the intended code a test code that names no aircraft.
// The beacon keeps its country and its length of message, which it is built for.
func (r *run) chooseErasure() error {
	c := frame.Code{Protocol: frame.TestUser, Test: true, Homer: frame.Homer121}
	if r.Old.Sound() {
		old := r.Old.Code()
		c.Country, c.Homer = old.Country, old.Homer
		if r.Aircraft.Mark == "" && r.Aircraft.Address == 0 {
			r.Aircraft.Mark, r.Aircraft.Address = old.Mark, old.Address
		}
		switch {
		case old.Protocol == frame.SecondGeneration:
			c.Protocol, c.TAC, c.Serial, c.Format, c.ReturnLink = old.Protocol, old.TAC, old.Serial, old.Format, old.ReturnLink
			if c.Beacon = old.Beacon; c.Beacon == "" {
				c.Beacon = frame.BeaconELT
			}
		case old.Format == frame.FormatLong && r.Old.Resolution() > 0:
			c.Format = frame.FormatLong
		case r.Old.Resolution() > 0:
			c.Protocol, c.Format = frame.StandardTest, old.Format
		}
	}
	if c.Country == 0 && len(r.rules.Countries) > 0 {
		c.Country = r.rules.Countries[0]
	}
	if c.Country = cmp.Or(r.job.Country, c.Country); c.Country == 0 {
		return r.refuse("the beacon's country could not be read, and a test code needs one. Give it with ‹rules› or ‹country›")
	}
	m, err := frame.Encode(c)
	if err != nil {
		return r.refuse("%v", err)
	}
	r.Intended, r.IntendedID = m, m.ID()
	r.Coding = Coding{Rules: r.Coding.Rules, Reason: "A test code that names no aircraft replaces the identity"}
	return nil
}
