package feed

import (
	"fmt"
	"math"
	"strings"
	"time"

	"beaconbench/frame"
)

// A Format is a way of writing a position on a serial line.
type Format string

// The formats.
const (
	NMEA     Format = "nmea"
	Aviation Format = "aviation"
)

// ParseFormat returns the format with the given name, in any case.
func ParseFormat(name string) (Format, error) {
	switch strings.NewReplacer(" ", "", "-", "", "_", "").Replace(strings.ToLower(name)) {
	case "nmea", "nmea0183":
		return NMEA, nil
	case "aviation":
		return Aviation, nil
	}
	return "", unknownFormat(name)
}

func unknownFormat(name string) error {
	return fmt.Errorf("%q is not a position format; choose %s or %s", name, NMEA, Aviation)
}

// Baud returns the format's usual rate. Aircraft often run NMEA at 9600 instead.
func (f Format) Baud() int {
	if f == Aviation {
		return 9600
	}
	return 4800
}

func (c Config) record() string {
	switch {
	case c.Format == Aviation && c.CRLF:
		return aviationRecord(c.Position, "\r\n")
	case c.Format == Aviation:
		return aviationRecord(c.Position, "\r")
	case c.Now != nil:
		return nmeaRecord(c.Position, c.Now().UTC())
	}
	return nmeaRecord(c.Position, time.Now().UTC())
}

// aviationRecord is that of an aircraft at rest.
func aviationRecord(p frame.Position, end string) string {
	const stx, etx = "\x02", "\x03"
	item := func(letter string, a axis, angle frame.Degrees) string {
		side, degrees, hundredths := a.split(angle, 100)
		return fmt.Sprintf("%s%c %0*d %04d%s", letter, side, a.width, degrees, hundredths, end)
	}
	return stx + item("A", latitude, p.Lat) + item("B", longitude, p.Lon) + "C000" + end + "D000" + end + etx
}

// nmeaRecord has both GGA and RMC, since few makers say which they read. The
// satellites, height and variation are nominal: those of some good fix.
func nmeaRecord(p frame.Position, now time.Time) string {
	field := func(a axis, angle frame.Degrees) string {
		side, degrees, thousandths := a.split(angle, 1000)
		return fmt.Sprintf("%0*d%02d.%03d,%c", a.width, degrees, thousandths/1000, thousandths%1000, side)
	}
	clock, place := now.Format("150405"), field(latitude, p.Lat)+","+field(longitude, p.Lon)
	return sentence("GPGGA,"+clock+","+place+",1,08,0.9,114.0,M,-34.0,M,,") +
		sentence("GPRMC,"+clock+",A,"+place+",000.0,000.0,"+now.Format("020106")+",013.0,W")
}

func sentence(body string) string {
	var sum byte
	for _, c := range []byte(body) {
		sum ^= c
	}
	return fmt.Sprintf("$%s*%02X\r\n", body, sum)
}

// split gives an angle as whole degrees and parts of a minute. It rounds first,
// so that 59.9999 minutes carry into the degrees.
func (a axis) split(angle frame.Degrees, perMinute int) (side byte, degrees, parts int) {
	perDegree := 60 * perMinute
	total := int(math.Round(math.Abs(float64(angle)) * float64(perDegree)))
	if side = a.sides[0]; angle < 0 && total > 0 {
		side = a.sides[1]
	}
	return side, total / perDegree, total % perDegree
}
