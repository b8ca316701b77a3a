package device_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"daghar/internal/files/device"
	"daghar/internal/files/device/devicetest"
)

const (
	unixStart = 1_700_000_000
	info      = "\ufeffSample Rate: 30\nSerial Number: NEO1\nStart Date: 638355968000000000\n" // starts at unixStart
	yxz       = "\x00\x60\x08\xeb\xd0"                                                         // y = 6, x = 8, z = -323
	coarse    = 1.0 / 128                                                                      // g or more: the largest rounding
)

func start() time.Time { return time.Unix(unixStart, 0).UTC() }

// noise gives the same values for the same sample, up to 4 g and 400 deg/s.
func noise(i int) (s [6]float64) {
	random := rand.NewPCG(1, uint64(i))
	for axis := range s {
		s[axis] = (float64(random.Uint64()%8000)/1000 - 4) * float64(1+axis/3*99)
	}
	return s
}

func decode(kind device.Kind, content io.Reader) (all device.Samples, damaged int, err error) {
	d, err := device.Open(kind, content, true)
	if err != nil {
		return all, 0, err
	}
	defer d.Close()
	for {
		s, err := d.Next(1000)
		if err != nil || len(s.Stamps) == 0 {
			return all, d.Damaged(), err
		}
		all.Stamps, all.Temperature = append(all.Stamps, s.Stamps...), append(all.Temperature, s.Temperature...)
		for axis := range 3 {
			all.Accel[axis], all.Gyro[axis] = append(all.Accel[axis], s.Accel[axis]...), append(all.Gyro[axis], s.Gyro[axis]...)
		}
	}
}

func changed(file []byte, at int, text string) []byte {
	file = slices.Clone(file)
	copy(file[at:], text)
	return file
}

// withCount gives a .cwa whose first block claims so many samples, and has a right sum.
func withCount(file []byte, count uint16) []byte {
	le, file := binary.LittleEndian, slices.Clone(file)
	le.PutUint16(file[1534:], le.Uint16(file[1534:])+le.Uint16(file[1052:])-count)
	le.PutUint16(file[1052:], count)
	return file
}

func TestGoodSamplesComeAtTheirTrueTimes(t *testing.T) {
	cwa, bin := devicetest.CWA(start(), 98.8, 1200, false, noise), devicetest.Bin(start(), 85.7, 900, noise)
	gt3x := devicetest.GT3X(start(), 30, 20, func(second int) bool { return second/5%2 == 1 }, noise)
	for name, c := range map[string]struct {
		file    []byte
		rate    float64
		kept    [][2]int // from and before
		damaged int
	}{
		"an hour 1.2% slow": {devicetest.CWA(start(), 98.8, 355_680, false, noise), 98.8, [][2]int{{0, 355_680}}, 0},
		"gyroscope":         {devicetest.CWA(start(), 101, 1010, true, noise), 101, [][2]int{{0, 1010}}, 0},
		"cut block":         {cwa[:len(cwa)-100], 98.8, [][2]int{{0, 1080}}, 1},
		"bad first block":   {changed(cwa, 1100, "bad"), 98.8, [][2]int{{120, 1200}}, 1},
		"bad fourth block":  {changed(cwa, 2560, "ZZ"), 98.8, [][2]int{{0, 360}, {480, 1200}}, 1},
		"huge block":        {withCount(cwa, 65535), 98.8, [][2]int{{120, 1200}}, 1},
		"idle sleep":        {gt3x, 30, [][2]int{{0, 150}, {300, 450}}, 0},
		"pages":             {bin, 85.7, [][2]int{{0, 900}}, 0},
		"cut page":          {bin[:len(bin)-20], 85.7, [][2]int{{0, 898}}, 1},
		"foreign digit":     {changed(bin, len(bin)-20, "?"), 85.7, [][2]int{{0, 898}}, 1},
		"bad page time":     {bytes.Replace(bin, []byte("2023-11"), []byte("2023-13"), 1), 85.7, [][2]int{{300, 900}}, 1},
		"billions of pages": {bytes.Replace(bin, []byte("Pages:3"), []byte("Pages:9000000000"), 1), 85.7, [][2]int{{0, 900}}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			kind := device.KindOf(c.file[:min(len(c.file), 2048)])
			got, damaged, err := decode(kind, bytes.NewReader(c.file))
			var numbers []int
			var slack []float64 // s
			for _, span := range c.kept {
				for i := span[0]; i < span[1]; i++ {
					numbers, slack = append(numbers, i), append(slack, 0.001)
					if kind == device.Axivity && span[1]-i <= 120 {
						slack[len(slack)-1] = 0.016 // after a run's last anchor, only the nominal rate is known
					}
				}
			}
			if err != nil || damaged != c.damaged || len(got.Stamps) != len(numbers) {
				t.Fatalf("%d samples, %d damaged, %v; want %d and %d", len(got.Stamps), damaged, err, len(numbers), c.damaged)
			}
			for row, i := range numbers {
				if off := float64(got.Stamps[row]-unixStart*1e9)/1e9 - float64(i)/c.rate; math.Abs(off) > slack[row] {
					t.Fatalf("sample %d is off by %g s", i, off)
				}
				checkValues(t, got, row, noise(i))
			}
			if (got.Gyro[0] != nil) != (name == "gyroscope") || (got.Temperature == nil) != (kind == device.ActiGraph) {
				t.Errorf("%d of the gyroscope and %d temperatures", len(got.Gyro[0]), len(got.Temperature))
			}
		})
	}
}

