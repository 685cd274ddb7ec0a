package forms

import (
	"time"

	"beaconbench/internal/paper/layout"
)

var placard = &Form{
	Name: "placard", Aliases: []string{"cockpit-placard"},
	Title: "Cockpit placard", Summary: "The placard for an aircraft whose ELT has been removed",
	Most: 1, body: placardBody,
	sections: []section{{items: []Item{
		mark.as("Aircraft"),
		derived("date", "Removed on", func(b *Beacon) string { return b.tested.Format(time.DateOnly) }),
		derived("due-back", "Due back by", (*Beacon).dueBack).optional(),
	}}},
	notes: []string{"Cut it out, and attach it where the pilot can see it until an ELT is installed again."},
}

func (b *Beacon) dueBack() string {
	if len(b.due) == 0 {
		return ""
	}
	return string(b.due[0].Date)
}

func placardBody(s *Sheet) layout.Stack {
	var t layout.Table
	for _, e := range s.Entries {
		t.Pair(e.Label, e.Value)
	}
	return layout.Stack{layout.Sticker(layout.Stack{layout.Notice{Text: "ELT NOT INSTALLED", Alert: true}, layout.Space(3), t})}
}
