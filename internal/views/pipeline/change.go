package pipeline

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"

	"daghar/internal/datasets/catalog"
	"daghar/internal/files/strictyaml"
)

// Changes replace some keys of a recipe. A field with its zero value changes nothing.
type Changes struct {
	Path   string // of the raw data
	Up     string
	Shares *[3]int // the percents of train, validation and test
	Seed   *uint32
	Input  *Input
}

// An Input is what a model takes: windows of some channels that follow one another, after some steps.
type Input struct {
	Steps    []Step
	Channels []string
	Seconds  float64
}

// Change gives the recipe with some keys replaced. An Input replaces the channels, the windows and the standardized view.
func (r *Recipe) Change(c Changes) (*Recipe, error) {
	type field = strictyaml.Field
	text := func(s string) *strictyaml.Node {
		if s == "" {
			return nil
		}
		return strictyaml.NewText(s)
	}
	var split []field
	for i := 0; c.Shares != nil && i < len(c.Shares); i++ {
		split = append(split, field{Key: partNames()[i], Value: strictyaml.NewNumber(float64(c.Shares[i]))})
	}
	if c.Seed != nil {
		split = append(split, field{Key: "seed", Value: strictyaml.NewNumber(float64(*c.Seed))})
	}
	document := strictyaml.NewMap(append(c.Input.fields(),
		field{Key: "reader", Value: strictyaml.NewMap(field{Key: "path", Value: text(c.Path)})},
		field{Key: "up", Value: text(c.Up)}, field{Key: "split", Value: strictyaml.NewMap(split...)})...)
	if document == nil {
		return r, nil
	}
	return fromDocument(document.Named("changes to " + r.name).Over(r.document))
}

func (in *Input) fields() []strictyaml.Field {
	type field = strictyaml.Field
	if in == nil {
		return nil
	}
	var steps, channels []*strictyaml.Node
	for _, s := range in.Steps {
		steps = append(steps, s.node())
	}
	for _, name := range in.Channels {
		channels = append(channels, strictyaml.NewText(name))
	}
	views := strictyaml.NewMap(field{Key: Baseline, Value: strictyaml.NewList()},
		field{Key: Standardized, Value: strictyaml.NewList(steps...)})
	slice := strictyaml.NewMap(field{Key: "seconds", Value: strictyaml.NewNumber(in.Seconds)},
		field{Key: "overlap", Value: strictyaml.NewNumber(0)}, field{Key: "trim", Value: strictyaml.NewNumber(0)},
		field{Key: "last", Value: strictyaml.NewText("keep")})
	return []field{
		{Key: "views", Value: views}, {Key: "channels", Value: strictyaml.NewList(channels...)}, {Key: "slice", Value: slice},
	}
}

// Check reports the faults that the input would give any recipe, whatever the rate of its recordings.
func (in *Input) Check() error {
	return strictyaml.NewMap(in.fields()...).Named("its input").Read(func(root strictyaml.Value) {
		top := root.Map("views", "channels", "slice")
		views, _ := readViews(top, view{channels: readChannels(top.Get("channels"))}, orientation{})
		readSlicing(top.Get("slice"), views)
	})
}

// CheckView reports why no recording can give the input's channels in a view, or gives nil.
func (in *Input) CheckView(view string) error {
	if _, lacking := sensorsToTurn(in.Channels); view == Oriented && lacking != "" {
		return fmt.Errorf(needsAxes, lacking)
	}
	return nil
}

// With gives the recipe with some keys replaced by YAML such as "split: {seed: 7}". Maps merge one level deep.
func (r *Recipe) With(changes string) (*Recipe, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	document, err := strictyaml.Parse("changes to "+r.name, []byte(changes))
	if err != nil {
		return nil, err
	}
	return fromDocument(document.Over(r.document))
}

// Differences lists the keys, such as split.seed, in which two recipes differ.
func (r *Recipe) Differences(other *Recipe) []string {
	own, theirs := r.document.Leaves(), other.document.Leaves()
	all := maps.Clone(own)
	maps.Copy(all, theirs)
	maps.DeleteFunc(all, func(key, _ string) bool { return own[key] == theirs[key] })
	return slices.Sorted(maps.Keys(all))
}

// Profile names the profile whose built-in recipe gives the same view, or is "" if none does.
func (r *Recipe) Profile(view string) string {
	bearsOnView := func(key string) bool { return key != "up" || view == Oriented }
	for _, profile := range catalog.ProfilesOf(r.name) {
		if builtin, err := Builtin(profile, r.name); err == nil && !slices.ContainsFunc(r.Differences(builtin), bearsOnView) {
			return profile
		}
	}
	return ""
}

// Fingerprint is equal for recipes that have the same keys and values, in whatever order.
func (r *Recipe) Fingerprint() string {
	leaves, hash := r.document.Leaves(), sha256.New()
	for _, key := range slices.Sorted(maps.Keys(leaves)) {
		fmt.Fprintf(hash, "%q %s\n", key, leaves[key])
	}
	const enough = 8 // bytes, to tell some dozens of recipes from all others
	return hex.EncodeToString(hash.Sum(nil)[:enough])
}
