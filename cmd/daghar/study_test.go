package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A study is a user's own files, by their paths.
type study map[string]string

func (s study) write(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for path, text := range s {
		writeFile(t, text, dir, path)
	}
	return dir
}

func lines(header string, n int, row func(i int) string) string {
	all := []string{header}
	for i := range n {
		all = append(all, row(i))
	}
	return strings.Join(all, "\n") + "\n"
}

// swaying gives an accelerometer in g.
func swaying(seconds float64) string {
	return fmt.Sprintf("%.5f,%.5f,%.5f", 0.3*math.Sin(2*math.Pi*seconds), -0.2*math.Cos(5*seconds), 1+0.1*math.Sin(9*seconds))
}

// walk gives n rows at a rate, with stamps in seconds.
func walk(n int, rate float64) string {
	return lines("time,x,y,z", n, func(i int) string { return fmt.Sprintf("%.3f,%s", float64(i)/rate, swaying(float64(i)/rate)) })
}

const studyRecipe = `version: 1
name: Mine
extends: standard
reader:
  name: csv
  files: "{user}/{activity}.csv"
  time: {column: time, unit: s}
  accel: {columns: [x, y, z], unit: g, gravity: included}
relabel: {walk: walk}
split: {train: 100, validation: 0, test: 0}
`

// args gives the flags for a study, whose recipe has had pairs of texts replaced.
func (s study) args(t *testing.T, changes ...string) []string {
	t.Helper()
	recipe := writeFile(t, strings.NewReplacer(changes...).Replace(studyRecipe), t.TempDir(), "mine.yaml")
	return []string{"--data", s.write(t), "--recipe", recipe}
}

// builds checks the exit code and the output of a build, and gives its folder.
func (s study) builds(t *testing.T, code int, text string, changes ...string) string {
	t.Helper()
	out := t.TempDir()
	exits(t, code, text, append([]string{"build", "--out", out}, s.args(t, changes...)...)...)
	return out
}

// steps gives the columns of the time-step table.
func steps(t *testing.T, args ...string) map[string][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(succeeds(t, append([]string{"table"}, args...)...).stdout)).ReadAll()
	check(t, err)
	columns := map[string][]string{}
	for _, row := range rows[1:] {
		for i, cell := range row {
			columns[rows[0][i]] = append(columns[rows[0][i]], cell)
		}
	}
	return columns
}

func numbers(cells []string) (values []float64) {
	for _, cell := range cells {
		value, _ := strconv.ParseFloat(cell, 64)
		values = append(values, value)
	}
	return values
}

const mine = "standardized_view/Mine/train.csv"

var withGyro = []string{"relabel:",
	`  gyro: {files: "{user}/gyro/{activity}.csv", columns: [x, y, z], unit: rad/s}` + "\nrelabel:"}

func TestSensorsAreAlignedByTime(t *testing.T) {
	pulse := func(rate, start float64, n int) string {
		return lines("time,x,y,z", n, func(i int) string {
			at := start + float64(i)/rate
			return fmt.Sprintf("%.6f,%.6f,0,1", at, math.Exp(-100*(at-590)*(at-590)))
		})
	}
	s := study{"a/walk.csv": pulse(50, 0, 30000), "a/gyro/walk.csv": pulse(49.5, 0, 29700)}
	table := steps(t, append(s.args(t, withGyro...), "--view", "standardized")...)
	for _, channel := range []string{"accel-x", "gyro-x"} {
		values := numbers(table[channel])
		requireSame(t, 590*20, slices.Index(values, slices.Max(values)))
	}
	s = study{"a/walk.csv": pulse(100, 0, 600), "a/gyro/walk.csv": pulse(100, 0.005, 600)}
	requireSame(t, 600, len(steps(t, s.args(t, withGyro...)...)["time"]))
}

func TestNoWindowSpansAGapOrAJump(t *testing.T) {
	for _, jump := range []float64{60, -30, 0.6} {
		s := study{"a/walk.csv": lines("time,x,y,z", 3000, func(i int) string {
			return fmt.Sprintf("%.2f,%s", float64(i)/50+jump*float64(i/1500), swaying(float64(i)/50))
		})}
		index := column(t, "index", s.builds(t, exitDone, ""), mine)
		requireSame(t, []string{"1350", "1500", "2850"}, []string{index[9], index[10], index[len(index)-1]})
	}
}

func TestCoarseStampsAreSpread(t *testing.T) {
	rows := func(stamp func(int) string) study {
		return study{"a/walk.csv": lines("time,x,y,z", 480, func(i int) string { return stamp(i+30) + "," + swaying(float64(i)/50) })}
	}
	coarse := rows(func(i int) string { return fmt.Sprint(1700000000 + i/50) })
	fine := rows(func(i int) string { return fmt.Sprint(float64(i) / 50) })
	requireSame(t, readFile(t, fine.builds(t, exitDone, ""), mine), readFile(t, coarse.builds(t, exitDone, "spread evenly"), mine))
}

