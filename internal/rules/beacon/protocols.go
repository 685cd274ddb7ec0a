package beacon

import "beaconbench/frame"

// A Family is a group of protocols that share the layout around the identity:
// C/S T.001 Table A2. The zero Family is that of the spare codes.
type Family int

// The families.
const (
	User Family = iota + 1
	StandardLocation
	NationalLocation
	ReturnLink
	DistressTracking
	SecondGeneration
)

// protocols gives each protocol's family, and its type of beacon if it has only one.
var protocols = map[frame.Protocol]struct {
	family Family
	only   frame.Beacon
}{
	frame.AviationUser:             {User, frame.BeaconELT},
	frame.MaritimeUser:             {User, frame.BeaconEPIRB},
	frame.CallSignUser:             {User, frame.BeaconEPIRB},
	frame.TestUser:                 {User, ""},
	frame.NationalUser:             {User, ""},
	frame.Orbitography:             {User, ""},
	frame.SerialUserELT:            {User, frame.BeaconELT},
	frame.SerialUserAddress:        {User, frame.BeaconELT},
	frame.SerialUserOperator:       {User, frame.BeaconELT},
	frame.SerialUserEPIRB:          {User, frame.BeaconEPIRB},
	frame.SerialUserEPIRBFloatFree: {User, frame.BeaconEPIRB},
	frame.SerialUserPLB:            {User, frame.BeaconPLB},
	frame.StandardAddress:          {StandardLocation, frame.BeaconELT},
	frame.StandardELT:              {StandardLocation, frame.BeaconELT},
	frame.StandardOperator:         {StandardLocation, frame.BeaconELT},
	frame.StandardMMSI:             {StandardLocation, frame.BeaconEPIRB},
	frame.StandardEPIRB:            {StandardLocation, frame.BeaconEPIRB},
	frame.StandardPLB:              {StandardLocation, frame.BeaconPLB},
	frame.StandardShipSecurity:     {StandardLocation, frame.BeaconEPIRB},
	frame.StandardTest:             {StandardLocation, ""},
	frame.NationalELT:              {NationalLocation, frame.BeaconELT},
	frame.NationalEPIRB:            {NationalLocation, frame.BeaconEPIRB},
	frame.NationalPLB:              {NationalLocation, frame.BeaconPLB},
	frame.NationalTest:             {NationalLocation, ""},
	frame.RLS:                      {ReturnLink, ""},
	frame.ELTDT:                    {DistressTracking, frame.BeaconELT},
	frame.SecondGeneration:         {SecondGeneration, ""},
}

// FamilyOf returns a protocol's family.
func FamilyOf(p frame.Protocol) Family { return protocols[p].family }

// Locates reports whether the family is of first-generation location protocols,
// which always have room for a position.
func (f Family) Locates() bool {
	return f == StandardLocation || f == NationalLocation || f == ReturnLink || f == DistressTracking
}

// TypeOf returns the type of beacon that a code is for, or "" if it does not say.
// An ELT(DT) is given as an ELT.
func TypeOf(c frame.Code) frame.Beacon {
	switch only := protocols[c.Protocol].only; {
	case only != "":
		return only
	case c.Beacon == frame.BeaconELTDT:
		return frame.BeaconELT
	case c.Beacon == "" && (c.MMSI != 0 || c.CallSign != ""):
		return frame.BeaconEPIRB
	}
	return c.Beacon
}
