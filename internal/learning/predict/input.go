package predict

// This file makes raw recordings into what a model takes, or says why they cannot be.

import (
	"fmt"
	"slices"
	"strings"

	"daghar/internal/ingest/record"
	"daghar/internal/learning/trained"
	"daghar/internal/names"
	"daghar/internal/views/pipeline"
)

// withModel gives the recipe with the model's channels and window, and its steps as those of the standardized view.
func withModel(recipe *pipeline.Recipe, m *trained.Model) (*pipeline.Recipe, error) {
	recipe, err := recipe.Change(pipeline.Changes{Input: m.Input()})
	if err != nil {
		return nil, fmt.Errorf("the model's steps do not fit these recordings:\n%w", err)
	}
	return recipe, nil
}

// viewOf gives the view of such a recipe that the model takes.
func viewOf(m *trained.Model) string {
	if m.View == pipeline.Oriented {
		return m.View
	}
	return pipeline.Standardized
}

// checkRecording reports what the model needs and no step can give.
func checkRecording(m *trained.Model, r *record.Recording) error {
	has := func(prefix string) bool {
		return slices.ContainsFunc(r.Channels, func(c record.Channel) bool { return strings.HasPrefix(c.Name, prefix) })
	}
	needs := func(prefix string) bool {
		return slices.ContainsFunc(m.Channels, func(name string) bool { return strings.HasPrefix(name, prefix) })
	}
	lacksGravity := func(c record.Channel) bool { return c.Sensor == record.Accelerometer && !c.Gravity }
	switch {
	case needs("gyro-") && !has("gyro-"):
		return fmt.Errorf("%s: has no gyroscope, which the model needs; train one that does without, with "+
			"`daghar train --channels accel --save FILE`", r.Source)
	case m.Gravity && slices.ContainsFunc(r.Channels, lacksGravity) && !has("gravity."):
		return fmt.Errorf("%s: its accelerometer has no gravity, and the model has learned from one that has; "+
			"train one on the standardized or the oriented view", r.Source)
	}
	return nil
}

// checkShape reports windows that the model's steps did not make like those that it has learned from.
func checkShape(m *trained.Model, r *record.Recording, shape pipeline.Shape) error {
	var units []string
	for _, unit := range shape.Units {
		units = append(units, string(unit))
	}
	if shape.Steps != m.Samples || !slices.Equal(units, m.Units) {
		return fmt.Errorf("%s: gives windows of %d samples in %s, and the model takes %d in %s; train one on the standardized "+
			"or the oriented view", r.Source, shape.Steps, names.And(slices.Compact(units)), m.Samples,
			names.And(slices.Compact(slices.Clone(m.Units))))
	}
	return nil
}
