package history

import (
	"cmp"
	"slices"
	"strings"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"
	"beaconbench/internal/text/prose"
)

// This file alone answers "is this the same aircraft?" and "is this the same beacon?".

// craftOf returns the craft that a job is about, or nil if it is about none or a new one.
func (s *State) craftOf(job *Subject) *Craft {
	if c := s.Crafts[prose.Key(job.Craft)]; c != nil {
		return c
	}
	// An aircraft may have been known only by the address that its mark has.
	if address := aircraft.BindingAddress(aircraft.Mark(job.Craft)); address != 0 && job.Action != Listed {
		return s.Crafts[prose.Key(nameByAddress(address))]
	}
	if job.Craft != "" || job.CodedAddress == 0 {
		return nil
	}
	// An aircraft that is named only by its address is the one that carries the ID.
	fitted := where(s.holders(cmp.Or(job.OldID, job.ID)), func(b *Beacon) bool { return b.Craft.Known() })
	if b := only(fitted); b != nil && b.ID.Value.ID().Message().Code().Address == job.CodedAddress {
		return s.Crafts[b.Craft.Value]
	}
	return s.Crafts[prose.Key(job.craftName())]
}

func (job *Subject) craftName() string {
	if job.Craft == "" && job.CodedAddress != 0 {
		return nameByAddress(job.CodedAddress)
	}
	return job.Craft
}

func nameByAddress(a frame.Address) string { return "address " + a.String() }

// beaconOf returns the beacon that a job is about, or nil if it is a new one or it is not clear which.
func (s *State) beaconOf(job *Subject, c *Craft) *Beacon {
	if b := s.bySerialNumber(job, c); b != nil {
		return b
	}
	// A beacon with another serial number or model is another beacon, whatever its ID.
	possible := func(b *Beacon) bool { return !differ(b.Serial.Value, job.Serial) && b.mayBeModel(job) }
	id := job.ID
	if job.Action == Coded || job.Action == Erased {
		id = job.OldID
	}
	switch {
	case job.Action == Removed, id == "" && (job.Action == Tested || job.Action == Listed):
		return s.byPlace(job, c, possible)
	case id == "":
		return nil
	}
	return cmp.Or(s.byHexID(job, c, id, possible), s.listedWithoutID(job, c, possible))
}

// mayBeModel allows for one name being written in more words than the other, as Artex ME406 is beside ME406.
func (b *Beacon) mayBeModel(job *Subject) bool {
	alike := func(a, b string) bool {
		return strings.Contains(prose.Key(a), prose.Key(b)) || strings.Contains(prose.Key(b), prose.Key(a))
	}
	if b.ListedModel != "" && job.ListedModel != "" && alike(b.ListedModel, job.ListedModel) {
		return true
	}
	return alike(b.Model.Value, job.Model) && alike(b.Maker.Value, job.Maker)
}

// bySerialNumber finds a beacon by its model and serial number. Makers number their
// beacons apart, so without the model something else must bear the number out.
func (s *State) bySerialNumber(job *Subject, c *Craft) *Beacon {
	serial := prose.Key(job.Serial)
	numbered := s.those(s.bySerial[serial], func(b *Beacon) bool { return prose.Key(b.Serial.Value) == serial })
	for _, evidence := range []func(*Beacon) bool{
		func(b *Beacon) bool { return b.Model.Known() && job.Model != "" && b.mayBeModel(job) },
		func(b *Beacon) bool { return b.mayBeModel(job) && c != nil && b.Craft.Value == c.key() },
		func(b *Beacon) bool { return b.mayBeModel(job) && b.ID.Value.Matches(cmp.Or(job.OldID, job.ID)) },
		func(b *Beacon) bool { return b.mayBeModel(job) && c != nil && b.Former.Value == c.key() },
		// One that is fitted comes off the shelf, and a dongle may have given it a new ID.
		func(b *Beacon) bool { return b.mayBeModel(job) && job.Action == Installed && !b.Craft.Known() },
		// So may the shop have, if the job is to check a code of its own. An old code that was read would have shown that.
		func(b *Beacon) bool {
			ownCode := job.Action == Coded || job.Action == Erased || job.Action == Tested && !job.Examined
			return b.mayBeModel(job) && (ownCode && job.OldID == "" || b.Erased)
		},
	} {
		if b := only(where(numbered, evidence)); b != nil {
			return b
		}
	}
	return nil
}

