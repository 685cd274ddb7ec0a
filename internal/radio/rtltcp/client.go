package rtltcp

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"sync/atomic"
	"time"

	"beaconbench/internal/radio/child"
)

const (
	// patience is how long a server may be silent.
	patience = 5 * time.Second
	// settling is the seconds of samples that may be from before the tuning took effect.
	settling = 0.2
	// A backlog of full pieces lasts half a minute at a million samples a second.
	pieceSize = 32 << 10
	backlog   = 2048
)

// A Client is the stream of samples from a server. It takes them off the
// network as they come, because the server drops what a slow reader leaves.
type Client struct {
	// Tuner is the dongle's tuner chip, if the server names one.
	Tuner string
	// Simulated is set if the server is the simulator.
	Simulated bool

	// server is set if it was started for this client.
	server  atomic.Pointer[child.Process]
	conn    net.Conn
	address string
	closed  <-chan struct{}
	stop    func()
	pieces  chan []byte
	err     error // why pieces was closed
	rest    []byte

	began    time.Time
	received atomic.Int64
	behind   atomic.Bool
}

// CheckAddress says whether address has the form HOST:PORT.
func CheckAddress(address string) error {
	_, port, err := net.SplitHostPort(address)
	if n, _ := strconv.ParseUint(port, 10, 32); err != nil || n == 0 || n > 65535 {
		return fmt.Errorf("%q is not the address of an rtl_tcp server. Use HOST:PORT, as in rtltcp:127.0.0.1:1234", address)
	}
	return nil
}

// Dial connects to a server and tunes it. The client outlives ctx.
func Dial(ctx context.Context, address string, t Tuning) (*Client, error) {
	if err := cmp.Or(CheckAddress(address), t.Check()); err != nil {
		return nil, err
	}
	conn, err := (&net.Dialer{Timeout: patience}).DialContext(ctx, "tcp", address)
	if err != nil {
		_, port, _ := net.SplitHostPort(address)
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("no rtl_tcp server answers at %s (%s). Plug in the dongle and start one with: rtl_tcp -p %s", address, cause(err), port))
	}
	c := &Client{conn: conn, address: address, pieces: make(chan []byte, backlog)}
	keep := context.AfterFunc(ctx, func() { _ = conn.Close() })
	if err := c.greet(t); !keep() || err != nil {
		_ = conn.Close()
		return nil, cmp.Or(ctx.Err(), err)
	}
	open, stop := context.WithCancel(context.WithoutCancel(ctx))
	c.closed, c.stop, c.began = open.Done(), stop, time.Now()
	go c.receive(2 * int(settling*t.Rate))
	return c, nil
}

// greet sends nothing to a server that has not shown itself to be rtl_tcp.
func (c *Client) greet(t Tuning) error {
	_ = c.conn.SetDeadline(time.Now().Add(patience)) // On a dead connection, the read fails too.
	var greeting [greetingSize]byte
	n, err := io.ReadFull(c.conn, greeting[:])
	switch {
	case n == 0:
		return fmt.Errorf("the server at %s sent no greeting. Either it is not rtl_tcp, or another program is using it: check the port, and close that program", c.address)
	case err != nil || string(greeting[:len(magic)]) != magic:
		return fmt.Errorf("the server at %s is not rtl_tcp: it began with %q. Check the port", c.address, greeting[:n])
	}
	tuner := binary.BigEndian.Uint32(greeting[len(magic):])
	c.Tuner, c.Simulated, t.Gain = tuners[tuner].name, tuner == simulatedTuner, tuners[tuner].nearest(t.Gain)
	if _, err := c.conn.Write(t.commands()); err != nil {
		return c.lost(err)
	}
	return nil
}

func (c *Client) receive(discard int) {
	defer close(c.pieces)
	buf := make([]byte, pieceSize)
	for c.err == nil {
		_ = c.conn.SetReadDeadline(time.Now().Add(patience))
		n, err := c.conn.Read(buf)
		if err != nil {
			c.err = c.lost(err)
		}
		c.received.Add(int64(n))
		stale := min(discard, n)
		if discard -= stale; stale == n {
			continue
		}
		if len(c.pieces) == backlog {
			c.behind.Store(true)
		}
		select {
		case c.pieces <- append([]byte(nil), buf[stale:n]...):
		case <-c.closed:
			c.err = net.ErrClosed
		}
	}
}

// lost does not wrap err: the end of a live stream must not pass for [io.EOF],
// nor a stall for a caller's deadline.
func (c *Client) lost(err error) error {
	if server := c.server.Load(); server != nil {
		return fmt.Errorf("the dongle was lost (%s), and rtl_tcp said %q. Check that it is plugged in", cause(err), server.Said())
	}
	return fmt.Errorf("the connection to rtl_tcp at %s was lost (%s). Check the dongle, and start rtl_tcp again", c.address, cause(err))
}

func cause(err error) string {
	if errors.Is(err, io.EOF) {
		return "it closed the connection"
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return "it stopped sending"
	}
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err.Error()
}

// Read gives samples: unsigned bytes, I then Q.
func (c *Client) Read(p []byte) (int, error) {
	if len(c.rest) == 0 {
		var open bool
		if c.rest, open = <-c.pieces; !open {
			return 0, c.err
		}
	}
	n := copy(p, c.rest)
	c.rest = c.rest[n:]
	return n, nil
}

// Received returns how many samples have come for Read, read or not, at the given rate.
func (c *Client) Received(rate float64) int64 {
	return max(c.received.Load()/2-int64(settling*rate), 0)
}

// Pace returns the samples a second that have been coming, or zero if it is too soon to tell.
func (c *Client) Pace() float64 {
	if elapsed := time.Since(c.began); elapsed > patience {
		return float64(c.received.Load()/2) / elapsed.Seconds()
	}
	return 0
}

// Behind reports whether the backlog has ever been full, so that samples may be missing.
func (c *Client) Behind() bool { return c.behind.Load() }

// Close hangs up, and ends the server if it is the client's own.
func (c *Client) Close() error {
	if c.stop(); c.server.Load() != nil {
		defer c.server.Load().Stop()
	}
	return c.conn.Close()
}
