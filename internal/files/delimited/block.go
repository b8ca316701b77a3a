package delimited

import (
	"bytes"
	"fmt"
	"slices"

	"daghar/internal/names"
)

// A block is a run of rows that have been divided into cells. Cell k, counted through all rows, lies between
// text[ends[k]] and text[ends[k+1]].
type block struct {
	text   []byte // with a margin at each end
	ends   []uint32
	rows   int
	stride int // cells in a row, with empty ones at the end
	tail   int // bytes at the end of each row that belong to no cell, such as a carriage return
}

// divideRegular makes a block of the unread whole lines where they lie, provided that all are alike and need no
// tidying. It is the fast path of divideAny.
func (t *Table) divideRegular() bool {
	raw := t.buffers.raw
	text := t.unread()[:bytes.LastIndexByte(t.unread(), t.newline)+1]
	if len(text) == 0 || bytes.IndexByte(text, '"') >= 0 {
		return false
	}
	t.buffers.ends = slices.Grow(t.buffers.ends[:0], 1+len(text)+margin)
	ends := t.buffers.ends[:cap(t.buffers.ends)]
	ends[0] = uint32(t.start - 1)
	ends = ends[:1+findEnds(ends[1:], raw, t.start, t.start+len(text), t.separator, t.newline)]

	first := text[:bytes.IndexByte(text, t.newline)]
	b := block{text: raw, ends: ends, rows: bytes.Count(text, []byte{t.newline})}
	b.stride = bytes.Count(first, []byte{t.separator}) + 1
	bare := bytes.TrimSuffix(first, []byte{'\r'})
	if t.terminator != 0 && t.terminator != t.separator {
		bare = bytes.TrimSuffix(bare, []byte{t.terminator})
	}
	b.tail = len(first) - len(bare)
	if b.stride < t.width || b.rows*b.stride != len(ends)-1 || !t.regular(&b, first[len(bare):]) {
		return false
	}
	if t.lenient && (bytes.IndexByte(text, 0) >= 0 || !t.allData(&b)) {
		return false
	}
	t.block = b
	t.lines.Add(t.before, t.nextLine, b.rows)
	t.start, t.nextLine = t.start+len(text), t.nextLine+b.rows
	return true
}

// regular reports whether every row of b ends with tail and a line end, has nothing in its spare cells, and can be
// neither empty nor a comment.
func (d *dialect) regular(b *block, tail []byte) bool {
	text, spare := b.text, uint32(b.stride-d.width+b.tail)
	for k := 0; k < b.rows*b.stride; k += b.stride {
		start, end := b.ends[k]+1, b.ends[k+b.stride]
		if text[end] != d.newline || end-start <= uint32(b.stride-1+b.tail) {
			return false
		}
		if c := text[start]; c <= '#' || c >= 0x80 || c == d.separator && d.mayBeEmpty(text[start:end]) {
			return false
		}
		if b.stride > d.width && end-b.ends[k+d.width] != spare {
			return false
		}
		for i, c := range tail {
			if text[int(end)-len(tail)+i] != c {
				return false
			}
		}
		if d.terminator != 0 && d.terminator != d.separator {
			if c := text[end-spare-1]; c == d.terminator || c == d.separator || c <= ' ' || c >= 0x80 {
				return false
			}
		}
	}
	return true
}

// mayBeEmpty looks at the first byte of a row after its leading separators.
func (d *dialect) mayBeEmpty(line []byte) bool {
	at := slices.IndexFunc(line, func(c byte) bool { return c != d.separator })
	return at < 0 || line[at] <= ' ' || line[at] >= 0x80
}

// findEndsPlain writes the positions of the separators and line ends in text[from:to] to dst, and counts them.
func findEndsPlain(dst []uint32, text []byte, from, to int, separator, newline byte) (n int) {
	for i, c := range text[from:to] {
		dst[n] = uint32(from + i)
		if c == separator || c == newline {
			n++
		}
	}
	return n
}

// divideAny makes a block of tidy copies of the unread whole rows, without the empty ones and the comments.
func (t *Table) divideAny() error {
	var blank [margin]byte
	text, ends, rows := t.buffers.tidy[:0], t.buffers.ends[:0], 0
	text, ends = append(text, blank[:]...), append(ends, margin-1)
	for r := (row{}); t.nextRow(&r, t.unread(), t.ended); t.start, t.nextLine = t.start+r.size, t.nextLine+r.lines {
		filled := r.filled()
		switch {
		case r.junk:
			t.passOver(t.unread()[:r.size], t.nextLine)
			continue
		case filled == 0:
			continue
		case r.remark && (len(r.cells) < t.width || filled > t.width || filled == 1):
			t.Remarks++
			t.keepMessage(t.unread()[:r.size])
			continue
		case t.lenient && t.width > 0:
			if !t.complete(&r) || t.isMessage(r.cells[:t.width]) {
				t.passOver(t.unread()[:r.size], t.nextLine)
				continue
			}
		case len(r.cells) < t.width || filled > t.width:
			return t.wrongWidth(&r)
		}
		for _, cell := range r.cells[:t.width] {
			text = append(text, cell...)
			text, ends = append(text, t.separator), append(ends, uint32(len(text)))
		}
		t.lines.Add(t.before+rows, t.nextLine, 1)
		rows++
	}
	text = append(text, blank[:]...)
	t.buffers.tidy, t.buffers.ends = text, ends
	t.block = block{text: text, ends: ends, rows: rows, stride: t.width}
	return nil
}

func (t *Table) wrongWidth(r *row) error {
	line := t.unread()[:r.size]
	if bytes.IndexByte(line, 0) >= 0 || t.width == 0 {
		return t.faultAt(t.nextLine, "found %s, which is no row of a table; is this the right file?", quote(trim(line)))
	}
	found := fmt.Sprintf("found %s", names.Count(max(r.filled(), min(len(r.cells), t.width)), "field"))
	for _, other := range []byte{';', '\t', ',', '|', ' '} {
		if len(r.cells) == 1 && other != t.separator && bytes.IndexByte(trim(line), other) >= 0 {
			return t.faultAt(t.nextLine, "%s where %d belong: the row is separated by %s and the rest by %s; "+
				"use one separator throughout", found, t.width, separatorName(other), separatorName(t.separator))
		}
	}
	return t.faultAt(t.nextLine, "%s, separated by %s, where %d belong: %s; mend the row or remove it",
		found, separatorName(t.separator), t.width, quote(trim(line)))
}

func separatorName(separator byte) string {
	switch separator {
	case ',':
		return "commas"
	case ';':
		return "semicolons"
	case '\t':
		return "tabs"
	case ' ':
		return "spaces"
	}
	return fmt.Sprintf("%q", separator)
}

// quote shows the start of a text in a message.
func quote(text []byte) string { return fmt.Sprintf("%.60q", toString(text[:min(len(text), 240)])) }
