package main

import (
	"strings"
	"testing"
)

// FuzzOwnFiles sends a file through init and through every reader that a recipe describes.
func FuzzOwnFiles(f *testing.F) {
	extensions := []string{".csv", ".csv.gz", ".xlsx"}
	f.Add(walk(30, 5), uint8(0))
	f.Add(gzipped(f, walk(30, 5)), uint8(1))
	f.Add(workbook(f, walk(4, 5), ","), uint8(2))
	f.Add("time,gFx,gFy,gFz,wx,wy,wz\n1,0,0,1,0,0,0\n1,0,0,2,1,,0\n1.2,0,0,1,0,2,0\n1.4,0,0,3,1,0,0\n", uint8(0))
	f.Add("time,seconds_elapsed,z,y,x\n0,0,1,2,3\n10000000,0,1,2,3\n20000000,0,1,2,3\n", uint8(0))
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		extension := extensions[int(kind)%len(extensions)]
		s := study{"a/accelerometer" + extension: text, "a/gyroscope" + extension: text}
		args := s.args(t, "name: csv", "name: csv\n  trust: true")
		runs := [][]string{{"init", args[1]}, append([]string{"table"}, args...)}
		for _, app := range []string{"sensor-logger", "phyphox", "physics-toolbox"} {
			recipe := "{version: 1, name: A, extends: standard, relabel: keep, reader: {user: {value: a}, activity: {value: b}, name: "
			runs = append(runs, []string{"table", "--data", args[1], "--recipe", writeFile(t, recipe+app+"}}", t.TempDir(), "r.yaml")})
		}
		for _, args := range runs {
			if o := daghar(t.Context(), args...); o.code > exitFailed || args[0] == "table" && strings.Contains(o.stdout, "NaN") {
				t.Errorf("%q: got %d:\n%.500s%s", args, o.code, o.stdout, o.stderr)
			}
		}
	})
}

// FuzzSensors reads a table leniently, in blocks, with a sensor that is held. It is repeated to make it long.
func FuzzSensors(f *testing.F) {
	f.Add(walk(30, 5), uint8(120))
	f.Add("time,x,y,z\n1,0,0,1\n1,0,x,2\n0,0,0\n2019-01-01 00:00:01,0,9,3\n,1,1,1\n", uint8(255))
	f.Fuzz(func(t *testing.T, text string, times uint8) {
		args := study{"a/walk.csv": strings.Repeat(text[:min(len(text), 1000)], int(times))}.args(t, "unit: s}", `unit: s, or: date}
  trust: true
  block: 1000
  bad_rows: skip
  missing: bridge
  sensors: {slow: {columns: [y], hold: 1, limit: 5}}`)
		for _, command := range []string{"table", "audit"} {
			if o := daghar(t.Context(), append([]string{command}, args...)...); o.code > exitFailed || strings.Contains(o.stdout, ",NaN") {
				t.Errorf("%s: got %d:\n%.500s%s", command, o.code, o.stdout, o.stderr)
			}
		}
	})
}
