package slurm

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"daghar/internal/names"
)

// failures returns an error for each failed task, with the end of its log for the first few. The last job is left out if a
// shard failed, because it then never ran.
func (r *run) failures() error {
	const tasksShown, logsShown, linesShown = 20, 3, 8
	var errs []error
	failed := 0
	check := func(title, name, state string) {
		if state == "COMPLETED" {
			return
		}
		log := r.readLog(name)
		if log.succeeded() {
			return
		}
		if failed++; failed > tasksShown {
			return
		}
		if log.starts > 1 {
			state += fmt.Sprintf(" after %d starts", log.starts)
		}
		message := fmt.Sprintf("%s ended as %s; its log is %s", title, state, r.logFile(name))
		if log.lines == nil {
			message = fmt.Sprintf("%s ended as %s, and wrote no log to %s", title, state, r.logFile(name))
		} else if failed <= logsShown {
			message += "\n  " + strings.Join(log.lines[max(len(log.lines)-linesShown, 0):], "\n  ")
		}
		errs = append(errs, errors.New(message))
	}
	for _, shard := range r.shards {
		check(fmt.Sprintf("shard %d/%d", shard.number, r.Shards), strconv.Itoa(shard.number), r.states[shard.task])
	}
	if failed == 0 {
		check("the last job", lastTask, r.states[task{job: r.jobs.Last}])
	}
	if failed > tasksShown {
		errs = append(errs, fmt.Errorf("%s failed too", names.Count(failed-tasksShown, "other shard")))
	}
	if failed > 0 {
		errs = append(errs, errors.New("fix the cause and run this again; only what is missing will be done"))
	}
	return errors.Join(errs...)
}
