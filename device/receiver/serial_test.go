//go:build linux

package receiver_test

import (
	"strings"
	"testing"

	"github.com/creack/pty"
	"go.bug.st/serial"

	"beaconbench/device"
	"beaconbench/device/receiver"
)

func TestEachDialectOnASerialPort(t *testing.T) {
	far, near, err := pty.Open()
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	defer func() { _ = far.Close() }()
	defer func() { _ = near.Close() }()
	port, err := serial.Open(near.Name(), &serial.Mode{BaudRate: 115200})
	if err != nil {
		t.Fatal(err)
	}
	r := receiver.New(port, device.Info{Origin: device.Instrument})
	defer func() { _ = r.Close() }()

	lower := strings.ToLower(sample[6:])
	for _, c := range []struct{ source, text, want string }{
		{"hex text", "\x00\xFE\x80boot\r\n" + published + "\r\n", published},
		{"WTE MT-RX-3", "MT6001007" + sample + "00DB\r", sample},
		{"SarsatJRX", "FF FE D0 93 C3 C0 FF EE 2D 69 7B 03 33 B5 90 C5 93 D2 \r\nSelf-test 406\r\n", sample},
		{"Sarduino", "PATIENTEZ... ATTENTE RECEPTION D'UNE TRAME...\r\n" + sample + "\r\n" + sample[6:] + "\r\n", sample},
		{"F4DVK RP2040", "[slicer] 144 bits: " + sample + "\n[decode] BCH OK\n", sample},
		{"dec406 V7", "Contenu hexadécimal: \n\r" + lower + "\r\nTrame de test...\n", sample[6:]},
		{"dec406 v10", "Hexadecimal content: " + lower + "\n", sample[6:]},
	} {
		send(t, far, c.text)
		if b := expect(t, r, c.want); b.Source != c.source {
			t.Errorf("source %q, want %q", b.Source, c.source)
		}
	}
}
