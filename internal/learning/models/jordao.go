package models

import (
	"context"

	"daghar/internal/learning/nn"
	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/vector"
)

// This file holds the three methods on handcrafted features that Jordao and others compare.

// readPerceptron gives that of Kwapisz, Weiss and Moore: one hidden layer, on standardized features.
func readPerceptron(o *options) fit {
	s := readSchedule(o, schedule{optimizer: "adam", epochs: 100, batch: 200})
	return scaledBy(standardizing, trainer{s, nn.MLP(1, o.int("width", 100, 1, 10_000))}.fit)
}

// readCatal averages the chances that a tree, a logistic regression and that perceptron give.
func readCatal(o *options) fit {
	defaults := parseOptions(o.model)
	members := []fit{readTree(defaults), scaledBy(standardizing, readLogistic(defaults)), readPerceptron(o)}
	return func(ctx context.Context, t Task) (_ Predictor, err error) {
		predictors := make([]Predictor, len(members))
		for i := 0; i < len(members) && err == nil; i++ {
			predictors[i], err = members[i](ctx, t)
		}
		return func(ctx context.Context, x matrix.Matrix) (matrix.Matrix, error) {
			sums := matrix.New(x.Rows, t.Classes)
			for _, predict := range predictors {
				chances, err := predict(ctx, x)
				if err != nil {
					return sums, err
				}
				vector.Add(sums.Data, sums.Data, chances.Data)
			}
			return sums, nil
		}, err
	}
}

// readBagging gives Kim's classifier: a forest whose splits see all columns.
func readBagging(o *options) fit {
	f := forest{readGrowth(o), o.int("trees", 10, 1, 100_000), true}
	return func(ctx context.Context, t Task) (Predictor, error) { return f.fit(ctx, t, t.X.Columns) }
}
