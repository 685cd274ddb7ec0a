package feed

import (
	"context"
	"errors"
	"io"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"beaconbench/frame"
)

// sample is 45°19'12"N 75°39'24"W.
var sample = frame.Position{Lat: 45 + 19.2/60, Lon: -(75 + 39.4/60)}

func first(t *testing.T, cfg Config) string {
	t.Helper()
	var sent strings.Builder
	if err := Run(t.Context(), &sent, cfg, 1); err != nil {
		t.Fatal(err)
	}
	return sent.String()
}

func TestTheReferenceRecords(t *testing.T) {
	now := func() time.Time { return time.Date(2026, 3, 15, 16, 30, 5, 0, time.FixedZone("", 2*3600)) }
	for want, cfg := range map[string]Config{
		"\x02AN 45 1920\rBW 075 3940\rC000\rD000\r\x03":         {Format: Aviation, Position: sample},
		"\x02AN 45 1920\r\nBW 075 3940\r\nC000\r\nD000\r\n\x03": {Format: Aviation, Position: sample, CRLF: true},
		"$GPGGA,143005,4519.200,N,07539.400,W,1,08,0.9,114.0,M,-34.0,M,,*7B\r\n" +
			"$GPRMC,143005,A,4519.200,N,07539.400,W,000.0,000.0,150326,013.0,W*73\r\n": {Format: NMEA, Position: sample, Now: now},
	} {
		if got := first(t, cfg); got != want {
			t.Errorf("sent %q, want %q", got, want)
		}
	}
}

func TestRoundingCarriesAndZerosStay(t *testing.T) {
	for _, c := range []struct {
		lat, lon       frame.Degrees
		nmea, aviation string
	}{
		{9 + 59.9999/60, -(99 + 59.9999/60), ",1000.000,N,10000.000,W,", "AN 10 0000\rBW 100 0000\r"},
		{-(1 + 59.997/60), 2 + 0.05/60, ",0159.997,S,00200.050,E,", "AS 02 0000\rBE 002 0005\r"},
		{-1e-9, -0.5, ",0000.000,N,00030.000,W,", "AN 00 0000\rBW 000 3000\r"},
		{-90, 180, ",9000.000,S,18000.000,E,", "AS 90 0000\rBE 180 0000\r"},
	} {
		for format, want := range map[Format]string{NMEA: c.nmea, Aviation: c.aviation} {
			if got := first(t, Config{Format: format, Position: frame.Position{Lat: c.lat, Lon: c.lon}}); !strings.Contains(got, want) {
				t.Errorf("%v, %v: sent %q, want %q in it", c.lat, c.lon, got, want)
			}
		}
	}
}

func TestParsePosition(t *testing.T) {
	for _, text := range []string{
		"45.32,-75.656667", " +45.32 , −75.656667 ", "45.32 -75.656667", "45.32n,75.656667w", "N45.32 W75.656667",
		`45°19'12"N 75°39'24"W`, "45 19 12 N, 75 39 24 W", "N 45 19.2 W 075 39.4", "45:19:12;-75:39:24", sample.String(),
	} {
		if p, err := ParsePosition(text); err != nil || math.Hypot(float64(p.Lat-sample.Lat), float64(p.Lon-sample.Lon)) > 1e-6 {
			t.Errorf("%q gave %v, %v", text, p, err)
		}
	}
	if p, err := ParsePosition("-0 30,0 15 E"); p != (frame.Position{Lat: -0.5, Lon: 0.25}) {
		t.Errorf("half a degree south gave %v, %v", p, err)
	}
	for text, want := range map[string]string{
		"": "not LAT,LON", "45.32": "not LAT,LON", "45,32,75,65": "decimal points", "1, 2, 3": "not LAT,LON",
		"NaN,0": "latitude cannot be read", "0,1e2": "longitude cannot be read", "45.5 10,0": "cannot be read",
		"91,0": "at most 90", "90 0 1,0": "at most 90", "0,-180.1": "at most 180", "45 60,0": "under 60",
		"75W,45N": "latitude comes first", "-45S,0": "one sign or one letter",
	} {
		if p, err := ParsePosition(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, %v; want %q", text, p, err, want)
		}
	}
}

func TestParseFormat(t *testing.T) {
	for name, baud := range map[string]int{"NMEA-0183": 4800, "nmea": 4800, "Aviation": 9600} {
		if f, err := ParseFormat(name); err != nil || f.Baud() != baud {
			t.Errorf("%s: %d baud, %v", name, f.Baud(), err)
		}
	}
	if _, err := ParseFormat("arinc"); err == nil || !strings.Contains(err.Error(), "nmea or aviation") {
		t.Errorf("got %v", err)
	}
}

// A tally is a port that takes as many records as it has room for.
type tally chan struct{}

var errPulled = errors.New("pulled")

func (t tally) Write(p []byte) (int, error) {
	select {
	case t <- struct{}{}:
		return len(p), nil
	default:
		return 0, errPulled
	}
}

func TestOneRecordAtOnceAndThenOneASecond(t *testing.T) {
	for room, want := range map[int]error{10: nil, 2: errPulled} {
		synctest.Test(t, func(t *testing.T) {
			port := make(tally, room)
			stop, err := Start(t.Context(), port, Config{Format: NMEA})
			if err != nil || len(port) != 1 {
				t.Fatalf("%d records at the start, %v", len(port), err)
			}
			time.Sleep(3500 * time.Millisecond)
			err = stop()
			time.Sleep(time.Minute)
			if !errors.Is(err, want) || !errors.Is(stop(), want) || len(port) != min(room, 4) {
				t.Errorf("%d records, %v", len(port), err)
			}
		})
	}
}

func TestWhatCannotStart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		unread, stuck := io.Pipe()
		defer unread.Close()
		for want, c := range map[string]struct {
			port io.Writer
			cfg  Config
		}{
			"not a position format": {io.Discard, Config{}},
			"not NaN":               {io.Discard, Config{Format: NMEA, Position: frame.Position{Lon: frame.Degrees(math.NaN())}}},
			"pulled":                {make(tally), Config{Format: NMEA}},
			"accepted no data":      {stuck, Config{Format: NMEA}},
		} {
			if _, err := Start(context.Background(), c.port, c.cfg); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	})
}
