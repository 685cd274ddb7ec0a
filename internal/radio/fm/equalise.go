package fm

import (
	"math"
	"slices"
)

// The equaliser sees cells of an eighth of a bit, so many before and after the
// middle of the bit that it decides.
const (
	cellsPerBit = 8
	cellsBefore = 18
	cellsAfter  = 10
)

// equalise demodulates with a linear equaliser, trained first on the rough
// levels and then on its own decisions.
func equalise(t *tape, c clock, rough levels) estimate {
	cells := sampleBits(t, c)
	e := estimate{clock: c, heard: c.heard(t.end()), levels: rough}
	from, to := squelchBits, min(e.heard, shortBits)-2
	body := cells[from*cellsPerBit+cellsBefore : to*cellsPerBit]
	standardise(cells, body)

	rows := table(longBits, 1+cellsBefore+cellsAfter)
	for k, row := range rows {
		row[0] = 1
		copy(row[1:], cells[k*cellsPerBit:])
	}
	fit := newBasis(rows, from, to, 0.2)
	bits := rough.decided()
	var weights []float64
	for range 6 {
		weights = fit.weights(bits[:])
		for k := range e.levels {
			e.levels[k] = fit.predict(k, weights, bits[k])
		}
		before := bits
		if bits = e.levels.decided(); slices.Equal(bits[:to], before[:to]) {
			break
		}
	}
	e.noise = scatter(e.levels[from:to])

	// Loud noise may follow the last bit at once, so that bit is decided by the
	// shortest part of the equaliser that does nearly as well as the whole.
	e.finalNoise = e.noise
	for n := 1 + cellsBefore + cellsPerBit/4; n < len(weights); n++ {
		var noise float64
		for k := from; k < to; k++ {
			noise += square(fit.predict(k, weights[:n], bits[k])-bits[k]) / float64(to-from)
		}
		if noise < 1.25*e.noise+0.02 {
			weights, e.finalNoise = weights[:n], noise
			break
		}
	}
	e.shortFinal = fit.predict(shortBits-1, weights, 0)
	e.longFinal = fit.predict(longBits-1, weights, 0)
	for k, y := range e.levels[:onesBits] {
		bits[k] = math.Copysign(1, y)
	}
	bits[shortBits-1] = math.Copysign(1, e.shortFinal)
	bits[longBits-1] = math.Copysign(1, e.longFinal)
	e.unfiltered = whiten(cells, body) < 0.35
	if e.levels.syncErrors() <= maxSyncErrors {
		e.struck = strikes(cells, bits, from, to)
	}
	return e
}

// sampleBits returns the cells that the equaliser needs for all the bits. The
// middle of bit k is at the start of cell k*cellsPerBit+cellsBefore.
func sampleBits(t *tape, c clock) []float64 {
	const before, after = cellsBefore/cellsPerBit + 1, cellsAfter/cellsPerBit + 1
	cells := make([]float64, (before+longBits+after)*cellsPerBit)
	for k := -before; k < longBits+after; k++ {
		t.sample(cells[(before+k)*cellsPerBit:][:cellsPerBit], c.at(k), (c.at(k+1)-c.at(k))/cellsPerBit)
	}
	return cells[before*cellsPerBit-cellsBefore:]
}

// standardise shifts and scales cells so that a part of them has a mean of 0
// and a variance of 1.
func standardise(cells, part []float64) {
	var mean, variance float64
	for _, v := range part {
		mean += v / float64(len(part))
	}
	for _, v := range part {
		variance += square(v-mean) / float64(len(part))
	}
	gain := 1 / math.Sqrt(variance+1e-30)
	for i, v := range cells {
		cells[i] = (v - mean) * gain
	}
}

// whiten undoes de-emphasis, as far as a part of cells shows any, so that a
// click is brief again. It returns the correlation of neighbouring cells.
func whiten(cells, part []float64) float64 {
	correlation := dot(part[1:], part) / float64(len(part))
	for i := len(cells) - 1; i > 0; i-- {
		cells[i] -= max(0, correlation) * cells[i-1]
	}
	return correlation
}
