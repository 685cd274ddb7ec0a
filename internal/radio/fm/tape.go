package fm

import "math"

// tapeRate is the least rate to which audio is reduced. It keeps the phase of a
// narrow FM channel.
const tapeRate = 11000

// A tape holds the latest audio as its running sum. The difference of two
// readings is a low-pass sample of any width at any instant, and the sum of a
// discriminator's output is the phase of the carrier.
//
// Times, here and throughout, are in periods of 1/400 s from the stream's start.
type tape struct {
	factor int     // input samples to an entry
	perBit float64 // entries to a period
	sums   []float64
	first  int     // the number of sums[0] in the stream
	level  float64 // the recent mean of an entry, which stands in for audio past the end
	part   float32 // the sum so far of an unfinished entry
	filled int     // and its count
}

func newTape(rate float64) tape {
	factor := max(1, int(rate/tapeRate))
	return tape{factor: factor, perBit: rate / float64(factor) / bitRate, sums: []float64{0}}
}

func (t *tape) record(samples []float32) {
	sums, part, filled := t.sums, t.part, t.filled
	sum := sums[len(sums)-1]
	for _, v := range samples {
		part += v
		if filled++; filled < t.factor {
			continue
		}
		// One NaN or wild value would otherwise spoil every later sum.
		if math.Abs(float64(part)) < 1e7 {
			sum += float64(part)
		}
		sums = append(sums, sum)
		part, filled = 0, 0
	}
	t.sums, t.part, t.filled = sums, part, filled
	if n := min(len(sums)-1, int(8*t.perBit)); n > 0 {
		t.level = (sum - sums[len(sums)-1-n]) / float64(n)
	}
}

// end returns the time of the last sample.
func (t *tape) end() float64 { return float64(t.first+len(t.sums)-1) / t.perBit }

// at returns the running sum at a time.
func (t *tape) at(time float64) float64 {
	x := max(0, time*t.perBit-float64(t.first))
	i, last := int(x), len(t.sums)-1
	if i >= last {
		return t.sums[last] + (x-float64(last))*t.level
	}
	return t.sums[i] + (x-float64(i))*(t.sums[i+1]-t.sums[i])
}

// sample fills cells with the audio in successive spans of the given width.
func (t *tape) sample(cells []float64, from, width float64) {
	before := t.at(from)
	for i := range cells {
		after := t.at(from + float64(i+1)*width)
		cells[i], before = after-before, after
	}
}

// forget drops the audio before a time, and restarts the sum from zero so that
// a DC offset never costs precision.
func (t *tape) forget(before float64) {
	n := min(int(before*t.perBit)-t.first, len(t.sums)-1)
	if n < len(t.sums)/2 {
		return
	}
	base := t.sums[n]
	for i, v := range t.sums[n:] {
		t.sums[i] = v - base
	}
	t.sums = t.sums[:len(t.sums)-n]
	t.first += n
}
