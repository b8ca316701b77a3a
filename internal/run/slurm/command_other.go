//go:build !unix

package slurm

import "os/exec"

// shieldFromTerminal does nothing, because Slurm runs only on Unix.
func shieldFromTerminal(*exec.Cmd) {}
