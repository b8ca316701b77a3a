package main

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"daghar/internal/files/device/devicetest"
	"daghar/internal/files/disk"
)

// dated gives a minute at 50 Hz from a time on, with its stamps in a layout.
func dated(start time.Time, layout string) string {
	return lines("time,x,y,z", 3000, func(i int) string {
		return start.Add(time.Duration(i)*20*time.Millisecond).Format(layout) + "," + swaying(float64(i)/50)
	})
}

var evening = time.Date(2026, 3, 17, 21, 0, 0, 0, time.FixedZone("", -5*3600))

func TestTheClockReachesTheTableAndOnRequestTheViews(t *testing.T) {
	s := study{"a/walk.csv": dated(evening, time.RFC3339Nano)}
	args := s.args(t, "unit: s", "unit: date")
	clock := steps(t, append(args, "--clock")...)["clock"]
	requireSame(t, []string{"2026-03-17T21:00:00.000-05:00", "2026-03-17T21:00:59.980-05:00"}, []string{clock[0], clock[2999]})
	requireSame(t, nil, steps(t, args...)["clock"])

	withClock := []string{"unit: s", "unit: date", "relabel:", "clock: true\nrelabel:"}
	out := s.builds(t, exitDone, "", withClock...)
	requireSame(t, "2026-03-17T21:00:03.000-05:00", column(t, "clock", out, mine)[1])
	succeeds(t, "verify", out)
	withoutColumn := regexp.MustCompile(`(?m),(clock|2026-.*)$`).ReplaceAllString(readFile(t, out, mine), "")
	requireSame(t, readFile(t, s.builds(t, exitDone, "", withClock[:2]...), mine), withoutColumn)

	merged := t.TempDir()
	succeeds(t, append([]string{"build", "--out", merged, "--shard", "1/1"}, s.args(t, withClock...)...)...)
	succeeds(t, "merge", "--out", merged)
	requireSame(t, viewSums(t, out), viewSums(t, merged))

	study{"a/walk.csv": walk(500, 50)}.builds(t, exitDone, "1 recording whose stamps tell no date", withClock[2:]...)
}

func TestADiaryMeetsItsRecordingInAnyZone(t *testing.T) {
	const zoned, local, unix = time.RFC3339Nano, "2006-01-02 15:04:05.000", "unix"
	for _, c := range []struct{ file, diary, clock string }{
		{zoned, zoned, "-05:00"}, {zoned, local, "-05:00"}, {local, zoned, "-05:00"}, {local, local, ""},
		{unix, zoned, "-05:00"},
	} {
		diary := fmt.Sprintf("start,end,activity\n%s,%s,walk\n", evening.Add(30*time.Second).Format(c.diary),
			evening.Add(time.Minute).Format(c.diary))
		s, unit := study{"a/day.csv": dated(evening, c.file), "a/diary.csv": diary}, "unit: date"
		if c.file == unix {
			s["a/day.csv"], unit = lines("time,x,y,z", 3000, func(i int) string {
				return fmt.Sprint(evening.UnixMilli()+20*int64(i), ",", swaying(float64(i)/50))
			}), "unit: ms"
		}
		table := steps(t, append(s.args(t, "unit: s", unit, `{activity}.csv"`, `day.csv"`+
			"\n  labels: {files: \"{user}/diary.csv\", start: start, end: end, activity: activity, unit: date}"), "--clock")...)
		requireSame(t, 1500, slices.Index(table["activity code"], "walk"))
		requireSame(t, "2026-03-17T21:00:30.000"+c.clock, table["clock"][1500])
	}
}

func TestADiaryFindsItsWearersWhateverTheirAccentsAndOffsets(t *testing.T) {
	sample := func(i int) [6]float64 {
		return [6]float64{0.3 * math.Sin(float64(i)/3), 0.2 * math.Cos(float64(i)/4), 1}
	}
	s := study{
		"Jose\u0301.cwa": string(devicetest.CWA(evening, 100, 6000, false, sample)),
		"bo.cwa":         string(devicetest.CWA(evening, 100, 6000, false, func(i int) [6]float64 { return sample(2 * i) })),
		"diary.csv":      "user,start,end,activity\n",
	}
	for _, user := range []string{"Jos\u00e9", "bo"} {
		s["diary.csv"] += user + ",2026-03-17T21:00:30-05:00,2026-03-17T21:01:00-05:00,walk\n"
	}
	table := steps(t, drafted(t, s.write(t))...)
	firsts := map[string]string{}
	for i, activity := range slices.Backward(table["activity code"]) {
		if activity == "walk" {
			firsts[table["user"][i]] = table["index"][i]
		}
	}
	requireSame(t, map[string]string{"Jos\u00e9": "3000", "bo": "3000"}, firsts)
}

