package formats_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"daghar/readers"
)

const (
	timed = `time: {column: t, unit: s}, `
	inG   = `accel: {columns: [x, y, z], unit: g, gravity: included}, `
	whose = `files: "{user}/{activity}.csv", `
)

func layoutOf(t *testing.T, name, keys string) readers.Options {
	t.Helper()
	layout, err := readers.ParseLayout("recipe", []byte("{name: "+name+", "+keys+"}"))
	if err != nil {
		t.Fatal(err)
	}
	return readers.Options{Reader: name, Layout: layout}
}

// noise gives n rows at 50 Hz of t, x, y and z, from a seed.
func noise(seed uint64, n int) string {
	random := rand.New(rand.NewPCG(seed, 0))
	return rows(n, func(i int) string {
		return fmt.Sprintf("%.2f,%.4f,%.4f,1", float64(i)/50, 0.1*random.NormFloat64(), 0.1*random.NormFloat64())
	})
}

func table(seed uint64, n int) string { return "t,x,y,z\n" + noise(seed, n) }

// describe gives each recording as "user 200 [walk 0.0 4.0]", with its first values if asked, and then the losses.
func describe(t *testing.T, options readers.Options, content files, values bool) (all []string) {
	t.Helper()
	recordings, losses, err := read(write(t, content), options)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range recordings {
		text := fmt.Sprint(r.User, " ", r.Len())
		for _, s := range r.Spans {
			text += fmt.Sprintf(" [%s %.1f %.1f]", s.Activity, s.Start, s.End)
		}
		if values {
			text += fmt.Sprintf(" %.3g", firstSample(r))
		}
		all = append(all, text)
	}
	return append(all, losses...)
}

type layoutCase struct {
	keys    string
	content files
	want    []string
}

