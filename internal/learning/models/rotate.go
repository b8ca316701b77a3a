package models

import "context"

// withRotation reads the option rotate. A net rotates its training windows anew in each epoch, and any other model once.
func withRotation(o *options, inner fitFunc) fitFunc {
	rotates := o.flag("rotate")
	o.traits.Rotates, o.traits.Random = rotates, o.traits.Random || rotates
	return func(ctx context.Context, t Task) (_ Predictor, err error) {
		if !rotates {
			t.Rotated = nil
		} else if t.X, err = t.Rotated(ctx, t.Seed.Text("rotate")); err != nil {
			return nil, err
		}
		return inner(ctx, t)
	}
}