func TestRestIsNoCopy(t *testing.T) {
	coarse := func(seed uint64, from, to int) string {
		random := rand.New(rand.NewPCG(seed, 1))
		var rows []string
		for i := range to {
			x := [3]float64{0.3 * random.NormFloat64(), 0.3 * random.NormFloat64(), 64 + 0.3*random.NormFloat64()}
			for k := 0; k < 3 && i >= 27_000; k++ {
				x[k] += 20 * math.Sin(float64(i)/5+float64(k)) * random.Float64()
			}
			rows = append(rows, fmt.Sprintf("%.2f,%v,%v,%v", float64(i)/50, math.Round(x[0])/64, math.Round(x[1])/64, math.Round(x[2])/64))
		}
		return "time,x,y,z\n" + strings.Join(rows[from:], "\n")
	}
	rowsOf := func(s study) map[string]int {
		counts := map[string]int{}
		for _, file := range steps(t, s.args(t, "name: csv", "name: csv\n  copies: skip")...)["csv"] {
			counts[file]++
		}
		return counts
	}
	whole := coarse(1, 0, 30_000)
	requireSame(t, map[string]int{"a/sit.csv": 30_000}, rowsOf(study{"a/sit.csv": whole, "a/walk.csv": coarse(1, 27_000, 30_000)}))
	requireSame(t, map[string]int{"a/sit.csv": 30_000}, rowsOf(study{"a/sit.csv": whole, "a/sit (1).csv": whole}))
	requireSame(t, map[string]int{"a/sit.csv": 30_000, "b/sit.csv": 9000},
		rowsOf(study{"a/sit.csv": whole, "b/sit.csv": coarse(2, 0, 9000)}))
}

func TestNoRowOfAFileThatFailsItsChecksumIsUsed(t *testing.T) {
	text := walk(9000, 50)
	var packed, zipped bytes.Buffer
	gz, _ := gzip.NewWriterLevel(&packed, gzip.NoCompression)
	_, err := gz.Write([]byte(text))
	check(t, errors.Join(err, gz.Close()))
	archive := zip.NewWriter(&zipped)
	member, err := archive.CreateHeader(&zip.FileHeader{Name: "walk.csv"})
	check(t, err)
	_, err = member.Write([]byte(text))
	check(t, errors.Join(err, archive.Close()))
	for name, content := range map[string]string{"b/walk.csv.gz": packed.String(), "b.zip": zipped.String()} {
		s := study{"a/walk.csv": walk(500, 50), name: strings.Replace(content, ",1.0", ",1.4", 1)}
		small := "name: csv\n  block: 1000\n  rate: 50\n  trust: true"
		o := exits(t, exitFailed, name, append([]string{"table"}, s.args(t, "name: csv", small)...)...)
		requireSame(t, 0, strings.Count(o.stdout, ",b,"))
		out := s.builds(t, exitDone, "which cannot be read", "name: csv", small+"\n  bad_files: skip")
		requireSame(t, []string{"a", "a", "a"}, column(t, "user", out, mine))
	}
}

func TestMotionSenseIsMirroredOnlyInThePapersViews(t *testing.T) {
	// An iPhone's y points up, so gravity is -1 g along it, and the walker turns left.
	s, header := study{}, ",attitude.roll,attitude.pitch,attitude.yaw"
	for _, name := range []string{"gravity", "rotationRate", "userAcceleration"} {
		header += fmt.Sprintf(",%[1]s.x,%[1]s.y,%[1]s.z", name)
	}
	s["MotionSense/wlk_1/sub_1.csv"] = lines(header, 600, func(i int) string {
		return fmt.Sprintf("%d,0,0,0,0,-1,0,0,0.5,0,0,%.4f,%.4f", i, -0.3*math.Sin(float64(i)/4), -0.2*math.Cos(float64(i)/4))
	})
	out := t.TempDir()
	for _, view := range []string{"oriented", "baseline"} {
		succeeds(t, "build", "MotionSense", "--data", s.write(t), "--out", out, "--view", view, "--split", "100/0/0")
	}
	turn := numbers(column(t, "gyro-z-30", out, "oriented_view/MotionSense/train.csv"))
	if math.Abs(turn[1]-0.5) > 0.01 {
		t.Errorf("a left turn is %v rad/s about z", turn)
	}
	requireSame(t, "-0.2", column(t, "accel-z-0", out, "baseline_view/MotionSense/train.csv")[0])
}

func TestRealWorldAlignsALongerGyroscopeByItsStamps(t *testing.T) {
	sensor := func(n int) string {
		return lines("id,attr_time,attr_x,attr_y,attr_z", n, func(i int) string {
			return fmt.Sprintf("%d,%d,%s", i+1, 1_700_000_000_000+20*i+60_000*(i/1000), swaying(float64(i)/50))
		})
	}
	const folder = "RealWorld/proband1/data/"
	s := study{folder + "acc_walking_thigh.csv": sensor(1000), folder + "Gyroscope_walking_thigh.csv": sensor(2000)}
	requireSame(t, 1000, len(steps(t, "RealWorld_thigh", "--data", s.write(t))["index"]))
}

func TestTrainRefusesAModelThatPredictCouldNotUse(t *testing.T) {
	out := built(t, "UCI", "--view", "oriented")
	for _, channels := range []string{"accel-z", "gyro", "accel,gyro-x"} {
		model := filepath.Join(t.TempDir(), "m")
		exits(t, exitFailed, "predict could not use the model", "train", "--out", out, "--channels", channels, "--save", model)
		requireSame(t, false, disk.Exists(model))
	}
}

