package view

// A Parquet file's footer describes every column of every row group, and the library holds all of it. So a large footer is
// read here one row group at a time, and the library is shown the file with a footer for that group alone.

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"iter"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	metadata "github.com/parquet-go/parquet-go/format"
)

const (
	parquetMagic   = "PAR1"
	maxWholeFooter = 256 << 10 // bytes
)

// parquetPieces gives files that together hold the rows: the whole one, unless its footer is longer than maxFooter.
func parquetPieces(r io.ReaderAt, size, maxFooter int64) iter.Seq2[*parquet.File, error] {
	open := func(r io.ReaderAt, size int64) (*parquet.File, error) {
		return parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	}
	return func(yield func(*parquet.File, error) bool) {
		f, err := openFooter(r, size, maxFooter)
		if err != nil { // the library reads it, or says what is wrong
			yield(open(r, size))
			return
		}
		for range f.groups {
			tail, err := f.next()
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(open(withTail{r, f.start, tail}, f.start+int64(len(tail)))) {
				return
			}
		}
	}
}

// A footer is a Parquet file's metadata, read up to the next row group.
type footer struct {
	metadata.FileMetaData
	decoder *thrift.Decoder
	start   int64
	groups  int32
}

func openFooter(r io.ReaderAt, size, maxFooter int64) (*footer, error) {
	errWhole := errors.New("the footer is read whole")
	var end [8]byte
	if _, err := r.ReadAt(end[:], size-8); err != nil {
		return nil, err
	}
	length := int64(binary.LittleEndian.Uint32(end[:]))
	if length <= maxFooter || length > size-8 || string(end[4:]) != parquetMagic {
		return nil, errWhole
	}
	f := &footer{start: size - 8 - length}
	in := new(thrift.CompactProtocol).NewReader(bufio.NewReader(io.NewSectionReader(r, f.start, length)))
	f.decoder = thrift.NewDecoder(in)
	for _, value := range []any{&f.Version, &f.Schema, &f.NumRows, nil} { // the first four fields, of which the last is the groups
		if field, err := in.ReadField(); err != nil || !field.Delta || field.ID != 1 || value != nil && f.decoder.Decode(value) != nil {
			return nil, errWhole
		}
	}
	list, err := in.ReadList()
	if f.groups = list.Size; err != nil || list.Size < 2 {
		return nil, errWhole
	}
	return f, nil
}

// next gives the end of a file that has only the next row group, and still states the rows of all.
func (f *footer) next() ([]byte, error) {
	var group metadata.RowGroup
	if err := f.decoder.Decode(&group); err != nil {
		return nil, err
	}
	one := f.FileMetaData
	group.Ordinal = 0
	one.RowGroups = []metadata.RowGroup{group}
	tail, err := thrift.Marshal(new(thrift.CompactProtocol), &one)
	return append(binary.LittleEndian.AppendUint32(tail, uint32(len(tail))), parquetMagic...), err
}

// A withTail is a file with other bytes from an offset on.
type withTail struct {
	file io.ReaderAt
	from int64
	tail []byte
}

func (w withTail) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < w.from {
		if n, err = w.file.ReadAt(p[:min(int64(len(p)), w.from-offset)], offset); err != nil || n == len(p) {
			return n, err
		}
	}
	if n += copy(p[n:], w.tail[min(offset+int64(n)-w.from, int64(len(w.tail))):]); n < len(p) {
		return n, io.EOF
	}
	return n, nil
}
