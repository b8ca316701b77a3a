package draft

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// A trial is a study, and what its draft must say. Runs of spaces count as one. A text that starts with ! must be absent.
type trial struct {
	name    string
	study   study
	want    []string // in the recipe, the summary ("Name: value") or the made-up values
	options Options
}

func says(texts ...string) []string { return texts }

func draftOf(t *testing.T, s study, o Options) (Draft, error) {
	t.Helper()
	root, err := s.save(t)
	if err != nil {
		t.Fatal(err)
	}
	o.Data = filepath.Dir(root)
	return Write(t.Context(), root, o)
}

func run(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			d, err := draftOf(t, c.study, c.options)
			if err != nil || d.Fault != nil {
				t.Fatalf("error %v, fault %v\n%s", err, d.Fault, d.Text)
			}
			_, all, _ := strings.Cut(d.Text, "\n") // the first line explains CHECK
			if marks := strings.Count(all, "CHECK"); marks != len(d.Doubts) {
				t.Errorf("%d marks, but %d doubts", marks, len(d.Doubts))
			}
			for _, row := range d.Summary {
				all += row.Name + ": " + row.Value + ";\n"
			}
			all += strings.Join(d.MadeUp, "\n")
			flat := strings.Join(strings.Fields(all), " ")
			for _, want := range c.want {
				if text, absent := strings.CutPrefix(want, "!"); strings.Contains(flat, text) == absent {
					t.Errorf("want %q", want)
				}
			}
			if t.Failed() {
				t.Log(all)
			}
		})
	}
}

func TestClocks(t *testing.T) {
	t.Parallel()
	after := func(head string, cells func(sample) string) study {
		return form{head: head + ",ax,ay,az", row: func(s sample) string { return cells(s) + "," + axes(s.accel, 1) }}.usual()
	}
	toolbox := form{head: "time,gFx,gFy,gFz", row: func(s sample) string {
		return fmt.Sprintf("%.4f,%s", s.t, axes(s.accel, 1/gravity))
	}}
	mixed := func(f form, rate float64) study {
		return f.at(rate, 7).files("ann/{walk|run}.csv").with(f.at(1, 60).files("bob/{walk|run}.csv"))
	}
	slowOnes := says("gap: 0.5 # CHECK", "# gap: 1.5", "Left out: 2 files, with rows up to 1 s apart: bob/run.csv and bob/walk.csv")
	run(t, []trial{
		{name: "the evener of two", study: after("time,sensor_time", func(s sample) string {
			return fmt.Sprintf("%d,%d", 1700000000000+s.row/5*100+s.row%5, 5000+20*s.row)
		}), want: says("time: {column: sensor_time, unit: ms}", "Rate: 50 Hz;")},
		{name: "date and time", study: after("date,time", func(s sample) string { return fmt.Sprintf("2024-03-05,10:00:%06.3f", s.t) }),
			want: says("time: {column: time, unit: date, day: date}", "Rate: 50 Hz;")},
		{name: "rate in a title", study: untimed().headed("# Sample rate: 25 Hz\nax,ay,az,gx,gy,gz").at(25, 20).usual(),
			want: says("rate: 25 #", "Minutes: 1.3,", "!made up")},
		{name: "none", study: untimed().usual(), want: says("rate: 50 # CHECK", "is made up: give the true one with --rate.")},
		{name: "slow files among fast", study: mixed(plain(), 1000), want: slowOnes},
		{name: "slow files among usual", study: mixed(plain(), 50), want: slowOnes},
		{name: "slow exports among fast", study: mixed(toolbox, 1000), want: slowOnes},
		{name: "only slow exports", study: toolbox.at(1, 60).usual(), want: says("gap: 1.5 # rows", "Rate: 1 Hz;", "Users: 2")},
	})
}

