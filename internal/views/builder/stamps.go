package builder

// A stamp lets a build see that a view is up to date from sizes and times alone. It is only a short cut: without it,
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

// inputStamp stands for all that a view depends on. It must be taken before the raw files are read.
func (o order) inputStamp() string {
	program, _ := os.Executable() // without it, the version in the manifest has to do
	recipe, _ := o.recipe.MarshalJSON()
	return fmt.Sprintf("%s %s %s", disk.Stamp(program, o.reads), o.format, recipe)
}

func stampFile(out string, e manifest.Entry) string {
	return outdir.Private(out, "stamps", e.Dataset+"."+e.View)
}

func stamp(out, inputs string, e manifest.Entry) string {
	var files []string
	for _, part := range e.Parts {
		files = append(files, filepath.Join(e.Dir(out), part.File))
	}
	entry := manifest.Manifest{Entries: []manifest.Entry{e}}.Bytes()
	return fmt.Sprintf("%x\n", sha256.Sum256(append(entry, inputs+disk.Stamp(files...)...)))
}

// upToDate gives the entries of the order's views if nothing has changed since they were built.
func (o order) upToDate(out string, m manifest.Manifest, inputs string) (entries []manifest.Entry, ok bool) {
	for _, view := range o.views {
		e, found := m.Find(view, o.recipe.Name())
		last, err := os.ReadFile(stampFile(out, e))
		if !found || err != nil || string(last) != stamp(out, inputs, e) {
			return nil, false
		}
		entries = append(entries, e)
	}
	return entries, true
}

// remember keeps the stamps. If that fails, the next build merely takes longer.
func (t task) remember(inputs string, entries []manifest.Entry) {
	for _, e := range entries {
		if os.MkdirAll(filepath.Dir(stampFile(t.Out, e)), 0o777) == nil {
			_ = os.WriteFile(stampFile(t.Out, e), []byte(stamp(t.Out, inputs, e)), 0o666)
		}
	}
}
