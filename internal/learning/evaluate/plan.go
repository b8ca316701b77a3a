package evaluate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/learning/features"
	"daghar/internal/learning/loader"
	"daghar/internal/learning/models"
	"daghar/internal/learning/results"
	"daghar/internal/numeric/random"
	"daghar/internal/run/memory"
	"daghar/internal/version"
	"daghar/internal/views/view"
)

// A job fits one model to one fold and scores it.
type job struct {
	data       *loader.Data
	features   *held
	featureSet features.Set
	task       models.Task // without its data
	model      models.Model
	fold       fold
	seed       random.Key
	rows       [][]results.Row // by test set, then by run; run fills in the scores
}

// plan loads the views and lists all jobs, so that every input error is found before any model is trained.
// Unless the jobs will run in this process, it holds no samples and does not ask whether they fit.
func (r *Request) plan(ctx context.Context, runsHere bool) (jobs []job, err error) {
	inputs, uses, err := r.openInputs(ctx)
	withSamples := false
	if err == nil && runsHere {
		withSamples, err = r.checkMemory(inputs, memory.Measure())
	}
	if err != nil {
		return nil, err
	}
	for _, u := range uses {
		if u.protocol.warning != "" {
			r.warn(u.protocol.Name + " " + u.protocol.warning)
		}
		if u.samples == nil {
			err = u.read(ctx, r, withSamples)
		}
		var more []job
		if err == nil {
			more, err = r.planJobs(ctx, u.input, u.protocol)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", u.protocol.Name, err)
		}
		jobs = append(jobs, more...)
	}
	r.warnOfFewWindows(jobs)
	return jobs, nil
}

// domainsOf gives the domains in which a model runs.
func (r *Request) domainsOf(model models.Model) []features.Set {
	if own, err := features.Named(model.Domain); err == nil {
		return []features.Set{own}
	}
	return r.Domains
}

func (r *Request) planJobs(ctx context.Context, in *input, p Protocol) (jobs []job, err error) {
	data := in.Data
	for _, change := range data.Changes {
		r.warn(change)
	}
	runs, err := r.splitRuns(data, p)
	if err != nil {
		return nil, err
	}
	figures, err := loadPaper()
	if err != nil {
		return nil, err
	}
	inPaper := r.Part == "test" && data.Changes == nil && figures.covers(data)
	key := results.Key{Seed: r.Seed, Views: data.SHA256, Setup: r.setup(data, p)}
	key.View, key.Protocol = data.Entries[0].View, p.Name
	for _, model := range r.Models {
		for _, set := range r.domainsOf(model) {
			task, err := loader.NewTask(set, data.Shape, len(data.Classes), r.Pool)
			if err == nil {
				err = data.Check(model, set, task)
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %w", data.Entries[0].Dataset, err)
			}
			key.Model, key.Domain = model.Name, set.Name
			template := job{data: data, features: in.featuresOf(ctx, r, set), featureSet: set, task: task, model: model}
			jobs = append(jobs, template.forRuns(runs, key, model.Random || p.random)...)
		}
	}
	for _, j := range jobs {
		for _, rows := range j.rows {
			for i := 0; i < len(rows) && inPaper; i++ {
				rows[i].Paper = figures.accuracy(rows[i].Cell)
			}
		}
	}
	return jobs, nil
}

// setup names what the scores depend on beyond the cell, the seed and the files.
func (r *Request) setup(data *loader.Data, p Protocol) string {
	setup := "daghar=" + version.Program
	if p.random {
		setup += fmt.Sprint(" folds=", r.Folds)
	}
	if r.Part != "test" {
		setup += " part=" + r.Part
	}
	if !slices.Equal(data.Shape.Channels, view.StandardChannels()) {
		setup += " channels=" + strings.Join(data.Shape.Channels, "+")
	}
	return setup
}

// splitRuns gives the folds of each run.
func (r *Request) splitRuns(data *loader.Data, p Protocol) (runs [][]fold, err error) {
	d := splitter{Data: data, rows: data.Where(func(loader.Window) bool { return true }), folds: r.Folds, part: r.Part}
	for run := range max(r.Runs, p.runs) {
		if run > 0 && !p.random {
			runs = append(runs, runs[0])
			continue
		}
		d.seed = random.Seed(uint64(r.Seed)).Text("folds").Int(int64(run))
		folds, err := p.split(d)
		if err != nil {
			return nil, err
		}
		runs = append(runs, folds)
		for _, f := range folds {
			r.warnOfUnseenClasses(data, p, f)
			r.warnOfSharedUsers(data, p, f)
			r.warnOfSplitByRecording(data, p, f)
			r.warnOfTestPartOnly(p, f)
		}
	}
	if data.ChannelWarning != "" {
		r.warn(p.Name + ": " + data.ChannelWarning)
	}
	return runs, nil
}

// forRuns returns a job for each run and fold. If the runs cannot differ, only the first is trained and its scores are
// repeated.
func (j job) forRuns(runs [][]fold, key results.Key, differ bool) (jobs []job) {
	for run, folds := range runs {
		for k, f := range folds {
			if run == 0 || differ {
				j.fold, j.rows = f, make([][]results.Row, len(f.tests))
				j.seed = random.Seed(uint64(key.Seed)).Int(int64(run)).Text(f.name)
				jobs, k = append(jobs, j), len(jobs)
			}
			for t, test := range f.tests {
				key.Run, key.Fold, key.Dataset, key.TrainDataset = run+1, f.name, test.dataset, strings.Join(f.trainDatasets, "+")
				jobs[k].rows[t] = append(jobs[k].rows[t], results.Row{Key: key})
			}
		}
	}
	return jobs
}
