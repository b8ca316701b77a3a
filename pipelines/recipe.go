// Package pipelines reads recipes and runs them: from a raw dataset, through the steps of each view, to windows that
// are relabelled, split by user and balanced.
//
// [Recipe.Run] gives a view in memory. For data that does not fit, [Recipe.Cut] streams the windows to a store,
// [Recipe.Select] works on their index alone, and [Recipe.Draw] on their counts.
package pipelines

import "daghar/internal/views/pipeline"

// The views that a recipe can declare.
const (
	Baseline     = pipeline.Baseline
	Standardized = pipeline.Standardized
)

// Oriented is the standardized view with each window turned so that x points forward, y to the left and z up. A recipe does
// not declare it.
const Oriented = pipeline.Oriented

// A Recipe declares how one raw dataset becomes views. It has been checked whole, and never changes.
type Recipe struct {
	_       [0]func() // recipes cannot be compared with ==
	checked *pipeline.Recipe
}

func recipeOf(checked *pipeline.Recipe, err error) (*Recipe, error) {
	if err != nil {
		return nil, err
	}
	return &Recipe{checked: checked}, nil
}

// inner gives an empty recipe for a nil or zero one, whose methods then return an error.
func (r *Recipe) inner() *pipeline.Recipe {
	if r == nil || r.checked == nil {
		return &pipeline.Recipe{}
	}
	return r.checked
}

// Builtin gives the built-in recipe of a dataset under a profile, such as "default" or "published".
func Builtin(profile, dataset string) (*Recipe, error) {
	return recipeOf(pipeline.Builtin(profile, dataset))
}

// Load reads a recipe from a file.
func Load(file string) (*Recipe, error) { return recipeOf(pipeline.Load(file)) }

// Parse reads a recipe from YAML. The error lists its faults, each with the file's name and the line.
func Parse(file string, text []byte) (*Recipe, error) { return recipeOf(pipeline.Parse(file, text)) }

// With gives the recipe with some keys replaced by YAML such as "split: {seed: 7}". Maps merge one level deep.
func (r *Recipe) With(changes string) (*Recipe, error) { return recipeOf(r.inner().With(changes)) }

// Name is the name of the dataset, and of its folder in each view.
func (r *Recipe) Name() string { return r.inner().Name() }

// Path gives the place of the recipe's raw data, given the data folder.
func (r *Recipe) Path(data string) string { return r.inner().Path(data) }

// Views lists the views that the recipe declares, the baseline first.
func (r *Recipe) Views() []string { return r.inner().Views() }

// Classes lists the names of the classes that the recipe relabels to. It is nil if it keeps the source's own.
func (r *Recipe) Classes() []string { return r.inner().Classes() }

// HasStandardClasses reports whether the windows get DAGHAR's standard activity codes.
func (r *Recipe) HasStandardClasses() bool { return r.inner().HasStandardClasses() }

// CanShard reports whether the recipe's files can be divided between jobs.
func (r *Recipe) CanShard() bool { return r.inner().CanShard() }

// MarshalJSON writes the recipe with all changes made. Parse reads it back.
func (r *Recipe) MarshalJSON() ([]byte, error) { return r.inner().MarshalJSON() }
