package history

import (
	"cmp"
	"slices"

	"beaconbench/internal/text/calendar"
)

// A defect stays open until the check that found it passes on that beacon, or the
// beacon leaves the aircraft. A wrong ID is the aircraft's, whichever beacon comes and goes.

// concerns reports whether a defect is about the event's beacon, or its place.
func (c *change) concerns(d Defect) bool {
	if d.Beacon != 0 {
		return d.Beacon == c.subject.number()
	}
	serial := c.serial()
	sameSerial := d.Serial != "" && serial != "" && !differ(d.Serial, serial)
	// One of several rafts says nothing of another.
	samePlace := d.Place.same(c.place) && (c.place.exclusive() || !differ(d.Serial, serial))
	return samePlace || sameSerial || d.ID.Matches(c.ID)
}

// serial returns the serial number of the event's beacon, whether it was given or is known.
func (c *change) serial() string {
	if c.subject == nil {
		return c.Serial
	}
	return cmp.Or(c.Serial, c.subject.Serial.Value)
}

func (c *change) noteDefects() {
	if len(c.Found) == 0 {
		return
	}
	c.meetCraft()
	if c.upkeep() == nil {
		c.describeBeacon()
		c.takeID()
	}
	u := c.upkeep()
	for _, f := range c.Found {
		d := Defect{
			Finding: f, Record: c.Record, Date: calendar.Of(c.Time), Place: c.place,
			ID: c.ID, Serial: c.serial(), Owner: c.Owner, Phone: c.Phone,
		}
		if f.Check != Identity {
			d.Beacon = c.subject.number()
		}
		u.Defects = slices.DeleteFunc(u.Defects, func(open Defect) bool { return open.Check == f.Check && c.concerns(open) })
		u.Defects = append(u.Defects, d)
	}
}

func (c *change) clearDefects() {
	passed := func(d Defect) bool { return slices.Contains(c.Cleared, d.Check) }
	c.subject.Unmended = slices.DeleteFunc(c.subject.Unmended, passed)
	u := c.upkeep()
	// Only a job on the aircraft's own account mends the aircraft's ID.
	onAccount := c.craft != nil && (c.Examined || c.InCraft) || u == &c.subject.Upkeep
	u.Defects = slices.DeleteFunc(u.Defects, func(d Defect) bool {
		// A beacon with another serial number has taken the place of the one in which something was found.
		replaced := c.Examined && d.Beacon == 0 && d.Check != Identity && differ(d.Serial, c.Serial)
		return c.concerns(d) && (replaced || passed(d) && (d.Check != Identity || onAccount))
	})
}

// releaseDefects lets a beacon that has left take its defects along.
func (c *Craft) releaseDefects(b *Beacon) {
	c.Defects = slices.DeleteFunc(c.Defects, func(d Defect) bool {
		if d.Beacon == b.Number {
			b.Unmended = append(b.Unmended, d)
		}
		return d.Beacon == b.Number
	})
}
