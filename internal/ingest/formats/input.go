package formats

import (
	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/stream"
)

// An input says what to read of a table.
type input struct {
	file       *source.File
	dialect    delimited.Layout
	sensors    []layout.Sensor
	labels     [3]layout.Column // of the user, the trial and the activity, where the table has them
	byActivity bool             // each activity is a group of its own

	leadFile     string                  // the path of the first sensor's file
	sides        map[string]*source.File // that hold a clock's stamps, by its pattern
	activityFile *source.File            // holds the activity's column; may be nil
	rowRate      float64                 // if it is not 0, rows that have no clock are given stamps at this rate

	repeats bool // a sensor repeats its last value in the rows of the others
	// An app's other files may tell these of the clock.
	dating   stream.Dating
	restarts []stream.Restart
}

// withSensor adds a sensor to the last input if that is the same file, and else starts another.
func withSensor(inputs []input, f *source.File, sensor layout.Sensor) []input {
	if len(inputs) == 0 || inputs[len(inputs)-1].file != f {
		inputs = append(inputs, input{file: f})
	}
	last := &inputs[len(inputs)-1]
	last.sensors = append(last.sensors, sensor)
	return inputs
}
