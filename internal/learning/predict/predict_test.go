package predict

import (
	"encoding/json"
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

	"daghar/internal/files/disk"
	"daghar/internal/ingest/note"
	"daghar/internal/learning/features"
	"daghar/internal/learning/models"
	"daghar/internal/learning/trained"
	"daghar/internal/run/work"
	"daghar/internal/views/builder"
	"daghar/internal/views/pipeline"

	"github.com/google/go-cmp/cmp"
)

const morning = 1_773_741_600 // 2026-03-17 10:00:00 UTC

// A phase is some seconds of one kind of movement: walk, sit, table, or lost for no rows at all.
type phase struct {
	what    string
	seconds int
}

// A recording describes a made-up file.
type recording struct {
	start  float64 // the first stamp, in seconds
	rate   int     // 0 for 20 Hz
	seed   uint64
	phases []phase
}

func (r recording) rows() (all []string) {
	random, rate, tick := rand.New(rand.NewPCG(r.seed, 1)), r.rate, 0
	if rate == 0 {
		rate = 20
	}
	for _, p := range r.phases {
		swing, noise := map[string]float64{"walk": 0.3}[p.what], map[string]float64{"walk": 0.02, "sit": 0.03, "table": 0.002}[p.what]
		for end := tick + rate*p.seconds; tick < end; tick++ {
			seconds := float64(tick) / float64(rate)
			axis := func(k float64) float64 { return swing*math.Sin(11*seconds+k) + noise*random.NormFloat64() }
			if p.what != "lost" {
				all = append(all, fmt.Sprintf("%.3f,%.4f,%.4f,%.4f", r.start+seconds, axis(0), axis(1), 1+axis(2)))
			}
		}
	}
	return all
}

// files are rows by the path of their file.
type files map[string][]string

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// write gives a folder with the files, and a recipe that reads it, with further keys under `reader`.
func (all files) write(t *testing.T, keys string) (string, *pipeline.Recipe) {
	t.Helper()
	dir := t.TempDir()
	for path, rows := range all {
		header := strings.Join([]string{"t", "x", "y", "z", "trial"}[:1+strings.Count(rows[0], ",")], ",")
		_, err := disk.WriteBytes(filepath.Join(dir, path), []byte(header+"\n"+strings.Join(rows, "\n")))
		check(t, err)
	}
	if !strings.Contains(keys, "time:") {
		keys += ", time: {column: t, unit: s}"
	}
	recipe, err := pipeline.Parse("r", fmt.Appendf(nil, `{version: 1, name: A, extends: standard, relabel: {sit: sit, walk: walk},
		split: {train: 100, validation: 0, test: 0}, reader: {name: csv, files: "{user}/{activity}.csv",
		accel: {columns: [x, y, z], unit: g, gravity: included}%s}}`, keys))
	check(t, err)
	return dir, recipe
}

// sitOrWalk trains a model that tells those two apart.
func sitOrWalk(t *testing.T) *trained.Model {
	t.Helper()
	data, recipe := files{
		"a/sit.csv": recording{phases: []phase{{"sit", 90}}}.rows(), "a/walk.csv": recording{phases: []phase{{"walk", 90}}}.rows(),
	}.write(t, "")
	silent := func(float64, string) {}
	r := trained.Request{
		Out: t.TempDir(), View: pipeline.Standardized, Pool: work.NewPool(1), Warn: func(string) {}, Progress: silent,
	}
	built, err := builder.Run(t.Context(), []*pipeline.Recipe{recipe}, builder.Options{
		Data: data, Out: r.Out, Format: "csv", Jobs: 1, Progress: func(string) work.Progress { return silent },
	})
	check(t, errors.Join(err, built[0].Err))
	r.Net, err = models.Parse("mlp2:epochs=30")
	check(t, err)
	r.Domain, err = features.Named("frequency")
	check(t, err)
	m, err := trained.Train(t.Context(), r)
	check(t, err)
	return m
}

// A labelling is the job of a test, with its results.
type labelling struct {
	files
	keys   string
	zone   *time.Location
	table  func(*Table, []string) Output
	asJSON bool
}

