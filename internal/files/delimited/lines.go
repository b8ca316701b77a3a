package delimited

import "sort"

// A LineMap knows the line of every row. It stays small while the lines advance evenly.
type LineMap []lineRun

// A lineRun says that row+k stands on line+k*step.
type lineRun struct{ row, line, step int }

// Add notes that n rows, from row on, stand on the lines from line on. Rows must come in order.
func (m *LineMap) Add(row, line, n int) {
	if len(*m) > 0 {
		last := &(*m)[len(*m)-1]
		if n == 1 && row == last.row+1 {
			last.step = line - last.line
		}
		if m.At(row) == line && (n == 1 || last.step == 1) {
			return
		}
	}
	*m = append(*m, lineRun{row, line, 1})
}

// At gives the line of a row.
func (m *LineMap) At(row int) int {
	i := sort.Search(len(*m), func(i int) bool { return (*m)[i].row > row }) - 1
	if i < 0 {
		return 1
	}
	run := (*m)[i]
	return run.line + (row-run.row)*run.step
}
