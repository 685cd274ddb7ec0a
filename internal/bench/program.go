package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"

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
	err := r.programming(ctx, Writing, func() error { return r.devices.Programmer.Write(ctx, r.Intended) })
	if err != nil {
		return fmt.Errorf("the write failed: %w", err)
	}
	r.Write = Done
	// What the beacon now holds must be known, even after an alarm or with a tester that has failed.
	_ = r.drain(ctx, Writing)
	r.beforeWrite = len(r.Unjudged)
	return r.readBack(ctx)
}

// programming is [run.watching] for a call on the programmer, unless that is the tester too and so is busy.
func (r *run) programming(ctx context.Context, step Step, call func() error) error {
	if both, ok := r.devices.Programmer.(device.Tester); ok && both == r.devices.Tester {
		return call()
	}
	return r.watching(ctx, step, call)
}

func (r *run) read(ctx context.Context, step Step) (held frame.Message, err error) {
	err = r.programming(ctx, step, func() error {
		held, err = r.devices.Programmer.Read(ctx)
		return err
	})
	return held, err
}

func (r *run) readBack(ctx context.Context) error {
	r.tell(ReadingBack, "Reading the code back")
	held, err := r.read(ctx, ReadingBack)
	if err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return fmt.Errorf("the code could not be read back: %w", err)
	}
	r.ReadBack = held
	if checkReadBack(&r.evidence).result == Failed {
		return errSettled
	}
	if err := r.drain(ctx, ReadingBack); err != nil {
		return err
	}
	// A burst from after the write that has another ID is judged, as it would be if nothing had been written.
	for i := r.beforeWrite; i < len(r.Unjudged); i++ {
		if b := r.Unjudged[i]; trusted(b) && !b.Message.ID().Matches(r.IntendedID) {
			r.Unjudged = slices.Delete(r.Unjudged, i, i+1)
			r.hear(b)
			return errSettled
		}
	}
	return nil
}

func (r *run) readOld(ctx context.Context) error {
	r.tell(ReadingOld, "Reading the beacon")
	old, err := r.read(ctx, ReadingOld)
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
		return r.refuse("%q is not a complete, valid message with normal sync", m)
	}
	if !Fits(r.Old, m) {
		old := r.Old.Code()
		return r.refuse("this is a second-generation beacon, whose TAC %d and serial %d are fixed at the factory. "+
			"Use ‹tac %[1]d› ‹serial %[2]d›", old.TAC, old.Serial)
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
	if r.Alarm {
		return errSettled
	}
	var agreed bool
	err := r.watching(ctx, Confirming, func() (err error) {
		agreed, err = r.technician.Confirm(ctx, p)
		return err
	})
	if err == nil && !agreed {
		return errors.New("the write was not confirmed by the technician")
	}
	return err
}
