// Package port lists and opens serial ports, and says what to do when one will not open.
package port

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"runtime"
	"sync"
	"sync/atomic"
	"syscall"

	"go.bug.st/serial"
)

// A Port is an open serial port. One goroutine may read while another writes,
// and Close ends a Read that is waiting.
//
// A port has no end: a pulled cable is an error, never [io.EOF].
type Port struct {
	name   string
	open   func(name string, mode *serial.Mode) (serial.Port, error)
	closed atomic.Bool

	mu   sync.Mutex // guards these, and keeps a change of them from meeting Close
	line serial.Port
	mode serial.Mode
}

var _ io.ReadWriteCloser = (*Port)(nil)

// Open is [OpenWith] at 8N1.
func Open(name string, baud int) (*Port, error) { return OpenWith(name, Settings{Baud: baud}) }

// OpenWith opens a port without flow control, and discards what arrived before,
// which may be another beacon's burst. name is the system's name for the port,
// or one from [Info.Stable].
func OpenWith(name string, s Settings) (*Port, error) {
	if name == "" {
		return nil, errors.New("no serial port was named; `beaconbench ports` lists them")
	}
	mode, err := s.mode()
	if err != nil {
		return nil, fmt.Errorf("serial port %s %w", name, err)
	}
	if name, err = locate(name, List); err != nil {
		return nil, err
	}
	line, err := serial.Open(name, &mode)
	if is(err, serial.InvalidSerialPort) && mode.InitialStatusBits != nil {
		// A pseudo-terminal has no DTR or RTS to set.
		mode.InitialStatusBits = nil
		line, err = serial.Open(name, &mode)
	}
	if err != nil {
		return nil, explain(name, s.Baud, err)
	}
	if err := line.ResetInputBuffer(); err != nil {
		return nil, errors.Join(fmt.Errorf("clearing serial port %s: %w", name, err), line.Close())
	}
	return &Port{name: name, open: serial.Open, line: line, mode: mode}, nil
}

func (p *Port) current() serial.Port {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.line
}

// Name returns the system's name for the port.
func (p *Port) Name() string { return p.name }

// Baud returns the rate at which the port now runs.
func (p *Port) Baud() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.mode.BaudRate
}

// setBaud changes the rate, and keeps what has arrived.
func (p *Port) setBaud(rate int) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed.Load() {
		return fs.ErrClosed
	}
	mode := p.mode
	mode.BaudRate = rate
	if err := p.line.SetMode(&mode); err != nil {
		// When Windows refuses a rate, the library closes the port.
		_ = p.line.Close()
		if line, lost := p.open(p.name, &p.mode); lost == nil {
			p.line = line
		}
		return err
	}
	p.mode = mode
	return nil
}

// Read waits for at least one byte.
func (p *Port) Read(b []byte) (int, error) {
	if len(b) == 0 {
		return 0, nil // The library would take an empty read for a pulled cable.
	}
	// Windows ends a read at its first byte, but Wine only when the buffer is full.
	if runtime.GOOS == "windows" {
		b = b[:1]
	}
	for {
		line := p.current()
		switch n, err := line.Read(b); {
		case n > 0:
			return n, nil
		case p.closed.Load():
			return 0, p.lost(fs.ErrClosed)
		case err != nil && line == p.current():
			return 0, p.lost(err)
		}
	}
}

// Write sends all of b.
func (p *Port) Write(b []byte) (int, error) {
	sent := 0
	for sent < len(b) {
		// The library would write to the old descriptor, which may be another file's by now.
		if p.closed.Load() {
			return sent, p.lost(fs.ErrClosed)
		}
		n, err := p.current().Write(b[sent:])
		sent += n
		switch {
		case errors.Is(err, syscall.EINTR):
		case err != nil:
			return sent, p.lost(err)
		case n == 0:
			return sent, p.lost(io.ErrShortWrite)
		}
	}
	return sent, nil
}

// Close releases the port. Later calls do nothing.
func (p *Port) Close() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed.Swap(true) {
		return nil
	}
	if err := p.line.Close(); err != nil {
		return fmt.Errorf("closing serial port %s: %w", p.name, err)
	}
	return nil
}

func (p *Port) lost(cause error) error {
	if p.closed.Load() {
		return fmt.Errorf("serial port %s: %w", p.name, fs.ErrClosed)
	}
	if is(cause, serial.PortClosed) { // The library's word for a hang-up, too.
		return fmt.Errorf("serial port %s was disconnected; check the cable", p.name)
	}
	return fmt.Errorf("serial port %s was disconnected (%w); check the cable", p.name, cause)
}

func explain(name string, baud int, err error) error {
	switch {
	case is(err, serial.PortNotFound), errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("serial port %s does not exist; plug the device in, and see `beaconbench ports` for its name%s", name, thisHost.absentCure())
	case is(err, serial.PortBusy):
		return fmt.Errorf("serial port %s is in use; %s", name, thisHost.busyCure(name))
	case is(err, serial.PermissionDenied), errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("no permission to open serial port %s; %s", name, accessTo(name).cure())
	case is(err, serial.InvalidSerialPort), is(err, serial.InvalidSpeed):
		return fmt.Errorf("%s is not a serial port that runs at %d baud (%w); check the speed, and see `beaconbench ports`", name, baud, err)
	}
	return fmt.Errorf("opening serial port %s: %w", name, err)
}

func is(err error, code serial.PortErrorCode) bool {
	portErr, ok := errors.AsType[*serial.PortError](err)
	return ok && portErr.Code() == code
}
