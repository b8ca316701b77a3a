//go:build !amd64

package delimited

func findEnds(dst []uint32, text []byte, from, to int, separator, newline byte) int {
	return findEndsPlain(dst, text, from, to, separator, newline)
}

func (c *column) parseSimple(_ []float64, row int, _ byte) int { return row }

func putQuick(dst []byte, values []float32) (n, size int) { return putQuickPlain(dst, values) }