func checkValues(t *testing.T, got device.Samples, row int, want [6]float64) {
	for axis := range 3 {
		if math.Abs(got.Accel[axis][row]-want[axis]) > coarse ||
			got.Gyro[0] != nil && math.Abs(got.Gyro[axis][row]-want[3+axis]) > 0.04 ||
			got.Temperature != nil && got.Temperature[row] != devicetest.Celsius {
			t.Fatalf("row %d differs from %v on axis %d", row, want, axis)
		}
	}
}

func record(kind byte, second int64, payload string) string {
	return string(devicetest.Record(kind, unixStart+second, []byte(payload)))
}

func TestLayoutsOfGT3X(t *testing.T) {
	one, two := record(0, 0, yxz), record(0, 1, yxz)
	other := record(26, 1, "\x01\x00\x02\x00\x03\x00")
	for name, c := range map[string]struct {
		member, data, info string
		stamps             []int64    // ns from the start
		last               [3]float64 // g
		damaged            int
	}{
		"older": {"activity.bin", "\x00\x00\x00\x00\x00\x06\x00\x8e\xbd\x11", "", []int64{0, 33_333_333},
			[3]float64{8. / 341, 6. / 341, -323. / 341}, 0},
		"zeros and USB": {"log.bin", "\x00" + one + "\x00\x00" + record(0, 1, "U"), "", []int64{0},
			[3]float64{8. / 341, 6. / 341, -323. / 341}, 0},
		"scale in the log": {"log.bin", record(21, 0, "\x00\x00\x37\x00\x00\x00\x40\x09") + record(27, 0, yxz),
			"Acceleration Scale: 100", []int64{0}, [3]float64{6. / 256, 8. / 256, -323. / 256}, 0},
		"order and repeats": {"log.bin", two + two + one + other, "Acceleration Scale: 2,0", []int64{0, 1e9},
			[3]float64{0.5, 1, 1.5}, 0},
		"bad and cut": {"log.bin", "\x1e\x00\x00\x00\x00\x00\xff\xff" + one[:10] + other + two[:5], "Acceleration Scale: 1",
			[]int64{1e9}, [3]float64{1, 2, 3}, 2},
		"turned": {"log.bin", other, "Serial Number: MOS2\nFirmware: 1.6.0", []int64{1e9},
			[3]float64{2. / 256, -1. / 256, 3. / 256}, 0},
	} {
		got, damaged, err := decode(device.ActiGraph, bytes.NewReader(devicetest.Zip(c.member, c.data, "info.txt", info+c.info)))
		for i := range got.Stamps {
			got.Stamps[i] -= unixStart * 1e9
		}
		if err != nil || damaged != c.damaged || !slices.Equal(got.Stamps, c.stamps) {
			t.Errorf("%s: times %v, %d damaged, %v", name, got.Stamps, damaged, err)
		} else if i := len(c.stamps) - 1; [3]float64{got.Accel[0][i], got.Accel[1][i], got.Accel[2][i]} != c.last {
			t.Errorf("%s: %v, want %v last", name, got.Accel, c.last)
		}
	}
}

func TestLongLogIsReadWhole(t *testing.T) {
	got, damaged, err := decode(device.ActiGraph, bytes.NewReader(devicetest.GT3X(start(), 100, 2000, nil, noise)))
	if err != nil || damaged != 0 || len(got.Stamps) != 200_000 {
		t.Fatalf("%d samples, %d damaged, %v", len(got.Stamps), damaged, err)
	}
	checkValues(t, got, 199_999, noise(199_999))
}

