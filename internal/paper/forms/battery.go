package forms

import (
	"fmt"

	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// The date that 14 CFR 91.207(c) wants on the outside of the beacon.
var batteryLabel = &Form{
	Name: "battery-label", Aliases: []string{"battery", "battery-sticker"},
	Title: "Battery label", Summary: "A label with the battery's expiry date, for the beacon's case",
	Most: 1, tags: batteryTags, finish: (*Sheet).checkBatteryDate,
	sections: []section{{items: []Item{batteryExpiry, batteryPart, beaconSerial.optional(), mark.optional(), hexID.optional()}}},
	notes:    []string{"Cover or remove the old date, and protect the label with clear film."},
}

func (s *Sheet) checkBatteryDate(in Input) error {
	if date := calendar.Date(s.Value(batteryExpiry.Key)); date != "" && date < calendar.Of(in.Today) {
		return fmt.Errorf("the battery expired on %s. Replace it, and record that with a battery job", date)
	}
	return nil
}

func batteryTags(s *Sheet) []layout.Tag {
	var t tagBuilder
	if s.Simulated {
		t.line(layout.Warning, "SIMULATED", 1)
	}
	t.line(layout.Heading, "REPLACE BATTERY BY", 1.1)
	t.line(layout.Display, orBlank(s.Value(batteryExpiry.Key)), 2.4)
	t.add("Part no.", orBlank(s.Value(batteryPart.Key)))
	t.add("Beacon", prose.List(", ", prose.Labelled("serial ", s.Value(beaconSerial.Key)), s.Value(mark.Key)))
	if len(s.beacons) > 0 && s.beacons[0].Tested() {
		if r := s.beacons[0].record; r.ChangedBattery() {
			t.add("Fitted", prose.List(", ", s.beacons[0].day(), r.Shop.Name))
		}
	}
	return []layout.Tag{t.Tag}
}
