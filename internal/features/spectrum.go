// Package features turns windows into rows of numbers for models to learn from.
package features

import (
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// A Spectrum transforms signals of one length. It is not safe for concurrent use.
type Spectrum struct {
	fft    *fourier.FFT
	values []float64
	bins   []complex128
}

// NewSpectrum prepares for signals of n samples.
func NewSpectrum(n int) *Spectrum {
	return &Spectrum{fourier.NewFFT(n), make([]float64, n), make([]complex128, n/2+1)}
}

// Bins gives the unnormalized transform from 0 to half the rate. It is valid until the next call.
func (s *Spectrum) Bins(x []float64) []complex128 { return s.fft.Coefficients(s.bins, x) }

// Magnitudes fills dst with the sizes of the first bins, of which there are as many as samples.
func (s *Spectrum) Magnitudes(dst, x []float32) {
	for i, v := range x {
		s.values[i] = float64(v)
	}
	bins := s.Bins(s.values)
	for k := range dst {
		dst[k] = float32(cmplx.Abs(bins[min(k, len(x)-k)]))
	}
}
