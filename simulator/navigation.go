package simulator

import (
	"bytes"
	"io"
	"io/fs"
	"math"
	"regexp"
	"strconv"
	"sync"

	"beaconbench/frame"
)

// Navigation returns a lead to the beacon's navigation input, which reads NMEA
// 0183 (GGA and RMC) and Aviation format. A position counts once the Write that
// completes it returns, and is in every later burst that has room for one.
func (s *Simulator) Navigation() io.WriteCloser { return &navigation{beacon: s.beacon} }

const (
	stx, etx = 0x02, 0x03
	// maxRecord is more than any sentence, or the text of any Aviation record.
	maxRecord = 1024
)

// A navigation is one lead to the navigation input.
type navigation struct {
	beacon *beacon

	mu     sync.Mutex
	record []byte // from its $ or STX; empty between records
	closed bool
}

func (n *navigation) Write(p []byte) (int, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.closed {
		return 0, fs.ErrClosed
	}
	for _, c := range p {
		n.take(c)
	}
	return len(p), nil
}

func (n *navigation) Close() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.closed = true
	return nil
}

func (n *navigation) take(c byte) {
	switch {
	case c == '$' || c == stx:
		n.record = append(n.record[:0], c)
	case len(n.record) == 0:
	case n.record[0] == '$' && (c == '\r' || c == '\n'):
		n.end(readSentence)
	case n.record[0] == stx && c == etx:
		n.end(readAviation)
	case len(n.record) == maxRecord:
		n.record = n.record[:0]
	default:
		n.record = append(n.record, c)
	}
}

func (n *navigation) end(read func([]byte) (frame.Position, bool)) {
	if p, ok := read(n.record[1:]); ok {
		n.beacon.locate(p)
	}
	n.record = n.record[:0]
}

var (
	// fixes match the sentences that state a valid fix.
	fixes = []*regexp.Regexp{
		regexp.MustCompile(`^G[A-Z]GGA,[^,]*,` + nmeaPlace + `,[1-9],`),
		regexp.MustCompile(`^G[A-Z]RMC,[^,]*,A,` + nmeaPlace + `,`),
	}
	itemA   = regexp.MustCompile(`(?:^|[\r\n])A([NS]) (\d\d) (\d\d)(\d\d)\r`)
	itemB   = regexp.MustCompile(`(?:^|[\r\n])B([EW]) (\d{3}) (\d\d)(\d\d)\r`)
	flagged = regexp.MustCompile(`(?:^|[\r\n])S....N\r`)
)

const nmeaPlace = `(\d\d)(\d\d(?:\.\d+)?),([NS]),(\d{3})(\d\d(?:\.\d+)?),([EW])`

func readSentence(text []byte) (frame.Position, bool) {
	body, given, _ := bytes.Cut(text, []byte("*"))
	sum, err := strconv.ParseUint(string(given), 16, 8)
	for _, c := range body {
		sum ^= uint64(c)
	}
	if err != nil || len(given) != 2 || sum != 0 {
		return frame.Position{}, false
	}
	for _, fix := range fixes {
		if f := fix.FindStringSubmatch(string(body)); f != nil {
			return onGlobe(angle(f[3], f[1], f[2]), angle(f[6], f[4], f[5]))
		}
	}
	return frame.Position{}, false
}

func readAviation(text []byte) (frame.Position, bool) {
	a, b := itemA.FindStringSubmatch(string(text)), itemB.FindStringSubmatch(string(text))
	if a == nil || b == nil || flagged.Match(text) {
		return frame.Position{}, false
	}
	return onGlobe(angle(a[1], a[2], a[3]+"."+a[4]), angle(b[1], b[2], b[3]+"."+b[4]))
}

// angle returns NaN for what is no angle.
func angle(side, degrees, minutes string) float64 {
	d, dErr := strconv.ParseFloat(degrees, 64)
	m, mErr := strconv.ParseFloat(minutes, 64)
	switch {
	case dErr != nil || mErr != nil || m >= 60:
		return math.NaN()
	case side == "S" || side == "W":
		return -(d + m/60)
	}
	return d + m/60
}

func onGlobe(lat, lon float64) (frame.Position, bool) {
	return frame.Position{Lat: frame.Degrees(lat), Lon: frame.Degrees(lon)}, math.Abs(lat) <= 90 && math.Abs(lon) <= 180
}

// overheard returns conn with all that is read from it also given to the
// navigation input, so that one port can serve for the feed as well.
func (s *Simulator) overheard(conn io.ReadWriter) io.ReadWriter {
	return struct {
		io.Reader
		io.Writer
	}{io.TeeReader(conn, s.Navigation()), conn}
}
