// Package manifest is the record of how each view was made. It holds no time of day and no absolute path, so equal
// builds give equal manifests.
package manifest

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"daghar/internal/views/view"
)

// File is the manifest's name in the output folder.
const File = "manifest.json"

// Version is the version of the format. It rises when an older program would misread or lose a part of it.
const Version = 1

// A Manifest lists what is in an output folder.
type Manifest struct {
	Version int     `json:"manifest_version"`
	Entries []Entry `json:"entries"` // by view, then by dataset
}

// ErrForeign marks a file that is not a manifest of this program's, or no longer a whole one.
var ErrForeign = errors.New("is not a manifest that daghar wrote, or is damaged")

// Load reads the manifest of a folder. Where there is none, the result has version 0 and no entries.
func Load(dir string) (Manifest, error) {
	path := filepath.Join(dir, File)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Manifest{}, nil
	} else if err != nil {
		return Manifest{}, err
	}
	return parse(path, text)
}

func parse(path string, text []byte) (m Manifest, err error) {
	err = json.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), &m)
	if m.Version > Version {
		return Manifest{}, fmt.Errorf("%s: has format version %d, and this daghar knows up to %d; get a newer one",
			path, m.Version, Version)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		path += fmt.Sprintf(":%d", 1+bytes.Count(text[:syntax.Offset], []byte{'\n'}))
	}
	if err != nil || m.Version < 1 || slices.ContainsFunc(m.Entries, func(e Entry) bool { return !e.valid() }) {
		return Manifest{}, fmt.Errorf("%s: %w; move it away, or replace it with `daghar build --overwrite`", path, ErrForeign)
	}
	return m, nil
}

// Bytes gives the content of the file.
func (m Manifest) Bytes() []byte {
	m.Version = Version
	return encode(m)
}

func encode[T Manifest | Entry](value T) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // these types hold nothing that JSON cannot
	return text.Bytes()
}

// Find gives the entry of a dataset in a view.
func (m Manifest) Find(view, dataset string) (Entry, bool) {
	i := slices.IndexFunc(m.Entries, func(e Entry) bool { return e.View == view && e.Dataset == dataset })
	if i < 0 {
		return Entry{}, false
	}
	return m.Entries[i], true
}

// With gives the manifest with some entries added or replaced.
func (m Manifest) With(entries ...Entry) Manifest {
	order := func(a, b Entry) int {
		return cmp.Or(strings.Compare(a.View, b.View), strings.Compare(a.Dataset, b.Dataset))
	}
	all := slices.Concat(entries, m.Entries)
	slices.SortStableFunc(all, order)
	return Manifest{Version, slices.CompactFunc(all, func(a, b Entry) bool { return order(a, b) == 0 })}
}

// ViewsDiffer reports whether the views of a dataset hold different windows.
func (m Manifest) ViewsDiffer(dataset string) bool {
	hashes := map[string]bool{}
	for _, e := range m.Entries {
		if e.Dataset == dataset {
			hashes[e.WindowsSHA256] = true
		}
	}
	return len(hashes) > 1
}

// Describe gives the entry of a dataset whose files have the layout l. If the manifest has none that fits, it assumes what
// holds for DAGHAR's own views: windows of 3 s, the standard classes, and no known units.
func (m Manifest) Describe(d view.Dataset, l view.Layout) Entry {
	if e, found := m.Find(d.View, d.Name); found && e.Steps == l.Steps && slices.Equal(e.Channels, l.Channels) && e.Rate > 0 {
		return e
	}
	return Entry{
		View: d.View, Dataset: d.Name, Channels: l.Channels, Units: make([]string, len(l.Channels)),
		Steps: l.Steps, Rate: float64(l.Steps) / 3, Classes: view.StandardClassNames(),
	}
}