func TestPredictNeverReplacesARecordingWithItsPage(t *testing.T) {
	text := outing(lastMinute, 10, always(walking))
	file := writeFile(t, text, t.TempDir(), "walk.csv")
	exits(t, exitFailed, file, "predict", gaitModel(t), filepath.Dir(file), "--html", file, "--overwrite")
	requireSame(t, text, readFile(t, file))
}

func TestAnAppsOffsetIsUsed(t *testing.T) {
	rows := func(header string, stamp func(i int) any) string {
		return lines(header, 500, func(i int) string { return fmt.Sprint(stamp(i), ",", swaying(float64(i)/50)) })
	}
	logger := func(zone string) study {
		return study{
			"a/walk/Metadata.csv":          "platform,recording timezone\nandroid," + zone,
			"a/walk/TotalAcceleration.csv": rows("time,x,y,z", func(i int) any { return evening.UnixNano() + int64(i)*2e7 }),
		}
	}
	phyphox := study{
		"a/walk/Accelerometer.csv": rows("Time (s),X (m/s^2),Y (m/s^2),Z (m/s^2)", func(i int) any { return float64(i) / 50 }),
		"a/walk/meta/time.csv": fmt.Sprintf("event,experiment time,system time,system time text\nSTART,0,%d,%s", evening.Unix(),
			"2026-03-17 21:00:00.000 UTC-05:00"),
	}
	for _, c := range []struct {
		study
		reader, want string
	}{
		{phyphox, "phyphox", "2026-03-17T21:00:00.000-05:00"},
		{logger("GMT-05:00"), "sensor-logger", "2026-03-17T21:00:00.000-05:00"},
		{logger("America/Chicago"), "sensor-logger", "2026-03-17T21:00:00.000-05:00"},
		{logger("Nowhere/Land"), "sensor-logger", "2026-03-18T02:00:00.000Z"},
	} {
		recipe := writeFile(t, `{version: 1, name: A, extends: standard, relabel: {walk: walk},
			reader: {name: `+c.reader+`, path: ., files: "{user}/{activity}"}}`, t.TempDir(), "r.yaml")
		requireSame(t, c.want, steps(t, "--recipe", recipe, "--data", c.write(t), "--clock")["clock"][0])
	}
}

func TestTimeStartsAtAFirstRowThatLacksItsUser(t *testing.T) {
	s := study{"a/diary.csv": "start,end,activity\n30,60,walk", "a/day.csv": lines("time,x,y,z,who", 3000, func(i int) string {
		return fmt.Sprint(100+float64(i)/50, ",", swaying(float64(i)/50), ",", strings.Repeat("a", min(i/450, 1)))
	})}
	table := steps(t, s.args(t, `"{user}/{activity}.csv"`, "a/day.csv\n  user: {column: who}"+
		"\n  labels: {files: a/diary.csv, start: start, end: end, activity: activity, from: start}")...)
	requireSame(t, "1500", table["index"][slices.Index(table["activity code"], "walk")])
}

func TestARecipeFindsItsFolderInEitherUnicodeForm(t *testing.T) {
	recipe := writeFile(t, `{version: 1, name: A, extends: standard, relabel: {walk: walk}, reader: {name: csv, path: "donn\u00e9es",
		files: "{user}/{activity}.csv", rate: 50, accel: {columns: [x, y, z], unit: g, gravity: included}}}`, t.TempDir(), "r.yaml")
	data := study{"donne\u0301es/a/walk.csv": dated(evening, time.RFC3339Nano)}.write(t)
	requireSame(t, 3000, len(steps(t, "--recipe", recipe, "--data", data)["time"]))
}

func TestBrokenRowsThatGiveTheTimeAreAWarning(t *testing.T) {
	const warning = "missing where rows give the time"
	for broken, want := range map[int]bool{1000: true, 2999: false} {
		s := study{"a/walk.csv": lines("time,x,y,z", 3000, func(i int) string {
			if i == broken {
				return "20,0.1"
			}
			return fmt.Sprint(float64(i)/50, ",", swaying(float64(i)/50))
		})}
		args := s.args(t, "time: {column: time, unit: s}", "rate: 50\n  bad_rows: skip")
		requireSame(t, want, strings.Contains(daghar(t.Context(), append([]string{"table"}, args...)...).stderr, "1 sample "+warning))
	}
}

func TestFirstRowsWithADateAndNoValuesAreRows(t *testing.T) {
	layouts := map[string]string{"time,x,y,z": "%s,%s", "x,y,z,time": "%[2]s,%[1]s", "time,x,y,z,place\n": "%s,%s,hip"}
	for header, row := range layouts {
		s := study{"a/walk.csv": lines(header, 900, func(i int) string {
			values := ",,"
			if i >= 450 {
				values = swaying(float64(i) / 50)
			}
			return fmt.Sprintf(row, evening.Add(time.Duration(i)*20*time.Millisecond).Format(time.RFC3339Nano), values)
		})}
		requireSame(t, "450", steps(t, s.args(t, "unit: s", "unit: date")...)["index"][0])
	}
}
