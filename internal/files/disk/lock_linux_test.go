package disk

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestALockIsOpenForWritingAndKeepsOthersAway(t *testing.T) {
	dir, _ := filepath.EvalSymlinks(t.TempDir())
	path := filepath.Join(dir, "lock")
	lock, err := TryLock(path)
	if err != nil || lock.Warning != "" {
		t.Fatal(lock, err)
	}
	defer lock.Close()
	if _, err := TryLock(path); !errors.Is(err, ErrLocked) {
		t.Errorf("a second lock gives %v", err)
	}
	links, _ := filepath.Glob("/proc/self/fd/*")
	for _, link := range links {
		if target, _ := os.Readlink(link); target == path {
			if info, err := os.Lstat(link); err == nil && info.Mode()&0o200 != 0 {
				return
			}
		}
	}
	t.Error("the file is not open for writing")
}
