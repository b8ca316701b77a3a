// Package slurm runs work as job arrays with a last job that depends on them. Slurm is the scheduler: this package only
// submits, follows and cancels, with sbatch, squeue and scancel, and asks scontrol how large an array may be.
package slurm

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// A Plan describes a task for each shard, and a last job that runs when all of them have succeeded.
type Plan struct {
	Name         string   // of the jobs
	Folder       string   // absolute; for the logs
	WorkDir      string   // absolute; in which the commands run
	Options      []string // for sbatch
	Shards       int
	Pending      []int    // the shards to run, in ascending order; may be empty
	MaxRunning   int      // how many shards may run at once; 0 for any number
	ShardCommand []string // a program and its arguments; --shard and --jobs are appended
	LastCommand  []string // the same for the last job; --jobs is appended
}

// A submission is the arguments of sbatch, and the script that it reads.
type submission struct {
	args   []string
	script string
}

func (p Plan) args(more ...string) []string {
	return slices.Concat(p.Options, []string{"--parsable", "--job-name=" + p.Name, "--output=/dev/null"}, more)
}

// arrayJob takes the job IDs of the arrays before this one. It waits for those in its lane however they end, so that one
// failed shard does not keep the others from running.
func (p Plan) arrayJob(a array, earlier []string) submission {
	s := submission{p.args("--array=" + a.option()), p.shardScript(a)}
	if len(a.after) > 0 {
		dependency := []string{"--dependency=afterany"}
		for _, i := range a.after {
			dependency = append(dependency, earlier[i])
		}
		s.args = append(s.args, strings.Join(dependency, ":"))
	}
	return s
}

// lastJob depends on the arrays with the given job IDs. It is killed if one fails, because Slurm would otherwise keep it
// pending for ever.
func (p Plan) lastJob(arrays []string) submission {
	s := submission{p.args(), p.lastScript()}
	if len(arrays) > 0 {
		s.args = append(s.args, "--dependency=afterok:"+strings.Join(arrays, ":"), "--kill-on-invalid-dep=yes")
	}
	return s
}

// Scripts gives the scripts, each under the command that would submit it. It needs no cluster.
func (p Plan) Scripts(ctx context.Context) (string, error) {
	var text strings.Builder
	show := func(title string, s submission) {
		fmt.Fprintf(&text, "# %s:\n# sbatch %s\n%s\n", title, strings.ReplaceAll(quote(s.args...), "\n", "\n# "), s.script)
	}
	limits, err := p.askLimits(ctx)
	if err != nil {
		return "", err
	}
	if limits.assumed {
		fmt.Fprintf(&text, "# scontrol did not tell the cluster's MaxArraySize, so %d is assumed.\n\n", defaultArraySize)
	}
	var ids []string
	for i, a := range divide(p.Pending, limits, p.MaxRunning) {
		id := fmt.Sprint("ARRAY", i+1)
		show("The job array "+id, p.arrayJob(a, ids))
		ids = append(ids, id)
	}
	show("The last job", p.lastJob(ids))
	return text.String(), nil
}
