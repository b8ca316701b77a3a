// Package mat reads the matrices and texts of MATLAB files of level 5, which MATLAB writes up to its version 7.2.
package mat

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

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

const headerSize = 128

var (
	errDamaged  = errors.New("is cut short or damaged; get it again")
	errTooLarge = fmt.Errorf("holds more than %d MiB; divide it", MaxSize>>20)
	order       = binary.LittleEndian
)

// Read gives the variables by name. It passes over those of other kinds, such as cells. Errors complete "FILE: ...".
func Read(r io.Reader) (map[string]Variable, error) { return read(r, MaxSize) }

func read(r io.Reader, room int) (map[string]Variable, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(room)+1))
	switch {
	case err != nil:
		return nil, err
	case len(data) > room:
		return nil, errTooLarge
	case len(data) < headerSize || string(data[headerSize-4:headerSize]) != "\x00\x01IM":
		return nil, errors.New("is no little-endian MAT file of level 5; in MATLAB, save it with -v7")
	}
	f := file{variables: map[string]Variable{}, bytesLeft: room, numbersLeft: room / 8}
	for rest := elements(data[headerSize:]); len(rest) > 0 && err == nil; {
		var e element
		if e, err = rest.next(); err == nil && e.kind == typeCompressed {
			e, err = f.inflate(e)
		}
		if err == nil && e.kind == typeMatrix && len(e.data) > 0 {
			err = f.addArray(e.data)
		}
	}
	return f.variables, err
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
	variables              map[string]Variable
	bytesLeft, numbersLeft int
}

func (f *file) inflate(e element) (element, error) {
	stream, err := zlib.NewReader(bytes.NewReader(e.data))
	if err != nil {
		return e, errDamaged
	}
	inflated := bytes.NewBuffer(make([]byte, 0, min(5*len(e.data), f.bytesLeft)))
	_, err = inflated.ReadFrom(io.LimitReader(stream, int64(f.bytesLeft)+1))
	if f.bytesLeft -= inflated.Len(); f.bytesLeft < 0 {
		return e, errTooLarge
	} else if err != nil {
		return e, errDamaged
	}
	inner := elements(inflated.Bytes())
	return inner.next()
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
	all, v := make([]float64, rows*columns), Variable{}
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
