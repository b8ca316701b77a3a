package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// gait gives an accelerometer in g and a gyroscope, in the frame of a body that moves so many steps a second.
func gait(seconds, pace float64) (accel, gyro r3.Vec) {
	phase := 2 * math.Pi * pace * seconds
	accel = r3.Vec{X: 0.15 * pace * math.Cos(phase), Y: 0.05 * math.Sin(phase/2), Z: 1 + 0.2*pace*math.Sin(phase)}
	return accel, r3.Vec{X: 0.3 * math.Cos(phase/2), Y: 0.1 * math.Sin(phase), Z: 0.2 * math.Cos(phase/2+1)}
}

func sixCells(accel, gyro r3.Vec) string {
	return fmt.Sprintf("%.8f,%.8f,%.8f,%.8f,%.8f,%.8f", accel.X, accel.Y, accel.Z, gyro.X, gyro.Y, gyro.Z)
}

var withGyroColumns = []string{"relabel:", "  gyro: {columns: [gx, gy, gz], unit: rad/s}\nrelabel:"}

const orientedMine = "oriented_view/Mine/train.csv"

func buildOriented(t *testing.T, s study, code int, text string, changes ...string) string {
	t.Helper()
	out := t.TempDir()
	exits(t, code, text, append([]string{"build", "--out", out, "--view", "oriented"}, s.args(t, changes...)...)...)
	return filepath.Join(out, orientedMine)
}

func TestTheOrientedViewIgnoresHowTheDeviceIsTurned(t *testing.T) {
	build := func(turn r3.Rotation) string {
		s := study{"ann/walk.csv": lines("time,x,y,z,gx,gy,gz", 1500, func(i int) string {
			accel, gyro := gait(float64(i)/50, 1.8)
			return fmt.Sprintf("%.2f,%s", float64(i)/50, sixCells(turn.Rotate(accel), turn.Rotate(gyro)))
		})}
		return buildOriented(t, s, exitDone, "oriented_view", withGyroColumns...)
	}
	upright := build(r3.NewRotation(0, r3.Vec{Z: 1}))
	accel, gyro := gait(15+7.0/20, 1.8) // sample 7 of window 5
	wanted := map[string]float64{"accel-x-7": 9.80665 * accel.X, "accel-z-7": 9.80665 * (accel.Z - 1), "gyro-x-7": gyro.X}
	for name, want := range wanted {
		if got := numbers(column(t, name, upright))[5]; math.Abs(got-want) > 0.03 {
			t.Errorf("%s is %v, not %v", name, got, want)
		}
	}
	random := rand.New(rand.NewPCG(17, 1))
	for range 10 {
		axis := r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
		requireClose(t, readFile(t, upright), readFile(t, build(r3.NewRotation(2*math.Pi*random.Float64(), axis))), 1e-4)
	}
}

func TestDataWithoutGravityNeedsItsUpAxis(t *testing.T) {
	s := study{"ann/walk.csv": lines("time,x,y,z", 400, func(i int) string {
		accel, _ := gait(float64(i)/50, 1.8)
		return fmt.Sprintf("%.2f,%.6f,%.6f,%.6f", float64(i)/50, accel.X, 1-accel.Z, accel.Y) // -y is up
	})}
	buildOriented(t, s, exitFailed, "the recipe's key `up`", "included", "removed")
	buildOriented(t, s, exitFailed, `up: unknown value "y"`, "included", "removed", "relabel:", "up: y\nrelabel:")
	buildOriented(t, s, exitFailed, "needs accel-x, accel-y and accel-z", "included", "removed",
		"relabel:", "up: -y\nchannels: [accel-x]\nrelabel:")
	accel, _ := gait(3+7.0/20, 1.8)
	got := numbers(column(t, "accel-z-7", buildOriented(t, s, exitDone, "", "included", "removed", "relabel:", "up: -y\nrelabel:")))
	if want := 9.80665 * (accel.Z - 1); math.Abs(got[1]-want) > 0.03 {
		t.Errorf("got %v, not %v", got[1], want)
	}
}

func TestEveryCommandKnowsTheOrientedView(t *testing.T) {
	all := strings.Fields(
		"KuHar MotionSense RealWorld UCI WISDM DSADS HARTH HHAR MHEALTH PAMAP2 Shoaib UMAFall USC-HAD WHARF WISDM-v1")
	exits(t, exitDone, "oriented", "verify", built(t, append(all, "--view", "oriented")...))
	exits(t, exitFailed, "from the default profile", "build", "UCI", "--profile", "published", "--view", "oriented",
		"--data", unpacked, "--out", t.TempDir())

	alone, sharded := built(t, "KuHar", "UCI", "--view", "oriented"), t.TempDir()
	for number := 1; number <= 2; number++ {
		buildShard(t, sharded, number, 2, "KuHar", "UCI", "--view", "oriented")
	}
	succeeds(t, "merge", "--out", sharded)
	requireSame(t, viewSums(t, alone), viewSums(t, sharded))
	requireCounts(t, reportOf(t, alone), map[string]int{"in the oriented view.": 1})

	succeeds(t, "build", "KuHar", "UCI", "--data", unpacked, "--out", alone)
	requireCounts(t, reportOf(t, alone), map[string]int{"in the baseline, oriented and standardized views.": 1})
	succeeds(t, "features", "UCI", "--set", "time", "--out", alone, "--view", "oriented")
	exits(t, exitDone, "oriented_view.zip", "release", "KuHar", "UCI", "--out", alone, "--to", filepath.Join(t.TempDir(), "release"))
}
