package readers

import (
	"fmt"
	"math"
	"slices"

	"daghar/internal/files/mat"
	"daghar/internal/files/source"
)

// readMatlab emits a trial whose samples are a variable of six columns: an accelerometer in g, with gravity, and a
// gyroscope in deg/s. It gives the file's variables. In messages, a row of the matrix stands for a line.
func (s *session) readMatlab(f *source.File, variable string, r *Recording, activity string) (map[string]mat.Variable, error) {
	if f.Size == 0 {
		s.leaveOut(emptyFile, 1, f, 0)
		return nil, nil
	}
	var variables map[string]mat.Variable
	err := s.withContent(f, func(content *source.Reader) (err error) {
		if variables, err = mat.Read(content); err != nil {
			return fmt.Errorf("%s: %w", f, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	sh := sheet{file: f, columns: variables[variable].Columns, line: func(row int) int { return row + 1 }}
	if len(sh.columns) != 6 || sh.rows() == 0 {
		return nil, fmt.Errorf("%s: has no matrix %q of six columns; is this the right file?", f, variable)
	}
	for c, column := range sh.columns {
		if row := slices.IndexFunc(column, func(x float64) bool { return math.Abs(x) > math.MaxFloat32 }); row >= 0 {
			return nil, fmt.Errorf("%s: %s(%d,%d) is %v; correct it, or make it NaN to leave the row out", f, variable, row+1, c+1,
				column[row])
		}
		sh.incomplete = sh.incomplete || slices.ContainsFunc(column, math.IsNaN)
	}
	r.Channels = append(triad(Accelerometer, G, true, sh.columns), triad(Gyroscope, DegreesPerSecond, false, sh.columns[3:])...)
	s.traceRows(r.labelled(activity), []sheet{sh})
	return variables, s.emitUnbroken(r, []sheet{sh})
}
