package device

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zip"

	"daghar/internal/files/spill"
	"daghar/internal/files/unzip"
)

// The types of the records of log.bin that are read.
const (
	packedYXZ  = 0
	parameters = 21
	wordsXYZ   = 26
	packedXYZ  = 27
)

type gt3xDecoder struct {
	info    Info
	archive spill.File
	scale   float64 // counts in a g
	turned  bool    // the stored x and y are the true -y and x
	damaged int

	// The older layout is one stream, activity.bin.
	stream       *bufio.Reader
	start, given int64 // ns since 1970, and samples

	// The newer layout is records, log.bin. They may be in any order, so all are put aside before the first is given.
	log     *logScanner // nil once all are put aside
	records recordSorter
}

func openGT3X(content io.Reader) (Decoder, error) {
	d := &gt3xDecoder{}
	if err := d.open(content); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

func (d *gt3xDecoder) Info() Info   { return d.info }
func (d *gt3xDecoder) Damaged() int { return d.damaged }

func (d *gt3xDecoder) Close() {
	d.archive.Close()
	d.records.file.Close()
}

func (d *gt3xDecoder) Next(samples int) (Samples, error) {
	if d.stream != nil {
		return gather(d.info, samples, d.stepStream)
	}
	for d.log != nil {
		if err := d.scan(); err != nil {
			return Samples{}, err
		}
	}
	return gather(d.info, samples, d.stepLog)
}

// members copies the zip, whose directory is at its end, and lists it by name.
func (d *gt3xDecoder) members(content io.Reader) (map[string]*zip.File, error) {
	const most = 1000
	if _, err := io.Copy(&d.archive, content); err != nil {
		return nil, err
	}
	if d.archive.Size() == 0 {
		return nil, errors.New("it is empty; expected an ActiGraph .gt3x file; " + copyAgain)
	}
	archive, err := unzip.Open(d.archive.From(0), d.archive.Size(), most)
	if err != nil {
		return nil, fmt.Errorf("expected an ActiGraph .gt3x file, which is a whole zip (%s); %s", err.Error(), copyAgain)
	}
	members := map[string]*zip.File{}
	for _, member := range archive.File {
		members[member.Name] = member
	}
	return members, nil
}

func (d *gt3xDecoder) open(content io.Reader) error {
	members, err := d.members(content)
	if err != nil {
		return err
	}
	data, hasLog := members["log.bin"]
	if !hasLog {
		data = members["activity.bin"]
	}
	if data == nil || members["info.txt"] == nil {
		return errors.New("expected an ActiGraph .gt3x file, which holds info.txt and either log.bin or activity.bin; " + copyAgain)
	}
	header, err := readInfo(members["info.txt"])
	if err != nil {
		return err
	}
	if err := checkCalibrated(members["calibration.json"]); err != nil {
		return err
	}
	if d.info.Rate, err = rateOf(header, "Sample Rate"); err != nil {
		return err
	}
	d.info.Offset, d.info.HasOffset = utcOffset(header["TimeZone"])
	// The records of a device that never moves shrink less than this, as each has its own time.
	const anyway, mostRatio = 64 << 20, 300
	samples, err := openMember(data, anyway+mostRatio*uint64(d.archive.Size()))
	if err != nil {
		return err
	}
	if hasLog { // which is read to its end, and so to its checksum, before the first sample is given
		return d.openLog(samples, header)
	}
	if err := unzip.Verify(data); err != nil {
		return damagedMember(data.Name, err)
	}
	return d.openStream(samples, header)
}

// openMember refuses a member of more than some bytes. The zip library holds a member to the size that it states.
func openMember(member *zip.File, most uint64) (io.Reader, error) {
	if err := unzip.Check(member); err != nil {
		return nil, fmt.Errorf("its %s %w; %s", member.Name, err, copyAgain)
	}
	if member.UncompressedSize64 > most {
		return nil, fmt.Errorf("its %s claims %d bytes, expected at most %d; %s", member.Name, member.UncompressedSize64, most,
			copyAgain)
	}
	content, err := member.Open()
	if err != nil {
		return nil, damagedMember(member.Name, err)
	}
	return content, nil
}

func damagedMember(name string, err error) error {
	return fmt.Errorf("its %s cannot be unpacked (%s); %s", name, err.Error(), copyAgain)
}

func readText(member *zip.File) ([]byte, error) {
	content, err := openMember(member, 1<<20)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(content)
	if err != nil {
		return nil, damagedMember(member.Name, err)
	}
	return bytes.TrimPrefix(text, []byte("\ufeff")), nil
}

func readInfo(member *zip.File) (map[string]string, error) {
	text, err := readText(member)
	header := map[string]string{}
	for line := range strings.Lines(string(text)) {
		key, value, _ := strings.Cut(line, ":")
		header[key] = strings.Trim(value, padding)
	}
	return header, err
}

func checkCalibrated(member *zip.File) error {
	if member == nil {
		return nil
	}
	text, err := readText(member)
	if err != nil {
		return err
	}
	calibration := struct{ IsCalibrated bool }{true}
	if err := json.Unmarshal(text, &calibration); err != nil {
		return damagedMember(member.Name, err)
	}
	if !calibration.IsCalibrated {
		return errors.New("expected calibrated samples, but its calibration.json says that they are not; " +
			"export it as CSV with ActiGraph's software, and use the csv reader")
	}
	return nil
}

func (d *gt3xDecoder) openStream(samples io.Reader, header map[string]string) error {
	const ticksIn1970, ticksIn2200, tick = 621355968000000000, 693937152000000000, 100 // a tick in ns
	ticks, err := strconv.ParseInt(header["Start Date"], 10, 64)
	if err != nil || ticks < ticksIn1970 || ticks > ticksIn2200 {
		return fmt.Errorf("expected a Start Date in ticks in its info.txt, found %.40q; %s", header["Start Date"], copyAgain)
	}
	d.stream, d.start, d.scale = bufio.NewReaderSize(samples, 1<<16), (ticks-ticksIn1970)*tick, 341
	const oneSample = 5 // bytes
	if _, err = d.stream.Peek(oneSample); errors.Is(err, io.EOF) {
		return errors.New("expected samples in its activity.bin, found none; " + copyAgain)
	} else if err != nil {
		return damagedMember("activity.bin", err)
	}
	return nil
}

func (d *gt3xDecoder) stepStream(out *Samples) (bool, error) {
	const pairs, pairSize = 128, 9 // two samples end on a whole byte
	data, err := d.stream.Peek(pairs * pairSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return false, damagedMember("activity.bin", err)
	}
	_, _ = d.stream.Discard(len(data)) // data holds until the next read
	n := d.give(out, packedYXZ, data)
	space(extend(&out.Stamps, n), d.start, d.given, 1e9/d.info.Rate)
	d.given += int64(n)
	return err == nil, nil
}

func (d *gt3xDecoder) openLog(samples io.Reader, header map[string]string) error {
	family := header["Serial Number"]
	family = family[:min(len(family), 3)]
	if d.scale, _ = number(header["Acceleration Scale"]); d.scale < 1 {
		d.scale = map[string]float64{"NEO": 341, "CLE": 341, "MRA": 341, "MOS": 256, "TAS": 256}[family]
	}
	d.turned = family == "MOS" && header["Firmware"] == "1.6.0"
	d.log = &logScanner{content: samples}
	for d.log != nil && (len(d.records.runs) == 0 || d.scale == 0) {
		if err := d.scan(); err != nil {
			return err
		}
	}
	if len(d.records.runs) == 0 {
		return fmt.Errorf("expected raw samples in its log.bin, found no good record of them and %d damaged; %s",
			d.damaged, copyAgain)
	}
	if d.scale == 0 {
		return errors.New("expected an Acceleration Scale in its info.txt or log.bin; " +
			"export it as CSV with ActiGraph's software, and use the csv reader")
	}
	return nil
}

// scan takes the next record of log.bin.
func (d *gt3xDecoder) scan() error {
	r, err := d.log.next()
	d.damaged = d.log.damaged
	switch {
	case err != nil:
		return damagedMember("log.bin", err)
	case r == nil:
		d.log = nil
		return d.records.rewind()
	case r.kind() == parameters:
		const scaleKey, entrySize = 55 << 16, 8 // the key follows its space, which is 0
		for entry := r.payload(); len(entry) >= entrySize; entry = entry[entrySize:] {
			value := int32(binary.LittleEndian.Uint32(entry[4:]))
			if exponent := value >> 24; binary.LittleEndian.Uint32(entry) == scaleKey && value<<8 > 0 && exponent > 0 && exponent < 32 {
				d.scale = float64(value&0xffffff) * float64(int64(1)<<exponent) / (1 << 23)
			}
		}
	case samplesIn(r.kind(), r.payload()) > 0:
		return d.records.add(r)
	}
	return nil
}

func (d *gt3xDecoder) stepLog(out *Samples) (bool, error) {
	r, err := d.records.next()
	if err != nil || r == nil {
		return false, err
	}
	n := d.give(out, r.kind(), r.payload())
	space(extend(&out.Stamps, n), int64(r.second())*1e9, 0, 1e9/d.info.Rate)
	return true, nil
}

func samplesIn(kind byte, payload []byte) int {
	switch kind {
	case packedYXZ, packedXYZ:
		return 2 * len(payload) / 9
	case wordsXYZ:
		return len(payload) / 6
	}
	return 0
}

// give adds the acceleration in a payload to out, and counts its samples.
func (d *gt3xDecoder) give(out *Samples, kind byte, payload []byte) int {
	x, y, z := out.extendAccel(samplesIn(kind, payload))
	stored := [3][]float64{x, y, z}
	if (kind == packedYXZ) != d.turned {
		stored = [3][]float64{y, x, z}
	}
	for axis, values := range stored {
		for i := range values {
			if kind == wordsXYZ {
				values[i] = float64(int16(binary.LittleEndian.Uint16(payload[6*i+2*axis:]))) / d.scale
			} else {
				values[i] = twelveBits(payload, 3*i+axis) / d.scale
			}
		}
	}
	if d.turned {
		for i := range y {
			y[i] = 0 - y[i]
		}
	}
	return len(x)
}
