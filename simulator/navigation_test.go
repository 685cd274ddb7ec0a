package simulator

import (
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"beaconbench/frame"
	"beaconbench/internal/rig/feed"
)

// One beacon's self-test with and without 45°19'12"N 75°39'24"W, and that position as it is fed.
const (
	located   = "FFFED093C3C0FFEE2D697B0333B590C593D2"
	unlocated = "FFFED093C3C0FFEE7FDFFBF2837583E0FAA8"
	gga       = "$GPGGA,143005,4519.200,N,07539.400,W,1,08,0.9,114.0,M,-34.0,M,,*7B\r\n"
	rmc       = "$GPRMC,143005,A,4519.200,N,07539.400,W,000.0,000.0,150326,013.0,W*73\r\n"
	aviation  = "\x02AN 45 1920\rBW 075 3940\rC000\rD000\r\x03"
)

func selfTest(t *testing.T, s *Simulator) frame.Message {
	t.Helper()
	m, err := s.beacon.selfTestAlone()
	check(t, err)
	return m
}

func TestWhatTheNavigationInputTakes(t *testing.T) {
	for text, want := range map[string]string{
		gga: located, rmc: located, aviation: located, "\xff$GP" + gga: located,
		"\x02z00374\r\nAN 45 1920\r\nBW 075 3940\r\nS-----\r\n\x03": located,

		strings.Replace(gga, "4519", "4518", 1):                      unlocated,
		strings.Replace(gga, "*7B", "", 1):                           unlocated,
		strings.NewReplacer("W,1", "W,0", "7B", "7A").Replace(gga):   unlocated,
		strings.NewReplacer(",A,", ",V,", "*73", "*64").Replace(rmc): unlocated,
		strings.Replace(aviation, "1920", "6020", 1):                 unlocated,
		strings.Replace(aviation, "N 45", "N 95", 1):                 unlocated,
		strings.Replace(aviation, "D000", "S----N", 1):               unlocated,
		"\x02A- -- ----\rB- --- ----\r\x03":                          unlocated,
		aviation[1:]:                                                 unlocated,
	} {
		s := simulate(t, Config{Holds: parse(t, unlocated)})
		lead := s.Navigation()
		for _, c := range []byte(text) {
			_, err := lead.Write([]byte{c})
			check(t, err)
		}
		if got := selfTest(t, s); got.String() != want {
			t.Errorf("after %q it sent %v, want %s", text, got, want)
		}
	}
}

func TestAFeedFromAnywhereComesBackInTheBurst(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 6))
	for i := range 600 {
		holds := parse(t, codes[i%len(codes)]).WithSync(frame.SyncNormal)
		s := simulate(t, Config{Holds: holds})
		fed := frame.Position{Lat: frame.Degrees(random.Float64()*180 - 90), Lon: frame.Degrees(random.Float64()*360 - 180)}
		check(t, feed.Run(t.Context(), s.Navigation(), feed.Config{Format: []feed.Format{feed.NMEA, feed.Aviation}[i%2], Position: fed}, 1))
		m := selfTest(t, s)
		got, ok := m.Position()
		step := float64(holds.Resolution())
		off := max(math.Abs(float64(got.Lat-fed.Lat)), math.Abs(float64(got.Lon-fed.Lon)))
		if ok != (step > 0) || ok && off > step/2+0.005/60 || m.ID() != holds.ID() || m.BCH1() != frame.BCHOK || s.beacon.read() != holds {
			t.Errorf("%v, fed %v, sent %v from %v", holds, fed, m, got)
		}
	}
}

func TestTheMainPortTakesAFeed(t *testing.T) {
	s := simulate(t, Config{Holds: parse(t, unlocated)})
	conn := s.Dial()
	defer conn.Close()
	for range 2 { // The second is read only once the first has been dealt with.
		_, err := io.WriteString(conn, aviation)
		check(t, err)
	}
	if got := selfTest(t, s); got.String() != located {
		t.Errorf("it sent %v", got)
	}
}
