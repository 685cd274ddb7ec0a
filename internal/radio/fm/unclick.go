package fm

import (
	"math"
	"slices"
)

// A receiver's filters smear a click, so that it is no longer a whole turn of a phase that can be rebuilt.
// But they do to it just what they do to the steps of the modulation. So the filters are learnt from
// those steps, and each bit is decided along with the clicks that best explain the audio around it.
const (
	// fine is the cells in a bit.
	fine = 16
	// memory is how many past cells foretell the next, which undoes the filters and whitens the noise.
	memory = 10
	// A step's response then spans so many cells, of which some are before the step, as the clock may be late.
	responseCells, early = 26, 8
	// clickOdds is the natural logarithm of the odds against a click at any one place.
	clickOdds = 7
	// mostClicks are fitted around one bit.
	mostClicks = 4
)

// A click is a turn of phase in either sense, shared between a cell and the next.
type click struct {
	at            int
	first, second float64
}

// A model explains audio as one response to each step of phase and each click.
type model struct {
	// cells[memory] is the first of the early cells before the first bit.
	cells    []float64
	bits     levels
	clicks   []click
	response [responseCells]float64
	// residue is the whitened audio less all that is explained, and variance its own.
	residue  []float64
	variance float64
}

// mayHaveClicks reports whether e is like a burst with clicks in it, and so worth the cost of [unclick].
func (e *estimate) mayHaveClicks() bool {
	return e.noise > quiet && e.noise < 0.35 && e.levels.syncErrors() <= 3 && e.clock.wander == nil && e.levels.repetition(e.heard) < 0.75
}

// unclick demodulates filtered audio near the FM threshold, starting from an equaliser's estimate.
func unclick(t *tape, from estimate) estimate {
	const length = (longBits+1)*fine + responseCells
	c := from.clock
	m := &model{cells: make([]float64, memory+length), bits: from.levels.decided(), residue: make([]float64, length)}
	t.sample(m.cells, c.first-(0.5+float64(memory+early)/fine)*c.period, c.period/fine)
	fitted := min(from.heard, shortBits) - 2
	standardise(m.cells, m.cells[squelchBits*fine:fitted*fine])

	e := estimate{clock: c, heard: from.heard}
	for round := range 4 {
		m.learn(fitted)
		for k := range shortBits {
			level, struck := m.decide(k, shortBits)
			// Rounds can talk each other into a wrong bit, so a doubt that no BCH can settle is kept.
			e.levels[k], e.struck[k] = level, struck || e.struck[k] && k >= pdf1End && round > 1
		}
	}
	e.shortFinal = e.levels[shortBits-1]
	for range 2 {
		for k := shortBits - 1; k < longBits; k++ {
			level, struck := m.decide(k, longBits)
			if e.levels[k] = level; k >= shortBits {
				e.struck[k] = struck
			}
		}
	}
	e.longFinal = e.levels[longBits-1]
	// However well it fits, this is noisy audio, and a wrong bit is not the beacon's for certain.
	e.noise = max(scatter(e.levels[squelchBits:fitted]), 1.1*quiet)
	e.finalNoise = 2 * e.noise
	return e
}

// steps returns the change of phase in each cell, by the latest bits and clicks.
func (m *model) steps() []float64 {
	steps, phase := make([]float64, len(m.residue)), 0.0
	for k, bit := range m.bits {
		steps[k*fine], steps[k*fine+fine/2], phase = deviation*bit-phase, -2*deviation*bit, -deviation*bit
	}
	for _, c := range m.clicks {
		steps[c.at] += c.first
		steps[c.at+1] += c.second
	}
	return steps
}

// learn fits each cell to those before it and to the steps that reach it, up to a bit.
func (m *model) learn(until int) {
	const columns = 1 + memory + responseCells
	steps, rows := m.steps(), table(len(m.residue)+responseCells, columns)
	for n, row := range rows[:len(m.residue)] {
		row[0] = 1
		copy(row[1:1+memory], m.cells[n:])
		for j := range min(responseCells, n+1) {
			row[1+memory+j] = steps[n-j]
		}
	}
	// Rows that are only predicted, to read off the response.
	probes := rows[len(m.residue):]
	for j, row := range probes {
		row[1+memory+j] = 1
	}
	from, to := squelchBits*fine, until*fine
	weights := newBasis(rows, from, to, 0.01).weights(m.cells[memory:])
	for j, row := range probes {
		m.response[j] = dot(row, weights)
	}
	for n := range m.residue {
		m.residue[n] = m.cells[memory+n] - dot(rows[n], weights)
	}
	m.variance = dot(m.residue[from:to], m.residue[from:to])/float64(to-from) + 1e-9
}

