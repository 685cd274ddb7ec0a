// Package child runs another program for as long as it is needed, and no longer.
package child

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"time"
)

// A Process is a running program.
type Process struct {
	// Ended is closed once it has ended.
	Ended <-chan struct{}

	cmd  *exec.Cmd
	mu   sync.Mutex
	said []byte
}

// Find returns the path of a program that is beside this one or on the PATH, or "".
func Find(name string) string {
	own, _ := os.Executable()
	for _, place := range []string{filepath.Join(filepath.Dir(own), name), name} {
		if path, err := exec.LookPath(place); err == nil {
			return path
		}
	}
	return ""
}

// Start starts a program, whose output goes to stdout if that is not nil. On
// Linux and Windows it ends with this program even if that is killed.
func Start(path string, args []string, stdout io.Writer) (*Process, error) {
	ended, started := make(chan struct{}), make(chan error)
	p := &Process{Ended: ended, cmd: exec.Command(path, args...)} //nolint:gosec // the caller names a program of its own choosing
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = stdout, stderr{p}, time.Second
	go func() {
		// Linux ties a child's life to the thread that started it.
		runtime.LockOSThread()
		defer close(ended)
		release, err := startTied(p.cmd)
		if started <- err; err == nil {
			_ = p.cmd.Wait() // What it said is the better account.
			release()
		}
	}()
	if err := <-started; err != nil {
		return nil, fmt.Errorf("%s cannot be started: %w", path, err)
	}
	return p, nil
}

type stderr struct{ *Process }

func (s stderr) Write(text []byte) (int, error) {
	const kept = 2048
	s.mu.Lock()
	defer s.mu.Unlock()
	s.said = append(s.said, text...)
	s.said = s.said[max(0, len(s.said)-kept):]
	return len(text), nil
}

// Said returns the end of what the program has written to standard error, on one line.
func (p *Process) Said() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return strings.Join(strings.Fields(string(p.said)), " ")
}

// Stop asks the program to end, so that it can let go of its device, and then makes it.
func (p *Process) Stop() {
	// rtl_tcp forgets a signal that comes as its client leaves.
	const tries, pause = 10, 100 * time.Millisecond
	for i := 0; i < tries && p.cmd.Process.Signal(syscall.SIGTERM) == nil; i++ {
		select {
		case <-p.Ended:
		case <-time.After(pause):
		}
	}
	_ = p.cmd.Process.Kill() // It may have ended already.
	<-p.Ended
}
