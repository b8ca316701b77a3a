package main

import (
	"encoding/csv"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"daghar/internal/files/device/devicetest"
)

var wornFrom = time.Date(2026, 3, 17, 9, 0, 0, 0, time.UTC)

// moving gives the samples of a wearer, each of whom has a pace of their own.
func moving(wearer float64) func(i int) [6]float64 {
	return func(i int) [6]float64 {
		x := float64(i) / (9 + wearer)
		return [6]float64{0.3 * math.Sin(x), 0.2 * math.Cos(x/3.1), 1 + 0.2*math.Sin(x/1.7), 20 * math.Sin(x), 0, 5}
	}
}

// draftFor gives the arguments for the recipe that init writes for some files, and its text.
func draftFor(t *testing.T, s study) (args []string, recipe string) {
	t.Helper()
	data, file := s.write(t), filepath.Join(t.TempDir(), "r.yaml")
	recipe = succeeds(t, "init", data).stdout
	writeFile(t, recipe, file)
	return []string{"--recipe", file}, recipe
}

// tableOf gives the time-step table by columns.
func tableOf(t *testing.T, args []string) map[string][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(succeeds(t, append([]string{"table"}, args...)...).stdout)).ReadAll()
	check(t, err)
	columns := map[string][]string{}
	for _, row := range rows[1:] {
		for i, name := range rows[0] {
			columns[name] = append(columns[name], row[i])
		}
	}
	return columns
}

func TestFromAWearableAndADiaryToAView(t *testing.T) {
	awake := func(int) bool { return false }
	for name, file := range map[string]func(wearer float64) []byte{
		".cwa":  func(w float64) []byte { return devicetest.CWA(wornFrom, 100, 6000, false, moving(w)) },
		".dat":  func(w float64) []byte { return devicetest.CWA(wornFrom, 100, 6000, true, moving(w)) },
		".gt3x": func(w float64) []byte { return devicetest.GT3X(wornFrom, 30, 60, awake, moving(w)) },
		".bin":  func(w float64) []byte { return devicetest.Bin(wornFrom, 85.7, 5100, moving(w)) },
	} {
		s := study{"k17" + name: string(file(0)), "k18" + name: string(file(1))}
		args, _ := draftFor(t, s)
		table := tableOf(t, args)
		requireSame(t, []string{"k17", "k18"}, slices.Compact(table["user"]))
		requireSame(t, []string{"unknown"}, slices.Compact(table["activity code"]))
		requireSame(t, name == ".dat", table["gyro-x"] != nil)

		s["diary.csv"] = "user,start,end,activity\nk17,2026-03-17 09:00:10,2026-03-17 09:00:25,walk\n" +
			"k18,2026-03-17 09:00:20,2026-03-17 09:00:35,sit\n"
		args, _ = draftFor(t, s)
		out := t.TempDir()
		requireNone(t, "warning", succeeds(t, append([]string{"build", "--out", out}, args...)...))
		requireSame(t, 10, len(column(t, "user", out, "standardized_view/"+filepath.Base(onlyDataset(t, out)), "train.csv")))
		requireSameInShards(t, out, args)
		succeeds(t, append([]string{"audit"}, args...)...)
	}
}

func onlyDataset(t *testing.T, out string) string {
	t.Helper()
	folders, err := filepath.Glob(filepath.Join(out, "standardized_view", "*"))
	check(t, err)
	return folders[0]
}

func TestASlowAX3KeepsItsClock(t *testing.T) {
	const rate, at = 98.8, 3500
	file := devicetest.CWA(wornFrom, rate, 3600*rate, false, func(i int) [6]float64 {
		return [6]float64{2 * math.Exp(-math.Pow((float64(i)/rate-at)*10, 2)), 0, 1}
	})
	args, _ := draftFor(t, study{"ann.cwa": string(file)})
	table, peak, when := tableOf(t, append(args, "--view", "standardized")), 0.0, 0.0
	for i, text := range table["accel-x"] {
		if x, _ := strconv.ParseFloat(text, 64); x > peak {
			peak, when = x, float64(i)/20
		}
	}
	if math.Abs(when-at) > 0.05 {
		t.Errorf("the pulse lies at %v s, want %v", when, at)
	}
}

func TestAWearablesGapsAreNotFilled(t *testing.T) {
	damaged := devicetest.CWA(wornFrom, 100, 4000, true, moving(0))
	damaged[1024+512*50+100]++
	args, _ := draftFor(t, study{"ann.cwa": string(damaged)})
	requireSame(t, []string{"0", "1"}, slices.Compact(tableOf(t, args)["recording"]))
	exits(t, exitDone, "1 block damaged or cut short", append([]string{"build", "--out", t.TempDir()}, args...)...)

	args, _ = draftFor(t, study{"ann.gt3x": string(devicetest.GT3X(wornFrom, 30, 60, func(s int) bool { return s/20 == 1 },
		moving(0)))})
	requireSame(t, 40*30, len(tableOf(t, args)["time"]))
}

func TestAWearablesTemperatureIsOptional(t *testing.T) {
	args, recipe := draftFor(t, study{"ann.cwa": string(devicetest.CWA(wornFrom, 100, 1200, false, moving(0)))})
	requireSame(t, 0, len(tableOf(t, args)["temperature"]))
	writeFile(t, recipe+"\nchannels: [accel-x, temperature]\n", args[1])
	requireSame(t, 240, len(tableOf(t, append(args, "--view", "standardized"))["temperature"]))
}

func TestFilesThatAreOnlyNamedLikeAWearables(t *testing.T) {
	for name, content := range map[string]string{"a.bin": "firmware", "a.cwa": "",
		"a.gt3x": "PK\x05\x06" + strings.Repeat("\x00", 18)} {
		exits(t, exitFailed, name+": ", "init", study{name: content}.write(t))
	}
}
