package readers

import "daghar/internal/ingest/note"

// A Report tells what a reader read, and what it left out.
type Report struct {
	Files  []File
	Notes  []Note
	Doubts []Doubt

	Calibrations []Calibration
}

// A Calibration is the correction that `calibration: gravity` made to one accelerometer of a file: a value in g becomes
// offset + gain × value.
type Calibration = note.Calibration

// A File is a file that was read: its Path below the dataset's folder, and its SHA256.
type File = note.File

// A Note counts what was left out for one reason, or what was used in spite of one.
type Note struct {
	Count  int
	Unit   string // what is counted: a file, a row, a window and so on
	Reason string // completes "left out: 3 rows ..."
	Remedy string // empty if the loss is in the nature of the dataset
	File   string // where it first happened, as messages spell it; may be empty
	Line   int    // from 1, or 0 if there is none
	Kept   bool   // it was not left out, and Reason completes "3 rows ..."
}

// A Doubt is a note that holds unless some batch, earlier or later, clears its key. Of several with one key, the first counts.
// A key of the form "user NAME" is also cleared by any window of that user.
type Doubt struct {
	Key     string
	Note    Note
	Cleared bool // it has no note, and clears the key
}

func reportOf(from *note.Report) Report {
	r := Report{Files: from.Files, Calibrations: from.Calibrations}
	for _, n := range from.Notes {
		if n.IsSummarized() {
			r.Notes = append(r.Notes, Note(n.InWords()))
		}
	}
	for _, d := range from.Doubts {
		r.Doubts = append(r.Doubts, Doubt{d.Key, Note(d.Note.InWords()), d.Cleared})
	}
	return r
}
