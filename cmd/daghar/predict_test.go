package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// outing gives 50 Hz rows from a Unix time on. The function gives the pace at each second, or 0 for a gap.
func outing(unix, seconds int, pace func(second int) float64) string {
	rows := []string{"timestamp,acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z"}
	for i := range 50 * seconds {
		if p := pace(i / 50); p > 0 {
			rows = append(rows, fmt.Sprintf("%d,%s", 1000*unix+20*i, sixCells(gait(float64(i)/50, p))))
		}
	}
	return strings.Join(rows, "\n") + "\n"
}

const (
	walking, running = 1.6, 2.9
	lastMinute       = 1772409540 // 2026-03-01 23:59:00 UTC
)

func always(pace float64) func(int) float64 { return func(int) float64 { return pace } }

var outingRecipe = []string{
	"{column: time, unit: s}", "{column: timestamp, unit: ms}", "[x, y, z]", "[acc_x, acc_y, acc_z]",
	"relabel: {walk: walk}", "  gyro: {columns: [gyro_x, gyro_y, gyro_z], unit: rad/s}\nrelabel: {walk: walk, run: run}",
}

// gaitModel saves a net that tells walking from running.
func gaitModel(t *testing.T, flags ...string) string {
	t.Helper()
	s := study{"ann/walk.csv": outing(0, 200, always(walking)), "ann/run.csv": outing(0, 200, always(running))}
	out, model := filepath.Dir(filepath.Dir(filepath.Dir(buildOriented(t, s, exitDone, "", outingRecipe...)))), t.TempDir()+"/m"
	succeeds(t, append([]string{"train", "--out", out, "--save", model, "--model", "mlp2:epochs=10", "--domain", "frequency"},
		flags...)...)
	return model
}

var confidence = regexp.MustCompile(`,(0\.[5-9]\d\d|1\.000),`)

func TestPredictLabelsWindowsBoutsAndDays(t *testing.T) {
	model := gaitModel(t)
	phone := writeFile(t, outing(lastMinute, 130, func(second int) float64 {
		return []float64{walking, walking, walking, running, 0, running, running, running, running}[second/15]
	}), t.TempDir(), "phone.csv")
	predicted := func(flags ...string) string {
		return confidence.ReplaceAllString(succeeds(t, append([]string{"predict", model, phone}, flags...)...).stdout, ",")
	}
	windows := predicted()
	requireCounts(t, windows, map[string]int{"\n": 1 + 20 + 18,
		"\nphone.csv,unknown,0,3,walk,2026-03-01T23:59:00.000Z\nphone.csv,unknown,3,6,walk,2026-03-01T23:59:03.000Z\n": 1})
	requireSame(t, windows, predicted("--jobs", "5"))
	requireSame(t, "csv,user,start,end,activity,confidence,clock\nphone.csv,unknown,0,45,walk,2026-03-01T23:59:00.000Z\n"+
		"phone.csv,unknown,45,60,run,2026-03-01T23:59:45.000Z\nphone.csv,unknown,75,129,run,2026-03-02T00:00:15.000Z\n",
		predicted("--bouts"))
	requireSame(t, "user,day,activity,minutes\nunknown,2026-03-01,walk,0.75\nunknown,2026-03-01,run,0.25\n"+
		"unknown,2026-03-01,not worn,0\nunknown,2026-03-01,no data,0\nunknown,2026-03-02,walk,0\nunknown,2026-03-02,run,0.9\n"+
		"unknown,2026-03-02,not worn,0\nunknown,2026-03-02,no data,0.267\n", succeeds(t, "predict", model, phone, "--minutes").stdout)
	exits(t, exitDone, "minutes\nunknown,2026-03-02,walk,0.75\nunknown,2026-03-02,run,1.15\n",
		"predict", model, phone, "--minutes", "--zone", "Europe/Oslo")

	page := filepath.Join(t.TempDir(), "timeline.html")
	predicted("--html", page)
	requireCounts(t, readFile(t, page), map[string]int{"<figure>": 1, "walk 45 s": 1, "run 69 s": 1, "2026-03-01T23:59:00.000Z": 1})
}

