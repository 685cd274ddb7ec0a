package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"sync"
)

// Play reads the trace of one port and plays its device: see [Stream.Play].
func Play(r io.Reader) (io.ReadWriteCloser, error) {
	streams, err := Read(r)
	if err != nil {
		return nil, err
	}
	if len(streams) > 1 {
		return nil, fmt.Errorf("the trace opens a port %d times, and only one can be played. Cut out the others", len(streams))
	}
	return streams[0].Play(), nil
}

// Play returns a connection to the recorded device. Each reply comes, without
// delay, once the host has sent what it sent then; anything else is an error.
// After the last, Read and Write return [io.EOF]. Close reports a host that
// strayed from the trace or stopped short of its end.
func (s *Stream) Play() io.ReadWriteCloser {
	p := &player{script: slices.Clone(s.Exchanges)}
	p.changed.L = &p.mu
	p.advance()
	return p
}

type player struct {
	mu      sync.Mutex
	changed sync.Cond
	script  []Exchange
	due     bytes.Buffer
	strayed error
	closed  bool
}

// advance releases the replies whose requests are complete.
func (p *player) advance() {
	for len(p.script) > 0 && len(p.script[0].Sent) == 0 {
		p.due.Write(p.script[0].Received)
		p.script = p.script[1:]
	}
}

func (p *player) err() error {
	switch {
	case p.closed:
		return io.ErrClosedPipe
	case p.strayed != nil:
		return p.strayed
	case len(p.script) == 0:
		return io.EOF
	}
	return nil
}

func (p *player) Read(b []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.due.Len() == 0 || p.closed {
		if err := p.err(); err != nil {
			return 0, err
		}
		p.changed.Wait()
	}
	return p.due.Read(b)
}

func (p *player) Write(b []byte) (n int, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	defer p.changed.Broadcast()
	for n < len(b) {
		if err := p.err(); err != nil {
			return n, err
		}
		next := &p.script[0]
		size := min(len(b)-n, len(next.Sent))
		if !bytes.Equal(b[n:n+size], next.Sent[:size]) {
			p.strayed = fmt.Errorf("the host sent %s where line %d of the trace has %s", quote(string(b[n:])), next.Line, quote(string(next.Sent)))
			return n, p.strayed
		}
		n, next.Sent = n+size, next.Sent[size:]
		p.advance()
	}
	return n, nil
}

func (p *player) Close() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	defer p.changed.Broadcast()
	if p.closed = true; len(p.script) == 0 {
		return nil
	}
	return cmp.Or(p.strayed, fmt.Errorf("the host stopped before line %d of the trace", p.script[0].Line))
}
