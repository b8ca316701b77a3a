package builder

import (
	"slices"

	"daghar/internal/files/spill"
	"daghar/internal/files/temporary"
	"daghar/internal/ingest/record"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

// A rowList is the windows of one part, in the order of its file. A long one lies in a temporary file.
type rowList struct {
	length      int
	perClass    []int
	hasPosition bool
	hasClock    bool
	trials      *trialTable

	file   *temporary.File // nil if the list is in memory
	values []int64         // the whole list or, with a file, the consecutive rows that are yet to be written
	first  int             // the first of those rows
}

// A row is stored as these values.
const (
	trialValue = iota
	indexValue
	numberValue
	atValue
	stampValue
	zoneValue // the offset times 256, plus the form
	rowValues
)

const mostRowsInMemory, rowsAtOnce = 1 << 16, 1 << 13

// A trialTable numbers the different trials.
type trialTable struct {
	rows    []view.Row // with no index and window
	numbers map[pipeline.Trial]int64
	last    *pipeline.Trial
	number  int64 // of the last
}

func (t *trialTable) numberOf(w *pipeline.Window) int64 {
	if w.Trial != t.last {
		number, known := t.numbers[*w.Trial]
		if !known {
			number, t.numbers[*w.Trial] = int64(len(t.rows)), int64(len(t.rows))
			t.rows = append(t.rows, view.Row{
				Activity: w.Activity, User: w.User, Serial: w.Serial, Source: w.Source, Class: w.Class, Position: w.Position,
			})
		}
		t.last, t.number = w.Trial, number
	}
	return t.number
}

// newRowList makes a list of so many rows. A long one gets a temporary file in a folder.
func newRowList(length, classes int, trials *trialTable, dir string) (l *rowList, err error) {
	l = &rowList{length: length, perClass: make([]int, classes), trials: trials}
	if length <= mostRowsInMemory {
		l.values = make([]int64, rowValues*length)
	} else {
		l.file, err = temporary.Scratch(dir)
	}
	return l, err
}

// set gives a row its window. Call flush after the last.
func (l *rowList) set(row int, w *pipeline.Window) (err error) {
	values := [rowValues]int64{
		l.trials.numberOf(w), int64(w.Row), int64(w.Number), w.At, w.Clock.Stamp, int64(w.Clock.Offset)<<8 | int64(w.Clock.Form),
	}
	l.perClass[w.Class]++
	if l.hasPosition = l.hasPosition || w.Position != ""; l.file == nil {
		copy(l.values[rowValues*row:], values[:])
		return nil
	}
	if waiting := len(l.values) / rowValues; row != l.first+waiting || waiting == rowsAtOnce {
		err = l.flush()
		l.first = row
	}
	l.values = append(l.values, values[:]...)
	return err
}

func (l *rowList) flush() error {
	if l.file == nil {
		return nil
	}
	_, err := l.file.WriteAt(spill.Bytes(l.values), int64(8*rowValues*l.first))
	l.values = l.values[:0]
	return err
}

// read fills rows from the first on, and appends where their samples lie to places. Calls may be concurrent.
func (l *rowList) read(first int, rows []view.Row, places []int64) ([]int64, error) {
	var values []int64
	if l.file == nil {
		values = l.values[rowValues*first:]
	} else {
		values = make([]int64, rowValues*len(rows))
		if _, err := l.file.ReadAt(spill.Bytes(values), int64(8*rowValues*first)); err != nil {
			return nil, err
		}
	}
	places = slices.Grow(places, len(rows))
	for i := range rows {
		v := values[rowValues*i:]
		rows[i], places = l.trials.rows[v[trialValue]], append(places, v[atValue])
		rows[i].Index, rows[i].Window = int(v[indexValue]), int(v[numberValue])
		if l.hasClock {
			rows[i].Clock = record.Moment{Stamp: v[stampValue], Offset: int32(v[zoneValue] >> 8), Form: record.Form(v[zoneValue])}.String()
		}
	}
	return places, nil
}

func (l *rowList) close() {
	if l.file != nil {
		l.file.Discard()
	}
}
