package readers

import (
	"strings"

	"gonum.org/v1/gonum/floats"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
)

var unknownPlatform = Note{
	Unit: "export", Reason: "with no platform in a Metadata.csv, taken for Android's", Kept: true,
	Remedy: "add that file if it is from iOS, whose signs are the opposite",
}

func sensorLogger() app {
	return app{
		name: "sensor-logger", example: "Accelerometer.csv", inputs: sensorLoggerInputs, finish: foldInGravity,
		divide: func(folder export) []export {
			if folder.first("totalacceleration", "accelerometer") == nil {
				return nil
			}
			return []export{folder}
		},
	}
}

// sensorLoggerInputs takes Android's total acceleration, or else the accelerometer with any gravity beside it.
func sensorLoggerInputs(s *session, e export) (inputs []input, err error) {
	platform, standardised, err := s.readMetadata(e.first("metadata"))
	add := func(stem string, kind Sensor, change func(*layout.Sensor)) bool {
		g, fault := s.glimpse(e.first(stem))
		sensor, ok := phoneSensor(g, kind, "", &layout.Clock{Column: layout.Named("time"), Unit: "ns"})
		if kind == Accelerometer && platform == "ios" && !standardised {
			sensor.Scale = -1
		}
		if change(&sensor); ok {
			inputs = withSensor(inputs, e.first(stem), sensor)
		}
		if err == nil {
			err = fault
		}
		return ok
	}
	total := add("totalacceleration", Accelerometer, func(s *layout.Sensor) { s.Gravity = true })
	if !total && !add("accelerometer", Accelerometer, func(*layout.Sensor) {}) {
		return nil, err
	}
	add("gyroscope", Gyroscope, func(*layout.Sensor) {})
	if !total {
		add("gravity", Accelerometer, func(s *layout.Sensor) { s.Name, s.Kind = "gravity", "" })
	}
	if !total && platform == "" {
		s.leaveOut(unknownPlatform, 1, inputs[0].file, 0)
	}
	return inputs, err
}

func (s *session) readMetadata(f *source.File) (platform string, standardised bool, err error) {
	if f == nil {
		return "", false, nil
	}
	err = s.scan(f, delimited.Layout{Words: true}, func(t *delimited.Table) error {
		for t.Next() {
			for i, name := range t.Header {
				switch cell := strings.ToLower(t.Text(0, i)); layout.Bare(name) {
				case "platform":
					platform = cell
				case "standardisation":
					standardised = cell == "true" || cell == "1"
				}
			}
		}
		return nil
	})
	return platform, standardised, err
}

// foldInGravity adds the last three channels to the first three, if they are gravity's.
func foldInGravity(r *Recording) {
	rest := len(r.Channels) - 3
	if r.Channels[rest].Sensor != "" {
		return
	}
	for i, gravity := range r.Channels[rest:] {
		c := &r.Channels[i]
		c.Values, c.Gravity = floats.AddTo(make([]float64, r.Len()), c.Values, gravity.Values), true
	}
	r.Channels = r.Channels[:rest]
}
