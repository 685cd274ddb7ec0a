package dialect

import (
	"bytes"
	"slices"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
)

const (
	// maxLine is the most that is kept of a line; a longer one is read in parts.
	maxLine = 4096
	// shortSilence ends a line that holds a sound, whole message.
	shortSilence = 40 * time.Millisecond
	// longSilence ends one that holds a broken message, which until then may
	// be a sound one that is still arriving.
	longSilence = 1500 * time.Millisecond
	// replayWait is the least wait for a note in a log, which is in no hurry
	// and should read the same however busy the computer is.
	replayWait = time.Second
)

// General is the source of a burst that is in no receiver's own format.
const General = "hex text"

// A Scanner turns a receiver's bytes into bursts, in bounded memory. It has no
// clock: it is told the time, and says when it must next be told.
type Scanner struct {
	reader
	line     []byte    // since the last line end
	lastByte time.Time // when line last grew
	silence  time.Duration
}

// NewScanner returns a Scanner. A live one stamps bursts with their time, and
// takes silence for the end of a line.
func NewScanner(live bool) *Scanner {
	return &Scanner{reader: reader{dialects: builtIn(), live: live, source: General}}
}

// Opened says when a live stream began, which may have been in the middle of a report.
func (s *Scanner) Opened(now time.Time) { s.joinedBy = now.Add(joinWindow) }

// Alarming reports whether the line that is still arriving has begun as a live burst does.
func (s *Scanner) Alarming() bool {
	return s.awaitsSilence() && slices.ContainsFunc(s.find(string(s.line)), func(f sighting) bool {
		return f.FrameSync() == frame.SyncNormal
	})
}

// Feed takes bytes that arrived at now, and returns the bursts that are ready.
func (s *Scanner) Feed(p []byte, now time.Time) []device.Burst {
	s.lastByte, s.silence = now, shortSilence
	for len(p) > 0 {
		part := p[:min(len(p), maxLine-len(s.line))]
		if i := bytes.IndexAny(part, "\r\n"); i >= 0 {
			s.line, p = append(s.line, part[:i]...), p[i+1:]
			s.consume(len(s.line), true)
			continue
		}
		if s.line, p = append(s.line, part...), p[len(part):]; len(s.line) == maxLine {
			s.consume(s.breakPoint(), false)
		}
	}
	return s.Tick(now)
}

// Deadline returns when Tick is next due if no bytes come, or the zero time.
func (s *Scanner) Deadline() time.Time {
	var due time.Time
	if s.awaitsSilence() {
		due = s.lastByte.Add(s.silence)
	}
	if s.held && (due.IsZero() || s.release.Before(due)) {
		due = s.release
	}
	return due
}

// Tick returns the bursts that the passing of time has made ready.
func (s *Scanner) Tick(now time.Time) []device.Burst {
	for s.awaitsSilence() && !now.Before(s.lastByte.Add(s.silence)) {
		found := s.find(string(s.line))
		unfinished := slices.ContainsFunc(found, func(f sighting) bool { return !f.whole() })
		switch {
		case len(found) == 0:
			s.silence = 0
		case unfinished && s.silence == shortSilence:
			s.silence = longSilence
		case unfinished:
			s.silent = true
			s.breakOff()
			s.silent = false
		default: // What follows the last message may be the start of another.
			s.consume(found[len(found)-1].end-len(s.label.text), false)
		}
	}
	if !now.Before(s.release) {
		s.deliver()
	}
	return s.take()
}

// Drain returns any burst that is held back, and marks the unfinished line as
// stale. A burst that has begun in it is reported only if it has normal sync,
// since the alarm for that must not be lost.
func (s *Scanner) Drain() []device.Burst {
	if s.silence == shortSilence {
		s.ready = s.Tick(s.lastByte.Add(shortSilence))
	}
	s.stale, s.label.stale = len(s.line), true
	s.deliver()
	return s.take()
}

// End returns the bursts that remain at the end of the stream.
func (s *Scanner) End() []device.Burst {
	s.breakOff()
	s.brokenOff = s.live
	s.finish(s.lastByte)
	return s.take()
}

// Break is End for a stream that has failed. It drops a sound burst whose
// receiver had yet to say whether it was a self-test.
func (s *Scanner) Break() []device.Burst {
	s.breakOff()
	// Noise may have spoilt the label by which a known receiver's report is told.
	if (s.last.report != nil || s.known) && s.last.sound() && s.last.FrameSync() == frame.SyncUnknown {
		s.held = false
	}
	return s.End()
}

// Advice explains a message in the text that was not taken for a burst, or is "".
func (s *Scanner) Advice() string { return s.advice }

func (s *Scanner) awaitsSilence() bool { return s.live && len(s.line) > 0 && s.silence > 0 }

// breakOff reads a line to which no more will come. On a live stream, that is the cable's doing.
func (s *Scanner) breakOff() {
	s.brokenOff = s.live
	s.consume(len(s.line), false)
	s.brokenOff = false
}

// consume reads the first n bytes of the line.
func (s *Scanner) consume(n int, ended bool) {
	s.read(string(s.line[:n]), ended, s.lastByte)
	s.line = slices.Delete(s.line, 0, n)
	s.stale = max(0, s.stale-n)
}

// breakPoint says where to part an endless line so that no message is parted.
func (s *Scanner) breakPoint() int {
	const (
		longestReport = 256
		longestLabel  = 32
	)
	at, previous := maxLine-longestReport, 0
	for _, f := range s.find(string(s.line)) {
		if start := max(previous, f.start-longestLabel); start < at && at <= f.end && start > maxLine/2 {
			return start
		}
		previous = f.end
	}
	return at
}
