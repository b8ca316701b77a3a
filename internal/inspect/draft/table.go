package draft

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/numeric/dsp"
)

// A table is the top of a file.
type table struct {
	path    string // as if unpacked, and without its extension
	file    *source.File
	header  []string // nil if there is none
	columns []column
}

// A column is the first cells of one. Its numbers are nil if it holds anything else.
type column struct {
	name    string   // as a recipe gives it
	words   []string // of its name, in lower case
	texts   []string
	numbers []float64
}

var word = regexp.MustCompile(`[A-Z]+[a-z]*|[a-z]+|[0-9]+|\pL+`)

func wordsOf(text string) []string {
	words := word.FindAllString(text, -1)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	return words
}

// peek reads up to some rows of a file.
func peek(f *source.File, rows int) (*table, error) {
	content, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	text, _, err := content.Text()
	if err != nil {
		return nil, err
	}
	t, err := delimited.Open(f.String(), text, delimited.Layout{})
	if err != nil {
		return nil, err
	}
	defer t.Close()
	out := &table{file: f, header: t.Header}
	out.path, _ = source.Stem(layout.Unzipped(f.Path)[0])
	if !t.Next() {
		return out, cmp.Or(t.Err(), t.Stray)
	}
	for i := range t.Columns() {
		c := column{name: strconv.Itoa(i + 1)}
		if at, err := layout.Named(cell(t.Header, i)).Find(t.Header, t.Columns()); err == nil && at == i && isPlainName(t.Header[i]) {
			c.name = t.Header[i]
		}
		c.words = wordsOf(cell(t.Header, i))
		for row := range min(t.Len(), rows) {
			c.texts = append(c.texts, t.Label(row, i))
		}
		if numbers, err := t.AppendFloats(nil, i); err == nil &&
			slices.ContainsFunc(numbers, func(x float64) bool { return !math.IsNaN(x) }) {
			c.numbers = slices.Clone(numbers[:len(c.texts)])
		}
		out.columns = append(out.columns, c)
	}
	return out, nil
}

func cell(header []string, i int) string {
	if i < len(header) {
		return header[i]
	}
	return ""
}

// isPlainName is false for a name that a recipe would take for a number or a negation.
func isPlainName(name string) bool {
	_, err := strconv.Atoi(name)
	return err != nil && name != "" && name[0] != '-'
}

func (t *table) has(bare string) bool {
	return slices.ContainsFunc(t.header, func(name string) bool { return layout.Bare(name) == bare })
}

// named gives the first column whose words, joined, match an expression, or nil.
func (t *table) named(expression *regexp.Regexp) *column {
	for i, c := range t.columns {
		if expression.MatchString(strings.Join(c.words, "")) {
			return &t.columns[i]
		}
	}
	return nil
}

// find gives the column that another table has under a name, or nil.
func (t *table) find(name string) *column {
	i := slices.IndexFunc(t.columns, func(c column) bool { return strings.EqualFold(c.name, name) })
	if i < 0 {
		return nil
	}
	return &t.columns[i]
}

// signal gives the numbers of some columns, or nil if one is missing.
func (t *table) signal(names []string) (x dsp.Signal) {
	for _, name := range names {
		c := t.find(name)
		if c == nil || c.numbers == nil {
			return nil
		}
		x = append(x, c.numbers)
	}
	return x
}

// rises reports whether the column's numbers hardly ever fall, and do not stand still.
func (c column) rises() bool {
	ups, downs := 0, 0
	for i := 1; i < len(c.numbers); i++ {
		if c.numbers[i] > c.numbers[i-1] {
			ups++
		} else if c.numbers[i] < c.numbers[i-1] {
			downs++
		}
	}
	return ups > 10*downs && (ups > len(c.numbers)/2 || ups > 0 && c.numbers[0] > 1e8)
}

// isSteady reports whether the column's cells change rarely, as labels do.
func (c column) isSteady() bool {
	return !slices.ContainsFunc(c.texts, func(text string) bool { return c.numbers != nil && strings.ContainsAny(text, ".,") }) &&
		20*(len(slices.Compact(slices.Clone(c.texts)))-1) <= len(c.texts) && c.texts[0] != ""
}
