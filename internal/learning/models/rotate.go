package models

import "context"

// rotating reads the option rotate. A net turns its windows anew in each epoch, and any other model once.
func rotating(o *options, inner fit) fit {
	rotates := o.flag("rotate")
	o.traits.Rotates, o.traits.Random = rotates, o.traits.Random || rotates
	return func(ctx context.Context, t Task) (_ Predictor, err error) {
		if !rotates {
			t.Turned = nil
		} else if t.X, err = t.Turned(ctx, t.Seed.Text("rotate")); err != nil {
			return nil, err
		}
		return inner(ctx, t)
	}
}
