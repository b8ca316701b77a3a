package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// drafted runs init, checks that its recipe has some texts and builds, and gives the flags for it.
func drafted(t *testing.T, dir string, texts ...string) []string {
	t.Helper()
	recipe := succeeds(t, "init", dir).stdout
	for _, text := range texts {
		if !strings.Contains(recipe, text) {
			t.Fatalf("want %q in\n%s", text, recipe)
		}
	}
	args, out := []string{"--recipe", writeFile(t, recipe, t.TempDir(), "r.yaml")}, t.TempDir()
	succeeds(t, append([]string{"build", "--out", out}, args...)...)
	succeeds(t, "verify", out)
	return args
}

func TestInitFindsThePatternOfPaths(t *testing.T) {
	for format, want := range map[string]string{
		"%[1]s/%[3]s_%[4]d.csv":          "{user}/{activity}_{trial}.csv",
		"raw/%[3]s/sub%[2]d.txt":         "raw/{activity}/sub{user}.txt",
		"%[1]s_%[3]s_%[4]d.csv":          "{user}_{activity}_{trial}.csv",
		"P%02[2]d/t%[4]d-%[3]s.csv":      "P{user}/t{trial}-{activity}.csv",
		"%[1]s/%[3]s 2026-03-0%[4]d.csv": "{user}/{activity} {trial}.csv",
	} {
		s := study{}
		for i := range 18 {
			user, activity := []string{"ann", "bo", "cy"}[i%3], []string{"walking", "stairs_up", "yoga"}[i/3%3]
			s[fmt.Sprintf(format, user, i%3, activity, i/9+1)] = walk(160, 50)
		}
		drafted(t, s.write(t), fmt.Sprintf("files: %q", want), "stairs_up: stair up", "yoga: yoga", "unit: g ", "50 Hz")
	}
}

func TestInitFindsColumnsAndUnits(t *testing.T) {
	rows := func(header, format string) string {
		return lines(header, 1800, func(i int) string {
			x := math.Sin(float64(i) / 4)
			return fmt.Sprintf(format, 1700000000000+int64(i)*25, i/600, []string{"sit", "jog"}[i/300%2], x, 9.8+x, 60*x)
		})
	}
	drafted(t, study{"all.csv": rows("Timestamp,subject,label,gyr_x,gyr_y,gyr_z,AccX,AccY,AccZ",
		"%d,%d,%s,%[6]f,%[6]f,%[4]f,%[4]f,%[4]f,%[5]f")}.write(t),
		"{column: Timestamp, unit: ms}", "40 Hz", "user: {column: subject}", "[AccX, AccY, AccZ]", "unit: m/s2", "unit: deg/s",
		"jog: run")
	drafted(t, study{"all.txt": rows("", "%[2]d %[3]s %[1]d %[4]f %[5]f %[4]f")}.write(t),
		"user: {column: 1}", "activity: {column: 2}", "{column: 3, unit: ms}", "[4, 5, 6]")
	drafted(t, study{"a.csv": rows("x,y,z", "%[4]f,%[4]f,%[4]f")}.write(t), "gravity: removed", "rate: 50 ", "train: 100")
	drafted(t, study{"walk/acc.csv": walk(300, 50), "walk/gyro.csv": walk(600, 100)}.write(t), `"{activity}/gyro.csv"`)
	drafted(t, study{"a.csv": walk(600, 50), "labels.csv": "start,end,label\n0,6,walk\n6,12,sit\n"}.write(t), "labels:", "sit: sit")
	drafted(t, copyOf(t, zipped, "WISDM"), "name: wisdm")
	exits(t, exitFailed, "no table in it has", "init", study{"a.csv": "a,b\n1,2\n"}.write(t))
}

func requireNear(t *testing.T, want float64, cells []string) {
	t.Helper()
	if got := numbers(cells)[len(cells)/2]; math.Abs(got-want) > 1e-6 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSensorLogger(t *testing.T) {
	file := func(start int, z float64) string {
		return lines("time,seconds_elapsed,z,y,x", 400, func(i int) string {
			return fmt.Sprintf("%d,%v,%v,0.5,0", 1700000000000000301+start+i*1e7, float64(i)/100, z)
		})
	}
	for metadata, sign := range map[string]float64{"ios,false": -1, "ios,true": 1, "android,false": 1} {
		s := study{
			"Accelerometer.csv": file(0, sign*0.2), "Gravity.csv": file(0, sign*9.8), "Gyroscope.csv": file(4e8, 3), "Annotation.csv": "",
			"Metadata.csv": "version,platform,standardisation,sensors,sampleRateMs\n3," + metadata + ",A|B|C|D|E,10|10|10||10",
		}
		table := steps(t, drafted(t, study{"2026-03-01_09-30-00.zip": s.zip(t)}.write(t), "name: sensor-logger")...)
		requireNear(t, 10, table["accel-z"])
		requireNear(t, 3, table["gyro-z"])
		requireSame(t, 360, len(table["time"]))
	}
}

func TestPhyphox(t *testing.T) {
	file := func(names, unit string) string {
		header := fmt.Sprintf(`"Time (s)","%sx (%s)","%[1]sy (%[2]s)","%[1]sz (%[2]s)"`, names, unit)
		return strings.TrimSpace(lines(header, 800, func(i int) string {
			return fmt.Sprintf("%.9fE0,0.0E0,-1.2E-1,9.79E0",
				float64(i)/100)
		}))
	}
	times := `"event","experiment time","system time"` + "\n" + `"START",0.0E0,1.7E9` + "\n" + `"PAUSE",4.0E0,1.700000004E9` + "\n" +
		`"START",4.0E0,1.7000000041E9`
	for _, dialect := range [][]string{{}, {",", "\t"}, {",", ";"}, {",", "\t", ".", ","}, {",", ";", ".", ","}} {
		for _, s := range []study{
			{"Raw Data.csv": file("Acceleration ", "m/s^2")},
			{"Accelerometer.csv": file("", "m/s^2"), "Gyroscope.csv": file("", "rad/s")},
		} {
			s["meta/time.csv"] = times
			for name, text := range s {
				s[name] = strings.NewReplacer(dialect...).Replace(text)
			}
			table := steps(t, drafted(t, study{"ann/walk.zip": s.zip(t), "bo/sit.zip": s.zip(t)}.write(t), `"{user}/{activity}"`)...)
			requireNear(t, 9.79, table["accel-z"])
			requireSame(t, []string{"0", "1", "2", "3"}, slices.Compact(table["recording"]))
		}
	}
}

func TestPhysicsToolbox(t *testing.T) {
	text := lines("\ntime,gFx,gFy,gFz,wx,wy,wz,Gain,", 400, func(i int) string { // the sensors take turns
		return fmt.Sprintf("%.2f,-%.4f,0.0,1.0,%.4f,0.0,0.0,-∞,", float64(i)/50, float64(i/2)/1000, float64((i+1)/2)/1000)
	})
	clockTimes := regexp.MustCompile(`(?m)^(\d)\.(\d\d)`).ReplaceAllString(text, "14:05:0$1:${2}0")
	for _, text := range []string{text, clockTimes, strings.NewReplacer(",", ";", ".", ",", "-", "\u2212").Replace(text)} {
		table := steps(t, drafted(t, study{"one.csv": text}.write(t), "name: physics-toolbox")...)
		requireNear(t, 9.80665, table["accel-z"])
		requireSame(t, "0.04", table["time"][1])
	}
}
