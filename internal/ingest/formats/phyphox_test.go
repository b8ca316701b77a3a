package formats_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"daghar/readers"
)

// phyphoxWorkbook has four seconds at 10 Hz in each sensor's sheet, with a pause in the middle.
func phyphoxWorkbook(t *testing.T, sheets ...string) string {
	t.Helper()
	book := excelize.NewFile()
	for _, name := range sheets {
		rows := [][]any{{"Time (s)", "X", "Y", "Z"}}
		if name == "Raw Data" {
			rows[0] = []any{"Time (s)", "Acceleration x (m/s^2)", "Acceleration y (m/s^2)", "Acceleration z (m/s^2)"}
		}
		for i := range 40 {
			rows = append(rows, []any{float64(i) / 10, 0.25, -1, 9.80665})
			if name == "Gyroscope" {
				rows[i+1] = []any{float64(i) / 10, 0.01, 0, -0.123456789}
			}
		}
		if name == "Metadata Time" {
			rows = [][]any{{"event", "experiment time", "system time"}, {"START", 0, 1.7e9}, {"START", 1.95, 1.7e9 + 60}}
		}
		_, _ = book.NewSheet(name)
		for i, row := range rows {
			_ = book.SetSheetRow(name, fmt.Sprint("A", i+1), &row)
		}
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return content.String()
}

// checkPhyphoxWorkbook expects the recordings of ann's walk, each with one value in each channel.
func checkPhyphoxWorkbook(t *testing.T, name, content string, recordings int, values ...float64) {
	t.Helper()
	spec, err := readers.ParseLayout("recipe.yaml", []byte("name: phyphox\nfiles: '{user}/{activity}'\n"))
	if err != nil {
		t.Fatal(err)
	}
	d, err := readers.Open(write(t, files{name: content}), readers.Options{Reader: "phyphox", Layout: spec})
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	report, err := d.ReadBatch(0, func(r *readers.Recording) error {
		if recordings--; r.User != "ann" || r.Spans[0].Activity != "walk" || len(r.Channels) != len(values) {
			return fmt.Errorf("got %s, %v and %d channels", r.User, r.Spans, len(r.Channels))
		}
		for i, c := range r.Channels {
			if math.Abs(c.Values[5]-values[i]) > 1e-9 {
				t.Errorf("%s is %v, not %v", c.Name, c.Values[5], values[i])
			}
		}
		return nil
	})
	want := []readers.File{{Path: name, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(content)))}}
	if diff := cmp.Diff(want, report.Files); err != nil || recordings != 0 || diff != "" {
		t.Errorf("%s: %d recordings are missing: %v\n%s", name, recordings, err, diff)
	}
}

func TestPhyphoxReadsEverySheet(t *testing.T) {
	all := phyphoxWorkbook(t, "Gyroscope", "Magnetometer", "Accelerometer", "Metadata Time")
	checkPhyphoxWorkbook(t, "ann/walk.xlsx", all, 2, 0.25, -1, 9.80665, 0.01, 0, -0.123456789)
	checkPhyphoxWorkbook(t, "ann/walk.xlsx", phyphoxWorkbook(t, "Raw Data"), 1, 0.25, -1, 9.80665)
	checkPhyphoxWorkbook(t, "ann/walk.xlsx", phyphoxWorkbook(t, "Accelerometer"), 1, 0.25, -1, 9.80665)
}

func TestPhyphoxReadsOldWorkbooks(t *testing.T) {
	content, err := os.ReadFile("../../files/source/testdata/export.xls")
	if err != nil {
		t.Fatal(err)
	}
	checkPhyphoxWorkbook(t, "ann/walk.xls", string(content), 2, 0.25, -1, 9.80665, 0.01, 0, -0.123456789)
}
