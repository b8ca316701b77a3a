package models

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
	"daghar/internal/run/work"
)

// A gaussian is the distribution of a class.
type gaussian struct {
	rows       float64 // 0 for a class that is absent
	mean       []float64
	covariance *mat.SymDense
	whiten     *mat.Dense // maps a centred row to uncorrelated components of variance 1
	constant   float64    // the constant term of log(density × prior)
}

func newLDA(*options) fitFunc {
	return func(ctx context.Context, t Task) (Predictor, error) { return fitGaussians(ctx, t, false, 0) }
}

// newQDA reads the option reg, which shrinks each covariance toward the identity.
func newQDA(o *options) fitFunc {
	reg := o.float("reg", 0, 0, 1)
	if reg == 0 {
		o.doubt = doubtOfQDA
	}
	return func(ctx context.Context, t Task) (Predictor, error) { return fitGaussians(ctx, t, true, reg) }
}

func toDense(x matrix.Matrix) *mat.Dense {
	values := make([]float64, 0, x.Rows*x.Columns)
	for i := range x.Rows {
		for _, v := range x.Row(i) {
			values = append(values, float64(v))
		}
	}
	return mat.NewDense(x.Rows, x.Columns, values)
}

func fitGaussian(x matrix.Matrix, reg float64) gaussian {
	g, rows := gaussian{rows: float64(x.Rows), mean: make([]float64, x.Columns), covariance: mat.NewSymDense(x.Columns, nil)},
		toDense(x)
	for i := range x.Rows {
		floats.AddScaled(g.mean, 1/g.rows, rows.RawRowView(i))
	}
	if x.Rows > 1 {
		stat.CovarianceMatrix(g.covariance, rows, nil)
	}
	g.covariance.ScaleSym(1-reg, g.covariance)
	for j := range x.Columns {
		g.covariance.SetSym(j, j, g.covariance.At(j, j)+reg)
	}
	return g
}

// fitGaussians fits a Gaussian to each class: with its own covariance if quadratic (QDA), or with the pooled one (LDA).
func fitGaussians(ctx context.Context, t Task, quadratic bool, reg float64) (Predictor, error) {
	classes, rows, pooled := make([]gaussian, t.Classes), t.byClass(), mat.NewSymDense(t.X.Columns, nil)
	err := work.Each(ctx, t.Pool, t.Classes, func(class int) error {
		if rows[class] != nil {
			classes[class] = fitGaussian(t.X.Pick(rows[class]), reg)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	degreesOfFreedom := 0.0
	for _, g := range classes {
		if g.rows > 1 {
			degreesOfFreedom += g.rows - 1
			floats.AddScaled(pooled.RawSymmetric().Data, g.rows-1, g.covariance.RawSymmetric().Data)
		}
	}
	pooled.ScaleSym(1/max(degreesOfFreedom, 1), pooled)
	var shared *mat.Dense
	err = t.Pool.Do(ctx, func() (err error) {
		shared, err = whitening(pooled)
		return err
	})
	if err != nil {
		return nil, err
	}
	err = work.Each(ctx, t.Pool, t.Classes, func(class int) error {
		g := &classes[class]
		if g.whiten, g.constant = shared, math.Log(g.rows); quadratic && g.rows > 0 {
			return g.useOwnCovariance()
		}
		return nil
	})
	return t.blockPredictor(func(scores, x matrix.Matrix) {
		for class, g := range classes {
			g.score(scores, class, x)
		}
		for i := range x.Rows {
			vector.Softmax(scores.Row(i))
		}
	}), err
}

// whitening returns the matrix that whitens a covariance. It drops directions of no variance, as when two columns are equal.
func whitening(covariance *mat.SymDense) (*mat.Dense, error) {
	n := covariance.SymmetricDim()
	correlation, scales := mat.NewSymDense(n, nil), make([]float64, n)
	for i := range n {
		if covariance.At(i, i) > 0 {
			scales[i] = 1 / math.Sqrt(covariance.At(i, i))
		}
		for j := range i + 1 {
			correlation.SetSym(i, j, covariance.At(i, j)*scales[i]*scales[j])
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(correlation, true) {
		return nil, errors.New("the covariance cannot be factored; try another model")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.RawValues() // in ascending order
	flat := min(floats.Count(func(v float64) bool { return v < 1e-8 }, values), n-1)
	whiten := mat.NewDense(n, n-flat, nil)
	whiten.Apply(func(i, k int, _ float64) float64 {
		return scales[i] * vectors.At(i, flat+k) / math.Sqrt(max(values[flat+k], 1e-8))
	}, whiten)
	return whiten, nil
}

// useOwnCovariance refines the pooled whitening by the class's own covariance. A small ridge keeps that invertible when the
// class has fewer rows than columns.
func (g *gaussian) useOwnCovariance() error {
	var within, whiten mat.Dense
	within.Product(g.whiten.T(), g.covariance, g.whiten)
	n, _ := within.Dims()
	ridge := 1e-9*mat.Trace(&within)/float64(n) + 1e-14
	for k := range n {
		within.Set(k, k, within.At(k, k)+ridge)
	}
	var factors mat.Cholesky
	var upper mat.TriDense
	if !factors.Factorize(mat.NewSymDense(n, within.RawMatrix().Data)) {
		return errors.New("a class's covariance cannot be factored; add the option reg=0.01")
	}
	factors.UTo(&upper)
	_ = upper.InverseTri(&upper) // it fails only to warn of a large condition number, which the ridge bounds
	whiten.Mul(g.whiten, &upper)
	g.whiten, g.constant = &whiten, g.constant-factors.LogDet()/2
	return nil
}

func (g gaussian) score(scores matrix.Matrix, class int, x matrix.Matrix) {
	const minScore = -1e30
	var parts mat.Dense
	if rows := toDense(x); g.rows > 0 {
		for i := range x.Rows {
			floats.Sub(rows.RawRowView(i), g.mean)
		}
		parts.Mul(rows, g.whiten)
	}
	for i := range x.Rows {
		if scores.Row(i)[class] = 2 * minScore; g.rows > 0 {
			scores.Row(i)[class] = float32(max(g.constant-floats.Dot(parts.RawRowView(i), parts.RawRowView(i))/2, minScore))
		}
	}
}
