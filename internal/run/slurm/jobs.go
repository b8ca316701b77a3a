package slurm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// jobs holds the IDs of a plan's submitted jobs. It is saved in the plan's folder, so that a later run can wait for them.
type jobs struct {
	Arrays  []string
	Last    string // "" until it is submitted
	Cluster string // "" for the local one
}

func (j jobs) ids() []string { return slices.Concat(j.Arrays, strings.Fields(j.Last)) }

func (j jobs) clusterOption() []string {
	if j.Cluster == "" {
		return nil
	}
	return []string{"--clusters=" + j.Cluster}
}

// cancelCommand names the later jobs first, so that none starts because the one before it has ended.
func (j jobs) cancelCommand() []string {
	ids := j.ids()
	slices.Reverse(ids)
	return slices.Concat([]string{"scancel"}, j.clusterOption(), ids)
}

// cancel works even if the context has ended.
func (j jobs) cancel(ctx context.Context) error {
	if len(j.ids()) == 0 {
		return nil
	}
	words := j.cancelCommand()
	if _, err := command(context.WithoutCancel(ctx), "", words[0], words[1:]...); err != nil {
		return j.leftRunning(err)
	}
	return nil
}

// A LeftRunningError says that jobs are still queued, although nothing follows them any more.
type LeftRunningError struct {
	cause  error
	remedy string
}

func (e LeftRunningError) Error() string {
	if errors.Is(e.cause, context.Canceled) {
		return e.remedy
	}
	return fmt.Sprintf("%v; %s", e.cause, e.remedy)
}

func (e LeftRunningError) Unwrap() error { return e.cause }

func (j jobs) leftRunning(cause error) error {
	return LeftRunningError{cause,
		fmt.Sprintf("the jobs go on: run this again to wait for them, or end them with `%s`", quote(j.cancelCommand()...))}
}

var jobIDLine = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)

// submit sends a job to the cluster that took the first, because a job can depend only on those of its own cluster.
func (j *jobs) submit(ctx context.Context, s submission) (id string, err error) {
	output, err := command(ctx, s.script, "sbatch", slices.Concat(s.args, j.clusterOption())...)
	if err != nil {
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

// save replaces the file in one step, so that a lost terminal cannot leave half of it.
func (p Plan) save(j jobs) error {
	text, _ := json.Marshal(j) // strings always marshal
	draft := p.jobsFile() + ".new"
	if err := os.WriteFile(draft, text, 0o666); err != nil {
		return err
	}
	return os.Rename(draft, p.jobsFile())
}

// savedJobs gives no jobs if the file is missing or damaged.
func (p Plan) savedJobs() jobs {
	var saved struct {
		jobs
		Array string // release 0.1.0 has this in place of Arrays
	}
	if text, err := os.ReadFile(p.jobsFile()); err != nil || json.Unmarshal(text, &saved) != nil {
		return jobs{}
	}
	saved.Arrays = append(saved.Arrays, strings.Fields(saved.Array)...)
	return saved.jobs
}
