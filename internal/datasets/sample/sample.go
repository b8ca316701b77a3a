// Package sample writes small made-up datasets in the layouts of the real ones, with their quirks.
package sample

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"daghar/internal/files/archive"
	"daghar/internal/files/disk"
	"daghar/internal/numeric/random"
)

// Users is the number of people in each core dataset, enough for every part of the split under both profiles.
const Users = 10

// fewUsers is the number in each of the others.
const fewUsers = 4

// Options say how the sample is written.
type Options struct {
	Zipped  bool     // as downloaded: FOLDER/FOLDER.zip
	Folders []string // nil for all
	Scale   int      // multiplies the length of every recording; 0 counts as 1
}

// A file is a path with slashes and its content.
type file struct {
	path    string
	content []byte
}

// A layout is one row of the table of datasets.
type layout struct {
	folder string
	files  func(generator) []file
	inner  string // the name of a second zip within the download, if it has one
	tar    bool   // the download is a tar.gz
}

func layouts() []layout {
	return []layout{
		{folder: "KuHar", files: kuHar},
		{folder: "MotionSense", files: motionSense},
		{folder: "RealWorld", files: realWorld},
		{folder: "UCI", files: uci},
		{folder: "WISDM", files: wisdm, inner: "wisdm-dataset.zip"},
		{folder: "DSADS", files: dsads},
		{folder: "HARTH", files: harth},
		{folder: "HHAR", files: hhar, inner: "Activity recognition exp.zip"},
		{folder: "MHEALTH", files: mhealth},
		{folder: "PAMAP2", files: pamap2, inner: "PAMAP2_Dataset.zip"},
		{folder: "RealLifeHAR", files: realLife},
		{folder: "Shoaib", files: shoaib},
		{folder: "UMAFall", files: umaFall},
		{folder: "USC-HAD", files: uscHAD},
		{folder: "UTD-MHAD", files: utd},
		{folder: "WHARF", files: wharf},
		{folder: "WISDM-v1", files: wisdm1, tar: true},
	}
}

// download packs the dataset's files as they are published, except that it makes a zip in place of a RAR archive.
func (l layout) download(files []file) file {
	if l.inner != "" {
		files = []file{zipped(l.inner, files...)}
	}
	if !l.tar {
		return zipped(l.folder+".zip", files...)
	}
	var content bytes.Buffer
	_ = archive.TarGz(&content, membersOf(files)) // it writes to memory
	return file{l.folder + ".tar.gz", content.Bytes()}
}

func membersOf(files []file) (members []archive.Member) {
	for _, f := range files {
		members = append(members, archive.Bytes(f.path, f.content))
	}
	return members
}

// lockName is that of the file that keeps a second writer away. It lies within the folder, whose parent may be read-only.
const lockName = ".daghar.lock"

// Write makes dir, which must be empty if it exists, and returns the datasets' folders that it put there. If it fails, it
// removes them again.
func Write(dir string, options Options) (folders []string, err error) {
	dir = disk.Resolve(dir) // so that the folder that is checked is the one that is written
	lock, err := claim(dir)
	if err != nil {
		return nil, err
	}
	defer lock.Release()
	for _, l := range layouts() {
		if options.Folders != nil && !slices.Contains(options.Folders, l.folder) {
			continue
		}
		folders = append(folders, l.folder)
		if err := l.write(dir, options); err != nil {
			for _, folder := range folders {
				_ = os.RemoveAll(filepath.Join(dir, folder)) // what stays makes the next run refuse the folder
			}
			return nil, cannotWrite(dir, err)
		}
	}
	return folders, nil
}

// claim makes and locks an empty folder.
func claim(dir string) (*disk.Lock, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, cannotWrite(dir, err)
	}
	if !disk.Exists(filepath.Join(dir, lockName)) {
		if err := checkEmpty(dir); err != nil { // so that a folder of real data gets not even a lock
			return nil, err
		}
	}
	lock, err := disk.TryLock(filepath.Join(dir, lockName))
	if errors.Is(err, disk.ErrLocked) {
		return nil, fmt.Errorf("%s: another daghar is writing it; wait, or name a new folder", dir)
	} else if err != nil {
		return nil, cannotWrite(dir, err)
	}
	if err := checkEmpty(dir); err != nil {
		lock.Release()
		return nil, err
	}
	return lock, nil
}

func checkEmpty(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return cannotWrite(dir, err)
	}
	if slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() != lockName }) {
		return fmt.Errorf("%s: is not empty, and made-up data must not mix with other files; name a new folder", dir)
	}
	return nil
}

func cannotWrite(dir string, err error) error {
	return fmt.Errorf("%s: cannot be written (%w); name another folder", dir, disk.Cause(err))
}

func (l layout) write(dir string, options Options) error {
	files := l.files(generator{random.Seed(1).Text(l.folder), max(options.Scale, 1)})
	if options.Zipped {
		files = []file{l.download(files)}
	}
	for _, f := range files {
		name := filepath.Join(dir, l.folder, filepath.FromSlash(f.path))
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(name, f.content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// zipped packs files into one. It writes to memory, which cannot fail.
func zipped(path string, files ...file) file {
	var content bytes.Buffer
	_ = archive.Zip(&content, archive.Deflated, membersOf(files))
	return file{path, content.Bytes()}
}

// A generator gives the motions of one dataset's people.
type generator struct {
	key   random.Key
	scale int
}

func (gen generator) motion(a activity, user int, trial string) *motion {
	return newMotion(a, gen.key.Int(int64(user)), trial)
}

// rows gives the length of a recording: the given seconds plus up to four random ones, times the scale.
func (gen generator) rows(seconds int, rate float64, user int, trial string) int {
	extra := float64(4 * gen.key.Int(int64(user)).Text(trial).Unit())
	return int((float64(seconds) + extra) * rate * float64(gen.scale))
}

// appendVector appends three numbers, each after a separator.
func appendVector(dst []byte, separator byte, v vector) []byte {
	for _, x := range v {
		dst = strconv.AppendFloat(append(dst, separator), rounded(x), 'f', -1, 64)
	}
	return dst
}
