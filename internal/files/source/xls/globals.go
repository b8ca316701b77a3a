package xls

import "daghar/internal/files/source/sheetdate"

// globals are what all sheets share.
type globals struct {
	texts       []string
	from1904    bool
	formats     []uint16        // by style, the id of its number format
	dateFormats map[uint16]bool // by id, of the formats that the file spells out
}

// readStyle reads one of the records that together tell which numbers are dates, and from when they count.
func (g *globals) readStyle(r *records) {
	switch first := r.uint16(); r.kind {
	case typeDate1904:
		g.from1904 = first != 0
	case typeXF:
		g.formats = append(g.formats, r.uint16())
	case typeFormat:
		g.dateFormats[first] = sheetdate.IsFormat(int(first), r.text(int(r.uint16())))
	}
}

func (g *globals) number(x float64, style uint16) string {
	if g.from1904 && int(style) < len(g.formats) {
		id := g.formats[style]
		if isDate, spelled := g.dateFormats[id]; isDate || !spelled && sheetdate.IsFormat(int(id), "") {
			x = sheetdate.From1904(x)
		}
	}
	return numberText(x)
}
