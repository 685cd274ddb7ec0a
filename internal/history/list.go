package history

import (
	"fmt"
	"hash/fnv"
	"slices"

	"beaconbench/internal/text/prose"
)

// A row of a customer list fills in what no job has said. It never vouches for an ID.

func (c *change) list() {
	if c.HasListed(c.Event) {
		return
	}
	c.describeCraft()
	if c.craft == nil {
		return
	}
	c.noteListing(c.Event)
	namesBeacon := c.ID != "" || c.Serial != "" || c.Model != "" || c.Battery != ""
	switch b := c.subject; {
	case b != nil && b.Craft.Value == c.craft.key():
		c.describeListed()
	case b != nil && !b.Craft.Listed, !namesBeacon, c.contradicted():
		c.subject = nil
	default:
		// Of two rows that claim one beacon, either may be the slip, so each aircraft keeps its dates.
		c.subject = nil
		// A list that names no places has a row for each of an aircraft's beacons, so none displaces another.
		c.describeListed()
		c.subject.Craft.take(c.craft.key(), c.Event)
		c.craft.Beacons = append(c.craft.Beacons, c.subject.Number)
	}
	c.noteDates()
}

func (c *change) describeListed() {
	c.describeBeacon()
	c.subject.ID.take(c.ID, c.Event)
	c.index(c.subject)
}

// contradicted reports whether jobs have shown the row's place to hold another beacon, or none.
func (c *change) contradicted() bool {
	shown := func(b *Beacon) bool { return !b.Craft.Listed }
	return c.craft.absence(c.place) != nil || slices.ContainsFunc(c.displaced(&c.Subject, c.craft, c.subject), shown)
}

// digest tells one row of a list from another.
func (e *Event) digest() uint64 {
	h := fnv.New64a()
	fmt.Fprintf(h, "%q %v %v", []string{
		prose.Key(e.Craft), prose.Key(e.Owner), e.Phone, e.Email, e.CraftType,
		string(e.ID), e.Maker, e.Model, e.Serial, string(e.Battery),
	}, e.Place, e.Dates)
	return h.Sum64()
}

// HasListed reports whether a row of a customer list has been taken before, just as it is.
func (s *State) HasListed(e *Event) bool { return s.Listings[e.digest()] }

func (s *State) noteListing(e *Event) {
	s.ready()
	s.Listings[e.digest()] = true
}
