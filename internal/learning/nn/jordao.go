package nn

import (
	"math"
	"math/cmplx"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"
)

// This file declares two nets that Jordao and others compare, without their last layer.

// ChenXue is the net of Chen and Xue (2015). Its first kernels span two neighbouring channels.
func ChenXue() Layer {
	return Sequence(
		Conv(18, Size{2, 12}, Size{}), ReLU, maxPool1D(2),
		conv1D(36, 12), ReLU, maxPool1D(2),
		conv1D(24, 12), ReLU, maxPool1D(2),
	)
}

// JiangYin is the net of Jiang and Yin (2015), on the spectrum of an image in which each channel lies beside every other.
func JiangYin() Layer {
	return Sequence(
		func(b *builder, in Shape) Stage { return Rows(signalImage(in.Rows)...)(b, in) }, spectrum2D,
		Conv(5, Size{5, 5}, Size{2, 0}), ReLU, MeanPool(Size{4, 4}),
		Conv(10, Size{5, 5}, Size{3, 0}), ReLU, MeanPool(Size{2, 2}),
		Flatten, Dense(120), ReLU,
	)
}

// signalImage returns an order of channels, with repeats, in which every pair is adjacent somewhere.
func signalImage(channels int) []int {
	rows, met := []int{0}, map[[2]int]bool{}
	for stuck := 0; len(met) < channels*(channels-1)/2; stuck++ {
		last := rows[len(rows)-1]
		next := (last + 1 + stuck) % channels
		pair := [2]int{min(last, next), max(last, next)}
		switch {
		case next == last: // it has been next to every other channel
			next = (last + 1) % channels
		case met[pair]:
			continue
		default:
			met[pair] = true
		}
		rows, stuck = append(rows, next), -1
	}
	return rows
}

// spectrum2D gives the magnitudes of an image's orthonormal Fourier transform. It has no backward pass, so it
// must come before any layer with parameters.
func spectrum2D(_ *builder, in Shape) Stage {
	plans := sync.Pool{New: func() any { return &[2]*fourier.CmplxFFT{fourier.NewCmplxFFT(in.Steps), fourier.NewCmplxFFT(in.Rows)} }}
	return perWindow(in, in, func(y, x []float32) {
		plan, image, column := plans.Get().(*[2]*fourier.CmplxFFT), make([]complex128, len(x)), make([]complex128, in.Rows)
		defer plans.Put(plan)
		for k, v := range x {
			image[k] = complex(float64(v)/math.Sqrt(float64(len(x))), 0)
		}
		for row := range in.Rows {
			plan[0].Coefficients(image[row*in.Steps:][:in.Steps], image[row*in.Steps:][:in.Steps])
		}
		for step := range in.Steps {
			for row := range column {
				column[row] = image[row*in.Steps+step]
			}
			for row, v := range plan[1].Coefficients(column, column) {
				y[row*in.Steps+step] = float32(cmplx.Abs(v))
			}
		}
	}, nil)
}
