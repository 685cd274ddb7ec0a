package history

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/prose"
)

// A Page is all that is known of one craft.
type Page struct {
	Craft
	Aboard []Beacon
	Due    []DueItem
}

// A Located is a beacon with where it is now.
type Located struct {
	Beacon
	// On names the craft that it is on, and Left the one that it was last on. Either may be "".
	On, Left string
}

// Page returns the page of the craft with a mark, MMSI, call sign or address, whatever its case and hyphens.
func (s *State) Page(name string) (Page, bool) {
	var c *Craft
	for _, prefix := range []string{"", "MMSI", "call sign", "address"} {
		c = cmp.Or(c, s.Crafts[prose.Key(prefix+name)])
	}
	if c == nil {
		return Page{}, false
	}
	return s.page(c), true
}

func (s *State) page(c *Craft) Page {
	p := Page{Craft: *c, Due: soonestFirst(s.appendCraftDue(nil, c))}
	p.Beacons = nil
	p.Absences, p.Upkeep = slices.Clone(c.Absences), c.Upkeep.clone()
	for _, n := range c.Beacons {
		p.Aboard = append(p.Aboard, s.beacon(n).clone())
	}
	// The fixed ELT comes first.
	slices.SortStableFunc(p.Aboard, func(a, b Beacon) int {
		kind := func(b Beacon) string { return strings.TrimPrefix(string(b.Place.Kind), "fixed") }
		return cmp.Or(cmp.Compare(kind(a), kind(b)), max(a.Place.Unit, 1)-max(b.Place.Unit, 1))
	})
	return p
}

func (s *State) locate(b *Beacon) Located {
	l := Located{Beacon: b.clone()}
	if c := s.Crafts[b.Craft.Value]; c != nil {
		l.On = c.Name
	} else if c := s.Crafts[b.Former.Value]; c != nil {
		l.Left = c.Name
	}
	return l
}

// Search returns the crafts whose name, owner, phone, e-mail or type holds some text, in the order
// of their names, and the beacons whose serial number or ID does. Blank text finds every craft, and
// the beacons that are in none.
func (s *State) Search(text string) (crafts []Page, beacons []Located) {
	key := prose.Key(text)
	holds := func(values ...string) bool {
		return slices.ContainsFunc(values, func(value string) bool { return strings.Contains(prose.Key(value), key) })
	}
	for _, c := range s.Crafts {
		if o := c.Owner; holds(c.Name, o.Name.Value, o.Phone.Value, o.Email.Value, c.Type.Value, c.VesselName.Value) {
			crafts = append(crafts, s.page(c))
		}
	}
	slices.SortFunc(crafts, func(a, b Page) int { return cmp.Compare(a.Name, b.Name) })
	for _, b := range s.Beacons {
		exists := b.Craft.Known() || b.Serial.Known() || b.traceable()
		if exists && (key != "" || !b.Craft.Known()) && holds(b.Serial.Value, string(b.ID.Value)) {
			beacons = append(beacons, s.locate(b))
		}
	}
	return crafts, beacons
}

// Title returns the beacon's maker, model and serial number, as far as they are known.
func (b *Beacon) Title() string {
	return strings.Join(strings.Fields(b.Maker.Value+" "+b.Model.Value+" "+b.Serial.Value), " ")
}

// String returns the place in words, as in "survival ELT, unit 2".
func (p Place) String() string {
	title := cmp.Or(p.Kind, beacon.Fixed).Title()
	if p.Unit > 1 {
		return fmt.Sprintf("%s, unit %d", title, p.Unit)
	}
	return title
}

// Where says in words where the beacon is.
func (l *Located) Where() string {
	switch {
	case l.On != "":
		return fmt.Sprintf("on %s (record %d)", l.On, l.Craft.Record)
	case l.Left != "":
		return fmt.Sprintf("on the shelf, removed from %s (record %d)", l.Left, l.Former.Record)
	case l.Holder.Name.Known():
		return "not in an aircraft, with " + l.Holder.Name.Value
	}
	return "on the shelf"
}

// Standing says in a few words what is most pressing about the craft.
func (p *Page) Standing() string {
	switch {
	case p.Closed.Known():
		return "closed"
	case len(p.Defects) > 0:
		return "NOW, failed: " + p.Defects[0].What
	case len(p.Absences) > 0:
		return "no ELT since " + string(p.Absences[0].Since)
	case len(p.Due) > 0:
		return fmt.Sprintf("%s, %s", p.Due[0].Date, p.Due[0].Kind)
	}
	return ""
}
