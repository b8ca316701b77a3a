package evaluate

import (
	"fmt"
	"slices"

	"daghar/internal/datasets/catalog"
	"daghar/internal/learning/loader"
	"daghar/internal/names"
)

func (r *Request) warn(message string) {
	if !slices.Contains(r.warned, message) {
		r.warned = append(r.warned, message)
		r.Warn(message)
	}
}

func (r *Request) warnOfClasses(c *loader.Corpus, p Protocol, f fold) {
	taught := make([]bool, len(c.Classes))
	for _, row := range f.train {
		taught[c.Windows[row].Class] = true
	}
	for _, t := range f.tests {
		for _, row := range t.rows {
			if class := c.Windows[row].Class; !taught[class] {
				taught[class] = true
				r.warn(fmt.Sprintf("%s: the training side from %s has no %q, so such windows count as wrong",
					p.Name, names.And(f.from), c.Classes[class]))
			}
		}
	}
}

// warnOfPeople is about datasets that come from one study, as the positions of RealWorld do.
func (r *Request) warnOfPeople(c *loader.Corpus, p Protocol, f fold) {
	if !p.joint {
		return
	}
	known, _ := catalog.Load() // without it, no dataset is known to share its people
	taught := map[[2]string]bool{}
	for _, row := range f.train {
		taught[[2]string{c.Windows[row].Dataset, c.Windows[row].User}] = true
	}
	for _, t := range f.tests {
		own, _ := known.SourceOf(t.dataset)
		for _, other := range f.from {
			if source, found := known.SourceOf(other); !found || source.Folder != own.Folder || other == t.dataset {
				continue
			}
			if slices.ContainsFunc(t.rows, func(row int) bool { return taught[[2]string{other, c.Windows[row].User}] }) {
				r.warn(fmt.Sprintf("%s: %s and %s put the same people on both sides when the first is scored", p.Name, t.dataset, other))
			} else {
				r.warn(fmt.Sprintf("%s: %s and %s record the same people in one study, though their splits keep each on one side",
					p.Name, min(t.dataset, other), max(t.dataset, other)))
			}
		}
	}
}
