package history

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"beaconbench/internal/text/calendar"
)

// A DueItem is something that falls due, with whom to call.
type DueItem struct {
	Due
	// Detail says what has failed, if anything has.
	Detail string
	// Record is the one that gives the date. The rest is as last known.
	Record int
	// Craft is "" for a beacon that is in none. Mark is the same, if that is a mark.
	Craft, Mark              string
	ID                       HexID
	Owner, Phone, Email      string
	VesselName, BeaconSerial string
}

// Words says in full what is due.
func (d DueItem) Words() string { return strings.TrimSuffix(d.What+": "+d.Detail, ": ") }

// Whose names the aircraft, or the vessel with its number.
func (d DueItem) Whose() string {
	if d.VesselName == "" {
		return d.Craft
	}
	return d.VesselName + ", " + d.Craft
}

// Days returns how many days are left, which is below zero once it is overdue.
func (d DueItem) Days(now time.Time) int { return d.Date.DaysFrom(calendar.Of(now)) }

// Due returns all that falls due, soonest first. A defect is due from the day on which it was found.
func (s *State) Due() []DueItem {
	items := make([]DueItem, 0, 3*len(s.Beacons))
	for _, c := range s.Crafts {
		if !c.Closed.Known() {
			items = s.appendCraftDue(items, c)
		}
	}
	for _, b := range s.Beacons {
		former := s.Crafts[b.Former.Value]
		if !b.Craft.Known() && b.traceable() && (former == nil || !former.Closed.Known()) {
			items = s.appendLooseDue(items, b)
		}
	}
	return soonestFirst(items)
}

// traceable reports whether a beacon that is in no craft could be known again.
func (b *Beacon) traceable() bool {
	return !b.Erased && (b.Serial.Known() || b.ID.Value.travels() || !b.Former.Known())
}

func soonestFirst(items []DueItem) []DueItem {
	slices.SortFunc(items, func(a, b DueItem) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), a.Record-b.Record, cmp.Compare(a.What, b.What), cmp.Compare(a.ID, b.ID))
	})
	return items
}

func (o *Owner) dueItem() DueItem {
	return DueItem{Owner: o.Name.Value, Phone: o.Phone.Value, Email: o.Email.Value}
}

// about returns the item with one date of a beacon, which may be nil.
func (d DueItem) about(b *Beacon, due Due, record int) DueItem {
	d.Due, d.Record = due, record
	if b != nil {
		d.ID, d.BeaconSerial = b.ID.Value, b.Serial.Value
	}
	return d
}

func (s *State) appendCraftDue(items []DueItem, c *Craft) []DueItem {
	whose := c.Owner.dueItem()
	whose.Craft, whose.Mark, whose.VesselName = c.Name, c.Mark, c.VesselName.Value
	for _, n := range c.Beacons {
		items = appendBeaconDue(items, whose, s.beacon(n), true)
	}
	for _, a := range c.Absences {
		if a.Back.Date != "" {
			items = append(items, whose.about(s.beacon(a.Beacon), a.Back, a.Record))
		}
	}
	return s.appendUpkeep(items, whose, &c.Upkeep, c)
}

func (s *State) appendLooseDue(items []DueItem, b *Beacon) []DueItem {
	whose := b.Holder.dueItem()
	items = appendBeaconDue(items, whose, b, !b.Former.Known())
	return s.appendUpkeep(items, whose, &b.Upkeep, nil)
}

func appendBeaconDue(items []DueItem, whose DueItem, b *Beacon, inService bool) []DueItem {
	if b.Battery.Known() {
		items = append(items, whose.about(b, BatteryChange(b.Battery.Value), b.Battery.Record))
	}
	if b.Release.Known() && inService {
		items = append(items, whose.about(b, ReleaseChange(b.Release.Value), b.Release.Record))
	}
	for _, d := range b.Dates {
		if d.Value.Date != "" {
			items = append(items, whose.about(b, d.Value, d.Record))
		}
	}
	if b.Renewal.Known() && inService {
		items = append(items, whose.about(b, b.Renewal.Value, b.Renewal.Record))
	}
	return items
}

// appendUpkeep adds an item for each failed job, and for each inspection that no such item stands for.
func (s *State) appendUpkeep(items []DueItem, whose DueItem, u *Upkeep, c *Craft) []DueItem {
	for _, i := range u.Inspections {
		b := s.beacon(i.Beacon)
		if c != nil && (b == nil || b.Craft.Value != c.key()) {
			b = cmp.Or(only(s.aboard(c, func(other *Beacon) bool { return other.Place.same(i.Place) })), b)
		}
		failed := func(d Defect) bool { return d.Beacon != 0 && d.Beacon == b.number() }
		if !slices.ContainsFunc(u.Defects, failed) {
			items = append(items, whose.about(b, i.Due.Value, i.Due.Record))
		}
	}
	// The defects of one job lie together.
	for rest := u.Defects; len(rest) > 0; {
		first, whats := rest[0], []string{}
		for len(rest) > 0 && rest[0].Record == first.Record {
			whats, rest = append(whats, rest[0].What), rest[1:]
		}
		item := whose
		item.ID, item.BeaconSerial = first.ID, first.Serial
		if item.Owner == "" {
			item.Owner, item.Phone = first.Owner, first.Phone
		}
		due := Due{Kind: InspectionDue, What: "Inspection failed", Date: first.Date}
		item.Detail = strings.Join(whats, "; ")
		items = append(items, item.about(s.beacon(first.Beacon), due, first.Record))
	}
	return items
}
