package forms

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
	"beaconbench/internal/history"
	"beaconbench/internal/paper"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// The entry says only what its records show was done. Whether the aircraft may fly is for
// whoever signs it. Its items serve both 14 CFR 43.9(a) and 43.11(a).

const mostInEntry = 4

var entry = &Form{
	Name: "logbook-entry", Aliases: []string{"entry", "logbook", "logbook-sticker"},
	Title: "Logbook entry", Summary: "The entry for the aircraft's logbook, to sign",
	Most: mostInEntry, tags: entryTags, needs: testedOrRemoved, finish: (*Sheet).finishEntry,
	sections: entrySections(),
}

// The items of the papers that report a job.
var (
	// A job has judged its own beacon, so this is the aircraft on its record, whatever the code says.
	recordedMark = Item{Key: mark.Key, Label: mark.Label, Optional: true, shared: true, hex: true, read: readMark, known: mark.known}
	totalTime    = Item{
		Key: "total-time", Label: "Total time", shared: true, read: calendar.ParseHours,
		known: func(b *Beacon) string { return b.details.TotalTime },
	}
	workDate = Item{Key: "date", Label: "Date", ReadOnly: true}

	technician      = typed("technician", "Technician")
	certificateKind = typed("certificate-kind", "Certificate kind")
	certificate     = typed("certificate", "Certificate number")
	shopAddress     = typed("shop-address", "Shop's address")

	batteryPart   = Item{Key: "battery-part", Label: "Battery part number", known: func(b *Beacon) string { return b.details.BatteryPart }}
	batteryExpiry = Item{
		Key: "battery-expiry", Label: "Battery expiry", read: readDate,
		known: func(b *Beacon) string { return string(b.details.BatteryExpiry) },
	}
	workDone       = derived("work", "Work done", (*Beacon).work)
	nextInspection = derived("next-inspection", "Next inspection", (*Beacon).nextInspection).optional()
)

func entrySections() []section {
	sections := []section{{items: []Item{workDate, recordedMark, aircraftType.optional().common(), vesselName.optional(), totalTime}}}
	for n := range mostInEntry {
		part := section{beacon: n}
		if n > 0 {
			part.heading = fmt.Sprintf("Beacon %d", n+1)
		}
		for _, item := range []Item{
			beaconMaker, beaconModel, beaconSerial, hexID.optional(), batteryPart, batteryExpiry,
			releaseExpiry.optional(), workDone, nextInspection,
		} {
			part.items = append(part.items, item.numbered(n+1))
		}
		sections = append(sections, part)
	}
	return append(sections, section{items: []Item{shopAddress, technician, certificateKind, certificate}})
}

// EntryOf returns the logbook entry of one record, whatever its result, and whether or not it still stands.
func EntryOf(r *bench.Record, in Input) (*Sheet, error) {
	in.Beacons, in.asRecorded = []Beacon{FromRecord(r)}, true
	return entry.Fill(in)
}

func (s *Sheet) finishEntry(in Input) error {
	for n := range s.beacons {
		b := &s.beacons[n]
		if !b.record.Verdict.Sound() || b.record.Verdict == bench.Recorded {
			s.entry(batteryPart.numbered(n + 1).Key).Optional = true
			s.entry(batteryExpiry.numbered(n + 1).Key).Optional = true
		}
		if in.Wording == "" || !b.complete() {
			continue
		}
		if err := CheckWording(in.Wording); err != nil {
			return fmt.Errorf("the entry's wording in the shop's settings: %w", err)
		}
	}
	if err := CheckTemplate(in.ReturnToService); err != nil {
		return fmt.Errorf("the return-to-service statement in the shop's settings: %w", err)
	}
	s.sign(in)
	s.state(in)
	for n := range s.beacons {
		if in.Wording != "" && s.beacons[n].complete() {
			s.entry(workDone.numbered(n + 1).Key).Value = s.expand(in.Wording, n)
		}
	}
	return nil
}

// latest returns the record of the work that was done last.
func (s *Sheet) latest() *bench.Record {
	return slices.MaxFunc(s.beacons, func(a, b Beacon) int {
		return cmp.Or(a.record.Started.Compare(b.record.Started), a.record.Number-b.record.Number)
	}).record
}