func checkCases(t *testing.T, values bool, cases map[string]layoutCase) {
	t.Helper()
	for name, c := range cases {
		if diff := cmp.Diff(c.want, describe(t, layoutOf(t, "csv", c.keys), c.content, values)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestSensorsAndUnits(t *testing.T) {
	each := func(header, format string) string {
		return header + "\n" + rows(100, func(i int) string { return fmt.Sprintf(format, float64(i)/50) })
	}
	both := `accel: {columns: [x, y, z], unit: g, gravity: included}, gyro: {columns: [p, q, r], unit: rad/s}, `
	checkCases(t, true, map[string]layoutCase{
		"tags": {whose + timed + `accel: {rows: {s: acc}, columns: [x, y, z], unit: mg, gravity: included},
			gyro: {rows: {s: GYR}, columns: [x, y, z], unit: mdps}`,
			files{"a/sit.csv": each("s,t,x,y,z", "ACC,%.2[1]f,0,0,1000\nGYR,%.2[1]f,500,0,0\nMAG,%.2[1]f,20,5,43")},
			[]string{"a 100 [sit 0.0 2.0] [0 0 1 0.5 0 0]", "100 row of sensors that the recipe does not use"}},
		"tags with no clock": {whose + `rate: 50, accel: {rows: {1: A}, columns: [3, 4, 5], unit: g, gravity: included}`,
			files{"a/sit.csv": each("s,t,x,y,z", "A,%.2[1]f,0,0,1\nG,%.2[1]f,5,0,0")},
			[]string{"a 100 [sit 0.0 2.0] [0 0 1]", "100 row of sensors that the recipe does not use"}},
		"columns of gravity": {whose + timed + `accel: {columns: [x, y, z], unit: g, gravity: [p, q, r]}`,
			files{"a/sit.csv": each("t,x,y,z,p,q,r", "%.2f,0.1,0,0,0,0,1")}, []string{"a 100 [sit 0.0 2.0] [0.1 0 1]"}},
		"exceptions": {whose + timed + both + `except: [{users: [B], gyro: {unit: deg/s}},
			{files: ["c/*"], rate: 25, skip: 2, accel: {columns: [3, 2, 1], unit: m/s2}, gyro: {columns: [4, 5, 6]}}]`,
			files{
				"a/sit.csv": each("t,x,y,z,p,q,r", "%.2f,0,0,1,0.1,0,0"), "b/sit.csv": each("t,x,y,z,p,q,r", "%.2f,0,0,1,18,0,0"),
				"c/sit.csv": each("7,7,7,7,7,7\n25,25,25,25,25,25", "9.80665,0,0,0.2,0,0e-%.0f"),
			}, []string{
				"a 100 [sit 0.0 2.0] [0 0 1 0.1 0 0]", "b 100 [sit 0.0 2.0] [0 0 1 0.314 0 0]", "c 200 [sit 0.0 4.0] [0 0 1 0.2 0 0]",
				"2 row of titles or comments",
			}},
		"an exception for a user in a column": {`files: sit.csv, user: {column: u}, activity: {value: sit}, ` + timed + both +
			`except: [{users: [b], gyro: {unit: deg/s}}]`,
			files{"sit.csv": each("u,t,x,y,z,p,q,r", "a,%.2[1]f,0,0,1,0.1,0,0\nb,%.2[1]f,0,0,1,1.8,0,0")},
			[]string{"a 100 [sit 0.0 2.0] [0 0 1 0.1 0 0]", "b 100 [sit 0.0 2.0] [0 0 1 0.0314 0 0]"}},
		"a clock of its own": {whose + timed + inG +
			`gyro: {files: "{user}/g/{activity}.csv", time: {column: t, unit: s, start: together}, columns: [x, y, z], unit: rad/s}`,
			files{"a/sit.csv": each("t,x,y,z", "%.2f,0,0,1"), "a/g/sit.csv": each("t,x,y,z", "770%.2f,0.1,0,0")},
			[]string{"a 100 [sit 0.0 2.0] [0 0 1 0.1 0 0]"}},
	})
}

func TestTimesAndLabels(t *testing.T) {
	const session = `files: "{user}/imu.csv", ` + inG
	labelled := func(keys, labels string, want ...string) layoutCase {
		return layoutCase{session + timed + `labels: {files: "{user}/labels.csv", activity: a, ` + keys + `}`,
			files{"u/imu.csv": table(1, 500), "u/labels.csv": labels}, want}
	}
	checkCases(t, false, map[string]layoutCase{
		"events": labelled("start: t, event: e", "t,a,e\n1,walk,START\n3,walk,STOP\n4,cough,POINT\n5,sit,start\n",
			"u 500 [walk 1.0 3.0] [sit 5.0 10.0]"),
		"until the next": labelled("start: t", "t,a\n1,walk\n2,walk\n3,\n4,sit\n", "u 500 [walk 1.0 3.0] [sit 4.0 10.0]"),
		"by row": labelled("start: s, end: e, unit: row", "s,e,a\n50,150,walk\n200,900,sit\n",
			"u 500 [walk 1.0 3.0] [sit 4.0 10.0]"),
		"another zone": labelled("start: s, end: e", "s,e,a\n7201,7209,walk\n",
			"u 500", "1 recording whose labels would fit if they were moved by -2 h"),
		"shifted": labelled("start: s, end: e, shift: -7200", "s,e,a\n7201,7209,walk\n", "u 500 [walk 1.0 9.0]"),
		"files beside": {session + `time: {files: "{user}/t.csv", column: 1, unit: ms}, activity: {files: "{user}/y.csv", column: 1}`,
			files{
				"u/imu.csv": table(1, 200), "u/t.csv": rows(200, func(i int) string { return fmt.Sprint(25 * i) }),
				"u/y.csv": rows(200, func(i int) string { return fmt.Sprint(7 + i/80) }),
			}, []string{"u 200 [7 0.0 2.0] [8 2.0 4.0] [9 4.0 5.0]"}},
		"a day and a time": {whose + inG + `time: {column: t, day: d, unit: date}`,
			files{"u/sit.csv": "d,t,x,y,z\n" + rows(100, func(i int) string {
				return fmt.Sprintf("2026-03-0%d,%s.%02d,0,0,1", 1+i/50, []string{"23:59:59", "00:00:00"}[i/50], 2*(i%50))
			})}, []string{"u 100 [sit 0.0 2.0]"}},
		"labels pair by stars": {`files: "*/imu.csv", user: {value: u}, ` + inG + timed +
			`labels: {files: "*/labels.csv", start: s, activity: a}`,
			files{"1/imu.csv": table(1, 100), "1/labels.csv": "s,a\n0,walk\n", "2/imu.csv": table(2, 100)},
			[]string{"u 100 [walk 0.0 2.0]", "u 100"}},
		"names taken apart": {`files: "**/{word} {user:letters}{trial:digits}*.csv", activity: {words: [walk, walk up]}, ` + inG +
			timed,
			files{"Walk Up/1/my ann12 b.csv": table(1, 100), "fastWalk/the bo3.csv": table(2, 100), "sidewalk/a cy1.csv": table(3, 100)},
			[]string{"ann 100 [walk up 0.0 2.0]", "bo 100 [walk 0.0 2.0]",
				"1 file whose path holds none of the `words` for the activity"}},
	})
	beside := layoutOf(t, "csv", session+`time: {files: "{user}/t.csv", column: 1, unit: ms}, activity: {value: a}`)
	if _, _, err := read(write(t, files{"u/imu.csv": table(1, 20), "u/t.csv": "0\n20\n40\n"}), beside); err == nil ||
		!strings.Contains(err.Error(), "t.csv: has fewer rows than imu.csv") {
		t.Errorf("got %v", err)
	}
}

func TestWhatIsNoDataCostsItself(t *testing.T) {
	const lenient = whose + timed + inG + `bad_rows: skip, bad_files: skip, missing: bridge, `
	lines := strings.SplitAfter(table(1, 200), "\n")
	checkCases(t, false, map[string]layoutCase{
		"lines": {lenient, files{"a/sit.csv": strings.Join(slices.Concat(lines[:100], []string{"Logging to: A.CSV\n", lines[0]},
			lines[100:150], []string{"2.98,#DIV/0!,0,1\n"}, lines[151:], []string{"4.00,0."}), "")},
			[]string{"a 200 [sit 0.0 4.0]", "3 row cut short, damaged or not data", "1 row with a missing value"}},
		"files": {lenient, files{"a/sit.csv": table(1, 100), "b/sit.csv": "u,v\n1,2\n3,4\n", "c.zip": "no zip"}, []string{
			"a 100 [sit 0.0 2.0]", "1 file named c.zip, which cannot be read", "1 file named b/sit.csv, which cannot be read",
		}},
	})
}

func TestCopiesCountOnce(t *testing.T) {
	const keys = `files: "{user}.csv", activity: {value: a}, rate: 50, ` + inG
	content := files{
		"a.csv": table(1, 600), "b.csv": table(2, 600), "b (1).csv": table(2, 600), "all.csv": table(2, 600) + noise(1, 600),
		"c.csv": table(3, 900), "excerpt.csv": "t,x,y,z\n" + strings.SplitN(noise(3, 700), "\n", 200)[199],
	}
	var users []string
	for _, line := range describe(t, layoutOf(t, "csv", keys+"copies: skip"), content, false) {
		if user, _, isRecording := strings.Cut(line, " ["); isRecording {
			users = append(users, user)
		}
	}
	if diff := cmp.Diff([]string{"a 600", "b 600", "c 900"}, users); diff != "" {
		t.Error(diff)
	}
	if got := describe(t, layoutOf(t, "csv", keys), content, false); len(got) != 6 {
		t.Errorf("without the key: %q", got)
	}
}

func TestAnExportThatLacksTheGyroscope(t *testing.T) {
	sensor := "time,seconds_elapsed,z,y,x\n" + rows(100, func(i int) string { return fmt.Sprintf("%d,0,9.8,0,0", 1e18+i*2e7) })
	content := files{"a/TotalAcceleration.csv": sensor, "a/Gyroscope.csv": sensor, "b/TotalAcceleration.csv": sensor}
	for value, want := range map[string][]int{"required": {6}, "ignored": {3, 3}} {
		recordings, _, err := read(write(t, content),
			layoutOf(t, "sensor-logger", `files: "{user}", activity: {value: a}, gyroscope: `+value))
		var channels []int
		for _, r := range recordings {
			channels = append(channels, len(r.Channels))
		}
		if err != nil || !slices.Equal(channels, want) {
			t.Errorf("%s: got %v channels and %v", value, channels, err)
		}
	}
}

// FuzzLayouts reads two texts as a sensor's file and its labels, with every repair on.
func FuzzLayouts(f *testing.F) {
	f.Add(table(1, 30), "t,a,e\n0.1,walk,start\n0.3,walk,stop\n", uint8(0))
	f.Add("t,x,y,z\n"+rows(40, func(i int) string { return fmt.Sprint(i/8, ",0,", math.Sin(float64(i)), ",1") }), "t,a\n0,sit\n",
		uint8(1))
	f.Add("t,x,y,z\n"+rows(40, func(i int) string { return fmt.Sprint(float64(i/5*100+i%5)/1e3, ",0,0,1") }), "t,a\n3,sit\n",
		uint8(2))
	f.Fuzz(func(t *testing.T, data, labels string, kind uint8) {
		options := layoutOf(t, "csv", `files: "{user}.csv", trust: true, rate: 20, bad_rows: skip, missing: bridge, unmeasured: skip,
			copies: skip, `+timed+inG+`labels: {files: l/l.csv, start: t,
				activity: a`+[]string{", event: e}", "}", ", unit: row}"}[kind%3])
		recordings, _, _ := read(write(t, files{"a.csv": data, "l/l.csv": labels}), options)
		for _, r := range recordings {
			requireSound(t, r)
		}
	})
}

func TestFilesOfOneSizeAreComparedByTheirBytes(t *testing.T) {
	one, other := "t,x,y,z\n0,0,0,1\n0.02,0,0,1\n", "t,x,y,z\n0,0,1,0\n0.02,0,1,0\n"
	options := layoutOf(t, "csv", timed+inG+whose)
	if _, _, err := read(write(t, files{"a/sit.csv": one, "a/sit.txt": other}), options); err == nil ||
		!strings.Contains(err.Error(), "other content") {
		t.Errorf("got %v, want the two refused", err)
	}
	checkCases(t, false, map[string]layoutCase{"equal": {
		timed + inG + whose, files{"a/sit.csv": one, "a/sit.txt": one},
		[]string{"a 2 [sit 0.0 0.0]", "1 file present twice, as in a zip and unpacked"},
	}})
	const header = ",userAcceleration.x\n"
	_, _, err := read(write(t, files{"wlk_7/sub_1.csv": header + "0,1\n", "wlk_7/sub_01.csv": header + "0,2\n"}),
		readers.Options{Reader: "motionsense"})
	if err == nil || !strings.Contains(err.Error(), "other content") {
		t.Errorf("got %v, want the two refused", err)
	}
}

func TestDoubtfulNamesAndHeldValuesAreWarnings(t *testing.T) {
	checkCases(t, false, map[string]layoutCase{
		"two spellings": {
			timed + inG + `files: "{activity}.csv", user: {column: who}`,
			files{"sit.csv": "t,x,y,z,who\n0,0,0,1,1\n0.02,0,0,1,1\n0.04,0,0,1,1.0\n"},
			[]string{"1 3 [sit 0.0 0.1]", `1 user spelled both "1" and "1.0", taken as one`},
		},
		"a held sensor stops": {
			timed + inG + whose + `sensors: {gps: {columns: [v], files: "gps/{user}/{activity}.csv", hold: 1}}`,
			files{"a/sit.csv": table(1, 5000), "gps/a/sit.csv": "t,v\n0,1\n9.99,2\n"},
			[]string{"a 5000 [sit 0.0 100.0]", "1500 row in which gps holds a value from over 60 s away"},
		},
	})
}
