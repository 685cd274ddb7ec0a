package benchlink

import (
	"errors"

	"beaconbench/frame"
)

// shortDigits is the length in hex of the shortest whole message, bits 25-112.
const shortDigits = 22

// CheckWritable says why m must not be stored in a beacon, if so. Host and
// device both ask, so that neither rests on the other.
func CheckWritable(m frame.Message) error {
	switch {
	case m.IDOnly() || len(m.String()) < shortDigits:
		return errors.New("a beacon needs a whole message, not an ID or part of a message")
	case m.Sync() == frame.SyncSelfTest:
		return errors.New("the message has self-test sync, so satellites would ignore the beacon in distress")
	case m.Sync() == frame.SyncDamaged:
		return errors.New("the message has damaged sync, so satellites would not receive the beacon")
	case m.BCH1() != frame.BCHOK:
		return errors.New("the message's BCH-1 is wrong or missing")
	case m.BCH2() != frame.BCHOK && m.BCH2() != frame.BCHAbsent:
		return errors.New("the message's BCH-2 is wrong")
	case m.Cut():
		return errors.New("the message is marked long but stops at bit 112")
	}
	return nil
}
