package formats

import (
	"slices"
	"strconv"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

const motionSenseRate = 50

// motionSenseActivities are the folders' prefixes, in the order of their activity codes.
var motionSenseActivities = []string{"dws", "ups", "sit", "std", "wlk", "jog"}

func motionSense() Format {
	return Format{
		name:     "motionsense",
		rate:     motionSenseRate,
		example:  "A_DeviceMotion_data/dws_1/sub_1.csv",
		pattern:  pathPattern(`(` + strings.Join(motionSenseActivities, "|") + `)_(\d+)/sub_(\d+)\.csv`),
		enter:    func(zip string) bool { return !isOtherMotionSenseData(zip) },
		list:     listMotionSense,
		reversed: true,
	}
}

// isOtherMotionSenseData knows the two further sets of the MotionSense repository, whose files have the same names.
func isOtherMotionSenseData(path string) bool {
	return strings.Contains(path, "B_Accelerometer_data") || strings.Contains(path, "C_Gyroscope_data")
}

func listMotionSense(l *listing) (batches []Batch, err error) {
	l.ignore(isOtherMotionSenseData)
	files, err := l.data(pathPattern(`[a-z]{3}_\d+[^/]*/[^/]+\.csv`))
	for _, f := range files {
		activity := strconv.Itoa(slices.Index(motionSenseActivities, strings.ToLower(f.parts[0])))
		if l.Wants(activity) {
			batches = append(batches, batch(func(s *session) error { return readMotionSense(s, f, activity) }))
		} else {
			l.leaveOut(note.UnwantedFile, 1, f.File)
		}
	}
	return batches, err
}

func readMotionSense(s *session, f match, activity string) error {
	extra := func(name, unit string, axes ...string) layout.Sensor {
		sensor := inColumns(stream.Sensor{Name: name, Kind: stream.Extra, Unit: unit}, nil)
		for _, axis := range axes {
			sensor.Channels, sensor.Columns = append(sensor.Channels, name+"."+axis), append(sensor.Columns, layout.Named(name+"."+axis))
		}
		return sensor
	}
	streams, err := s.readStreams(f.File, delimited.Layout{},
		inColumns(stream.Axes(stream.Accel, "g", false), nil, columnsXYZ("userAcceleration.")...),
		inColumns(stream.Axes(stream.Gyro, "rad/s", false), nil, columnsXYZ("rotationRate.")...),
		extra("attitude", "rad", "roll", "pitch", "yaw"), extra("gravity", "g", "x", "y", "z"))
	if err != nil || streams == nil {
		return err
	}
	return s.yield(&stream.Trial{
		User: f.parts[2], Serial: f.parts[1], Source: f.source, Streams: streams,
		Rate: motionSenseRate, Timing: stream.Even, Labels: stream.Labelled(activity),
	})
}
