package dialect

import (
	"fmt"
	"math/big"
	"regexp"
	"time"

	"beaconbench/frame"
)

// A second-generation burst has no sync bits. Its spreading code tells a
// self-test from an alert, and a receiver names that apart from the message.

// bitsWait is how long word of a live burst waits for its bits, which may show
// that it was a system beacon's.
const bitsWait = 2 * time.Second

// sightPadded reads 250 bits whose padding is on the given side.
func sightPadded(hex, side string) sighting {
	// Only the form that is padded on the right can leave the sync unsaid.
	if bits, ok := new(big.Int).SetString(hex, 16); ok && side == "left" {
		bits.SetBit(bits, 251, 0).SetBit(bits, 250, 0)
		hex = fmt.Sprintf("%0*X", secondWhole, bits.Lsh(bits, 2))
	}
	s := sight(hex, secondWhole)
	if s.Message.Sync() != frame.SyncUnknown {
		s.Message, s.Damage = frame.Message{}, "the 250 bits do not have the form of a message"
	}
	return s
}

// spread takes a note of the spreading code.
func (r *reader) spread(n *note, source, line string, now time.Time) {
	switch {
	case r.last.open && n.Normal:
		r.settle(frame.SyncNormal)
	case r.last.open:
		r.settle(frame.SyncSelfTest)
	case n.Normal:
		s := lost(n, source, line)
		s.open = true
		r.add(s, now, false)
	default:
		r.noteMode(frame.SyncSelfTest)
	}
}

// settle gives the open burst its sync. Any word that it was live prevails, and
// is delivered even if the burst has been.
func (r *reader) settle(sync frame.Sync) {
	s := &r.last
	if s.Sync != frame.SyncNormal && (sync == frame.SyncNormal || sync == frame.SyncSelfTest) {
		r.held = r.held || sync == frame.SyncNormal
		s.Sync, s.Message = sync, s.Message.WithSync(sync)
	}
	if !s.Message.IsZero() {
		r.deliver()
	}
}

// retold reports whether next is the open burst over again, and takes what it adds.
func (r *reader) retold(next *sighting) bool {
	last := &r.last
	if !last.open || next.report == nil || next.Damage != "" {
		return false
	}
	bits := func(m frame.Message) frame.Message { return m.WithSync(frame.SyncSelfTest) }
	switch {
	case next.open:
		return last.Sync == frame.SyncUnknown && next.Message == last.Message
	case !next.report.Corrected:
		return false
	case last.report == nil: // There was only a note, which these bits replace.
		next.Sync, r.held = last.Sync, false
		return false
	case bits(last.Message.Corrected()) != bits(next.Message):
		return false
	}
	if last.Sync == frame.SyncUnknown {
		r.settle(next.Message.Sync())
	}
	r.deliver()
	last.open = false
	return true
}

// modeWord is how a log of no known dialect names the spreading code, as in mode=self_test.
var modeWord = regexp.MustCompile(`(?i)\b(?:mode|spreading(?:[ _]code)?)"?\s*[=:]\s*"?(?:(self[-_ ]?test)|normal)\b`)

// modeReach is how many lines may lie between such a word and the bits that it is about.
const modeReach = 4

// modeWords follows those words. They outrank the two bits that lead the hex, which may be mere padding.
type modeWords struct {
	// pending is the latest word, for bits that come within reach lines. A decoder may try both codes in turn.
	pending frame.Sync
	reach   int
	// lead is set once the log has been seen to put the word before the bits.
	lead bool
}

func modeIn(line string) frame.Sync {
	switch m := modeWord.FindStringSubmatch(line); {
	case m == nil:
		return frame.SyncUnknown
	case m[1] != "":
		return frame.SyncSelfTest
	}
	return frame.SyncNormal
}

// takesWord reports whether a sighting is second-generation bits whose spreading code only such a word can give.
func (s *sighting) takesWord() bool {
	known := s.report != nil && !s.report.Corrected
	return s.Message.Protocol() == frame.SecondGeneration && !s.Message.IDOnly() && !known && !s.worded
}

func (s *sighting) word(sync frame.Sync) {
	s.Sync, s.Message, s.worded = sync, s.Message.WithSync(sync), true
}

// mayFollow reports whether a word about s may yet come.
func (w *modeWords) mayFollow(s *sighting) bool { return s.takesWord() && s.report == nil && !w.lead }

// takeMode gives a sighting the word in its own line, or else one that came just before.
func (r *reader) takeMode(s *sighting, line string) {
	if s.takesWord() {
		if own := modeIn(line); own != frame.SyncUnknown {
			s.word(own)
		} else if r.mode.reach > 0 {
			s.word(r.mode.pending)
			r.mode.lead = true
		}
	}
	r.mode.reach = 0
}

// noteMode takes a word from a line of its own, for the bits before it if they lack one, or else for the next.
func (r *reader) noteMode(sync frame.Sync) {
	follows := r.mode.mayFollow(&r.last) && noteReach-r.reach < modeReach
	switch {
	case sync == frame.SyncUnknown:
	case follows:
		// Bad news of a burst already delivered is delivered as another.
		r.held = r.held || sync == frame.SyncNormal && r.last.FrameSync() != frame.SyncNormal
		r.last.word(sync)
		r.deliver()
	default:
		r.mode.pending, r.mode.reach = sync, modeReach
	}
}
