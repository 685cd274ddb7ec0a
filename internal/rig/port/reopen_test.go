package port

import (
	"errors"
	"io"
	"testing"

	"go.bug.st/serial"
)

// A fussy line is one of Windows: it closes itself when it is given a rate that it lacks.
type fussy struct {
	serial.Port
	*io.PipeReader
}

func (f fussy) Read(b []byte) (int, error) { return f.PipeReader.Read(b) }
func (f fussy) Close() error               { return f.PipeReader.Close() }
func (f fussy) SetMode(*serial.Mode) error { return errors.Join(errors.ErrUnsupported, f.Close()) }

func TestARefusedRateLeavesThePortOpen(t *testing.T) {
	first, _ := io.Pipe()
	second, feed := io.Pipe()
	p := &Port{line: fussy{PipeReader: first}, mode: serial.Mode{BaudRate: 9600}, open: func(string, *serial.Mode) (serial.Port, error) {
		return fussy{PipeReader: second}, nil
	}}
	go func() {
		if p.setBaud(4800) != nil {
			_, _ = feed.Write([]byte("x"))
		}
	}()
	if n, err := p.Read(make([]byte, 8)); n != 1 || err != nil || p.Baud() != 9600 {
		t.Errorf("read %d at %d baud: %v", n, p.Baud(), err)
	}
}
