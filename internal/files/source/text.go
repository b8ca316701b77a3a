package source

import (
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// Stem gives a path without the extensions of a table, such as .csv or .txt.gz, and reports whether it had any.
func Stem(name string) (stem string, isTable bool) {
	if isGzip(name) {
		name, isTable = name[:len(name)-len(".gz")], true
	}
	if extension := path.Ext(name); slices.Contains(tableExtensions(), strings.ToLower(extension)) {
		return name[:len(name)-len(extension)], true
	}
	return name, isTable
}

func isGzip(name string) bool { return strings.EqualFold(path.Ext(name), ".gz") }

func tableExtensions() []string { return []string{".csv", ".tsv", ".txt", ".dat", ".log", ".xlsx"} }

// innerExtension gives a name's extension in lower case, or the one before .gz.
func innerExtension(name string) string {
	return path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

// Text gives the file as delimited text: unpacked if it is gzipped, as rows if it is JSON, and its first visible sheet
// with content if it is a workbook. It also counts the other sheets with content.
func (r *Reader) Text() (text io.Reader, otherSheets int, err error) {
	if IsWorkbook(r.file.Path) {
		return r.firstSheet()
	}
	switch text, err = r.unpacked(); {
	case err != nil:
	case IsJSON(r.file.Path):
		text, err = r.jsonText(text)
	case !slices.Contains(tableExtensions(), innerExtension(r.file.Path)):
		text, err = r.textOrJSON(text)
	}
	return text, 0, err
}

func (r *Reader) unpacked() (content io.Reader, err error) {
	if !isGzip(r.file.Path) {
		return r, nil
	}
	g := &gunzipper{file: r.file}
	if g.stream, err = gzip.NewReader(r); err != nil {
		return nil, g.fault(err)
	}
	return g, nil
}

type gunzipper struct {
	file     *File
	stream   *gzip.Reader
	unpacked uint64
}

func (g *gunzipper) Read(p []byte) (int, error) {
	n, err := g.stream.Read(p)
	if g.unpacked += uint64(n); err != nil && !errors.Is(err, io.EOF) {
		return n, g.fault(err)
	}
	if tooLarge := checkSize(g.file, g.unpacked, uint64(g.file.Size)); tooLarge != nil {
		return n, tooLarge
	}
	return n, err
}

func (g *gunzipper) fault(err error) error {
	return fmt.Errorf("%s: is not a whole gzip file (%w); get it again", g.file, err)
}
