//go:build amd64 || arm64

package cached

import (
	"os"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// readAtOnce reads as much as it can without waiting for a disk.
func readAtOnce(f *os.File, p []byte, offset int64) (n int) {
	part := unix.Iovec{Base: unsafe.SliceData(p), Len: uint64(len(p))}
	done, _, errno := unix.RawSyscall6(unix.SYS_PREADV2, f.Fd(), uintptr(unsafe.Pointer(&part)), 1,
		uintptr(offset), 0, unix.RWF_NOWAIT)
	if runtime.KeepAlive(f); errno != 0 {
		return 0
	}
	return int(done)
}

// writeAtOnce gives the number of bytes that one call wrote.
func writeAtOnce(f *os.File, p []byte, offset int64) (n int) {
	done, _, errno := unix.RawSyscall6(unix.SYS_PWRITE64, f.Fd(), uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p)),
		uintptr(offset), 0, 0)
	if runtime.KeepAlive(f); errno != 0 {
		return 0
	}
	return int(done)
}
