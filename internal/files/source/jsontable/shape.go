package jsontable

import (
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

const (
	mostColumns = 4096 // and keys
	deepest     = 32
	mostValues  = 64  // that a shape remembers
	longestName = 200 // bytes of a key, and of a value that a shape remembers
)

const (
	errManyKeys limitError = "has more than 4096 keys or columns; put the samples in an array of records, or save them as CSV"
	errDeep     limitError = "is nested more than 32 deep; put the samples in an array of records, or save them as CSV"
)

// A shape is what all values at one place have been. The elements of an array share one place.
type shape struct {
	values []string // the first scalars

	keys   []string // in the order in which they came
	fields map[string]*shape

	item           *shape
	longest, total int // elements of one array, and of all

	// The rest is set by columns. Offsets count columns from the first of the shape around.
	offset, itemOffset int
	width              int
	hasColumn          bool // its first column is for a scalar
	spreads            bool // its elements are rows, and not columns
}

// A surveyor learns shapes.
type surveyor struct {
	keys int
	text []byte
}

func (v *surveyor) value(d *jsontext.Decoder, s *shape) (err error) {
	if d.StackDepth() > deepest {
		return errDeep
	}
	switch kind := d.PeekKind(); kind {
	case '{':
		return within(d, func(int) error { return v.field(d, s) })
	case '[':
		return within(d, func(i int) error {
			if s.item == nil {
				s.item = new(shape)
			}
			s.longest, s.total = max(s.longest, i+1), s.total+1
			return v.value(d, s.item)
		})
	default:
		if kind == 'n' || len(s.values) == mostValues {
			return d.SkipValue()
		}
		if v.text, err = scalar(v.text[:0], d); err == nil {
			s.values = append(s.values, string(clipped(v.text)))
		}
		return err
	}
}

func clipped(text []byte) []byte { return text[:min(len(text), longestName)] }

func (v *surveyor) field(d *jsontext.Decoder, s *shape) (err error) {
	if v.text, err = scalar(v.text[:0], d); err != nil {
		return err
	}
	field := s.fields[string(clipped(v.text))]
	if field == nil {
		if v.keys++; v.keys > mostColumns {
			return errManyKeys
		}
		if s.fields == nil {
			s.fields = map[string]*shape{}
		}
		key := string(clipped(v.text))
		field = new(shape)
		s.keys, s.fields[key] = append(s.keys, key), field
	}
	return v.value(d, field)
}

// at gives the shape below some keys, which is empty if there is none.
func (s *shape) at(keys ...string) *shape {
	for _, key := range keys {
		if s = s.fields[key]; s == nil {
			return new(shape)
		}
	}
	return s
}

func (s *shape) isScalar() bool { return s.keys == nil && s.item == nil }

// rows gives roughly how many rows an array makes, with the long arrays within it.
func (s *shape) rows() int {
	n := 0
	for _, field := range s.fields {
		if field.item == nil || field.longest > shortArray {
			n = max(n, field.rows())
		}
	}
	if s.item != nil && s.item.keys != nil {
		n = max(n, s.item.rows())
	}
	return max(n, s.total)
}

// holdsRows tells an array of samples within a record, such as a packet's, from a vector. around may be nil.
func (s *shape) holdsRows(around *shape) bool {
	if s.item.keys != nil || s.item.item != nil && s.longest > 4 || s.longest > 1024 {
		return true
	}
	alike := 0
	if around != nil {
		for _, field := range around.fields {
			if field.longest == s.longest && field.total == s.total {
				alike++
			}
		}
	}
	return s.longest > 4 && alike > 2 || s.longest > shortArray && alike > 1
}

// columns lays out the columns of a shape, and gives their names. It stops soon after there are too many.
func (s *shape) columns(name string, around *shape) (names []string) {
	if s.hasColumn = s.values != nil || s.isScalar(); s.hasColumn {
		names = append(names, name)
	}
	for _, key := range s.keys {
		if len(names) <= mostColumns {
			s.fields[key].offset = len(names)
			names = append(names, s.fields[key].columns(joined(name, key), s)...)
		}
	}
	if s.item != nil {
		s.itemOffset, s.spreads = len(names), s.holdsRows(around)
		inner := s.item.columns("", nil)
		for i := 0; i < s.longest && len(names) <= mostColumns && (i == 0 || !s.spreads); i++ {
			prefix := name
			if !s.spreads {
				prefix = joined(name, strconv.Itoa(i))
			}
			for _, own := range inner {
				names = append(names, joined(prefix, own))
			}
		}
	}
	s.width = len(names)
	return names
}

func joined(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + "." + inner
}
