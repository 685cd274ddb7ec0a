package bench

import (
	"context"
	"errors"
	"fmt"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/text/prose"
)

// program reads the old code, has the write confirmed, writes, and reads back.
func (r *run) program(ctx context.Context) error {
	if err := r.readOld(ctx); err != nil {
		return err
	}
	if r.Task.Erases() {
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
	if err := r.devices.Programmer.Write(ctx, r.Intended); err != nil {
		return fmt.Errorf("the write failed: %w", err)
	}
	r.Write = Done

	r.tell(ReadingBack, "Reading the code back")
	held, err := r.devices.Programmer.Read(ctx)
	if err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return fmt.Errorf("the code could not be read back: %w", err)
	}
	r.ReadBack = held
	if checkReadBack(&r.evidence).result == Failed {
		return errSettled
	}
	return r.drain(ctx, ReadingBack)
}

func (r *run) readOld(ctx context.Context) error {
	r.tell(ReadingOld, "Reading the beacon")
	old, err := r.devices.Programmer.Read(ctx)
	switch {
	case errors.Is(err, device.ErrBlank):
		r.OldNote = "The beacon was blank."
	case errors.Is(err, errors.ErrUnsupported):
		r.OldNote = "The old code was not read."
	case err != nil:
		return fmt.Errorf("the beacon could not be read: %w", err)
	default:
		r.Old = old
		r.tell(ReadingOld, "The beacon holds %s", IDAndOwner(old))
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
		return r.refuse("this is a second-generation beacon, whose TAC %d and serial %d are fixed at the factory. "+
			"Code it with ‹tac %[1]d› ‹serial %[2]d›", old.TAC, old.Serial)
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

// refuse ends a job whose code does not fit the beacon. Nothing was done, so no record is kept.
func (r *run) refuse(format string, args ...any) error {
	r.Refused = true
	return prose.Errorf(format, args...)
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
	e := &r.evidence
	for _, f := range []finding{r.checkStart(), checkCoding(e), checkUnique(e), checkMoved(e)} {
		if f.result == Warned {
			p.Warnings = append(p.Warnings, f.detail)
		}
	}
	r.tell(Confirming, "The new code is %s", IDAndOwner(r.Intended))
	agreed, err := r.technician.Confirm(ctx, p)
	if err == nil && !agreed {
		return errors.New("the write was not confirmed by the technician")
	}
	return err
}