func TestSensors(t *testing.T) {
	t.Parallel()
	rows := func(head string, row func(sample) string) study { return form{head: head, row: row}.usual() }
	run(t, []trial{
		{name: "magnetometer first", study: rows("", func(s sample) string {
			return fmt.Sprintf("%.3f,%s,%s,%s", s.t, axes(s.mag, 1), axes(s.accel, 1), axes(s.gyro, 1))
		}), want: says("accel: columns: [5, 6, 7]", "gyro: columns: [8, 9, 10]", "in m/s2; gyroscope in rad/s;")},
		{name: "stamp is no axis", study: rows("", func(s sample) string { return fmt.Sprintf("%.3f,%s", s.t, axes(s.accel, 1)) }),
			want: says("time: {column: 1, unit: s}", "columns: [2, 3, 4]", "!gyro")},
		{name: "an axis of text", study: rows("time,ax,ay,az,other", func(s sample) string {
			return fmt.Sprintf("%.3f,off,%s", s.t, axes(s.accel, 1))
		}), want: says("columns: [ay, az, other] # CHECK: these three hold gravity; ax is named like an axis")},
		{name: "rad/s", study: plain().usual(), want: says("unit: rad/s # measured against gravity")},
		{name: "deg/s and g", study: timed(1/gravity, degrees).usual(),
			want: says("unit: deg/s # measured against gravity", "accelerometer in g;")},
		{name: "units row", study: timed(1000/gravity, 1000*degrees).headed(plain().head + "\ns,mg,mg,mg,mdps,mdps,mdps").usual(),
			want: says("Units: accelerometer in mg; gyroscope in mdps;", "!CHECK")},
		{name: "one user's gyroscope", study: plain().usual().with(timed(1, degrees).files("cy/{walk|run}.csv")),
			want: says("unit: rad/s #", "- users: [cy] # 2 files gyro: {unit: deg/s}")},
		{name: "one file's accelerometer", study: plain().usual().with(timed(1/gravity, 1).files("bob/run.csv")),
			want: says("unit: m/s2 #", "- files: [bob/run.csv] # 1 file accel: {unit: g}")},
		{name: "tag column", study: rows("time,sensor,x,y,z", func(s sample) string {
			return fmt.Sprintf("%.3f,ACC,%s\n%.3f,GYR,%s", s.t, axes(s.accel, 1), s.t, axes(s.gyro, degrees))
		}), want: says("accel: rows: {sensor: ACC}", "gyro: rows: {sensor: GYR}", "gyroscope in deg/s;", "Rate: 50 Hz;")},
		{name: "JSON lines", study: form{row: func(s sample) string {
			return fmt.Sprintf(`{"t":%d,"acc":{"x":%.3f,"y":%.3f,"z":%.3f}}`, 20*s.row, s.accel[0], s.accel[1], s.accel[2])
		}}.files("{ann|bob}/{walk|run}.jsonl"), want: says("Users: 2: ann and bob;", "Minutes: 1.3,", "Rate: 50 Hz;", "in m/s2;")},
	})
}

func TestNames(t *testing.T) {
	t.Parallel()
	named := func(pattern string, want ...string) trial {
		return trial{name: strings.ReplaceAll(pattern, "/", ":"), study: plain().at(25, 7).files(pattern), want: want}
	}
	const nobody, both = "Users: 1: unknown;", "Activities: 2: run and walk;"
	run(t, []trial{
		named("{train|test}/{walk|run}.csv", nobody, both),
		named("{walk|run}_{left|right}.csv", nobody, both),
		named("session{1|2|3}/{walk|run}.csv", nobody, both),
		named("{walk|run}_trial{1|2|3}.csv", nobody, both),
		named("{walk|run}_{1|2|3}.csv", nobody, both),
		named("subject{1|2|3}/{walk|run}.csv", "Users: 3: 1, 2 and 3;", both),
		named("{circle|zigzag}{1|2|12}.csv", nobody, "Activities: 2: circle and zigzag;"),
		named("{walk|run}_2024-03-{05|06}_10-15-00.csv", nobody, both),
		named("{high knees|squats|lunges}_{1|2|3}.csv", "Activities: 3: high knees, lunges and squats;"),
		named("{ann|bob}_{high_knees|squats|walk}_{1|2}.csv", "Users: 2: ann and bob;", "3: high_knees, squats and walk;"),
		named("{ann|bob}/{high knees|jumping jacks|walk}.csv", "Activities: 3: high knees, jumping jacks and walk;"),
		named("{long jump|squats|walk} {1|2|3}.csv", "Activities: 3: long jump, squats and walk;"),
		named("{slow|fast}_{cycling|rowing}_{1|2}.csv", nobody, "Activities: 2: cycling and rowing;"),
	})
}

func TestWhatIsKept(t *testing.T) {
	t.Parallel()
	const people = "{ann|bob|cy|dan|eve}/"
	short := plain().at(25, 7)
	run(t, []trial{
		{name: "summary", study: plain().files(people + "{walking|sitting}.csv"), want: says(
			"Users: 5: ann, bob, cy, dan and eve; Activities: 2: sitting and walking; Minutes: 3.3, in 60 windows of 3 s; "+
				"Rate: 50 Hz; Units: accelerometer in m/s2; gyroscope in rad/s;", "walking: walk", "sitting: sit",
			"!CHECK", "!split:", "!balance:", "!slice:", "!classes:", "!copies:", "!gap:", "!Left out")},
		{name: "one user", study: short.files("{walk|run}_{1|2|3|4|5|6}.csv"),
			want: says("split: {by: recording}", "Split: by recording, so scores will flatter")},
		{name: "foreign classes", study: short.files("{ann|bob}/{walking|cycling}.csv"),
			want: says("classes: [sit, stand, walk, stair up, stair down, run, cycling]", "cycling: cycling", "walking: walk")},
		{name: "no balance", study: plain().at(25, 60).files(people + "walk.csv").with(short.files(people + "run.csv")),
			want: says("balance: none")},
		{name: "shorter window", study: plain().at(50, 2.4).files(people + "{walk|run}.csv"),
			want: says("slice: {seconds: 2}", "10 windows of 2 s")},
		{name: "copies", study: plain().usual().with(study{"bob/walk_2.csv": plain().text("bob/walk.csv")}),
			want: says("copies: skip", "1 file, a copy of others: bob/walk", "in 24 windows")},
		{name: "unreadable file", study: plain().usual().with(study{"bob/sit.xlsx": "PK\x03\x04\x00\x00cut"}),
			want: says("Left out: 1 file, unreadable: bob/sit.xlsx;", "in 24 windows")},
		{name: "start and stop events", study: plain().files("{ann|bob}/data.csv").with(study{
			"ann/labels.csv": "time,event,activity\n0,start,walk\n7,stop,walk\n12,start,run\n19,stop,run\n",
			"bob/labels.csv": "time,event,activity\n1,start,run\n8,stop,run\n12,start,walk\n19,stop,walk\n",
		}), want: says("start: time event: event activity: activity unit: s", "2: run and walk;", "in 8 windows")},
	})
}

