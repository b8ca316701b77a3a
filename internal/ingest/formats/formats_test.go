package formats_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"daghar/readers"
)

type files = map[string]string

func write(t *testing.T, content files) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range content {
		name = filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// read gives the recordings of a folder, and what was left out as "2 rows with a missing value".
func read(dir string, options readers.Options) (recordings []*readers.Recording, losses []string, err error) {
	d, err := readers.Open(dir, options)
	if err != nil {
		return nil, nil, err
	}
	defer d.Close()
	for i := range d.Batches() {
		report, err := d.ReadBatch(i, func(r *readers.Recording) error { recordings = append(recordings, r); return nil })
		if err != nil {
			return nil, nil, err
		}
		for _, n := range report.Notes {
			losses = append(losses, fmt.Sprintf("%d %s %s", n.Count, n.Unit, n.Reason))
		}
	}
	return recordings, losses, nil
}

func outline(r *readers.Recording) string {
	return fmt.Sprintf("%s user %s serial %s: %d at %v Hz from row %d, %.2f", r.Source, r.User, r.Serial,
		r.Len(), r.Rate, r.Origin.Row(0), spanTimes(r))
}

func spanTimes(r *readers.Recording) (times []float64) {
	for _, s := range r.Spans {
		times = append(times, s.Start, s.End)
	}
	return times
}

// expect reads files, and compares an outline of each recording, followed by the losses.
func expect(t *testing.T, options readers.Options, content files, want ...string) []*readers.Recording {
	t.Helper()
	recordings, losses, err := read(write(t, content), options)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range recordings {
		got = append(got, outline(r))
	}
	if diff := cmp.Diff(want, append(got, losses...)); diff != "" {
		t.Fatal(diff)
	}
	return recordings
}

func rows(n int, row func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(row(i) + "\n")
	}
	return text.String()
}

func firstSample(r *readers.Recording) (values []float64) {
	for _, c := range r.Channels {
		values = append(values, c.Values[0])
	}
	return values
}

func kuHarRows(n int, rate float64, jumpAt int) string {
	return rows(n, func(i int) string {
		t := float64(i) / rate
		if i >= jumpAt {
			return fmt.Sprintf("%.3f,0.1,2,3,%.3f,4,5,6", t, t-0.6)
		}
		return fmt.Sprintf("%.3f,0.1,2,3,%.3f,4,5,6", t, t)
	})
}

func TestKuHar(t *testing.T) {
	content := files{
		"deep/er/0.Stand/1001_A_1.csv": kuHarRows(300, 103, 120),
		"deep/er/0.Stand/1002_A_7.csv": kuHarRows(400, 126, 400) + "3.2,1,2,3,,,,\n3.2,1,2,3,3.2,4,5,6\n",
		"deep/er/0.Stand/1003_A_1.csv": "",
		"deep/er/0.Stand/1003 (1).csv": "",
		"deep/er/5.Lay/1001_F_1.csv":   "never read",
	}
	options := readers.Options{Reader: "kuhar", Wanted: func(activity string) bool { return activity == "0" }}
	got := expect(t, options, content,
		"0.Stand/1001_A_1.csv user 1001 serial 1: 120 at 100 Hz from row 0, [0.00 1.20]",
		"0.Stand/1001_A_1.csv user 1001 serial 1: 180 at 100 Hz from row 120, [0.00 1.80]",
		"0.Stand/1002_A_7.csv user 1002 serial 7: 400 at 126 Hz from row 0, [0.00 3.17]",
		"0.Stand/1002_A_7.csv user 1002 serial 7: 1 at 126 Hz from row 401, [0.00 0.01]",
		"1 file named unlike the dataset's own", "1 file of activities that the recipe does not use",
		"1 row with a missing value", "1 file with no data")
	if diff := cmp.Diff([]float64{0.1, 2, 3, 4, 5, 6}, firstSample(got[0])); diff != "" {
		t.Error(diff)
	}

	options.Published = true
	got = expect(t, options, content, "0.Stand/1001_A_1.csv user 1001 serial 1: 300 at 100 Hz from row 0, [0.00 3.00]",
		"1 file named unlike the dataset's own", "1 file of activities that the recipe does not use",
		"1 file with a missing value", "1 file with no data")
	if x := firstSample(got[0])[0]; x != float64(float32(0.1)) {
		t.Errorf("%v is not in single precision", x)
	}
}

