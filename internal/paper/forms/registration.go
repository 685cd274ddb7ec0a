package forms

import (
	"fmt"
	"strconv"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/bench"
)

// The items are those of NOAA's ELT form, OMB 0648-0295, with the TAC and the contacts.
var registration = &Form{
	Name: "registration", Aliases: []string{"noaa", "ibrd", "406registration", "406registration.com", "general", "register", "us", "usa"},
	Title: "Beacon registration data", Summary: "A general sheet, for NOAA, 406registration.com or another beacon registry",
	Most: 1, advises: true, body: signedBoxes, forEPIRB: vesselRegistration, notes: checksumNote,
	sections: registrationSections(section{heading: "Aircraft", across: 3, eltOnly: true, items: []Item{
		mark, address, aircraftColour, aircraftMaker, aircraftType, persons.as("Seats"),
		typed("usage", "Usage", "private", "commercial", "government-military", "government-non-military"),
		typed("aircraft-class", "Class", "single-engine-propeller", "multi-engine-propeller", "single-engine-jet", "multi-engine-jet", "helicopter", "other"),
		typed("home-airport", "Home airport").optional(),
		typed("radio-equipment", "Radio equipment").optional(), typed("survival-equipment", "Survival equipment").optional(),
	}}),
}

// vesselRegistration has a vessel in the place of the aircraft. Its items are those of the United Kingdom's registry.
var vesselRegistration = &Form{
	Name: "registration", Title: "Beacon registration data", Most: 1, advises: true, body: signedBoxes, notes: checksumNote,
	sections: registrationSections(section{heading: "Vessel", across: 3, items: []Item{
		vesselName, vesselNumber("mmsi", "MMSI", "MMSI "), vesselNumber("call-sign", "Call sign", "call sign ").optional(),
		typed("home-port", "Home port").optional(), persons, releaseExpiry.optional(),
		typed("radio-equipment", "Radio equipment").optional(), typed("survival-equipment", "Survival equipment").optional(),
	}}),
}

var checksumNote = []string{"The checksum is calculated here, and may differ from the real one. If the manufacturer's label or the beacon registry shows a different checksum, use that one."}

func registrationSections(craft section) []section {
	return []section{
		{heading: "Beacon", across: 3, items: []Item{
			hexID, derived("checksum", "Checksum (see note)", func(b *Beacon) string { return checksum(b.id) }).optional().inHex(), country,
			beaconMaker, beaconModel, beaconSerial,
			protocol, {Key: "tac", Label: "Type approval (TAC)", Optional: true, read: readCount, coded: codedTAC}, kind.optional(),
			{
				Key: "purpose", Label: "Purpose", Choices: []string{"new", "change-of-ownership", "update", "renewal", "replacement"},
				known: func(b *Beacon) string { return string(b.handover().Purpose) },
			},
			{
				Key: "old-id", Label: "Hex ID of the beacon replaced", Optional: true, hex: true, read: readID,
				known: func(b *Beacon) string { return b.handover().Replaces.String() },
			},
		}},
		{heading: "Owner or operator", across: 3, items: []Item{
			owner, ownerAddress, typed("city", "City"),
			typed("state", "State or province").optional(), postalCode, typed("owner-country", "Country"),
			phone, mobile.optional(), email,
		}},
		craft, contact(1, false), contact(2, false),
	}
}

// vesselNumber returns the item for a vessel's MMSI or call sign, which a record names after a prefix.
func vesselNumber(key Key, label, prefix string) Item {
	after := func(name string) string {
		if number, ok := strings.CutPrefix(name, prefix); ok {
			return number
		}
		return ""
	}
	return Item{
		Key: key, Label: label, hex: true,
		known: func(b *Beacon) string { return after(b.aircraft.Vessel) },
		coded: func(b *Beacon) string { return after(bench.CodedVessel(b.id)) },
	}
}

func codedTAC(b *Beacon) string {
	if tac := b.message.Code().TAC; tac != 0 {
		return strconv.Itoa(int(tac))
	}
	return ""
}

// checksum returns what the Cospas-Sarsat Secretariat's decoder prints beside a
// 15 Hex ID. No rule is known for a 23 Hex ID.
func checksum(id frame.ID) string {
	text := id.String()
	if len(text) != 15 {
		return ""
	}
	var sum, multiplier int64 = 0, 3803
	for _, c := range text[:14] {
		sum = (sum*multiplier + int64(c)) % 538471
		multiplier = multiplier * 3911 % 3847
	}
	return fmt.Sprintf("%05X", (sum*multiplier+int64(text[14]))%(1<<20))
}
