package forms

import (
	"beaconbench/internal/paper/layout"
)

var placard = &Form{
	Name: "placard", Aliases: []string{"cockpit-placard"},
	Title: "Cockpit placard", Summary: "The placard for an aircraft whose ELT has been removed",
	Most: 1, tags: placardTags, needs: removal,
	sections: []section{{items: []Item{
		recordedMark.as("Aircraft"),
		derived("date", "Removed on", (*Beacon).day),
		derived("due-back", "Due back by", (*Beacon).dueBack).optional(),
	}}},
	notes: []string{"Cut it out, and attach it where the pilot can see it until an ELT is installed again."},
}

func placardTags(s *Sheet) []layout.Tag {
	var t tagBuilder
	t.line(layout.Warning, "ELT NOT INSTALLED", 2)
	if b := &s.beacons[0]; b.noun() != "ELT" && b.noun() != "Beacon" {
		t.add("Which", b.noun())
	}
	for _, e := range s.Entries {
		t.add(e.Label, e.Value)
	}
	return []layout.Tag{t.Tag}
}
