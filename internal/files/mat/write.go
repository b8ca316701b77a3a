package mat

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"
)

// Bytes gives a file with the variables in the order of their names, each compressed.
func Bytes(variables map[string]Variable) []byte {
	file := fmt.Appendf(nil, "%-124s\x00\x01IM", "MATLAB 5.0 MAT-file, made up by daghar")
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		var packed bytes.Buffer
		stream := zlib.NewWriter(&packed)
		_, _ = stream.Write(variables[name].array(name)) // a buffer takes all
		_ = stream.Close()
		file = append(append(file, words(typeCompressed, packed.Len())...), packed.Bytes()...)
	}
	return file
}

func (v Variable) array(name string) []byte {
	class, rows, columns, values := classChar, 1, len(v.Text), element{typeUTF8, []byte(v.Text)}
	if v.Columns != nil {
		class, rows, columns, values.kind = classDouble, len(v.Columns[0]), len(v.Columns), typeDouble
		for _, x := range slices.Concat(v.Columns...) {
			values.data = order.AppendUint64(values.data, math.Float64bits(x))
		}
	}
	return arrayOf(name, class, rows, columns, values)
}

func arrayOf(name string, class, rows, columns int, values element) []byte {
	return element{typeMatrix, slices.Concat(
		element{typeUint32, words(class, 0)}.bytes(), element{typeInt32, words(rows, columns)}.bytes(),
		element{typeInt8, []byte(name)}.bytes(), values.bytes(),
	)}.bytes()
}

func words(a, b int) []byte { return order.AppendUint32(order.AppendUint32(nil, uint32(a)), uint32(b)) }

func (e element) bytes() []byte {
	tag := words(int(e.kind), len(e.data))
	if n := len(e.data); n > 0 && n <= 4 {
		tag = order.AppendUint32(nil, uint32(n)<<16|e.kind)
	}
	return slices.Concat(tag, e.data, make([]byte, -(len(tag)+len(e.data))&7))
}
