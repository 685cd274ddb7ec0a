package dsp_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"beaconbench/internal/radio/dsp"
)

func TestFFTAgreesWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 2; n <= 2048; n *= 2 {
		x := make([]complex128, n)
		for i := range x {
			x[i] = complex(random.NormFloat64(), random.NormFloat64())
		}
		want := fourier.NewCmplxFFT(n).Coefficients(nil, x)
		dsp.NewFFT(n).Transform(x)
		for k := range x {
			if cmplx.Abs(x[k]-want[k]) > 1e-9 {
				t.Fatalf("bin %d of %d is %v, want %v", k, n, x[k], want[k])
			}
		}
	}
}

func BenchmarkFFT(b *testing.B) {
	const n = 32768
	x := make([]complex128, n)
	b.Run("own", func(b *testing.B) {
		fft := dsp.NewFFT(n)
		for b.Loop() {
			fft.Transform(x)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		fft := fourier.NewCmplxFFT(n)
		for b.Loop() {
			fft.Coefficients(x, x)
		}
	})
}

func TestTuneKeepsOneToneOfThree(t *testing.T) {
	x := make([]complex128, 1000)
	for i := range x {
		turns := 2 * math.Pi * float64(i)
		x[i] = 5 + cmplx.Rect(2, 1+0.06*turns) + cmplx.Rect(1, 0.3*turns)
	}
	for k, z := range dsp.Tune(x, 5, 0.06, 10)[3:97] {
		if cmplx.Abs(z-cmplx.Rect(2, 1)) > 0.002 {
			t.Fatalf("output %d is %v", k+3, z)
		}
	}
}

func TestRampBetweenSamples(t *testing.T) {
	s := dsp.Signal{Samples: []complex128{0, 1, 2, 3, 4, 5}, Start: 10, Rate: 2}
	if z := s.At(11.15); cmplx.Abs(z-2.3) > 1e-9 {
		t.Errorf("At gave %v, want 2.3", z)
	}
	if z := s.Integral().Mean(10.5, 12); cmplx.Abs(z-2.5) > 1e-9 {
		t.Errorf("the mean is %v, want 2.5", z)
	}
}

// The first set of Anscombe's quartet has a slope of 0.500 with a standard error of 0.118.
func TestFit(t *testing.T) {
	var fit dsp.Fit
	if _, ok := fit.Solve(); ok {
		t.Error("nothing was fitted")
	}
	for i, y := range []float64{4.26, 5.68, 7.24, 4.82, 6.95, 8.81, 8.04, 8.33, 10.84, 7.58, 9.96} {
		fit.Add(y, 1, float64(4+i))
	}
	if got, ok := fit.Solve(); !ok || math.Abs(got.Weights[1].Value-0.5) > 0.001 || math.Abs(got.Weights[1].Sigma-0.118) > 0.001 {
		t.Errorf("got %v", got)
	}
}
