// Package memory tells how much memory the process may take.
package memory

import (
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Room is the memory that the process may take, in bytes. They are floats, so that no product with them overflows.
type Room struct {
	Free float64 // infinite if the system does not tell
	Swap float64 // that is free beyond it
}

// Measure gives the lesser of Linux's MemAvailable and the limit of the process's cgroup, which Slurm and containers set.
func Measure() Room {
	text, _ := os.ReadFile("/proc/meminfo") // other systems have none
	room := parseMeminfo(string(text))
	if limit, err := memlimit.FromCgroup(); err == nil && limit > 0 {
		room.Free = min(room.Free, float64(limit))
	}
	return room
}

func parseMeminfo(text string) Room {
	room := Room{Free: math.Inf(1)}
	for line := range strings.Lines(text) {
		var name string
		var kibibytes float64
		switch _, err := fmt.Sscan(line, &name, &kibibytes); {
		case err != nil:
		case name == "MemAvailable:":
			room.Free = 1024 * kibibytes
		case name == "SwapFree:":
			room.Swap = 1024 * kibibytes
		}
	}
	return room
}

// Text gives a number of bytes for a message.
func Text(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", math.Ceil(bytes/1e6))
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}