func TestPredictScoresLabelledRecordings(t *testing.T) {
	model, s := gaitModel(t), study{
		"bo/walk.csv": outing(0, 30, always(walking)), "bo/cycling.csv": outing(0, 12, always(1)),
		"bo/run.csv": outing(0, 60, func(second int) float64 { return []float64{running, running, running, walking}[second/15] }),
	}
	const score = "Accuracy 83.3% on 30 labelled windows; balanced accuracy 87.5% (walk 100.0% and run 75.0%)."
	o := exits(t, exitDone, score, "predict", model, s.write(t), "--files", "{user}/{activity}.csv")
	requireCounts(t, o.stderr, map[string]int{"Not scored: 4 windows labelled cycling": 1})

	// The path may be the data folder, the folder that the recipe names, or another. The size of chunks changes nothing.
	s = study{
		"in/bo/walk.csv": s["bo/walk.csv"], "in/bo/run.csv": s["bo/run.csv"], "other/cy/walk.csv": outing(0, 700, always(walking)),
	}
	args := s.args(t, append(outingRecipe, "name: csv", "name: csv\n  path: in")...)
	for _, path := range []string{args[1], filepath.Join(args[1], "in")} {
		exits(t, exitDone, score, "predict", model, path, "--recipe", args[3])
	}
	chunked := s.args(t, append(outingRecipe, "name: csv", "name: csv\n  path: in\n  block: 1000")...)
	requireClose(t, exits(t, exitDone, "cy,696,699,walk", "predict", model, args[1]+"/other", "--recipe", args[3]).stdout,
		succeeds(t, "predict", model, args[1]+"/other", "--recipe", chunked[3], "--jobs", "3").stdout, 0.0011)
}

func TestPredictGoesOnWhereAClockIsSetBack(t *testing.T) {
	_, again, _ := strings.Cut(outing(1000, 30, always(running)), "\n")
	s := study{"bo/walk.csv": outing(5000, 30, always(walking)) + again}
	args := s.args(t, outingRecipe...)
	exits(t, exitDone, "bo,30,60,run", "predict", gaitModel(t), args[1], "--recipe", args[3], "--bouts")
}

func TestPredictRefusesWhatItCannotLabel(t *testing.T) {
	model, dir := gaitModel(t), t.TempDir()
	noGyro, page := writeFile(t, walk(600, 50), dir, "walk.csv"), writeFile(t, "kept", dir, "page.html")
	o := exits(t, exitFailed,
		"has no gyroscope, which the model needs; train one that does without, with `daghar train --channels accel",
		"predict", model, noGyro, "--html", page, "--overwrite")
	requireSame(t, "", o.stdout)
	requireSame(t, "kept", readFile(t, page))
	accelOnly := gaitModel(t, "--channels", "accel")
	exits(t, exitDone, "walk.csv,unknown,9,12,", "predict", accelOnly, noGyro)
	exits(t, exitDone, "more slowly than the model's 20 Hz", "predict", accelOnly, writeFile(t, walk(600, 10), dir, "slow.csv"))
	noClock := writeFile(t, lines("x,y,z", 600, func(i int) string { return swaying(float64(i) / 50) }), dir, "bare.csv")
	exits(t, exitDone, "guess: rate: ", "predict", accelOnly, noClock)
	exits(t, exitFailed, "no recording in it lasts the 3 s", "predict", accelOnly, writeFile(t, walk(120, 50), dir, "short.csv"))
	exits(t, exitFailed, "is not a daghar model", "predict", noGyro, model)
	exits(t, exitFailed, "no such file or folder", "predict", model, filepath.Join(dir, "absent"))
	exits(t, exitUsage, "give one of them", "predict", model, noGyro, "--bouts", "--minutes")
	exits(t, exitUsage, "there is no zone", "predict", model, noGyro, "--zone", "Mars")
	exits(t, exitDone, "balanced accuracy", "predict", model, filepath.Join(unpacked, "USC-HAD"))
}
