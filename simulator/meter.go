package simulator

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"beaconbench/device"
)

// The meters are behind a pad of this many decibels, and their beacon's homer gives this many dBm.
const meterPad, homerPower = 40, 20

// A powerMeter is an analyser or a power sensor on the beacon's antenna socket.
type powerMeter struct {
	dialect Dialect

	mu sync.Mutex
	// start and stop are the span, in hertz.
	start, stop float64
	// tested is when the last self-test was, and cleared when the hold last was.
	tested, cleared  time.Time
	frequency, power float64
	// frozen is set while a tinySA shows an old peak, and settings are an analyser's.
	frozen   bool
	settings map[string]string
}

// The settings of an analyser that bear on its trace, by the end of their commands.
const format, offset, preamplifier, trigger, autoSweep = "DATA", "OFFS", "STAT", "SOUR", "AUTO"

var setting = regexp.MustCompile(`^:(?:FORM:TRAC|DISP:.*:RLEV|SENS:POW:RF:GAIN|TRIG:SEQ|SENS:SWE:TIME):([A-Z]+)(\?| \S+)$`)

func newMeter(d Dialect, leftOver bool) *powerMeter {
	p := &powerMeter{dialect: d, frozen: leftOver && d == tinySA}
	p.settings = map[string]string{format: "ASC", offset: "0", preamplifier: "OFF", trigger: "IMM", autoSweep: "ON"}
	if leftOver && d != tinySA {
		p.settings = map[string]string{format: "REAL,32", offset: "40", preamplifier: "ON", trigger: "EXT", autoSweep: "OFF"}
	}
	return p
}

func (p *powerMeter) hear(b device.Burst) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.tested = time.Now()
	for _, m := range b.Measurements {
		switch m.Quantity { //nolint:exhaustive // a meter sees no more
		case device.Power:
			p.power = m.Value
		case device.Frequency:
			p.frequency = m.Value
		}
	}
}

// trace returns what a filter of 30 kHz has held, point by point.
func (p *powerMeter) trace(points int, between string) string {
	if p.settings[format] != "ASC" {
		return strings.Repeat("\x00\x00\xB8\xC2", points)
	}
	raised, _ := strconv.ParseFloat(p.settings[offset], 64) // What is no number is no offset.
	swept := p.tested.After(p.cleared) && p.settings[trigger] == "IMM" && !p.frozen
	levels := make([]string, points)
	for i := range levels {
		hz, level := p.start+(p.stop-p.start)*float64(i)/float64(points-1), -92+3*rand.Float64()
		for carrier, power := range map[float64]float64{p.frequency: p.power, 121.5e6: homerPower} {
			if off := (hz - carrier) / 15e3; swept {
				level = max(level, power-meterPad-3*off*off)
			}
		}
		if p.frozen && i == points/2 {
			level = 37 - meterPad
		}
		levels[i] = fmt.Sprintf("%e", level+raised)
	}
	return strings.Join(levels, between)
}

// level is what a broadband sensor has now: the burst, and after it the homer.
func (p *powerMeter) level() float64 {
	switch since := time.Since(p.tested); {
	case since < 500*time.Millisecond:
		return p.power - meterPad
	case since < 1500*time.Millisecond:
		return homerPower - meterPad
	}
	return -41.2
}

func (p *powerMeter) answer(command string) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if _, err := fmt.Sscanf(command, "sweep %f %f", &p.start, &p.stop); err != nil {
		_, _ = fmt.Sscanf(command, ":SENS:FREQ:STAR %f", &p.start)
		_, _ = fmt.Sscanf(command, ":SENS:FREQ:STOP %f", &p.stop)
	}
	if command == "calc maxh" || command == ":TRAC1:MODE WRIT" {
		p.cleared = time.Now()
	}
	p.frozen = p.frozen && command != "trace 1 freeze off"
	if m := setting.FindStringSubmatch(command); m != nil && m[2] == "?" {
		return p.settings[m[1]] + "\n"
	} else if m != nil {
		p.settings[m[1]] = m[2][1:]
	}
	switch asked := func(d Dialect, text string) bool { return p.dialect == d && command == text }; {
	case asked(tinySA, "version"):
		return "version\r\ntinySA4_v1.4-simulated\r\nHW Version:V0.4.5.1\r\nch> "
	case asked(tinySA, "data 2"):
		return "data 2\r\n" + p.trace(51, "\r\n") + "\r\nch> "
	case p.dialect == tinySA:
		return command + "\r\nch> "
	case asked(rigol, "*IDN?"):
		return "Rigol Technologies,DSA815,SIMULATED,00.01.19\n"
	case asked(rigol, ":TRAC:DATA? TRACE1"):
		trace := " " + p.trace(601, ", ")
		return fmt.Sprintf("#9%09d%s\n", len(trace), trace)
	case asked(siglent, "*IDN?"):
		return "Siglent Technologies,SSA3021X,SIMULATED,1.3.9.10\n"
	case asked(siglent, ":TRAC:DATA? 1"):
		return p.trace(751, ",") + ",\n"
	case asked(miniCircuits, ":MN?"):
		return "MN=PWR-SIMULATED-RC\r\n"
	case asked(miniCircuits, ":POWER?"):
		return fmt.Sprintf("%.2f dBm\r\n", p.level())
	case p.dialect == miniCircuits:
		return "1\r\n"
	}
	return ""
}

// serve answers commands until the line fails.
func (p *powerMeter) serve(in io.Reader, out io.Writer) error {
	end := byte('\n')
	if p.dialect == tinySA {
		end = '\r'
	}
	for commands := bufio.NewReader(in); ; {
		command, err := commands.ReadString(end)
		if err == nil {
			_, err = io.WriteString(out, p.answer(strings.TrimSpace(command)))
		}
		if err != nil {
			return err
		}
	}
}

// accept serves one client after another, until ctx ends.
func (p *powerMeter) accept(ctx context.Context, l net.Listener) error {
	context.AfterFunc(ctx, func() { _ = l.Close() })
	for {
		conn, err := l.Accept()
		if err != nil {
			return err
		}
		keep := context.AfterFunc(ctx, func() { _ = conn.Close() })
		if p.dialect == miniCircuits {
			_, _ = io.WriteString(conn, "\n")
		}
		// However a client leaves, the next is served.
		_ = p.serve(conn, conn)
		_, _ = keep(), conn.Close()
	}
}