func TestOptions(t *testing.T) {
	t.Parallel()
	answer := func(about, text string) Options {
		return Options{Ask: func(question string) string { return map[bool]string{true: text}[strings.Contains(question, about)] }}
	}
	run(t, []trial{
		{"rate", untimed().at(100, 10).usual(), says("rate: 100 # as given", "in 12 windows", "!made up"), Options{Rate: 100}},
		{"asked rate", untimed().at(100, 10).usual(), says("rate: 100 # as given", "!made up"), answer("second", " 100\n")},
		{"senseless answer", untimed().usual(), says("rate: 50 # CHECK", "with --rate."), answer("second", "fast")},
		{"files", plain().files("{a|b}-{x|y}.csv"), says("Users: 2: x and y;", "Activities: 2: a and b;"),
			Options{Files: "{activity}-{user}.csv"}},
		{"files only choose", plain().usual(), says("Activities: 1: walk;", "in 12 windows"), Options{Files: "*/walk.csv"}},
		{"gyro unit", timed(1, 16*degrees).usual(), says("unit: deg/s scale: 0.0625 # as given"), Options{GyroUnit: "16"}},
		{"accel unit", timed(2500/gravity, 1).usual(), says("unit: g scale: 0.0004 # as given"), Options{AccelUnit: "2500"}},
		{"asked scale", timed(2500/gravity, 1).usual(), says("scale: 0.0004 # as given", "!made up"), answer("one g", "2500")},
		{"unknown scale", timed(2500/gravity, 1).usual(), says("is made up: give the true one with --accel-unit."), Options{}},
	})
}

func TestNoMotionIsRefused(t *testing.T) {
	t.Parallel()
	for _, head := range []string{"time,latitude,longitude,altitude,speed", "time,lat,lon,height,bearing"} {
		track := form{head: head, row: func(s sample) string {
			return fmt.Sprintf("%.2f,%.6f,%.6f,%.2f,%.2f", s.t, 48+s.gyro[0]/1e4, 11+s.gyro[1]/1e4, 520+s.accel[0], 1.4+s.gyro[2]/9)
		}}
		if d, err := draftOf(t, track.usual(), Options{}); err == nil || !strings.Contains(err.Error(), "an accelerometer") {
			t.Errorf("%s: error %v\n%s", head, err, d.Text)
		}
	}
}

// FuzzWrite drafts a sound file and any other, under any names. An error is fine, and a panic is not.
func FuzzWrite(f *testing.F) {
	small := plain().at(10, 4)
	f.Add("ann/walk_1.csv", "bob/high knees 2024-03-05.csv", small.text("a"))
	f.Add("s1_acc.csv", "s1_gyro.csv", untimed().at(10, 2).headed("rate 10 Hz\nx,y,z,a,b,c").text("b"))
	f.Add("data.csv", "labels.csv", "time,event,activity\n0,start,walk\n3,stop,walk\n")
	f.Add("{a}/*.txt", "-/.jsonl", strings.Repeat(`{"t":1,"x":0.1,"y":9.8,"z":0}`+"\n", 12))
	f.Add("walk", "run.csv", small.headed("time,gFx,gFy,gFz,wx,wy,wz").text("c"))
	sound := small.text("sound")
	f.Fuzz(func(t *testing.T, first, second, content string) {
		if !filepath.IsLocal(first) || !filepath.IsLocal(second) || len(content) > 4096 {
			t.Skip()
		}
		root, err := study{first: sound}.with(study{second: content}).save(t)
		if err != nil {
			t.Skip() // no file can have such a name
		}
		if d, err := Write(t.Context(), root, Options{Data: filepath.Dir(root)}); err == nil && d.Text == "" {
			t.Error("neither a draft nor an error")
		}
	})
}
