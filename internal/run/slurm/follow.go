package slurm

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"daghar/internal/run/work"
)

// A task is one of a job array, or a plain job. It stays the same when Slurm requeues it.
type task struct {
	job   string
	index string // "" for a plain job
}

// states maps each task to its Slurm state, such as PENDING.
type states map[task]string

const (
	// unknownState is the state of a task that Slurm dropped from its records before it was seen to end.
	unknownState = "UNKNOWN"
	// heldState is that of a task that waits for `scontrol release`. Slurm holds one that it requeues after a failed launch.
	heldState = "HELD"
)

func hasEnded(state string) bool {
	return slices.Contains([]string{
		"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT",
		unknownState,
	}, state)
}

// poll brings the states up to date, also of tasks that had ended and are requeued. It needs no accounting database.
func (j jobs) poll(ctx context.Context, name string, tasks states) error {
	output, err := command(ctx, "", "squeue", append(j.clusterOption(), "--noheader", "--array", "--states=all", "--name="+name,
		"--jobs="+strings.Join(j.ids(), ","), "--format=%F %K %T %r")...)
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // that error means Slurm has purged the jobs
		return err
	}
	for t, state := range tasks {
		if !hasEnded(state) {
			tasks[t] = unknownState
		}
	}
	for line := range strings.Lines(output) {
		fields := strings.Fields(line)
		if len(fields) < 3 {
			continue
		}
		state, reason := fields[2], strings.ToLower(strings.Join(fields[3:], " "))
		if state == "REQUEUE_HOLD" || state == "SPECIAL_EXIT" || state == "PENDING" && strings.Contains(reason, "held") {
			state = heldState
		}
		if fields[0] == j.Last {
			tasks[task{job: j.Last}] = state
		} else if slices.Contains(j.Arrays, fields[0]) && strings.Trim(fields[1], "0123456789") == "" {
			tasks[task{fields[0], fields[1]}] = state
		}
	}
	return nil
}

// follow polls until all tasks have ended. The interval grows with the time spent, to spare Slurm's controller.
func (j jobs) follow(ctx context.Context, name string, tasks states, progress work.Progress) error {
	const minInterval, maxInterval, maxFailures = 500 * time.Millisecond, 30 * time.Second, 10
	for started, failures, endedBefore := time.Now(), 0, false; ; {
		if err := j.poll(ctx, name, tasks); err == nil {
			failures = 0
		} else if failures++; failures == maxFailures {
			return err
		}
		c := tasks.count()
		allEnded := failures == 0 && c.ended == len(tasks)
		if allEnded && (c.evicted == 0 || endedBefore) {
			return nil
		}
		endedBefore = allEnded
		progress(float64(c.ended)/float64(len(tasks)+1), fmt.Sprintf("%v; job %s", c, j.ids()[0]))
		select {
		case <-time.After(min(max(time.Since(started)/10, minInterval), maxInterval)):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

type counts struct {
	ended, running, waiting, held int
	evicted                       int // those of the ended that Slurm may be about to requeue
}

func (s states) count() (c counts) {
	for _, state := range s {
		switch {
		case state == "NODE_FAIL" || state == "PREEMPTED":
			c.evicted++
			c.ended++
		case hasEnded(state):
			c.ended++
		case state == heldState:
			c.held++
		case state == "PENDING" || strings.HasPrefix(state, "REQUEUE"):
			c.waiting++
		default:
			c.running++
		}
	}
	return c
}

func (c counts) String() string {
	text := fmt.Sprintf("%d ended, %d running, %d waiting", c.ended, c.running, c.waiting)
	if c.held > 0 {
		text += fmt.Sprintf(", %d held until `scontrol release`", c.held)
	}
	return text
}
