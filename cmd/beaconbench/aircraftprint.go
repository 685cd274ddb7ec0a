package main

import (
	"cmp"
	"fmt"
	"maps"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/printable"
)

type craftJSON struct {
	Mark   string `json:"mark"`
	Craft  string `json:"craft"`
	Owner  string `json:"owner"`
	Phone  string `json:"phone"`
	Email  string `json:"email,omitempty"`
	Type   string `json:"aircraft_type,omitempty"`
	Closed string `json:"closed,omitempty"`
	// Sources has the record that each value came from, by its key.
	Sources   map[string]int `json:"sources"`
	Beacons   []beaconJSON   `json:"beacons"`
	Defects   []defectJSON   `json:"defects"`
	RemovedOn calendar.Date  `json:"removed_on,omitempty"`
	Due       []dueJSON      `json:"due"`
	Work      []outcome      `json:"work,omitempty"`
}

type beaconJSON struct {
	HexID   history.HexID `json:"hex_id"`
	Serial  string        `json:"beacon_serial"`
	Model   string        `json:"beacon_model"`
	Maker   string        `json:"beacon_maker,omitempty"`
	Battery calendar.Date `json:"battery_expiry"`
	Kind    beacon.Kind   `json:"kind,omitempty"`
	Unit    int           `json:"unit,omitempty"`
	// Used is how long the battery has transmitted in tests, in seconds.
	Used     int              `json:"battery_used_s,omitempty"`
	Readings []history.Sample `json:"readings,omitempty"`
	Sources  map[string]int   `json:"sources"`
}

type defectJSON struct {
	What   string        `json:"what"`
	Date   calendar.Date `json:"date"`
	Record int           `json:"record"`
}

// sources leaves out the values that are not known.
func sources(records map[string]int) map[string]int {
	maps.DeleteFunc(records, func(_ string, record int) bool { return record == 0 })
	return records
}

func beaconOf(b *history.Beacon) beaconJSON {
	return beaconJSON{
		HexID: b.ID.Value, Serial: b.Serial.Value, Model: b.Model.Value, Maker: b.Maker.Value,
		Battery: b.Battery.Value, Kind: b.Place.Kind, Unit: b.Place.Unit,
		Used: int(b.Used.Value.Seconds()), Readings: b.Samples,
		Sources: sources(map[string]int{
			"hex_id": b.ID.Record, "beacon_serial": b.Serial.Record, "beacon_model": b.Model.Record,
			"beacon_maker": b.Maker.Record, "battery_expiry": b.Battery.Record,
		}),
	}
}

func (a *app) craftOf(p *history.Page, work []bench.Record) craftJSON {
	o := p.Owner
	c := craftJSON{
		Mark: p.Mark, Craft: p.Name, Owner: o.Name.Value, Phone: o.Phone.Value, Email: o.Email.Value,
		Type: p.Type.Value, Closed: p.Closed.Value,
		Sources: sources(map[string]int{
			"owner": o.Name.Record, "phone": o.Phone.Record, "email": o.Email.Record,
			"aircraft_type": p.Type.Record, "closed": p.Closed.Record,
		}),
		Beacons: []beaconJSON{}, Defects: []defectJSON{}, Due: []dueJSON{},
	}
	for i := range p.Aboard {
		c.Beacons = append(c.Beacons, beaconOf(&p.Aboard[i]))
	}
	for _, d := range p.Defects {
		c.Defects = append(c.Defects, defectJSON{What: d.What, Date: d.Date, Record: d.Record})
	}
	if len(p.Absences) > 0 {
		c.RemovedOn = p.Absences[0].Since
	}
	for _, item := range p.Due {
		c.Due = append(c.Due, a.dueJSON(item))
	}
	for i := range work {
		c.Work = append(c.Work, outcomeOf(&work[i]))
	}
	return c
}

// factRow writes a value with the record that it came from, if it is known.
func factRow[T ~string](a *app, name string, f history.Fact[T]) {
	source := "record"
	if f.Listed {
		source = "customer list, record"
	}
	if f.Known() {
		a.row(name, fmt.Sprintf("%s (%s %d)", printable.Line(string(f.Value)), source, f.Record))
	}
}

