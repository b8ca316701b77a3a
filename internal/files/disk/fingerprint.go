package disk

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"time"

	"daghar/internal/files/source"
)

// Fingerprint hashes the names, sizes and times of the files at or below some paths, and reads none of them. Any later change
// gives another result: if a file is so new that its system's clock might not tell a change from it, Fingerprint waits.
func Fingerprint(paths ...string) string {
	const tick = 10 * time.Millisecond
	hash := sha256.New()
	var wait time.Duration
	for _, path := range paths {
		err := source.Walk(path, func(name string, info fs.FileInfo) error {
			fmt.Fprintf(hash, "%q %d %d %d\n", name, info.Size(), info.ModTime().UnixNano(), changeTime(info).UnixNano())
			if age := time.Since(changeTime(info)); age > -tick && age < tick {
				wait = max(wait, tick-age)
			}
			return nil
		})
		fmt.Fprintln(hash, err == nil)
	}
	time.Sleep(wait)
	return fmt.Sprintf("%x", hash.Sum(nil))
}
