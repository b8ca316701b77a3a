package build

// A stamp lets a build see that a view is up to date from sizes and times alone. It is only a short cut: without it,
// the view is built again, found equal and left alone.

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"daghar/internal/disk"
	"daghar/internal/manifest"
	"daghar/internal/outdir"
)

// inputStamp stands for all that a view depends on. It must be taken before the raw files are read.
func (t task) inputStamp() string {
	program, _ := os.Executable() // without it, the version in the manifest has to do
	recipe, _ := t.recipe.MarshalJSON()
	return fmt.Sprintf("%s %s %s", disk.Stamp(program, t.recipe.Path(t.Data)), t.Format, recipe)
}

func (t task) stampFile(view string) string {
	return outdir.Private(t.Out, "stamps", t.recipe.Name()+"."+view)
}

func (t task) stamp(inputs string, e manifest.Entry) string {
	var files []string
	for _, part := range e.Parts {
		files = append(files, filepath.Join(e.Dir(t.Out), part.File))
	}
	entry := manifest.Manifest{Entries: []manifest.Entry{e}}.Bytes()
	return fmt.Sprintf("%x\n", sha256.Sum256(append(entry, inputs+disk.Stamp(files...)...)))
}

// upToDate gives the entries of the task's views if nothing has changed since they were built.
func (t task) upToDate(inputs string) (entries []manifest.Entry, ok bool) {
	for _, view := range t.views {
		e, found := t.out.Manifest().Find(view, t.recipe.Name())
		last, err := os.ReadFile(t.stampFile(view))
		if t.Force || !found || err != nil || string(last) != t.stamp(inputs, e) {
			return nil, false
		}
		entries = append(entries, e)
	}
	return entries, true
}

// remember keeps the stamps. If that fails, the next build merely takes longer.
func (t task) remember(inputs string, entries []manifest.Entry) {
	for _, e := range entries {
		if os.MkdirAll(filepath.Dir(t.stampFile(e.View)), 0o777) == nil {
			_ = os.WriteFile(t.stampFile(e.View), []byte(t.stamp(inputs, e)), 0o666)
		}
	}
}
