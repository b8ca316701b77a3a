package stream

// A Report tells what was read, and what was left out.
type Report struct {
	Files []File
	Notes []Note
}

// A File is a file that was read. It converts to readers.File, which describes its fields.
type File struct{ Path, SHA256 string }

// A Note counts what was left out for one reason. It converts to readers.Note, which describes its fields.
type Note struct {
	Count                      int
	Unit, Reason, Remedy, File string
	Line                       int
	Kept                       bool
}

// MissingValue is the reason under which rows, spans and files are left out for one.
const MissingValue = "with a missing value"

// Count notes n things of a file, if there are any. The line may be 0.
func (r *Report) Count(note Note, n int, file string, line int) {
	if n > 0 {
		note.Count, note.File, note.Line = n, file, line
		r.Notes = append(r.Notes, note)
	}
}
