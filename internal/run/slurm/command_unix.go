//go:build unix

package slurm

import (
	"os/exec"
	"syscall"
)

// shieldFromTerminal gives a program a process group of its own, which Ctrl-C does not reach.
func shieldFromTerminal(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
