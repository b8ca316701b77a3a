// Package mat reads the matrices and texts of MATLAB files of level 5, which MATLAB writes up to its version 7.2.
package mat

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"
)

// MaxSize bounds a file, what it inflates to, and its numbers as 64-bit floats, in bytes.
const MaxSize = 256 << 20

// A Variable is a real matrix or a text.
type Variable struct {
	Columns [][]float64
	Text    string
}

// The types of elements.
const (
	typeInt8       = 1
	typeUint8      = 2
	typeInt16      = 3
	typeUint16     = 4
	typeInt32      = 5
	typeUint32     = 6
	typeSingle     = 7
	typeDouble     = 9
	typeMatrix     = 14
	typeCompressed = 15
	typeUTF8       = 16
)

// The classes of arrays, and the flag of a complex one.
const classChar, classDouble, classUint32, flagComplex = 4, 6, 13, 0x800

const (
	headerSize   = 128
	tagSize      = 8
	maxVariables = 10_000
)

var (
	errDamaged  = errors.New("is cut short or damaged; get it again")
	errTooLarge = fmt.Errorf("holds more than %d MiB; divide it", MaxSize>>20)
	errTooMany  = fmt.Errorf("holds more than %d variables; save only those that are needed", maxVariables)
	order       = binary.LittleEndian
)

// Read gives the variables by name. It passes over those of other kinds, such as cells. Errors complete "FILE: ...".
func Read(r io.Reader) (map[string]Variable, error) { return read(r, MaxSize) }

// read takes one variable at a time, and checks the size that it states before it takes memory for it.
func read(r io.Reader, room int) (map[string]Variable, error) {
	source := &watchedReader{Reader: r}
	in := bufio.NewReader(source)
	header := make([]byte, headerSize)
	if _, err := io.ReadFull(in, header); err != nil || string(header[headerSize-4:]) != "\x00\x01IM" {
		return nil, cmp.Or(source.err, errors.New("is no little-endian MAT file of level 5; in MATLAB, save it with -v7"))
	}
	f := file{variables: map[string]Variable{}, packedLeft: room - headerSize, bytesLeft: room, numbersLeft: room / 8}
	for n := 0; ; n++ {
		if _, err := in.Peek(1); err != nil {
			return f.variables, source.err
		} else if n == maxVariables {
			return nil, errTooMany
		}
		e, err := f.next(in)
		if err == nil && e.kind == typeMatrix && len(e.data) > 0 {
			err = f.addArray(e.data)
		}
		if err != nil {
			return nil, cmp.Or(source.err, err)
		}
	}
}

// A watchedReader remembers a fault of the reading itself, which is no damage of the content.
type watchedReader struct {
	io.Reader
	err error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		w.err = err
	}
	return n, err
}

type element struct {
	kind uint32
	data []byte
}

type elements []byte

func (rest *elements) next() (e element, err error) {
	data := *rest
	if len(data) < 8 {
		return e, errDamaged
	}
	kind, size, start := order.Uint32(data), uint64(order.Uint32(data[4:])), uint64(8)
	if kind>>16 != 0 { // a small element, whose data fills the rest of its tag
		kind, size, start = kind&0xFFFF, uint64(kind>>16), 4
	}
	end := start + size
	if end > uint64(len(data)) {
		return e, errDamaged
	}
	if e = (element{kind, data[start:end]}); kind != typeCompressed {
		end = min((end+7)&^7, uint64(len(data)))
	}
	*rest = data[end:]
	return e, nil
}

// A file is what has been read so far, and how much more may be.
type file struct {
	variables                          map[string]Variable
	packedLeft, bytesLeft, numbersLeft int
}

// next reads an element of the file's top level.
func (f *file) next(in *bufio.Reader) (element, error) {
	kind, size, err := readTag(in, &f.packedLeft)
	if err != nil {
		return element{}, err
	}
	if kind == typeCompressed {
		return f.inflate(&io.LimitedReader{R: in, N: int64(size)})
	}
	if f.bytesLeft -= size; f.bytesLeft < 0 {
		return element{}, errTooLarge
	}
	e, err := readData(in, kind, size)
	_, _ = in.Discard(-size & 7) // the last element may lack its padding
	return e, err
}

