package note

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"

	"daghar/internal/names"
)

// An Account says what became of one file. The rows that were read are those used plus the Rows of its Notes.
type Account struct {
	File  string  `json:"file"` // below the dataset's folder
	Read  int     `json:"rows_read"`
	Used  int     `json:"rows_used"` // that reached a recording
	Notes []Entry `json:"notes"`
	// Windows tells what of the recordings lies in no window. It depends on the command, as predict ignores labels.
	Windows []Entry `json:"windows,omitempty"`
}

// An Entry is a note as an account shows it.
type Entry struct {
	Kind     string  `json:"kind"`
	Severity string  `json:"severity"`
	Kept     bool    `json:"kept"`
	Rows     int     `json:"rows"` // of the file that were left out
	Count    int     `json:"count"`
	Unit     string  `json:"unit"`
	Reason   string  `json:"reason"`
	User     string  `json:"user,omitempty"`
	Line     int     `json:"first_line,omitempty"`
	Ranges   []Range `json:"ranges,omitempty"`
}

// Accounts gives an account of each file that has a tally or a note, in the order of their names.
func Accounts(tallies []Tally, notes []Note) []Account {
	byFile := map[string]*Account{}
	accountOf := func(file string) *Account {
		if byFile[file] == nil {
			byFile[file] = &Account{File: file, Notes: []Entry{}}
		}
		return byFile[file]
	}
	for _, t := range tallies {
		a := accountOf(t.File)
		a.Read, a.Used = a.Read+t.Read, a.Used+t.Used
	}
	for _, n := range notes {
		if n.File == "" {
			continue
		}
		if a := accountOf(n.File); n.Kind.IsOfWindows() {
			a.Windows = append(a.Windows, n.entry())
		} else {
			a.Notes = append(a.Notes, n.entry())
		}
	}
	all := []Account{}
	for _, file := range slices.SortedFunc(maps.Keys(byFile), names.Compare) {
		all = append(all, *byFile[file])
	}
	return all
}

func (n Note) entry() Entry {
	w := n.InWords()
	e := Entry{n.Kind.String(), n.Severity().String(), w.Kept, n.Rows, n.Count, w.Unit, w.Reason, n.User, n.Line, nil}
	for _, r := range n.Ranges {
		r.Start, r.End = math.Round(r.Start*1e6)/1e6, math.Round(r.End*1e6)/1e6
		e.Ranges = append(e.Ranges, r)
	}
	return e
}

// Below gives a function that spells a file by its path from a dataset's folder, with slashes.
func Below(root string) func(file string) string {
	return func(file string) string {
		path, err := filepath.Rel(root, file)
		switch {
		case file == "":
			return ""
		case err != nil || path == "." || !filepath.IsLocal(path):
			return filepath.Base(file)
		}
		return filepath.ToSlash(path)
	}
}

// String says what the entry counts, and where that first happened.
func (e Entry) String() string {
	text := names.Count(e.Count, e.Unit) + " " + e.Reason
	if e.Count == 0 {
		text = "with the other sensor's " + e.Unit + "s " + e.Reason
	}
	if e.Line > 0 {
		text += fmt.Sprintf(", from line %d", e.Line)
	}
	return text
}
