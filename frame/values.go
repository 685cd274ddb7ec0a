package frame

import (
	"fmt"

	"beaconbench/internal/tables"
)

// A Protocol is a way of coding a beacon's identity. A user protocol and its
// long, user-location form are one Protocol.
type Protocol string

// The protocols.
const (
	AviationUser             Protocol = "aviation-user"
	MaritimeUser             Protocol = "maritime-user"
	CallSignUser             Protocol = "call-sign-user"
	TestUser                 Protocol = "test-user"
	NationalUser             Protocol = "national-user"
	Orbitography             Protocol = "orbitography"
	SerialUserELT            Protocol = "serial-user-elt"
	SerialUserAddress        Protocol = "serial-user-address"
	SerialUserOperator       Protocol = "serial-user-operator"
	SerialUserEPIRB          Protocol = "serial-user-epirb"
	SerialUserEPIRBFloatFree Protocol = "serial-user-epirb-float-free"
	SerialUserPLB            Protocol = "serial-user-plb"
	StandardAddress          Protocol = "standard-address"
	StandardELT              Protocol = "standard-elt"
	StandardOperator         Protocol = "standard-operator"
	StandardMMSI             Protocol = "standard-mmsi"
	StandardEPIRB            Protocol = "standard-epirb"
	StandardPLB              Protocol = "standard-plb"
	StandardShipSecurity     Protocol = "standard-ship-security"
	StandardTest             Protocol = "standard-test"
	NationalELT              Protocol = "national-elt"
	NationalEPIRB            Protocol = "national-epirb"
	NationalPLB              Protocol = "national-plb"
	NationalTest             Protocol = "national-test"
	RLS                      Protocol = "rls"
	ELTDT                    Protocol = "elt-dt"
	SecondGeneration         Protocol = "second-generation"
	// Spare stands for every code that the standard leaves unassigned.
	Spare Protocol = "spare"
)

// Title returns the protocol's name in words.
func (p Protocol) Title() string {
	for i := range identities {
		if identities[i].protocol == p {
			return identities[i].title
		}
	}
	return string(p)
}

// Sync tells a self-test from a live burst.
type Sync string

// The kinds of sync.
const (
	SyncUnknown  Sync = "" // the sync bits were not given
	SyncNormal   Sync = "normal"
	SyncSelfTest Sync = "self-test"
	SyncDamaged  Sync = "damaged"
)

// BCH is the state of one BCH-protected field, as received.
type BCH string

// The states of a protected field.
const (
	BCHOK        BCH = "ok"
	BCHCorrected BCH = "corrected"
	BCHBad       BCH = "bad"
	BCHAbsent    BCH = "absent"
)

// A Country is a country code: one of the ITU's Maritime Identification Digits.
type Country int

// Name returns the holder of the code, or "" if it is not allocated.
func (c Country) Name() string { return tables.CountryOf(int(c)).Name }

// String returns the code with its holder, as in "428 (Israel)".
func (c Country) String() string {
	name := c.Name()
	if name == "" {
		name = "not allocated"
	}
	return fmt.Sprintf("%03d (%s)", int(c), name)
}

// possible reports whether c lies in the range from which the ITU allocates.
func (c Country) possible() bool { return c >= 201 && c <= 775 }

// An Address is an aircraft's 24-bit address. The zero Address is none.
type Address uint32

// String returns the address as six hex digits.
func (a Address) String() string { return fmt.Sprintf("%06X", uint32(a)) }

// Octal returns the address as eight octal digits.
func (a Address) Octal() string { return fmt.Sprintf("%08o", uint32(a)) }

// A TAC is the number of a type approval certificate. The zero TAC is none.
type TAC int

// An MMSI is a ship's nine-digit identity. The zero MMSI is none.
type MMSI int

// A Homer is a beacon's auxiliary locating device. Only the user protocols can
// name one other than [Homer121].
type Homer string

// The homers. The zero Homer is [HomerNone].
const (
	HomerNone  Homer = ""
	Homer121   Homer = "121.5"
	HomerSART  Homer = "sart"
	HomerOther Homer = "other"
)

// A Beacon is a type of beacon, for the protocols that state it in a field.
type Beacon string

// The types of beacon.
const (
	BeaconELT   Beacon = "ELT"
	BeaconELTDT Beacon = "ELT(DT)"
	BeaconEPIRB Beacon = "EPIRB"
	BeaconPLB   Beacon = "PLB"
)

// A Format chooses between the short and the long form of a protocol.
type Format string

// The formats.
const (
	// FormatUsual is short for a user protocol and long for the others.
	FormatUsual Format = ""
	// FormatShort is withdrawn for the location protocols. For a
	// second-generation beacon it means that there is no position capability.
	FormatShort Format = "short"
	// FormatLong makes a user protocol its user-location form.
	FormatLong Format = "long"
)
