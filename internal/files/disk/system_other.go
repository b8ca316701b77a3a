//go:build !linux && !darwin

package disk

import (
	"errors"
	"io/fs"
	"os"
	"time"
)

func exchange(_, _ string) error { return errors.ErrUnsupported }

func changeTime(info fs.FileInfo) time.Time { return info.ModTime() }

func startSync(*os.File) {}

func isLocal(*os.File) bool { return false }

func setDirect(*os.File, bool) error { return errors.ErrUnsupported }
