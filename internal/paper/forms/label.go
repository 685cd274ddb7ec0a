package forms

import (
	"cmp"
	"fmt"
	"time"

	"beaconbench/internal/paper/layout"
)

// A label never has the registration checksum, whose algorithm is unconfirmed.
var label = &Form{
	Name: "label", Aliases: []string{"labels", "id-label", "sticker", "decal"},
	Title: "Beacon ID label", Summary: "A new ID label for the beacon's case, with a barcode",
	Most: 4, body: labels,
	sections: []section{{items: []Item{hexID, mark.optional(), country, protocol}}},
	notes: []string{
		"Print at actual size, for labels of 85 × 36 mm and 60 × 25 mm, and cut along the marks.",
		"Cover or remove the old ID, leave the manufacturer's other markings visible, and protect the label with clear film.",
	},
}

func labels(s *Sheet) layout.Stack {
	var stack layout.Stack
	for _, b := range s.beacons {
		date := "Printed " + s.date.Format(time.DateOnly)
		if b.Tested() {
			date = "Tested " + b.tested.Format(time.DateOnly)
		}
		l := layout.Label{
			Heading: fmt.Sprintf("406 MHz BEACON · %d HEX ID", len(b.id.String())),
			Grouped: b.id.Grouped(), Code: b.id.String(),
			Lines: [2][2]string{{cmp.Or(s.typedMark, string(b.aircraft.Mark), b.codedMark()), b.message.Country().String()}, {b.message.Protocol().Title(), date}},
		}
		switch {
		case b.simulated:
			l.Alert = "SIMULATED · NOT FOR A REAL BEACON"
		case b.message.Code().Test:
			l.Alert = "TEST CODE · NOT FOR SERVICE"
		}
		stack = append(stack, l)
	}
	return stack
}
