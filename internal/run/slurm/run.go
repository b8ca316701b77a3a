package slurm

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/names"
)

// command runs one of Slurm's programs to its end, so that an interruption cannot lose a job that it has submitted.
func command(input, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Stdin, cmd.Stderr = environment(name), strings.NewReader(input), &stderr
	output, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("%s is not on the PATH; run this on a cluster's login node, or leave out --slurm", name)
	} else if err != nil {
		return "", errors.New(cmp.Or(strings.TrimSpace(stderr.String()), name+": "+err.Error()))
	}
	return string(output), nil
}

// jobs holds the IDs of a plan's submitted jobs. It is saved in the plan's folder, so that a later run can wait for them.
type jobs struct {
	Array, Last string
	Cluster     string // "" for the local one
}

func (j jobs) ids() []string { return strings.Fields(j.Array + " " + j.Last) }

func (j jobs) command(name string, args ...string) (string, error) {
	if j.Cluster != "" {
		args = append([]string{"--clusters=" + j.Cluster}, args...)
	}
	return command("", name, args...)
}

func (j jobs) cancel() error {
	_, err := j.command("scancel", j.ids()...)
	return err
}

var jobIDLine = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)

func (j *jobs) submit(s submission) (id string, err error) {
	output, err := command(s.script, "sbatch", s.args...)
	if err != nil && strings.Contains(err.Error(), "job array") {
		return "", fmt.Errorf("%w; keep --slurm below the MaxArraySize that `scontrol show config` prints", err)
	} else if err != nil {
		return "", err
	}
	found := jobIDLine.FindStringSubmatch(output)
	if found == nil {
		return "", fmt.Errorf("sbatch printed %.200q where a job's number belongs; look for the job with squeue", output)
	}
	j.Cluster = found[2]
	return found[1], nil
}

func (p Plan) jobsFile() string { return filepath.Join(p.Folder, "jobs.json") }

// Progress is told how far the jobs are, from 0 to 1.
type Progress func(done float64, status string)

// Await waits for the jobs of an earlier run that lost its terminal, if any are still queued. It never cancels them.
func (p Plan) Await(ctx context.Context, progress Progress) error {
	var j jobs
	text, _ := os.ReadFile(p.jobsFile()) // without it, there are none
	if json.Unmarshal(text, &j) != nil || j.Last == "" {
		return nil
	}
	return j.follow(ctx, p.Name, states{}, progress)
}

// Run submits the jobs and follows them to their end. If the context ends first, it cancels them.
func (p Plan) Run(ctx context.Context, progress Progress) (err error) {
	if err := os.MkdirAll(p.Folder, 0o777); err != nil {
		return err
	}
	tasks := states{lastTask: "PENDING"}
	for _, shard := range p.Pending {
		tasks[strconv.Itoa(shard)] = "PENDING"
	}
	for task := range tasks {
		_ = os.Remove(filepath.Join(p.Folder, logName(task))) // it need not exist
	}
	var j jobs
	if len(p.Pending) > 0 {
		if j.Array, err = j.submit(p.arrayJob()); err != nil {
			return err
		}
	}
	if j.Last, err = j.submit(p.lastJob(j.Array)); err == nil {
		text, _ := json.Marshal(j)                  // strings always marshal
		_ = os.WriteFile(p.jobsFile(), text, 0o666) // without it, a later call may do the same work beside these jobs
		err = j.follow(ctx, p.Name, tasks, progress)
	}
	switch {
	case err == nil:
		_ = os.Remove(p.jobsFile())
		return p.failures(tasks)
	case len(j.ids()) > 0 && (j.Last == "" || ctx.Err() != nil):
		return errors.Join(err, j.cancel())
	}
	return err
}

// failures returns an error for each failed task, with the end of its log for the first few. The last job is left out if a
// shard failed, because it then never ran.
func (p Plan) failures(tasks states) error {
	const logsShown, linesShown = 3, 8
	var errs []error
	for _, task := range slices.SortedFunc(maps.Keys(tasks), names.Compare) {
		log := filepath.Join(p.Folder, logName(task))
		text, _ := os.ReadFile(log) // a task that never started has none
		lines := strings.Split(strings.TrimSpace(string(text)), "\n")
		if tasks[task] == "COMPLETED" || slices.Contains(lines, successLine) || task == lastTask && errs != nil {
			continue
		}
		message := fmt.Sprintf("shard %s/%d", task, p.Shards)
		if task == lastTask {
			message = "the last job"
		}
		if message += fmt.Sprintf(" ended as %s; its log is %s", tasks[task], log); len(errs) < logsShown && len(text) > 0 {
			message += "\n  " + strings.Join(lines[max(len(lines)-linesShown, 0):], "\n  ")
		}
		errs = append(errs, errors.New(message))
	}
	if errs != nil {
		errs = append(errs, errors.New("fix the cause and run this again; only what is missing will be done"))
	}
	return errors.Join(errs...)
}
