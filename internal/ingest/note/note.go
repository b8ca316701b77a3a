// Package note says what happened to a dataset's files and rows. The formats, the timeline and the steps write notes, and the
// commands only read them. All their English is in the table of kinds.
package note

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/names"
)

// A Note counts the things of one kind that were left out, repaired or found in one file.
type Note struct {
	Kind  Kind
	File  string // as messages spell it; empty if the note is about the whole dataset
	User  string // empty if the note is about no single person
	Line  int    // at which it first happened, from 1; 0 if there is none
	Count int    // in the kind's unit; a row that holds several sensors may count once for each
	// Rows is the number of the file's rows that were left out for this reason. A Report sets it when it is closed.
	Rows int

	// The kind's words may refer to these.
	Subject, Detail string
	Amount          float64 // a size, such as the length of a gap; of several, the largest counts

	Ranges []Range // where it happened; a file keeps only its first few

	Words *Words // of a note of the kind Worded
}

// A Range is some consecutive rows of a file, and the time that they take.
type Range struct {
	FirstRow int `json:"first_row"` // data rows, counted from 0; both ends are included
	LastRow  int `json:"last_row"`
	// Start and End are seconds from the first row of the trial, by its repaired stamps.
	Start float64 `json:"start"`
	End   float64 `json:"end"`
}

// Of starts a note of so many things of a kind.
func Of(kind Kind, count int) Note { return Note{Kind: kind, Count: count} }

// At gives the note a file and a line, which may be 0.
func (n Note) At(file string, line int) Note {
	n.File, n.Line = file, line
	return n
}

// About gives the note the names that its words refer to.
func (n Note) About(subject, detail string) Note {
	n.Subject, n.Detail = subject, detail
	return n
}

// A Severity says who is told of a note.
type Severity int

// The severities.
const (
	Remark  Severity = iota // in the nature of the data, so only summaries count it
	Notice                  // worth a look, so audit and predict warn of it too
	Warning                 // every command warns of it
)

func (s Severity) String() string { return [...]string{"remark", "notice", "warning"}[s] }

// Severity is that of the note's kind.
func (n Note) Severity() Severity {
	if n.Words != nil && n.Words.Remedy != "" {
		return Warning
	}
	return kinds[n.Kind].severity
}

// Kept reports whether the things that the note counts were used all the same.
func (n Note) Kept() bool { return kinds[n.Kind].kept || n.Words != nil && n.Words.Kept }

// Words are a note in English. The public packages and the manifest give notes in this form.
type Words struct {
	Count  int
	Unit   string // what is counted: a file, a row, a window and so on
	Reason string // completes "left out: 3 rows ..."
	Remedy string // empty unless it is a warning
	File   string // where it first happened, as messages spell it; may be empty
	Line   int    // from 1, or 0 if there is none
	Kept   bool   // it was not left out, and Reason completes "3 rows ..."
}

// FromWords gives a note that is known only by its words, as are those that another program hands back.
func FromWords(w Words) Note {
	return Note{Kind: Worded, File: w.File, Line: w.Line, Count: w.Count, Words: &w}
}

// InWords puts the note into English.
func (n Note) InWords() Words {
	kind := kinds[n.Kind]
	w := Words{n.Count, kind.unit, n.fill(kind.reason), n.fill(kind.remedy), n.File, n.Line, n.Kept()}
	if n.Words != nil {
		w.Unit, w.Reason, w.Remedy = n.Words.Unit, n.Words.Reason, n.Words.Remedy
	}
	return w
}

func (n Note) fill(template string) string {
	if !strings.Contains(template, "{") {
		return template
	}
	return strings.NewReplacer("{subject}", n.Subject, "{detail}", n.Detail, "{amount}", threeDigits(n.Amount)).Replace(template)
}

// threeDigits rounds a number to three digits, and writes it without an exponent.
func threeDigits(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64) // it was just written as a number
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// String gives the count and the reason, as in "3 rows with a missing value".
func (w Words) String() string { return names.Count(w.Count, w.Unit) + " " + w.Reason }

// Sentence says what was left out or found, where it first happened, and what to do about it.
func (w Words) Sentence() string {
	text, place := w.String(), w.File
	if !w.Kept {
		text = "left out " + text
	}
	if w.Line > 0 {
		place += fmt.Sprintf(":%d", w.Line)
	}
	if place != "" && w.Count > 1 {
		place = "first at " + place
	}
	if place != "" {
		text += " (" + place + ")"
	}
	if w.Remedy != "" {
		text += "; " + w.Remedy
	}
	return text
}

// Effect says what a build does about the note. It completes "build ...".
func (n Note) Effect() string {
	switch {
	case kinds[n.Kind].effect != "":
		return kinds[n.Kind].effect
	case n.Kept():
		return "uses that all the same"
	}
	return "leaves that out"
}

// IsSummarized reports whether a build's summary and its manifest count the note. What was kept and deserves no warning is told
// only by the account and the audit.
func (n Note) IsSummarized() bool {
	return n.Count > 0 && (!n.Kept() || n.Severity() == Warning || n.Kind == Worded)
}

// Summary gives the sums of the notes that a build's summary counts, in English.
func Summary(notes []Note) (sums []Words) {
	for _, n := range Sum(slices.DeleteFunc(slices.Clone(notes), func(n Note) bool { return !n.IsSummarized() })) {
		sums = append(sums, n.InWords())
	}
	return sums
}

// Sum adds up the notes that have the same words, whatever their files. Each sum has the place where it first arose.
func Sum(notes []Note) (totals []Note) {
	places := map[[2]string]int{}
	for _, n := range notes {
		if n.Count <= 0 {
			continue
		}
		plain := n
		plain.Amount = 0
		words := plain.InWords()
		key := [2]string{words.Unit, words.Reason}
		if i, known := places[key]; known {
			totals[i].add(n)
		} else {
			places[key], totals = len(totals), append(totals, n)
		}
	}
	return totals
}

func (n *Note) add(other Note) {
	n.Count, n.Rows, n.Amount = n.Count+other.Count, n.Rows+other.Rows, max(n.Amount, other.Amount)
}

// AtLeast gives the notes that have a severity or a higher one.
func AtLeast(least Severity, notes []Note) []Note {
	return slices.DeleteFunc(slices.Clone(notes), func(n Note) bool { return n.Severity() < least })
}
