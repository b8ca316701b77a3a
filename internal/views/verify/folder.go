package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"daghar/internal/files/disk"
	"daghar/internal/files/spill"
	"daghar/internal/names"
	"daghar/internal/views/manifest"
	"daghar/internal/views/view"
)

// A folderCheck holds the state and the findings of the check of one dataset in one view.
type folderCheck struct {
	view.Dataset
	Report
	entry       *manifest.Entry   // nil if the manifest has none
	layout      *view.Layout      // of the first file
	fileOfUser  map[string]string // the file that holds each user
	recordings  *recordingCheck   // nil unless the split is by recording
	departs     bool              // the recipe departs from DAGHAR's layout on purpose, so only the manifest must agree
	sharesUsers bool              // some user is in several files
	windows     int
	names       digest // the sum over each window's name and part
	leaks       *leakFinder
	noRoom      error // of a temporary file, which is no fault of the view
}

// A checker holds what the checks of all folders share.
type checker struct {
	manifest manifest.Manifest
	hasher
	memory int // of each sorter
}

// checkFolder reads a folder's files. Suspects is nil, except when it calls itself for recordingCheck's second reading.
func (c checker) checkFolder(ctx context.Context, d view.Dataset, suspects map[digest]string) (*folderCheck, error) {
	f := &folderCheck{Dataset: d, fileOfUser: map[string]string{}}
	f.leaks = &leakFinder{hasher: c.hasher, sorter: spill.NewSorter(c.memory), numbers: map[label]uint32{}}
	defer f.leaks.sorter.Close()
	if e, found := c.manifest.Find(d.View, d.Name); found {
		if f.entry, f.departs = &e, e.Departures() != nil; e.SplitsByRecording() {
			f.recordings = &recordingCheck{hasher: c.hasher, sorter: spill.NewSorter(c.memory), suspects: suspects}
			defer f.recordings.sorter.Close()
		}
	}
	f.checkParts(ctx)
	if err := cmp.Or(ctx.Err(), f.noRoom); err != nil {
		return nil, err
	}
	if f.recordings != nil && suspects == nil {
		if suspects, err := f.recordings.findSuspects(ctx); err != nil {
			return nil, err
		} else if suspects != nil {
			return c.checkFolder(ctx, d, suspects)
		}
	}
	counts, err := f.leaks.count(ctx)
	if f.warnOfLeaks(counts); f.sharesUsers {
		f.Notes = append(f.Notes, d.Dir+": is split by recording and has a user in several parts, so scores will flatter")
	}
	f.leaks, f.recordings, f.fileOfUser = nil, nil, nil // the result is kept until all views are checked
	return f, err
}

func (f *folderCheck) checkParts(ctx context.Context) {
	for _, part := range view.Parts() {
		path, present := f.Files[part]
		switch {
		case f.entry != nil:
			f.checkListedPart(ctx, part)
		case present:
			f.checkFile(ctx, part, path)
		default:
			f.faultf("%s: is missing; a dataset needs all three parts", filepath.Join(f.Dir, part+".csv"))
		}
	}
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
	var name []byte
	err := view.Scan(path, view.Visitor{Plain: true, Header: f.checkHeader, Row: func(row view.Row, samples []float32) error {
		if row.Class >= len(perClass) {
			return fmt.Errorf("the %s is %d; it must lie from 0 to %d", view.ClassColumn, row.Class, len(perClass)-1)
		}
		if !found[row.User] {
			if err := f.checkUser(row.User, path); err != nil {
				return err
			}
		}
		if f.recordings != nil {
			if err := f.recordings.add(row, path); err != nil {
				return err
			}
		}
		found[row.User], name = true, append(appendName(name[:0], row), part...)
		f.names.add(f.leaks.digest(name))
		f.windows++
		perClass[row.Class]++
		return cmp.Or(f.leaks.add(label{row.User, part, row.Class}, samples), ctx.Err())
	}})
	if errors.Is(err, spill.ErrNoRoom) {
		f.noRoom = cmp.Or(f.noRoom, err)
	}
	if err == nil && len(found) == 0 {
		err = fmt.Errorf("%s: has no window; build it again", path)
	}
	if err != nil {
		f.faultf("%v", err)
		return nil, nil
	}
	return slices.SortedFunc(maps.Keys(found), names.Compare), perClass
}

// hasWindowsOf compares with the same dataset in another view. Other programs may order the two views' rows differently.
func (f *folderCheck) hasWindowsOf(other *folderCheck) bool {
	if f.entry != nil && other.entry != nil {
		return f.entry.WindowsSHA256 == other.entry.WindowsSHA256
	}
	return f.windows == other.windows && f.names == other.names
}
