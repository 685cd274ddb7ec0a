package dsp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Fit gathers observations for linear least squares. The zero Fit is empty.
type Fit struct{ terms, values []float64 }

// An Estimate is a value with its standard deviation.
type Estimate struct{ Value, Sigma float64 }

// Add observes that value is a weighted sum of terms, and some noise.
func (f *Fit) Add(value float64, terms ...float64) {
	f.values = append(f.values, value)
	f.terms = append(f.terms, terms...)
}

// A Solution is the weight of each term, and the variance of the observations
// about the fit, from which the deviations come.
type Solution struct {
	Weights  []Estimate
	Variance float64
}

// Solve reports false if the observations do not fix the weights.
func (f *Fit) Solve() (Solution, bool) {
	n := len(f.values)
	if n == 0 || n < len(f.terms)/n+3 {
		return Solution{}, false
	}
	k := len(f.terms) / n
	x, y := mat.NewDense(n, k, f.terms), mat.NewVecDense(n, f.values)
	var normal, inverse mat.Dense
	normal.Mul(x.T(), x)
	if inverse.Inverse(&normal) != nil {
		return Solution{}, false
	}
	var moments, weights, residue mat.VecDense
	moments.MulVec(x.T(), y)
	weights.MulVec(&inverse, &moments)
	residue.MulVec(x, &weights)
	residue.SubVec(y, &residue)
	variance := mat.Dot(&residue, &residue) / float64(n-k)
	estimates := make([]Estimate, k)
	for i := range estimates {
		estimates[i] = Estimate{weights.AtVec(i), math.Sqrt(variance * inverse.At(i, i))}
	}
	return Solution{estimates, variance}, true
}

// Median returns the middle value of x, or 0 if it is empty.
func Median(x []float64) float64 {
	if len(x) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(x))[len(x)/2]
}
