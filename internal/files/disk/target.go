package disk

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"daghar/internal/files/source"
)

// A Target is a file that the user has named for a command's result. It holds the rules for what the result may replace:
//
//   - never an input, a folder, a pipe or a device;
//   - always an empty file, or an earlier result of the same kind;
//   - any other file only with Overwrite.
//
// A symbolic link is followed, so the rules hold for the file that it leads to.
type Target struct {
	Path      string
	Flag      string   // that names the path, such as --html
	Kind      Kind     // of the result
	Inputs    []string // the files and folders that the command reads; they need not exist
	Overwrite bool
}

// A Kind is a kind of result.
type Kind struct {
	Name       string                // for a message, such as "a daghar model"
	Starts     func(top []byte) bool // recognises a result by its first topSize bytes
	Streamable bool                  // it is written once from start to end, so a pipe or a device can take it
}

// topSize is enough bytes for the head of a page, or for a header of a table in UTF-16.
const topSize = 4096

// Check returns an error if the result may not be written to the target. It changes nothing.
func (t Target) Check() error {
	_, _, err := t.locate()
	return err
}

// locate applies the rules. It returns the path to write to, and whether that is a pipe or a device.
func (t Target) locate() (path string, isStream bool, err error) {
	if t.Path == "" || os.IsPathSeparator(t.Path[len(t.Path)-1]) {
		return "", false, t.refuse("is a folder")
	}
	path = t.Path
	info, err := os.Stat(path)
	if err != nil || info.Mode().IsRegular() { // a link to a pipe, such as /dev/stdout, leads to no path
		path = Resolve(path)
		info, err = os.Stat(path)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path, false, nil
	case err != nil:
		return "", false, t.cannotWrite(err)
	case info.IsDir():
		return "", false, t.refuse("is a folder")
	case t.isNamedInput(info):
		return "", false, t.refuse("is an input of this command")
	case info.Mode().IsRegular():
		return path, false, t.checkReplaceable(path, info)
	case t.Kind.Streamable && info.Mode()&(fs.ModeNamedPipe|fs.ModeCharDevice) != 0:
		return path, true, nil
	}
	return "", false, t.refuse("is a pipe or a device")
}

func (t Target) isNamedInput(file fs.FileInfo) bool {
	for _, input := range t.Inputs {
		info, err := os.Stat(input)
		if err == nil && os.SameFile(info, file) {
			return true
		}
	}
	return false
}

// checkReplaceable lets an earlier result be replaced even within a folder of inputs, since no command takes it for data.
func (t Target) checkReplaceable(path string, file fs.FileInfo) error {
	switch {
	case isPrintedTo(file):
		return t.refuse("also takes what this command prints")
	case file.Size() == 0 || t.Kind.Starts(readTop(path)):
		return nil
	case IsInput(file, t.Inputs):
		return t.refuse("is an input of this command")
	case t.Overwrite:
		return nil
	}
	return fmt.Errorf("%s: is not %s; name another file with %s, or replace it with --overwrite", t.Path, t.Kind.Name, t.Flag)
}

// IsInput reports whether a file is one of some files, or lies below one of some folders, under any name or link.
func IsInput(file fs.FileInfo, inputs []string) bool {
	for _, input := range inputs {
		if source.Contains(input, file) {
			return true
		}
	}
	return false
}

// isPrintedTo reports whether standard output or standard error goes to a file. Replacing it would lose what they print.
func isPrintedTo(file fs.FileInfo) bool {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		info, err := stream.Stat()
		if err == nil && os.SameFile(info, file) {
			return true
		}
	}
	return false
}

// readTop returns the first bytes of a file. A file that cannot be read has none, and so is of no kind.
func readTop(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	top, _ := io.ReadAll(io.LimitReader(file, topSize))
	return top
}

func (t Target) refuse(reason string) error {
	return fmt.Errorf("%s: %s; name another file with %s", t.Path, reason, t.Flag)
}

func (t Target) cannotWrite(err error) error {
	return fmt.Errorf("%s: cannot be written (%w); name another file with %s", t.Path, Cause(err), t.Flag)
}

// Cause strips the paths from an error of package os, as they may be those of a hidden file that the user does not know.
func Cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}

// Resolve returns the place that a path leads to, without symbolic links. The end of the path need not exist.
func Resolve(path string) string {
	linksLeft := 40 // as many as Linux follows; a loop of links fails when the path is used
	var resolve func(path string) string
	resolve = func(path string) string {
		resolved, err := filepath.EvalSymlinks(path)
		if err == nil {
			return resolved
		}
		dir, name := filepath.Split(strings.TrimRight(filepath.FromSlash(path), string(filepath.Separator)))
		if name == "" {
			return filepath.Clean(path)
		}
		dir = resolve(dir)
		path = filepath.Join(dir, name)
		link, err := os.Readlink(path)
		if err != nil || linksLeft == 0 {
			return path
		}
		linksLeft--
		if !filepath.IsAbs(link) {
			link = dir + string(filepath.Separator) + link // Join would drop a ".." before the links are known
		}
		return resolve(link)
	}
	return resolve(path)
}
