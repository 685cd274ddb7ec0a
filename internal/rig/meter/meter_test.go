package meter

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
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

// tiny answers as the tinySA's firmware does, with a banner first.
func tiny(version, data string) func(string) string {
	return func(command string) string {
		switch {
		case command == "version":
			return "\r\ntinySA Shell\r\nch> version\r\n" + version + "\r\nch> "
		case command == "data 2" && data == "unplug":
			return data
		case command == "data 2":
			return "data 2\r\n" + strings.ReplaceAll(data, " ", "\r\n") + "\r\nch> "
		}
		return command + "\r\nch> "
	}
}

func TestReadings(t *testing.T) {
	const ultra = "tinySA4_v1.4-143-g864bb27\r\nHW Version:V0.4.5.1"
	scpi := func(identity, query, trace string) func(string) string {
		return func(command string) string {
			return map[string]string{"*IDN?": identity + "\n", query: trace + "\n"}[command]
		}
	}
	for _, c := range []struct {
		name  string
		reply func(string) string
		want  string
	}{
		{"tinysa", tiny(ultra, "-8.437500e+01 -:.000000e+01 -1.340625e+01 -1.306250e+01 -8.000000e+01"), "tinySA Ultra -13.0625 ±2"},
		{"tinysa", tiny("tinySA_v1.4", "-84 -85 -20 -84 -83"), "tinySA -20 ±2"},
		{"tinysa", tiny(ultra, "-84 -88 -81 -90 -83"), "nothing"},
		{"tinysa", tiny(ultra, "-84 -85 -70 -50 -30"), "nothing"},
		{"tinysa", tiny(ultra, "-84 \xff\xfe -20 -84"), "not a level"},
		{"tinysa", tiny(ultra, "unplug"), "disconnected"},
		{"tinysa", tiny("NanoVNA 1.0", ""), "is not a tinySA"},
		{"rigol", scpi("Rigol Technologies,DSA815,DSA8A1,00.01.19", ":TRAC:DATA? TRACE1", "#9000000044 -6.5e+01, -6.4e+01, -3.25e+00, -6.6e+01, -65"), "Rigol DSA800 -3.25 ±1.5"},
		{"rigol", scpi("Siglent Technologies,SSA3021X,1,1", "", ""), "is not a Rigol"},
		{"siglent", scpi("Siglent Technologies,SSA3021X,1,1.3.9.10", ":TRAC:DATA? 1", "-70.1,-69,-2.5,-71,-70,"), "Siglent SSA3000X -2.5 ±0.7"},
		{"siglent", scpi("Siglent Technologies,SSA3021X,1,1.3.9.10", "", ""), "did not answer"},
		{"mini-circuits", func(c string) string {
			return cmp.Or(map[string]string{":MN?": "\nPWR-6GHS-RC", ":POWER?": "-22.05 dBm"}[c], "1") + "\r\n"
		}, "sensor -22.05 ±0.5"},
		{"mini-circuits", func(c string) string {
			return cmp.Or(map[string]string{":MN?": "PWR-6GHS-RC", ":POWER?": "-45.00 dBm"}[c], "1") + "\r\n"
		}, "nothing"},
	} {
		synctest.Test(t, func(t *testing.T) {
			m, sent, err := scripted(t, c.name, c.reply)
			var measured []device.Measurement
			if err == nil {
				if _, err = m.Arm(t.Context(), false); err == nil {
					measured, err = m.Read(t.Context())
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
			if !strings.Contains(got, c.want) {
				t.Errorf("%s gave %q, not %q", c.name, got, c.want)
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
