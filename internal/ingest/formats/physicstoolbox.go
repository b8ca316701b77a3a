package formats

import (
	"slices"
	"strings"

	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/stream"
)

func physicsToolbox() app {
	return app{name: "physics-toolbox", example: "recording.csv", divide: eachAlone, inputs: physicsToolboxInputs}
}

// physicsToolboxInputs prefers the g-force, which includes gravity, to the linear acceleration.
func physicsToolboxInputs(s *session, e export) ([]input, error) {
	in := input{file: e.first("")}
	h, err := s.readHeader(in.file)
	clock := &layout.Clock{Column: layout.Named("time"), Unit: "s"}
	if strings.Contains(h.cell("time"), ":") {
		clock.Unit = layout.Date
	}
	for _, prefix := range []string{"gf", "a", ""} {
		if accel, ok := phoneSensor(h, stream.Accel, prefix, clock); ok && in.sensors == nil {
			if prefix != "a" {
				accel.Scale, accel.Gravity = measure.G, true
			}
			in.sensors = []layout.Sensor{accel}
		}
	}
	if in.sensors == nil {
		return nil, err
	}
	if gyro, ok := phoneSensor(h, stream.Gyro, "w", clock); ok {
		in.sensors = append(in.sensors, gyro)
	}
	// A file of several sensors gets a row whenever any of them reports.
	totals := []string{"time", "tgf", "gftotal", "at", ""}
	in.repeats = len(slices.DeleteFunc(h.names, func(name string) bool { return slices.Contains(totals, name) })) > 3
	return []input{in}, err
}