func TestRefusalsSayWhatWasExpected(t *testing.T) {
	gt3x, log := devicetest.GT3X(start(), 30, 2, nil, noise), record(0, 0, yxz)
	const sizeAt = 24 // in an entry of a zip's directory
	for _, c := range []struct {
		kind device.Kind
		file []byte
		want string
	}{
		{device.Axivity, nil, "empty"},
		{device.ActiGraph, nil, "empty"},
		{device.GENEActiv, nil, "empty"},
		{device.Axivity, gt3x, `"MD"`},
		{device.GENEActiv, gt3x, "Device Identity"},
		{device.ActiGraph, gt3x[:len(gt3x)/2], "whole zip"},
		{device.Axivity, devicetest.CWA(start(), 100, 0, false, noise), "no good one"},
		{device.GENEActiv, devicetest.Bin(start(), 100, 0, noise), "no good one"},
		{device.GENEActiv, devicetest.Bin(start(), 1e8, 1, noise), "Measurement Frequency"},
		{device.GENEActiv, []byte("Device Identity\n"), "x gain"},
		{device.ActiGraph, devicetest.Zip("info.txt", info), "log.bin or activity.bin"},
		{device.ActiGraph, devicetest.Zip("info.txt", info, "log.bin", "junk"), "no good record"},
		{device.ActiGraph, devicetest.Zip("info.txt", info, "activity.bin", ""), "found none"},
		{device.ActiGraph, devicetest.Zip("info.txt", "Sample Rate: 30", "log.bin", log), "Acceleration Scale"},
		{device.ActiGraph, devicetest.Zip("info.txt", "Sample Rate: 30", "activity.bin", yxz), "Start Date"},
		{device.ActiGraph, devicetest.Zip("info.txt", info, "log.bin", log, "calibration.json", `{"isCalibrated":false}`),
			"calibrated"},
		{device.ActiGraph, changed(gt3x, bytes.Index(gt3x, []byte("PK\x01\x02"))+sizeAt, "\x00\x00\x00\xf0"), "claims 4026531840"},
	} {
		_, err := device.Open(c.kind, bytes.NewReader(c.file), false)
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "expected") {
			t.Errorf("%s: %v, want %q", c.kind, err, c.want)
		}
	}
}

func TestFailedReadIsNoEnd(t *testing.T) {
	for _, file := range [][]byte{
		devicetest.CWA(start(), 100, 600, false, noise), devicetest.GT3X(start(), 30, 2, nil, noise),
		devicetest.Bin(start(), 100, 600, noise),
	} {
		_, _, err := decode(device.KindOf(file), io.MultiReader(bytes.NewReader(file), iotest.ErrReader(io.ErrClosedPipe)))
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: %v", device.KindOf(file), err)
		}
	}
}

func TestForeignFilesHaveNoKind(t *testing.T) {
	for _, top := range []string{"", "MD,x,y\n", "PK\x03\x04", string(devicetest.Zip("walk.csv", "x"))} {
		if kind := device.KindOf([]byte(top)); kind != "" {
			t.Errorf("%q is %s", top, kind)
		}
	}
}

// checkSound requires of whatever is read that its columns are as long as its times, and hold numbers.
func checkSound(t *testing.T, kind device.Kind, file []byte) {
	device.KindOf(file)
	got, _, _ := decode(kind, bytes.NewReader(file))
	for _, column := range slices.Concat(got.Accel[:], got.Gyro[:]) {
		if column != nil && len(column) != len(got.Stamps) || len(got.Stamps) > len(file) && kind != device.ActiGraph {
			t.Fatalf("%d values and %d times from %d bytes", len(column), len(got.Stamps), len(file))
		}
		if slices.ContainsFunc(column, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
			t.Fatal("a value is no number")
		}
	}
}

func FuzzCWA(f *testing.F) {
	f.Add(devicetest.CWA(start(), 98.8, 300, false, noise))
	f.Add(devicetest.CWA(start(), 100, 100, true, noise))
	f.Fuzz(func(t *testing.T, file []byte) {
		checkSound(t, device.Axivity, file)
		file = slices.Clone(file)
		for at := 1024; at+512 <= len(file); at += 512 { // right sums let the changes through
			var sum uint16
			for i := at; i < at+510; i += 2 {
				sum += binary.LittleEndian.Uint16(file[i:])
			}
			binary.LittleEndian.PutUint16(file[at+510:], -sum)
		}
		checkSound(t, device.Axivity, file)
	})
}

func FuzzGT3X(f *testing.F) {
	f.Add(info, []byte(record(0, 1, yxz)+record(26, 0, "abcdef")), byte(0))
	f.Add(info, []byte("\x00\x00\x37\x00\x00\x00\x40\x09"), byte(21))
	f.Add(info, devicetest.GT3X(start(), 30, 1, nil, noise), byte(26))
	f.Fuzz(func(t *testing.T, info string, data []byte, kind byte) {
		log := string(data) + record(kind, 0, string(data)) + record(0, 2, yxz) // the second has a right check byte
		checkSound(t, device.ActiGraph, devicetest.Zip("info.txt", info, "log.bin", log))
		checkSound(t, device.ActiGraph, devicetest.Zip("info.txt", info, "activity.bin", string(data)))
		checkSound(t, device.ActiGraph, data)
	})
}

func FuzzBin(f *testing.F) {
	f.Add(devicetest.Bin(start(), 85.7, 5, noise))
	f.Add(devicetest.Bin(start(), 100, 302, noise))
	f.Fuzz(func(t *testing.T, file []byte) { checkSound(t, device.GENEActiv, file) })
}

func BenchmarkDayOfAX3(b *testing.B) {
	file := devicetest.CWA(start(), 98.8, 8_640_000, false, noise)
	for b.Loop() {
		d, err := device.Open(device.Axivity, bytes.NewReader(file), false)
		for more := true; err == nil && more; {
			var s device.Samples
			s, err = d.Next(8192)
			more = len(s.Stamps) > 0
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
