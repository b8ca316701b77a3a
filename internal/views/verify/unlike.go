package verify

// This file holds the ways in which two views differ even if their paired samples agree.

import (
	"slices"

	"daghar/internal/names"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// compareChannels lets extra channels pass with a warning only where both files have the six that loaders read.
func (r *Report) compareChannels(a, b *side, shared []string) {
	if len(shared) == len(a.Channels) && len(shared) == len(b.Channels) {
		return
	}
	tell := r.warnf
	if slices.ContainsFunc(view.StandardChannels(), func(c string) bool { return !slices.Contains(shared, c) }) {
		tell = r.faultf
	}
	tell("%s: has %s, and %s has %s, so only %s could be compared; build both with the same `channels`",
		a.path, names.And(a.Channels), b.path, names.And(b.Channels), names.And(shared))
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
