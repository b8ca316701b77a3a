package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// command runs one of Slurm's programs, and returns what it printed.
func command(ctx context.Context, input, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env, cmd.Stdin, cmd.Stderr = environment(name), strings.NewReader(input), &stderr
	cmd.WaitDelay = 10 * time.Second
	if name == "sbatch" {
		// It gets that delay to finish after an interruption, or a job that it has submitted would be lost and never cancelled.
		cmd.Cancel = func() error { return os.ErrProcessDone }
		shieldFromTerminal(cmd)
	}
	output, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("%s is not on the PATH; run this on a cluster's login node, or leave out --slurm", name)
	} else if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return "", errors.New(cmp.Or(strings.TrimSpace(stderr.String()), name+": "+err.Error()))
	}
	return string(output), nil
}
