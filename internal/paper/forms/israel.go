package forms

import (
	"fmt"

	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
)

var yesNo = []string{"yes", "no"}

// The items of form AWF-1.4.310A, revision 1 of 1 March 2010.
var israel = &Form{
	Name: "israel", Aliases: []string{"il", "isr", "caai", "awf", "awf-1.4.310a", "awf-1.4.310"},
	Title: "Israel: application for an ELT code", Summary: "The data of Israel's application AWF-1.4.310A, for up to three ELTs",
	Rules: "IL", Type: frame.BeaconELT, Most: 3, advises: true, body: signedBoxes,
	sections: []section{
		{heading: "Operator", across: 2, items: []Item{
			owner, typed("private", "Private operator", yesNo...), ownerAddress, postalCode,
			phone, typed("fax", "Fax").optional(), mobile, email,
		}},
		{heading: "Aircraft", across: 3, items: []Item{
			mark, aircraftMaker, aircraftType,
			typed("aircraft-serial", "Airframe serial number"), typed("transponder", "Transponder model"),
		}},
		israeliELT(1), israeliELT(2), israeliELT(3),
		{heading: "For the authority to assign or confirm", across: 2, items: []Item{
			address.as("Mode S address, hex"), {Key: octalKey, Label: "Mode S address, octal", Optional: true, ReadOnly: true, hex: true},
		}},
		{heading: "Applicant", across: 1, items: []Item{typed("applicant", "Name, in block letters")}},
	},
	notes: []string{"Copy this data onto the Civil Aviation Authority's form AWF-1.4.310A. The authority assigns the Mode S address and each ELT's code."},
}

// octalKey is the item that repeats the address, wherever that came from.
const octalKey Key = "address-octal"

func israeliELT(n int) section {
	fitted := kind.as("Fixed or portable")
	fitted.Choices = beacon.Names(beacon.ELTs)
	fed := Item{Key: "gps-fed", Label: "Fed by FMS or GPS", Choices: yesNo, known: (*Beacon).sendsPosition}
	s := section{heading: fmt.Sprintf("ELT %d", n), across: 3, beacon: n - 1}
	for _, item := range []Item{fitted, beaconModel, beaconSerial, fed, hexID.as("Code, for the authority to confirm").optional()} {
		s.items = append(s.items, item.numbered(n))
	}
	return s
}
