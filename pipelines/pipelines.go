// Package pipelines reads recipes and runs them: from a raw dataset, through the steps of each view, to windows that
// are relabelled, split by user and balanced.
package pipelines

import "daghar/internal/views/pipeline"

// The views.
const (
	Baseline     = pipeline.Baseline
	Standardized = pipeline.Standardized
	Oriented     = pipeline.Oriented
)

// The types of package pipeline.
type (
	Crew       = pipeline.Crew
	Draw       = pipeline.Draw
	Index      = pipeline.Index
	Inspection = pipeline.Inspection
	Job        = pipeline.Job
	Part       = pipeline.Part
	Recipe     = pipeline.Recipe
	Selection  = pipeline.Selection
	Shape      = pipeline.Shape
	Stretch    = pipeline.Stretch
	Trial      = pipeline.Trial
	View       = pipeline.View
	Window     = pipeline.Window
	Workers    = pipeline.Workers
)

// Builtin gives the built-in recipe of a dataset under a profile, such as "default" or "published".
func Builtin(profile, dataset string) (*Recipe, error) { return pipeline.Builtin(profile, dataset) }

// Load reads a recipe from a file.
func Load(file string) (*Recipe, error) { return pipeline.Load(file) }

// Parse reads a recipe from YAML. The error lists its faults, each with the file's name and the line.
func Parse(file string, text []byte) (*Recipe, error) { return pipeline.Parse(file, text) }

// NewWorkers gives n workers, and at least one.
func NewWorkers(n int) *Workers { return pipeline.NewWorkers(n) }
