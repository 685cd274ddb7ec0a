package frame

import (
	"errors"
	"fmt"
	"math"
)

// Degrees is an angle. North and east are positive.
type Degrees float64

// A Position is a place on WGS 84.
type Position struct {
	Lat Degrees `json:"lat"`
	Lon Degrees `json:"lon"`
}

// String returns the position in degrees, minutes and seconds.
func (p Position) String() string { return sexagesimal(p.Lat, "NS") + " " + sexagesimal(p.Lon, "EW") }

func sexagesimal(d Degrees, hemispheres string) string {
	s := int(math.Round(math.Abs(float64(d)) * 3600))
	return fmt.Sprintf("%d°%02d'%02d\"%c", s/3600, s/60%60, s%60, hemispheres[bitOf(math.Signbit(float64(d)))])
}

// Position returns the position in the message. There is none in an ID, in a
// message with the default bits, or where the bits that hold it cannot be trusted.
func (m Message) Position() (Position, bool) {
	coarse, fine := m.positionHeld()
	if !coarse {
		return Position{}, false
	}
	g := m.identity.family.grid
	lat, latOK := g.read(&m.bits, g.latitude(), fine)
	lon, lonOK := g.read(&m.bits, g.longitude(), fine)
	if !latOK || !lonOK {
		return Position{}, false
	}
	return Position{lat, lon}, true
}

// Resolution returns the step in which the message states a position, or zero
// if it has no room for one.
func (m Message) Resolution() Degrees {
	switch coarse, fine := m.positionHeld(); {
	case !coarse:
		return 0
	case fine:
		return offsetStep / 3600.0
	default:
		return 1 / Degrees(m.identity.family.grid.perDegree)
	}
}

// positionHeld reports whether m has trustworthy coarse position fields, and offsets.
func (m *Message) positionHeld() (coarse, fine bool) {
	if m.IsZero() || m.IDOnly() || m.bch1 == BCHBad || m.identity.family.grid == nil {
		return false, false
	}
	g := m.identity.family.grid
	trusted := func(s span) bool { return m.holds(s) && (m.second || s.to <= idBits.to || m.bch2 != BCHBad) }
	fields := m.rest().fields
	for i := range fields {
		switch s := fields[i].span(); s {
		case g.lon:
			coarse = trusted(s)
		case g.lonOffset:
			fine = trusted(s)
		}
	}
	return coarse, fine
}

// WithPosition returns the message that the same beacon would send from p.
func (m Message) WithPosition(p Position) (Message, error) {
	if !(math.Abs(float64(p.Lat)) <= 90 && math.Abs(float64(p.Lon)) <= 180) {
		return Message{}, fmt.Errorf("position %v, %v is out of range: latitude goes up to 90 and longitude to 180", float64(p.Lat), float64(p.Lon))
	}
	coarse, fine := m.positionHeld()
	if !coarse {
		return Message{}, errors.New("this message has no room for a position")
	}
	w, g := m.bits, m.identity.family.grid
	g.write(&w, g.latitude(), p.Lat, fine)
	g.write(&w, g.longitude(), p.Lon, fine)
	return m.sealed(w), nil
}
