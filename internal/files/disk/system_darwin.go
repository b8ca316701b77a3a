package disk

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

func exchange(a, b string) error { return unix.RenamexNp(a, b, unix.RENAME_SWAP) }

// changeTime gives the time of a file's last change, which no program can set back.
func changeTime(info fs.FileInfo) time.Time {
	return time.Unix(info.Sys().(*syscall.Stat_t).Ctimespec.Unix())
}

func startSync(*os.File) {}

func isLocal(*os.File) bool { return false }

func setDirect(*os.File, bool) error { return errors.ErrUnsupported }
