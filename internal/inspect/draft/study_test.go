package draft

import (
	"errors"
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	gravity = 9.80665
	degrees = 180 / math.Pi
)

// A sample is one moment of a walk, in s, m/s², rad/s and µT.
type sample struct {
	row              int
	t                float64
	accel, gyro, mag [3]float64
}

// walk gives the samples of a device that swings about two axes and bounces with each step. The seed sets pace and noise.
func walk(seed string, rate, seconds float64) []sample {
	hash := fnv.New64a()
	hash.Write([]byte(seed))
	random := rand.New(rand.NewPCG(hash.Sum64(), 1))
	pace, phase := 2*math.Pi*(0.8+0.2*random.Float64()), 6*random.Float64()
	samples := make([]sample, int(rate*seconds))
	for i := range samples {
		t := float64(i) / rate
		a, b := pace*t+phase, 0.6*pace*t
		sinP, cosP := math.Sincos(0.3 + 0.5*math.Sin(a))
		sinR, cosR := math.Sincos(0.4 + 0.3*math.Sin(b))
		pitching, rolling := 0.5*pace*math.Cos(a), 0.3*0.6*pace*math.Cos(b)
		toDevice := func(north, up float64) [3]float64 {
			z := north*sinP + up*cosP
			return [3]float64{north*cosP - up*sinP, z * sinR, z * cosR}
		}
		s := sample{i, t, toDevice(0.4*math.Cos(2*a), gravity+1.5*math.Sin(2*a)),
			[3]float64{rolling, pitching * cosR, -pitching * sinR}, toDevice(20, -42)}
		for k := range 3 {
			s.accel[k] += 0.05 * random.NormFloat64()
			s.gyro[k] += 0.01 * random.NormFloat64()
			s.mag[k] += 0.3 * random.NormFloat64()
		}
		samples[i] = s
	}
	return samples
}

func axes(v [3]float64, factor float64) string {
	return fmt.Sprintf("%.4f,%.4f,%.4f", v[0]*factor, v[1]*factor, v[2]*factor)
}

// A form is how a study's files are written. Its rate is 50 Hz and its length 20 s unless it says otherwise.
type form struct {
	head          string
	row           func(sample) string
	rate, seconds float64
}

// timed has a clock in seconds, and both sensors times a factor.
func timed(accel, gyro float64) form {
	return form{head: "time,ax,ay,az,gx,gy,gz", row: func(s sample) string {
		return fmt.Sprintf("%.3f,%s,%s", s.t, axes(s.accel, accel), axes(s.gyro, gyro))
	}}
}

func plain() form { return timed(1, 1) }

func untimed() form {
	return form{head: "ax,ay,az,gx,gy,gz", row: func(s sample) string { return axes(s.accel, 1) + "," + axes(s.gyro, 1) }}
}

func (f form) headed(head string) form { f.head = head; return f }

func (f form) at(rate, seconds float64) form { f.rate, f.seconds = rate, seconds; return f }

func (f form) text(seed string) string {
	if f.rate == 0 {
		f = f.at(50, 20)
	}
	lines := []string{f.head}
	for _, s := range walk(seed, f.rate, f.seconds) {
		lines = append(lines, f.row(s))
	}
	return strings.TrimPrefix(strings.Join(lines, "\n"), "\n") + "\n"
}

// A study is the text of each file, by its path.
type study map[string]string

// files gives a file for each path that a pattern spells, in which a|b stands for both between braces.
func (f form) files(pattern string) study {
	before, rest, found := strings.Cut(pattern, "{")
	if !found {
		return study{pattern: f.text(pattern)}
	}
	choices, after, _ := strings.Cut(rest, "}")
	all := study{}
	for choice := range strings.SplitSeq(choices, "|") {
		all = all.with(f.files(before + choice + after))
	}
	return all
}

// usual gives two users with two activities each: 80 s in all.
func (f form) usual() study { return f.files("{ann|bob}/{walk|run}.csv") }

func (s study) with(more study) study {
	maps.Copy(s, more)
	return s
}

// save gives the study's folder.
func (s study) save(t *testing.T) (string, error) {
	root := filepath.Join(t.TempDir(), "study")
	for name, text := range s {
		file := filepath.Join(root, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o750), os.WriteFile(file, []byte(text), 0o600)); err != nil {
			return "", err
		}
	}
	return root, nil
}
