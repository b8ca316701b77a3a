package ingest

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
)

const degrees = 180 / math.Pi

// A rocker rocks a device about x at a peak pace in rad/s. Its gyroscope's values are multiplied by the scale.
type rocker struct{ pace, scale float64 }

// gyroWarnings reads a file for each user under a recipe with some more keys, and gives the error or the warnings.
func gyroWarnings(t *testing.T, keys string, users ...rocker) (all string) {
	t.Helper()
	dir := t.TempDir()
	for user, r := range users {
		text := []byte("t,x,y,z,p,q,r\n")
		for i := range 1000 {
			angle, pace := r.pace/2*math.Sin(float64(i)/25), r.pace*math.Cos(float64(i)/25)
			text = fmt.Appendf(text, "%d,0,%.4f,%.4f,%.4f,0,0\n", 20*i, math.Sin(angle), math.Cos(angle), pace*r.scale)
		}
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint("u", user, "_walk.csv")), text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	document, err := strictyaml.Parse("recipe", []byte(`{name: csv, files: "{user}_{activity}.csv", time: {column: t, unit: ms},
		accel: {columns: [x, y, z], unit: g, gravity: included}, gyro: {columns: [p, q, r], `+keys+`}`))
	var o formats.Options
	if err != nil || document.Read(func(v strictyaml.Value) { _, o.Format, o.Layout = formats.ReadKeys(v) }) != nil {
		t.Fatal("the recipe is wrong: ", err)
	}
	d, err := Open(t.Context(), dir, Options{Options: o})
	if err != nil {
		return "stops: " + err.Error()
	}
	defer d.Close()
	for batch := range d.Batches() {
		report, err := d.Read(t.Context(), batch, Sink{Piece: func(record.Piece) error { return nil }})
		if err != nil {
			t.Fatal(err)
		}
		for _, n := range note.Summary(report.Notes) {
			all += n.Reason + "; " + n.Remedy + "\n"
		}
	}
	return all
}

func TestTheGyroscopeIsJudgedByGravity(t *testing.T) {
	radians, slowDegrees, still := rocker{1, 1}, rocker{0.2, degrees}, rocker{0.001, degrees}
	const oddUser = "of user u2 whose gyro is in deg/s and not in rad/s; add it under `except`"
	for _, c := range []struct {
		keys, want string
		users      []rocker
	}{
		{"unit: rad/s}", "", []rocker{radians, radians}},
		{"unit: deg/s}", "", []rocker{slowDegrees, still}},
		{"unit: rad/s}", "declare `unit: deg/s`", []rocker{slowDegrees, still, still}},
		{"unit: deg/s}", "declare `unit: rad/s`", []rocker{radians, radians}},
		{"unit: deg/s}", "declare `unit: mdps`", []rocker{{1, 1000 * degrees}}},
		{"unit: deg/s}, trust: true", "", []rocker{radians, radians}},
		{"unit: rad/s}", oddUser, []rocker{radians, radians, slowDegrees}},
		{"unit: rad/s}, block: 1024", oddUser, []rocker{radians, radians, slowDegrees}},
		{"unit: deg/s}", "of user u1 whose gyro is in rad/s", []rocker{slowDegrees, radians}},
	} {
		got := gyroWarnings(t, c.keys, c.users...)
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") || strings.Count(got, "\n") > 1 {
			t.Errorf("%s of %v gives %q", c.keys, c.users, got)
		}
	}
}
