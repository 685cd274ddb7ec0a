// Package dsp holds signal-processing pieces that know nothing of beacons.
package dsp

import (
	"math"
	"math/cmplx"
)

// An FFT transforms blocks of one length. It is a radix-4 Stockham transform,
// written here because the search of a wide band spends most of its time in it.
// It is not safe for concurrent use.
type FFT struct {
	twiddle [][3]complex128
	scratch []complex128
}

// NewFFT returns a transform of n points, which must be a power of two.
func NewFFT(n int) *FFT {
	f := &FFT{twiddle: make([][3]complex128, n/4), scratch: make([]complex128, n)}
	for k := range f.twiddle {
		w := Turn(-2 * math.Pi * float64(k) / float64(n))
		f.twiddle[k] = [3]complex128{w, w * w, w * w * w}
	}
	return f
}

// Transform replaces x with its discrete Fourier transform.
func (f *FFT) Transform(x []complex128) {
	src, dst, stride := x, f.scratch, 1
	quarter := len(x) / 4
	for ; 4*stride <= len(x); stride *= 4 {
		s0, s1, s2, s3 := src[:quarter], src[quarter:][:quarter], src[2*quarter:][:quarter], src[3*quarter:][:quarter]
		if stride == 1 {
			for p, a := range s0 {
				w, out := &f.twiddle[p], (*[4]complex128)(dst[4*p:])
				y0, y1, y2, y3 := butterfly(a, s1[p], s2[p], s3[p])
				out[0], out[1], out[2], out[3] = y0, w[0]*y1, w[1]*y2, w[2]*y3
			}
		}
		// Slices of one known length spare the inner loop its bounds checks.
		for p := 0; p < quarter && stride > 1; p += stride {
			w, out := &f.twiddle[p], dst[4*p:]
			b, c, d := s1[p:][:stride], s2[p:][:stride], s3[p:][:stride]
			d0, d1, d2, d3 := out[:stride], out[stride:][:stride], out[2*stride:][:stride], out[3*stride:][:stride]
			if p == 0 { // Its twiddles are 1, and in the last passes that is most of the work.
				for q, a := range s0[:stride] {
					d0[q], d1[q], d2[q], d3[q] = butterfly(a, b[q], c[q], d[q])
				}
				continue
			}
			for q, a := range s0[p:][:stride] {
				y0, y1, y2, y3 := butterfly(a, b[q], c[q], d[q])
				d0[q], d1[q], d2[q], d3[q] = y0, w[0]*y1, w[1]*y2, w[2]*y3
			}
		}
		src, dst = dst, src
	}
	if stride == len(x) {
		copy(x, src)
		return
	}
	odd, low, high := src[stride:][:stride], x[:stride], x[stride:][:stride]
	for q, even := range src[:stride] {
		low[q], high[q] = even+odd[q], even-odd[q]
	}
}

func butterfly(a, b, c, d complex128) (y0, y1, y2, y3 complex128) {
	a, b, c, d = a+c, b+d, a-c, b-d
	d = complex(imag(d), -real(d))
	return a + b, c + d, a - b, c - d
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
