package readers

import (
	"cmp"
	"fmt"
	"os"
	"unsafe"

	"daghar/internal/files/delimited"
	"daghar/internal/numeric/dsp"
)

// A shelf is a temporary file for the samples of a take that is too long for memory. It comes into being with its first.
type shelf struct {
	file *os.File
	size int64
}

func bytesOf[T int | int64 | float64](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(values[0])))
}

// columns gives the stream's memory, in the order in which it lies on a shelf.
func (st *stream) columns() [][]byte {
	columns := [][]byte{bytesOf(st.stamps), bytesOf(st.rows)}
	for _, values := range st.values {
		columns = append(columns, bytesOf(values))
	}
	return columns
}

func (s *shelf) put(st *stream) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "daghar-*.samples"); err == nil {
			_ = os.Remove(s.file.Name()) // where an open file can lose its name, not even a kill leaves it behind
		}
	}
	for _, column := range st.columns() {
		if err == nil {
			_, err = s.file.Write(column)
		}
		s.size += int64(len(column))
	}
	if err != nil {
		return fmt.Errorf("%s: no room for a temporary copy of its samples (%w); set TMPDIR to a larger disk", st.file, err)
	}
	return nil
}

// close throws the file away. It holds nothing that a failure here could lose.
func (s *shelf) close() {
	if s.file != nil {
		_, _ = s.file.Close(), os.Remove(s.file.Name())
	}
}

// A tape is a stream of any length: some reels on a shelf, and perhaps a last one in memory.
type tape struct {
	form  stream // with no samples
	shelf *shelf
	reels []reel
	last  *stream
	len   int

	jumps  []int    // the samples at which the clock has been set back
	recent [3]int64 // the latest stamps, the oldest first
}

type reel struct {
	len int
	at  int64
}

// add appends a stream, and copies it to a shelf unless that is nil.
func (t *tape) add(st *stream, to *shelf, gap float64) error {
	t.noteJumps(st.stamps, int64(gap*1e9))
	t.form, t.len = *st, t.len+len(st.stamps)
	t.form.stamps, t.form.rows, t.form.values = nil, nil, make(dsp.Signal, len(st.values))
	if to == nil {
		t.last = st
		return nil
	}
	t.shelf, t.reels = to, append(t.reels, reel{len(st.stamps), to.size})
	return to.put(st)
}

// noteJumps wants two stamps that lie well before the two before them, so that one stray stamp is no jump.
func (t *tape) noteJumps(stamps []int64, gap int64) {
	for i, stamp := range stamps {
		if stamp == delimited.NoInteger {
			continue
		}
		if r := t.recent; t.len+i >= 3 && max(stamp, r[2]) < min(r[0], r[1])-gap {
			t.jumps = append(t.jumps, t.len+i-1)
		}
		t.recent = [3]int64{t.recent[1], t.recent[2], stamp}
	}
}

// read gives the samples from from up to to, of which there is at least one.
func (t *tape) read(from, to int) (_ *stream, err error) {
	if t.reels == nil && to-from == t.len {
		return t.last, nil
	}
	out := t.form
	out.stamps, out.rows, out.values = make([]int64, to-from), make([]int, to-from), make(dsp.Signal, len(out.values))
	for c := range out.values {
		out.values[c] = make([]float64, to-from)
	}
	for k, dst := range out.columns() {
		size, first := len(dst)/(to-from), 0
		for _, r := range t.reels {
			if a, b := max(from, first), min(to, first+r.len); a < b {
				_, fault := t.shelf.file.ReadAt(dst[(a-from)*size:(b-from)*size], r.at+out.offset(k, r.len)+int64((a-first)*size))
				err = cmp.Or(err, fault)
			}
			first += r.len
		}
		if a := max(from, first); a < to {
			copy(dst[(a-from)*size:], t.last.columns()[k][(a-first)*size:])
		}
	}
	return &out, err
}

// offset gives the bytes before column k in a reel of n samples.
func (st *stream) offset(k, n int) (bytes int64) {
	for _, column := range st.columns()[:k] {
		bytes += int64(n) * int64(len(column)/len(st.stamps))
	}
	return bytes
}
