//go:build !linux || !(amd64 || arm64)

package cached

import "os"

func readAtOnce(*os.File, []byte, int64) (n int) { return 0 }

func writeAtOnce(*os.File, []byte, int64) (n int) { return 0 }