func asMinutes(table *Table, classes []string) Output { return NewMinutes(table, classes) }
func asBouts(table *Table, classes []string) Output   { return NewRows(table, classes, true) }

// run gives the table, and the warnings without their files' folder.
func (l labelling) run(t *testing.T, m *trained.Model) (out string, warnings []string) {
	t.Helper()
	data, recipe := l.write(t, l.keys)
	var text strings.Builder
	table := NewTable(&text, l.asJSON)
	job := Job{Model: m, Recipe: recipe, Data: data, Zone: l.zone, FindRepeats: true, Pool: work.NewPool(2)}
	job.Progress = func(float64, string) {}
	outcome, err := Run(t.Context(), job, l.table(table, m.Classes))
	check(t, err)
	if l.asJSON {
		check(t, table.Close(Summary{Account: outcome.Accounts(data)}))
	}
	for _, n := range note.Sum(note.AtLeast(note.Notice, outcome.Notes)) {
		warnings = append(warnings, n.InWords().String())
	}
	return text.String(), warnings
}

// minutesIn gives the rows of a table of minutes that are not 0.
func minutesIn(table string) string {
	rows := strings.Split(strings.TrimSpace(table), "\n")[1:]
	rows = slices.DeleteFunc(rows, func(row string) bool { return strings.HasSuffix(row, ",0") })
	return strings.Join(rows, "; ")
}

