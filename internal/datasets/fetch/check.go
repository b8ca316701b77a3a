package fetch

import (
	"archive/tar"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"daghar/internal/files/unzip"
)

// check makes sure that what arrived is an archive and that each member unpacks, and throws it away if not. If it may
// merely have been cut short, it stays, and the next try asks for the rest.
func (d *download) check(ctx context.Context) error {
	err := map[string]func(context.Context, io.ReaderAt, int64) error{
		".zip": checkZip, ".gz": checkTar, ".rar": checkRAR,
	}[d.extension](ctx, d.part, d.size)
	if err == nil && d.unsized && d.extension == ".rar" {
		err = checkRAREnd(d.part, d.size)
	}
	if err == nil || ctx.Err() != nil {
		return err
	}
	if d.unsized {
		return transientError{error: fmt.Errorf("the %d bytes that arrived are not a whole archive (%w)", d.size, err)}
	}
	err = fmt.Errorf("what arrived is not a whole archive (%w)", err)
	if d.resumed { // the file may have changed in between
		err = transientError{error: err}
	}
	return errors.Join(err, d.restart())
}

func checkZip(ctx context.Context, r io.ReaderAt, size int64) error {
	archive, err := unzip.Open(r, size, unzip.MaxMembers)
	if err != nil {
		return err
	}
	if len(archive.File) == 0 {
		return errors.New("it is empty")
	}
	remaining := uint64(maxSize)
	for _, member := range archive.File {
		if member.UncompressedSize64 > remaining {
			return fmt.Errorf("it would unpack to more than %d GiB", maxSize>>30)
		}
		remaining -= member.UncompressedSize64
	}
	for _, member := range archive.File {
		if unzip.Check(member) != nil { // the download is kept, and reading the member tells what to do
			continue
		}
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

func checkTar(_ context.Context, r io.ReaderAt, size int64) error {
	stream, err := gzip.NewReader(io.NewSectionReader(r, 0, size))
	if err != nil {
		return err
	}
	if _, err := tar.NewReader(stream).Next(); err != nil {
		return err
	}
	if _, err = io.CopyN(io.Discard, stream, maxSize); errors.Is(err, io.EOF) {
		return nil
	}
	return cmp.Or(err, fmt.Errorf("it unpacks to more than %d GiB", maxSize>>30))
}

// checkRAR can only look at the signature.
func checkRAR(_ context.Context, r io.ReaderAt, _ int64) error {
	const signature = "Rar!\x1A\x07"
	start := make([]byte, len(signature))
	if _, err := r.ReadAt(start, 0); err != nil || string(start) != signature {
		return errors.New("it does not start as a RAR archive does")
	}
	return nil
}

// checkRAREnd looks for the block that closes an archive of one volume. A packer may leave it out, so it is asked for only
// when nothing else tells that the file is whole.
func checkRAREnd(r io.ReaderAt, size int64) error {
	const version4, version5 = "\xC4\x3D\x7B\x00\x40\x07\x00", "\x1D\x77\x56\x51\x03\x05\x04\x00"
	end := make([]byte, len(version5))
	_, err := r.ReadAt(end, size-int64(len(end)))
	if err != nil || string(end[1:]) != version4 && string(end) != version5 {
		return errors.New("it does not end as a RAR archive does")
	}
	return nil
}
