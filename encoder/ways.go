package encoder

import (
	"slices"
	"strings"

	"beaconbench/frame"
)

// A way is one use of a protocol: what it needs to know, and what it is for.
type way struct {
	protocol frame.Protocol
	class    class
	// needs are the items that must be given. The first is the way's identity.
	needs []Item
	// takes are coded too, if given.
	takes []Item
	kinds []kind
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

type items = []Item

// ways is in the order of preference under plain C/S T.001. A location
// protocol comes before the user protocol of the same identity, which holds a
// position sixty times less finely.
var ways = []way{
	{frame.StandardOperator, ordinary, items{Operator, Serial}, nil, []kind{portableELT, survivalELT}},
	{frame.SerialUserOperator, ordinary, items{Operator, Serial}, items{TAC}, []kind{portableELT, survivalELT}},
	{frame.StandardAddress, ordinary, items{Address}, nil, elts},
	{frame.SerialUserAddress, ordinary, items{Address}, items{TAC, Unit}, elts},
	{frame.StandardOperator, ordinary, items{Operator, Serial}, nil, []kind{fixedELT}},
	{frame.SerialUserOperator, ordinary, items{Operator, Serial}, items{TAC}, []kind{fixedELT}},
	{frame.StandardELT, ordinary, items{Serial, TAC}, nil, elts},
	{frame.SerialUserELT, ordinary, items{Serial, TAC}, nil, elts},
	{frame.AviationUser, ordinary, items{Mark}, items{Unit}, elts},
	{frame.SerialUserELT, ordinary, items{Serial}, items{TAC}, elts},

	{frame.StandardPLB, ordinary, items{Serial, TAC}, nil, []kind{plb}},
	{frame.SerialUserPLB, ordinary, items{Serial}, items{TAC}, []kind{plb}},

	{frame.StandardMMSI, ordinary, items{MMSI}, items{Unit}, []kind{epirb}},
	{frame.MaritimeUser, ordinary, items{MMSI}, items{Unit}, []kind{epirb}},
	{frame.CallSignUser, ordinary, items{CallSign}, items{Unit}, []kind{epirb}},
	{frame.MaritimeUser, ordinary, items{CallSign}, items{Unit}, []kind{epirb}},
	{frame.StandardEPIRB, ordinary, items{Serial, TAC}, nil, []kind{epirb}},
	{frame.SerialUserEPIRBFloatFree, ordinary, items{Serial}, items{TAC}, []kind{epirb}},

	{frame.RLS, returnLink, items{MMSI}, items{Unit, Test}, []kind{epirb, plb}},
	{frame.RLS, returnLink, items{Serial, TAC}, items{Test}, kinds},

	{frame.ELTDT, tracking, items{Test}, nil, elts},
	{frame.ELTDT, tracking, items{Address}, items{Operator}, elts},
	{frame.ELTDT, tracking, items{Operator, Serial}, nil, elts},
	{frame.ELTDT, tracking, items{Serial, TAC}, nil, elts},

	{frame.SecondGeneration, secondGeneration, items{Address, TAC, Serial}, items{Operator, Test, RLS}, kinds},
	{frame.SecondGeneration, secondGeneration, items{Operator, OperatorSerial, TAC, Serial}, items{Test, RLS}, kinds},
	{frame.SecondGeneration, secondGeneration, items{Mark, TAC, Serial}, items{Test, RLS}, kinds},
	{frame.SecondGeneration, secondGeneration, items{MMSI, TAC, Serial}, items{AIS, Test, RLS}, []kind{epirb, plb}},
	{frame.SecondGeneration, secondGeneration, items{CallSign, TAC, Serial}, items{Test, RLS}, []kind{epirb, plb}},
	{frame.SecondGeneration, secondGeneration, items{AIS, TAC, Serial}, items{Test, RLS}, []kind{epirb, plb}},
	{frame.SecondGeneration, secondGeneration, items{Serial, TAC}, items{Test, RLS}, kinds},

	{frame.StandardTest, testCoded, items{Serial}, nil, kinds},
	{frame.StandardTest, testCoded, nil, nil, kinds},
	{frame.TestUser, testCoded, items{Serial}, nil, kinds},
	{frame.TestUser, testCoded, nil, nil, kinds},

	{frame.SerialUserEPIRB, byNameOnly, items{Serial}, items{TAC}, []kind{epirb}},
	{frame.StandardShipSecurity, byNameOnly, items{MMSI}, nil, []kind{epirb}},
	{frame.NationalELT, byNameOnly, items{Serial}, nil, elts},
	{frame.NationalEPIRB, byNameOnly, items{Serial}, nil, []kind{epirb}},
	{frame.NationalPLB, byNameOnly, items{Serial}, nil, []kind{plb}},
	{frame.NationalTest, byNameOnly, nil, items{Serial}, kinds},
	{frame.NationalUser, byNameOnly, items{Serial}, nil, kinds},
	{frame.Orbitography, byNameOnly, items{Serial}, nil, kinds},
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
func (w *way) locates() bool {
	name := string(w.protocol)
	return w.protocol == frame.RLS || w.protocol == frame.ELTDT || strings.HasPrefix(name, "standard-") ||
		strings.HasPrefix(name, "national-") && w.protocol != frame.NationalUser
}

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
