package order

import (
	"errors"
	"slices"

	"beaconbench/frame"
	"beaconbench/internal/text/prose"
)

// A Fault is what is wrong with a field, or with no Field with the order as a whole.
// [prose.Of] gives its message with the other fields that it mentions, for a face to word.
type Fault struct {
	Field Name
	Err   error
}

func (f Fault) Error() string { return f.Err.Error() }
func (f Fault) Unwrap() error { return f.Err }

func faultf(name Name, format string, args ...any) error {
	return Fault{Field: name, Err: prose.Errorf(format, args...)}
}

// Blame returns err as the fault of a field, unless it is nil or is a fault already.
func Blame(name Name, err error) error {
	if _, isFault := errors.AsType[Fault](err); isFault || err == nil {
		return err
	}
	return Fault{Field: name, Err: err}
}

// FieldOf returns the field that an error blames, or "".
func FieldOf(err error) Name {
	if fault, ok := errors.AsType[Fault](err); ok {
		return fault.Field
	}
	if refusal, ok := errors.AsType[*frame.CodeError](err); ok {
		return Name(refusal.Item)
	}
	return ""
}

// A faultList holds the first fault of each field.
type faultList []Fault

// add keeps an error, if there is one. A general fault is dropped once there is
// any other, since it is usually a consequence.
func (l *faultList) add(err error) {
	if err == nil {
		return
	}
	fault, isFault := errors.AsType[Fault](err)
	if !isFault {
		fault = Fault{Field: FieldOf(err), Err: err}
	}
	general := fault.Field == "" && len(*l) > 0
	repeated := slices.ContainsFunc(*l, func(f Fault) bool { return f.Field == fault.Field })
	if !general && !repeated {
		*l = append(*l, fault)
	}
}
