package loader

import (
	"context"
	"errors"
	"fmt"

	"daghar/internal/learning/features"
	"daghar/internal/learning/models"
	"daghar/internal/numeric/matrix"
	"daghar/internal/numeric/random"
	"daghar/internal/run/work"
)

// NewTask describes the rows that a feature set makes of windows of a shape. The task has no data yet.
func NewTask(set features.Set, shape features.Shape, classes int, pool *work.Pool) (t models.Task, err error) {
	t.Classes, t.Pool = classes, pool
	if set.IsSignal {
		t.Channels = len(shape.Channels)
	}
	t.Columns, err = set.Columns(shape)
	return t, err
}

// Check returns an error if the model cannot be trained on the task, which NewTask made of this feature set.
func (d *Data) Check(model models.Model, set features.Set, t models.Task) error {
	err := model.Check(t.Channels, len(t.Columns))
	if model.Rotates && !d.Shape.CanRotate() {
		err = errors.New("only channels named NAME-x, NAME-y and NAME-z can be turned; remove the option rotate")
	}
	if err != nil {
		return fmt.Errorf("%s, %s: %w", model.Name, set.Name, err)
	}
	return nil
}

// Fill gives a task its training and validation rows. X holds the set's features of all windows.
func (d *Data) Fill(t models.Task, set features.Set, x matrix.Matrix, train, validation []int) models.Task {
	pick := func(rows []int) models.Data {
		picked := models.Data{X: x.Pick(rows), Y: make([]int, len(rows))}
		for k, i := range rows {
			picked.Y[k] = d.Windows[i].Class
		}
		return picked
	}
	if t.Data = pick(train); validation != nil {
		t.Validation = pick(validation)
	}
	t.Rotated = func(ctx context.Context, seed random.Key) (matrix.Matrix, error) {
		windows, err := work.Compute(ctx, t.Pool, func() matrix.Matrix {
			picked := d.Samples.Pick(train)
			d.Shape.RotateRandomly(picked, seed)
			return picked
		})
		if err != nil {
			return windows, err
		}
		return set.Extract(ctx, t.Pool, d.Shape, windows)
	}
	return t
}
