package formats

import (
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// datasetGap is the longest step of a public dataset's clock, in seconds, that does not end a recording.
const datasetGap = 0.5

// A session is the reading of one batch.
type session struct {
	Options
	report  *note.Report
	use     func(*stream.Trial) error
	closers []func()
	isAgain bool // it only looks at a file that is read in full elsewhere, so its report is not used
}

// batch runs read in a session of its own.
func batch(read func(*session) error) Batch {
	return func(o Options, report *note.Report, use func(*stream.Trial) error) error {
		s := &session{Options: o, report: report, use: use}
		defer s.close()
		return read(s)
	}
}

// again gives a session for a further look at a file. It ends with this one.
func (s *session) again() *session {
	other := &session{Options: s.Options, report: &note.Report{}, isAgain: true}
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

// leaveOut notes so many things of a file.
func (s *session) leaveOut(kind note.Kind, n int, f *source.File) {
	s.report.Add(note.Of(kind, n).At(f.String(), 0))
}

// LeaveOut notes that all rows of a stream are left out, and takes them.
func LeaveOut(report *note.Report, kind note.Kind, rows *stream.Stream) {
	line := rows.Line(rows.Peek(1).First)
	report.Add(note.Of(kind, rows.LeaveOut(kind, report)).At(rows.File, line))
}
