// Package devicetest writes made-up files of research wearables. A sample is acceleration in g, then rotation in deg/s. A start
// is written as its own wall clock shows it. Values beyond a format's range are clipped.
package devicetest

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"time"
)

// Celsius is the temperature in every file that has one.
const Celsius = 25

func counts(value float64, bits int) int {
	limit := float64(int(1) << (bits - 1))
	return int(min(max(math.Round(value), -limit), limit-1))
}

func after(start time.Time, seconds float64) time.Time {
	_, zone := start.Zone()
	return start.UTC().Add(time.Duration(zone)*time.Second + time.Duration(math.Round(seconds*1e9)))
}

// CWA gives an Axivity file of n samples at a nominal 100 Hz, with sample i taken at start + i / trueRate. With a gyroscope it
// is an AX6's, in steps of 1/4096 g and 2000/32768 deg/s. Without, it is an AX3's, in steps of 1/256 g up to 2 g.
func CWA(start time.Time, trueRate float64, n int, gyro bool, sample func(i int) [6]float64) []byte {
	le, perBlock := binary.LittleEndian, 120
	if gyro {
		perBlock = 40
	}
	file := make([]byte, 1024+(n+perBlock-1)/perBlock*512)
	copy(file, "MD\xfc\x03")
	for first := 0; first < n; first += perBlock {
		block, count := file[1024+first/perBlock*512:][:512], min(perBlock, n-first)
		at := after(start, float64(first)/trueRate)
		fraction := int(int64(at.Nanosecond()) << 15 / 1e9)
		copy(block, "AX\xfc\x01")
		le.PutUint16(block[4:], uint16(1<<15|fraction))
		le.PutUint32(block[10:], uint32(first/perBlock))
		le.PutUint32(block[14:], uint32((at.Year()-2000)<<26|int(at.Month())<<22|at.Day()<<17|at.Hour()<<12|at.Minute()<<6|at.Second()))
		le.PutUint16(block[20:], (Celsius+50)*256/75)
		block[24], block[25] = 0x4a, 0x30
		le.PutUint16(block[26:], uint16(-(fraction * 100 >> 15))) // so that the anchor is the block's first sample
		le.PutUint16(block[28:], uint16(count))
		if gyro {
			file[4], block[25] = 0x64, 0x62
			le.PutUint16(block[18:], 4<<13|2<<10)
		}
		for i := range count {
			s := sample(first + i)
			if !gyro {
				le.PutUint32(block[30+4*i:], pack(s))
				continue
			}
			for axis := range 3 {
				le.PutUint16(block[30+12*i+2*axis:], uint16(counts(s[3+axis]*32768/2000, 16)))
				le.PutUint16(block[36+12*i+2*axis:], uint16(counts(s[axis]*4096, 16)))
			}
		}
		var sum uint16
		for i := 0; i < 510; i += 2 {
			sum += le.Uint16(block[i:])
		}
		le.PutUint16(block[510:], -sum)
	}
	return file
}

// pack gives an AX3's word: three values of 10 bits, and the least shift that holds them.
func pack(s [6]float64) uint32 {
	shift := 0
	for shift < 3 && 256*max(math.Abs(s[0]), math.Abs(s[1]), math.Abs(s[2])) > float64(int(511)<<shift) {
		shift++
	}
	word := uint32(shift) << 30
	for axis := range 3 {
		word |= uint32(counts(s[axis]*float64(int(256)>>shift), 10)&1023) << (10 * axis)
	}
	return word
}

