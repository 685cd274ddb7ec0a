package forms

import "beaconbench/frame"

// The items are those of LFS 2007:30, 22 § and 28 §. Where it says to send them
// no longer holds, so that is never repeated.
const swedishSource = "The items are those of LFS 2007:30, which TSFS 2022:77 replaced on 15 July 2022. The beacon registry may ask for more: see form registration."

var swedenELT = &Form{
	Name: "sweden-elt", Aliases: []string{"se-elt"},
	Title: "Sweden: ELT registration data", Summary: "Sweden's registration data for an ELT",
	Rules: "SE", Type: frame.BeaconELT, Most: 1, advises: true, body: boxes,
	sections: []section{
		{heading: "ELT", across: 2, items: []Item{hexID, protocol, beaconModel.optional(), beaconSerial.optional()}},
		{heading: "Aircraft", across: 3, items: []Item{mark, aircraftColour, owner.as("Owner").optional()}},
		contact(1, true), contact(2, true),
	},
	notes: []string{swedishSource},
}

var swedenPLB = &Form{
	Name: "sweden-plb", Aliases: []string{"se-plb"},
	Title: "Sweden: PLB registration data", Summary: "Sweden's registration data for a PLB",
	Rules: "SE", Type: frame.BeaconPLB, Most: 1, body: boxes,
	sections: []section{
		{heading: "PLB", across: 2, items: []Item{
			hexID, protocol, beaconModel.optional(), beaconSerial.optional(),
			owner.as("Owner").optional(), mark.as("Carried in aircraft").optional(),
		}},
		contact(1, true), contact(2, true),
	},
	notes: []string{
		swedishSource,
		"Since 1 March 2022 Swedish ELTs are registered at 406registration.com, under Sjöfartsverket. If the site does not accept this PLB, ask Sjöfartsverket.",
	},
}

var sweden = func() *Form {
	f := *swedenELT
	f.Name, f.Aliases, f.forPLB = "sweden", []string{"se", "swe", "sverige"}, swedenPLB
	f.Summary = "Sweden's registration data for an ELT or a PLB, by the beacon's kind"
	return &f
}()
