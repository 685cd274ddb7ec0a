package dialect

import (
	"strings"
	"time"

	"beaconbench/frame"
)

// A live stream may begin, or break off, in the middle of a report.

// joinWindow is how long after a stream is opened the rest of a report may still come, on the slowest line.
const joinWindow = 3 * time.Second

const tailCaution = "this report arrived just as the port was opened, so the sync that shows a live burst may have " +
	"been missed. Make sure that the beacon is not switched on, and repeat the test"

// markEdges marks a sighting of which the stream may not have brought the start or the end.
func (r *reader) markEdges(s *sighting, line string, now time.Time) {
	// A message of full length with its sync is the beacon's word, whatever its BCH.
	misshapen := s.Damage != "" || s.Message.Sync() == frame.SyncDamaged && s.Message.BCH1() == frame.BCHBad
	// A second-generation message is sound without its BCH, and so is one that has lost just that.
	misshapen = misshapen || s.Message.BCH1() == frame.BCHAbsent && !s.Message.IDOnly() && !r.silent
	atStart := now.Before(r.joinedBy) && s.report == nil && onlyHex(line[:s.start])
	synced := s.FrameSync() == frame.SyncNormal || s.FrameSync() == frame.SyncSelfTest
	atEnd := r.brokenOff && strings.TrimSpace(line[min(s.end, len(line)):]) == ""
	s.Unfinished = atEnd && misshapen || atStart && !synced && !s.sound()
	s.mayBeTail = atStart
	if s.Unfinished {
		s.damage("only part of the report arrived")
	}
}

// onlyHex reports whether text has nothing but what may be part of a message: digits, and what sets bytes apart.
func onlyHex(text string) bool {
	return strings.Trim(text, "0123456789ABCDEFabcdefx ,:-\t\x00") == ""
}
