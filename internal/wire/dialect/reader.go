package dialect

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"beaconbench/device"
	"beaconbench/frame"
)

const (
	// simulatorMark in a line says that no real beacon sent the bursts after it.
	simulatorMark = "beaconbench simulator"
	// noteReach is how many lines after a burst a note is still about it.
	noteReach = 8
	// repeatReach is how long after a live burst a report can still repeat it.
	// Later, the same counter means that the receiver has been restarted.
	repeatReach = 10 * time.Second
	// syncWait is how long bare hex with no sync is held back. Noise may have
	// spoilt its label, and the next line may say that it was a distress burst.
	syncWait = 100 * time.Millisecond
	// tailWait is how long a message that stops at bit 112 is held back, in
	// case the line end was noise and the rest follows.
	tailWait = 25 * time.Millisecond
	maxRaw   = 200
)

var (
	colour = regexp.MustCompile(`\x1b\[[0-9;]*[mK]`)
	// strayTail matches bits 113-144, or most of them, alone on a line.
	strayTail = regexp.MustCompile(`^ ?(?:[[:xdigit:]] ?){4,8}$`)
)

// A reader follows a receiver's lines, and so knows which of them tell of the
// same burst.
type reader struct {
	dialects  []dialect
	live      bool
	source    string // for what the general rule finds
	known     bool   // a banner has named the source
	simulated bool
	advice    string // of the latest aside
	dated     string // the latest time stamp in a log

	// joinedBy is the time until which bare hex may be the tail of a report that began before
	// the stream was opened. It is zero once anything else has come.
	joinedBy  time.Time
	brokenOff bool // the line being read will never be finished
	silent    bool // and the stream has not failed, but only fallen silent
	mode      modeWords

	stale  int   // bytes at the start of the line that came before a drain
	padded bool  // the line before said that this one is padded
	label  label // the line before said that this one is a message

	last    sighting  // the latest burst
	heard   time.Time // when
	reach   int       // lines left in which a note is about it
	echoed  bool      // it has been reported in a second form
	held    bool      // it has not been delivered
	release time.Time // but will be by then

	ready []device.Burst
}

// A label is a report whose message is on the next line.
type label struct {
	text  string
	stale bool
}

// read takes one line, which ended is false for if no line end closed it.
func (r *reader) read(line string, ended bool, now time.Time) {
	if strings.TrimSpace(line) == "" {
		return
	}
	r.simulated = r.simulated || strings.Contains(line, simulatorMark)
	if a, _ := r.asideIn(line); a != nil {
		r.advice = a.Advice
	}
	found, stale, padded := r.find(line), r.stale, r.padded
	if !r.live {
		r.dated = cmp.Or(stampIn(plain(line), len(found) > 0), r.dated)
	}
	if r.label.text != "" {
		if stale += len(r.label.text); !r.label.stale {
			stale = 0
		}
	}
	line = r.label.text + plain(line)
	r.label, r.padded = label{}, false

	for _, s := range found {
		if s.report != nil && s.report.NextLine && ended && isLabel(s.report, line) {
			r.label = label{line + " ", s.start < stale}
			continue
		}
		if s.Message.Cut() && !ended {
			s.damage("the long message is cut off at bit 112 with no line end")
		}
		if m := s.Message; padded && m.Long() && (m.BCH2() != frame.BCHOK || m.Filler()) {
			s.Message, s.padded = upToBit112(m), true
		}
		s.Raw = excerpt(line, s.start)
		r.markEdges(&s, line, now)
		r.takeMode(&s, line)
		r.add(s, now, s.start < stale)
	}
	if len(found) > 0 || !onlyHex(line) {
		r.joinedBy = time.Time{}
	}
	if len(found) == 0 {
		r.remark(line, now)
	} else if n, source := r.noteIn(line); n != nil && n.Normal {
		r.annotate(n, source, line, now) // A lost line end must not lose the alarm.
	}
}