func (a *app) printPage(p *history.Page, work []bench.Record) error {
	if a.json {
		return printJSON(a, a.craftOf(p, work))
	}
	a.printf("%s\n", printable.Line(p.Name))
	factRow(a, "Closed", p.Closed)
	factRow(a, "Vessel", p.VesselName)
	factRow(a, "Type", p.Type)
	factRow(a, "Owner", p.Owner.Name)
	factRow(a, "Phone", p.Owner.Phone)
	factRow(a, "E-mail", p.Owner.Email)
	for _, absence := range p.Absences {
		a.printf("\nNo %s: it was removed on %s (record %d)\n", absence.Place, absence.Since, absence.Record)
	}
	for i := range p.Aboard {
		b := &p.Aboard[i]
		a.printf("\nBeacon, carried as its %s\n", b.Place)
		a.printBeacon(b)
	}
	if len(p.Due) > 0 {
		a.printf("\nDefects and dates\n")
	}
	for _, item := range p.Due {
		item.What, item.Detail = fmt.Sprintf("%s (record %d)", item.Words(), item.Record), ""
		a.printDue(item)
	}
	if len(work) > 0 {
		a.printf("\nPast work\n")
	}
	for i := range work {
		r := &work[i]
		text := fmt.Sprintf("%s: %s (record %d)", r.Work(), r.Headline(), r.Number)
		if r.Simulated {
			text += ", SIMULATED"
		}
		a.row(string(calendar.Of(r.Started)), printable.Line(text))
	}
	return nil
}

func (a *app) printBeacon(b *history.Beacon) {
	factRow(a, "Hex ID", b.ID)
	factRow(a, "Make", b.Maker)
	factRow(a, "Model", b.Model)
	factRow(a, "Serial", b.Serial)
	factRow(a, "Battery", b.Battery)
	factRow(a, "Part number", b.BatteryPart)
	factRow(a, "Battery use", history.Fact[string]{Value: history.Minutes(b.Used.Value) + " in tests", Record: b.Used.Record})
	factRow(a, "Release", b.Release)
	factRow(a, "Registered", b.Registered)
	for _, sample := range b.Samples {
		factRow(a, string(sample.Date), history.Fact[string]{Value: sample.Readings, Record: sample.Record})
	}
}

func (a *app) printFound(text string, crafts []history.Page, beacons []history.Located) error {
	switch {
	case len(crafts)+len(beacons) > 0:
	case text == "":
		a.progress("There are no aircraft in the records yet.")
	default:
		a.progress("No aircraft or beacon matches.")
	}
	if a.json {
		return a.printFoundJSON(text, crafts, beacons)
	}
	const row = "%-10s %-22s %-14s %s"
	if len(crafts) > 0 {
		a.printf(row+"\n", "Aircraft", "Owner", "Phone", "Next due")
	}
	for i := range crafts {
		p := &crafts[i]
		line := fmt.Sprintf(row, p.Name, p.Owner.Name.Value, p.Owner.Phone.Value, p.Standing())
		a.printf("%s\n", strings.TrimSpace(printable.Line(line)))
	}
	for i := range beacons {
		b := &beacons[i]
		if i+len(crafts) > 0 {
			a.printf("\n")
		}
		a.printf("%s\n", printable.Line(fmt.Sprintf("Beacon %s: %s", cmp.Or(b.Title(), string(b.ID.Value)), b.Where())))
		if text != "" {
			a.printBeacon(&b.Beacon)
		}
	}
	return nil
}

// printFoundJSON gives beacons only if they were searched for, so that the bare list has one kind of object.
func (a *app) printFoundJSON(text string, crafts []history.Page, beacons []history.Located) error {
	for i := range crafts {
		if err := printJSON(a, a.craftOf(&crafts[i], nil)); err != nil {
			return err
		}
	}
	for i := 0; i < len(beacons) && text != ""; i++ {
		b := &beacons[i]
		err := printJSON(a, struct {
			beaconJSON
			Mark  string `json:"mark"`
			Where string `json:"where"`
		}{beaconOf(&b.Beacon), b.On, b.Where()})
		if err != nil {
			return err
		}
	}
	return nil
}
