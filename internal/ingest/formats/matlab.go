package formats

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"daghar/internal/files/mat"
	"daghar/internal/files/source"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// readMatlab yields a trial whose samples are a variable of six columns: an accelerometer in g, with gravity, and a
// gyroscope in deg/s. It gives the file's variables. In messages, a row of the matrix stands for a line.
func (s *session) readMatlab(f *source.File, variable string, t *stream.Trial) (map[string]mat.Variable, error) {
	if f.Size == 0 {
		s.leaveOut(note.EmptyFile, 1, f)
		return nil, nil
	}
	content, err := s.open(f)
	if err != nil {
		return nil, err
	}
	variables, err := mat.Read(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f, err)
	}
	rows := stream.Chunk{Values: variables[variable].Columns, Incomplete: true}
	if len(rows.Values) != 6 || rows.Len() == 0 {
		return nil, fmt.Errorf("%s: has no matrix %q of six columns; is this the right file?", f, variable)
	}
	for c, column := range rows.Values {
		if row := slices.IndexFunc(column, func(x float64) bool { return math.Abs(x) > math.MaxFloat32 }); row >= 0 {
			return nil, fmt.Errorf("%s: %s(%d,%d) is %v; correct it, or make it NaN to leave the row out", f, variable, row+1, c+1,
				column[row])
		}
	}
	samples := s.newSource(nil).NewStream(f.String(), func(row int) int { return row + 1 },
		stream.Axes(stream.Accel, "g", true), stream.Axes(stream.Gyro, "deg/s", false))
	samples.Add(rows)
	s.report.Ledger(f.String()).Read(rows.Len())
	t.Streams, t.Timing = []*stream.Stream{samples}, stream.Even
	return variables, cmp.Or(s.finish(f, content), s.yield(t))
}