// find returns the bursts in a line, and changes nothing.
func (r *reader) find(line string) []sighting {
	if a, at := r.asideIn(line); a != nil {
		line = line[:at[0]] + strings.Repeat(" ", at[1]-at[0]) + line[at[1]:]
	}
	var found []sighting
	for _, s := range r.search(r.label.text+plain(line), 0) {
		// One line that gives a message twice, say raw and corrected, is one burst.
		if !slices.ContainsFunc(found, func(f sighting) bool {
			return s.report == nil && f.Message == s.Message && f.Damage == s.Damage && f.Sync == s.Sync
		}) {
			found = append(found, s)
		}
	}
	return found
}

// asideIn returns the aside in a line, if any, with its start and end.
func (r *reader) asideIn(line string) (*aside, []int) {
	for _, d := range r.dialects {
		for i := range d.Asides {
			if at := d.Asides[i].Pattern.FindStringIndex(line); at != nil {
				return &d.Asides[i], at
			}
		}
	}
	return nil, nil
}

// search looks in text, which starts at offset in its line.
func (r *reader) search(text string, offset int) []sighting {
	if text == "" {
		return nil
	}
	for _, d := range r.dialects {
		for i := range d.Reports {
			if s, _, ok := d.Reports[i].match(text); ok {
				before, after := r.search(text[:s.start], offset), r.search(text[s.end:], offset+s.end)
				s.start, s.end = s.start+offset, s.end+offset
				s.Source, s.Repaired = d.Name, d.Repaired || d.Reports[i].Corrected
				return slices.Concat(before, []sighting{s}, after)
			}
		}
	}
	found := findHex(text)
	for i := range found {
		s := &found[i]
		s.start, s.end, s.Source = s.start+offset, s.end+offset, r.source
	}
	return found
}

func isLabel(r *report, line string) bool {
	_, hex, ok := r.match(line)
	return ok && hex == ""
}

// add takes a burst, unless it is the last one over again.
func (r *reader) add(s sighting, now time.Time, stale bool) {
	s.Simulated, s.Caution = r.simulated, ageCaution(r.dated, now)
	if r.live {
		s.At = now
	}
	recent := !r.live || now.Sub(r.heard) < repeatReach
	switch {
	case recent && r.retold(&s), recent && repeats(&r.last, &s):
		return
	case recent && !r.echoed && restates(&r.last, &s):
		r.echoed = true
		if r.last.Message.IDOnly() {
			r.last = s // The whole message says more than its ID did.
			r.held = r.held || !s.sound() || len(s.Message.Faults()) > 0 || s.Message.Filler()
			r.deliver()
		}
		return
	}
	r.deliver()
	r.last, r.heard, r.reach, r.echoed = s, now, noteReach, false
	r.held = !stale || s.FrameSync() == frame.SyncNormal

	var wait time.Duration
	switch {
	case s.report != nil:
		wait = s.report.Wait.Duration
	case s.open:
		wait = bitsWait
	case r.mode.mayFollow(&s):
		wait = syncWait
	case r.live && s.sound() && s.FrameSync() == frame.SyncUnknown:
		wait = syncWait
	}
	if s.Message.Cut() {
		wait = max(wait, tailWait)
	}
	if wait == 0 {
		r.deliver()
	} else if !r.live {
		wait = replayWait
	}
	r.release = now.Add(wait)
}

// repeats reports whether next is the same numbered packet as last.
func repeats(last, next *sighting) bool {
	return next.counter != "" && next.counter == last.counter && next.unit == last.unit &&
		next.Damage == "" && last.Damage == "" && next.FrameSync() == last.FrameSync() &&
		(next.Message == last.Message || next.Message.IDOnly() && !last.Message.IDOnly() && next.Message.ID() == last.Message.ID())
}

