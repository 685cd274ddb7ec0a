// Package dsp holds signal-processing pieces that know nothing of beacons.
package dsp

import (
	"math"
	"math/cmplx"
)

// An FFT transforms blocks of one length. It is a radix-4 Stockham transform,
// written here because the search of a wide band spends most of its time in it.
// It is not safe for concurrent use.
type FFT struct{ twiddle, scratch []complex128 }

// NewFFT returns a transform of n points, which must be a power of two.
func NewFFT(n int) *FFT {
	f := &FFT{twiddle: make([]complex128, n), scratch: make([]complex128, n)}
	for k := range n {
		f.twiddle[k] = Turn(-2 * math.Pi * float64(k) / float64(n))
	}
	return f
}

// Transform replaces x with its discrete Fourier transform.
func (f *FFT) Transform(x []complex128) {
	src, dst, stride := x, f.scratch, 1
	quarter := len(x) / 4
	for ; 4*stride <= len(x); stride *= 4 {
		for p := 0; p < quarter; p += stride {
			w1, w2, w3 := f.twiddle[p], f.twiddle[2*p], f.twiddle[3*p]
			for q := p; q < p+stride; q++ {
				a, b, c, d := src[q], src[q+quarter], src[q+2*quarter], src[q+3*quarter]
				even, odd := a+c, b+d
				across, turned := a-c, complex(imag(b)-imag(d), real(d)-real(b))
				out := q + 3*p
				dst[out] = even + odd
				dst[out+stride] = w1 * (across + turned)
				dst[out+2*stride] = w2 * (even - odd)
				dst[out+3*stride] = w3 * (across - turned)
			}
		}
		src, dst = dst, src
	}
	if stride == len(x) {
		copy(x, src)
		return
	}
	for q := range stride {
		x[q], x[q+stride] = src[q]+src[q+stride], src[q]-src[q+stride]
	}
}

// PowerOfTwo returns the least power of two that is not below n.
func PowerOfTwo(n float64) int { return 1 << int(math.Ceil(math.Log2(max(n, 1)))) }

// Hann returns a Hann window whose sum is 1, so that a tone keeps its amplitude.
func Hann(n int) []float64 {
	w := make([]float64, n)
	for i := range w {
		w[i] = (1 - math.Cos(2*math.Pi*(float64(i)+0.5)/float64(n))) / float64(n)
	}
	return w
}

// Turn returns the unit vector at an angle.
func Turn(radians float64) complex128 { return cmplx.Rect(1, radians) }

// Power returns the squared magnitude of z.
func Power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Scale returns z times k.
func Scale(z complex128, k float64) complex128 { return complex(real(z)*k, imag(z)*k) }
