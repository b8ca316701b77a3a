// Package xls reads the cells of an Excel 97-2003 workbook, which [MS-XLS] describes as BIFF8.
package xls

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/richardlehane/mscfb"
)

// Magic starts every such file, and those of Office's other old formats.
const Magic = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"

// The types of the records that are read.
const (
	typeFormula    = 0x0006
	typeEOF        = 0x000A
	typeDate1904   = 0x0022
	typeFilePass   = 0x002F
	typeContinue   = 0x003C
	typeBoundSheet = 0x0085
	typeMulRK      = 0x00BD
	typeXF         = 0x00E0
	typeSST        = 0x00FC
	typeLabelSST   = 0x00FD
	typeNumber     = 0x0203
	typeLabel      = 0x0204
	typeBoolErr    = 0x0205
	typeString     = 0x0207
	typeRK         = 0x027E
	typeFormat     = 0x041E
	typeBOF        = 0x0809
)

var (
	errDamaged = errors.New("it is cut short or damaged")
	errOld     = errors.New("it is older than Excel 97, or no workbook")
)

// A Sheet is a worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	Cells  []Cell // by row, then by column
}

// A Cell holds a text, or a number with all its digits. A date is its number of days since 1899-12-30.
// Rows and columns count from 0.
type Cell struct {
	Row, Column uint16
	Text        string
}

// Read gives the worksheets of a whole file.
func Read(file []byte) ([]Sheet, error) {
	stream, err := workbookStream(file)
	if err != nil {
		return nil, err
	}
	return readSheets(stream)
}

// workbookStream takes the records out of the small file system that holds them.
func workbookStream(file []byte) (stream []byte, err error) {
	defer func() { // the library trusts some of the numbers in a file
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errDamaged, cause)
		}
	}()
	const headerSize = 512
	if len(file) < headerSize {
		return nil, errDamaged
	}
	for _, at := range []int{40, 44, 64, 72} { // counts of sectors, for which the library reserves memory
		if int64(binary.LittleEndian.Uint32(file[at:])) > int64(len(file)/headerSize) {
			return nil, errDamaged
		}
	}
	entries, err := mscfb.New(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	for _, entry := range entries.File {
		if entry.Name != "Workbook" || len(entry.Path) > 0 {
			continue
		}
		if entry.Size < 0 || entry.Size > int64(len(file)) {
			return nil, errDamaged
		}
		stream = make([]byte, entry.Size)
		_, err = io.ReadFull(entry, stream)
		return stream, err
	}
	return nil, errOld
}

// readSheets reads the part that all sheets share, and then each sheet where that part says it starts.
func readSheets(stream []byte) (sheets []Sheet, err error) {
	const biff8, worksheet = 0x0600, 0
	r := &records{rest: stream}
	if !r.next() || r.kind != typeBOF || r.uint16() != biff8 {
		return nil, errOld
	}
	shared := globals{dateFormats: map[uint16]bool{}}
	var starts []int64
	for r.next() && r.kind != typeEOF {
		switch r.kind {
		case typeFilePass:
			return nil, errors.New("it has a password")
		case typeSST:
			shared.texts = r.sharedStrings()
		case typeDate1904, typeFormat, typeXF:
			shared.readStyle(r)
		case typeBoundSheet:
			if start, state, kind := r.uint32(), r.take(1)[0], r.take(1)[0]; kind == worksheet {
				starts = append(starts, int64(start))
				sheets = append(sheets, Sheet{Name: r.text(int(r.take(1)[0])), Hidden: state&3 != 0})
			}
		}
	}
	left := len(r.rest) // sheets that overlap would make a small file take long
	for i := 0; i < len(sheets) && !r.damaged; i++ {
		r.rest = stream[min(starts[i], int64(len(stream))):]
		size := len(r.rest)
		sheets[i].Cells = r.cells(&shared)
		left -= size - len(r.rest)
		r.damaged = r.damaged || left < 0
		slices.SortStableFunc(sheets[i].Cells, func(a, b Cell) int {
			return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
		})
	}
	if r.damaged {
		return nil, errDamaged
	}
	return sheets, nil
}
