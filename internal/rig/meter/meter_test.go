package meter

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"beaconbench/device"
)

// scripted returns a meter whose line gives the replies, and all that it was sent.
func scripted(t *testing.T, name string, reply func(command string) string) (*Meter, *[]string, error) {
	spec, err := Parse(name+":here", "")
	if err != nil {
		t.Fatal(err)
	}
	near, far := net.Pipe()
	t.Cleanup(func() { _ = near.Close() })
	var sent []string
	go func() {
		for lines := bufio.NewReader(far); ; {
			command, err := lines.ReadString(spec.Models[0].End[0])
			if sent = append(sent, strings.TrimSpace(command)); err != nil {
				return
			}
			if text := reply(strings.TrimSpace(command)); text == "unplug" {
				_ = far.Close()
			} else if text != "" {
				_, _ = io.WriteString(far, text)
			}
		}
	}()
	for _, m := range spec.Models {
		m.Port = 0
	}
	m, err := spec.Open(t.Context(), func(string, int) (io.ReadWriteCloser, error) { return near, nil })
	return m, &sent, err
}

// A showing gives the reply of a meter that shows some levels.
type showing func(command, levels string) string

// tiny answers as the tinySA's firmware does, with a banner first. It is too old to know of freezing.
func tiny(version string) showing {
	return func(command, data string) string {
		switch {
		case command == "version":
			return "\r\ntinySA Shell\r\nch> version\r\n" + version + "\r\nch> "
		case command == "data 2" && data == "unplug":
			return data
		case command == "data 2":
			return "data 2\r\n" + strings.ReplaceAll(data, " ", "\r\n") + "\r\nch> "
		case strings.Contains(command, "freeze"):
			return command + "\r\nusage: trace {dBm|dBmV}\r\nch> "
		}
		return command + "\r\nch> "
	}
}

// scpi answers as an analyser with the given offset does. With none, it passes that query over.
func scpi(identity, offset string) showing {
	return func(command, trace string) string {
		for end, reply := range map[string]string{
			"*IDN?": identity, "? TRACE1": trace, "? 1": trace,
			"DATA?": "ASCii", "OFFS?": offset, "STAT?": "0", "SOUR?": "IMM", "AUTO?": "1",
		} {
			if strings.HasSuffix(command, end) && reply != "" {
				return reply + "\n"
			}
		}
		return ""
	}
}

func sensor(command, level string) string {
	return cmp.Or(map[string]string{":MN?": "\nPWR-6GHS-RC", ":POWER?": level}[command], "1") + "\r\n"
}

