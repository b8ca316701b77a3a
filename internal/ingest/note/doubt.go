package note

import "slices"

// A Doubt is a note that holds unless some batch, earlier or later, clears its key. Of several with one key, the first counts.
type Doubt struct {
	Key     string
	Note    Note
	Cleared bool // it has no note, and clears the key
}

// UserKey is the key of the doubt that a user has a window.
func UserKey(user string) string { return "user " + user }

// ClassKey is the key of the doubt that a class has a window.
func ClassKey(class string) string { return "class " + class }

// Doubt notes something that another batch may yet clear.
func (r *Report) Doubt(key string, n Note) { r.Doubts = append(r.Doubts, Doubt{Key: key, Note: n}) }

// Clear lifts the doubts with a key, whichever batch raises them.
func (r *Report) Clear(key string) { r.Doubts = append(r.Doubts, Doubt{Key: key, Cleared: true}) }

// Settled gives the notes, followed by those of the doubts that hold. The function tells of further doubts that are cleared.
func (r *Report) Settled(isCleared func(Doubt) bool) []Note {
	settled := map[string]bool{}
	for _, d := range r.Doubts {
		settled[d.Key] = settled[d.Key] || d.Cleared
	}
	all := Report{}
	for _, d := range r.Doubts {
		if !settled[d.Key] && !isCleared(d) {
			all.Add(d.Note)
		}
		settled[d.Key] = true
	}
	return slices.Concat(r.Notes, all.Notes)
}
