package bench

import (
	"fmt"
	"math"

	"beaconbench/frame"
)

func checkPosition(e *evidence, m frame.Message) finding {
	got, located := m.Position()
	switch {
	case e.Fed == nil:
		return finding{}
	case m.Resolution() == 0:
		return found(Warned, "Not compared: no position can be read from this message.")
	case !located:
		return found(Warned, "Not compared: the burst has the default position, as an ordinary self-test does. "+
			"Run the beacon's GNSS self-test; if that has none either, check the wiring and the format.")
	case e.OwnFix:
		return judgeFix(m, got, *e.Fed)
	case !withinSteps(got, *e.Fed, m.Resolution()):
		return found(Failed, "The burst's position is %s, but %s was sent to the beacon. "+
			"Check the navigation input, and whether the beacon has its own GNSS fix.", got, e.Fed)
	}
	return found(Passed, "%s matches the position sent to the beacon, within the protocol's resolution.", got)
}

func withinSteps(got, fed frame.Position, step frame.Degrees) bool {
	// The feed itself is rounded to a hundredth of a minute.
	tolerance := float64(step) + 0.005/60
	north := float64(got.Lat - fed.Lat)
	east := math.Remainder(float64(got.Lon-fed.Lon), 360)
	return math.Abs(north) <= tolerance && math.Abs(east) <= tolerance
}

// judgeFix holds a position that the beacon found for itself against the true one.
func judgeFix(m frame.Message, got, known frame.Position) finding {
	// C/S T.018 4.5.5.2 holds 95 % of the time. A fix that keeps to it is all but never this many times as far out.
	const unlucky = 2.5
	limit, basis := accuracy(m, known)
	off := distance(got, known)
	switch {
	case off <= limit:
		return found(Passed, "%s is %s from the known position; the limit is %s (%s).", got, off, limit, basis)
	case m.Protocol() == frame.SecondGeneration && off <= unlucky*limit:
		return found(Warned, "%s is %s from the known position, and 19 fixes in 20 must be within %s (%s). "+
			"Repeat the GNSS self-test under a clear sky.", got, off, limit, basis)
	}
	return found(Failed, "The burst's position is %s, which is %s from the known position %s; the limit is %s (%s). "+
		"Check that position, and repeat the GNSS self-test under a clear sky.", got, off, known, limit, basis)
}

// accuracy returns how far from the truth the position in m may lie, at a place.
func accuracy(m frame.Message, at frame.Position) (limit metres, basis string) {
	const offsetStep, userStep = 4.0 / 3600, 1.0 / 15
	step := m.Resolution()
	limit, basis = 500, "C/S T.001 4.5.5"
	switch {
	case m.Protocol() == frame.SecondGeneration:
		return 30, "C/S T.018 4.5.5.2"
	case step == userStep:
		return 5250, basis
	case m.Protocol() == frame.ELTDT:
		limit = 200
	}
	if step > offsetStep {
		// The fix is rounded to the nearest step, each way.
		towardEquator := frame.Degrees(math.Copysign(float64(step/2), float64(at.Lat)))
		limit += distance(frame.Position{Lat: at.Lat}, frame.Position{Lat: at.Lat - towardEquator, Lon: step / 2})
		basis += ", allowing for a burst that has only a coarse position"
	}
	return limit, basis
}

type metres float64

func (m metres) String() string {
	if m >= 1000 {
		return fmt.Sprintf("%g km", math.Round(float64(m)/10)/100)
	}
	return fmt.Sprintf("%.0f m", float64(m))
}

// distance is along the great circle, which is within 0.6 % of that on WGS 84.
func distance(a, b frame.Position) metres {
	const earthRadius = 6_371_009
	radians := func(d frame.Degrees) float64 { return float64(d) * math.Pi / 180 }
	north, east := math.Sin(radians(b.Lat-a.Lat)/2), math.Sin(radians(b.Lon-a.Lon)/2)
	haversine := north*north + math.Cos(radians(a.Lat))*math.Cos(radians(b.Lat))*east*east
	return metres(2 * earthRadius * math.Asin(math.Sqrt(min(haversine, 1))))
}
