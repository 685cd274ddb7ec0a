package iq

import (
	"encoding/hex"
	"fmt"
	"math"

	"beaconbench/frame"
)

// received returns the first n bits as they were decided.
func (d *demodulation) received(n int) frame.Message {
	packed := make([]byte, n/8)
	for i, m := range d.soft[:n] {
		if m > 0 {
			packed[i/8] |= 0x80 >> (i % 8)
		}
	}
	m, err := frame.Parse(hex.EncodeToString(packed))
	if err != nil {
		return frame.Message{}
	}
	return m
}

// syncErrors lists the bits that differ from the nearer of the two syncs.
func (d *demodulation) syncErrors() []int {
	var kind float64
	for i := sharedSync; i < syncBits; i++ {
		kind += d.soft[i] * syncSign(i)
	}
	var wrong []int
	for i, m := range d.soft[:syncBits] {
		want := syncSign(i)
		if i >= sharedSync {
			want *= sign(kind)
		}
		if sign(m) != want {
			wrong = append(wrong, i)
		}
	}
	return wrong
}

// clarity is the size of a soft value in deviations of its noise: 3.5 at 35 dB-Hz.
func (d *demodulation) clarity() float64 {
	return imag(d.one) / math.Sqrt((d.noise*d.noise+d.scatter*d.scatter)/2+1e-40)
}

// isClear reports whether noise turns fewer than one bit in 10⁹.
func (d *demodulation) isClear() bool { return d.clarity() > 6 }

// isModulated reports whether the signal carries biphase-L data, and is not
// noise or a tone.
func (d *demodulation) isModulated() bool {
	changes := 0
	for i := 1; i < d.bits; i++ {
		if sign(d.soft[i]) != sign(d.soft[i-1]) {
			changes++
		}
	}
	size := imag(d.one)
	return changes >= 3 && size > 1.7*d.noise && size > 1.9*d.scatter && size > 0.1*math.Abs(real(d.one))
}

// isBurst reports whether the signal is a beacon's. The clearer it is, the
// more may be wrong with its bits.
func (d *demodulation) isBurst() bool {
	if !d.isModulated() {
		return false
	}
	wrong, bch := len(d.syncErrors()), d.received(shortBits).BCH1()
	switch {
	case bch == frame.BCHOK && d.bits >= protectedEnd:
		return wrong <= 9
	case d.isClear():
		return wrong <= 3
	}
	return wrong <= 2 && (bch == frame.BCHCorrected || d.clarity() > 2.2) && d.bits > 2*syncBits
}

// doubtful reports whether noise, or a gap in the signal, could have decided a bit.
func (d *demodulation) doubtful(bit int) bool {
	// A wrong bit gets past this margin once in 10⁵, at any level of noise.
	const deviations = 4.27
	clarity := d.clarity()
	margin := max(deviations/clarity-1, 0.2, min(1-5/clarity, 0.5))
	return math.Abs(d.soft[bit]) < margin*imag(d.one)
}

// message returns the bits of the burst, and why they cannot be trusted, if so.
func (d *demodulation) message() (m frame.Message, damage string) {
	// slack is how far noise may move the end of the modulation, in bits.
	const slack = 3
	recorded := int((d.signal.End()-d.start)/d.period + 0.3)
	m = d.received(shortBits)
	long := m.Long()
	if m.BCH1() == frame.BCHBad {
		long = d.bits > (shortBits+longBits)/2
	}
	n := shortBits
	// C/S T.001 4.5.4 lets the self-test of a long message stop at bit 112.
	if stops := d.bits <= shortBits+slack && recorded > shortBits+slack; long && !stops {
		n = longBits
	}
	if got := min(d.bits, recorded); recorded < n || got < n-slack {
		if got < protectedEnd {
			m = frame.Message{}
		}
		if recorded <= d.bits+slack {
			return m, fmt.Sprintf("the burst is cut short: the samples end at bit %d; record for longer", got)
		}
		return m, fmt.Sprintf("the burst stops at bit %d", got)
	}
	m = d.received(n)
	return m, d.doubt(m, n)
}

// doubt says which part of m may be the work of noise. It is silent on what
// the BCH fields show for themselves, and on what a beacon clearly sent wrong.
func (d *demodulation) doubt(m frame.Message, n int) string {
	const cure = "; repeat the test with a stronger signal"
	noisy := !d.isClear()
	if wrong := d.syncErrors(); noisy && len(wrong) > 0 {
		return fmt.Sprintf("bit %d, in the sync, was lost in noise%s", wrong[0]+1, cure)
	}
	for bit := range syncBits {
		if !noisy && d.doubtful(bit) {
			return fmt.Sprintf("bit %d, in the sync, was not received; repeat the test", bit+1)
		}
	}
	if noisy && (m.BCH1() == frame.BCHBad || m.BCH2() == frame.BCHBad) {
		return "too many bits were lost in noise" + cure
	}
	if n == shortBits {
		for bit := protectedEnd; bit < n; bit++ {
			if d.doubtful(bit) {
				return fmt.Sprintf("bit %d, which no BCH field protects, was lost in noise%s", bit+1, cure)
			}
		}
	}
	return ""
}
