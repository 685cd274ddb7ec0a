package history

import (
	"cmp"
	"slices"

	"beaconbench/frame"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
)

// A change is one event on its way into the state.
type change struct {
	*State
	*Event
	// craft and subject are nil where the event is about none, or it is not clear which.
	craft   *Craft
	subject *Beacon
	place   Place
}

// Apply takes in the next event, in the order of the work.
func (s *State) Apply(e *Event) {
	s.ready()
	c := change{State: s, Event: e, craft: s.craftOf(&e.Subject)}
	c.subject = s.beaconOf(&e.Subject, c.craft)
	c.place = s.placeOf(&e.Subject, c.craft, c.subject)
	switch {
	case e.Action == Closed:
		c.close()
	case e.Action == Listed:
		c.list()
	case e.Action == Removed:
		c.remove()
	case e.Action == Erased, e.Action == Coded && e.Tie != Proven:
		c.rewrite()
	case e.Tie == Disproven:
		c.testDisproven()
	case e.Tie == Unproven:
		c.testUnproven()
	default:
		c.test()
	}
}

func (c *change) close() {
	if c.craft != nil {
		c.craft.Closed.take(c.Why, c.Event)
	}
}

// meetCraft makes the event's craft known, if it names one.
func (c *change) meetCraft() {
	if name := c.craftName(); c.craft == nil && name != "" {
		c.craft = &Craft{Name: name}
		c.Crafts[prose.Key(name)] = c.craft
	}
	// Further work brings a lost customer back.
	if c.craft != nil && c.Action != Listed {
		c.craft.Closed = Fact[string]{}
		c.rename(cmp.Or(c.Craft, c.craft.Name))
	}
	if c.Craft != "" && !c.Vessel {
		c.craft.Mark = c.craft.Name
	}
}

// rename gives the craft its name as it is now written, or the mark that it was not known by.
func (c *change) rename(name string) {
	before := c.craft.key()
	c.craft.Name = name
	if c.craft.key() == before {
		return
	}
	delete(c.Crafts, before)
	c.Crafts[c.craft.key()] = c.craft
	for _, b := range c.Beacons {
		for _, key := range []*string{&b.Craft.Value, &b.Former.Value} {
			if *key == before {
				*key = c.craft.key()
			}
		}
	}
}

// describeCraft takes what the event says of its craft and its owner.
func (c *change) describeCraft() {
	c.meetCraft()
	if c.craft == nil {
		return
	}
	if sold := c.describeOwner(&c.craft.Owner); sold {
		for _, b := range c.Beacons {
			if b.Craft.Value == c.craft.key() || !b.Craft.Known() && b.Former.Value == c.craft.key() {
				b.unregister()
			}
		}
	}
	c.craft.Type.take(c.CraftType, c.Event)
	c.craft.Country.take(c.Country, c.Event)
	if c.Action != Listed && c.Address != 0 {
		// No two aircraft have one address.
		if other := c.byAddress[c.Address]; other != nil && other.Address.Value == c.Address {
			other.Address = Fact[frame.Address]{}
		}
		c.craft.Address.take(c.Address, c.Event)
		c.byAddress[c.Address] = c.craft
	}
}

func (c *change) describeOwner(o *Owner) (sold bool) {
	sold = o.sold(&c.Subject)
	if sold && c.Action == Listed && !o.Name.Listed {
		// The list is out of date, and so are its phone and e-mail.
		return false
	}
	if sold {
		*o = Owner{}
	}
	o.Name.take(c.Owner, c.Event)
	o.Phone.take(c.Phone, c.Event)
	o.Email.take(c.Email, c.Event)
	return sold
}

func (b *Beacon) unregister() { b.Registered, b.Renewal = Fact[HexID]{}, Fact[Due]{} }

// describeBeacon takes what the event says of its beacon, which it makes known if need be.
func (c *change) describeBeacon() {
	if c.subject == nil {
		c.subject = &Beacon{Number: BeaconNumber(len(c.Beacons) + 1), Place: c.place}
		c.Beacons = append(c.Beacons, c.subject)
	}
	b := c.subject
	b.Maker.take(c.Maker, c.Event)
	b.Model.take(c.Model, c.Event)
	b.Serial.take(c.Serial, c.Event)
	b.Battery.take(c.Battery, c.Event)
	c.index(b)
}

// takeID gives the beacon the event's ID. A registration does not outlast the ID that it is for.
func (c *change) takeID() {
	b := c.subject
	if !b.ID.Value.Matches(c.ID) {
		b.unregister()
		b.ID = Fact[HexID]{}
	}
	if len(c.ID) >= len(b.ID.Value) {
		b.ID.take(c.ID, c.Event)
	}
	b.Erased = false
	c.index(b)
}

// contradict ends the facts that an event says are wrong, though it gives none in their place.
func (c *change) contradict() {
	if c.craft != nil && c.Address != 0 && c.Address != c.craft.Address.Value {
		c.craft.Address = Fact[frame.Address]{}
	}
	if c.Registered == "" {
		return
	}
	concerned := c.aboard(c.craft, func(b *Beacon) bool {
		return b == c.subject || c.place.exclusive() && b.Place.same(c.place)
	})
	for _, b := range concerned {
		if !b.Registered.Value.Matches(c.Registered) {
			b.Registered = Fact[HexID]{}
		}
	}
}

func (c *change) subjectOnBoard() bool {
	return c.subject != nil && c.craft != nil && c.subject.Craft.Value == c.craft.key()
}

// testDisproven is for a job that heard the wrong ID. It may still have said which of the craft's beacons it meant.
func (c *change) testDisproven() {
	c.contradict()
	if c.craftName() != "" && !c.subjectOnBoard() {
		c.subject, c.place = nil, c.Place
	}
	c.noteDefects()
}

// testUnproven is for a job that did not show whose beacon it heard, which may have been a
// neighbour's. So it moves none, and tells only of one that is known to be on board.
func (c *change) testUnproven() {
	c.contradict()
	if c.craftName() != "" && !c.subjectOnBoard() {
		c.subject = nil
	}
	if c.craft != nil || len(c.Found) > 0 || c.Examined {
		c.describeCraft()
	}
	if c.subject != nil && c.subject.ID.Value.Matches(c.ID) {
		c.describeBeacon()
	}
	c.noteDefects()
}

// test is for a job that has heard its own beacon.
func (c *change) test() {
	c.describeCraft()
	c.describeBeacon()
	c.takeID()
	b := c.subject
	switch away := c.craft.absence(c.place) != nil && !c.InCraft; {
	case c.craft != nil && !away:
		c.board()
	case c.craft == nil && c.Action == Coded:
		c.leave(b)
	}
	onItsOwn := !b.Craft.Known() && c.craft == nil
	if onItsOwn && c.describeOwner(&b.Holder) {
		b.unregister()
	}
	if c.Registered.Matches(c.ID) && b.Craft.Value == c.craft.key() {
		b.Registered.take(c.Registered, c.Event)
	}
	c.clearDefects()
	c.noteDefects()
	if c.Passed {
		c.notePass()
	}
}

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

// rewrite is for an erasure, or a write that did not pass. Either way the old ID is gone.
func (c *change) rewrite() {
	if c.subject != nil || c.Serial != "" {
		c.describeBeacon()
		c.takeID()
	}
	if b := c.subject; b != nil && c.Action == Erased && c.ID != "" {
		c.leave(b)
		b.Erased, b.Holder, b.Upkeep = true, Owner{}, Upkeep{}
		return
	}
	if !c.subjectOnBoard() {
		c.subject = nil
	}
	c.noteDefects()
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
