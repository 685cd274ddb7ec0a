// Package fieldid identifies the fields of a message that code refers to. A
// field's name is for people, and may be reworded; its ID is the same in every
// protocol and in both generations.
package fieldid

// An ID identifies a field. The zero ID is a field that is only displayed.
type ID int

// The fields that are programmed.
const (
	Country ID = iota + 1
	Mark
	Address
	Operator
	OperatorSerial
	Serial
	TAC
	Unit
	MMSI
	CallSign
	// Data is the whole identity of a test, national or orbitography protocol.
	Data
	TestCoding
	ReturnLink
	Homer

	firstUnprogrammed
)

// The fields that the maker or the beacon itself sets.
const (
	PositionSource ID = iota + firstUnprogrammed
	BeaconType
	Activation
	// NationalUse is bits that each country may assign, and that are otherwise zero.
	NationalUse
	VesselIDType
	EmergencyPresent
	// EmergencyFlag is each of fire, medical help needed and disabled.
	EmergencyFlag
	NatureOfDistress
	BatteryLeft
	RotatingField
	ReturnLinkProvider
	ReturnMessagesAccepted
	ReturnMessage
	ReturnMessageReceived
)

// Programmed reports whether a programmer asks for the field.
func (id ID) Programmed() bool { return id > 0 && id < firstUnprogrammed }