func TestMinutesAddUpToTheTimeThatTheFilesCover(t *testing.T) {
	m := sitOrWalk(t)
	walk := func(start float64, seconds int) []string {
		return recording{start: start, phases: []phase{{"walk", seconds}}}.rows()
	}
	onTable := recording{start: morning, phases: []phase{{"walk", 120}, {"table", 3900}, {"walk", 60}}}.rows()
	gappy := recording{start: morning, phases: []phase{{"walk", 60}, {"lost", 120}, {"walk", 61}}}.rows()
	later := recording{morning + 240, 0, 2, []phase{{"walk", 600}}}.rows()
	stepsBack := append(walk(morning+240, 30), walk(morning+267, 573)...)
	tableSetBack := append(recording{start: morning, phases: []phase{{"walk", 60}, {"table", 2103}}}.rows(),
		recording{morning + 2161, 0, 2, []phase{{"table", 2097}}}.rows()...)
	blank := walk(morning, 180)
	for i := 1200; i < len(blank); i++ {
		blank[i] = blank[i][:strings.LastIndexByte(blank[i], ',')+1]
	}
	for name, c := range map[string]struct {
		files
		keys, want, warning string
	}{
		"a gap": {files{"a/walk.csv": gappy}, "", "a,2026-03-17,walk,2; a,2026-03-17,no data,2.017", "1 gap"},
		"a sensor that stops": {files{"a/walk.csv": blank}, ", missing: bridge",
			"a,2026-03-17,walk,1; a,2026-03-17,no data,2", "2,400 rows"},
		"a copy": {files{"a/walk.csv": walk(morning, 120), "a/walk (1).csv": walk(morning, 120)}, "",
			"a,2026-03-17,walk,2", "up to 2 minutes"},
		"a copy without dates": {files{"a/walk.csv": walk(0, 120), "a/walk (1).csv": walk(0, 120)}, "",
			"a,1,walk,2", "up to 2 minutes"},
		"two people": {files{"a/walk.csv": walk(0, 60), "b/walk.csv": walk(0, 60)}, "", "a,1,walk,1; b,1,walk,1", ""},
		"an overlap": {files{"a/1.csv": walk(morning, 600), "a/2.csv": later}, "",
			"a,2026-03-17,walk,14", "up to 6 minutes"},
		"a clock that is set back": {files{"a/walk.csv": append(walk(morning, 60), walk(morning, 30)...)}, "",
			"a,2026-03-17,walk,1.5", "1 jump"},
		"midnight": {files{"a/walk.csv": walk(morning+14*3600-30, 90)}, "",
			"a,2026-03-17,walk,0.5; a,2026-03-18,walk,1", ""},
		"a table": {files{"a/walk.csv": onTable}, "",
			"a,2026-03-17,walk,3; a,2026-03-17,not worn,65", "as if it was not worn"},
		"a table, left out": {files{"a/walk.csv": onTable}, ", non_wear: skip",
			"a,2026-03-17,walk,3; a,2026-03-17,not worn,65", "of non-wear"},
		"a second device": {files{"a/1.csv": onTable, "a/2.csv": recording{morning + 600, 0, 2, []phase{{"walk", 300}}}.rows()}, "",
			"a,2026-03-17,walk,8; a,2026-03-17,not worn,60", "as if it was not worn"},
		"a table across two files": {files{"a/1.csv": onTable[:39_600], "a/2.csv": onTable[39_600:]}, "",
			"a,2026-03-17,walk,3; a,2026-03-17,not worn,65", "which another file continues"},
		"the same, left out": {files{"a/1.csv": onTable[:39_600], "a/2.csv": onTable[39_600:]}, ", non_wear: skip",
			"a,2026-03-17,walk,3; a,2026-03-17,not worn,65", "which another file continues"},
		"an excerpt of a table": {files{"a/1.csv": onTable[:39_600], "a/2.csv": onTable}, "",
			"a,2026-03-17,walk,3; a,2026-03-17,not worn,65", "as if it was not worn"},
		"two rests apart": {files{"a/1.csv": onTable[:38_400], "a/2.csv": onTable[39_600:]}, "",
			"a,2026-03-17,sit,64; a,2026-03-17,walk,3", ""},
		"an overlap after a step back": {files{"a/1.csv": later, "a/2.csv": stepsBack}, "",
			"a,2026-03-17,walk,10", "1 jump"},
		"a table whose clock is set back": {files{"a/walk.csv": tableSetBack}, ", non_wear: skip",
			"a,2026-03-17,walk,1; a,2026-03-17,not worn,70", "84,000 rows of non-wear"},
		"the same, kept": {files{"a/walk.csv": tableSetBack}, "",
			"a,2026-03-17,walk,1; a,2026-03-17,not worn,70", "as if it was not worn"},
		"a formula": {files{"=1+1/walk.csv": walk(0, 60)}, "", "'=1+1,1,walk,1", ""},
	} {
		table, warnings := labelling{files: c.files, keys: c.keys, table: asMinutes}.run(t, m)
		if got := minutesIn(table); got != c.want || !strings.Contains(strings.Join(warnings, ";"), c.warning) ||
			c.warning == "" && warnings != nil {
			t.Errorf("%s: got %s, with %q", name, got, warnings)
		}
	}
}

var confidences = regexp.MustCompile(`,[01]\.\d{3}\b`)

