package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/klauspost/compress/zip"
)

// check makes sure that what arrived is an archive and that each member unpacks, and throws it away if not.
func (d *download) check(ctx context.Context) error {
	err := checkZip(ctx, d.part, d.size)
	if err == nil || ctx.Err() != nil {
		return err
	}
	start := make([]byte, 512)
	n, _ := d.part.ReadAt(start, 0) // a shorter file is no fault here
	err = fmt.Errorf("what arrived is not a whole zip (%w)", err)
	if d.resumed { // the file may have changed in between
		err = setback{error: err}
	} else if strings.HasPrefix(http.DetectContentType(start[:n]), "text/html") {
		err = errors.New("the server sent a web page, not an archive")
	}
	return errors.Join(err, d.restart())
}

func checkZip(ctx context.Context, r io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	if len(archive.File) == 0 {
		return errors.New("it is empty")
	}
	room := uint64(maxSize)
	for _, member := range archive.File {
		if member.UncompressedSize64 > room {
			return fmt.Errorf("it would unpack to more than %d GiB", maxSize>>30)
		}
		room -= member.UncompressedSize64
	}
	for _, member := range archive.File {
		content, err := member.Open()
		if err != nil {
			return err
		}
		_, err = io.Copy(io.Discard, content)
		if err := errors.Join(err, content.Close(), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}
