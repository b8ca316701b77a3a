package delimited

import "sort"

// A lineMap knows the line of every row. It stays small while the lines advance evenly.
type lineMap []lineRun

// A lineRun says that row+k stands on line+k*step.
type lineRun struct{ row, line, step int }

// add notes that n rows, from row on, stand on the lines from line on. Rows must come in order.
func (m *lineMap) add(row, line, n int) {
	if len(*m) > 0 {
		last := &(*m)[len(*m)-1]
		if n == 1 && row == last.row+1 {
			last.step = line - last.line
		}
		if m.at(row) == line && (n == 1 || last.step == 1) {
			return
		}
	}
	*m = append(*m, lineRun{row, line, 1})
}

func (m lineMap) at(row int) int {
	i := sort.Search(len(m), func(i int) bool { return m[i].row > row }) - 1
	if i < 0 {
		return 1
	}
	return m[i].line + (row-m[i].row)*m[i].step
}
