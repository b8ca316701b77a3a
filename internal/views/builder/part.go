package builder

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"

	"daghar/internal/ingest/record"
	"daghar/internal/run/work"
	"daghar/internal/views/pipeline"
)

// A part is one shard's output for one dataset. Its file holds the samples as a spill file does; as gobs, a
// partHeader, a partIndex and blocks of windows; the offset of those gobs; and a CRC-32C of all that.
// Only the version that wrote a part reads it.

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
	Layout          int // of the part's file
	Program, Recipe string
	Views           string // joined by commas
	Format          string
	Files           string // a hash of the raw files' names and sizes
}

// partLayout rises whenever the file of a part changes.
const partLayout = 3

// A partIndex is a pipeline.Index without its windows, which follow it in so many blocks.
type partIndex struct {
	Index  pipeline.Index
	Blocks int
}

// A block of windows stores each trial once; gob would repeat the trial for every window.
type windowBlock []trialWindows

type trialWindows struct {
	Trial  *pipeline.Trial
	Rows   []int
	Ats    []int64
	Clocks []record.Moment // nil if the windows tell no date
}

const windowsInBlock = 1 << 14

func blockOf(windows []pipeline.Window) (b windowBlock) {
	for i, w := range windows {
		if i == 0 || w.Trial != windows[i-1].Trial {
			b = append(b, trialWindows{Trial: w.Trial})
		}
		t := &b[len(b)-1]
		t.Rows, t.Ats = append(t.Rows, w.Row), append(t.Ats, w.At)
		if w.Clock != (record.Moment{}) {
			t.Clocks = append(t.Clocks, w.Clock)
		}
	}
	return b
}

const offsetSize, sumSize = 8, 4

func checksum(file *os.File, size int64) (uint32, error) {
	hash := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	_, err := io.CopyBuffer(hash, io.NewSectionReader(file, 0, size), make([]byte, 1<<20))
	return hash.Sum32(), err
}

// finishPart appends the header, the index and the trailer to a file that holds the given number of sample values.
func finishPart(file *os.File, values int64, h partHeader, index *pipeline.Index) error {
	start, rest := valueSize*values, partIndex{*index, (len(index.Windows) + windowsInBlock - 1) / windowsInBlock}
	if _, err := file.Seek(start, io.SeekStart); err != nil {
		return err
	}
	rest.Index.Windows = nil
	encoder := gob.NewEncoder(file)
	err := errors.Join(encoder.Encode(h), encoder.Encode(rest))
	for windows := range slices.Chunk(index.Windows, windowsInBlock) {
		err = cmp.Or(err, encoder.Encode(blockOf(windows)))
	}
	if err = cmp.Or(err, binary.Write(file, binary.LittleEndian, start)); err != nil {
		return err
	}
	size, err := file.Seek(0, io.SeekCurrent)
	sum, sumErr := checksum(file, size)
	return cmp.Or(err, sumErr, binary.Write(file, binary.LittleEndian, sum), file.Sync())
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
