package fm

import "math"

// A basis makes least-squares fits to the columns of a table. It holds the rows
// with their columns made orthonormal in order, so that a fit to only the first
// few columns is the first few terms of the fit to all.
type basis struct {
	rows     [][]float64
	from, to int // the rows that are fitted; the others are only predicted
}

// newBasis takes over rows. Ridge is added to each column's sum of squares.
func newBasis(rows [][]float64, from, to int, ridge float64) basis {
	n := len(rows[0])
	factor := table(n, n) // The Gram matrix, and then its Cholesky factor.
	for _, row := range rows[from:to] {
		for i, v := range row {
			addScaled(factor[i][:i+1], row, v)
		}
	}
	solve := func(row []float64) {
		for j := range row {
			row[j] = (row[j] - dot(row[:j], factor[j])) / factor[j][j]
		}
	}
	for i, row := range factor {
		solve(row[:i])
		row[i] = math.Sqrt(max(row[i]-dot(row[:i], row), 0) + ridge)
	}
	for _, row := range rows {
		solve(row)
	}
	return basis{rows, from, to}
}

// weights returns the fit to a target for each row.
func (b basis) weights(target []float64) []float64 {
	w := make([]float64, len(b.rows[0]))
	for k := b.from; k < b.to; k++ {
		addScaled(w, b.rows[k], target[k])
	}
	return w
}

// predict returns what the fit would give for row k had that row been left out
// of it, so that no wrong decision can vouch for itself. It uses as many
// columns as there are weights.
func (b basis) predict(k int, weights []float64, target float64) float64 {
	row := b.rows[k][:len(weights)]
	y := dot(row, weights)
	if k < b.from || k >= b.to {
		return y
	}
	leverage := min(dot(row, row), 0.99)
	return (y - leverage*target) / (1 - leverage)
}

func table(rows, columns int) [][]float64 {
	cells := make([]float64, rows*columns)
	t := make([][]float64, rows)
	for i := range t {
		t[i] = cells[i*columns : (i+1)*columns]
	}
	return t
}

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

func addScaled(to, from []float64, by float64) {
	from = from[:len(to)]
	for i, v := range from {
		to[i] += v * by
	}
}