// restates reports whether next is the burst of last in another form.
func restates(last, next *sighting) bool {
	a, b := last.Message, next.Message
	if next.Damage != "" || a.IsZero() {
		return false
	}
	if next.counter != "" {
		// A counter that has stepped on is a new burst.
		return last.Damage == "" && next.unit == last.unit && next.counter <= last.counter &&
			a.IDOnly() != b.IDOnly() && a.ID() == b.ID() && last.FrameSync() == next.FrameSync()
	}
	return next.report == nil && a.Sync() != frame.SyncUnknown && a.String()[syncDigits:] == b.String()
}

// remark takes a line that holds no burst.
func (r *reader) remark(line string, now time.Time) {
	if r.reach == noteReach && r.last.Message.Cut() && !r.last.padded && strayTail.MatchString(line) {
		r.annotate(&note{Damage: "a line end broke the long message at bit 112"}, r.source, line, now)
		return
	}
	for _, d := range r.dialects {
		if d.Banner != nil && d.Banner.MatchString(line) {
			r.source, r.known = d.Name, true
		}
	}
	r.mode.reach = max(0, r.mode.reach-1)
	if n, source := r.noteIn(line); n != nil {
		r.annotate(n, source, line, now)
		return
	}
	r.noteMode(modeIn(line))
	r.reach = max(0, r.reach-1)
}

func (r *reader) noteIn(line string) (n *note, source string) {
	for _, d := range r.dialects {
		for i := range d.Notes {
			if d.Notes[i].Pattern.MatchString(line) {
				return &d.Notes[i], d.Name
			}
		}
	}
	return nil, ""
}

func (r *reader) annotate(n *note, source, line string, now time.Time) {
	if n.PadsNext {
		r.padded = true
		return
	}
	if n.Spreading {
		r.spread(n, source, line, now)
		return
	}
	if n.UnlessNoBCH2 && r.last.lacksBCH2() && !r.last.excused {
		r.last.excused, r.reach = true, 0
		r.deliver()
		return
	}
	if n.UnlessSynced && (r.reach == 0 || r.last.FrameSync() != frame.SyncUnknown) {
		return
	}
	if r.reach == 0 {
		if n.Damage == "" && !n.Normal {
			return
		}
		r.add(lost(n, source, line), now, false)
	}
	// Bad news of a burst already delivered is delivered as another.
	s := &r.last
	if n.Damage != "" {
		r.held = r.held || s.sound()
		s.damage(n.Damage)
	}
	switch {
	case n.Normal:
		r.held = r.held || s.FrameSync() != frame.SyncNormal
		s.Sync = frame.SyncNormal
	case n.SelfTest && s.Sync == frame.SyncUnknown:
		s.Sync = frame.SyncSelfTest
	}
	r.reach = 0
	r.deliver()
}

// lost stands for a burst of which there is only a note.
func lost(n *note, source, line string) sighting {
	s := sighting{Burst: device.Burst{Source: source, Raw: excerpt(line, 0), Damage: "the receiver detected a burst, but its message did not arrive"}}
	if n.Normal {
		s.Sync = frame.SyncNormal
	}
	return s
}

// finish is called at the end of the stream.
func (r *reader) finish(now time.Time) {
	if l := r.label; l.text != "" {
		r.label = label{}
		r.read(l.text, false, now)
	}
	r.deliver()
}

func (r *reader) deliver() {
	if r.held {
		if r.last.mayBeTail && r.last.FrameSync() == frame.SyncUnknown {
			r.last.Caution = tailCaution
		}
		r.ready, r.held = append(r.ready, r.last.Burst), false
	}
}

func (r *reader) take() []device.Burst {
	ready := r.ready
	r.ready = nil
	return ready
}

// plain blanks a terminal's colour codes, and leaves all else in its place.
func plain(line string) string {
	return colour.ReplaceAllStringFunc(line, func(code string) string { return strings.Repeat(" ", len(code)) })
}

// excerpt returns the line, or its part around start, as printable text.
func excerpt(line string, start int) string {
	if len(line) > maxRaw {
		line = line[max(0, start-maxRaw/8):]
		line = line[:min(len(line), maxRaw)]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return unicode.ReplacementChar
	}, strings.TrimSpace(line))
}