// readTag gives an element's kind and the size of what follows its tag, and takes both from the room that is left.
func readTag(in io.Reader, left *int) (kind uint32, size int, err error) {
	var tag [tagSize]byte
	if _, err := io.ReadFull(in, tag[:]); err != nil {
		return 0, 0, errDamaged
	}
	if kind = order.Uint32(tag[:]); kind>>16 == 0 { // else it is a small element, and no array
		size = int(min(order.Uint32(tag[4:]), MaxSize))
	}
	if *left -= tagSize + size; *left < 0 {
		return 0, 0, errTooLarge
	}
	return kind, size, nil
}

func readData(in io.Reader, kind uint32, size int) (element, error) {
	e := element{kind, make([]byte, size)}
	if _, err := io.ReadFull(in, e.data); err != nil {
		return element{}, errDamaged
	}
	return e, nil
}

func (f *file) inflate(packed *io.LimitedReader) (element, error) {
	stream, err := zlib.NewReader(packed)
	if err != nil {
		return element{}, errDamaged
	}
	kind, size, err := readTag(stream, &f.bytesLeft)
	if err != nil {
		return element{}, err
	}
	e, err := readData(stream, kind, size)
	if err != nil {
		return e, err
	}
	rest, err := io.CopyN(io.Discard, stream, int64(f.bytesLeft)+1) // the checksum is at the end
	if f.bytesLeft -= int(rest); f.bytesLeft < 0 {
		return e, errTooLarge
	}
	if _, cut := io.Copy(io.Discard, packed); !errors.Is(err, io.EOF) || cut != nil || packed.N > 0 {
		return e, errDamaged
	}
	return e, nil
}

func (f *file) addArray(rest elements) (err error) {
	var parts [4]element // flags, dimensions, name and values
	for i := range parts {
		if parts[i], err = rest.next(); err != nil || len(parts[0].data) < 4 {
			return errDamaged
		}
		if flags := order.Uint32(parts[0].data); flags&flagComplex != 0 ||
			uint8(flags) != classChar && (uint8(flags) < classDouble || uint8(flags) > classUint32) {
			return nil
		}
	}
	dimensions, name, values := parts[1].data, string(parts[2].data), parts[3]
	if parts[0].data[0] == classChar {
		f.variables[name] = Variable{Text: string(bytes.ReplaceAll(values.data, []byte{0}, nil))} // ASCII, in any width
		return nil
	} else if len(dimensions) != 8 {
		return nil
	}
	rows, columns := uint64(order.Uint32(dimensions)), uint64(order.Uint32(dimensions[4:]))
	size, number := decoder(values.kind)
	if number == nil || len(values.data)%size != 0 || rows*columns != uint64(len(values.data)/size) {
		return errDamaged
	}
	if f.numbersLeft -= int(min(rows*columns+3*columns, MaxSize)); f.numbersLeft < 0 {
		return errTooLarge
	}
	all, v := make([]float64, rows*columns), Variable{Columns: slices.Grow([][]float64(nil), int(columns))}
	for i := range all {
		all[i] = number(values.data[i*size:])
	}
	for c := range columns {
		v.Columns = append(v.Columns, all[c*rows:(c+1)*rows:(c+1)*rows])
	}
	f.variables[name] = v
	return nil
}

// decoder gives the size of a type's numbers and how to read one. MATLAB stores doubles in the narrowest type that holds them.
func decoder(kind uint32) (size int, number func([]byte) float64) {
	switch kind {
	case typeInt8:
		return 1, func(b []byte) float64 { return float64(int8(b[0])) }
	case typeUint8:
		return 1, func(b []byte) float64 { return float64(b[0]) }
	case typeInt16:
		return 2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }
	case typeUint16:
		return 2, func(b []byte) float64 { return float64(order.Uint16(b)) }
	case typeInt32:
		return 4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }
	case typeUint32:
		return 4, func(b []byte) float64 { return float64(order.Uint32(b)) }
	case typeSingle:
		return 4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	case typeDouble:
		return 8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	}
	return 0, nil
}