const motionSenseFile = ",attitude.roll,attitude.pitch,attitude.yaw,gravity.x,gravity.y,gravity.z,rotationRate.x," +
	"rotationRate.y,rotationRate.z,userAcceleration.x,userAcceleration.y,userAcceleration.z\n0,7,8,9,10,11,12,4,5,6,1,2,3\n"

func TestMotionSense(t *testing.T) {
	got := expect(t, readers.Options{Reader: "motionsense"},
		files{"a/jog_9/sub_12.csv": motionSenseFile, "copy/jog_9/sub_12.csv": motionSenseFile},
		"jog_9/sub_12.csv user 12 serial 9: 1 at 50 Hz from row 0, [0.00 0.02]",
		"1 file present twice, as in a zip and unpacked")
	if diff := cmp.Diff([]float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, firstSample(got[0])); diff != "" {
		t.Error(diff)
	}
	if activity := got[0].Spans[0].Activity; activity != "5" {
		t.Errorf("jogging has the code %s", activity)
	}
}

func uciFiles(labels string) files {
	sensor := rows(100, func(i int) string { return fmt.Sprintf("%d 0.5 0.25", i+1) })
	return files{"RawData/acc_exp03_user02.txt": sensor, "RawData/gyro_exp03_user02.txt": sensor, "RawData/labels.txt": labels}
}

func TestUCI(t *testing.T) {
	content := uciFiles("3 2 5 11 50\n3 2 1 76 100\n")
	expect(t, readers.Options{Reader: "uci"}, content,
		"RawData/acc_exp03_user02.txt user 2 serial 3: 100 at 50 Hz from row 0, [0.20 1.00 1.50 2.00]")
	expect(t, readers.Options{Reader: "uci", Published: true}, content,
		"RawData/acc_exp03_user02.txt user 2 serial 3: 41 at 50 Hz from row 11, [0.00 0.82]",
		"RawData/acc_exp03_user02.txt user 2 serial 3: 24 at 50 Hz from row 76, [0.00 0.48]",
		"35 row outside any labelled span")

	content["RawData/gyro_exp03_user02.txt"] = strings.Replace(content["RawData/gyro_exp03_user02.txt"], "\n25 ", "\nNaN ", 1)
	expect(t, readers.Options{Reader: "uci"}, content,
		"RawData/acc_exp03_user02.txt user 2 serial 3: 24 at 50 Hz from row 0, [0.20 0.48]",
		"RawData/acc_exp03_user02.txt user 2 serial 3: 75 at 50 Hz from row 25, [0.00 0.50 1.00 1.50]",
		"1 row with a missing value")
}

func TestRealWorld(t *testing.T) {
	sensor := func(n int) string {
		return "id,attr_time,attr_x,attr_y,attr_z\n" + rows(n, func(i int) string { return fmt.Sprintf("%d,%d,1,2,3", i, i*i) })
	}
	expect(t, readers.Options{Reader: "realworld", Position: "waist"}, files{
		"proband10/data/acc_walking_waist.csv": sensor(10), "proband10/data/Gyroscope_walking_waist.csv": sensor(209),
		"proband2/data/a/acc_sitting_2_waist.csv": sensor(50), "proband2/data/g/Gyroscope_sitting_2_waist.csv": sensor(50),
		"proband2/data/acc_walking_waist.csv": sensor(10), "proband2/data/Gyroscope_walking_waist.csv": sensor(210),
		"proband2/data/acc_running_waist.csv": sensor(10), "proband2/data/acc_running_shin.csv": sensor(10),
	},
		"proband2/acc_sitting_2_waist.csv user 2 serial 2: 50 at 50 Hz from row 0, [0.00 1.00]",
		"proband2/acc_walking_waist.csv user 2 serial 1: 5 at 50 Hz from row 0, [0.00 0.10]",
		"proband10/acc_walking_waist.csv user 10 serial 1: 10 at 50 Hz from row 0, [0.00 0.20]",
		"1 file whose other sensor is missing", "200 row from when only one sensor ran",
		"199 row from when only one sensor ran")
}

// wisdmRows gives rows whose x is their time in seconds.
func wisdmRows(activity string, start, rate float64, n int) string {
	return rows(n, func(i int) string {
		t := start + float64(i)/rate
		return fmt.Sprintf("1600,%s,%d,%.4f,0,1;", activity, 1e18+int64(math.Round(t*1e9)), t)
	})
}

