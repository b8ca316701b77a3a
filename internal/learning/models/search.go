package models

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"daghar/internal/numeric/matrix"
	"daghar/internal/run/work"
)

// expandGrid expands values with slashes, as in "svm:c=1/10", into a model text for each combination.
func expandGrid(text string) ([]string, error) {
	const limit = 10_000
	parts := strings.Split(text, ":")
	points := parts[:1]
	for _, part := range parts[1:] {
		key, values, hasValue := strings.Cut(part, "=")
		if len(points)*(1+strings.Count(values, "/")) > limit {
			return nil, fmt.Errorf("%s: the grid has more than %d points; give fewer values", parts[0], limit)
		}
		if hasValue {
			key += "="
		}
		var longer []string
		for _, point := range points {
			for value := range strings.SplitSeq(values, "/") {
				longer = append(longer, point+":"+key+value)
			}
		}
		points = longer
	}
	return points, nil
}

// gridSearch returns a model that fits every candidate, and keeps the one that scores best on the validation rows.
func gridSearch(candidates []Model) Model {
	m := candidates[0]
	if len(candidates) == 1 {
		return m
	}
	for _, c := range candidates {
		m.Random, m.Rotates, m.Validates = m.Random || c.Random, m.Rotates || c.Rotates, true
	}
	m.doubt, m.isGrid = doubtOfAll(candidates), true
	searchesVote := slices.ContainsFunc(candidates, func(c Model) bool { return c.Vote != m.Vote })
	m.Fit = func(ctx context.Context, t Task) (Predictor, error) {
		var vote func(int, []int) []int
		if searchesVote {
			vote = func(i int, predicted []int) []int { return t.Vote(predicted, candidates[i].Vote) }
		}
		best, err := t.pickBest(ctx, len(candidates), vote, func(ctx context.Context, i int, t Task) (Predictor, error) {
			return candidates[i].Fit(ctx, t)
		})
		if searchesVote {
			t.ReportVote(candidates[best.index].Vote)
		}
		t.ReportChoice(strings.TrimSpace(candidates[best.index].Name + " " + best.chosen))
		return best.Predictor, err
	}
	return m
}

// A candidate is a fitted model of a search, with its validation score.
type candidate struct {
	Predictor
	index  int
	score  float64
	chosen string // what its own forward selection chose, if it has one
}

// pickBest fits n candidates, several at once, and returns the first with the highest validation macro F1. If vote is not
// nil, it changes candidate i's classes before they are scored.
func (t Task) pickBest(
	ctx context.Context, n int, vote func(i int, predicted []int) []int, fit func(context.Context, int, Task) (Predictor, error),
) (candidate, error) {
	if t.Validation.Y == nil {
		return candidate{}, errors.New("a search needs windows to validate on; add users or trials")
	}
	var mu sync.Mutex
	best := candidate{score: -1}
	err := work.Overlap(ctx, t.Pool.Size(), n, func(ctx context.Context, i int) error {
		t.Progress(float64(i)/float64(n), fmt.Sprintf("candidate %d of %d", i+1, n))
		quiet, chosen := t, ""
		quiet.Progress, quiet.ReportChoice = func(float64, string) {}, func(what string) { chosen = what }
		quiet.ReportWeights = nil
		predict, err := fit(ctx, i, quiet)
		if err != nil {
			return err
		}
		predicted, err := predict.Classes(ctx, t.Validation.X)
		if err != nil {
			return err
		}
		if vote != nil {
			predicted = vote(i, predicted)
		}
		score := macroF1(t.Validation.Y, predicted, t.Classes)
		mu.Lock()
		defer mu.Unlock()
		if score > best.score || score == best.score && i < best.index {
			best = candidate{predict, i, score, chosen}
		}
		return nil
	})
	return best, err
}

// macroF1 returns the mean F1 score of the classes that occur in truth.
func macroF1(truth, predicted []int, classes int) float64 {
	counts := make([]struct{ hits, support, predictions float64 }, classes)
	for i, class := range truth {
		counts[class].support++
		if counts[predicted[i]].predictions++; predicted[i] == class {
			counts[class].hits++
		}
	}
	sum, occurring := 0.0, 0.0
	for _, c := range counts {
		if c.support > 0 {
			sum, occurring = sum+2*c.hits/(c.support+c.predictions), occurring+1
		}
	}
	return sum / occurring
}

// withSelection reads the option select, the column limit of sequential forward selection. That adds the column that raises
// the validation score most, until none raises it or the limit is reached.
func withSelection(o *options, inner fitFunc) fitFunc {
	limit := o.int("select", 0, 1, 1e6)
	if limit == 0 {
		return inner
	}
	if doubt := o.doubt; doubt != nil {
		o.doubt = func(perClass []int, columns int) string { return doubt(perClass, min(columns, limit)) }
	}
	if o.traits.Validates = true; o.check != nil {
		o.err = fmt.Errorf("%s: a net needs all of its columns; remove the option select", o.model)
	}
	return func(ctx context.Context, t Task) (Predictor, error) {
		var chosen, rest []int
		for j := range t.X.Columns {
			rest = append(rest, j)
		}
		best, picked := candidate{score: -1}, []string{}
		for len(chosen) < min(limit, t.X.Columns) {
			next, err := t.pickBest(ctx, len(rest), nil, func(ctx context.Context, i int, t Task) (Predictor, error) {
				columns := append(slices.Clone(chosen), rest[i])
				return inner.withTransform(ctx, t, func(x matrix.Matrix) matrix.Matrix { return pickColumns(x, columns) })
			})
			if err != nil || next.score <= best.score {
				return best.Predictor, err
			}
			best, chosen = next, append(chosen, rest[next.index])
			picked = append(picked, t.Columns[rest[next.index]])
			t.ReportChoice(strings.Join(picked, "+"))
			rest = slices.Delete(rest, next.index, next.index+1)
		}
		return best.Predictor, nil
	}
}

func pickColumns(x matrix.Matrix, columns []int) matrix.Matrix {
	out := matrix.New(x.Rows, len(columns))
	for i := range x.Rows {
		for k, j := range columns {
			out.Row(i)[k] = x.Row(i)[j]
		}
	}
	return out
}
