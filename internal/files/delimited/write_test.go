package delimited

import (
	"errors"
	"strings"
	"testing"
)

func TestWriterKeepsTextAsTextAndNumbersAsNumbers(t *testing.T) {
	var out strings.Builder
	w := NewWriter(&out)
	w.Text("=1+1", "a,b", `say "hi"`, "-3", "")
	w.EndRow()
	w.Int(-7)
	w.Float(-0.12345, 'f', 3)
	w.Floats([]float32{0.1, -1e-9})
	w.Text("ends,")
	w.EndRow()
	err := w.Flush()
	const want = `'=1+1,"a,b","say ""hi""",-3,` + "\n" + `-7,-0.123,0.1,-1e-09,"ends,"` + "\n"
	if err != nil || out.String() != want {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

// A fullDisk accepts its first write and refuses the others.
type fullDisk struct{ writes []string }

var errFullDisk = errors.New("the disk is full")

func (d *fullDisk) Write(p []byte) (int, error) {
	d.writes = append(d.writes, string(p))
	if len(d.writes) > 1 {
		return 0, errFullDisk
	}
	return len(p), nil
}

func TestWriterSendsWholeRowsUntilAWriteFails(t *testing.T) {
	var disk fullDisk
	w := NewWriter(&disk)
	for i := range 100_000 {
		w.Int(i)
		w.Text("walk")
		w.EndRow()
	}
	err := w.Flush()
	if !errors.Is(err, errFullDisk) || len(disk.writes) != 2 || !strings.HasSuffix(disk.writes[0], ",walk\n") {
		t.Errorf("got %v after %d writes", err, len(disk.writes))
	}
}
