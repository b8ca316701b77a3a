package device

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

const cwaHeaderSize, cwaBlockSize, cwaDataSize = 1024, 512, 480

// An anchor says when a sample was taken. Samples are numbered from 0 across the good blocks.
type anchor struct{ sample, stamp int64 }

// A cwaBlock is a good block. Its samples get their times once an anchor lies beyond them, or their run ends.
type cwaBlock struct {
	data        [cwaDataSize]byte
	first       int64 // the number of its first sample
	count, axes int
	packed      bool
	scales      uint16
	celsius     float64
}

type cwaDecoder struct {
	content *bufio.Reader
	info    Info
	damaged int
	seen    int64 // samples in the good blocks so far

	// These describe the run: the blocks since the last break in the sequence or the clock.
	waiting  []cwaBlock // few, as an anchor lies within 2^15 samples of its block
	anchors  []anchor   // from the last one that is not after the first waiting sample
	sequence uint32
	period   float64 // nominal, in ns
}

func openCWA(content io.Reader, temperature bool) (Decoder, error) {
	d := &cwaDecoder{content: bufio.NewReaderSize(content, 1<<16), info: Info{HasTemperature: temperature}}
	header, err := d.content.Peek(cwaHeaderSize)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case len(header) == 0:
		return nil, errors.New("it is empty; expected an Axivity .cwa file; " + copyAgain)
	case len(header) < 2 || string(header[:2]) != "MD":
		return nil, errors.New(`expected an Axivity .cwa file, which starts with "MD"; choose another reader, or leave it out`)
	}
	_, _ = d.content.Discard(len(header)) // what was peeked at is there
	for d.seen == 0 {
		more, err := d.read(nil)
		if err != nil {
			return nil, err
		}
		if !more {
			return nil, fmt.Errorf("expected blocks of samples in an Axivity .cwa file, found no good one and %d damaged; %s",
				d.damaged, copyAgain)
		}
	}
	return d, nil
}

func (d *cwaDecoder) Info() Info   { return d.info }
func (d *cwaDecoder) Damaged() int { return d.damaged }
func (d *cwaDecoder) Close()       {}

func (d *cwaDecoder) Next(samples int) (Samples, error) { return gather(d.info, samples, d.step) }

func (d *cwaDecoder) step(out *Samples) (bool, error) {
	more, err := d.read(out)
	done := 0
	for ; done < len(d.waiting); done++ {
		block := &d.waiting[done]
		if block.first+int64(block.count) > d.anchors[len(d.anchors)-1].sample {
			break
		}
		d.give(out, block)
	}
	d.waiting = dropFirst(d.waiting, done)
	return more, err
}

// dropFirst takes n items off a queue. It keeps the queue's memory where that is cheap.
func dropFirst[T cwaBlock | anchor](queue []T, n int) []T {
	const few = 4
	if n == 0 || len(queue)-n > few {
		return queue[n:]
	}
	return queue[:copy(queue, queue[n:])]
}

// read takes the next block, and reports whether there was one. A run that ends there goes to out.
func (d *cwaDecoder) read(out *Samples) (bool, error) {
	raw, err := d.content.Peek(cwaBlockSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return false, err
	}
	_, _ = d.content.Discard(len(raw)) // raw holds until the next read
	if len(raw) < cwaBlockSize {
		d.damaged += min(len(raw), 1)
		d.endRun(out)
		return false, nil
	}
	if string(raw[:4]) != "AX\xfc\x01" || wordSum(raw) != 0 {
		d.damaged++
		return true, nil
	}
	return true, d.take(out, raw)
}

// wordSum adds a block's 16-bit words. Every other word is added in a 32-bit lane, which cannot overflow.
func wordSum(raw []byte) uint16 {
	const lanes = 0x0000ffff0000ffff
	var sum uint64
	for ; len(raw) >= 8; raw = raw[8:] {
		words := binary.LittleEndian.Uint64(raw)
		sum += words&lanes + words>>16&lanes
	}
	return uint16(sum + sum>>32)
}

