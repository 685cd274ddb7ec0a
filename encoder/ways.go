package encoder

import (
	"slices"

	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
)

// A way is one use of a protocol: what it needs to know, and what it is for.
type way struct {
	protocol frame.Protocol
	class    class
	// needs are the items that must be given. The first is the way's identity.
	needs []Item
	// takes are coded too, if given.
	takes []Item
	kinds []beacon.Kind
}

// A class is the sort of beacon that a request asks for. Only ways of that
// class are chosen unasked.
type class int

const (
	ordinary class = iota
	returnLink
	tracking
	secondGeneration
	testCoded
	byNameOnly
)

type (
	items = []Item
	kinds = []beacon.Kind
)

// ways is in the order of preference under plain C/S T.001. A location
// protocol comes before the user protocol of the same identity, which holds a
// position sixty times less finely.
var ways = []way{
	{frame.StandardOperator, ordinary, items{Operator, Serial}, nil, kinds{beacon.Portable, beacon.Survival}},
	{frame.SerialUserOperator, ordinary, items{Operator, Serial}, items{TAC}, kinds{beacon.Portable, beacon.Survival}},
	{frame.StandardAddress, ordinary, items{Address}, nil, beacon.ELTs},
	{frame.SerialUserAddress, ordinary, items{Address}, items{TAC, Unit}, beacon.ELTs},
	{frame.StandardOperator, ordinary, items{Operator, Serial}, nil, kinds{beacon.Fixed}},
	{frame.SerialUserOperator, ordinary, items{Operator, Serial}, items{TAC}, kinds{beacon.Fixed}},
	{frame.StandardELT, ordinary, items{Serial, TAC}, nil, beacon.ELTs},
	{frame.SerialUserELT, ordinary, items{Serial, TAC}, nil, beacon.ELTs},
	{frame.AviationUser, ordinary, items{Mark}, items{Unit}, beacon.ELTs},
	{frame.SerialUserELT, ordinary, items{Serial}, items{TAC}, beacon.ELTs},

	{frame.StandardPLB, ordinary, items{Serial, TAC}, nil, kinds{beacon.PLB}},
	{frame.SerialUserPLB, ordinary, items{Serial}, items{TAC}, kinds{beacon.PLB}},

	{frame.StandardMMSI, ordinary, items{MMSI}, items{Unit}, kinds{beacon.EPIRB}},
	{frame.MaritimeUser, ordinary, items{MMSI}, items{Unit}, kinds{beacon.EPIRB}},
	{frame.CallSignUser, ordinary, items{CallSign}, items{Unit}, kinds{beacon.EPIRB}},
	{frame.MaritimeUser, ordinary, items{CallSign}, items{Unit}, kinds{beacon.EPIRB}},
	{frame.StandardEPIRB, ordinary, items{Serial, TAC}, nil, kinds{beacon.EPIRB}},
	{frame.SerialUserEPIRBFloatFree, ordinary, items{Serial}, items{TAC}, kinds{beacon.EPIRB}},

	{frame.RLS, returnLink, items{MMSI}, items{Unit, Test}, kinds{beacon.EPIRB, beacon.PLB}},
	{frame.RLS, returnLink, items{Serial, TAC}, items{Test}, beacon.Kinds},

	{frame.ELTDT, tracking, items{Test}, nil, beacon.ELTs},
	{frame.ELTDT, tracking, items{Address}, items{Operator}, beacon.ELTs},
	{frame.ELTDT, tracking, items{Operator, Serial}, nil, beacon.ELTs},
	{frame.ELTDT, tracking, items{Serial, TAC}, nil, beacon.ELTs},

	{frame.SecondGeneration, secondGeneration, items{Address, TAC, Serial}, items{Operator, Test, RLS}, beacon.Kinds},
	{frame.SecondGeneration, secondGeneration, items{Operator, OperatorSerial, TAC, Serial}, items{Test, RLS}, beacon.Kinds},
	{frame.SecondGeneration, secondGeneration, items{Mark, TAC, Serial}, items{Test, RLS}, beacon.Kinds},
	{frame.SecondGeneration, secondGeneration, items{MMSI, TAC, Serial}, items{AIS, Test, RLS}, kinds{beacon.EPIRB, beacon.PLB}},
	{frame.SecondGeneration, secondGeneration, items{CallSign, TAC, Serial}, items{Test, RLS}, kinds{beacon.EPIRB, beacon.PLB}},
	{frame.SecondGeneration, secondGeneration, items{AIS, TAC, Serial}, items{Test, RLS}, kinds{beacon.EPIRB, beacon.PLB}},
	{frame.SecondGeneration, secondGeneration, items{Serial, TAC}, items{Test, RLS}, beacon.Kinds},

	{frame.StandardTest, testCoded, items{Serial}, nil, beacon.Kinds},
	{frame.StandardTest, testCoded, nil, nil, beacon.Kinds},
	{frame.TestUser, testCoded, items{Serial}, nil, beacon.Kinds},
	{frame.TestUser, testCoded, nil, nil, beacon.Kinds},

	{frame.SerialUserEPIRB, byNameOnly, items{Serial}, items{TAC}, kinds{beacon.EPIRB}},
	{frame.StandardShipSecurity, byNameOnly, items{MMSI}, nil, kinds{beacon.EPIRB}},
	{frame.NationalELT, byNameOnly, items{Serial}, nil, beacon.ELTs},
	{frame.NationalEPIRB, byNameOnly, items{Serial}, nil, kinds{beacon.EPIRB}},
	{frame.NationalPLB, byNameOnly, items{Serial}, nil, kinds{beacon.PLB}},
	{frame.NationalTest, byNameOnly, nil, items{Serial}, beacon.Kinds},
	{frame.NationalUser, byNameOnly, items{Serial}, nil, beacon.Kinds},
	{frame.Orbitography, byNameOnly, items{Serial}, nil, beacon.Kinds},
}

// Protocols lists the protocols that can be coded, by name.
func Protocols() []frame.Protocol { return slices.Clone(protocols) }

var protocols = func() []frame.Protocol {
	var all []frame.Protocol
	for _, w := range ways {
		all = append(all, w.protocol)
	}
	slices.Sort(all)
	return slices.Compact(all)
}()

func (w *way) identity() Item {
	if len(w.needs) == 0 {
		return ""
	}
	return w.needs[0]
}

func (w *way) codes(item Item) bool {
	return slices.Contains(w.needs, item) || slices.Contains(w.takes, item)
}

// locates reports whether the protocol always has room for a position.
func (w *way) locates() bool { return beacon.FamilyOf(w.protocol).Locates() }

// single reports whether two beacons on one craft would get the same ID.
func (w *way) single() bool {
	return !w.codes(Unit) && !w.codes(Serial) && w.class != testCoded && w.identity() != Test
}

// class says what sort of beacon r asks for. A TAC above 1023 tells by itself.
func (r *Request) class() class {
	const lowestSecondTAC, highestPlainTAC = 9998, 1023
	switch c := &r.code; {
	case c.TAC >= lowestSecondTAC:
		return secondGeneration
	case r.tracking:
		return tracking
	case c.ReturnLink || c.TAC > highestPlainTAC && c.TAC < 4000 && r.hasSerial:
		return returnLink
	case c.Test:
		return testCoded
	}
	return ordinary
}
