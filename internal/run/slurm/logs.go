package slurm

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	// startMark begins the line that a script writes each time that Slurm starts it.
	startMark = "daghar: started on"
	// successLine ends the log of a command that succeeded. It proves success even after Slurm has purged the job.
	successLine = "daghar: finished"
	// lastTask names the last job's log. The others have the numbers of their shards.
	lastTask = "last"
)

func logName(task string) string { return task + ".log" }

func (p Plan) logFile(task string) string { return filepath.Join(p.Folder, logName(task)) }

type taskLog struct {
	starts int      // above 1 if the task was requeued
	lines  []string // from the latest start on
}

func (p Plan) readLog(task string) taskLog {
	data, _ := os.ReadFile(p.logFile(task)) // a task that never started has none
	text := strings.TrimSpace(string(data))
	if text == "" {
		return taskLog{}
	}
	latest := text[max(strings.LastIndex(text, startMark), 0):]
	return taskLog{strings.Count(text, startMark), strings.Split(latest, "\n")}
}

func (l taskLog) succeeded() bool { return slices.Contains(l.lines, successLine) }
