package dialect

import (
	"fmt"
	"math/big"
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
	r.settle(next.Message.Sync())
	last.open = false
	return true
}
