// Package fictional is the device's end of the Nonesuch Model 0, an instrument
// that does not exist. The example profile describes it.
//
// It shares no code with the profile driver, so that each is a check on the other.
package fictional

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/sigurn/crc16"

	"beaconbench/device"
	"beaconbench/frame"
	"beaconbench/internal/wire/benchlink"
)

// A Beacon is what the instrument is wired to.
type Beacon interface {
	// Read returns the stored message, or the zero Message if there is none.
	Read() frame.Message
	Write(frame.Message) error
	SelfTest() error
	// Fetch takes the oldest burst that has been heard, if there is one.
	Fetch() (device.Burst, bool)
}

// Serve answers one client after another on conn. It returns nil when conn
// ends, and at once when ctx does; the caller then closes conn.
func Serve(ctx context.Context, conn io.ReadWriter, beacon Beacon) error {
	done := make(chan error, 1)
	go func() { done <- (&instrument{beacon: beacon, shown: "EMPTY"}).serve(ctx, conn) }()
	select {
	case <-ctx.Done():
		return nil
	case err := <-done:
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrClosedPipe) {
			return nil
		}
		return err
	}
}

type instrument struct {
	beacon Beacon
	remote bool
	loaded frame.Message
	// Like many testers, it shows its last burst until there is another.
	shown string
	count int
}

func (in *instrument) serve(ctx context.Context, conn io.ReadWriter) error {
	lines := bufio.NewReader(conn)
	for {
		line, err := lines.ReadSlice('\n')
		switch {
		case ctx.Err() != nil:
			return nil
		case errors.Is(err, bufio.ErrBufferFull):
			continue
		case err != nil:
			return err
		}
		tag, command, ok := strings.Cut(unseal(string(line)), ",")
		if !ok {
			continue
		}
		if _, err := io.WriteString(conn, seal(tag+","+in.obey(command))+"\r\n"); err != nil {
			return err
		}
	}
}

var table = crc16.MakeTable(crc16.CRC16_XMODEM)

func seal(body string) string {
	return fmt.Sprintf("$%s*%04X", body, crc16.Checksum([]byte(body), table))
}

// unseal returns the body of a line, or "" if its checksum is wrong.
func unseal(line string) string {
	line = strings.TrimSpace(line[max(strings.LastIndexByte(line, '$'), 0):])
	body, _, _ := strings.Cut(strings.TrimPrefix(line, "$"), "*")
	if seal(body) != line {
		return ""
	}
	return body
}

func (in *instrument) obey(command string) string {
	if command == "REMOTE" {
		in.remote, in.loaded = true, frame.Message{}
		return "READY"
	}
	if !in.remote {
		return "ERROR,send REMOTE first"
	}
	switch verb, argument, _ := strings.Cut(command, ","); verb {
	case "WHO?":
		return "IAM,Nonesuch Model 0 (fictional),SIMULATOR,1.0"
	case "CODE?":
		if m := in.beacon.Read(); !m.IsZero() {
			return "CODE," + m.String()
		}
		return "BLANK"
	case "LOAD":
		return outcome("LOADED", in.load(argument))
	case "STORE":
		return outcome("STORED", in.store())
	case "SELFTEST":
		return outcome("STARTED", in.beacon.SelfTest())
	case "BURST?":
		if b, ok := in.beacon.Fetch(); ok {
			in.count = (in.count + 1) % 10000
			in.shown = report(in.count, b)
		}
		return in.shown
	}
	return "ERROR,no such command"
}

func (in *instrument) load(text string) error {
	in.loaded = frame.Message{}
	m, err := frame.Parse(text)
	if err != nil {
		return err
	}
	if err := benchlink.CheckWritable(m); err != nil {
		return err
	}
	in.loaded = m
	return nil
}

func (in *instrument) store() error {
	m := in.loaded
	if in.loaded = (frame.Message{}); m.IsZero() {
		return errors.New("nothing is loaded")
	}
	return in.beacon.Write(m)
}

var unframed = strings.NewReplacer("$", " ", "*", " ", "\r", " ", "\n", " ")

func outcome(success string, err error) string {
	if err != nil {
		return "ERROR," + unframed.Replace(err.Error())
	}
	return success
}

func report(number int, b device.Burst) string {
	var megahertz, watts, state string
	for _, m := range b.Measurements {
		switch {
		case m.Uncalibrated:
		case m.Quantity == device.Frequency:
			megahertz = fmt.Sprintf("%.6f", m.Value/1e6)
		case m.Quantity == device.Power:
			watts = fmt.Sprintf("%.5g", math.Pow(10, m.Value/10)/1000)
		}
	}
	if b.Damage != "" {
		state = "GARBLED"
	}
	return fmt.Sprintf("BURST,%d,%s,%s,%s,%s", number, b.Message, megahertz, watts, state)
}
