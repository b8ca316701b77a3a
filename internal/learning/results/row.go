// Package results stores the scores of models in a CSV file, and summarizes them in tables.
package results

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strconv"

	"daghar/internal/files/delimited"
	"daghar/internal/names"
)

// A Cell identifies one figure of a results table, which summarizes the rows of all its runs and folds.
type Cell struct {
	View         string `json:"view"`
	Domain       string `json:"domain"`
	Protocol     string `json:"protocol"`
	Model        string `json:"model"`
	Dataset      string `json:"dataset"`       // that is scored
	TrainDataset string `json:"train_dataset"` // several are joined by +
}

// A Key identifies a row, and includes everything that its scores depend on.
type Key struct {
	Cell
	Run   int    `json:"run"` // from 1
	Fold  string `json:"fold"`
	Seed  uint32 `json:"seed"`
	Views string `json:"views_sha256"` // a hash of the files that were used
	Setup string `json:"setup"`        // all else that the scores depend on
}

// A Row is the result of one run on one fold.
type Row struct {
	Key
	Scores
	Confusion Confusion `json:"confusion"`
	Paper     float64   `json:"paper_accuracy,omitempty"` // 0 where the paper has nothing to compare with
	Chosen    string    `json:"chosen,omitempty"`         // the options or columns that a search chose
	Users     []User    `json:"users,omitempty"`          // nil in a row that release 0.1.0 wrote
}

// header lists the columns of the file. Later versions may add to its end.
func header() []string {
	return []string{
		"view", "domain", "protocol", "model", "dataset", "run", "fold", "accuracy", "macro_f1", "train_dataset", "seed",
		"views_sha256",
		"setup", "balanced_accuracy", "paper_accuracy", "windows", "chosen", "classes", "precision", "recall", "f1", "confusion",
		"users",
	}
}

// releasedColumns is how many of the columns release 0.1.0 wrote.
const releasedColumns = 22

func asJSON[T []string | []float64 | [][]int | []User](list T) string {
	text, _ := json.Marshal(list) // strings and finite numbers always marshal
	return string(text)
}

func (r Row) cells() []string {
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	paper := ""
	if r.Paper > 0 {
		paper = number(r.Paper)
	}
	return []string{
		r.View, r.Domain, r.Protocol, r.Model, r.Dataset, strconv.Itoa(r.Run), r.Fold, number(r.Accuracy), number(r.MacroF1),
		r.TrainDataset, number(float64(r.Seed)), r.Views, r.Setup, number(r.Balanced), paper, strconv.Itoa(r.Windows), r.Chosen,
		asJSON(r.Confusion.Classes), asJSON(r.Precision), asJSON(r.Recall), asJSON(r.F1), asJSON(r.Confusion.Counts),
		asJSON(append([]User{}, r.Users...)), // never an empty cell, which a cut row could pass for
	}
}

// parseRow recomputes the scores from the confusion matrix, and ignores their own columns.
func parseRow(cells []string) (r Row, err error) {
	get := func(column string) string { return delimited.Unescape(cells[slices.Index(header(), column)]) }
	r.Cell = Cell{get("view"), get("domain"), get("protocol"), get("model"), get("dataset"), get("train_dataset")}
	r.Fold, r.Views, r.Setup, r.Chosen = get("fold"), get("views_sha256"), get("setup"), get("chosen")
	c := &r.Confusion
	err = errors.Join(
		json.Unmarshal([]byte(get("run")), &r.Run), json.Unmarshal([]byte(get("seed")), &r.Seed),
		json.Unmarshal([]byte(cmp.Or(get("paper_accuracy"), "0")), &r.Paper),
		json.Unmarshal([]byte(get("classes")), &c.Classes), json.Unmarshal([]byte(get("confusion")), &c.Counts),
	)
	malformed := func(row []int) bool { return len(row) != len(c.Classes) || slices.Min(row) < 0 }
	if err != nil || len(c.Counts) != len(c.Classes) || slices.ContainsFunc(c.Counts, malformed) {
		return r, errors.New("its run, seed, classes or confusion matrix cannot be read")
	}
	if len(cells) > releasedColumns {
		if err = json.Unmarshal([]byte(get("users")), &r.Users); len(r.Users) == 0 {
			r.Users = nil
		}
		if err != nil || !r.usersAddUp() {
			return r, errors.New("its users cannot be read, or do not add up to its confusion matrix")
		}
	}
	r.Scores = c.Scores()
	return r, nil
}

func compareRows(a, b Row) int {
	parts := func(r Row) []string {
		return []string{r.View, r.Protocol, r.Domain, r.Model, r.Dataset, r.TrainDataset}
	}
	return cmp.Or(slices.Compare(parts(a), parts(b)), a.Run-b.Run, names.Compare(a.Fold, b.Fold))
}
