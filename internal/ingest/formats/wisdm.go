package formats

import (
	"fmt"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

const (
	wisdmRate = 20
	// WISDMActivities are the dataset's codes, in the order in which they are read.
	WISDMActivities = "ABCDEFGHIJKLMOPQRS"
)

func wisdm() Format {
	return Format{
		name:    "wisdm",
		rate:    wisdmRate,
		example: "raw/phone/accel/data_1600_accel_phone.txt",
		pattern: pathPattern(`data_(\d+)_(accel|gyro)_phone\.txt`),
		list:    listWISDM,
	}
}

func listWISDM(l *listing) (batches []Batch, err error) {
	files, err := l.data(pathPattern(`data_[^/]*_phone[^/]*\.txt`))
	for _, p := range l.pairs(files, 1) {
		batches = append(batches, batch(func(s *session) error { return readWISDM(s, p) }))
	}
	return batches, err
}

func readWISDM(s *session, p pair) error {
	accel, err := readWISDMSensor(s, p.accel.File, stream.Axes(stream.Accel, "m/s2", true))
	if err != nil {
		return err
	}
	gyro, err := readWISDMSensor(s, p.gyro.File, stream.Axes(stream.Gyro, "rad/s", false))
	for i := 0; i < len(WISDMActivities) && err == nil; i++ {
		activity, loss := WISDMActivities[i:i+1], note.LoneActivity
		streams := slices.Concat(accel[activity], gyro[activity])
		if !s.Wants(activity) {
			loss = note.UnwantedRow
		} else if len(streams) == 2 {
			err = s.yield(&stream.Trial{
				User: p.accel.parts[0], Serial: "1", Source: p.accel.source, Streams: streams,
				Rate: wisdmRate, Timing: stream.Rising, Labels: stream.Labelled(activity),
			})
			continue
		}
		for _, rows := range streams {
			LeaveOut(s.report, loss, rows)
		}
	}
	return err
}

// readWISDMSensor gives the stream of each activity, as a list of one.
func readWISDMSensor(s *session, f *source.File, sensor stream.Sensor) (map[string][]*stream.Stream, error) {
	r, err := s.readGroups(input{
		file: f, dialect: delimited.Layout{Columns: 6, Terminator: ';'},
		sensors: []layout.Sensor{inColumns(sensor, &layout.Clock{Column: layout.Numbered(3), Unit: "ns"}, columnsFrom(4)...)},
		labels:  [3]layout.Column{2: layout.Numbered(2)}, byActivity: true,
	})
	if err != nil {
		return nil, err
	}
	streams := map[string][]*stream.Stream{}
	for i := 0; r.group(i) != nil; i++ {
		rows, activity := r.groups[i].streams[0], strings.ToUpper(r.groups[i].activity)
		if len(activity) != 1 || !strings.Contains(WISDMActivities, activity) {
			return nil, fmt.Errorf("%s:%d: %.20q is no activity; use a letter from A to S, but not N",
				f, rows.Line(rows.Peek(1).First), activity)
		}
		streams[activity] = r.groups[i].streams
	}
	return streams, r.Err()
}