func TestWISDMPutsBothSensorsOnOneGrid(t *testing.T) {
	got := expect(t, readers.Options{Reader: "wisdm"}, files{
		"accel/data_1600_accel_phone.txt": wisdmRows("A", 0, 20, 41) + wisdmRows("A", 1, 20, 2) + wisdmRows("A", 3, 20, 41) +
			wisdmRows("B", 9, 20, 5),
		"gyro/data_1600_gyro_phone.txt": wisdmRows("A", 0.12, 20, 100),
	},
		"accel/data_1600_accel_phone.txt user 1600 serial 1: 38 at 20 Hz from row 3, [0.00 1.90]",
		"accel/data_1600_accel_phone.txt user 1600 serial 1: 41 at 20 Hz from row 43, [0.00 2.05]",
		"2 row with a stamp far from those before and after", "3 row from when only one sensor ran",
		"22 row from when only one sensor ran", "5 row of an activity that the other sensor lacks")
	for i, start := range []float64{0.12, 3} {
		if x := firstSample(got[i]); math.Abs(x[0]-start) > 1e-9 || math.Abs(x[3]-start) > 1e-9 {
			t.Errorf("recording %d starts at %v and %v s, want %v", i, x[0], x[3], start)
		}
	}
}

func TestPublishedWISDMCopiesWhatAUserLacks(t *testing.T) {
	first, second := wisdmRows("A", 0, 20, 10)+wisdmRows("S", 7, 20, 10), wisdmRows("B", 5, 20, 10)
	got, _, err := read(write(t, files{
		"data_1600_accel_phone.txt": first, "data_1600_gyro_phone.txt": first,
		"data_1601_accel_phone.txt": second, "data_1601_gyro_phone.txt": second,
	}), readers.Options{Reader: "wisdm", Published: true})
	if err != nil || len(got) != 36 {
		t.Fatalf("got %d recordings, want 18 of each user: %v", len(got), err)
	}
	for i, want := range map[int]float64{0: 0, 1: 0, 17: 7, 18: 7, 19: 5, 35: 5} {
		if x := firstSample(got[i])[0]; x != want {
			t.Errorf("recording %d is a copy of the one at %v s, want %v", i, x, want)
		}
	}
}

