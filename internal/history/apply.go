package history

import (
	"cmp"

	"beaconbench/frame"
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
	if e.Report != "" && (e.Passed || e.Found != nil || e.Tie == Disproven) {
		s.Reports[e.Report] = cmp.Or(s.Reports[e.Report], e.Record)
	}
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
	c.craft.VesselName.take(c.VesselName, c.Event)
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
	b.ListedModel = cmp.Or(c.ListedModel, b.ListedModel)
	b.Serial.take(c.Serial, c.Event)
	before := b.Battery
	b.Battery.take(c.Battery, c.Event)
	if before.Known() && b.Battery.Value != before.Value {
		// The part number was that of the old battery.
		b.BatteryPart = Fact[string]{}
	}
	b.changeBattery(before.Value, c.NewBattery)
	b.wear(c.Event)
	b.BatteryPart.take(c.BatteryPart, c.Event)
	b.Release.take(c.Release, c.Event)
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
	} else if c.subject != nil && c.ID == "" {
		// A test that was stopped before any burst has still used the battery.
		c.subject.wear(c.Event)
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
	for _, due := range c.Dates {
		// An answer on a directive stands, whatever else has failed.
		if due.Kind == DirectiveDue {
			b.setDate(due, c.Event)
		}
	}
	if c.Passed {
		c.notePass()
	}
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