// byHexID finds a beacon by an ID that it has. One that names a craft may be in any beacon
// that was ever coded for it, so it counts only for the one on board, and never for one newly fitted.
func (s *State) byHexID(job *Subject, c *Craft, id HexID, possible func(*Beacon) bool) *Beacon {
	holders := where(s.holders(id), possible)
	onBoard := only(where(holders, func(b *Beacon) bool { return c != nil && b.Craft.Value == c.key() }))
	rewritten := job.Action == Coded || job.Action == Erased
	switch {
	case id.travels():
		return cmp.Or(onBoard, only(holders))
	case job.Action == Installed:
		return nil
	case rewritten, job.Craft == "" && c == nil:
		return only(holders)
	}
	return onBoard
}

// byPlace finds the beacon of a job that has no ID to go by.
func (s *State) byPlace(job *Subject, c *Craft, possible func(*Beacon) bool) *Beacon {
	candidates := s.aboard(c, possible)
	placeGiven := job.Place != Place{}
	if job.Action == Removed && !placeGiven {
		return only(candidates)
	}
	return only(where(candidates, func(b *Beacon) bool { return b.Place.same(job.Place) }))
}

// listedWithoutID finds the beacon that a customer list has in the job's place, but gave no ID.
func (s *State) listedWithoutID(job *Subject, c *Craft, possible func(*Beacon) bool) *Beacon {
	if job.Action != Tested && job.Action != Listed {
		return nil
	}
	return only(s.aboard(c, func(b *Beacon) bool {
		return b.Craft.Listed && !b.ID.Known() && b.Place.same(job.Place) && possible(b)
	}))
}

// displaced returns the beacons on a craft that cannot still be there once the job's is.
// That beacon is nil if it is a new one.
func (s *State) displaced(job *Subject, c *Craft, b *Beacon) []*Beacon {
	place := s.placeOf(job, c, b)
	return s.aboard(c, func(other *Beacon) bool {
		// A list may give an aircraft several beacons, and no place for any.
		listedBeside := other.Craft.Listed && other.Place == Place{} && b != nil && b.Craft.Value == c.key()
		inItsPlace := place.exclusive() && other.Place.same(place) && !listedBeside
		return other != b && (inItsPlace || other.ID.Value.Matches(job.ID))
	})
}

// placeOf returns the place that a job gives, or else the one that its beacon, or its ID, has had.
func (s *State) placeOf(job *Subject, c *Craft, b *Beacon) Place {
	place := job.Place
	if b == nil {
		b = only(s.aboard(c, func(other *Beacon) bool { return other.ID.Value.Matches(job.ID) }))
	}
	if b == nil {
		return place
	}
	place.Kind = cmp.Or(place.Kind, b.Place.Kind)
	if b.Craft.Value == c.key() || b.Former.Value == c.key() {
		place.Unit = cmp.Or(place.Unit, b.Place.Unit)
	}
	return place
}

// absence returns the place from which an ELT is missing, if the job's is one.
func (c *Craft) absence(place Place) *Absence {
	if c == nil {
		return nil
	}
	for i := range c.Absences {
		if c.Absences[i].Place.same(place) {
			return &c.Absences[i]
		}
	}
	return nil
}

// sold reports whether a job names another owner than the one that is known. "Lee, Ann" is Ann Lee.
func (o *Owner) sold(job *Subject) bool {
	sorted := func(name string) string {
		words := strings.Fields(strings.NewReplacer(",", " ", ".", " ").Replace(strings.ToUpper(name)))
		return strings.Join(slices.Sorted(slices.Values(words)), " ")
	}
	return differ(o.Name.Value, job.Owner) && differ(sorted(o.Name.Value), sorted(job.Owner))
}
