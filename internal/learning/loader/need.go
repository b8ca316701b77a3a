package loader

import (
	"fmt"
	"path/filepath"
	"unsafe"

	"daghar/internal/learning/features"
	"daghar/internal/run/memory"
)

const (
	windowBytes = float64(unsafe.Sizeof(Window{}))
	lessMemory  = "choose less with --dataset or --channels, build a view with fewer windows, or ask for more memory"
)

// A Need is the memory that some work takes, in bytes.
type Need struct {
	Least  float64 // for certain
	Likely float64
}

// Check refuses what cannot fit even with swap, and gives a warning for what may not fit.
func (n Need) Check(room memory.Room) (warning string, err error) {
	if n.Least > room.Free+room.Swap {
		return "", fmt.Errorf("the windows need at least %s of memory, and %s is available; %s",
			memory.Text(n.Least), memory.Text(room.Free), lessMemory)
	}
	if n.Likely > room.Free {
		warning = fmt.Sprintf("this may need about %s of memory, and %s is available; if it is killed, lower --jobs, %s",
			memory.Text(n.Likely), memory.Text(room.Free), lessMemory)
	}
	return warning, nil
}

// Need estimates, before any file is read through, what the windows and their features take. Each of the models that are
// trained at once has its own copy of its rows, and most make another that is scaled or packed.
func (d *Data) Need(sets []features.Set, modelsAtOnce int) Need {
	samples := float64(4 * d.size())
	all, widest := samples, 0.0
	for _, set := range sets {
		columns, _ := set.Columns(d.Shape) // a set that does not suit is reported when its task is made
		if widest = max(widest, float64(4*len(columns))); set.Name != "time" {
			all += float64(4 * len(columns))
		}
	}
	var n Need
	for _, f := range d.files {
		rows, isKnown := f.estimateRows()
		if n.Likely += rows * (windowBytes + all + 2*widest*float64(modelsAtOnce)); isKnown {
			n.Least += rows * (windowBytes + samples)
		}
	}
	return n
}

// estimateRows believes the manifest's count for a text only if the file's size agrees, because it may have been cut down.
func (f *partFile) estimateRows() (rows float64, isKnown bool) {
	const bytesInCell = 11 // such as -0.1234567 and a comma
	if !f.isText() {
		return float64(f.rows), true
	}
	rows = float64(f.size) / float64(bytesInCell*f.Size())
	if part, listed := f.entry.Part(f.part); listed && part.File == filepath.Base(f.path) && rows > 0.8*float64(part.Windows) {
		return float64(part.Windows), true
	}
	return rows, false
}

// checkCounted refuses the rows that Hash has counted if they cannot be held with so many samples each.
func (d *Data) checkCounted(samples int) error {
	var n Need
	for _, f := range d.files {
		n.Least += float64(f.rows) * (windowBytes + float64(4*samples))
	}
	_, err := n.Check(memory.Measure())
	return err
}
