package formats

import (
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/stream"
)

// The losses that several formats know.
var (
	unwantedFile = stream.Note{Unit: "file", Reason: UnwantedRows.Reason}
	remarkRows   = stream.Note{Unit: "row", Reason: "of titles or comments"}
	emptyFile    = stream.Note{Unit: "file", Reason: "with no data", Remedy: "get the file again, or remove it"}
	loneSensor   = stream.Note{Unit: "file", Reason: "whose other sensor is missing", Remedy: "add the other sensor's file"}
	secondCopy   = stream.Note{Unit: "file", Reason: "present twice, as in a zip and unpacked", Remedy: "remove either copy"}
	otherSheets  = stream.Note{Unit: "sheet", Reason: "besides the first visible one", Remedy: "save each as a file of its own"}
	damagedRows  = stream.Note{Unit: "row", Reason: "cut short, damaged or not data", Remedy: "look at them if they are many"}
	misnamedFile = stream.Note{Unit: "file", Reason: "named unlike the dataset's own", Remedy: "rename it, or move it away"}

	// UnwantedRows are those that Options.Wanted refuses.
	UnwantedRows = stream.Note{Unit: "row", Reason: "of activities that the recipe does not use"}
)

// datasetGap is the longest step of a public dataset's clock, in seconds, that does not end a recording.
const datasetGap = 0.5

// A session is the reading of one batch.
type session struct {
	Options
	report  *stream.Report
	use     func(*stream.Trial) error
	closers []func()
	isAgain bool // it reads a file a second time, so its report is not used
}

// batch runs read in a session of its own.
func batch(read func(*session) error) Batch {
	return func(o Options, report *stream.Report, use func(*stream.Trial) error) error {
		s := &session{Options: o, report: report, use: use}
		defer s.close()
		return read(s)
	}
}

// again gives a session for a second reading of a file. It ends with this one.
func (s *session) again() *session {
	other := &session{Options: s.Options, report: &stream.Report{}, isAgain: true}
	s.closers = append(s.closers, other.close)
	return other
}

func (s *session) close() {
	for _, closer := range s.closers {
		closer()
	}
}

// Wants reports whether an activity must be read.
func (o Options) Wants(activity string) bool { return o.Wanted == nil || o.Wanted(activity) }

// ChunkRows is the number of rows that are worked on at once.
func (o Options) ChunkRows() int {
	if o.Layout != nil {
		return o.Layout.Block
	}
	return layout.DefaultBlock
}

// newSource makes a source that lasts as long as the session.
func (s *session) newSource(read func() (more bool, err error)) *stream.Source {
	source := stream.NewSource(2*s.ChunkRows(), read)
	s.closers = append(s.closers, source.Close)
	return source
}

// yield hands on a trial.
func (s *session) yield(t *stream.Trial) error {
	if t.Gap == 0 {
		t.Gap = datasetGap
	}
	if s.Observe != nil {
		s.Observe(t)
	}
	if err := t.Err(); err != nil {
		return err
	}
	return s.use(t)
}

// leaveOut counts n things of a file under a note.
func (s *session) leaveOut(loss stream.Note, n int, f *source.File) {
	s.report.Count(loss, n, f.String(), 0)
}

// LeaveOut counts all rows of a stream under a note.
func LeaveOut(report *stream.Report, loss stream.Note, rows *stream.Stream) {
	report.Count(loss, rows.Len(), rows.File, rows.Line(rows.Peek(1).First))
}