func TestWrongFoldersAreExplained(t *testing.T) {
	short := uciFiles("3 2 5 1 2\n")
	short["RawData/gyro_exp03_user02.txt"] = "1 2 3\n"
	for want, c := range map[string]struct {
		reader  string
		content files
	}{
		"it is empty": {"kuhar", nil},
		"it holds what the motionsense reader reads": {"kuhar", files{"dws_1/sub_1.csv": ""}},
		"another edition":                            {"kuhar", files{"2.Trimmed_interpolated_data/0.Stand/1001_A_1.csv": ""}},
		"already cut into windows":                   {"uci", files{"train/Inertial Signals/body_acc_x_train.txt": ""}},
		"labels.txt is missing":                      {"uci", files{"acc_exp01_user01.txt": ""}},
		"labels.txt:2: labels row 101":               {"uci", uciFiles("3 2 5 1 2\n3 2 5 9 101\n")},
		"labels.txt:1: found 1.5 in column 4":        {"uci", uciFiles("3 2 5 1.5 2\n")},
		"labels.txt:1: gives experiment 3 to user 9": {"uci", uciFiles("3 9 5 1 2\n")},
		"has 100 rows and gyro_exp03_user02.txt":     {"uci", short},
		`no column is named "userAcceleration.x"`:    {"motionsense", files{"dws_1/sub_1.csv": "x,y\n1,2\n"}},
		"with other content":                         {"motionsense", files{"a/dws_1/sub_1.csv": "1", "b/dws_1/sub_1.csv": "12"}},
		`phone.txt:1: "N" is no activity`: {"wisdm", files{
			"data_1_accel_phone.txt": wisdmRows("N", 0, 20, 3), "data_1_gyro_phone.txt": "",
		}},
	} {
		if _, _, err := read(write(t, c.content), readers.Options{Reader: c.reader}); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzReaders puts two texts wherever a reader looks, and checks that what comes out is a sound recording.
func FuzzReaders(f *testing.F) {
	f.Add(kuHarRows(5, 100, 3), motionSenseFile, false)
	f.Add(wisdmRows("A", 0, 50, 9), wisdmRows("A", 0.01, 20, 5), false)
	f.Add(wisdmRows("A", 1, 20, 5)+wisdmRows("A", 1.1, 20, 3), wisdmRows("A", 0, 20, 2), true)
	f.Add("1 2 3\n4 5 6\n7 8 9\n", "1 1 1 1 2\n", true)
	f.Add("attr_x,attr_y,attr_z\n1,2,3\n", "attr_x,attr_y,attr_z\n1,,3\n4,5,6\n", false)
	f.Fuzz(func(t *testing.T, a, b string, published bool) {
		dir := write(t, files{
			"0.Stand/1_A_1.csv": a, "dws_1/sub_1.csv": b, "data_1_accel_phone.txt": a, "data_1_gyro_phone.txt": b,
			"acc_exp1_user1.txt": a, "gyro_exp1_user1.txt": a, "labels.txt": b,
			"proband1/acc_walking_chest.csv": a, "proband1/Gyroscope_walking_chest.csv": b,
			"WISDM_ar_v1.1_raw.txt": a,
		})
		for _, options := range []readers.Options{
			{Reader: "kuhar"}, {Reader: "motionsense"}, {Reader: "realworld", Position: "chest"}, {Reader: "uci"}, {Reader: "wisdm"},
			{Reader: "wisdm-v1"},
		} {
			options.Published = published
			recordings, _, _ := read(dir, options)
			for _, r := range recordings {
				requireSound(t, r)
			}
		}
	})
}

func requireSound(t *testing.T, r *readers.Recording) {
	t.Helper()
	for _, c := range r.Channels {
		if len(c.Values) != r.Len() || r.Len() == 0 || strings.Contains(fmt.Sprint(c.Values), "NaN") {
			t.Fatalf("%s: %s is %v", outline(r), c.Name, c.Values)
		}
	}
	for _, s := range r.Spans {
		if s.Start < 0 || s.End <= s.Start || s.End > r.Seconds()+1e-6 {
			t.Fatalf("%s: a span lies outside", outline(r))
		}
	}
}

func TestRealWorldSensorsAtTwoRatesAreAlignedByTheirStamps(t *testing.T) {
	sensor := func(rate float64) string { // x is the time in seconds
		return "id,attr_time,attr_x,attr_y,attr_z\n" + rows(int(20*rate), func(i int) string {
			seconds := float64(i) / rate
			return fmt.Sprintf("%d,%.0f,%.4f,2,3", i, 1.435e12+1000*seconds, seconds)
		})
	}
	dir := write(t, files{"proband1/data/acc_walking_waist.csv": sensor(50),
		"proband1/data/Gyroscope_walking_waist.csv": sensor(101)})
	var stamps int
	recordings, _, err := read(dir, readers.Options{Reader: "realworld", Position: "waist", Observe: func(trace *readers.Trace) {
		stamps = len(trace.Sensors[1].Times)
	}})
	if err != nil || len(recordings) != 1 || recordings[0].Len() != 1000 || stamps != 2020 {
		t.Fatalf("got %d recordings, %d stamps and %v", len(recordings), stamps, err)
	}
	if got := recordings[0].Channels[3].Values[500]; math.Abs(got-10) > 0.002 {
		t.Errorf("the gyroscope's sample at 10 s is that of %v s", got)
	}
	if recordings, _, _ = read(dir, readers.Options{Reader: "realworld", Position: "waist", Published: true}); recordings != nil {
		t.Error("the paper's generator leaves such a pair out")
	}
}

func TestWISDM1IsTimedByItsStamps(t *testing.T) {
	content := files{"WISDM_ar_v1.1_raw.txt": rows(100, func(i int) string {
		if i == 40 {
			return "33,Walking,0,0,0,0.0;"
		}
		i -= i % 10 / 9 // every tenth row repeats the one before
		return fmt.Sprintf("33,Walking,%d,%.4f,9.8,0;", 49e12+i*103_333_333, float64(i)*0.103333333)
	})}
	recordings, _, err := read(write(t, content), readers.Options{Reader: "wisdm-v1"})
	if err != nil || len(recordings) != 1 || recordings[0].Len() != 204 {
		t.Fatalf("got %v and %v, want one recording of 10.2 s", recordings, err)
	}
	for k, x := range recordings[0].Channels[0].Values {
		if math.Abs(x-float64(k)/20) > 0.001 {
			t.Fatalf("sample %d is that of %v s", k, x)
		}
	}
	recordings, _, _ = read(write(t, content), readers.Options{Reader: "wisdm-v1", Published: true})
	if len(recordings) != 2 || recordings[0].Len()+recordings[1].Len() != 99 {
		t.Errorf("got %v, want the rows as they are", recordings)
	}
}
