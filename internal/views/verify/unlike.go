package verify

// This file holds the ways in which two views differ even if their paired samples agree.

import (
	"slices"

	"daghar/internal/names"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// compareChannels lets extra channels pass with a warning only where both files have the six that loaders read.
func (r *Report) compareChannels(a, b *view.Table, shared []string, here, there string) {
	if len(shared) == len(a.Channels) && len(shared) == len(b.Channels) {
		return
	}
	tell := r.warnf
	if slices.ContainsFunc(view.StandardChannels(), func(c string) bool { return !slices.Contains(shared, c) }) {
		tell = r.faultf
	}
	tell("%s: has %s, and %s has %s, so only %s could be compared; build both with the same `channels`",
		here, names.And(a.Channels), there, names.And(b.Channels), names.And(shared))
}

// comparePairs checks what pairing leaves out. Rows that were paired in order may name their users differently, but must
// group them alike.
func (r *Report) comparePairs(a, b *view.Table, matches []int, here, there string) {
	theirs, ours := map[string]string{}, map[string]string{}
	for i, k := range matches {
		if k < 0 {
			continue
		}
		x, y := a.Rows[i], b.Rows[k]
		if _, seen := theirs[x.User]; !seen {
			theirs[x.User] = y.User
		}
		if _, seen := ours[y.User]; !seen {
			ours[y.User] = x.User
		}
		if theirs[x.User] != y.User || ours[y.User] != x.User {
			r.warnf("%s, row %d: the windows are divided among users otherwise than in %s; check both `user` columns", here, i+1, there)
			return
		}
		if a.HasPosition && b.HasPosition && x.Position != y.Position {
			r.warnf("%s, row %d: has the position %q, and %s has %q; check both recipes", here, i+1, x.Position, there, y.Position)
			return
		}
	}
}

// compareEntries checks that equal numbers mean the same in both trees, where both manifests say what they mean.
func (r *Report) compareEntries(manifests [2]manifest.Manifest, pair [2]view.Dataset) {
	a, hasA := manifests[0].Find(pair[0].View, pair[0].Name)
	b, hasB := manifests[1].Find(pair[1].View, pair[1].Name)
	if !hasA || !hasB {
		return
	}
	const remedy = "; build both with one recipe"
	here, there := pair[0].Dir, pair[1].Dir
	if a.Rate != b.Rate {
		r.faultf("%s: is at %v Hz, and %s at %v Hz"+remedy, here, a.Rate, there, b.Rate)
	}
	for i, channel := range a.Channels {
		k := slices.Index(b.Channels, channel)
		if k >= 0 && i < len(a.Units) && k < len(b.Units) && a.Units[i] != b.Units[k] && a.Units[i] != "" && b.Units[k] != "" {
			r.faultf("%s: has %s in %s, and %s in %s"+remedy, here, channel, a.Units[i], there, b.Units[k])
			break
		}
	}
	for code := range min(len(a.Classes), len(b.Classes)) {
		if a.Classes[code] != b.Classes[code] {
			r.faultf("%s: calls class %d %q, and %s calls it %q"+remedy, here, code, a.Classes[code], there, b.Classes[code])
			break
		}
	}
}