func TestBoutsTellTheTimeFromTheFirstRowAndTheClock(t *testing.T) {
	m := sitOrWalk(t)
	evening := func(layout string) files {
		rows := recording{phases: []phase{{"walk", 39}}}.rows()
		for i, row := range rows {
			at := time.Date(2026, 3, 17, 21, 0, 0, i*5e7, time.FixedZone("", -5*3600))
			rows[i] = at.Format(layout) + row[strings.IndexByte(row, ','):]
			if i < 180 {
				rows[i] = at.Format(layout) + ",,,"
			}
		}
		return files{"@a/walk.csv": rows}
	}
	const header, dates = "csv,user,start,end,activity,confidence", ", time: {column: t, unit: date}"
	const bout = header + ",clock\n'@a/walk.csv,'@a,9,39,walk,"
	for want, l := range map[string]labelling{
		bout + "2026-03-17T21:00:09.000-05:00\n":  {files: evening(time.RFC3339Nano), keys: dates},
		bout + "2026-03-18T03:00:09.000+01:00\n":  {files: evening(time.RFC3339Nano), keys: dates, zone: time.FixedZone("", 3600)},
		bout + "2026-03-17T21:00:09.000\n":        {files: evening("2006-01-02 15:04:05.000"), keys: dates},
		header + "\n'@a/walk.csv,'@a,9,39,walk\n": {files: evening("15:04:05.000"), keys: dates},
	} {
		l.table = asBouts
		if got, _ := l.run(t, m); confidences.ReplaceAllString(got, "") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	table, _ := labelling{files: evening(time.RFC3339Nano), keys: dates, table: asMinutes}.run(t, m)
	if got := minutesIn(table); got != "'@a,2026-03-17,walk,0.5; '@a,2026-03-17,no data,0.15" {
		t.Errorf("the evening gives %s", got)
	}
}

func TestEachSlowFileIsAWarning(t *testing.T) {
	at := func(rate int, start float64) []string {
		return recording{start, rate, uint64(rate), []phase{{"walk", 30}}}.rows()
	}
	all := files{
		"a/walk.csv": at(50, 0), "b/walk.csv": at(10, 0), "c/walk.csv": at(10, 0), "d/walk.csv": at(8, 0),
		"e/walk.csv": append(at(40, 0), at(5, 30)...),
	}
	_, warnings := labelling{files: all, table: asBouts}.run(t, sitOrWalk(t))
	warnings = slices.DeleteFunc(warnings, func(text string) bool { return !strings.Contains(text, "model") })
	if diff := cmp.Diff([]string{
		"30 seconds of b/walk.csv sampled at 10 Hz, more slowly than the model's 20 Hz",
		"30 seconds of c/walk.csv sampled at 10 Hz, more slowly than the model's 20 Hz",
		"30 seconds of d/walk.csv sampled at 8 Hz, more slowly than the model's 20 Hz",
		"30 seconds of e/walk.csv sampled at 5 Hz, more slowly than the model's 20 Hz",
	}, warnings); diff != "" {
		t.Error(diff)
	}
}

func TestSlowFilesTakeNothingFromAFastOne(t *testing.T) {
	m := sitOrWalk(t)
	walk := func(rate int) []string { return recording{rate: rate, phases: []phase{{"walk", 30}}}.rows() }
	alone, _ := labelling{files: files{"a/walk.csv": walk(20)}, table: asBouts}.run(t, m)
	all := files{"a/walk.csv": walk(20), "b/walk.csv": walk(3), "c/walk.csv": walk(3)}
	mixed, _ := labelling{files: all, table: asBouts}.run(t, m)
	if !strings.HasPrefix(mixed, alone) {
		t.Errorf("alone it gives %q, and with the others %q", alone, mixed)
	}
}

func TestJSONHasTheRowsAndTheAccount(t *testing.T) {
	all := files{`=a"/walk.csv`: recording{start: morning, phases: []phase{{"walk", 30}}}.rows()}
	text, _ := labelling{files: all, table: asBouts, asJSON: true}.run(t, sitOrWalk(t))
	type row struct {
		CSV, User, Activity, Clock string
		Start, End                 float64
	}
	var got struct {
		Rows    []row
		Account []note.Account
	}
	check(t, json.Unmarshal([]byte(text), &got))
	want := []row{{`=a"/walk.csv`, `=a"`, "walk", "2026-03-17T10:00:00.000Z", 0, 30}}
	if !slices.Equal(got.Rows, want) || len(got.Account) != 1 || got.Account[0].Read != 600 || got.Account[0].Used != 600 {
		t.Errorf("got %s", text)
	}
}

func TestTrialsThatTakeTurnsShareTheirFilesClock(t *testing.T) {
	rows := recording{phases: []phase{{"walk", 120}}}.rows()
	for i := range rows {
		rows[i] += fmt.Sprint(",", i/600%2)
	}
	l := labelling{files: files{"a/walk.csv": rows}, keys: ", trial: {column: 5}", table: asBouts}
	got, _ := l.run(t, sitOrWalk(t))
	want := "csv,user,start,end,activity,confidence\n"
	for _, bout := range []string{"0,30", "60,90", "30,60", "90,120"} {
		want += "a/walk.csv,a," + bout + ",walk\n"
	}
	if confidences.ReplaceAllString(got, "") != want {
		t.Errorf("got %q", got)
	}
}
