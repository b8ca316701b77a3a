package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// longStudy gives an accelerometer with changing labels, and a slower gyroscope on a clock of its own. Both have gaps,
// missing values and jitter, and the clocks are set back once.
func longStudy(seed uint64, rate float64) study {
	random := rand.New(rand.NewPCG(seed, 0))
	sensor := func(rate, start float64) string {
		return lines("time,x,y,z,label", int(900*rate), func(i int) string {
			seconds := start + (float64(i)+0.1*random.Float64())/rate
			values, stamp := swaying(seconds), 1000+seconds+7*math.Floor(seconds/(333+start))
			if random.IntN(9000) == 0 {
				values = "1,,1"
			}
			if seconds > 800 {
				stamp -= 1500
			}
			return fmt.Sprintf("%.5f,%s,%s", stamp, values, []string{"walk", "walk", "sit", "other"}[int(seconds/(41.3+float64(seed)))%4])
		})
	}
	return study{"ann/accel.csv": sensor(rate, 0), "ann/gyro.csv": strings.Replace(sensor(17, 0.37), "label", "unused", 1)}
}

// requireClose compares two tables. Numbers may differ by a tolerance.
func requireClose(t *testing.T, want, got string, tolerance float64) {
	t.Helper()
	cells := func(text string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == '\n' })
	}
	a, b := cells(want), cells(got)
	for i := range min(len(a), len(b)) {
		x, errX := strconv.ParseFloat(a[i], 64)
		y, errY := strconv.ParseFloat(b[i], 64)
		if a[i] != b[i] && (errX != nil || errY != nil || math.Abs(x-y) > tolerance) {
			t.Fatalf("cell %d is %s, want %s, after %v", i, b[i], a[i], a[max(i-10, 0):i])
		}
	}
	if len(a) != len(b) || len(a) < 1000 {
		t.Fatalf("got %d cells, want %d", len(b), len(a))
	}
}

func TestBlocksGiveWhatTheWholeSignalDoes(t *testing.T) {
	for seed, c := range []struct {
		rate  float64
		slice string
	}{{50, "{seconds: 3}"}, {12.5, "{seconds: 2.56, overlap: 0.3, trim: 2}"}, {32, "{seconds: 7, label: majority}"}} {
		s := longStudy(uint64(seed), c.rate)
		var results [2][]string
		for k, block := range []string{"1000000", "1500"} {
			args := s.args(t, `{activity}.csv"`, fmt.Sprintf(`accel.csv"
  activity: {column: label}
  gyro: {files: "{user}/gyro.csv", columns: [x, y, z], unit: rad/s}
  rate: %v
  block: %s`, c.rate, block), "{walk: walk}", "{walk: walk, sit: sit}\nbalance: none\nslice: "+c.slice)
			out := t.TempDir()
			summary := succeeds(t, append([]string{"build", "--out", out}, args...)...).stdout
			results[k] = []string{
				strings.ReplaceAll(summary, out, ""), readFile(t, out, "baseline_view/Mine/train.csv"),
				readFile(t, out, "standardized_view/Mine/train.csv"), succeeds(t, append([]string{"table"}, args...)...).stdout,
				succeeds(t, append([]string{"table", "--view", "standardized"}, args...)...).stdout,
			}
			audit := succeeds(t, append([]string{"audit"}, args...)...).stdout
			if !regexp.MustCompile(`: \d+ gaps? in the stamps`).MatchString(audit) {
				t.Errorf("the audit misses the gaps:\n%s", audit)
			}
		}
		requireSame(t, sortedLines(results[0][0]), sortedLines(results[1][0]))
		for i := 1; i < len(results[0]); i++ {
			requireClose(t, results[0][i], results[1][i], 1e-6)
		}
	}
}

func sortedLines(text string) []string {
	return slices.Sorted(strings.Lines(strings.Join(strings.FieldsFunc(strings.ReplaceAll(text, "\nMine", "\n"),
		func(r rune) bool { return r == ' ' }), " ")))
}

func TestInterleavedUsersComeApartOnDisk(t *testing.T) {
	s := study{"all/walk.csv": lines("time,x,y,z,who", 30_000, func(i int) string {
		return fmt.Sprintf("%.2f,%s,u%d", float64(i/40)/50, swaying(float64(i)/1900), i%40)
	})}
	byBlock := func(block string) map[string]string {
		return viewSums(t, s.builds(t, exitDone, "(40)", `{user}/{activity}.csv"`,
			"all/{activity}.csv\"\n  user: {column: who}\n  block: "+block))
	}
	requireSame(t, byBlock("1000000"), byBlock("1000"))
}

func TestPolyphaseDoesNotDependOnTheBlock(t *testing.T) {
	s := study{"a/walk.csv": walk(9000, 50)}
	byBlock := func(block string) map[string]string {
		return viewSums(t, s.builds(t, exitDone, "", "relabel:",
			"  block: "+block+"\nviews: {standardized: [resample: {rate: 20, method: polyphase}]}\nrelabel:"))
	}
	requireSame(t, byBlock("1000000"), byBlock("1000"))
}
