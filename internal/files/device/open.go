package device

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Open reads a file up to its first good block. Temperature is given only if it is asked for.
func Open(kind Kind, content io.Reader, temperature bool) (Decoder, error) {
	switch kind {
	case Axivity:
		return openCWA(content, temperature)
	case ActiGraph:
		return openGT3X(content)
	case GENEActiv:
		return openBin(content, temperature)
	}
	return nil, fmt.Errorf("%q is no kind of device file; use %s, %s or %s", kind, Axivity, ActiGraph, GENEActiv)
}

// KindOf knows a file by its first 2 KiB or less. It gives "" for a file of no kind.
func KindOf(top []byte) Kind {
	const nameSizeAt, nameAt = 26, 30 // in the header of a zip's member
	switch {
	case bytes.HasPrefix(top, []byte("MD\xfc\x03")): // the tag, and the length of the rest of the header
		return Axivity
	case bytes.HasPrefix(top, []byte(binMark)):
		return GENEActiv
	case bytes.HasPrefix(top, []byte("PK\x03\x04")) && len(top) >= nameAt:
		name := top[nameAt:min(len(top), nameAt+int(binary.LittleEndian.Uint16(top[nameSizeAt:])))]
		switch string(name) {
		case "info.txt", "log.bin", "activity.bin", "lux.bin", "epoch.bin", "battery.bin", "eeprom.bin", "calibration.json",
			"log.txt", "gt3xplus.ico":
			return ActiGraph
		case "autorun.inf": // the older layout is a copy of the device's disk, and the icon comes next
			if bytes.Contains(top, []byte("gt3xplus.ico")) {
				return ActiGraph
			}
		}
	}
	return ""
}

// copyAgain is the remedy for a file that is of the right kind, but of no use.
const copyAgain = "download it from the device again, or leave it out"

// gather calls step, which adds a few samples and reports whether the file goes on, until there are enough.
func gather(info Info, samples int, step func(*Samples) (bool, error)) (Samples, error) {
	const mostAhead, spare = 1 << 20, 512 // samples; the last step overshoots
	room := min(max(samples, 1), mostAhead) + spare
	out := Samples{Stamps: make([]int64, 0, room)}
	for axis := range out.Accel {
		out.Accel[axis] = make([]float64, 0, room)
		if info.HasGyro {
			out.Gyro[axis] = make([]float64, 0, room)
		}
	}
	if info.HasTemperature {
		out.Temperature = make([]float64, 0, room)
	}
	for more := true; more && len(out.Stamps) < max(samples, 1); {
		var err error
		if more, err = step(&out); err != nil {
			return Samples{}, err
		}
	}
	return out, nil
}

// extend lengthens a column by n values, and gives those.
func extend[T int64 | float64](column *[]T, n int) []T {
	old := len(*column)
	*column = slices.Grow(*column, n)[:old+n]
	return (*column)[old:]
}

func (s *Samples) extendAccel(n int) (x, y, z []float64) {
	return extend(&s.Accel[0], n), extend(&s.Accel[1], n), extend(&s.Accel[2], n)
}

func (s *Samples) addTemperature(n int, celsius float64) {
	values := extend(&s.Temperature, n)
	for i := range values {
		values[i] = celsius
	}
}

// space gives evenly spaced times to the samples that are numbered from first on. Sample 0 is at origin; period is in ns.
func space(stamps []int64, origin, first int64, period float64) {
	for i := range stamps {
		stamps[i] = origin + int64(float64(first+int64(i))*period)
	}
}

// wallClock gives the nanoseconds since 1970 of a date, if there is such a date.
func wallClock(year, month, day, hour, minute, second int) (int64, bool) {
	const firstYear, lastYear = 1900, 2200
	date := time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC)
	_, m, d := date.Date()
	return date.UnixNano(), year >= firstYear && year <= lastYear && int(m) == month && d == day &&
		min(hour, minute, second) >= 0 && hour < 24 && minute < 60 && second < 60
}

// number reads the first word of a header's value, which may have a decimal comma. It refuses what no device writes.
func number(text string) (float64, bool) {
	const largest = 1e9
	word, _, _ := strings.Cut(strings.Trim(text, padding), " ")
	value, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
	if err != nil || !(value > -largest && value < largest) {
		return 0, false
	}
	return value, true
}

// padding may surround a header's value.
const padding = " \t\r\n\x00"

// No device samples more slowly or quickly than this, in Hz.
const lowestRate, highestRate = 1, 10_000

func parseRate(text string) (float64, bool) {
	rate, _ := number(text)
	if rate < lowestRate || rate > highestRate {
		return 0, false
	}
	return rate, true
}

// rateOf reads the rate under a header's key.
func rateOf(header map[string]string, key string) (float64, error) {
	rate, ok := parseRate(header[key])
	if !ok {
		return 0, fmt.Errorf("expected a %s of %d to %d Hz in its header, found %.40q; %s",
			key, lowestRate, highestRate, header[key], copyAgain)
	}
	return rate, nil
}

var offsetPattern = regexp.MustCompile(`^(?:GMT|UTC)? *([+-]?) *(\d\d?)(?::([0-5]\d)(?::00)?)?$`)

// utcOffset reads a header's time zone, such as -05:00:00 or GMT +01:00, as seconds east of UTC.
func utcOffset(text string) (seconds int, ok bool) {
	const farthest = 14 * 3600 // no zone lies farther from UTC
	text = strings.Trim(text, padding)
	if text == "GMT" || text == "UTC" {
		return 0, true
	}
	parts := offsetPattern.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	hours, _ := strconv.Atoi(parts[2])
	minutes, _ := strconv.Atoi(parts[3]) // 0 if there are none
	seconds = 3600*hours + 60*minutes
	if seconds > farthest {
		return 0, false
	}
	if parts[1] == "-" {
		return -seconds, true
	}
	return seconds, true
}

// twelveBits gives value i of a stream of signed 12-bit values, high bits first.
func twelveBits(data []byte, i int) float64 {
	return float64(int16(binary.BigEndian.Uint16(data[3*i/2:])<<(4*(i&1))) >> 4)
}
