package readers

import "daghar/internal/ingest/stream"

// A Report tells what a reader read, and what it left out.
type Report struct {
	Files  []File
	Notes  []Note
	Doubts []Doubt

	Calibrations []Calibration
}

// A Calibration is the correction that `calibration: gravity` made to one accelerometer of a file.
type Calibration struct {
	File, User, Sensor      string     // the file is as messages spell it
	Offsets, Gains          [3]float64 // of x, y and z: a value in g becomes offset + gain × value
	StillWindows            int        // of 10 s, which were fitted
	ErrorBefore, ErrorAfter float64    // their mean distance from 1 g
}

// A File is a file that was read.
type File struct {
	Path   string // below the dataset's folder, with slashes; it includes the names of the zips around the file
	SHA256 string
}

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

func reportOf(from stream.Report) (r Report) {
	for _, f := range from.Files {
		r.Files = append(r.Files, File(f))
	}
	for _, n := range from.Notes {
		r.Notes = append(r.Notes, Note(n))
	}
	for _, d := range from.Doubts {
		r.Doubts = append(r.Doubts, Doubt{d.Key, Note(d.Note), d.Cleared})
	}
	for _, c := range from.Calibrations {
		r.Calibrations = append(r.Calibrations, Calibration(c))
	}
	return r
}
