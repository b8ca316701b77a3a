package verify

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"daghar/internal/files/disk"
	"daghar/internal/names"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// A folderCheck holds the state and the findings of the check of one dataset in one view.
type folderCheck struct {
	view.Dataset
	Report
	entry      *manifest.Entry   // nil if the manifest has none
	layout     *view.Layout      // of the first file
	fileOfUser map[string]string // the file that holds each user
	// fileOfRecording is nil unless the split is by recording. Its keys are a user, a source and a serial.
	fileOfRecording map[[3]string]string
	departs         bool // the recipe departs from DAGHAR's layout on purpose, so only the manifest must agree
	sharesUsers     bool // some user is in several files
	windows         []labelledWindow
	leaks           leakFinder
}

// A labelledWindow identifies a row with its part and class, and leaves out its samples to save memory.
type labelledWindow struct {
	view.Key
	part  string
	class int
}

func checkFolder(ctx context.Context, d view.Dataset, m manifest.Manifest) *folderCheck {
	f := &folderCheck{Dataset: d, fileOfUser: map[string]string{}}
	if e, found := m.Find(d.View, d.Name); found {
		if f.entry, f.departs = &e, e.Departures() != nil; e.SplitsByRecording() {
			f.fileOfRecording = map[[3]string]string{}
		}
	}
	for _, part := range view.Parts() {
		path, present := d.Files[part]
		switch {
		case f.entry != nil:
			f.checkListedPart(ctx, part)
		case present:
			f.checkFile(ctx, part, path)
		default:
			f.faultf("%s: is missing; a dataset needs all three parts", filepath.Join(d.Dir, part+".csv"))
		}
	}
	if f.warnOfLeaks(); f.sharesUsers {
		f.Notes = append(f.Notes, d.Dir+": is split by recording and has a user in several parts, so scores will flatter")
	}
	return f
}

func (f *folderCheck) checkListedPart(ctx context.Context, name string) {
	part, listed := f.entry.Part(name)
	path := filepath.Join(f.Dir, part.File)
	if other, present := f.Files[name]; present && other != path {
		f.faultf("%s: is not in the manifest; move it out of the view", other)
	}
	if !listed {
		return
	}
	if !disk.Exists(path) {
		f.faultf("%s: is in the manifest, and is missing; build it again", path)
		return
	}
	users, perClass := f.checkFile(ctx, name, path)
	listedUsers := map[string]bool{} // the balance may leave one of them with no window
	for _, user := range part.Users {
		listedUsers[user] = true
	}
	isUnlisted := func(user string) bool { return !listedUsers[user] }
	switch {
	case !disk.Holds(path, part.SHA256):
		f.faultf("%s: has changed since it was built: its SHA-256 is not the manifest's; build it again", path)
	case users == nil:
	case slices.ContainsFunc(users, isUnlisted) || !slices.Equal(perClass, part.PerClass):
		f.faultf("%s: has other users or counts than the manifest lists; build it again", path)
	}
}

// checkFile gives a file's users and its windows of each class, or nil if it has a fault.
func (f *folderCheck) checkFile(ctx context.Context, part, path string) (users []string, perClass []int) {
	if perClass = make([]int, len(view.StandardClassNames())); f.entry != nil {
		perClass = make([]int, len(f.entry.Classes))
	}
	found := map[string]bool{}
	err := view.Scan(path, view.Visitor{Plain: true, Header: f.checkHeader, Row: func(row view.Row, samples []float32) error {
		if row.Class >= len(perClass) {
			return fmt.Errorf("the %s is %d; it must lie from 0 to %d", view.ClassColumn, row.Class, len(perClass)-1)
		}
		if !found[row.User] {
			if err := f.checkUser(row.User, path); err != nil {
				return err
			}
		}
		if err := f.checkRecording(row, path); err != nil {
			return err
		}
		found[row.User], f.windows = true, append(f.windows, labelledWindow{row.Key(), part, row.Class})
		perClass[row.Class]++
		f.leaks.add(f.windows[len(f.windows)-1], samples)
		return ctx.Err()
	}})
	if err == nil && len(found) == 0 {
		err = fmt.Errorf("%s: has no window; build it again", path)
	}
	if err != nil {
		f.faultf("%v", err)
		return nil, nil
	}
	return slices.SortedFunc(maps.Keys(found), names.Compare), perClass
}

func (f *folderCheck) checkRecording(row view.Row, path string) error {
	if f.fileOfRecording == nil {
		return nil
	}
	recording := [3]string{row.User, row.Source, row.Serial}
	if other, seen := f.fileOfRecording[recording]; seen && other != path {
		return fmt.Errorf("the recording %s of user %q is also in %s; keep each recording in one part", row.Source, row.User, other)
	}
	f.fileOfRecording[recording] = path
	return nil
}

// hasWindowsOf compares with the same dataset in another view. Other programs may order the two views' rows differently.
func (f *folderCheck) hasWindowsOf(other *folderCheck) bool {
	if f.entry != nil && other.entry != nil {
		return f.entry.WindowsSHA256 == other.entry.WindowsSHA256
	}
	surplus := map[labelledWindow]int{}
	for _, w := range f.windows {
		surplus[w]++
	}
	for _, w := range other.windows {
		if surplus[w]--; surplus[w] < 0 {
			return false
		}
	}
	return len(f.windows) == len(other.windows)
}
