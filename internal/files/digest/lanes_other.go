//go:build !amd64

package digest

// Quick reports whether this processor gains by hashing side by side.
func Quick() bool { return false }

// hashLanes is called only where Quick holds.
func hashLanes(*[8][lanes]uint32, *[lanes]*byte, int) {}
