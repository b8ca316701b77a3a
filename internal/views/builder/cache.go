package builder

// A cache key lets a build see from file sizes and times alone that a view is up to date. It only saves time: without it,
// the view is built again, found equal and left alone.

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"daghar/internal/files/disk"
	"daghar/internal/views/manifest"
	"daghar/internal/views/outdir"
)

// inputKey covers all that a view depends on. Take it before reading the raw files, or a change meanwhile is missed.
func (p buildPlan) inputKey() string {
	program, _ := os.Executable() // without it, the version in the manifest has to do
	recipe, _ := p.recipe.MarshalJSON()
	return fmt.Sprintf("%s %s %s", disk.Fingerprint(program, p.inputPath), p.format, recipe)
}

func cacheKeyFile(out string, e manifest.Entry) string {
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
func (p buildPlan) upToDate(out string, m manifest.Manifest, inputs string) (entries []manifest.Entry, ok bool) {
	for _, view := range p.views {
		e, found := m.Find(view, p.recipe.Name())
		last, err := os.ReadFile(cacheKeyFile(out, e))
		if !found || err != nil || string(last) != cacheKey(out, inputs, e) {
			return nil, false
		}
		entries = append(entries, e)
	}
	return entries, true
}

// saveCacheKeys records that the views are up to date. If that fails, the next build merely takes longer.
func (t task) saveCacheKeys(inputs string, entries []manifest.Entry) {
	for _, e := range entries {
		if os.MkdirAll(filepath.Dir(cacheKeyFile(t.Out, e)), 0o777) == nil {
			_ = os.WriteFile(cacheKeyFile(t.Out, e), []byte(cacheKey(t.Out, inputs, e)), 0o666)
		}
	}
}
