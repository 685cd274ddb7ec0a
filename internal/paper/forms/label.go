package forms

import (
	"cmp"
	"fmt"
	"time"

	"beaconbench/internal/bench"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/prose"
)

// A label never has the registration checksum, whose algorithm is unconfirmed.
var label = &Form{
	Name: "label", Aliases: []string{"labels", "id-label", "sticker", "decal"},
	Title: "Beacon ID label", Summary: "A new ID label for the beacon's case, with a barcode",
	Most: 4, body: labels, tags: labelTags,
	sections: []section{{items: []Item{hexID, mark.optional(), country, protocol}}},
	notes: []string{
		"Print at actual size, for labels of 85 × 36 mm and 60 × 25 mm, and cut along the marks.",
		"Cover or remove the old ID, leave the manufacturer's other markings visible, and protect the label with clear film.",
	},
}

func labels(s *Sheet) layout.Stack {
	var stack layout.Stack
	for n := range s.beacons {
		stack = append(stack, s.label(n))
	}
	return stack
}

func (s *Sheet) label(n int) layout.Label {
	b := &s.beacons[n]
	date, vessel := "Printed "+s.date.Format(time.DateOnly), bench.CodedVessel(b.id)
	if b.Tested() {
		date, vessel = "Tested "+b.day(), b.record.Vessel()
	}
	craft := cmp.Or(s.typedMark, string(b.aircraft.Mark), b.codedMark(), vessel)
	l := layout.Label{
		Heading: fmt.Sprintf("406 MHz BEACON · %d HEX ID", len(b.id.String())),
		Grouped: b.id.Grouped(), Code: b.id.String(),
		Lines: [2][2]string{{craft, b.message.Country().String()}, {b.message.Protocol().Title(), date}},
	}
	switch {
	case b.simulated():
		l.Alert = "SIMULATED · NOT FOR A REAL BEACON"
	case b.message.Code().Test:
		l.Alert = "TEST CODE · NOT FOR SERVICE"
	}
	return l
}

func labelTags(s *Sheet) []layout.Tag {
	var tags []layout.Tag
	for n := range s.beacons {
		var t tagBuilder
		l := s.label(n)
		if l.Alert != "" {
			t.line(layout.Warning, l.Alert, 1)
		} else {
			t.line(layout.Heading, l.Heading, 1)
		}
		t.line(layout.Display, l.Grouped, 2.4)
		t.line(layout.Barcode, l.Code, 1)
		t.line(layout.Heading, prose.List(". ", l.Lines[0][:]...), 1)
		t.line(layout.Centred, prose.List(". ", l.Lines[1][:]...), 1)
		tags = append(tags, t.Tag)
	}
	return tags
}
