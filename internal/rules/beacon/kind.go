// Package beacon says what kinds of beacon there are, and which of them each protocol is for.
package beacon

import (
	"errors"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/text/prose"
)

// A Kind is what a beacon is carried as. The zero Kind is not known. Records and
// rules store these values, so they never change.
type Kind string

// The kinds.
const (
	Fixed    Kind = "fixed"
	Portable Kind = "portable"
	Survival Kind = "survival"
	PLB      Kind = "plb"
	EPIRB    Kind = "epirb"
)

// ELTs are the kinds of ELT, and Kinds are all the kinds.
var (
	ELTs  = []Kind{Fixed, Portable, Survival}
	Kinds = []Kind{Fixed, Portable, Survival, PLB, EPIRB}
)

// Names returns kinds as they are typed.
func Names(kinds []Kind) []string {
	names := make([]string, len(kinds))
	for i, k := range kinds {
		names[i] = string(k)
	}
	return names
}

// ParseKind reads a kind, such as "fixed" or "Survival ELT". The error completes
// a sentence that begins with the text.
func ParseKind(text string) (Kind, error) {
	k := Kind(strings.TrimSuffix(strings.ToLower(prose.Tidy(text)), " elt"))
	if !slices.Contains(Kinds, k) {
		return "", errors.New("is not one of: " + strings.Join(Names(Kinds), ", "))
	}
	return k, nil
}

// IsELT reports whether k is a kind of ELT.
func (k Kind) IsELT() bool { return slices.Contains(ELTs, k) }

// Title returns the kind in words, as in "fixed ELT" or "PLB".
func (k Kind) Title() string {
	if k.IsELT() {
		return string(k) + " ELT"
	}
	return strings.ToUpper(string(k))
}

// Indefinite returns the title with its article, as in "a PLB" or "an EPIRB".
func (k Kind) Indefinite() string {
	if k == EPIRB {
		return "an " + k.Title()
	}
	return "a " + k.Title()
}

// Type returns the type of beacon that a kind is, or "" for the zero Kind.
func (k Kind) Type() frame.Beacon {
	switch {
	case k == PLB:
		return frame.BeaconPLB
	case k == EPIRB:
		return frame.BeaconEPIRB
	case k.IsELT():
		return frame.BeaconELT
	}
	return ""
}

// KindOf returns the kind that a code shows its beacon to be. That is the zero
// Kind for an ELT, since no code says how one is carried.
func KindOf(c frame.Code) Kind {
	switch TypeOf(c) {
	case frame.BeaconPLB:
		return PLB
	case frame.BeaconEPIRB:
		return EPIRB
	default:
		return ""
	}
}
