package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"daghar/internal/datasets/catalog"
	"daghar/internal/ingest/note"
)

// accountsOf runs a command with --json, and gives the accounts that it prints without what they say of windows.
func accountsOf(t *testing.T, args ...string) (all []note.Account) {
	t.Helper()
	text := succeeds(t, append(args, "--json")...).stdout
	if args[0] == "predict" {
		text = "[" + text + "]"
	}
	var datasets []struct{ Account []note.Account }
	check(t, json.Unmarshal([]byte(text), &datasets))
	for _, d := range datasets {
		for _, a := range d.Account {
			a.Windows = nil
			all = append(all, a)
		}
	}
	return all
}

func requireAddsUp(t *testing.T, accounts []note.Account) {
	t.Helper()
	for _, a := range accounts {
		left := a.Read - a.Used
		for _, e := range a.Notes {
			left -= e.Rows
			if e.Kind == note.Unaccounted.String() || e.Rows < 0 || e.Kept && e.Rows > 0 {
				t.Fatalf("%s has the note %+v", a.File, e)
			}
		}
		if left != 0 {
			t.Fatalf("the account is off by %d rows: %+v", left, a)
		}
	}
}

// A messyTable is a made-up table, as cells. Its columns are the time, the user, and the six of two sensors.
type messyTable [][]string

func soundTable(random *rand.Rand, users []string) (rows messyTable) {
	for i := range 1500 * len(users) {
		accel, gyro := gait(float64(i)/50, walking)
		accel.X += 0.01 * random.NormFloat64()
		row := []string{fmt.Sprint(1000*lastMinute + 20*i), users[i/1500]}
		rows = append(rows, append(row, strings.Split(sixCells(accel, gyro), ",")...))
	}
	return rows
}

// spoil gives some rows one of the faults that people's files have.
func (rows messyTable) spoil(random *rand.Rand) messyTable {
	from := random.IntN(len(rows) - 300)
	to := from + 1 + random.IntN([]int{2, 20, 299}[random.IntN(3)])
	each := func(some messyTable, change func(row []string)) {
		for _, row := range some {
			if len(row) > 2 {
				change(row)
			}
		}
	}
	shift := func(ms int) func([]string) {
		return func(row []string) {
			if stamp, err := strconv.Atoi(row[0]); err == nil {
				row[0] = strconv.Itoa(stamp + ms)
			}
		}
	}
	switch fault := random.IntN(12); fault {
	case 0, 1, 2: // no stamp, no user, or no value
		each(rows[from:to], func(row []string) { row[fault] = "" })
	case 3:
		each(rows[:to], func(row []string) { copy(row[5:], []string{"", "", ""}) })
	case 4:
		each(rows[from:to], func(row []string) { copy(row[2:], []string{"0", "0", "0"}) })
	case 5:
		each(rows[from:to], func(row []string) { row[0] = "0" })
	case 6:
		each(rows[from:], shift([]int{-9000, -100, -20, 700, 60_000}[random.IntN(5)]))
	case 7:
		each(rows[from:to], func(row []string) { row[3] = "500" })
	case 8:
		return slices.Insert(rows, from, []string{"the logger has restarted"})
	case 9:
		return slices.Insert(rows, from, slices.Clone(rows[from]))
	case 10:
		rows[from], rows[from+2] = rows[from+2], rows[from]
	default:
		return slices.Delete(rows, from, to)
	}
	return rows
}

// text gives a file with some of the table's columns.
func (rows messyTable) text(columns ...int) string {
	header := strings.Fields("t who ax ay az gx gy gz")
	var text strings.Builder
	for _, row := range slices.Concat(messyTable{header}, rows) {
		if len(row) == len(header) {
			cells := row
			row = nil
			for _, column := range columns {
				row = append(row, cells[column])
			}
		}
		fmt.Fprintln(&text, strings.Join(row, ","))
	}
	return text.String()
}

