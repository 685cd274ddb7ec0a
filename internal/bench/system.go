package bench

import (
	"context"
	"fmt"
	"time"

	"beaconbench/device"
	"beaconbench/frame"
)

// firstSystemTAC starts the TACs of system beacons: C/S T.018 Table 3.1.
const firstSystemTAC = 65521

// System reports whether a burst is surely from one of the beacons that
// calibrate the satellite system. They send all day, and are nobody's distress.
func System(b device.Burst) bool {
	m := b.Message
	switch {
	case m.IsZero(), m.BCH1() == frame.BCHBad, m.BCH1() == frame.BCHAbsent && b.Damage != "":
		return false
	case m.Protocol() == frame.SecondGeneration:
		// The TAC alone could be that of a distress beacon with blank memory.
		code := m.Code()
		return code.TAC >= firstSystemTAC && (code.Test || code.Beacon == "")
	}
	// At the limit of three bits, a correction is too often a wrong one.
	return m.Protocol() == frame.Orbitography && len(m.Flipped()) < 3
}

// bystander reports whether a burst is a system beacon's, and that is not the
// beacon under test.
func (r *run) bystander(b device.Burst) bool {
	return System(b) && !b.Message.ID().Matches(r.IntendedID)
}

// next is receive, but begins with any bursts that came early.
func (r *run) next(ctx context.Context, timeout time.Duration) (b device.Burst, bystander string, err error) {
	if len(r.early) > 0 {
		b, r.early = r.early[0], r.early[1:]
		return b, "", nil
	}
	return r.receive(ctx, timeout)
}

// receive is [Next], but passes over bystanders, and sets aside a report that broke off
// unless it is enough for the alarm. bystander is a further sentence that tells of the last of them, or "".
func (r *run) receive(ctx context.Context, timeout time.Duration) (b device.Burst, bystander string, err error) {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	for {
		b, err = Next(ctx, r.devices.Tester, 0)
		switch {
		case err != nil:
			return b, bystander, err
		case r.bystander(b):
			bystander = fmt.Sprintf(". %s was received, but it is a system beacon, not the beacon under test", b.Message.ID())
		case b.Unfinished && !Live(b):
			r.setAside(Listening, b)
		default:
			return b, bystander, nil
		}
	}
}
