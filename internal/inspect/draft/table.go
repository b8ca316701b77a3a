package draft

import (
	"cmp"
	"context"
	"math"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/run/work"
)

// A table is the top of a file or, where sensors take turns, of one sensor's rows in it.
type table struct {
	file             *source.File
	path             string // as if unpacked, and without its extension
	header           []string
	titles, messages []string // the lines above the data, and the last that are none
	columns          []*column
	rows, allRows    int     // that were read, and about how many the file has
	skip             int     // leading rows that hold no samples
	statedRate       float64 // in those rows
	tags             []tag
}

// A column is the top of one.
type column struct {
	key, name, unit string    // as a recipe gives it; its words, joined; what the table says of its unit
	numbers         []float64 // nil unless it holds numbers
	seconds         []float64 // nil unless it holds dates or times of day
	texts           []string  // the cells, unless they are dates or have decimals
	first           string
	order           delimited.DateOrder // of its dates; "?" if they do not show it
}

// mayBeTable reports whether a file is worth a look.
func mayBeTable(f *source.File) bool {
	_, isTable := source.Stem(f.Path)
	return isTable || source.IsJSON(f.Path) || source.IsWorkbook(f.Path) || slices.Contains([]string{"", ".data"}, path.Ext(f.Path))
}

// readTops looks at every file, and the fewer there are, the further. It gives the faults of those that cannot be read.
func readTops(ctx context.Context, files []*source.File) (tables []*table, faults []source.Fault, err error) {
	const cells = 8 << 20
	type top struct {
		*table
		fault source.Fault
	}
	err = work.Ordered(ctx, work.NewPool(runtime.GOMAXPROCS(0)), len(files), func(i int) (top, error) {
		t, err := readTop(files[i], cells/len(files))
		return top{t, source.Fault{File: files[i], Err: err}}, nil
	}, func(t top) error {
		if t.fault.Err != nil {
			faults = append(faults, t.fault)
		} else if t.rows > 0 {
			tables = append(tables, t.table)
		}
		return nil
	})
	return tables, faults, err
}

func scan(f *source.File, read func(*delimited.Table)) error {
	content, err := f.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	text, _, err := content.Text()
	if err != nil {
		return err
	}
	t, err := delimited.Open(f.String(), text, delimited.Layout{Lenient: true})
	if err != nil {
		return err
	}
	defer t.Close()
	if read(t); t.Before()+t.Len() == 0 {
		return cmp.Or(t.Err(), t.Stray)
	}
	return nil
}

// stemOf gives a path as if it were unpacked, and without its extension.
func stemOf(file string) string {
	stem, isTable := source.Stem(layout.Unzipped(file)[0])
	if source.IsJSON(file) || !isTable && len(path.Ext(stem)) <= len(".data") {
		return strings.TrimSuffix(stem, path.Ext(stem))
	}
	return stem
}

func readTop(f *source.File, cells int) (*table, error) {
	out := &table{file: f, path: stemOf(f.Path)}
	return out, scan(f, func(t *delimited.Table) {
		most, more := min(max(cells/max(t.Columns(), 1), 200), 60_000), t.Next()
		out.header, out.titles = t.Header, t.Titles
		for i := 0; more && i < t.Columns(); i++ {
			out.columns = append(out.columns, newColumn(t, i))
		}
		for ; more && out.rows < most; more = t.Next() {
			n := min(t.Len(), most-out.rows)
			for i, c := range out.columns {
				c.read(t, i, n)
			}
			out.rows += n
		}
		if out.allRows, out.messages = t.Before(), t.Messages; more {
			out.allRows = max(t.Estimate(f.Size)*32/33, t.Before()+t.Len())
		}
		out.dropSettingsRows()
	})
}

// countRows reads the file to its end.
func (t *table) countRows() int {
	_ = scan(t.file, func(text *delimited.Table) { // it has been read before
		for text.Next() {
			continue
		}
		t.allRows, t.messages = text.Before(), text.Messages
	})
	return t.allRows
}

