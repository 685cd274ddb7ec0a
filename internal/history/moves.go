package history

import (
	"slices"

	"beaconbench/internal/text/calendar"
)

// A beacon comes on board, and leaves.

// board puts the beacon in its place on the craft.
func (c *change) board() {
	b := c.subject
	for _, other := range c.displaced(&c.Subject, c.craft, b) {
		c.disembark(other)
	}
	if b.Craft.Value != c.craft.key() {
		c.leave(b)
		if b.Former.Value != c.craft.key() {
			b.unregister()
		}
		c.craft.Beacons = append(c.craft.Beacons, b.Number)
		// What was found on the shelf comes on board with it.
		for _, d := range b.Defects {
			if d.Check != Identity {
				d.Place = c.place
				c.craft.Defects = append(c.craft.Defects, d)
			}
		}
		b.Holder, b.Upkeep = Owner{}, Upkeep{}
	}
	b.Craft.take(c.craft.key(), c.Event)
	b.Place = c.place
	b.Kind.take(c.Place.Kind, c.Event)
	// A beacon that fails is not yet the serviceable one that was owed.
	if c.Passed {
		c.craft.Absences = slices.DeleteFunc(c.craft.Absences, func(a Absence) bool { return a.Place.same(c.place) })
	}
	// A beacon that was only coded for the place may still be on the bench, and the faulty one on board.
	if c.Examined || c.InCraft {
		for _, d := range slices.Clone(c.craft.Defects) {
			if other := c.beacon(d.Beacon); other != nil && other.Craft.Value != c.craft.key() && d.Place.same(c.place) {
				c.craft.releaseDefects(other)
			}
		}
	}
}

// leave takes a beacon off any craft that it is on, and its defects with it.
func (c *change) leave(b *Beacon) {
	if from := c.Crafts[b.Craft.Value]; from != nil {
		c.disembark(b)
		from.releaseDefects(b)
	}
}

// disembark ends a beacon's stay on its craft.
func (c *change) disembark(b *Beacon) {
	from := c.Crafts[b.Craft.Value]
	from.Beacons = slices.DeleteFunc(from.Beacons, func(n BeaconNumber) bool { return n == b.Number })
	// The inspection of a fixed ELT is the aircraft's. That of a raft goes with the raft.
	from.Inspections = slices.DeleteFunc(from.Inspections, func(i Inspection) bool {
		return i.Beacon == b.Number && !i.Place.exclusive()
	})
	b.Former = Fact[string]{Value: b.Craft.Value, Record: c.Record}
	b.Craft, b.Registered = Fact[string]{}, Fact[HexID]{}
}

func (c *change) remove() {
	c.describeCraft()
	if c.craft == nil {
		return
	}
	c.describeBeacon()
	b := c.subject
	if !b.Craft.Known() {
		b.Former.take(c.craft.key(), c.Event)
	}
	c.leave(b)
	// What was found of no known beacon in that place was found of this one.
	c.craft.Defects = slices.DeleteFunc(c.craft.Defects, func(d Defect) bool {
		// A wrong ID stays with the place of a fixed ELT, but nothing need take a raft's.
		return d.Beacon == 0 && c.concerns(d) && (d.Check != Identity || !c.place.exclusive())
	})
	if !c.place.exclusive() && len(c.Dates) == 0 || c.craft.absence(c.place) != nil {
		return
	}
	absence := Absence{Record: c.Record, Since: calendar.Of(c.Time), Place: c.place, Beacon: b.Number}
	if len(c.Dates) > 0 {
		absence.Back = c.Dates[0]
	}
	c.craft.Absences = append(c.craft.Absences, absence)
}