// GT3X gives an ActiGraph file with a log.bin, in steps of 1/256 g. Sample i is at start + i / rate, and start is cut to a whole
// second. The seconds for which asleep is true have no samples; it may be nil.
func GT3X(start time.Time, rate, seconds int, asleep func(second int) bool, sample func(i int) [6]float64) []byte {
	const event, activity, sleeps, wakes = 3, 26, 8, 9
	var log, payload []byte
	first, wasAsleep := after(start, 0).Unix(), false
	for second := range seconds {
		at, isAsleep := first+int64(second), asleep != nil && asleep(second)
		if isAsleep && !wasAsleep {
			log = append(log, Record(event, at, []byte{sleeps})...)
		} else if wasAsleep && !isAsleep {
			log = append(log, Record(event, at, []byte{wakes})...)
		}
		if wasAsleep = isAsleep; isAsleep {
			continue
		}
		payload = payload[:0]
		for i := range rate {
			s := sample(second*rate + i)
			for _, value := range s[:3] {
				payload = binary.LittleEndian.AppendUint16(payload, uint16(counts(value*256, 16)))
			}
		}
		log = append(log, Record(activity, at, payload)...)
	}
	info := fmt.Sprintf("Serial Number: TAS1H00000001\r\nFirmware: 1.7.2\r\nSample Rate: %d\r\nStart Date: %d\r\n"+
		"TimeZone: 00:00:00\r\nAcceleration Scale: 256.0\r\n", rate, first*1e7+621355968000000000)
	return Zip("log.bin", string(log), "info.txt", info)
}

// Record gives one record of a log.bin, at a second since 1970.
func Record(kind byte, second int64, payload []byte) []byte {
	record := binary.LittleEndian.AppendUint32([]byte{0x1e, kind}, uint32(second))
	record = append(binary.LittleEndian.AppendUint16(record, uint16(len(payload))), payload...)
	check := byte(0xff)
	for _, b := range record {
		check ^= b
	}
	return append(record, check)
}

// Zip gives a zip of members, each as a name and then its content.
func Zip(namesAndContents ...string) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for i := 0; i+1 < len(namesAndContents); i += 2 {
		if member, err := archive.CreateHeader(&zip.FileHeader{Name: namesAndContents[i]}); err == nil {
			_, _ = member.Write([]byte(namesAndContents[i+1])) // writing to memory does not fail
		}
	}
	_ = archive.Close()
	return file.Bytes()
}

// Bin gives a GENEActiv file of n samples, in steps of 1/256 g. Unless n is a multiple of 300, its last page is cut short.
func Bin(start time.Time, rate float64, n int, sample func(i int) [6]float64) []byte {
	const perPage, gain = 300, 25600
	offsets := [3]float64{400, -300, 100}
	file := fmt.Appendf(nil, "Device Identity\r\nDevice Unique Serial Code:000001\r\nDevice Type:GENEActiv\r\n\r\n"+
		"Configuration Info\r\nMeasurement Frequency:%g Hz\r\nTime Zone:GMT +00:00\r\n\r\nCalibration Data\r\n", rate)
	for axis, offset := range offsets {
		file = fmt.Appendf(file, "%c gain:%d\r\n%[1]c offset:%[3]g\r\n", 'x'+axis, gain, offset)
	}
	file = fmt.Appendf(file, "\r\nMemory Status\r\nNumber of Pages:%d\r\n\r\n", (n+perPage-1)/perPage)
	for first := 0; first < n; first += perPage {
		at := after(start, float64(first)/rate).Round(time.Millisecond)
		file = fmt.Appendf(file, "Recorded Data\r\nDevice Unique Serial Code:000001\r\nSequence Number:%d\r\nPage Time:%s:%03d\r\n"+
			"Unassigned:\r\nTemperature:%d.0\r\nBattery voltage:4.1\r\nDevice Status:Recording\r\nMeasurement Frequency:%g\r\n",
			first/perPage, at.Format(time.DateTime), at.Nanosecond()/1e6, Celsius, rate)
		for i := first; i < min(first+perPage, n); i++ {
			s := sample(i)
			for axis, offset := range offsets {
				const digits = "0123456789ABCDEF"
				value := counts((s[axis]*gain+offset)/100, 12)
				file = append(file, digits[value>>8&15], digits[value>>4&15], digits[value&15])
			}
			file = append(file, "000"...)
		}
		file = append(file, "\r\n"...)
	}
	return file
}
