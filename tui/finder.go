package tui

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/history"
	"beaconbench/internal/order"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/text/prose"
)

// How a job's first box finds the aircraft, and how one of its beacons is picked.

// A finder is the state of that.
type finder struct {
	// matches end with the zero match, which takes the text for a new aircraft.
	matches list[match]
	// declaredNew is the text that has been taken so.
	declaredNew string
	// craft names the aircraft that has been found, and picked is the beacon that was put in the boxes for it.
	craft  string
	picked history.Beacon
}

func (f *finder) offer(matches []match) {
	if matches != nil {
		matches = append(matches, match{})
	}
	f.matches.set(matches)
}

// findsAircraft reports whether the job starts from what the records know, and not from a code.
func (s *orderScreen) findsAircraft() bool { return s.task.Has(bench.Examines | bench.Removes) }

// searchText returns what to look for in the records, if anything.
func (s *orderScreen) searchText() string {
	if text := s.box(order.Mark).value(); s.findsAircraft() && text != s.finder.declaredNew {
		return text
	}
	return ""
}

// isFinding reports whether the arrows and Enter are for the list of matches.
func (s *orderScreen) isFinding() bool { return s.isAt(order.Mark) && len(s.finder.matches.items) > 0 }

// isPicking reports whether the arrows are for the aircraft's beacons.
func (s *orderScreen) isPicking() bool {
	return s.isAt(order.Mark) && s.picksBeacon() && len(s.past.Page.Aboard) > 1
}

func (s *orderScreen) picksBeacon() bool { return s.findsAircraft() && !s.task.Has(bench.Installs) }

func (s *orderScreen) takeMatch() {
	switch m, _ := s.finder.matches.chosen(); {
	case m.craft.Name != "":
		s.putCraft(m.craft, m.beacon)
	case m.beacon.Number != 0:
		// A beacon on the shelf is known by its serial number.
		s.put(order.Mark, "")
		s.put(order.BeaconSerial, m.beacon.Serial.Value)
	default:
		s.finder.declaredNew = s.box(order.Mark).value()
	}
	s.finder.offer(nil)
}

// putCraft fills the form in for an aircraft or a vessel, and for one of its beacons if that is not the zero Beacon.
func (s *orderScreen) putCraft(craft history.Page, b history.Beacon) {
	s.put(order.Mark, craft.Mark)
	for name, prefix := range map[order.Name]string{order.MMSI: "MMSI ", order.CallSign: "call sign ", order.Address: "address "} {
		if value, ok := strings.CutPrefix(craft.Name, prefix); ok {
			s.put(name, value)
		}
	}
	if b.Number != 0 && !s.task.Has(bench.Installs) {
		s.finder.craft = craft.Name
		s.pick(b, len(craft.Aboard) > 1)
	}
}

// followCraft picks the first beacon of an aircraft that has just been found, unless the boxes say which.
// It reports whether the aircraft has changed.
func (s *orderScreen) followCraft() bool {
	page := &s.past.Page
	if page.Name == s.finder.craft {
		return false
	}
	s.finder.craft = page.Name
	typed := s.typed()
	described := typed[order.BeaconKind] != nil || typed[order.Unit] != nil || typed[order.BeaconSerial] != nil
	if s.picksBeacon() && len(page.Aboard) > 0 && !described {
		s.pick(page.Aboard[0], len(page.Aboard) > 1)
	}
	return true
}

// pick says in the boxes which beacon is meant. Its serial number is left to be
// read from its case or remembered, unless it only says which one is removed.
func (s *orderScreen) pick(b history.Beacon, amongOthers bool) {
	s.finder.picked = b
	kind, unit := cmp.Or(b.Place.Kind, beacon.Fixed), ""
	if kind == beacon.Fixed && !amongOthers && !s.task.Has(bench.Removes) {
		// With no other beacon to tell it from, nothing need be said.
		kind = ""
	}
	if b.Place.Unit > 1 {
		unit = strconv.Itoa(b.Place.Unit)
	}
	s.suggest(order.BeaconKind, string(kind))
	s.suggest(order.Unit, unit)
	if s.task.Has(bench.Removes) {
		s.suggest(order.BeaconSerial, b.Serial.Value)
	}
}

// pickedIndex returns the place of the job's beacon among the aircraft's, or -1.
func (s *orderScreen) pickedIndex() int {
	return slices.IndexFunc(s.past.Page.Aboard, func(b history.Beacon) bool {
		if picked := s.finder.picked.Number; picked != 0 {
			return b.Number == picked
		}
		return b.ID.Value.Matches(s.past.ID)
	})
}

func (s *orderScreen) pickNeighbour(step int) {
	aboard := s.past.Page.Aboard
	s.pick(aboard[min(max(s.pickedIndex()+step, 0), len(aboard)-1)], true)
}

// sequel returns what fills the cleared form in for another of the aircraft's beacons, if this visit has left one out.
func (s *orderScreen) sequel(done *bench.Record) func() {
	page, inspected := s.past.Page, append(slices.Clone(s.inspected), done)
	next := slices.IndexFunc(page.Aboard, func(b history.Beacon) bool {
		isDone := func(r *bench.Record) bool { return b.ID.Value.Matches(history.HexOf(r.IntendedID)) }
		return b.Number != s.finder.picked.Number && !slices.ContainsFunc(inspected, isDone)
	})
	sameCraft := prose.Key(page.Name) == prose.Key(done.Aircraft.String())
	return func() {
		if s.task.Has(bench.Periodic) && sameCraft && len(page.Aboard) > 1 && next >= 0 {
			s.putCraft(page, page.Aboard[next])
			s.put(order.WorkOrder, done.WorkOrder)
			s.put(order.TotalTime, done.TotalTime)
			s.inspected = inspected
		}
	}
}
