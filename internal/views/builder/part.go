package builder

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"daghar/internal/run/work"
	"daghar/pipelines"
	"daghar/readers"
)

// A part is one shard's output for one dataset. Its file holds the samples as a spill file does, a partHeader and a
// partIndex as gobs, the offset of those gobs, and a CRC-32C of all that. Only the version that wrote a part reads it.

// PartsFolder is where the parts lie in an output folder, in a folder for each dataset.
const PartsFolder = "parts"

func partsDir(out, dataset string) string { return filepath.Join(out, PartsFolder, dataset) }

func partFile(out, dataset string, s work.Shard) string {
	return filepath.Join(partsDir(out, dataset), s.FileName()+".part")
}

// A partHeader says what a part was made from.
type partHeader struct {
	Terms partSettings
	Shard work.Shard
	Root  string // the path of the raw data
	Stamp string // a hash of the raw files' modification times
}

// partSettings must be equal in all parts of a dataset, or they cannot be merged.
type partSettings struct {
	Program, Recipe string
	Views           string // joined by commas
	Format          string
	Files           string // a hash of the raw files' names and sizes
}

// A partIndex is a pipelines.Index that stores each trial once; gob would repeat the trial for every window.
type partIndex struct {
	Trials []trialWindows
	Shapes []pipelines.Shape
	Files  []readers.File
	Notes  []readers.Note
	Doubts []readers.Doubt

	Calibrations []readers.Calibration
}

type trialWindows struct {
	pipelines.Trial
	Rows []int
	Ats  []int64
}

func newPartIndex(index *pipelines.Index) partIndex {
	b := partIndex{
		Shapes: index.Shapes, Files: index.Files, Notes: index.Notes, Doubts: index.Doubts, Calibrations: index.Calibrations,
	}
	for i, w := range index.Windows {
		if i == 0 || w.Trial != index.Windows[i-1].Trial {
			b.Trials = append(b.Trials, trialWindows{Trial: *w.Trial})
		}
		t := &b.Trials[len(b.Trials)-1]
		t.Rows, t.Ats = append(t.Rows, w.Row), append(t.Ats, w.At)
	}
	return b
}

// index expands the windows, and adds start, the number of values in earlier parts, to the offsets of their samples.
func (b partIndex) index(start int64) *pipelines.Index {
	index := &pipelines.Index{Shapes: b.Shapes, Files: b.Files, Notes: b.Notes, Doubts: b.Doubts, Calibrations: b.Calibrations}
	for _, t := range b.Trials {
		trial := t.Trial
		for i, row := range t.Rows {
			index.Windows = append(index.Windows, pipelines.Window{Trial: &trial, Row: row, At: start + t.Ats[i]})
		}
	}
	return index
}

const offsetSize, sumSize = 8, 4

func checksum(file *os.File, size int64) (uint32, error) {
	hash := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	_, err := io.CopyBuffer(hash, io.NewSectionReader(file, 0, size), make([]byte, 1<<20))
	return hash.Sum32(), err
}

// finishPart appends the header, the index and the trailer to a file that holds the given number of sample values.
func finishPart(file *os.File, values int64, h partHeader, index *pipelines.Index) error {
	var rest bytes.Buffer
	encoder, start := gob.NewEncoder(&rest), valueSize*values
	if err := errors.Join(encoder.Encode(h), encoder.Encode(newPartIndex(index))); err != nil {
		return err
	}
	n, err := file.WriteAt(binary.LittleEndian.AppendUint64(rest.Bytes(), uint64(start)), start)
	if err != nil {
		return err
	}
	sum, err := checksum(file, start+int64(n))
	if err == nil {
		_, err = file.WriteAt(binary.LittleEndian.AppendUint32(nil, sum), start+int64(n))
	}
	return errors.Join(err, file.Sync())
}

// A part is an open part file.
type part struct {
	partHeader
	file    *os.File
	values  int64
	decoder *gob.Decoder // positioned at the partIndex
}

var errDamaged = errors.New("damaged")

// openPart opens a part file and reads its header. With check, it first verifies the checksum of the whole file.
func openPart(path string, check bool) (p part, err error) {
	if p.file, err = os.Open(path); err != nil {
		return p, err
	}
	if err := p.readHeader(check); err != nil {
		return p, errors.Join(err, p.file.Close())
	}
	return p, nil
}

func (p *part) readHeader(check bool) error {
	var trailer [offsetSize + sumSize]byte
	size, err := p.file.Seek(-int64(len(trailer)), io.SeekEnd)
	if _, short := io.ReadFull(p.file, trailer[:]); err != nil || short != nil {
		return errDamaged
	}
	if check {
		sum, err := checksum(p.file, size+offsetSize)
		if err != nil || sum != binary.LittleEndian.Uint32(trailer[offsetSize:]) {
			return errDamaged
		}
	}
	start := int64(min(binary.LittleEndian.Uint64(trailer[:]), uint64(size)))
	p.values, p.decoder = start/valueSize, gob.NewDecoder(bufio.NewReader(io.NewSectionReader(p.file, start, size-start)))
	if p.decoder.Decode(&p.partHeader) != nil {
		return errDamaged
	}
	return nil
}
