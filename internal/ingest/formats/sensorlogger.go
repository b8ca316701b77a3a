package formats

import (
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/stream"
)

var unknownPlatform = stream.Note{
	Unit: "export", Reason: "with no platform in a Metadata.csv, taken for Android's", Kept: true,
	Remedy: "add that file if it is from iOS, whose signs are the opposite",
}

func sensorLogger() app {
	return app{
		name: "sensor-logger", example: "Accelerometer.csv", inputs: sensorLoggerInputs,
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
	add := func(stem string, kind stream.Kind, change func(*layout.Sensor)) bool {
		h, fault := s.readHeader(e.first(stem))
		sensor, ok := phoneSensor(h, kind, "", &layout.Clock{Column: layout.Named("time"), Unit: "ns"})
		if kind == stream.Accel && platform == "ios" && !standardised {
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
	total := add("totalacceleration", stream.Accel, func(s *layout.Sensor) { s.Gravity = true })
	if !total && !add("accelerometer", stream.Accel, func(*layout.Sensor) {}) {
		return nil, err
	}
	add("gyroscope", stream.Gyro, func(*layout.Sensor) {})
	if !total {
		add("gravity", stream.Accel, func(s *layout.Sensor) { s.Name, s.Kind = "gravity", stream.Gravity })
	}
	if !total && platform == "" {
		s.leaveOut(unknownPlatform, 1, inputs[0].file)
	}
	return inputs, err
}

func (s *session) readMetadata(f *source.File) (platform string, standardised bool, err error) {
	if f == nil {
		return "", false, nil
	}
	err = s.scan(f, delimited.Layout{Words: true}, func(t *table) error {
		for i, name := range t.Header {
			switch cell := strings.ToLower(t.Text(0, i)); layout.Bare(name) {
			case "platform":
				platform = cell
			case "standardisation":
				standardised = cell == "true" || cell == "1"
			}
		}
		return nil
	})
	return platform, standardised, err
}