// sign fills in the date, the shop and who signs. A certificate never stands beside another's name.
func (s *Sheet) sign(in Input) {
	r := s.latest()
	s.entry(workDate.Key).Value = r.Started.Format(time.DateOnly)
	s.entry(totalTime.Key).Optional = !s.isOfAircraft()
	s.shop = r.Shop
	if r.Shop.Name == "" {
		s.shop = in.Shop
	}
	if folded(s.shop.Name) == folded(in.Shop.Name) {
		s.shop.Address = cmp.Or(s.shop.Address, in.Shop.Address)
	}
	s.supply(shopAddress, s.shop.Address)
	s.supply(technician, r.Technician)

	name, kind, number := s.Value(technician.Key), r.CertificateKind, r.Certificate
	var savedKind, savedNumber string
	if in.Certificate != nil && name != "" {
		savedKind, savedNumber = in.Certificate(name)
	}
	if folded(name) != folded(r.Technician) {
		kind, number = savedKind, savedNumber
	}
	s.supply(certificate, number)
	// A kind goes with its number.
	switch shown := folded(s.Value(certificate.Key)); {
	case shown == folded(number) && kind != "":
		s.supply(certificateKind, kind)
	case shown == folded(savedNumber):
		s.supply(certificateKind, savedKind)
	}
}

// supply gives an item a value, unless one was typed.
func (s *Sheet) supply(item Item, value string) {
	e := s.entry(item.Key)
	e.Value = cmp.Or(e.Value, oneLine(value))
}

// state gathers the statements that the signature is put to. A shop's own needs all the work to be complete.
func (s *Sheet) state(in Input) {
	complete := true
	for n := range s.beacons {
		b := &s.beacons[n]
		complete = complete && b.complete()
		for _, release := range b.releases() {
			if b.stands() && release != "" && !slices.Contains(s.statements, release) {
				s.statements = append(s.statements, release)
			}
		}
	}
	if complete && in.ReturnToService != "" {
		s.statements = append(s.statements, s.expand(in.ReturnToService, 0))
	}
}

// releases returns the statements of the job's checklists, or else the one that its country wants after any maintenance.
func (b *Beacon) releases() []string {
	var all []string
	for _, i := range b.details.Inspections {
		all = append(all, i.Release)
	}
	if all == nil && b.record.Done() != "" {
		return []string{checklist.ReleaseIn(aircraft.Home(b.aircraft.Mark, b.aircraft.Address))}
	}
	return all
}

func (s *Sheet) isOfAircraft() bool {
	b := &s.beacons[0]
	return s.Value(mark.Key) != "" || b.aircraft.Address != 0 || b.beaconType() == frame.BeaconELT && !b.record.OnShelf
}

func orBlank(value string) string { return cmp.Or(value, layout.Blank) }

// A tagBuilder leaves out the statements that have nothing to say.
type tagBuilder struct{ layout.Tag }

func (t *tagBuilder) add(label, text string) {
	if text != "" {
		t.Tag = append(t.Tag, layout.Line{Label: label, Text: text})
	}
}

func (t *tagBuilder) line(kind layout.LineKind, text string, scale float64) {
	if text != "" {
		t.Tag = append(t.Tag, layout.Line{Kind: kind, Text: text, Scale: scale})
	}
}

func (t *tagBuilder) rule(wanted bool) {
	if wanted {
		t.Tag = append(t.Tag, layout.Line{Kind: layout.Rule})
	}
}

func entryTags(s *Sheet) []layout.Tag {
	var t tagBuilder
	t.line(layout.Heading, "406 MHz beacon: maintenance record entry", 1.1)
	var cautions []string
	for n := range s.beacons {
		cautions = append(cautions, s.beacons[n].cautions()...)
	}
	for i, caution := range cautions {
		if slices.Index(cautions, caution) == i {
			t.line(layout.Warning, caution, 1)
		}
	}
	t.add("Date", s.Value(workDate.Key))
	s.addCraft(&t)
	for n := range s.beacons {
		t.rule(len(s.beacons) > 1)
		s.addBeacon(&t, n)
	}
	t.rule(len(s.beacons) > 1)
	t.add("Reference", s.references())
	for _, statement := range s.statements {
		t.add("", statement)
	}
	t.add("Shop", prose.List(", ", s.shop.Name, prose.Labelled("approval ", s.shop.Approval), cmp.Or(s.Value(shopAddress.Key), "address "+layout.Blank)))
	t.add("Technician", orBlank(s.Value(technician.Key)))
	t.add("Certificate", s.licence())
	return []layout.Tag{append(t.Tag, layout.Line{Kind: layout.Signature, Label: "Signature"})}
}

func (s *Sheet) licence() string {
	return cmp.Or(s.Value(certificateKind.Key), "kind "+layout.Blank) + " " + cmp.Or(s.Value(certificate.Key), "number "+layout.Blank)
}

