//go:build linux || darwin || freebsd || openbsd

package simulator

import (
	"errors"
	"fmt"
	"os"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// A terminal is the device's side of a pseudo-terminal. It holds the client's
// side open too, so that the line does not hang up between clients.
type terminal struct {
	device, client *os.File
}

func openTerminal() (line, string, error) {
	blocking, client, err := pty.Open()
	if err != nil {
		return nil, "", fmt.Errorf("opening a pseudo-terminal: %w", err)
	}
	defer func() { _ = blocking.Close() }()
	if _, err := term.MakeRaw(int(client.Fd())); err != nil {
		return nil, "", errors.Join(fmt.Errorf("making %s raw: %w", client.Name(), err), client.Close())
	}
	device, err := interruptible(blocking)
	if err != nil {
		return nil, "", errors.Join(fmt.Errorf("setting up %s: %w", client.Name(), err), client.Close())
	}
	t := &terminal{device: device, client: client}
	if err := unix.SetNonblock(int(client.Fd()), true); err != nil {
		return nil, "", errors.Join(fmt.Errorf("setting up %s: %w", client.Name(), err), t.Close())
	}
	return t, client.Name(), nil
}

// interruptible returns a copy of f whose Close ends a Read, which that of
// package pty's own files does not.
func interruptible(f *os.File) (*os.File, error) {
	fd, err := unix.FcntlInt(f.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	if err := unix.SetNonblock(fd, true); err != nil {
		return nil, errors.Join(err, unix.Close(fd))
	}
	return os.NewFile(uintptr(fd), f.Name()), nil
}

func (t *terminal) Read(p []byte) (int, error) {
	n, err := t.device.Read(p)
	t.unclaim()
	return n, err
}

// unclaim undoes a client's claim on the port. Were the client killed, that
// would last as long as our hold on its side, and shut out all who came after.
func (t *terminal) unclaim() {
	t.asClient(func(fd int) { _ = unix.IoctlSetInt(fd, unix.TIOCNXCL, 0) })
}

func (t *terminal) discard() (stale bool) {
	t.unclaim() // A receiver's client sends nothing, so Read never does it.
	t.asClient(func(fd int) {
		var unread [backlog]byte
		for {
			if n, _ := unix.Read(fd, unread[:]); n <= 0 {
				return
			}
			stale = true
		}
	})
	return stale
}

// asClient does nothing once the terminal is closed.
func (t *terminal) asClient(do func(fd int)) {
	if raw, err := t.client.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { do(int(fd)) })
	}
}

func (t *terminal) Write(p []byte) (int, error) { return t.device.Write(p) }

func (t *terminal) Close() error { return errors.Join(t.device.Close(), t.client.Close()) }
