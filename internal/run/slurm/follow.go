package slurm

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
)

// states maps each task (a shard's number, or lastTask) to its Slurm state, such as PENDING.
type states map[string]string

// unknownState is the state of a task that Slurm dropped from its records before it was seen to end.
const unknownState = "UNKNOWN"

func hasEnded(state string) bool {
	return slices.Contains([]string{
		"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT",
		unknownState,
	}, state)
}

// poll brings the states up to date. It needs no accounting database.
func (j jobs) poll(name string, tasks states) error {
	output, err := j.command("squeue", "--noheader", "--array", "--states=all", "--name="+name,
		"--jobs="+strings.Join(j.ids(), ","), "--format=%F %K %T")
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // that error means Slurm has purged the jobs
		return err
	}
	for task, state := range tasks {
		if !hasEnded(state) {
			tasks[task] = unknownState
		}
	}
	for line := range strings.Lines(output) {
		switch fields := strings.Fields(line); {
		case len(fields) != 3:
		case fields[0] == j.Last:
			tasks[lastTask] = fields[2]
		case fields[0] == j.Array && strings.Trim(fields[1], "0123456789") == "":
			tasks[fields[1]] = fields[2]
		}
	}
	return nil
}

// follow polls until all tasks have ended. The interval grows with the time spent, to spare Slurm's controller.
func (j jobs) follow(ctx context.Context, name string, tasks states, progress Progress) error {
	const minInterval, maxInterval, maxFailures = 500 * time.Millisecond, 30 * time.Second, 10
	for started, failures := time.Now(), 0; ; {
		if err := j.poll(name, tasks); err == nil {
			failures = 0
		} else if failures++; failures == maxFailures {
			return fmt.Errorf("%w; the jobs %s go on, and running this again waits for them", err, strings.Join(j.ids(), " and "))
		}
		ended, running := tasks.count()
		if failures == 0 && ended == len(tasks) {
			return nil
		}
		progress(float64(ended)/float64(len(tasks)+1), fmt.Sprintf("%d ended, %d running, %d waiting; job %s", ended, running,
			len(tasks)-ended-running, j.ids()[0]))
		select {
		case <-time.After(min(max(time.Since(started)/10, minInterval), maxInterval)):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (s states) count() (ended, running int) {
	for _, state := range s {
		if hasEnded(state) {
			ended++
		} else if state != "PENDING" {
			running++
		}
	}
	return ended, running
}