// take adds a block with a right sum to the run, or starts a new run with it.
func (d *cwaDecoder) take(out *Samples, raw []byte) error {
	le := binary.LittleEndian
	code, layout, count := raw[24], raw[25], int(le.Uint16(raw[28:]))
	size := 0 // of a sample, in bytes
	switch layout {
	case 0x30:
		size = 4
	case 0x32, 0x62, 0x92:
		size = 2 * int(layout>>4)
	}
	if code == 0 || size == 0 {
		return fmt.Errorf("expected the blocks of an Axivity AX3 or AX6, found rate code %d and layout %#x; "+
			"export it as CSV with Axivity's OmGui, and use the csv reader", code, layout)
	}
	axes, date := int(layout>>4), int64(le.Uint32(raw[14:]))
	second, isDate := wallClock(2000+int(date>>26), int(date>>22&15), int(date>>17&31), int(date>>12&31), int(date>>6&63),
		int(date&63))
	if !isDate || count == 0 || count*size > cwaDataSize || d.seen > 0 && d.info.HasGyro != (axes > 3) {
		d.damaged++
		return nil
	}
	rate, fraction := 3200/float64(int(1)<<(15-code&15)), 0.0
	if part := le.Uint16(raw[4:]); part >= 1<<15 {
		fraction = float64(part-1<<15) / (1 << 15)
	}
	at := anchor{d.seen + int64(int16(le.Uint16(raw[26:]))) + int64(fraction*math.Floor(rate)), second + int64(fraction*1e9)}
	sequence, period := le.Uint32(raw[10:]), 1e9/rate
	if d.seen == 0 {
		d.info.Rate, d.info.HasGyro = rate, axes > 3
	} else if sequence != d.sequence+1 || period != d.period || !d.keepsTime(at) {
		d.endRun(out)
	}
	d.sequence, d.period, d.anchors = sequence, period, append(d.anchors, at)
	d.waiting = append(d.waiting, cwaBlock{
		data: [cwaDataSize]byte(raw[30:]), first: d.seen, count: count, axes: axes, packed: size == 4,
		scales: le.Uint16(raw[18:]), celsius: float64(le.Uint16(raw[20:])&1023)*75/256 - 50,
	})
	d.seen += int64(count)
	return nil
}

// keepsTime reports whether an anchor follows the last one as the nominal rate says, within 10% and two samples.
func (d *cwaDecoder) keepsTime(next anchor) bool {
	last := d.anchors[len(d.anchors)-1]
	passed, nominal := float64(next.stamp-last.stamp), float64(next.sample-last.sample)*d.period
	return passed >= 0 && nominal >= 0 && math.Abs(passed-nominal) <= 0.1*nominal+2*d.period
}

func (d *cwaDecoder) endRun(out *Samples) {
	for i := range d.waiting {
		d.give(out, &d.waiting[i])
	}
	d.waiting, d.anchors = d.waiting[:0], d.anchors[:0]
}

// give adds a block's samples to out.
func (d *cwaDecoder) give(out *Samples, block *cwaBlock) {
	d.interpolate(extend(&out.Stamps, block.count), block.first)
	if d.info.HasTemperature {
		out.addTemperature(block.count, block.celsius)
	}
	unit := 1 / float64(int(256)<<(block.scales>>13))
	if block.packed {
		x, y, z := out.extendAccel(block.count)
		y, z = y[:len(x)], z[:len(x)]
		for i := range x {
			word := binary.LittleEndian.Uint32(block.data[4*i:])
			scale := unit * float64(int32(1)<<(word>>30))
			x[i] = float64(int32(word<<22)>>22) * scale
			y[i] = float64(int32(word<<12)>>22) * scale
			z[i] = float64(int32(word<<2)>>22) * scale
		}
		return
	}
	accelAt := 0
	if d.info.HasGyro {
		accelAt = 3
		block.unpack(&out.Gyro, 0, 8000/float64(int(1)<<(block.scales>>10&7))/32768)
	}
	block.unpack(&out.Accel, accelAt, unit)
}

// unpack adds three of each sample's 16-bit values to some columns.
func (b *cwaBlock) unpack(columns *[3][]float64, from int, unit float64) {
	for axis := range columns {
		values := extend(&columns[axis], b.count)
		for i := range values {
			values[i] = float64(int16(binary.LittleEndian.Uint16(b.data[2*(i*b.axes+from+axis):]))) * unit
		}
	}
}

// interpolate times the samples from first on: between anchors along a line, and outside them at the nominal rate.
func (d *cwaDecoder) interpolate(stamps []int64, first int64) {
	for len(stamps) > 0 {
		for len(d.anchors) > 1 && d.anchors[1].sample <= first {
			d.anchors = dropFirst(d.anchors, 1)
		}
		from, period, n := d.anchors[0], d.period, int64(len(stamps))
		if first < from.sample {
			n = min(n, from.sample-first)
		} else if len(d.anchors) > 1 {
			to := d.anchors[1]
			n, period = min(n, to.sample-first), float64(to.stamp-from.stamp)/float64(to.sample-from.sample)
		}
		space(stamps[:n], from.stamp, first-from.sample, period)
		stamps, first = stamps[n:], first+n
	}
}
