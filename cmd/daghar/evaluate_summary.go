package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"

	"daghar/internal/learning/results"
	"daghar/internal/names"
)

// scoreOptions say how results are shown. None of them changes what is run or kept.
type scoreOptions struct {
	confidence               float64 // in percent
	merges                   []string
	confusion, compare, json bool
}

func (o *scoreOptions) addFlags(cmd *cobra.Command) {
	cmd.Flags().Float64Var(&o.confidence, "confidence", 95, "the `PERCENT` of the intervals; 90 under Jordao's protocols")
	cmd.Flags().BoolVar(&o.compare, "compare", false, "say which models a t-test cannot tell apart; on under Jordao's protocols")
	cmd.Flags().BoolVar(&o.confusion, "confusion", false, "print each summed confusion matrix, with the scores of its classes")
	cmd.Flags().StringSliceVar(&o.merges, "merge", nil, "count classes as others, by `PAIRS` such as shuffling=standing")
	addJSON(cmd, &o.json)
}

func (o *scoreOptions) useJordaoDefaults(cmd *cobra.Command) {
	if !cmd.Flags().Changed("confidence") {
		o.confidence = 90
	}
	o.compare = o.compare || !cmd.Flags().Changed("compare")
}

// print writes the tables of the rows. Known may hold further rows that supply the other term of a ratio.
func (o *scoreOptions) print(w io.Writer, rows, known []results.Row) error {
	if o.merges != nil {
		into, err := parseMerges(o.merges, rows)
		if err != nil {
			return err
		}
		rows, known = results.MergeClasses(rows, into), results.MergeClasses(known, into)
	}
	if o.json {
		return printJSON(w, rows)
	}
	out, summaries := newTable(w), results.Summarize(rows, o.confidence/100)
	for i := 0; i < len(summaries) && o.confusion; i++ {
		printConfusion(out, summaries[i])
	}
	for _, t := range results.Tables(summaries, results.Summarize(known, o.confidence/100)) {
		printTable(out, t)
	}
	printChoices(out, summaries)
	if o.compare {
		printTTests(out, summaries, o.confidence)
	}
	for _, note := range results.IntervalNotes(summaries, o.confidence) {
		fmt.Fprintln(out, note)
	}
	if slices.ContainsFunc(summaries, func(s results.Summary) bool { return s.Paper > 0 }) {
		fmt.Fprintln(out, "The DAGHAR paper's figures are in brackets.")
	}
	return out.Flush()
}

func parseMerges(pairs []string, rows []results.Row) (map[string]string, error) {
	var all results.Confusion
	for _, r := range rows {
		all.Add(r.Confusion)
	}
	into := map[string]string{}
	for _, pair := range pairs {
		from, to, _ := strings.Cut(pair, "=")
		for _, name := range []string{from, to} {
			if names.Index(all.Classes, name) < 0 {
				return nil, usagef("--merge %s: no class is named %q; %s", pair, name, names.Hint(name, all.Classes))
			}
		}
		if into[names.Fold(from)] != "" {
			return nil, usagef("--merge names %q twice on the left; remove one pair", from)
		}
		into[names.Fold(from)] = all.Classes[names.Index(all.Classes, to)]
	}
	for _, to := range slices.Sorted(maps.Values(into)) {
		if into[names.Fold(to)] != "" {
			return nil, usagef("--merge has %q on both sides; give each class the one that it ends up as", to)
		}
	}
	return into, nil
}

func printTable(w io.Writer, t results.Table) {
	fmt.Fprintf(w, "%s\n\t%s\n", t.Title, strings.Join(t.Columns, "\t"))
	for _, row := range t.Rows {
		fmt.Fprint(w, row)
		for _, column := range t.Columns {
			fmt.Fprint(w, "\t", t.At(row, column))
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w)
}

func printConfusion(w io.Writer, s results.Summary) {
	c, scores := s.Confusion, s.Confusion.Scores()
	fmt.Fprintf(w, "%s, %s, on %s, by %s from %s\nTaken for", s.Model, s.Domain, s.Dataset, s.Protocol, s.TrainDataset)
	for i := range c.Classes {
		fmt.Fprint(w, "\t", i+1)
	}
	fmt.Fprintln(w, "\tPrecision\tRecall\tF1")
	for i, class := range c.Classes {
		fmt.Fprintf(w, "%d: %s", i+1, printable(class))
		for _, n := range c.Counts[i] {
			fmt.Fprint(w, "\t", n)
		}
		fmt.Fprintf(w, "\t%.3f\t%.3f\t%.3f\n", scores.Precision[i], scores.Recall[i], scores.F1[i])
	}
	fmt.Fprintf(w, "Mean precision %.3f, balanced accuracy %.3f, macro F1 %.3f\n\n", stat.Mean(scores.Precision, nil),
		scores.Balanced, scores.MacroF1)
}

// printChoices prints the most frequent choice of each grid search or forward selection.
func printChoices(w io.Writer, summaries []results.Summary) {
	heading := "Chosen on validation\n"
	for _, s := range summaries {
		counts, mostFrequent := map[string]int{}, ""
		for _, chosen := range s.Chosen {
			if counts[chosen]++; counts[chosen] > counts[mostFrequent] {
				mostFrequent = chosen
			}
		}
		if mostFrequent != "" {
			kind, _, _ := strings.Cut(s.Model, ":")
			fmt.Fprintf(w, "%s%s, %s, %s to %s:\t%s\t(%d of %d)\n", heading, kind, s.Domain, s.TrainDataset, s.Dataset, mostFrequent,
				counts[mostFrequent], len(s.Chosen))
			heading = ""
		}
	}
	if heading == "" {
		fmt.Fprintln(w)
	}
}

func printTTests(w io.Writer, summaries []results.Summary, confidence float64) {
	heading := fmt.Sprintf("Unpaired t-tests at %v%%\n", confidence)
	for i, a := range summaries {
		for _, b := range summaries[i+1:] {
			if !a.Comparable(b) {
				continue
			}
			verdict := map[bool]string{true: "is above", false: "is below"}[a.Accuracy > b.Accuracy]
			if a.Equivalent(b, confidence/100) {
				verdict = "is equivalent to"
			}
			fmt.Fprintf(w, "%s%s, %s:\t%s, %s\t%s\t%s, %s\n", heading, a.Dataset, a.Protocol, a.Model, a.Domain, verdict, b.Model,
				b.Domain)
			heading = ""
		}
	}
	if heading != "" {
		fmt.Fprintln(w, "No t-test was made: that takes two models on a dataset, each with several folds or runs.")
	}
	fmt.Fprintln(w)
}
