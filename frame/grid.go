package frame

import (
	"fmt"
	"math"
)

// A grid says how a family of protocols holds a position.
//
// A coarse field is a hemisphere flag, whole degrees, and stepBits of steps.
// An offset field is a sign, minutes, and four bits of seconds divided by four.
type grid struct {
	lat, lon             span
	stepBits, perDegree  int
	noLat, noLon         uint64 // the coarse fields of a beacon that has no position
	latOffset, lonOffset span
	offsetMinutes        uint64 // the most that an offset may hold
}

// C/S T.001 A3.3.4 to A3.3.8.
var (
	userGrid = grid{
		lat: span{108, 119}, lon: span{120, 132}, stepBits: 4, perDegree: 15,
		noLat: 0b0_1111111_0000, noLon: 0b0_11111111_0000,
	}
	standardGrid = grid{
		lat: span{65, 74}, lon: span{75, 85}, stepBits: 2, perDegree: 4,
		noLat: 0b0_111111111, noLon: 0b0_1111111111,
		latOffset: span{113, 122}, lonOffset: span{123, 132}, offsetMinutes: 30,
	}
	nationalGrid = grid{
		lat: span{59, 71}, lon: span{72, 85}, stepBits: 5, perDegree: 30,
		noLat: 0b0_1111111_00000, noLon: 0b0_11111111_00000,
		latOffset: span{113, 119}, lonOffset: span{120, 126}, offsetMinutes: 3,
	}
	halfDegreeGrid = grid{
		lat: span{67, 75}, lon: span{76, 85}, stepBits: 1, perDegree: 2,
		noLat: 0b0_11111111, noLon: 0b0_111111111,
		latOffset: span{115, 123}, lonOffset: span{124, 132}, offsetMinutes: 15,
	}
)

const (
	offsetStep = 4      // seconds of arc
	noSeconds  = 0b1111 // means "no offset", which is not an offset of zero
)

// An axis is latitude or longitude on a grid.
type axis struct {
	coarse, offset span
	none           uint64
	limit          float64 // in seconds of arc
	hemispheres    string
}

func (g *grid) latitude() axis  { return axis{g.lat, g.latOffset, g.noLat, 90 * 3600, "NS"} }
func (g *grid) longitude() axis { return axis{g.lon, g.lonOffset, g.noLon, 180 * 3600, "EW"} }

// clear puts the default in place of the coarse position.
func (g *grid) clear(w *word) {
	w.set(g.lat, g.noLat)
	w.set(g.lon, g.noLon)
}

// magnitude returns a coarse field in seconds of arc, and whether it is on the globe.
func (g *grid) magnitude(a axis, n uint64) (float64, bool) {
	degrees, steps := n&ones(a.coarse.width()-1)>>g.stepBits, n&ones(g.stepBits)
	seconds := float64(degrees*3600) + float64(steps*3600)/float64(g.perDegree)
	return seconds, steps < uint64(g.perDegree) && seconds <= a.limit
}

// offset returns an offset field in seconds of arc, and whether it holds one.
func (g *grid) offset(r raw) (float64, bool) {
	minutes, quarters := r.n&ones(r.width-1)>>4, r.n&15
	seconds := float64(minutes*60 + quarters*offsetStep)
	if r.n>>(r.width-1) == 0 {
		seconds = -seconds
	}
	return seconds, quarters != noSeconds && minutes <= g.offsetMinutes
}

// read adds the offset to the magnitude, and only then applies the hemisphere (A3.3.1).
func (g *grid) read(w *word, a axis, fine bool) (Degrees, bool) {
	seconds, ok := g.magnitude(a, w.get(a.coarse))
	if fine {
		if offset, held := g.offset(raw{w.get(a.offset), a.offset.width()}); held {
			seconds += offset
		}
	}
	ok = ok && seconds <= a.limit
	if w.bit(a.coarse.from) && seconds != 0 {
		seconds = -seconds
	}
	return Degrees(seconds / 3600), ok
}

// write rounds the coarse value and the fine one separately, halves upward (A3.3.1).
func (g *grid) write(w *word, a axis, d Degrees, fine bool) {
	// The nudge keeps a true half from falling short through binary arithmetic.
	seconds := math.Abs(float64(d))*3600 + 1e-7
	steps, perDegree := uint64(math.Round(seconds*float64(g.perDegree)/3600)), uint64(g.perDegree)
	w.set(a.coarse, bitOf(d < 0)<<(a.coarse.width()-1)|steps/perDegree<<g.stepBits|steps%perDegree)
	if fine {
		offset := int(math.Round(seconds/offsetStep))*offsetStep - int(steps*3600/perDegree)
		size := uint64(max(offset, -offset))
		w.set(a.offset, bitOf(offset >= 0)<<(a.offset.width()-1)|size/60<<4|size%60/offsetStep)
	}
}

func (g *grid) coarseFields() []field {
	return []field{
		{g.lat.from, g.lat.to, "Latitude", g.coarseCodec(g.latitude())},
		{g.lon.from, g.lon.to, "Longitude", g.coarseCodec(g.longitude())},
	}
}

func (g *grid) coarseCodec(a axis) codec {
	return codec{
		explain: func(r raw) string {
			if r.n == a.none {
				return "default (no position)"
			}
			seconds, _ := g.magnitude(a, r.n)
			if r.n>>(r.width-1) == 1 {
				seconds = -seconds
			}
			return sexagesimal(Degrees(seconds/3600), a.hemispheres)
		},
		check: func(r raw) oddity {
			if _, ok := g.magnitude(a, r.n); !ok && r.n != a.none {
				return fault("is out of range, and is not the default")
			}
			return oddity{}
		},
	}.starting(a.none)
}

func (g *grid) offsetFields() []field {
	none := 1<<(g.latOffset.width()-1) | uint64(noSeconds)
	offset := codec{
		explain: func(r raw) string {
			if r.n&15 == noSeconds {
				return "default (no offset)"
			}
			return fmt.Sprintf("%c%d'%02d\"", "-+"[r.n>>(r.width-1)], r.n&ones(r.width-1)>>4, r.n&15*offsetStep)
		},
		check: func(r raw) oddity {
			switch _, ok := g.offset(r); {
			case ok || r.n == none:
				return oddity{}
			case r.n&15 == noSeconds:
				return warning("says no offset, but is not the default pattern")
			}
			return fault("is out of range")
		},
	}.starting(none)
	return []field{
		{g.latOffset.from, g.latOffset.to, "Latitude offset", offset},
		{g.lonOffset.from, g.lonOffset.to, "Longitude offset", offset},
	}
}
