package results

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Table has a column for each dataset, and one for their mean.
type Table struct {
	Title   string
	Columns []string
	Rows    []string
	figures map[[2]string]Figure
}

// A Figure is an accuracy in percent, or a ratio. An interval or a paper's figure of 0 is none.
type Figure struct {
	Value, Interval, Paper float64
	isRatio                bool
	basis                  basis // of the interval
}

func (f Figure) String() string {
	format := "%.1f"
	if f.isRatio {
		format = "%.2f"
	}
	text := fmt.Sprintf(format, f.Value)
	if f.Interval > 0 {
		text += fmt.Sprintf(" ±%.1f", f.Interval)
	}
	text += map[basis]string{overRunsOrWindows: "*", tooFewUsers: " ±?"}[f.basis]
	if f.Paper > 0 {
		text += fmt.Sprintf(" ("+format+")", f.Paper)
	}
	if math.IsNaN(f.Value) || math.IsInf(f.Value, 0) {
		return "-"
	}
	return text
}

const meanColumn = "Mean"

// At gives a figure, which is NaN if there is none.
func (t Table) At(row, column string) Figure {
	if f, found := t.figures[[2]string{row, column}]; found {
		return f
	}
	return Figure{Value: math.NaN()}
}

type tables []Table

func (all *tables) put(title, row, column string, f Figure) {
	i := slices.IndexFunc(*all, func(t Table) bool { return t.Title == title })
	if i < 0 {
		i, *all = len(*all), append(*all, Table{Title: title, figures: map[[2]string]Figure{}})
	}
	t := &(*all)[i]
	if !slices.Contains(t.Rows, row) {
		t.Rows = append(t.Rows, row)
	}
	if !slices.Contains(t.Columns, column) {
		t.Columns = append(t.Columns, column)
	}
	t.figures[[2]string{row, column}] = f
}

// addMeans adds the column of means. A row that lacks a dataset gets NaN there.
func (t *Table) addMeans() {
	if len(t.Columns) < 2 {
		return
	}
	slices.Sort(t.Columns)
	for _, row := range t.Rows {
		var mean Figure
		n, inPaper := float64(len(t.Columns)), true
		for _, column := range t.Columns {
			f := t.At(row, column)
			mean.Value, mean.Paper, inPaper = mean.Value+f.Value/n, mean.Paper+f.Paper/n, inPaper && f.Paper > 0
		}
		if !inPaper {
			mean.Paper = 0
		}
		t.figures[[2]string{row, meanColumn}] = mean
	}
	t.Columns = append(t.Columns, meanColumn)
}

func titleOf(view, protocol string) string {
	return fmt.Sprintf("Accuracy in the %s view, by %s", view, protocol)
}

func accuracyTables(summaries []Summary) (all tables) {
	for _, s := range summaries {
		title, row := titleOf(s.View, s.Protocol), s.Model+", "+s.Domain
		if s.Protocol == "cross" {
			title, row = title+": "+row, "from "+s.TrainDataset
		}
		f := Figure{Value: 100 * s.Accuracy, Interval: 100 * s.Interval, Paper: 100 * s.Paper, basis: s.basis}
		all.put(title, row, s.Dataset, f)
	}
	for i := range all {
		if !strings.Contains(all[i].Title, ":") {
			all[i].addMeans()
		} else {
			slices.Sort(all[i].Rows)
			slices.Sort(all[i].Columns)
		}
	}
	return all
}

// Tables lays out the summaries as accuracy tables. It adds the DAGHAR paper's two tables of ratios, for the rows whose
// numerator and denominator are both in known.
func Tables(summaries, known []Summary) []Table {
	shown, operands := accuracyTables(summaries), accuracyTables(known)
	find := func(among tables, title string) Table {
		if i := slices.IndexFunc(among, func(t Table) bool { return t.Title == title }); i >= 0 {
			return among[i]
		}
		return Table{}
	}
	for _, ratio := range [][3]string{
		{"Standardized over baseline view", titleOf("standardized", "holdout"), titleOf("baseline", "holdout")},
		{"Leave one dataset out over holdout", titleOf("standardized", "lodo"), titleOf("standardized", "holdout")},
	} {
		numerator, denominator := find(operands, ratio[1]), find(operands, ratio[2])
		for _, row := range slices.Concat(find(shown, ratio[1]).Rows, find(shown, ratio[2]).Rows) {
			for _, column := range numerator.Columns {
				a, b := numerator.At(row, column), denominator.At(row, column)
				f := Figure{Value: a.Value / b.Value, isRatio: true}
				if b.Paper > 0 {
					f.Paper = a.Paper / b.Paper
				}
				if !math.IsNaN(f.Value) && (column != meanColumn || slices.Equal(numerator.Columns, denominator.Columns)) {
					shown.put(ratio[0], row, column, f)
				}
			}
		}
	}
	return shown
}
