package models

import (
	"context"

	"daghar/internal/learning/nn"
	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
)

// This file holds the three methods on handcrafted features that Jordao and others compare.

// newPerceptron returns the classifier of Kwapisz, Weiss and Moore: one hidden layer, on standardized features.
func newPerceptron(o *options) fitFunc {
	s := readSchedule(o, schedule{optimizer: "adam", epochs: 100, batch: 200})
	return scaledBy(standardScaling, trainer{s, nn.MLP(1, o.int("width", 100, 1, 10_000))}.fit)
}

// newCatal returns Catal's ensemble, which sums the probabilities from a tree, a logistic regression and that perceptron.
func newCatal(o *options) fitFunc {
	defaults := parseOptions(o.model)
	members := []fitFunc{newTree(defaults), scaledBy(standardScaling, newLogistic(defaults)), newPerceptron(o)}
	return func(ctx context.Context, t Task) (_ Predictor, err error) {
		predictors := make([]Predictor, len(members))
		for i := 0; i < len(members) && err == nil; i++ {
			predictors[i], err = members[i](ctx, t)
		}
		return func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) {
			sums := matrix.New(x.Rows, t.Classes)
			for _, predict := range predictors {
				probs, err := predict(ctx, x)
				if err != nil {
					return sums, err
				}
				vector.Add(sums.Data, sums.Data, probs.Data)
			}
			return sums, nil
		}, err
	}
}

// newBagging gives Kim's classifier: a forest whose splits see all columns.
func newBagging(o *options) fitFunc {
	return forest{treeLimits: readTreeLimits(o), trees: o.int("trees", 10, 1, 100_000), bootstrap: true}.fit
}
