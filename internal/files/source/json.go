package source

import (
	"bufio"
	"errors"
	"io"
	"slices"

	"daghar/internal/files/source/jsontable"
)

// IsJSON reports whether a name ends as JSON or JSON lines do, gzipped or not.
func IsJSON(name string) bool {
	return slices.Contains([]string{".json", ".jsonl", ".ndjson"}, innerExtension(name))
}

// textOrJSON gives content as it is, unless its top is that of JSON.
func (r *Reader) textOrJSON(content io.Reader) (io.Reader, error) {
	text := bufio.NewReader(content)
	top, err := text.Peek(text.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !jsontable.Starts(top) {
		return text, nil
	}
	return r.jsonText(text)
}

// jsonText surveys the file in a reading of its own, and then converts content as fast as the text is read.
func (r *Reader) jsonText(content io.Reader) (io.Reader, error) {
	extension := innerExtension(r.file.Path)
	table, err := jsontable.Survey(r.file.String(), r.file.openUnpacked, extension == ".jsonl" || extension == ".ndjson")
	if err != nil {
		return nil, err
	}
	text, w := io.Pipe()
	done := make(chan struct{})
	go func() {
		defer close(done)
		w.CloseWithError(table.Write(w, content))
	}()
	r.stopText = func() {
		_ = text.Close()
		<-done
	}
	return text, nil
}

func (f *File) openUnpacked() (io.ReadCloser, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	r.SkipSum()
	f.meter.set(r, false) // a first look is no progress
	content, err := r.unpacked()
	if err != nil {
		r.Close()
		return nil, err
	}
	return unpackedContent{content, r}, nil
}

type unpackedContent struct {
	io.Reader
	packed *Reader
}

func (c unpackedContent) Close() error {
	c.packed.Close()
	return nil
}
