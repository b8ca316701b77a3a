package disk

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"

	"daghar/internal/files/temporary"
)

// An Output is a target that this process alone may write, until Close.
type Output struct {
	Warning string // for the user, if the file system has no locks

	target Target
	path   string   // without symbolic links
	lock   *Lock    // nil for a pipe or a device
	stream *os.File // the pipe or the device
}

// Claim checks the target, makes its folder, and keeps other processes from writing it. A command calls it before its work,
// so that a refusal comes at once.
func (t Target) Claim() (*Output, error) {
	path, isStream, err := t.locate()
	if err != nil {
		return nil, err
	}
	if isStream {
		return t.openStream()
	}
	lock, err := LockBeside(path)
	if errors.Is(err, ErrLocked) {
		return nil, fmt.Errorf("%s: another daghar is writing it; wait, or name another file with %s", t.Path, t.Flag)
	} else if err != nil {
		return nil, t.cannotWrite(err)
	}
	return &Output{Warning: lock.Warning, target: t, path: path, lock: lock}, nil
}

// openStream does not wait for a pipe's reader, because nothing could interrupt that wait.
func (t Target) openStream() (*Output, error) {
	stream, err := os.OpenFile(t.Path, os.O_WRONLY|syscall.O_NONBLOCK, 0)
	if errors.Is(err, syscall.ENXIO) {
		return nil, t.refuse("is a pipe or a device that no program reads from")
	} else if err != nil {
		return nil, t.cannotWrite(err)
	}
	return &Output{target: t, path: t.Path, stream: stream}, nil
}

// LockBeside locks a file or a folder, which need not exist, by a hidden file beside it. End the lock with Release.
func LockBeside(path string) (*Lock, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	return TryLock(temporary.Hidden(path, "lock"))
}

// String returns the path as the user named it.
func (o *Output) String() string { return o.target.Path }

// IsStream reports whether the output is a pipe or a device.
func (o *Output) IsStream() bool { return o.stream != nil }

// Write calls write for the result. A file then holds the whole result, or is as it was. An error that write returns is
// passed on as it is, unless the output has failed.
func (o *Output) Write(ctx context.Context, write func(io.Writer) error) error {
	if o.stream != nil {
		return o.writeStream(ctx, write)
	}
	var ownErr error // not caused by the output
	err := Rewrite(o.path, func(w io.Writer) error {
		watched := &watchedWriter{to: w}
		ownErr = write(watched)
		if watched.err != nil {
			ownErr = nil
			return watched.err
		}
		if ownErr == nil {
			ownErr = o.target.Check() // another program may have put a file there since the claim
		}
		return ownErr
	})
	if ownErr != nil {
		return ownErr
	} else if err != nil {
		return o.target.cannotWrite(err)
	}
	SyncFolder(filepath.Dir(o.path))
	return nil
}

// WriteBytes is Write for a result that is already in memory.
func (o *Output) WriteBytes(ctx context.Context, content []byte) error {
	return o.Write(ctx, writing(content))
}

func (o *Output) writeStream(ctx context.Context, write func(io.Writer) error) error {
	stop := context.AfterFunc(ctx, o.Close) // which ends a write that waits for a pipe's reader
	defer stop()
	watched := &watchedWriter{to: o.stream}
	err := write(watched)
	if watched.err != nil {
		return cmp.Or(ctx.Err(), o.target.cannotWrite(watched.err))
	}
	return err
}

// Close lets other processes write the target. It leaves no hidden file.
func (o *Output) Close() {
	if o.stream != nil {
		_ = o.stream.Close() // Write has reported every failure
		return
	}
	o.lock.Release()
}

// A watchedWriter remembers its first error.
type watchedWriter struct {
	to  io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.to.Write(p)
	w.err = cmp.Or(w.err, err)
	return n, err
}