func TestADatasetThatBeliesItsRecipe(t *testing.T) {
	stamped := func(start, step int) study {
		return study{"a/walk.csv": lines("time,x,y,z", 500,
			func(i int) string { return fmt.Sprint(start+i*step, ",", swaying(float64(i)/50)) })}
	}
	stamped(1.7e18, 2e7).builds(t, exitFailed, "`unit: ns`", "unit: s", "unit: ms")
	stamped(0, 2e7).builds(t, exitFailed, "`unit: ns`", "unit: s", "unit: ms")
	stamped(0, 20).builds(t, exitFailed, "`unit: ms`")
	s := study{"a/walk.csv": walk(500, 50)}
	s.builds(t, exitFailed, "`unit: s`", "unit: s", "unit: ms")
	s.builds(t, exitFailed, "`unit: m/s2`", "unit: g", "unit: g, scale: 9.8")
	s.builds(t, exitFailed, "`unit: g`", "unit: g", "unit: m/s2")
	s.builds(t, exitFailed, "`gravity: included`", "included", "removed")
	s.builds(t, exitFailed, "`gravity: removed`", "[x, y, z]", "[x, y, y]")
	s.builds(t, exitFailed, "`unit: deg/s`", "relabel:", "  gyro: {columns: [x, y, z], unit: rad/s, scale: 57}\nrelabel:")
	s.builds(t, exitDone, "Wrote", "unit: g", "unit: m/s2", "name: csv", "name: csv\n  trust: true")

	s["b/walk.csv"], s["c/walk.csv"] = walk(500, 50), strings.NewReplacer(",1.", ",9.", ",0.9", ",9.0").Replace(walk(500, 50))
	s.builds(t, exitDone, "1 file whose accel is unlike the rest")
}

func TestLittleFilesAndEmptyFolders(t *testing.T) {
	s := study{"a/walk.csv": walk(300, 50), "nobody/.keep": "", "b/walk.csv": walk(0, 50)}
	s["c/walk.csv"], s["d/walk.csv"], s["e/walk.csv"] = walk(1, 50), walk(12, 50), walk(13, 50)
	s.builds(t, exitDone, "4 spans too short")
	requireSame(t, []string{"a", "a"}, column(t, "user", s.builds(t, exitDone, "1 folder with no data file"), mine))
}

func TestRowsThatDoNotFitTheHeader(t *testing.T) {
	header, body, _ := strings.Cut(walk(300, 50), "\n")
	study{"a/walk.csv": header + "\n" + strings.ReplaceAll(body, ",", ";")}.builds(t, exitFailed,
		"walk.csv:2: the rows are separated by semicolons")
	study{"a/walk.csv": header + "\n1.5\n2.5\n"}.builds(t, exitFailed, "walk.csv:2: found 1 field")
	study{"a/walk.csv": walk(300, 50)}.builds(t, exitFailed, `did you mean "time"`, "column: time", "column: tine")
}

func TestAQuarterOfAnHourAt30Hz(t *testing.T) {
	s := study{"a/walk.csv": walk(27000, 30)}
	requireSame(t, 18000, len(steps(t, append(s.args(t), "--view", "standardized")...)["time"]))
	requireSame(t, 300, len(column(t, "window", s.builds(t, exitDone, ""), mine)))
}

func TestLabelsFromColumnsAndIntervals(t *testing.T) {
	users, activities := []string{"=1+1", `"Doe, J"`}, []string{"Walk", "sit", ""}
	s := study{"all.csv": lines("who,time,x,y,z,what", 1800, func(i int) string { // the users take turns
		return fmt.Sprintf("%s,%.2f,%s,%s", users[i%2], 100+float64(i/2)/50, swaying(float64(i/2)/50), activities[i/600])
	})}
	s["labels.csv"] = "from,to,what\n100,106,walk\n106,112,SIT\n"
	common := []string{`"{user}/{activity}.csv"`, "all.csv\n  user: {column: who}", "{walk: walk}", "{walk: walk, sit: sit}"}
	with := func(keys string) []string { return append([]string{"name: csv", "name: csv\n  " + keys}, common...) }
	want := s.builds(t, exitDone, "600 rows outside any labelled span", with("activity: {column: what}")...)
	requireSame(t, strings.Fields("2 2 0 0 2 2 0 0"), column(t, "standard activity code", want, mine))
	requireSame(t, []string{"'=1+1", "Doe, J"}, slices.Compact(column(t, "user", want, mine)))
	intervals := "labels: {files: labels.csv, start: from, end: to, activity: what"
	requireSame(t, viewSums(t, want), viewSums(t, s.builds(t, exitDone, "", with(intervals+"}")...)))
	s["labels.csv"] = "from,to,what\n0,6,walk\n6,12,sit\n"
	requireSame(t, viewSums(t, want), viewSums(t, s.builds(t, exitDone, "", with(intervals+", from: start}")...)))
	s["labels.csv"] += "11,14,walk\n"
	s.builds(t, exitFailed, "labels.csv:4: overlaps the interval on line 3", with(intervals+", from: start}")...)
}

func TestNumberedColumnsAtAFixedRate(t *testing.T) {
	s := study{"a/walk.csv": lines("", 300, func(i int) string { return swaying(float64(i) / 50) })}
	got := steps(t, s.args(t, "time: {column: time, unit: s}", "rate: 50", "[x, y, z]", "[2, -1, 3]")...)
	want := steps(t, study{"a/walk.csv": walk(300, 50)}.args(t)...)
	requireSame(t, want["accel-y"], got["accel-x"])
	requireSame(t, -numbers(want["accel-x"])[7], numbers(got["accel-y"])[7])
}

func TestSensorsThatTakeTurnsInOneFile(t *testing.T) {
	s := study{"a/walk.csv": lines("time,x,y,z,p,q,r", 1200, func(i int) string {
		return fmt.Sprintf([]string{"%.2f,%s,,,", "%.2f,,,,%s"}[i%2], float64(i)/100, swaying(float64(i)/100))
	})}
	table := steps(t, s.args(t, "relabel:", "  gyro: {columns: [p, q, r], unit: rad/s}\nrelabel:")...)
	if a, g := numbers(table["accel-x"]), numbers(table["gyro-x"]); len(a) != 600 || math.Abs(a[333]-g[333]) > 1e-4 {
		t.Errorf("got %d samples, and %v beside %v", len(a), a[333], g[333])
	}
}
