package trace

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/textfile"
)

// maxSize is the largest trace that is read, in bytes.
const maxSize = 64 << 20

// A Stream is the traffic of one port, from its opening.
type Stream struct {
	Header
	Exchanges []Exchange
}

// An Exchange is one write of the host's, and all that the device sent before
// the next. Sent is empty for what the device sent before the first.
type Exchange struct {
	Line           int
	Sent, Received []byte
}

// Received returns all that the device sent.
func (s *Stream) Received() []byte {
	var all []byte
	for _, e := range s.Exchanges {
		all = append(all, e.Received...)
	}
	return all
}

// Read reads a trace, and returns its streams in the order of their opening.
// Blank lines, and lines that start with #, are passed over.
func Read(r io.Reader) ([]*Stream, error) {
	limited := &io.LimitedReader{R: textfile.NewReader(r), N: maxSize + 1}
	lines := bufio.NewScanner(limited)
	lines.Split(textfile.ScanLines)
	t := reader{open: map[string]*Stream{}}
	n := 1
	for ; lines.Scan(); n++ {
		if limited.N == 0 {
			return nil, fmt.Errorf("the trace is larger than %d MiB. Cut out the part that is wanted", maxSize>>20)
		}
		if err := t.add(n, strings.TrimSpace(lines.Text())); err != nil {
			return nil, fmt.Errorf("line %d of the trace %w", n, err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("line %d of the trace cannot be read: %w", n, err)
	}
	if len(t.streams) == 0 {
		return nil, prose.Errorf("the trace is empty. Use ‹trace› to make one")
	}
	return t.streams, nil
}

type reader struct {
	streams []*Stream
	open    map[string]*Stream // by quoted port
}

var entry = regexp.MustCompile(`^(\S+)\s+("(?:[^"\\]|\\.)*")\s+(\S+)\s*(.*)$`)

func (t *reader) add(line int, text string) error {
	if text == "" || text[0] == '#' {
		return nil
	}
	m := entry.FindStringSubmatch(text)
	if m == nil {
		return prose.Errorf("is not a time, a quoted port and an event. Check that ‹trace› made this file")
	}
	if _, err := time.Parse(time.RFC3339, m[1]); err != nil {
		return fmt.Errorf("starts with %q, which is not a time", m[1])
	}
	port, event, rest := m[2], m[3], m[4]
	s := t.open[port]
	switch event {
	case opened:
		name, err := strconv.Unquote(port)
		if err != nil {
			return errors.New("has a wrong escape in its port")
		}
		t.open[port] = &Stream{Header: Header{Kind(rest), name}}
		t.streams = append(t.streams, t.open[port])
	case sent, received:
		data, err := strconv.Unquote(rest)
		if err != nil {
			return errors.New("is cut short, or has a wrong escape. Correct it or delete it")
		}
		if s == nil {
			return errors.New(`comes before its port's "open" line. Keep that line when cutting a trace`)
		}
		s.add(line, event, data)
	case failed, closed:
	default:
		return fmt.Errorf("has the unknown event %q", event)
	}
	return nil
}

func (s *Stream) add(line int, direction, data string) {
	if direction == sent {
		s.Exchanges = append(s.Exchanges, Exchange{Line: line, Sent: []byte(data)})
		return
	}
	if len(s.Exchanges) == 0 {
		s.Exchanges = []Exchange{{Line: line}}
	}
	last := &s.Exchanges[len(s.Exchanges)-1]
	last.Received = append(last.Received, data...)
}
