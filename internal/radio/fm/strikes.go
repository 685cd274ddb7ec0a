package fm

import "slices"

// pulseCells is the span of one bit's pulse: its own period, and one each side.
const pulseCells = 3 * cellsPerBit

// strikes finds the bits that a click may have inverted. A click can carry a
// level right across to the other bit, but it is brief, and cannot give the
// audio the whole shape of that bit.
func strikes(cells []float64, bits levels, from, to int) (struck [longBits]bool) {
	pulse, residue := explain(cells, bits, from, to)
	residue = withoutHum(residue)
	var misfit [longBits]float64
	for k := range misfit {
		own := residue[(k+1)*cellsPerBit:][:cellsPerBit]
		if final(k) {
			own = own[2 : cellsPerBit/2+1]
		}
		misfit[k] = dot(own, own)
	}
	usual := slices.Sorted(slices.Values(misfit[from:to]))[(to-from)/2]
	energy := dot(pulse[:], pulse[:])
	for k, m := range misfit {
		span := pulseCells
		if final(k) {
			span = pulseCells/2 + 1
		}
		agrees := support(pulse[:span], residue[k*cellsPerBit:], bits[k])
		struck[k] = m > 2.5*usual+energy || m > usual+0.1*energy && agrees < 0.25 || agrees < -0.5
	}
	return struck
}

// final reports whether anything at all may follow bit k.
func final(k int) bool { return k == shortBits-1 || k == longBits-1 }

// explain returns the pulse that best accounts for the cells, given the bits,
// and what it leaves of them. The pulse of bit k starts at residue[k*cellsPerBit].
func explain(cells []float64, bits levels, from, to int) (pulse [pulseCells]float64, residue []float64) {
	const near = 4 // bits that reach a cell: two before its own, and one after
	rows := table(longBits+near, near+1)
	for k, row := range rows[:longBits] {
		for i := range near {
			if j := k + i - 2; j >= 0 && j < longBits {
				row[i] = bits[j]
			}
		}
		row[near] = 1
	}
	// Rows that are only predicted, to read off what each bit contributes.
	probes := rows[longBits:]
	for i, row := range probes {
		row[i] = 1
	}
	fit := newBasis(rows, from, to, 0.01)
	residue = make([]float64, (longBits+2)*cellsPerBit)
	var cell levels
	for i := range cellsPerBit {
		for k := range cell {
			cell[k] = cells[k*cellsPerBit+cellsBefore-cellsPerBit/2+i]
		}
		weights := fit.weights(cell[:])
		for k := range cell {
			residue[(k+1)*cellsPerBit+i] = cell[k] - dot(rows[k], weights)
		}
		for part := range pulseCells / cellsPerBit {
			pulse[part*cellsPerBit+i] = dot(probes[near-1-part], weights)
		}
	}
	return pulse, residue
}

// withoutHum takes off a running median, which follows hum but not a click.
func withoutHum(residue []float64) []float64 {
	var window [7]float64
	out := make([]float64, len(residue))
	for i := range len(residue) - len(window) {
		copy(window[:], residue[i:])
		slices.Sort(window[:])
		out[i+len(window)/2] = residue[i+len(window)/2] - window[len(window)/2]
	}
	return out
}

// support returns the least that the audio says for a bit once any stretch as
// long as a click is left out: 1 if it agrees, and -1 if it has the other bit.
func support(pulse, residue []float64, bit float64) float64 {
	const click = 3
	energy, agreement := dot(pulse, pulse), dot(pulse, residue)
	least := 1.0
	for i := range len(pulse) - click + 1 {
		gap := pulse[i : i+click]
		if rest := energy - dot(gap, gap); rest > 0.08*energy {
			least = min(least, 1+bit*(agreement-dot(gap, residue[i:]))/rest)
		}
	}
	return least
}