// take takes the response to a step out of a residue.
func (m *model) take(residue []float64, at int, step float64) {
	for j := max(0, -at); j < min(responseCells, len(residue)-at); j++ {
		residue[at+j] -= step * m.response[j]
	}
}

func (m *model) takeClick(residue []float64, c click, sense float64) {
	m.take(residue, c.at, sense*c.first)
	m.take(residue, c.at+1, sense*c.second)
}

// takeFlip does so for the change that inverts a bit.
func (m *model) takeFlip(residue []float64, at int, bit float64) {
	m.take(residue, at, -2*deviation*bit)
	m.take(residue, at+fine/2, 4*deviation*bit)
	m.take(residue, at+fine, -2*deviation*bit)
}

// decide settles bit k of a burst of so many bits, with the clicks around it. It
// returns the bit's level, and whether the other bit would explain nearly as much.
func (m *model) decide(k, bits int) (level float64, struck bool) {
	from, to := max(k*fine-fine/2, 0), k*fine+3*fine/2
	m.clicks = slices.DeleteFunc(m.clicks, func(c click) bool {
		near := c.at >= from && c.at < to
		if near {
			m.takeClick(m.residue, c, -1)
		}
		return near
	})
	// What follows the burst explains nothing.
	peak := max(slices.Max(m.response[:]), -slices.Min(m.response[:]))
	onset := slices.IndexFunc(m.response[:], func(v float64) bool { return math.Abs(v) >= 0.4*peak })
	window := m.residue[from:min(to+responseCells, bits*fine+onset-1, len(m.residue))]

	kept, flipped := slices.Clone(window), slices.Clone(window)
	m.takeFlip(flipped, k*fine-from, m.bits[k])
	clicks, cost := m.fitClicks(kept, to-from)
	otherClicks, otherCost := m.fitClicks(flipped, to-from)
	if otherCost < cost {
		m.takeFlip(m.residue, k*fine, m.bits[k])
		m.bits[k], clicks, cost, otherCost = -m.bits[k], otherClicks, otherCost, cost
	}
	for _, c := range clicks {
		c.at += from
		m.takeClick(m.residue, c, 1)
		m.clicks = append(m.clicks, c)
	}
	// Clicks enough would make bits of plain noise.
	if cost > 2*float64(len(window)) {
		return 0.1 * m.bits[k], true
	}
	pulse := make([]float64, len(window))
	m.takeFlip(pulse, k*fine-from, m.bits[k])
	// Clicks come in clusters, more often than their odds say, so a bit with no BCH needs a wide margin.
	margin := float64(sureOdds)
	if k >= pdf1End && k < shortBits {
		margin = 2 * sureOdds
	}
	return m.bits[k] * (1 + 2*dot(pulse, window)/(dot(pulse, pulse)+1e-30)), otherCost-cost < margin
}

// fitClicks takes from a residue the clicks that are worth their odds, in its
// first cells. The cost is the logarithm of the odds against them and what is left.
func (m *model) fitClicks(residue []float64, cells int) (clicks []click, cost float64) {
	cells = min(cells, len(residue)-1)
	for len(clicks) < mostClicks {
		best, gain := click{}, 2*m.variance*clickOdds
		for at := range cells {
			one := m.response[:min(responseCells, len(residue)-at)]
			next := m.response[:min(responseCells, len(residue)-at-1)]
			a, b := dot(one, residue[at:]), dot(next, residue[at+1:])
			if math.Abs(a)+math.Abs(b) < gain/(6*math.Pi) {
				continue
			}
			aa, bb, ab := dot(one, one), dot(next, next), dot(one[1:], next)
			for _, late := range [...]float64{0, 0.25, 0.5, 0.75} {
				match, energy := (1-late)*a+late*b, square(1-late)*aa+square(late)*bb+2*late*(1-late)*ab
				// The deviation, by which a turn is measured, may be a tenth out.
				size := math.Copysign(min(max(math.Abs(match)/energy, 1.7*math.Pi), 2.3*math.Pi), match)
				if g := 2*size*match - size*size*energy; g > gain {
					best, gain = click{at, size * (1 - late), size * late}, g
				}
			}
		}
		if best == (click{}) {
			break
		}
		m.takeClick(residue, best, 1)
		clicks = append(clicks, best)
	}
	return clicks, dot(residue, residue)/(2*m.variance) + clickOdds*float64(len(clicks))
}