func TestReadings(t *testing.T) {
	const quiet, noOffset = "-84 -88 -81 -90 -83", "0.000000e+00"
	const rigol, siglent = "Rigol Technologies,DSA815,DSA8A1,00.01.19", "Siglent Technologies,SSA3021X,1,1.3.9.10"
	ultra, basic := tiny("tinySA4_v1.4-143-g864bb27\r\nHW Version:V0.4.5.1"), tiny("tinySA_v1.4")
	for _, c := range []struct {
		name                string
		reply               showing
		before, after, want string
	}{
		{"tinysa", ultra, quiet, "-8.437500e+01 -:.000000e+01 -1.340625e+01 -1.306250e+01 -8.000000e+01", "^tinySA Ultra -13.0625 ±2$"},
		{"tinysa", basic, quiet, "-84 -85 -33 -84 -83", "^tinySA -33 ±2$"},
		{"tinysa", basic, quiet, "-84 -85 -3 -84 -83", "^nothing.*overloaded.*70 dB"},
		{"tinysa", ultra, "-84 -85 -3 -84 -83", "-84 -85 -3 -84 -83", "^nothing.*a signal before the test"},
		{"tinysa", ultra, "0 1 0 -1 0", "0 1 19 -1 0", "^nothing.*a signal before the test"},
		{"tinysa", ultra, quiet, quiet, "^nothing$"},
		{"tinysa", ultra, quiet, "-84 -85 -70 -50 -30", "^nothing$"},
		{"tinysa", ultra, quiet, "-84 \xff\xfe -20 -84", "not a level"},
		{"tinysa", ultra, quiet, "unplug", "disconnected"},
		{"tinysa", tiny("NanoVNA 1.0"), "", "", "is not a tinySA"},
		{"rigol", scpi(rigol, noOffset), quiet, "#9000000044 -6.5e+01, -6.4e+01, -3.25e+00, -6.6e+01, -65", "^Rigol DSA800 -3.25 ±1.5$"},
		{"rigol", scpi(rigol, "1.000000e+01"), quiet, "-65,-64,7,-66,-65", "^nothing.*did not take its settings"},
		{"rigol", scpi(rigol, ""), quiet, "-65,-64,-3,-66,-65", "^Rigol DSA800 -3 ±1.5.*not confirmed"},
		{"rigol", scpi(siglent, noOffset), "", "", "is not a Rigol"},
		{"siglent", scpi(siglent, noOffset), quiet, "-70.1,-69,-2.5,-71,-70,", "^Siglent SSA3000X -2.5 ±0.7$"},
		{"siglent", scpi(siglent, noOffset), "", "", "did not answer"},
		{"mini-circuits", sensor, "-45.00 dBm", "-22.05 dBm", "sensor -22.05 ±0.5$"},
		{"mini-circuits", sensor, "-45.00 dBm", "-45.00 dBm", "^nothing$"},
		{"mini-circuits", sensor, "-3.00 dBm", "-3.00 dBm", "^nothing.*a signal before the test"},
	} {
		synctest.Test(t, func(t *testing.T) {
			var levels atomic.Pointer[string]
			levels.Store(&c.before)
			m, sent, err := scripted(t, c.name, func(command string) string { return c.reply(command, *levels.Load()) })
			var measured []device.Measurement
			var doubt string
			if err == nil {
				if err = m.Arm(t.Context(), false, false); err == nil {
					levels.Store(&c.after)
					measured, doubt, err = m.Read(t.Context())
				}
			} else if synctest.Wait(); len(*sent) > 2 {
				t.Errorf("a stranger was sent %q", *sent)
			}
			got := "nothing"
			if err != nil {
				got = err.Error()
			} else if measured != nil {
				got = fmt.Sprintf("%s %g ±%g", m.Info().Name, measured[0].Value, measured[0].Uncertainty)
			}
			if !regexp.MustCompile(c.want).MatchString(got + doubt) {
				t.Errorf("%s gave %q, not %q", c.name, got+doubt, c.want)
			}
		})
	}
}

func TestNothingThatTransmitsIsSent(t *testing.T) {
	own, _ := builtIn.ReadFile("meters/tinysa.toml")
	for _, command := range []string{
		"mode low output", "mode high output", "output on", "caloutput 30", "modulation am", "freq 406000000", "load 1", "reset", "saveconfig", "x",
		"pause\routput on", ":OUTP ON", ":OUTP:STAT 1", ":SOUR:POW 0", "*RCL 1", "*RST", ":SENS:FREQ:CENT 1;:OUTP ON", "*IDN?;:OUTP ON",
	} {
		dir := t.TempDir()
		text := strings.Replace(string(own), `"rbw 30"`, strconv.Quote(command), 1)
		if err := os.WriteFile(filepath.Join(dir, "own.toml"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Parse("tinysa:COM3", dir); err == nil || !strings.Contains(err.Error(), "never sent") {
			t.Errorf("%q: %v", command, err)
		}
	}
}

func TestDanger(t *testing.T) {
	spec, _ := Parse("tinysa:COM3", "")
	if spec.Danger(31) != "" || !strings.Contains(spec.Danger(30), "+7 dBm") {
		t.Error(spec.Danger(31), spec.Danger(30))
	}
}
