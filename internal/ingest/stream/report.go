package stream

// A Report tells what was read, and what was left out.
type Report struct {
	Files  []File
	Notes  []Note
	Doubts []Doubt

	Calibrations []Calibration
}

// A Calibration is the correction of an accelerometer. It converts to readers.Calibration, which describes its fields.
type Calibration struct {
	File, User, Sensor      string
	Offsets, Gains          [3]float64
	StillWindows            int
	ErrorBefore, ErrorAfter float64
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

// A Doubt is a note that holds unless some batch clears its key. Of several with one key, the first counts.
type Doubt struct {
	Key     string
	Note    Note
	Cleared bool // it has no note, and clears the key
}

// Doubt notes something that another batch may yet clear. A note with no count counts as 1.
func (r *Report) Doubt(key string, note Note) {
	note.Count = max(note.Count, 1)
	r.Doubts = append(r.Doubts, Doubt{Key: key, Note: note})
}

// Clear lifts the doubts with a key, whichever batch raises them, earlier or later.
func (r *Report) Clear(key string) { r.Doubts = append(r.Doubts, Doubt{Key: key, Cleared: true}) }
