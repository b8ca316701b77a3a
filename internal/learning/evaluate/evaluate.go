// Package evaluate trains models on views and scores them.
package evaluate

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"daghar/internal/learning/features"
	"daghar/internal/learning/models"
	"daghar/internal/learning/results"
	"daghar/internal/names"
	"daghar/internal/run/work"
)

// A Request asks for every model in every domain, under every protocol, on every view.
type Request struct {
	Out       string
	Views     []string
	Datasets  []string // nil for all
	Channels  []string // name prefixes; nil for the default channels
	Models    []models.Model
	Domains   []features.Set
	Protocols []Protocol
	Part      string // test, validation or AllParts
	Runs      int
	Folds     int
	Seed      uint32
	Shard     work.Shard // of the jobs

	Pool     *work.Pool
	Warn     func(message string)
	Progress func(task string) work.Progress // a task ends at 1
	warned   []string
}

// Run returns the result rows of the request, in order. It reuses the rows in known, and adds those it computes to file.
func (r *Request) Run(ctx context.Context, known []results.Row, file *results.File) (rows []results.Row, err error) {
	all, err := r.plan(ctx, true)
	if err != nil {
		return nil, err
	}
	var jobs, pending []job
	for i, done := range reuseKnownRows(all, known) {
		if r.Shard.Of == 0 || shardOf(i, r.Shard.Of) == r.Shard.Number {
			if jobs = append(jobs, all[i]); !done {
				pending = append(pending, all[i])
			}
		}
	}
	if err := r.runJobs(ctx, pending, file); err != nil {
		return nil, err
	}
	for _, j := range jobs {
		rows = append(rows, slices.Concat(j.rows...)...)
	}
	if r.Shard.Of == 0 {
		r.warnOfChance(rows)
	}
	return rows, nil
}

func shardOf(job, shards int) int { return job%shards + 1 }

// Pending lists the shards, out of the given number, that have a job whose rows are not all in known.
func (r *Request) Pending(ctx context.Context, known []results.Row, shards int) (pending []int, err error) {
	jobs, err := r.plan(ctx, false)
	for i, done := range reuseKnownRows(jobs, known) {
		if !done {
			pending = append(pending, shardOf(i, shards))
		}
	}
	slices.Sort(pending)
	return slices.Compact(pending), err
}

// reuseKnownRows copies known results into the jobs' rows, and reports for each job whether all its rows were found.
func reuseKnownRows(jobs []job, known []results.Row) (done []bool) {
	kept := map[results.Key]results.Row{}
	for _, row := range known {
		kept[row.Key] = row
	}
	for k, j := range jobs {
		done = append(done, true)
		for _, rows := range j.rows {
			for i := range rows {
				if row, found := kept[rows[i].Key]; found {
					rows[i] = row
				} else {
					done[k] = false
				}
			}
		}
	}
	return done
}

// runJobs runs as many jobs at once as there are workers. A job also uses any workers that are idle.
func (r *Request) runJobs(ctx context.Context, jobs []job, file *results.File) error {
	var mu sync.Mutex
	var done, replaced int
	progress := r.Progress("all")
	for _, j := range jobs {
		if j.features.reserve(); j.model.Rotates {
			j.features.source.reserve()
		}
	}
	err := work.Overlap(ctx, r.Pool.Size(), len(jobs), func(ctx context.Context, i int) error {
		j := jobs[i]
		if err := j.run(ctx, r); err != nil {
			return fmt.Errorf("%s: %w", j.label(), err)
		}
		mu.Lock()
		defer mu.Unlock()
		for _, row := range slices.Concat(j.rows...) {
			dropped, err := file.Add(row)
			replaced += dropped
			if err != nil {
				return err
			}
		}
		done++
		progress(float64(done)/float64(len(jobs)), fmt.Sprintf("%d of %d", done, len(jobs)))
		return nil
	})
	if replaced > 0 {
		r.Warn(fmt.Sprintf("replaced %s of another seed, setup or views", names.Count(replaced, "earlier row")))
	}
	return err
}

func (j job) label() string {
	row := j.rows[0][0]
	label := fmt.Sprintf("%s, %s, on %s", row.Model, row.Domain, strings.Join(j.fold.trainDatasets, "+"))
	if len(j.fold.trainDatasets) > 1 {
		label = fmt.Sprintf("%s, %s, without %s", row.Model, row.Domain, row.Dataset)
	}
	if row.Run > 1 || row.Fold != "1" {
		label += fmt.Sprintf(", run %d, fold %s", row.Run, row.Fold)
	}
	return label
}

func (j job) run(ctx context.Context, r *Request) error {
	x, err := j.features.get()
	defer j.features.release()
	data := *j.data
	if err == nil && j.model.Rotates {
		data.Samples, err = j.features.source.get()
		defer j.features.source.release()
	}
	if err != nil || ctx.Err() != nil {
		return cmp.Or(err, ctx.Err())
	}
	f, progress := j.fold, r.Progress(j.label())
	defer progress(1, "")
	var validation []int
	if j.model.Validates {
		f = f.withValidation(j.data, j.seed)
		validation = f.validation
	}
	task, err := work.Compute(ctx, r.Pool, func() models.Task { return data.Fill(j.task, j.featureSet, x, f.train, validation) })
	if err != nil {
		return err
	}
	task.Seed, task.Progress = j.seed, func(done float64, status string) { progress(min(done, 0.99), status) }
	var chosen string
	task.ReportChoice = func(what string) { chosen = what }
	vote := j.model.Vote
	task.ReportVote = func(n int) { vote = n }
	task.Vote = func(predicted []int, n int) []int { return majorityVote(j.data, f.validation, predicted, n) }
	predict, err := j.model.Fit(ctx, task)
	for t := 0; t < len(f.tests) && err == nil; t++ {
		var predicted []int
		if predicted, err = predict.Classes(ctx, x.Pick(f.tests[t].rows)); err == nil && vote > 1 {
			predicted = majorityVote(j.data, f.tests[t].rows, predicted, vote)
		}
		confusion := j.confusion(f.tests[t].rows, predicted)
		users := j.users(confusion, f.tests[t].rows, predicted)
		for i := range j.rows[t] {
			j.rows[t][i].Users = users
			j.rows[t][i].Confusion, j.rows[t][i].Scores, j.rows[t][i].Chosen = confusion, confusion.Scores(), chosen
		}
	}
	return err
}

// confusion returns the confusion matrix of the rows, over the classes that occur or are predicted, in code order.
func (j job) confusion(rows, predicted []int) (c results.Confusion) {
	classes, present := j.data.Classes, slices.Clone(predicted)
	for _, row := range rows {
		present = append(present, j.data.Windows[row].Class)
	}
	for _, class := range slices.Compact(slices.Sorted(slices.Values(present))) {
		c.Count(classes[class], classes[class], 0)
	}
	for i, class := range predicted {
		c.Count(classes[j.data.Windows[rows[i]].Class], classes[class], 1)
	}
	return c
}

// users divides the confusion matrix of the rows among their users.
func (j job) users(c results.Confusion, rows, predicted []int) []results.User {
	counter := results.UserCounter{}
	for i, class := range predicted {
		w := j.data.Windows[rows[i]]
		counter.Count(c, w.User, j.data.Classes[w.Class], j.data.Classes[class], 1)
	}
	return counter.Users()
}
