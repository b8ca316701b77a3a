package main

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"daghar/internal/files/archive"
)

// withoutLocks runs a command on a thread where flock fails, as on a file system that lacks it. The thread ends with it.
func withoutLocks(t *testing.T, answer unix.Errno, args ...string) (o outcome) {
	t.Helper()
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS}, // the number of the call
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_FLOCK, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO | uint32(answer)},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
	}
	done := make(chan unix.Errno)
	go func() {
		runtime.LockOSThread()
		_ = unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) // if it fails, so does the next
		_, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER,
			uintptr(unsafe.Pointer(&unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]})))
		if errno == 0 {
			o = daghar(t.Context(), args...)
		}
		done <- errno
	}()
	if errno := <-done; errno != 0 {
		t.Skip("flock cannot be made to fail here:", errno)
	}
	return o
}

func TestAFileSystemWithoutLocksIsAWarning(t *testing.T) {
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_ = archive.Zip(w, archive.Stored, []archive.Member{archive.Bytes("a.txt", []byte("1"))})
	}))
	defer mirror.Close()
	out := t.TempDir()
	for _, c := range []struct {
		answer unix.Errno
		args   []string
	}{
		{unix.ENOSYS, []string{"build", "UCI", "--data", unpacked, "--out", out}},
		{unix.ENOLCK, []string{"evaluate", "--out", out, "--model", "knn", "--results", filepath.Join(out, "r.csv")}},
		{unix.EOPNOTSUPP, []string{"fetch", "UCI", "--data", t.TempDir(), "--mirror", mirror.URL}},
	} {
		if o := withoutLocks(t, c.answer, c.args...); o.code != 0 || strings.Count(o.stderr, "has no locks") != 1 {
			t.Errorf("%s exits with %d: %s", c.args[0], o.code, o.stderr)
		}
	}
}
