package forms

import (
	"strconv"

	"beaconbench/internal/paper"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/prose"
)

// The list that 14 CFR 43.11(b) has go to the owner, signed and dated.
var discrepancy = &Form{
	Name: "discrepancy", Aliases: []string{"discrepancies", "discrepancy-list", "defects"},
	Title: "List of discrepancies", Summary: "What failed and what to do about it, for the owner",
	Most: mostInEntry, body: discrepancies, needs: failed, ownPaper: true,
	finish:   func(s *Sheet, in Input) error { s.sign(in); return nil },
	sections: discrepancySections(),
}

func discrepancySections() []section {
	sections := []section{{items: []Item{
		workDate, recordedMark, aircraftType.optional().common(), vesselName.optional(), totalTime, owner.as("Owner"),
	}}}
	for n := range mostInEntry {
		part := section{beacon: n}
		for _, item := range []Item{beaconMaker, beaconModel, beaconSerial, hexID.optional(), derived("defects", "Defects", (*Beacon).work)} {
			part.items = append(part.items, item.numbered(n+1))
		}
		sections = append(sections, part)
	}
	return append(sections, section{items: []Item{shopAddress.optional(), technician, certificateKind, certificate}})
}

func discrepancies(s *Sheet) layout.Stack {
	var craft tagBuilder
	craft.add("Date", s.Value(workDate.Key))
	craft.add("Owner", orBlank(s.Value(owner.Key)))
	s.addCraft(&craft)
	craft.add("Reference", s.references())
	var about layout.Table
	for _, line := range craft.Tag {
		about.Pair(line.Label, line.Text)
	}
	blocks := layout.Stack{about}
	count := 0
	for n := range s.beacons {
		b := &s.beacons[n]
		t := layout.Table{Head: []string{"No.", "Defect", "What to do"}}
		for _, d := range b.record.Discrepancies() {
			count++
			t.Add(layout.Cell{Text: strconv.Itoa(count)}, layout.Cell{Text: paper.Finding(d.Defect), Style: layout.Strong}, layout.Cell{Text: d.Action})
		}
		which := prose.List(". ", s.identity(n), prose.Labelled("Hex ID received: ", s.Value(hexID.numbered(n+1).Key)), "Tested on "+b.day())
		unfinished := b.record.Extent()
		if !b.record.Stopped.IsZero() || b.record.Alarm {
			unfinished = "The job was not finished, so there may be other defects."
		}
		blocks = append(blocks, layout.Titled(b.noun(), layout.Paragraph{Text: which}, layout.Space(3), t, layout.Paragraph{Text: unfinished}))
	}
	var signer layout.Table
	signer.Pair("Technician", orBlank(s.Value(technician.Key)))
	signer.Pair("Certificate", s.licence())
	return append(blocks, layout.Together{
		layout.Space(8),
		layout.Notice{Text: "The beacon did not pass. Do not rely on it until these defects are corrected and it has been tested again."},
		layout.Space(6), signer,
		layout.Boxes{"Technician's signature", "Date", "Received by the owner or operator"},
	})
}
