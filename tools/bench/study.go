//go:build unix

package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

var activities = []string{"sit", "stand", "walk", "stair up", "stair down", "run"}

// A study is made-up recordings with jittered stamps: a CSV file for each user and activity.
type study struct {
	users, activities, seconds, rate int
	keys                             string // more keys of the recipe
}

// write puts the recordings and their recipe in a folder, and gives the flags that build them.
func (s study) write(dir string) (flags []string, err error) {
	for user := range s.users {
		for activity, name := range activities[:s.activities] {
			file := filepath.Join(dir, "data", strconv.Itoa(user+1), name+".csv")
			draws := rand.New(rand.NewPCG(uint64(user), uint64(activity)))
			if err := writeFile(file, func(w io.Writer) error { return s.writeRecording(w, draws) }); err != nil {
				return nil, err
			}
		}
	}
	return writeRecipe(dir, s.activities, s.keys+fmt.Sprintf(`
reader:
  name: csv
  files: "{user}/{activity}.csv"
  rate: %d
  time: {column: time, unit: s}
  accel: {columns: [ax, ay, az], unit: g, gravity: included}
  gyro: {columns: [gx, gy, gz], unit: rad/s}
`, s.rate))
}

func (s study) writeRecording(w io.Writer, draws *rand.Rand) error {
	_, err := io.WriteString(w, "time,ax,ay,az,gx,gy,gz\n")
	var row []byte
	for i := 0; i < s.seconds*s.rate && err == nil; i++ {
		at := (float64(i) + 0.1*draws.Float64()) / float64(s.rate)
		row = appendFixed(row[:0], at)
		for _, v := range movement(at, draws) {
			row = appendFixed(append(row, ','), v)
		}
		_, err = w.Write(append(row, '\n'))
	}
	return err
}

// movement is an accelerometer in g and a gyroscope in rad/s, which sway about x and bounce along z.
func movement(at float64, draws *rand.Rand) [6]float64 {
	const sway, pace = 0.2, 3.0
	sin, cos := math.Sincos(pace * at)
	y, z := math.Sincos(sway * sin)
	sample := [6]float64{0, y, z + 0.1*sin*cos, sway * pace * cos, 0, 0}
	for i := range sample {
		sample[i] += 0.02 * draws.NormFloat64()
	}
	return sample
}

// appendFixed writes five decimals. It is several times quicker than strconv.AppendFloat.
func appendFixed(text []byte, v float64) []byte {
	const unit = 100_000
	if v < 0 {
		text = append(text, '-')
	}
	n := int64(math.Round(math.Abs(v) * unit))
	text = strconv.AppendInt(text, n/unit, 10)
	point := len(text)
	text = strconv.AppendInt(text, unit+n%unit, 10)
	text[point] = '.'
	return text
}

func writeRecipe(dir string, classes int, keys string) (flags []string, err error) {
	var labels []string
	for _, name := range activities[:classes] {
		labels = append(labels, name+": "+name)
	}
	file := filepath.Join(dir, "recipe.yaml")
	text := "version: 1\nname: Study\nextends: standard\nrelabel: {" + strings.Join(labels, ", ") + "}\n" + keys
	return []string{"--recipe", file, "--data", filepath.Join(dir, "data")}, os.WriteFile(file, []byte(text), 0o644)
}

func writeFile(name string, fill func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(file, 1<<16)
	return errors.Join(cmp.Or(fill(w), w.Flush()), file.Close())
}
