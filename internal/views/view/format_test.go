package view

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"daghar/internal/run/work"
)

func madeUp(rows, steps int) (Content, []float32) {
	texts := []string{"7", "=1+1", "a,b", `say "hi"`, "two\nlines", "'=x", "-3", "Zoë", "@home", "007"}
	c := Content{Layout: Layout{Channels: []string{"accel-x", "gyro-z"}, Steps: steps, HasPosition: true, HasClock: true}, Len: rows}
	values, random := make([]float32, rows*c.Size()), rand.New(rand.NewPCG(1, 2))
	for i := range values {
		values[i] = math.Float32frombits(random.Uint32() &^ (1 << 23)) // any finite value
	}
	c.Read = func(first int, rows []Row, samples []float32) error {
		for k := range rows {
			i := first + k
			text := func(k int) string { return texts[(i+k)%len(texts)] }
			rows[k] = Row{text(0), text(1), text(2), text(3), 100 * i, i, i % 6, text(4), madeUpClock(i)}
		}
		copy(samples, values[first*c.Size():])
		return nil
	}
	return c, values
}

// madeUpClock leaves every seventh clock empty.
func madeUpClock(row int) string {
	if row%7 == 3 {
		return ""
	}
	start := time.Date(2026, 3, 17, 21, 0, 0, 0, time.FixedZone("", -5*3600))
	return start.Add(time.Duration(row) * 3 * time.Second).Format("2006-01-02T15:04:05.000Z07:00")
}

func encoded(t testing.TB, format string, c Content) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(t.Context(), work.NewPool(3), format, &file, c); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func load(t *testing.T, format string, content []byte) (*Table, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "train."+format)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

func TestEveryFormatGivesBackWhatWasWritten(t *testing.T) {
	c, values := madeUp(3000, 12)
	for _, format := range Formats() {
		table, err := load(t, format, encoded(t, format, c))
		if err != nil || !slices.Equal(table.Names, c.Columns()) || !slices.Equal(table.samples, values) {
			t.Fatalf("%s: got %v and the columns %v", format, err, table.Names)
		}
		for i, row := range table.Rows {
			want := make([]Row, 1)
			if err := c.Read(i, want, nil); err != nil || row != want[0] {
				t.Fatalf("%s: got %+v, want %+v", format, row, want[0])
			}
		}
	}
}

func TestTheClockIsTheLastColumnOfALayoutThatHasOne(t *testing.T) {
	c, _ := madeUp(5, 2)
	for _, format := range Formats() {
		for last, hasClock := range map[string]bool{ClockColumn: true, PositionColumn: false} {
			c.HasClock = hasClock
			table, err := load(t, format, encoded(t, format, c))
			if err != nil {
				t.Fatal(err)
			}
			if table.HasClock != hasClock || table.Names[len(table.Names)-1] != last || (table.Rows[1].Clock != "") != hasClock {
				t.Errorf("%s: got the columns %q and the row %+v", format, table.Names, table.Rows[1])
			}
		}
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	c, _ := madeUp(10, 1)
	if text := string(encoded(t, "csv", c)); strings.Contains(text, ",=") || strings.Contains(text, ",@") {
		t.Error(text)
	}
}

func TestACutFileIsAnError(t *testing.T) {
	c, _ := madeUp(1, 100)
	for _, format := range Formats() {
		whole := encoded(t, format, c)
		for _, size := range []int{0, 10, len(whole) - 100} {
			if _, err := load(t, format, whole[:size]); err == nil || !strings.Contains(err.Error(), "train."+format) {
				t.Errorf("%s cut to %d bytes: got %v", format, size, err)
			}
		}
	}
}

func fuzzFormat(f *testing.F, name string) {
	c, _ := madeUp(3, 2)
	f.Add(encoded(f, name, c))
	format, _ := formatNamed(name)
	f.Fuzz(func(t *testing.T, file []byte) {
		size := -1
		_ = format.scan(bytes.NewReader(file), int64(len(file)), Visitor{
			Header: func(h Header) error { size = h.Size(); return nil },
			Row: func(row Row, samples []float32) error {
				if len(samples) != size || row.Class < 0 {
					t.Fatalf("got %d of %d samples for %+v", len(samples), size, row)
				}
				return nil
			},
		})
	})
}

func FuzzCSV(f *testing.F)     { fuzzFormat(f, "csv") }
func FuzzNPZ(f *testing.F)     { fuzzFormat(f, "npz") }
func FuzzParquet(f *testing.F) { fuzzFormat(f, "parquet") }
