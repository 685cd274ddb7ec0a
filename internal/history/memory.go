package history

import (
	"cmp"
	"slices"

	"beaconbench/frame"
	"beaconbench/internal/rules/beacon"
)

// A Memory is what is known that bears on one job.
type Memory struct {
	// These are the craft's. Owner is blank if the job names another, and Seller is then the former one.
	Owner         Owner
	Seller        Fact[string]
	Type, Country Fact[string]
	VesselName    Fact[string]
	Address       Fact[frame.Address]
	// Checklist is the one to which the craft was last inspected.
	Checklist string
	// Aboard are the craft's beacons, and Absence is set if the job's place has none.
	Aboard  []Beacon
	Absence Absence

	// Beacon is the job's own. It is the zero Beacon if that is new, or if it is not clear which it is.
	Beacon Beacon
	// OnBoard is set if it is on the job's craft, and Returns if that is the craft which it last left.
	OnBoard, Returns bool
	// Defects are those that are open on it, if it is on board.
	Defects []Defect
	// Carrier names the craft that it is on.
	Carrier string
	// From names any other craft on which it was last.
	From Fact[string]
	// Kind is what it is carried as, if that was said.
	Kind Fact[beacon.Kind]
	// Registered and Renewal are set only if they hold for this craft, this owner and this ID.
	Registered Fact[HexID]
	Renewal    Fact[Due]

	// Replaces is the beacon whose place it takes, and Twin another that has the same ID.
	Replaces, Twin Beacon
	// Bench is the ID with which it, or the beacon meant for its place, last passed on the bench.
	Bench Fact[HexID]
	// ReportUsed is the record that had the same report, if any had.
	ReportUsed int
}

// Recall returns what is known of a job's craft and beacon.
func (s *State) Recall(job Subject) Memory {
	s.ready()
	m := Memory{ReportUsed: s.Reports[job.Report]}
	c := s.craftOf(&job)
	b := s.beaconOf(&job, c)
	if c != nil {
		s.recallCraft(&m, &job, c, b)
	}
	if b != nil {
		s.recallBeacon(&m, &job, c, b)
	}
	twins := where(s.holders(job.ID), func(other *Beacon) bool {
		return other != b && other.Serial.Known() && !other.ID.Listed
	})
	if len(twins) > 0 {
		m.Twin = twins[len(twins)-1].clone()
	}
	return m
}

func (s *State) recallCraft(m *Memory, job *Subject, c *Craft, b *Beacon) {
	m.recallOwner(&c.Owner, job)
	m.Type, m.Country, m.Address, m.VesselName = c.Type, c.Country, c.Address, c.VesselName
	if len(c.Inspections) > 0 {
		latest := slices.MaxFunc(c.Inspections, func(a, b Inspection) int { return a.Due.Record - b.Due.Record })
		m.Checklist = latest.Due.Value.Checklist
	}
	for _, n := range c.Beacons {
		m.Aboard = append(m.Aboard, s.beacon(n).clone())
	}
	var former *Beacon
	if absence := c.absence(s.placeOf(job, c, b)); absence != nil {
		m.Absence, former = *absence, s.beacon(absence.Beacon)
	}
	if displaced := s.displaced(job, c, b); len(displaced) > 0 {
		former = displaced[0]
		// A dongle may have changed the ID since, so that only the place shows it to be the same beacon.
		if !former.Serial.Known() || job.Serial == "" {
			m.Bench = former.Bench
		}
	}
	if former != nil && former != b {
		m.Replaces = former.clone()
	}
}

func (m *Memory) recallOwner(o *Owner, job *Subject) {
	if o.sold(job) {
		m.Seller = o.Name
	} else {
		m.Owner = *o
	}
}

func (s *State) recallBeacon(m *Memory, job *Subject, c *Craft, b *Beacon) {
	m.Beacon, m.Bench = b.clone(), cmp.Or(b.Bench, m.Bench)
	m.Carrier = s.locate(b).On
	last := cmp.Or(b.Craft, b.Former)
	onCraft := job.Craft != "" || c != nil
	m.OnBoard = c != nil && b.Craft.Value == c.key()
	m.Returns = c != nil && !m.OnBoard && last.Value == c.key()
	if onCraft && last.Known() && last.Value != c.key() {
		m.From = Fact[string]{Value: s.Crafts[last.Value].Name, Record: last.Record}
	}
	if !onCraft && !b.Craft.Known() {
		m.recallOwner(&b.Holder, job)
	}
	if m.OnBoard {
		m.Kind = b.Kind
		m.Defects = slices.DeleteFunc(slices.Clone(c.Defects), func(d Defect) bool { return d.Beacon != b.Number })
	}
	if m.Seller.Known() || m.From.Known() || !b.ID.Value.Matches(job.ID) {
		return
	}
	m.Renewal = b.Renewal
	if m.OnBoard {
		m.Registered = b.Registered
	}
}

func (b *Beacon) clone() Beacon {
	c := *b
	c.Dates, c.Samples = slices.Clone(b.Dates), slices.Clone(b.Samples)
	c.Unmended, c.Upkeep = slices.Clone(b.Unmended), b.Upkeep.clone()
	return c
}

func (u Upkeep) clone() Upkeep {
	return Upkeep{Inspections: slices.Clone(u.Inspections), Defects: slices.Clone(u.Defects)}
}

// LastPass returns the last real pass of an ID, and the record that has since found another in that beacon, if any has.
func (s *State) LastPass(id HexID) (pass Pass, recodedBy int) {
	pass = s.Passes[id.short()]
	if !pass.ID.Matches(id) {
		return Pass{}, 0
	}
	if b := s.beacon(pass.Beacon); !b.ID.Value.Matches(id) {
		recodedBy = b.ID.Record
	}
	return pass, recodedBy
}

// Holder returns a beacon that has an ID, and another serial number than the one given.
func (s *State) Holder(id HexID, serial string) (Located, bool) {
	s.ready()
	for _, b := range slices.Backward(s.holders(id)) {
		if b.Serial.Known() && !b.ID.Listed && (serial == "" || differ(b.Serial.Value, serial)) {
			return s.locate(b), true
		}
	}
	return Located{}, false
}
