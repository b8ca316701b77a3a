package formats

import (
	"strconv"
	"strings"
	"time"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
)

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
	about, err := s.readMetadata(e.first("metadata"))
	add := func(stem string, kind stream.Kind, change func(*layout.Sensor)) bool {
		h, fault := s.readHeader(e.first(stem))
		sensor, ok := phoneSensor(h, kind, "", &layout.Clock{Column: layout.Named("time"), Unit: "ns"})
		if kind == stream.Accel && about.platform == "ios" && !about.standardised {
			sensor.Scale = -1
		}
		if change(&sensor); ok {
			inputs = withSensor(inputs, e.first(stem), sensor)
			inputs[len(inputs)-1].dating.Zone = about.zone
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
	if !total && about.platform == "" {
		s.leaveOut(note.UnknownPlatform, 1, inputs[0].file)
	}
	return inputs, err
}

// metadata is what an export says of itself.
type metadata struct {
	platform     string
	standardised bool
	zone         record.Zone
}

func (s *session) readMetadata(f *source.File) (about metadata, err error) {
	if f == nil {
		return about, nil
	}
	err = s.scan(f, delimited.Layout{Words: true}, func(t *table) error {
		for i, name := range t.Header {
			switch cell := strings.ToLower(t.Text(0, i)); layout.Bare(name) {
			case "platform":
				about.platform = cell
			case "standardisation":
				about.standardised = cell == "true" || cell == "1"
			case "recording timezone":
				about.zone = s.zoneNamed(t.Text(0, i), f)
			}
		}
		return nil
	})
	return about, err
}

// zoneNamed gives the zone that a file states as Europe/Oslo or as GMT+01:00. Any other name leaves the times in UTC.
func (s *session) zoneNamed(name string, f *source.File) record.Zone {
	if seconds, isStated := delimited.OffsetOf(name); isStated {
		return record.FixedZone(seconds)
	}
	if name == "" {
		return record.Zone{}
	}
	if location, err := time.LoadLocation(name); err == nil && location != time.Local {
		return record.Zone{Location: location}
	}
	s.report.Add(note.Of(note.UnknownZone, 1).About(strconv.Quote(name), "").At(f.String(), 0))
	return record.Zone{}
}
