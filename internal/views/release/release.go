// Package release packs verified views into the files that are published.
package release

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"daghar/internal/files/archive"
	"daghar/internal/files/disk"
	"daghar/internal/files/temporary"
	"daghar/internal/run/work"
	"daghar/internal/views/manifest"
	"daghar/internal/views/outdir"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/verify"
	"daghar/internal/views/view"
)

const cardFile = "DATACARD.md"

// Options say what to release, and where.
type Options struct {
	Out, To   string
	Datasets  []string
	Overwrite bool                 // replace a folder that holds something else than a release
	Warn      func(message string) // may be nil
}

// Write replaces the folder To with a release, whole or not at all. It returns the checksums of the files.
func Write(ctx context.Context, pool *work.Pool, o Options) (disk.Sums, error) {
	if !disk.Exists(filepath.Join(o.Out, manifest.File)) {
		return nil, fmt.Errorf("%s: holds no %s; run `daghar build` first", o.Out, manifest.File)
	}
	folder := disk.Resolve(o.To) // a link to the folder stays a link
	lock, err := o.lock(folder)
	if err != nil {
		return nil, err
	}
	defer lock.Release()
	stage := temporary.Hidden(folder, "daghar")
	fresh, backup := filepath.Join(stage, "new"), filepath.Join(stage, "old")
	if err := disk.Restore(folder, backup); err != nil {
		return nil, err
	}
	if err := os.RemoveAll(stage); err != nil {
		return nil, err
	}
	if err := o.checkTarget(folder); err != nil {
		return nil, err
	}
	out, err := outdir.Open(o.Out, false)
	if err != nil {
		return nil, err
	}
	defer out.Close()
	m, err := o.selectEntries(out.Manifest())
	if err != nil {
		return nil, err
	}
	report, err := verify.Check(ctx, pool, o.Out, o.Datasets)
	if err != nil {
		return nil, err
	} else if err := report.Err(); err != nil {
		return nil, err
	}

	defer os.RemoveAll(stage)
	sums, err := pack(ctx, pool, m, o.Out, fresh)
	if err != nil {
		return nil, err
	}
	if err := o.checkTarget(folder); err != nil { // another program may have put a file there meanwhile
		return nil, err
	}
	return sums, disk.Swap(fresh, folder, backup)
}

// lock keeps other releases away from the folder, and from the stage beside it.
func (o Options) lock(folder string) (*disk.Lock, error) {
	if name := filepath.Base(folder); name == "." || name == ".." {
		return nil, fmt.Errorf("%s: holds the working folder, so it cannot be replaced; name another folder with --to", o.To)
	}
	lock, err := disk.LockBeside(folder)
	if errors.Is(err, disk.ErrLocked) {
		return nil, fmt.Errorf("%s: another daghar is writing it; wait, or name another folder with --to", o.To)
	} else if err != nil {
		return nil, o.cannotWrite(err)
	}
	if lock.Warning != "" && o.Warn != nil {
		o.Warn(lock.Warning)
	}
	return lock, nil
}

func (o Options) cannotWrite(err error) error {
	return fmt.Errorf("%s: cannot be written (%w); name another folder with --to", o.To, disk.Cause(err))
}

// checkTarget lets the folder be replaced only if it holds nothing but a release. Even with Overwrite, it must hold no
// other names than those of one, so that a mistake such as `--to .` deletes nothing.
func (o Options) checkTarget(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return o.cannotWrite(err)
	}
	known := map[string]bool{disk.SumsFile: true, cardFile: true, manifest.File: true}
	for _, name := range view.Views() {
		known[view.Folder(name)+".zip"] = true
	}
	for _, entry := range entries {
		file := filepath.Join(folder, entry.Name())
		info, err := os.Stat(file)
		if err != nil || !info.Mode().IsRegular() || !known[entry.Name()] {
			return fmt.Errorf("%s: is no part of a release; move it, or name another folder with --to", file)
		}
		if disk.IsInput(info, outdir.Inputs(o.Out)) {
			return fmt.Errorf("%s: is an input of this command; name another folder with --to", file)
		}
	}
	if o.Overwrite {
		return nil
	}
	return checkUnchanged(folder, entries)
}

// checkUnchanged returns an error if a file holds anything else than what an earlier release put there.
func checkUnchanged(folder string, entries []fs.DirEntry) error {
	sums, _ := disk.ReadSums(filepath.Join(folder, disk.SumsFile)) // a list that cannot be read was not written by daghar
	isRelease := sums[cardFile] != ""
	for _, entry := range entries {
		name, file := entry.Name(), filepath.Join(folder, entry.Name())
		if !isRelease || name != disk.SumsFile && !disk.Holds(file, sums[name]) {
			return fmt.Errorf("%s: is not as daghar wrote it; name another folder with --to, or replace it with --overwrite", file)
		}
	}
	return nil
}

// selectEntries gives the manifest of the release, which needs the paper's two views of every dataset. It takes the
// oriented view of those that have one.
func (o Options) selectEntries(all manifest.Manifest) (m manifest.Manifest, err error) {
	for _, dataset := range o.Datasets {
		for _, name := range view.Views() {
			e, found := all.Find(name, dataset)
			if found {
				m = m.With(e)
			} else if name != pipeline.Oriented {
				err = errors.Join(err, fmt.Errorf("%s: the %s view of %s is missing; build it, or name the datasets to release",
					o.Out, name, dataset))
			}
		}
	}
	return m, err
}

func pack(ctx context.Context, pool *work.Pool, m manifest.Manifest, out, dir string) (disk.Sums, error) {
	card, err := dataCard(m)
	if err != nil {
		return nil, err
	}
	files := []archive.Member{archive.Bytes(cardFile, card), archive.Bytes(manifest.File, m.Bytes())}
	for _, name := range view.Views() {
		var members []archive.Member
		for _, e := range m.Entries {
			for _, part := range e.Parts {
				if e.View == name {
					inZip := path.Join(view.Folder(name), e.Dataset, part.File)
					members = append(members, archive.File(inZip, filepath.Join(e.Dir(out), part.File)))
				}
			}
		}
		if members == nil {
			continue
		}
		files = append(files, archive.Member{Name: view.Folder(name) + ".zip", Write: func(w io.Writer) error {
			return archive.Zip(w, archive.Deflated, members)
		}})
	}
	sums := disk.Sums{}
	err = work.Ordered(ctx, pool, len(files), func(i int) (string, error) {
		return disk.Write(filepath.Join(dir, files[i].Name), files[i].Write)
	}, func(sum string) error {
		sums[files[len(sums)].Name] = sum
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return sums, sums.Write(filepath.Join(dir, disk.SumsFile))
}
