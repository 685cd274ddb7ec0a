//go:build linux || darwin

package port

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
	"go.bug.st/serial"
)

// cable returns the far end of a pseudo-terminal, and the near end as a file.
func cable(t *testing.T) (far, near *os.File) {
	t.Helper()
	far, near, err := pty.Open()
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	t.Cleanup(func() { _, _ = far.Close(), near.Close() })
	return far, near
}

func open(t *testing.T, name string) *Port {
	t.Helper()
	p, err := Open(name, 115200)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = p.Close() })
	return p
}

func carry(t *testing.T, from io.Writer, to io.Reader, sent, want string) {
	t.Helper()
	if _, err := io.WriteString(from, sent); err != nil {
		t.Fatal(err)
	}
	got := make([]byte, len(want))
	if _, err := io.ReadFull(to, got); err != nil || string(got) != want {
		t.Fatalf("read %q, %v; want %q", got, err, want)
	}
}

func TestStaleInputIsDroppedAndBytesPassUnchanged(t *testing.T) {
	far, near := cable(t)
	carry(t, far, far, "stale\n", "stale\r\n") // The echo shows that the line has arrived.
	p := open(t, near.Name())
	const awkward = "\x00\x03\r\n\x11\x13\x7f\xff"
	carry(t, far, p, awkward, awkward)
	carry(t, p, far, awkward, awkward)
}

func TestCloseEndsRead(t *testing.T) {
	_, near := cable(t)
	p := open(t, near.Name())
	result := make(chan error)
	go func() {
		_, err := p.Read(make([]byte, 1))
		result <- err
	}()
	if err := errors.Join(p.Close(), p.Close()); err != nil {
		t.Fatal(err)
	}
	if err := <-result; !errors.Is(err, fs.ErrClosed) {
		t.Errorf("Read: %v", err)
	}
	if _, err := p.Write([]byte{0}); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("Write: %v", err)
	}
}

func TestPulledCable(t *testing.T) {
	far, near := cable(t)
	p := open(t, near.Name())
	_ = far.Close()
	_, err := p.Read(make([]byte, 1))
	if err == nil || errors.Is(err, io.EOF) || !strings.Contains(err.Error(), "check the cable") {
		t.Errorf("Read: %v", err)
	}
}

func TestErrorsNameTheCure(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	opening := func(name string, baud int) error {
		_, err := Open(name, baud)
		return err
	}
	for want, err := range map[string]error{
		"plug the device in":       opening(file+"-missing", 9600),
		"is not a serial port":     opening(file, 9600),
		"no serial port was named": opening("", 9600),
		"use a speed":              opening(file, 0),
		// Root is refused neither of these, so they cannot be provoked everywhere.
		"close the program": explain("COM3", 9600, &serial.PortError{}), // The zero code is PortBusy.
		"no permission":     explain("COM3", 9600, fs.ErrPermission),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
