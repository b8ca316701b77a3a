package predict

import (
	"cmp"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/note"
)

// A Table writes rows as CSV, or as the objects of a JSON list.
type Table struct {
	out     *delimited.Writer
	isJSON  bool
	columns []string // nil until the table has begun
	rows    int
}

// A cell is a text, or a number as it is written.
type cell struct {
	text     string
	isNumber bool
}

func text(s string) cell { return cell{text: s} }

// number writes up to three decimals.
func number(x float64) cell { return cell{decimal(x), true} }

func decimal(x float64) string { return strconv.FormatFloat(math.Round(1000*x)/1000, 'f', -1, 64) }

// NewTable makes a table that writes to w. As JSON, it is the key "rows" of an object, which Close ends.
func NewTable(w io.Writer, asJSON bool) *Table {
	return &Table{out: delimited.NewWriter(w), isJSON: asJSON}
}

// begin names the columns, unless the table has begun.
func (t *Table) begin(columns ...string) {
	switch {
	case t.columns != nil:
		return
	case t.isJSON:
		t.append(`{"rows": [`)
	default:
		t.out.Text(columns...)
		t.out.EndRow()
	}
	t.columns = columns
}

// add writes a row. It passes over the cells that have no column.
func (t *Table) add(cells ...cell) {
	cells = cells[:len(t.columns)]
	t.rows++
	if t.isJSON {
		t.addObject(cells)
		return
	}
	for _, c := range cells {
		t.out.Text(c.text)
	}
	t.out.EndRow()
}

func (t *Table) addObject(cells []cell) {
	if t.rows > 1 {
		t.append(",")
	}
	separator := "\n  {"
	for i, c := range cells {
		if !c.isNumber {
			quoted, _ := json.Marshal(c.text) // a string can always be written
			c.text = string(quoted)
		}
		t.append(separator + `"` + t.columns[i] + `": ` + c.text)
		separator = ", "
	}
	t.append("}")
}

func (t *Table) append(text string) { t.out.Rows = append(t.out.Rows, text...) }

// A Summary is what follows the rows in JSON.
type Summary struct {
	Score   *Accuracy      `json:"score,omitempty"` // nil if the files have none of the model's classes
	Account []note.Account `json:"account"`
}

// Close ends a table of JSON with a summary.
func (t *Table) Close(s Summary) error {
	object, err := json.MarshalIndent(s, "", "  ")
	t.append("\n]," + strings.TrimPrefix(string(object), "{") + "\n")
	return cmp.Or(err, t.out.Flush())
}
