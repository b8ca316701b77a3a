package device

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

const (
	binMark, pageMark         = "Device Identity", "Recorded Data"
	rateKey, zoneKey          = "Measurement Frequency", "Time Zone"
	pageSamples, sampleDigits = 300, 12
)

// A page is what has been read of one.
type page struct {
	data    [pageSamples * sampleDigits / 2]byte
	count   int // whole samples in data
	stamp   int64
	celsius float64 // the last that this page or an earlier one gave
	isTimed bool
	rate    float64 // in Hz, as the page states it; 0 if it states none
}

type binDecoder struct {
	content      *bufio.Reader
	info         Info
	gain, offset [3]float64
	damaged      int
	page, next   page    // good and not yet given, if they have samples
	rate         float64 // of the samples of page, in Hz
	refuted      float64 // the last rate that a page stated and that its time showed to be wrong
	atEnd        bool
}

func openBin(content io.Reader, temperature bool) (Decoder, error) {
	d := &binDecoder{content: bufio.NewReaderSize(content, 1<<16), info: Info{HasTemperature: temperature}}
	d.next.celsius = math.NaN()
	top, err := d.content.Peek(len(binMark))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case len(top) == 0:
		return nil, errors.New("it is empty; expected a GENEActiv .bin file; " + copyAgain)
	case string(top) != binMark:
		return nil, fmt.Errorf("expected a GENEActiv .bin file, which starts with %q; choose another reader, or leave it out",
			binMark)
	}
	if err := d.readHeader(); err != nil {
		return nil, err
	}
	if err := d.findPage(); err != nil {
		return nil, err
	}
	if err := d.turnPage(); err != nil {
		return nil, err
	}
	d.info.Rate = d.rate
	if d.page.count == 0 {
		return nil, fmt.Errorf("expected pages of samples in a GENEActiv .bin file, found no good one and %d damaged; %s",
			d.damaged, copyAgain)
	}
	return d, nil
}

func (d *binDecoder) Info() Info   { return d.info }
func (d *binDecoder) Damaged() int { return d.damaged }
func (d *binDecoder) Close()       {}

func (d *binDecoder) Next(samples int) (Samples, error) { return gather(d.info, samples, d.step) }

// eachLine visits the lines up to the start of the next page, which may follow a cut line. A very long line comes in parts.
func (d *binDecoder) eachLine(visit func(line []byte)) error {
	for !d.atEnd {
		line, err := d.content.ReadSlice('\n')
		if d.atEnd = errors.Is(err, io.EOF); err != nil && !d.atEnd && !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
		line, isLast := bytes.CutSuffix(bytes.TrimRight(line, padding), []byte(pageMark))
		if visit(line); isLast {
			break
		}
	}
	return nil
}

func (d *binDecoder) readHeader() error {
	header := map[string]string{
		rateKey: "", zoneKey: "", "x gain": "", "y gain": "", "z gain": "", "x offset": "", "y offset": "", "z offset": "",
	}
	err := d.eachLine(func(line []byte) {
		key, value, _ := strings.Cut(string(line), ":")
		if _, isWanted := header[key]; isWanted {
			header[key] = value
		}
	})
	if err != nil {
		return err
	}
	for i, axis := range []string{"x", "y", "z"} {
		var hasOffset bool
		d.gain[i], _ = number(header[axis+" gain"])
		if d.offset[i], hasOffset = number(header[axis+" offset"]); !hasOffset || math.Abs(d.gain[i]) < 1 {
			return fmt.Errorf("expected the %s gain and offset in the header of a GENEActiv .bin file; %s", axis, copyAgain)
		}
	}
	d.info.Offset, d.info.HasOffset = utcOffset(header[zoneKey])
	d.rate, err = rateOf(header, rateKey)
	return err
}

// turnPage makes the next page the current one, and settles its rate.
func (d *binDecoder) turnPage() error {
	d.page, d.next.count = d.next, 0
	if err := d.findPage(); err != nil {
		return err
	}
	// The header may name another rate than the device used, so a page's own rate holds. But no checksum guards that either,
	// and so the rate stays as it was if the next page starts where that rate would have it.
	stated := d.page.rate
	switch {
	case stated == 0 || stated == d.rate:
	case d.next.count > 0 && d.misfit(d.rate) < min(d.misfit(stated), mostDrift):
		d.refuted = stated
	case d.next.count > 0 && d.misfit(stated) < mostDrift, stated != d.refuted:
		d.rate = stated
	}
	return nil
}

// mostDrift is the share by which a page may outlast its nominal length. The device's rates lie at least 14% apart.
const mostDrift = 0.05

// misfit returns the share by which the time from the current page to the next differs from a whole page at a rate.
func (d *binDecoder) misfit(rate float64) float64 {
	seconds := float64(d.next.stamp-d.page.stamp) / 1e9
	return math.Abs(float64(seconds*rate)/pageSamples - 1)
}

// findPage reads on until the next page has a time and samples, or the file ends.
func (d *binDecoder) findPage() error {
	for d.next.count == 0 && !d.atEnd {
		d.next.isTimed, d.next.rate = false, 0
		if err := d.eachLine(d.readLine); err != nil {
			return err
		}
		if !d.next.isTimed {
			d.next.count = 0
		}
		if d.next.count < pageSamples {
			d.damaged++
		}
	}
	return nil
}

// readLine takes one line of a page. The page ends with its samples: what follows belongs to one that lost its first line.
func (d *binDecoder) readLine(line []byte) {
	p := &d.next
	rate, isRate := bytes.CutPrefix(line, []byte(rateKey+":"))
	stamp, isStamp := bytes.CutPrefix(line, []byte("Page Time:"))
	celsius, isCelsius := bytes.CutPrefix(line, []byte("Temperature:"))
	switch {
	case p.count > 0:
		if isStamp {
			d.damaged++
		}
	case isStamp:
		p.stamp, p.isTimed = pageTime(string(stamp))
	case isRate:
		p.rate, _ = parseRate(string(rate))
	case isCelsius:
		if value, ok := number(string(celsius)); ok {
			p.celsius = value
		}
	default:
		digits := min(len(line), pageSamples*sampleDigits) / sampleDigits * sampleDigits
		n, _ := hex.Decode(p.data[:], line[:digits]) // it stops at a foreign character
		p.count = 2 * n / sampleDigits
	}
}

// pageTime reads a time such as 2013-05-30 10:12:54:500.
func pageTime(text string) (int64, bool) {
	var parts [7]int
	words := strings.FieldsFunc(text, func(r rune) bool { return r == '-' || r == ' ' || r == ':' })
	if len(words) != len(parts) {
		return 0, false
	}
	for i, word := range words {
		var err error
		if parts[i], err = strconv.Atoi(word); err != nil {
			return 0, false
		}
	}
	second, ok := wallClock(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5])
	return second + int64(parts[6])*1e6, ok && parts[6] <= 1000
}

func (d *binDecoder) step(out *Samples) (bool, error) {
	p := &d.page
	if p.count == 0 {
		return false, nil
	}
	space(extend(&out.Stamps, p.count), p.stamp, 0, 1e9/d.rate)
	for axis := range out.Accel {
		values := extend(&out.Accel[axis], p.count)
		for i := range values {
			values[i] = (100*twelveBits(p.data[:], 4*i+axis) - d.offset[axis]) / d.gain[axis]
		}
	}
	if d.info.HasTemperature {
		out.addTemperature(p.count, p.celsius)
	}
	return true, d.turnPage()
}
