package history

// What a job that passes sets for the future.

// upkeep returns that of the event's craft, or else of wherever its beacon is. It is nil if there is neither.
func (c *change) upkeep() *Upkeep {
	switch b := c.subject; {
	case c.craft != nil && (b == nil || c.subjectOnBoard()):
		return &c.craft.Upkeep
	case b == nil:
		return nil
	case b.Craft.Known():
		return &c.Crafts[b.Craft.Value].Upkeep
	}
	return &c.subject.Upkeep
}

func (c *change) notePass() {
	b := c.subject
	c.Passes[c.ID.short()] = Pass{ID: c.ID, Record: c.Record, Time: c.Time, IDOnly: c.IDOnly, Beacon: b.Number}
	if c.OnBench {
		b.Bench.take(c.ID, c.Event)
	}
	c.noteDates()
}

func (c *change) noteDates() {
	b := c.subject
	for _, due := range c.Dates {
		switch {
		case due.Kind == InspectionDue:
			c.upkeep().schedule(Inspection{Place: c.place, Beacon: b.number()}, due, c.Event)
		case due.Kind == PerformanceDue && b != nil:
			b.setDate(due, c.Event)
		// A date that is only assumed must not put off one that is known.
		case due.Kind == RegistrationDue && b != nil && (!due.Assumed || !b.Renewal.Known()):
			b.Renewal.take(due, c.Event)
		}
	}
}

// schedule sets the next inspection of a place, instead of any by the same checklist or from a list.
func (u *Upkeep) schedule(next Inspection, due Due, e *Event) {
	for i := range u.Inspections {
		known := &u.Inspections[i]
		samePlace := known.Place.same(next.Place) && (next.Place.exclusive() || known.Beacon == next.Beacon)
		sameBeacon := known.Beacon == next.Beacon && next.Beacon != 0
		sameKind := known.Due.Value.Checklist == due.Checklist || known.Due.Listed || e.Action == Listed
		if (samePlace || sameBeacon) && sameKind {
			known.Due.take(due, e)
			known.Place, known.Beacon = next.Place, next.Beacon
			return
		}
	}
	next.Due.take(due, e)
	u.Inspections = append(u.Inspections, next)
}
