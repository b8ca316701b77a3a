package pipelines_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"testing"

	"daghar/internal/datasets/sample"
	"daghar/pipelines"
	"daghar/readers"
)

// data is a folder that `daghar sample` has filled.
var data string

func TestMain(m *testing.M) {
	var err error
	if data, err = os.MkdirTemp("", "daghar-"); err == nil {
		defer os.RemoveAll(data)
		_, err = sample.Write(data, sample.Options{Folders: []string{"UCI", "MotionSense"}})
	}
	if err != nil {
		log.Panic(err)
	}
	m.Run()
}

// Read a dataset's first recording, then run its recipe.
func Example() {
	dataset, err := readers.Open(filepath.Join(data, "UCI"), readers.Options{Reader: "uci"})
	if err != nil {
		log.Panic(err)
	}
	defer dataset.Close()
	for r, err := range dataset.Recordings() {
		if err != nil {
			log.Panic(err)
		}
		fmt.Printf("user %s: %d spans at %v Hz, %s in %s\n", r.User, len(r.Spans), r.Rate, r.Channels[0].Name, r.Channels[0].Unit)
		break
	}

	recipe, err := pipelines.Builtin("default", "UCI")
	if err != nil {
		log.Panic(err)
	}
	view, err := recipe.Run(context.Background(), data, pipelines.Standardized)
	if err != nil {
		log.Panic(err)
	}
	for _, part := range view.Parts {
		first := part.Windows[0]
		fmt.Printf("%s: %d windows; the first has %d values of %q\n",
			part.Name, len(part.Windows), len(view.Samples(first)), view.Classes[first.Class])
	}
	// Output:
	// user 1: 8 spans at 50 Hz, accel-x in g
	// train: 120 windows; the first has 360 values of "stand"
	// validation: 45 windows; the first has 360 values of "stand"
	// test: 15 windows; the first has 360 values of "stand"
}
