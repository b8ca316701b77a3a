package xls

import (
	"encoding/binary"
	"unicode/utf16"
)

// records reads a stream record by record. Past the end of either it gives zeros, and notes the damage.
type records struct {
	kind       uint16
	body, rest []byte // what is unread of the record, and the stream after it
	damaged    bool
}

func (r *records) next() bool {
	if len(r.rest) < 4 || len(r.rest) < 4+int(binary.LittleEndian.Uint16(r.rest[2:])) {
		r.damaged = true
	}
	if r.damaged {
		return false
	}
	end := 4 + int(binary.LittleEndian.Uint16(r.rest[2:]))
	r.kind, r.body, r.rest = binary.LittleEndian.Uint16(r.rest), r.rest[4:end], r.rest[end:]
	return true
}

// goOn moves to the record that continues a long one, if this one is used up, and reports whether it did.
func (r *records) goOn() bool {
	if len(r.body) > 0 {
		return false
	}
	if !r.next() || r.kind != typeContinue {
		r.damaged = true
	}
	return !r.damaged
}

func (r *records) take(n int) (field []byte) {
	if len(r.body) < n {
		r.damaged = true
		return make([]byte, n)
	}
	field, r.body = r.body[:n], r.body[n:]
	return field
}

func (r *records) uint16() uint16 { return binary.LittleEndian.Uint16(r.take(2)) }
func (r *records) uint32() uint32 { return binary.LittleEndian.Uint32(r.take(4)) }

// text reads a string of some characters, from its flags on. Each record that continues it says anew how wide they are.
func (r *records) text(length int) string {
	const wide, phonetic, rich = 1, 4, 8
	flags, extra := r.take(1)[0], int64(0)
	if flags&rich != 0 {
		extra += 4 * int64(r.uint16())
	}
	if flags&phonetic != 0 {
		extra += int64(r.uint32())
	}
	var units []uint16
	for len(units) < length && !r.damaged {
		switch {
		case r.goOn():
			flags = r.take(1)[0]
		case flags&wide != 0:
			units = append(units, r.uint16())
		default:
			units = append(units, uint16(r.take(1)[0]))
		}
	}
	for extra > 0 && !r.damaged {
		r.goOn()
		extra -= int64(len(r.take(int(min(extra, int64(len(r.body)))))))
	}
	return string(utf16.Decode(units))
}

func (r *records) sharedStrings() (texts []string) {
	r.take(4) // how often they are used
	for n := r.uint32(); n > 0 && !r.damaged; n-- {
		r.goOn()
		texts = append(texts, r.text(int(r.uint16())))
	}
	return texts
}
