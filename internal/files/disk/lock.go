package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/gofrs/flock"
)

// ErrLocked says that another process holds a lock.
var ErrLocked = errors.New("it is locked")

// A Lock keeps other processes away. The system drops it when its process ends, however that happens.
type Lock struct {
	*flock.Flock
	Warning string // for the user, if the file system has no locks and so nobody is kept away
}

// TryLock locks a file, which it makes if need be. It does not wait.
func TryLock(path string) (*Lock, error) {
	lock, err := tryLock(path, os.O_RDWR) // NFS locks only a file that is open for writing
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
		if lock, err := tryLock(path, os.O_RDONLY); err == nil || errors.Is(err, ErrLocked) { // it may be another user's
			return lock, err
		}
	}
	return lock, err
}

func tryLock(path string, access int) (*Lock, error) {
	lock := &Lock{Flock: flock.New(path, flock.SetFlag(os.O_CREATE|access), flock.SetPermissions(0o666))}
	switch locked, err := lock.TryLock(); {
	case lacksLocks(err):
		lock.Warning = fmt.Sprintf("%s: its file system has no locks (%v); see that no other daghar writes there meanwhile",
			filepath.Dir(path), err)
	case err != nil:
		return nil, err
	case !locked:
		return nil, ErrLocked
	case !lock.isInPlace(): // its last holder removed the file just after this process had opened it
		_ = lock.Close()
		return tryLock(path, access)
	}
	return lock, nil
}

// isInPlace reports whether the file that is locked still has its name.
func (l *Lock) isInPlace() bool {
	locked, err := l.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(l.Path())
	return err == nil && os.SameFile(locked, named)
}

// Release ends the lock and removes its file, which Close leaves. If the file stays all the same, it keeps nobody away.
func (l *Lock) Release() {
	err := os.Remove(l.Path()) // while it is locked, so that no other process can hold it
	_ = l.Close()
	if err != nil && runtime.GOOS == "windows" { // which removes only a file that no process has open
		_ = os.Remove(l.Path())
	}
}

// lacksLocks knows the answers of NFS without its lock service, and of Lustre and others that are mounted without locks.
func lacksLocks(err error) bool {
	const kernelNotSupported = syscall.Errno(524) // ENOTSUPP, which some of Linux's drivers let out
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) || errors.Is(err, kernelNotSupported)
}
