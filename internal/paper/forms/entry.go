package forms

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"beaconbench/internal/paper"
	"beaconbench/internal/paper/layout"
)

// The entry says only what its record shows was done. Whether the aircraft may
// fly is for whoever signs it.
var entry = &Form{
	Name: "logbook-entry", Aliases: []string{"entry", "logbook", "logbook-sticker"},
	Title: "Logbook entry", Summary: "The entry for the aircraft's maintenance record, as a sticker to sign",
	Most: 1, body: sticker,
	sections: []section{{items: []Item{
		derived("date", "Date", func(b *Beacon) string { return b.tested.Format(time.DateOnly) }),
		mark.as("Aircraft registration").optional(), aircraftType.as("Aircraft type").optional(),
		beaconMaker.as("Beacon manufacturer").optional(), beaconModel.as("Beacon").optional(),
		beaconSerial.as("Beacon serial").optional(), hexID.optional(),
		derived("work", "Work done", (*Beacon).work),
		derived("battery-expiry", "Battery expires", func(b *Beacon) string { return string(b.details.BatteryExpiry) }).optional(),
		{Key: technicianKey, Label: "Name", known: func(b *Beacon) string { return b.details.Technician }},
		{Key: certificateKey, Label: "Certificate", known: func(b *Beacon) string { return b.details.Licence() }},
	}}},
}

const (
	technicianKey  Key = "technician"
	certificateKey Key = "certificate"
)

// changeSigner keeps the certificate on a record from standing beside the name of another who signs its entry.
func (s *Sheet) changeSigner(in Input) {
	name := oneLine(in.Typed[technicianKey])
	if name == "" || oneLine(in.Typed[certificateKey]) != "" || folded(name) == folded(s.beacons[0].details.Technician) {
		return
	}
	s.entry(certificateKey).Value = ""
	if in.Licence != nil {
		s.entry(certificateKey).Value = oneLine(in.Licence(name))
	}
}

// work names a rule only where its checklist was answered.
func (b *Beacon) work() string {
	var done []string
	if b.done != "" {
		done = append(done, b.done)
	}
	if b.removed() {
		done = append(done, "Reason: "+strings.TrimSuffix(b.details.Reason, ".")+".")
		for _, due := range b.due {
			done = append(done, fmt.Sprintf("An ELT must be reinstalled by %s.", due.Date))
		}
		return strings.Join(done, " ")
	}
	for _, i := range b.details.Inspections {
		done = append(done, fmt.Sprintf("Inspected to %s: passed.", cmp.Or(paper.Cited(i.Source), i.Title)))
	}
	test := "Self-test received and its ID checked: passed."
	if b.idOnly {
		test = "ID check only: passed. Hex ID read from the tester; BCH not checked."
	}
	return strings.Join(append(done, test), " ")
}

func sticker(s *Sheet) layout.Stack {
	b := s.beacons[0]
	var t layout.Table
	for _, e := range s.Entries {
		switch {
		case e.hex && e.Value != "":
			t.Add(layout.Cell{Text: e.Label, Style: layout.Quiet}, layout.Cell{Text: e.Value, Style: layout.ID})
		case e.Missing():
			t.Pair(e.Label, strings.Repeat("_", 30))
		default:
			t.Pair(e.Label, e.Value)
		}
	}
	for _, remark := range b.remarks {
		t.Pair("Warning", remark)
	}
	t.Pair("Shop", strings.Trim(b.details.Shop.Name+", "+b.details.Shop.Approval, ", "))
	t.Pair("Test record", strings.TrimSuffix(fmt.Sprintf("%d, work order %s", b.record, b.details.WorkOrder), ", work order "))
	blocks := layout.Stack{layout.Paragraph{Text: "406 MHz beacon: maintenance record entry", Style: layout.Strong}, layout.Space(3)}
	if b.simulated {
		blocks = append(blocks, layout.Notice{Text: "SIMULATED. Not for a real logbook.", Alert: true})
	}
	return layout.Stack{layout.Sticker(append(blocks, t, layout.Boxes{"Signature"}))}
}