func cell(cells []string, i int) string {
	if i < len(cells) {
		return cells[i]
	}
	return ""
}

// newColumn judges what a column holds by its first cells that are not empty.
func newColumn(t *delimited.Table, i int) *column {
	name := cell(t.Header, i)
	c := &column{key: strconv.Itoa(i + 1), name: joined(layout.Bare(name)), unit: unitIn(name, cell(t.Units, i))}
	_, isNumber := strconv.Atoi(name)
	if at, err := layout.Named(name).Find(t.Header, t.Columns()); err == nil && at == i && isNumber != nil && name != "" &&
		name[0] != '-' {
		c.key = name
	}
	filled, dates, numbers, decimals := 0, 0, 0, 0
	for row := 0; row < t.Len() && filled < 40; row++ {
		text := t.Label(row, i)
		if text == "" {
			continue
		}
		filled, c.first = filled+1, cmp.Or(c.first, text)
		if _, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
			if numbers++; strings.ContainsAny(text, ".,") || len(text) > 8 {
				decimals++
			}
		} else if delimited.IsDate(text) {
			dates++
		}
	}
	switch {
	case 2*dates > filled:
		c.seconds = []float64{}
	case 2*numbers > filled || filled == 0:
		c.numbers = []float64{}
	}
	if c.seconds == nil && 10*decimals <= filled {
		c.texts = []string{}
	}
	return c
}

// read takes the first n cells of the table's block.
func (c *column) read(t *delimited.Table, i, n int) {
	if c.numbers != nil {
		numbers, _ := t.AppendFloats(nil, i) // a lenient table has no faults
		c.numbers = append(c.numbers, numbers[:n]...)
	}
	calendar := delimited.Calendar{Order: delimited.DateOrder(strings.Replace(string(c.order), "?", string(delimited.DayFirst), 1))}
	for row := 0; c.seconds != nil && row < n; row++ {
		text := []byte(t.Text(row, i))
		stamp, err := calendar.Parse(text)
		if err != nil && calendar.Order == "" && delimited.IsDate(string(text)) {
			c.order, calendar.Order = "?", delimited.DayFirst
			stamp, err = calendar.Parse(text)
		}
		if c.seconds = append(c.seconds, float64(stamp)/1e9); err != nil {
			c.seconds[len(c.seconds)-1] = math.NaN()
		}
	}
	c.order = cmp.Or(c.order, calendar.Order)
	for row := 0; c.texts != nil && row < n; {
		text, end := t.Label(row, i), min(t.RunEnd(row, i), n)
		for ; row < end; row++ {
			c.texts = append(c.texts, text)
		}
	}
}

// dropSettingsRows knows a table that starts with its time and its rate, each repeated in all columns.
func (t *table) dropSettingsRows() {
	differs := func(c *column) bool {
		return c.numbers == nil || !slices.Equal(c.numbers[:2], t.columns[0].numbers[:2])
	}
	if t.rows < 10 || t.header != nil || len(t.columns) < 3 || slices.ContainsFunc(t.columns, differs) {
		return
	}
	if first := t.columns[0].numbers; first[0] > 1e9 && first[1] >= 1 && first[1] <= 10_000 {
		rate, keep := first[1], make([]bool, t.rows)
		for i := range keep {
			keep[i] = i >= 2
		}
		*t = *t.only(keep)
		t.skip, t.statedRate = len(t.titles)+2, rate
	}
}

// only gives the table with some of its rows.
func (t *table) only(keep []bool) *table {
	out := *t
	out.columns, out.rows = nil, len(kept(keep, keep))
	out.allRows = t.allRows * out.rows / t.rows
	for _, c := range t.columns {
		part := *c
		part.numbers, part.seconds, part.texts = kept(c.numbers, keep), kept(c.seconds, keep), kept(c.texts, keep)
		out.columns = append(out.columns, &part)
	}
	return &out
}

func kept[T bool | float64 | string](cells []T, keep []bool) (out []T) {
	for i, c := range cells {
		if keep[i] {
			out = append(out, c)
		}
	}
	return out
}
