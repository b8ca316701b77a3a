package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"daghar/internal/run/work"
)

// Await waits for the jobs of an earlier run that lost its terminal, if any are still queued. It never cancels them.
func (p Plan) Await(ctx context.Context, progress work.Progress) error {
	j := p.savedJobs()
	if len(j.ids()) == 0 {
		return nil
	}
	if err := j.follow(ctx, p.Name, states{}, progress); err != nil {
		return j.leftRunning(err)
	}
	return nil
}

// A run is a plan on its way through the cluster.
type run struct {
	Plan
	jobs   jobs
	shards []submittedShard // in ascending order
	states states
}

type submittedShard struct {
	number int
	task   task
}

// Run submits the jobs and follows them to their end. It cancels them if the context ends first, or if Slurm refuses one.
func (p Plan) Run(ctx context.Context, progress work.Progress) error {
	if err := os.MkdirAll(p.Folder, 0o777); err != nil {
		return err
	}
	for _, shard := range p.Pending {
		_ = os.Remove(p.logFile(strconv.Itoa(shard))) // it need not exist
	}
	_ = os.Remove(p.logFile(lastTask))
	r := run{Plan: p, states: states{}}
	if err := r.submitArrays(ctx); err != nil {
		return errors.Join(err, r.jobs.cancel(ctx))
	}
	err := r.finish(ctx, r.jobs.Arrays, progress)
	if err == nil && r.lostLastJob() {
		err = r.finish(ctx, nil, progress)
	}
	if err != nil {
		return err
	}
	_ = os.Remove(p.jobsFile()) // if it stays, the next run finds that its jobs have ended
	return r.failures()
}

// submitArrays tries ever smaller arrays while the cluster refuses the first for its size. That happens if scontrol did not
// answer, or if the options send the jobs to another cluster.
func (r *run) submitArrays(ctx context.Context) error {
	l, err := r.askLimits(ctx)
	if err != nil {
		return err
	}
	for arrays := divide(r.Pending, l, r.MaxRunning); len(r.jobs.Arrays) < len(arrays); {
		a := arrays[len(r.jobs.Arrays)]
		id, err := r.jobs.submit(ctx, r.arrayJob(a, r.jobs.Arrays))
		if err != nil {
			smaller, possible := l.below(a)
			if !possible || len(r.jobs.Arrays) > 0 || !strings.Contains(err.Error(), "Invalid job array specification") {
				return r.refusal(err)
			}
			l, arrays = smaller, divide(r.Pending, smaller, r.MaxRunning)
			continue
		}
		r.jobs.Arrays = append(r.jobs.Arrays, id)
		for i, index := range a.indexes() {
			t := task{id, strconv.Itoa(index)}
			r.shards, r.states[t] = append(r.shards, submittedShard{a.shards[i], t}), "PENDING"
		}
		if err := r.save(r.jobs); err != nil {
			return err
		}
	}
	return nil
}

// refusal adds a remedy to an error of sbatch. After it has taken a job with the same options, the likely cause is a quota.
func (r *run) refusal(err error) error {
	if len(r.jobs.Arrays) == 0 {
		return err
	}
	return fmt.Errorf("%w\nthe shards that were submitted are cancelled; run this again, with a lower --slurm if the cluster "+
		"limits how many jobs may be queued", err)
}

// finish submits the last job, to run after the given arrays, and follows all jobs.
func (r *run) finish(ctx context.Context, arrays []string, progress work.Progress) error {
	id, err := r.jobs.submit(ctx, r.lastJob(arrays))
	if err != nil {
		return errors.Join(r.refusal(err), r.jobs.cancel(ctx))
	}
	r.jobs.Last, r.states[task{job: id}] = id, "PENDING"
	if err := r.save(r.jobs); err != nil {
		return errors.Join(err, r.jobs.cancel(ctx))
	}
	switch err := r.jobs.follow(ctx, r.Name, r.states, progress); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return errors.Join(err, r.jobs.cancel(ctx))
	default:
		return r.jobs.leftRunning(err)
	}
}

// lostLastJob reports whether a shard failed, was requeued and then succeeded, as did all others. By sbatch(1), the last job
// never runs after such a failure.
func (r *run) lostLastJob() bool {
	state := r.states[task{job: r.jobs.Last}]
	if state != "CANCELLED" && state != unknownState || r.readLog(lastTask).starts > 0 {
		return false
	}
	requeued := false
	for _, shard := range r.shards {
		log := r.readLog(strconv.Itoa(shard.number))
		if r.states[shard.task] != "COMPLETED" && !log.succeeded() {
			return false
		}
		requeued = requeued || log.starts > 1
	}
	return requeued
}
