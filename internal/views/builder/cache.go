package builder

// A cache key lets a build see from file sizes and times alone that a view is up to date. It only saves time: without it,
// the view is built again, found equal and left alone.

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"os"
	"path/filepath"

	"daghar/internal/files/disk"
	"daghar/internal/views/manifest"
	"daghar/internal/views/outdir"
	"daghar/internal/views/pipeline"
)

// A cache is what a build keeps of a view besides the manifest, which has only the sums of the notes.
type cache struct {
	Key     string
	Outcome pipeline.Outcome
}

func loadCache(out string, e manifest.Entry) (c cache, found bool) {
	content, err := os.ReadFile(cacheFile(out, e))
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(content)).Decode(&c)
	}
	return c, err == nil
}

// inputKey covers all that a view depends on. Take it before reading the raw files, or a change meanwhile is missed.
func (p buildPlan) inputKey() string {
	program, _ := os.Executable() // without it, the version in the manifest has to do
	recipe, _ := p.recipe.MarshalJSON()
	return fmt.Sprintf("%s %s %s", disk.Fingerprint(program, p.inputPath), p.format, recipe)
}

func cacheFile(out string, e manifest.Entry) string {
	return outdir.Private(out, "stamps", e.Dataset+"."+e.View)
}

func cacheKey(out, inputs string, e manifest.Entry) string {
	var files []string
	for _, part := range e.Parts {
		files = append(files, filepath.Join(e.Dir(out), part.File))
	}
	entry := manifest.Manifest{Entries: []manifest.Entry{e}}.Bytes()
	return fmt.Sprintf("%x\n", sha256.Sum256(append(entry, inputs+disk.Fingerprint(files...)...)))
}

// upToDate gives the entries of the plan's views if nothing has changed since they were built.
func (p buildPlan) upToDate(out string, m manifest.Manifest, inputs string) (_ []manifest.Entry, o pipeline.Outcome, ok bool) {
	var entries []manifest.Entry
	for _, view := range p.views {
		e, found := m.Find(view, p.recipe.Name())
		last, isStored := loadCache(out, e)
		if !found || !isStored || last.Key != cacheKey(out, inputs, e) {
			return nil, o, false
		}
		entries, o = append(entries, e), last.Outcome
	}
	return entries, o, true
}

// saveCache records that the views are up to date. If that fails, the next build merely takes longer.
func (t task) saveCache(inputs string, r Result) {
	for _, e := range r.Entries {
		var content bytes.Buffer
		err := gob.NewEncoder(&content).Encode(cache{cacheKey(t.Out, inputs, e), r.Outcome})
		if err == nil && os.MkdirAll(filepath.Dir(cacheFile(t.Out, e)), 0o777) == nil {
			_ = os.WriteFile(cacheFile(t.Out, e), content.Bytes(), 0o666)
		}
	}
}
