package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A plant changes a row of time, accelerometer and gyroscope.
type plant func(i int, row *[7]float64)

func noisy(seed uint64, n int, change plant) string {
	random := rand.New(rand.NewPCG(seed, 1))
	return lines("time,x,y,z,p,q,r", n, func(i int) string {
		row := [7]float64{float64(i) / 50, 3: 1}
		for k := 1; k < len(row); k++ {
			row[k] += 0.3 * random.NormFloat64()
		}
		if change != nil {
			change(i, &row)
		}
		return strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.4f", row), "[]"), " ", ",")
	})
}

func soundStudy() study {
	s := study{}
	for i, name := range []string{"a/walk", "a/sit", "b/walk", "b/sit", "c/walk", "c/sit"} {
		s[name+".csv"] = noisy(uint64(i), 900, nil)
	}
	return s
}

var audited = []string{"relabel: {", "  gyro: {columns: [p, q, r], unit: rad/s}\nrelabel: {sit: sit, "}

// findings gives each finding of an audit as one line.
func findings(t *testing.T, args ...string) (all []string) {
	t.Helper()
	var list []struct{ Check, Severity, Dataset, File, Message string }
	check(t, json.Unmarshal([]byte(succeeds(t, append([]string{"audit", "--json"}, args...)...).stdout), &list))
	for _, f := range list {
		all = append(all, strings.Join([]string{f.Check, f.Severity, f.Dataset, f.File, f.Message}, " "))
	}
	return all
}

func TestTheAuditOfSoundDataIsSilent(t *testing.T) {
	args := soundStudy().args(t, audited...)
	requireSame(t, nil, findings(t, args...))
	exits(t, exitDone, "0 warnings", append([]string{"audit", "--strict"}, args...)...)
}

func TestEachCheckFindsItsFault(t *testing.T) {
	planted := func(change plant) study { return study{"c/sit.csv": noisy(9, 900, change)} }
	from := func(first int, shift float64) study {
		return planted(func(i int, row *[7]float64) { row[0] += shift * float64(min(i/first, 1)) })
	}
	for _, c := range []struct {
		check, message string
		fault          study
	}{
		{"unreadable error", `"oops"`, study{"c/sit.csv": noisy(9, 900, nil) + "1,oops,1,1,1,1,1"}},
		{"unit warning", "so m/s² with gravity", planted(func(_ int, row *[7]float64) { row[3] += 9 })},
		{"duplicate warning", "equals a/sit.csv, under two users", study{"c/sit.csv": noisy(1, 900, nil)}},
		{"duplicate warning", "under two labels", study{"c/sit.csv": noisy(4, 700, nil)}},
		{"rate warning", "62.5 Hz", planted(func(_ int, row *[7]float64) { row[0] *= 0.8 })},
		{"clock warning", "1 gap in the stamps, of up to 7.02 s", from(400, 7)},
		{"clock warning", "1 jump", from(400, -7)},
		{"clock warning", "2 rows slightly out of order, by up to 0.01 s", from(400, -0.03)},
		{"clock info", "1 row with the stamp of the row before", from(400, -0.02)},
		{"missing warning", "1 row with a missing value", study{"c/sit.csv": noisy(9, 900, nil) + "18,,1,1,1,1,1"}},
		{"channel warning", "gyro-y stays at 0.5", planted(func(i int,
			row *[7]float64) {
			row[5] = row[5]*float64(min(i/200, 1)) + 0.5
		})},
		{"duplicate warning", "add `copies: skip`", study{"c/sit.csv": noisy(1, 900, nil)}},
		{"channel info", "clipped at 1.5 g", planted(func(_ int, row *[7]float64) { row[3] = min(row[3], 1.5) })},
		{"channel warning", "gyro-x equals accel-x", planted(func(_ int, row *[7]float64) { row[4] = row[1] })},
		{"left-out warning", "no data file", study{"d/.keep": ""}},
		{"coverage warning", "user d has no window of sit", study{"d/walk.csv": noisy(9, 900, nil)}},
		{"dominance warning", "user c holds 83%", study{"c/sit.csv": noisy(9, 9000, nil)}},
	} {
		s := soundStudy()
		maps.Copy(s, c.fault)
		isIt := func(f string) bool { return strings.HasPrefix(f, c.check) && strings.Contains(f, c.message) }
		if got := findings(t, s.args(t, audited...)...); !slices.ContainsFunc(got, isIt) || len(got) > 2 {
			t.Errorf("want %s: %s; got %q", c.check, c.message, got)
		}
	}
}

func TestTheAuditSeesBothFilesAndTheWholeDataset(t *testing.T) {
	s := study{"a/walk.csv": noisy(1, 900, nil), "a/gyro/walk.csv": noisy(2, 500, nil)}
	exits(t, exitFailed, "walk.csv:502: 1 sensor that ran alone for up to 8 s",
		append([]string{"audit", "--strict"}, s.args(t, withGyro...)...)...)
	exits(t, exitDone, "as a whole, accel", append([]string{"audit"}, soundStudy().args(t, "unit: g", "unit: m/s2")...)...)
}

func TestWhatIsNormalIsOneLine(t *testing.T) {
	s := study{}
	for i := range uint64(12) {
		s[fmt.Sprintf("u%d/walk.csv", i)] = noisy(i, 400, func(i int, row *[7]float64) { row[0] -= 0.02 * float64(i/200) })
	}
	if got := findings(t, s.args(t)...); len(got) != 1 || !strings.Contains(got[0], "12 of 12 files") {
		t.Errorf("got %q", got)
	}
}

func TestAuditOfTheSample(t *testing.T) {
	requireExpected(t, "audit.txt", succeeds(t, "audit", "--data", unpacked).stdout)
}
