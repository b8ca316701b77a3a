package builder

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"daghar/internal/files/source"
)

// This file tells whether the raw files are still those that a part was made from.

// rawState gives a hash of the names and sizes of the files that may be raw data, and one of their modification times. It ignores
// those under out.
func rawState(root, out string) (files, stamp string) {
	absolute, _ := filepath.Abs(root) // if there is no working folder, the walk finds nothing either
	out, _ = filepath.Abs(out)
	sizes, times := sha256.New(), sha256.New()
	_ = source.Walk(root, func(name string, info fs.FileInfo) error { // the reader reports any error
		if mayBeData(name) && !strings.HasPrefix(filepath.Join(absolute, name), out+string(filepath.Separator)) {
			fmt.Fprintf(sizes, "%q %d\n", name, info.Size())
			fmt.Fprintln(times, info.ModTime().UnixNano())
		}
		return nil
	})
	return fmt.Sprintf("%x", sizes.Sum(nil)), fmt.Sprintf("%x", times.Sum(nil))
}

func mayBeData(name string) bool {
	_, isTable := source.Stem(name)
	others := []string{"", ".zip", ".tgz", ".mat", ".xls", ".json", ".jsonl", ".ndjson", ".cwa", ".gt3x", ".bin"}
	return isTable || slices.Contains(others, strings.ToLower(path.Ext(name)))
}

var errEdited = errors.New("made from a raw file that has changed since")

// markEdited gives a fault to each part that has read a file whose content is now another. Only where times differ need files be
// read, as copying a folder changes those too. A file that is no longer there cannot be compared.
func markEdited(parts []partStatus, out string) {
	type rawFolder struct {
		stamp string
		files map[string]*source.File // nil until they are needed
	}
	folders := map[string]*rawFolder{}
	for i, p := range parts {
		if p.err != nil {
			continue
		}
		folder := folders[p.Root]
		if folder == nil {
			folder = &rawFolder{}
			_, folder.stamp = rawState(p.Root, out)
			folders[p.Root] = folder
		}
		if p.Stamp == folder.stamp {
			continue
		}
		if folder.files == nil {
			folder.files = map[string]*source.File{}
			if tree, err := source.OpenSkipping(p.Root, nil); err == nil {
				defer tree.Close()
				for _, f := range tree.Files {
					folder.files[f.Path] = f
				}
			}
		}
		parts[i].err = compareFiles(p.path, folder.files)
	}
}

// compareFiles compares the files that a part has read with those that are there now.
func compareFiles(part string, now map[string]*source.File) error {
	p, err := openPart(part, false)
	if err != nil {
		return err
	}
	defer p.file.Close()
	var index partIndex
	if err := p.decoder.Decode(&index); err != nil {
		return err
	}
	for _, read := range index.Index.Files {
		if f := now[read.Path]; f != nil {
			if sum, err := f.Sum(); err == nil && sum != read.SHA256 {
				return errEdited
			}
		}
	}
	return nil
}