// messyStudy gives files with a mix of faults, and the flags that read them.
func messyStudy(t *testing.T, random *rand.Rand) (study, []string) {
	t.Helper()
	s, apart := study{}, random.IntN(2) == 0
	for file, users := range [][]string{{"ann"}, {"bo", "cy"}, {"di"}} {
		rows := soundTable(random, users)
		accel, gyro := slices.Clone(rows), soundTable(random, users)
		for range file * random.IntN(6) { // the first file stays sound, so that there is something to build
			accel, gyro = accel.spoil(random), gyro.spoil(random)
		}
		s[fmt.Sprint(file, "/accel.csv")] = accel.text(0, 1, 2, 3, 4, 5, 6, 7)
		if apart {
			s[fmt.Sprint(file, "/gyro.csv")] = gyro.text(0, 1, 5, 6, 7)
		}
		if file == 2 && random.IntN(3) == 0 {
			s["copy/accel.csv"] = s["2/accel.csv"]
		}
	}
	reader := `files: "*/accel.csv", user: {column: who}, activity: {value: walk}, rate: 50, bad_rows: skip, bad_files: skip, ` +
		`accel: {columns: [ax, ay, az], unit: g, gravity: included, limit: 400}, trust: true, gyro: {columns: [gx, gy, gz], unit: rad/s`
	if apart {
		reader += `, files: "*/gyro.csv"`
	}
	reader += "}, time: {column: t, unit: ms" + []string{"", "", ", repair: none", ", use: gaps"}[random.IntN(4)] + "}"
	for _, key := range []string{"missing: bridge", "unmeasured: skip", "copies: skip", "non_wear: skip", "block: 1000"} {
		if random.IntN(2) == 0 {
			reader += ", " + key
		}
	}
	recipe := "version: 1\nname: Mine\nextends: standard\nrelabel: {walk: walk}\nsplit: {train: 100, validation: 0, test: 0}\n" +
		"reader: {name: csv, " + reader + "}\n"
	return s, []string{s.write(t), "--recipe", writeFile(t, recipe, t.TempDir(), "mine.yaml")}
}

var rowWithContent = regexp.MustCompile(`(?m)^,*[^,\n]`)

func TestWithAnyMixOfFaultsAllCommandsGiveOneAccountThatAddsUp(t *testing.T) {
	model, kinds := gaitModel(t), map[string]bool{}
	for seed := range uint64(60) {
		s, args := messyStudy(t, rand.New(rand.NewPCG(seed, 21)))
		audited := accountsOf(t, append([]string{"audit", "--account", "--data"}, args...)...)
		requireAddsUp(t, audited)
		for _, a := range audited {
			if rows := len(rowWithContent.FindAllString(s[a.File], -1)) - 1; a.Read != rows && a.Read > 0 {
				t.Fatalf("seed %d: %s has %d rows, and %d were read", seed, a.File, rows, a.Read)
			}
			for _, e := range a.Notes {
				kinds[e.Kind] = true
			}
		}
		requireSame(t, audited, accountsOf(t, append([]string{"build", "--out", t.TempDir(), "--data"}, args...)...))
		requireSame(t, audited, accountsOf(t, append([]string{"predict", "--minutes", model}, args...)...))
	}
	if len(kinds) < 20 {
		t.Errorf("the faults gave only the notes %v", kinds)
	}
}

func TestTheAccountOfEveryBuiltInDatasetAddsUp(t *testing.T) {
	for _, profile := range catalog.Profiles() {
		args := slices.Concat([]string{"--data", unpacked, "--profile", profile}, catalog.DatasetsOf(profile))
		audited := accountsOf(t, append([]string{"audit", "--account"}, args...)...)
		requireAddsUp(t, audited)
		if profile == "published" { // which departs furthest from the others
			requireSame(t, audited, accountsOf(t, append([]string{"build", "--out", t.TempDir()}, args...)...))
		}
	}
}

func TestTheAccountIsPrintedAndOutlastsABuild(t *testing.T) {
	s := study{"a/walk.csv": "# a title\n" + walk(500, 50) + "10,,1,1\n", "a/run.csv": "x"}
	args := s.args(t)
	requireSame(t, `  Rows read        Used    Left out   Mine
          0           0           0   a/run.csv
                                        1 file of activities that the recipe does not use
        502         500           2   a/walk.csv
                                  1     1 row of titles or comments
                                  1     1 row with a missing value, from line 503
                                        of the used: 50 rows after the last whole window of a span
        502         500           2   in all
`, succeeds(t, append([]string{"audit", "--account"}, args...)...).stdout)

	build := append([]string{"build", "--out", t.TempDir()}, args...)
	first := accountsOf(t, build...)
	exits(t, exitDone, "Up to date", build...)
	requireSame(t, first, accountsOf(t, build...))
}
