package jsontable

import "io"

// Every row has a cell for every key, and repeats the values of the record around it. A small file could so become a table
// that takes time and memory by the square of its size. These limits keep a table in proportion to its JSON.
const (
	cellsAnyway  = 1 << 20 // which take a few milliseconds
	cellsPerByte = 16      // a sample's record of 60 bytes may then lack 1,000 keys, far more than any logger has

	bytesAnyway  = 16 << 20
	bytesPerByte = 200 // the ratio that a zip's member may have too
)

const errSparse limitError = "its table would be far larger than the file, as its records have different keys or share long " +
	"values; move it out of the data folder, or save its samples as CSV"

// isSparse reports whether the bytes that were surveyed would make too many cells.
func (t *Table) isSparse(surveyed int64) bool {
	var rows int64
	for _, a := range t.arrays {
		own := int64(max(a.total, a.item.spreadRows()))
		if t.sideBySide {
			rows = max(rows, own)
		} else {
			rows += own
		}
	}
	return rows*int64(len(t.header)) > cellsAnyway+cellsPerByte*surveyed
}

// spreadRows returns the fewest rows that the arrays within a shape can make, once its columns are laid out.
func (s *shape) spreadRows() (rows int) {
	for _, field := range s.fields {
		rows = max(rows, field.spreadRows())
	}
	if s.item != nil {
		rows = max(rows, s.item.spreadRows())
	}
	if s.spreads {
		rows = max(rows, s.total)
	}
	return rows
}

// A countingReader counts the bytes of JSON.
type countingReader struct {
	from io.Reader
	read int64
}

func (r *countingReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	r.read += int64(n)
	return n, err
}

// isOutgrownBy reports whether so many bytes of text are too many for the JSON that has been read. It catches what the survey
// cannot: long values that are repeated, and lines beyond those that it saw.
func (r *countingReader) isOutgrownBy(written int64) bool {
	return written > bytesAnyway+bytesPerByte*r.read
}