func (s *Sheet) addCraft(t *tagBuilder) {
	b := &s.beacons[0]
	switch number := b.record.VesselNumber(); {
	case s.isOfAircraft():
		t.add("Aircraft", prose.List(", ", orBlank(cmp.Or(s.Value(mark.Key), b.aircraft.String())), s.Value(aircraftType.Key)))
		t.add("Total time", orBlank(s.Value(totalTime.Key))+" hours")
	case number != "" || b.beaconType() == frame.BeaconEPIRB && !b.record.OnShelf:
		t.add("Vessel", orBlank(s.Value(vesselName.Key))+", "+cmp.Or(number, "MMSI "+layout.Blank))
	}
}

// identity names the nth beacon, from zero, with a blank for whatever is not known of it.
func (s *Sheet) identity(n int) string {
	value := func(item Item, otherwise string) string {
		return cmp.Or(s.Value(item.numbered(n+1).Key), otherwise+layout.Blank)
	}
	return value(beaconMaker, "make ") + " " + value(beaconModel, "model ") + ", serial " + value(beaconSerial, "")
}

func (s *Sheet) addBeacon(t *tagBuilder, n int) {
	b := &s.beacons[n]
	r, value := b.record, func(item Item) string { return s.Value(item.numbered(n + 1).Key) }
	if r.Verdict == bench.Void {
		t.add("Work done", value(workDone))
		return
	}
	t.add(b.noun(), s.identity(n))
	t.add("Hex ID", value(hexID))
	if old := r.Old.ID(); !r.Old.IsZero() && r.Write != "" && old != r.IntendedID {
		t.add("Old hex ID", old.String())
	}
	var otherwise []string
	if day := b.day(); day != s.Value(workDate.Key) {
		otherwise = append(otherwise, "on "+day)
	}
	if folded(r.Technician) != folded(s.Value(technician.Key)) {
		otherwise = append(otherwise, prose.Labelled("by ", r.Technician))
	}
	t.add("Work done", prose.List(" ", value(workDone), strings.TrimSuffix("Done "+prose.List(" ", otherwise...)+".", "Done .")))
	if !s.entry(batteryPart.numbered(n+1).Key).Optional || value(batteryPart)+value(batteryExpiry) != "" {
		offered := layout.Blank
		if r.ListedBattery != "" {
			offered += " (the manual lists " + r.ListedBattery + ")"
		}
		t.add("Battery", "Part number "+cmp.Or(value(batteryPart), offered)+", expires "+orBlank(value(batteryExpiry)))
	}
	if b.beaconType() == frame.BeaconEPIRB && !b.removed() || value(releaseExpiry) != "" {
		t.add("Release", "Hydrostatic release expires "+orBlank(value(releaseExpiry)))
	}
	for _, c := range r.ForLogbook() {
		t.add("Warning", paper.Finding(c.Detail))
	}
	t.add("Next due", prose.List("; ", append([]string{prose.Labelled("Inspection: ", value(nextInspection))}, b.ownDates()...)...))
	if r.Proof.AmendedBy == 0 {
		t.add("Correction", r.AmendmentNote())
	}
}

// references names the records and the work orders, and the earlier records from which details came.
func (s *Sheet) references() string {
	var numbers, earlier []int
	var orders []string
	for _, b := range s.beacons {
		numbers, orders = append(numbers, cmp.Or(b.record.Proof.Printed, b.record.Number)), append(orders, b.details.WorkOrder)
		for _, m := range b.record.Remembered {
			if s.entry(Key(m.Field)) != nil {
				earlier = append(earlier, m.Record)
			}
		}
	}
	earlier = slices.DeleteFunc(earlier, func(n int) bool { return slices.Contains(numbers, n) })
	slices.Sort(numbers)
	slices.Sort(earlier)
	slices.Sort(orders)
	return prose.List("; ", "Test record "+bench.Runs(numbers), prose.Labelled("work order ", prose.List(", ", slices.Compact(orders)...)),
		prose.Labelled("some details from record ", bench.Runs(slices.Compact(earlier))))
}

// nextInspection returns the date that a complete inspection has set, if any has.
func (b *Beacon) nextInspection() string {
	for _, due := range b.record.DueByDate() {
		if due.Kind == history.InspectionDue && b.stands() && !b.record.PartialOn(due.Checklist) {
			return string(due.Date)
		}
	}
	return ""
}

// ownDates returns when the performance test and each directive are next due, if the job has set that.
func (b *Beacon) ownDates() []string {
	var dates []string
	for _, due := range b.record.DueByDate() {
		if b.stands() && (due.Kind == history.PerformanceDue || due.Kind == history.DirectiveDue) {
			dates = append(dates, due.What+": "+string(due.Date))
		}
	}
	return dates
}
