package features

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
)

// A Spectrum transforms signals of one length. It is not safe for concurrent use.
type Spectrum struct {
	fft           *fourier.FFT
	values, power []float64
	bins          []complex128
}

// NewSpectrum prepares for signals of n samples.
func NewSpectrum(n int) *Spectrum {
	return &Spectrum{fourier.NewFFT(n), make([]float64, n), make([]float64, n/2+1), make([]complex128, n/2+1)}
}

// Power returns the squared magnitudes of the unnormalized FFT, from 0 Hz to Nyquist. They are valid until the next call.
func (s *Spectrum) Power(x []float64) []float64 {
	for k, bin := range s.fft.Coefficients(s.bins, x) {
		s.power[k] = real(bin)*real(bin) + imag(bin)*imag(bin)
	}
	return s.power
}

// Magnitudes fills dst with the magnitudes of the first len(dst) bins.
func (s *Spectrum) Magnitudes(dst, x []float32) {
	for i, v := range x {
		s.values[i] = float64(v)
	}
	for k, power := range s.Power(s.values)[:len(dst)] {
		dst[k] = float32(math.Sqrt(power))
	}
}
