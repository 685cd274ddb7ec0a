package meter

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"regexp"
	"strconv"
	"strings"
	"time"

	"beaconbench/device"
)

// patience is how long a meter may take over a reply.
const patience = 3 * time.Second

// A Meter is an open meter. It is for one goroutine.
type Meter struct {
	*Model
	info    device.Info
	conn    io.ReadWriteCloser
	replies *bufio.Reader

	homer bool
	// spoilt says why nothing that it reads can be believed, and unconfirmed are the queries that it has not answered.
	spoilt      string
	unconfirmed []string
	// burst is the level that was last read on 406 MHz.
	burst float64
	// stopPolling ends the reading of a sensor, and returns what it gave.
	stopPolling func() (polled, error)
}

// Open connects to a meter and learns its model. openPort opens a serial line.
func (s Spec) Open(ctx context.Context, openPort func(name string, baud int) (io.ReadWriteCloser, error)) (_ *Meter, err error) {
	m := &Meter{Model: s.Models[0]}
	if place := s.Place; m.Port == 0 {
		m.conn, err = openPort(place, m.Baud)
	} else {
		if _, _, err := net.SplitHostPort(place); err != nil {
			place = net.JoinHostPort(strings.Trim(place, "[]"), strconv.Itoa(m.Port))
		}
		if m.conn, err = (&net.Dialer{Timeout: patience}).DialContext(ctx, "tcp", place); err != nil {
			err = fmt.Errorf("no meter answers at %s. Check its address and its cable, and that no other program is using it", place)
		}
	}
	if err != nil {
		return nil, err
	}
	m.replies = bufio.NewReader(m.conn)
	said, err := m.send(ctx, m.Identify)
	// A banner, or what was half typed before, may have a prompt of its own.
	if m.Prompt != "" && err == nil && !strings.Contains(said, m.Identify) {
		said, err = m.reply(ctx, m.Identify)
	}
	for _, model := range s.Models {
		if found := regexp.MustCompile(model.Identity).FindString(said); found != "" && err == nil {
			m.Model, m.info = model, device.Info{Name: model.Name, Firmware: strings.TrimSpace(found), Place: s.Place, Origin: device.Instrument}
			if strings.Contains(strings.ToLower(said), "simulated") {
				m.info.Origin = device.Simulated
			}
			return m, nil
		}
	}
	_ = m.conn.Close()
	return nil, cmp.Or(err, fmt.Errorf("the device at %s is not a %s: it said %.80q. Check the meter's name", s.Place, m.Name, said))
}

// Info names the meter for a record.
func (m *Meter) Info() device.Info { return m.info }

// send is the only way to the meter.
func (m *Meter) send(ctx context.Context, command string) (string, error) {
	if err := checkCommand(command); err != nil {
		return "", err
	}
	if _, err := io.WriteString(m.conn, command+m.End); err != nil {
		return "", errors.New("the meter was disconnected. Check its cable")
	}
	if m.Prompt == "" && !m.Acknowledges && !strings.Contains(command, "?") {
		return "", nil
	}
	return m.reply(ctx, command)
}

func (m *Meter) reply(ctx context.Context, command string) (string, error) {
	const longest = 1 << 16
	waiting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	defer context.AfterFunc(waiting, func() { _ = m.conn.Close() })()
	var text []byte
	for end := []byte(cmp.Or(m.Prompt, "\n")); !bytes.HasSuffix(text, end) || len(bytes.TrimSpace(text)) == 0; {
		c, err := m.replies.ReadByte()
		switch text = append(text, c); {
		case err != nil && waiting.Err() != nil:
			return "", cmp.Or(ctx.Err(), fmt.Errorf("the meter did not answer %q. Check that it is on, and is the model you chose", command))
		case err != nil:
			return "", errors.New("the meter was disconnected. Check its cable")
		case len(text) > longest:
			return "", fmt.Errorf("the meter's answer to %q does not end. Check that it is the model you chose", command)
		}
	}
	return strings.TrimSuffix(string(text), m.Prompt), nil
}

// ask returns a reply without the meter's echo of the command.
func (m *Meter) ask(ctx context.Context, command string) (string, error) {
	said, err := m.send(ctx, command)
	return strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(said), command)), err
}

func (m *Meter) set(ctx context.Context, commands []string) error {
	for _, command := range commands {
		said, err := m.ask(ctx, command)
		if err == nil && m.Refusal != "" && regexp.MustCompile(m.Refusal).MatchString(said) {
			err = fmt.Errorf("the meter refused %q, and said %.80q. Its firmware may be too old", command, said)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Close hangs up.
func (m *Meter) Close() error {
	err := m.conn.Close()
	if m.stopPolling != nil {
		_, _ = m.stopPolling()
	}
	return err
}
