package bench

import (
	"cmp"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
)

// chooseErasure makes the intended code a test code that names no aircraft.
func (r *run) chooseErasure() error {
	code := testCodeFor(r.Old)
	if code.Country == 0 && len(r.rules.Countries) > 0 {
		code.Country = r.rules.Countries[0]
	}
	code.Country = cmp.Or(r.job.Country, code.Country)
	if r.Old.Sound() && r.Aircraft.Mark == "" && r.Aircraft.Address == 0 {
		// The record says whose identity was erased.
		old := r.Old.Code()
		r.Aircraft.Mark, r.Aircraft.Address = aircraft.Mark(old.Mark), old.Address
	}
	if code.Country == 0 {
		return r.refuse("the beacon's country could not be read, and a test code needs one. " +
			"Use ‹rules› or ‹country› to enter it")
	}
	m, err := frame.Encode(code)
	if err != nil {
		return r.refuse("%v", err)
	}
	r.Intended, r.IntendedID = m, m.ID()
	r.Coding = Coding{Rules: r.Coding.Rules, Reason: "The identity is replaced by a test code that identifies no aircraft"}
	return nil
}

// testCodeFor returns the test code for a beacon that holds a message. It keeps
// the country and the length of message, which the beacon is built for.
func testCodeFor(held frame.Message) frame.Code {
	code := frame.Code{Protocol: frame.TestUser, Test: true, Homer: frame.Homer121}
	if !held.Sound() {
		return code
	}
	old := held.Code()
	code.Country, code.Homer = old.Country, old.Homer
	sendsPosition := held.Resolution() > 0
	switch {
	case old.Protocol == frame.SecondGeneration:
		code.Protocol = old.Protocol
		code.TAC, code.Serial = old.TAC, old.Serial
		code.Format, code.ReturnLink = old.Format, old.ReturnLink
		code.Beacon = cmp.Or(old.Beacon, frame.BeaconELT)
	case sendsPosition && old.Format == frame.FormatLong:
		code.Format = frame.FormatLong
	case sendsPosition:
		code.Protocol, code.Format = frame.StandardTest, old.Format
	}
	return code
}
