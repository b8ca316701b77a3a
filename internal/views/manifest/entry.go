package manifest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// An Entry describes one dataset's folder in one view.
type Entry struct {
	View    string          `json:"view"`
	Dataset string          `json:"dataset"`
	Program string          `json:"program_version"`
	Recipe  json.RawMessage `json:"recipe"` // with all changes made; it can be passed to --recipe
	// BuiltinProfile is that of the recipe, if it was a built-in one. Entries that were written before 0.3.0 lack it; see Profile.
	BuiltinProfile string   `json:"profile,omitempty"`
	Channels       []string `json:"channels"`
	Units          []string `json:"units"`
	Steps          int      `json:"steps"`
	Rate           float64  `json:"rate"`
	Classes        []string `json:"classes"` // the name of each standard activity code
	// OwnClasses tells that the codes are the recipe's own rather than DAGHAR's.
	OwnClasses bool `json:"own_classes"`
	// WindowsSHA256 is a hash of the chosen windows' descriptions, in order. It is the same for all views of one build.
	WindowsSHA256 string  `json:"windows_sha256"`
	Parts         []Part  `json:"parts"`
	LeftOut       []Loss  `json:"left_out"`
	Warnings      []Loss  `json:"warnings,omitempty"` // about data that was used in spite of a fault
	Inputs        []Input `json:"inputs"`

	Calibrations []Calibration `json:"calibrations,omitempty"`
}

// A Calibration is the correction of one accelerometer of a file: a value in g became offset + gain × value.
type Calibration struct {
	File         string     `json:"file"` // below the dataset's folder
	User         string     `json:"user"`
	Sensor       string     `json:"sensor"`
	Offsets      [3]float64 `json:"offsets"`
	Gains        [3]float64 `json:"gains"`
	StillWindows int        `json:"still_windows"`
	ErrorBefore  float64    `json:"error_before"` // the still windows' mean distance from 1 g
	ErrorAfter   float64    `json:"error_after"`
}

// A Part is one side of the split, and its file.
type Part struct {
	Name     string   `json:"name"`
	File     string   `json:"file"`
	SHA256   string   `json:"sha256"`
	Users    []string `json:"users"`
	Windows  int      `json:"windows"`
	PerClass []int    `json:"windows_per_class"` // by standard activity code
}

// A Loss counts what was left out for one reason.
type Loss struct {
	Count  int    `json:"count"`
	Unit   string `json:"unit"`
	Reason string `json:"reason"`
	Remedy string `json:"remedy,omitempty"`
	File   string `json:"first_file,omitempty"` // below the dataset's folder
	Line   int    `json:"first_line,omitempty"`
}

// An Input is a raw file that was read.
type Input struct {
	Path   string `json:"path"` // below the dataset's folder, through any zips
	SHA256 string `json:"sha256"`
}

// valid reports whether the entry's names stay inside the output folder, and its lists agree in length.
func (e Entry) valid() bool {
	plain := e.Dataset != "" && e.Dataset[0] != '.' && !strings.ContainsAny(e.Dataset, `/\:`)
	return plain && slices.Contains(view.Views(), e.View) && len(e.Units) == len(e.Channels) && len(e.Parts) > 0 &&
		!slices.ContainsFunc(e.Parts, func(p Part) bool { return !view.IsPartFile(p.File) || len(p.PerClass) != len(e.Classes) })
}

// Dir gives the entry's folder under an output folder.
func (e Entry) Dir(out string) string { return filepath.Join(out, view.Folder(e.View), e.Dataset) }

// Part finds a part by its name.
func (e Entry) Part(name string) (Part, bool) {
	i := slices.IndexFunc(e.Parts, func(p Part) bool { return p.Name == name })
	if i < 0 {
		return Part{}, false
	}
	return e.Parts[i], true
}

// ParseRecipe gives the recipe that the entry was made with.
func (e Entry) ParseRecipe() (*pipeline.Recipe, error) { return pipeline.Parse(File, e.Recipe) }

// Profile names the profile whose recipe the entry was made with, or is "" if the recipe was no built-in one.
func (e Entry) Profile() string {
	if e.BuiltinProfile != "" || e.Program != unprofiledVersion {
		return e.BuiltinProfile
	}
	recipe, err := e.ParseRecipe()
	if err != nil {
		return ""
	}
	return releasedProfiles[recipe.Fingerprint()]
}

// SplitsByRecording reports whether the recipe deals recordings into the parts, so that a user may be in several.
func (e Entry) SplitsByRecording() bool {
	recipe, err := e.ParseRecipe()
	return err == nil && recipe.SplitsByRecording()
}

// ClassName gives the name of a code, or the code itself if it has none.
func (e Entry) ClassName(code int) string {
	if code < len(e.Classes) {
		return e.Classes[code]
	}
	return fmt.Sprint(code)
}

// Equal reports whether two entries would be written the same.
func (e Entry) Equal(other Entry) bool { return bytes.Equal(encode(e), encode(other)) }

// usesOwnCodes reports whether some window has a code that does not mean what it does in DAGHAR.
func (e Entry) usesOwnCodes() bool {
	standard := view.StandardClassNames()
	for _, p := range e.Parts {
		for code, n := range p.PerClass {
			if e.OwnClasses && n > 0 && (code >= len(standard) || e.ClassName(code) != standard[code]) {
				return true
			}
		}
	}
	return false
}

// Departures lists the ways in which the dataset is not what DAGHAR's loaders expect.
func (e Entry) Departures() (ways []string) {
	standard := view.StandardChannels()
	if len(e.Channels) < len(standard) || !slices.Equal(e.Channels[:len(standard)], standard) {
		ways = append(ways, "other channels than accel-x to gyro-z")
	}
	if e.usesOwnCodes() {
		ways = append(ways, "classes of its own")
	}
	if len(e.Parts) < len(view.Parts()) {
		ways = append(ways, "fewer than three parts")
	}
	if e.View != pipeline.Baseline && e.Steps != view.StandardSteps {
		ways = append(ways, fmt.Sprintf("%s windows of %d samples", e.View, e.Steps))
	}
	hasSlash := func(user string) bool { return strings.Contains(user, "/") }
	if slices.ContainsFunc(e.Parts, func(p Part) bool { return slices.ContainsFunc(p.Users, hasSlash) }) {
		ways = append(ways, "a slash in a user's name")
	}
	return ways
}
