package readers

import (
	"daghar/internal/files/source"
	"daghar/internal/ingest/trace"
)

// A Report tells what a reader read, and what it left out.
type Report struct {
	Files []File
	Notes []Note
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

// The losses that several readers know.
var (
	unwantedFile = Note{Unit: "file", Reason: "of activities that the recipe does not use"}
	unwantedRows = Note{Unit: "row", Reason: "of activities that the recipe does not use"}
	remarkRows   = Note{Unit: "row", Reason: "of titles or comments"}
	emptyFile    = Note{Unit: "file", Reason: "with no data", Remedy: "get the file again, or remove it"}
	missingValue = Note{Unit: "row", Reason: trace.MissingValue, Remedy: "the rows before and after are used apart"}
	loneSensor   = Note{Unit: "file", Reason: "whose other sensor is missing", Remedy: "add the other sensor's file"}
	oneSensorRan = Note{Unit: "row", Reason: "from when only one sensor ran"}
	secondCopy   = Note{Unit: "file", Reason: "present twice, as in a zip and unpacked", Remedy: "remove either copy"}
	otherSheets  = Note{Unit: "sheet", Reason: "after the first of a workbook", Remedy: "save each as a file of its own"}
	damagedRows  = Note{Unit: "row", Reason: "with too few or too many fields", Remedy: "mend them if they are many"}
	misnamedFile = Note{Unit: "file", Reason: "named unlike the dataset's own", Remedy: "rename it, or move it away"}
)

// A session is the reading of one batch.
type session struct {
	Options
	emit   func(*Recording) error
	report Report
}

func (s *session) wants(activity string) bool { return s.Wanted == nil || s.Wanted(activity) }

// leaveOut counts n things of a file under a note. The line may be 0.
func (s *session) leaveOut(loss Note, n int, f *source.File, line int) {
	if n > 0 {
		loss.Count, loss.File, loss.Line = n, f.String(), line
		s.report.Notes = append(s.report.Notes, loss)
	}
}
