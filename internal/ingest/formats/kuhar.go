package formats

import (
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

const kuHarRate = 100

func kuHar() Format {
	return Format{
		name:    "kuhar",
		rate:    kuHarRate,
		example: "1.Raw_time_domian_data/0.Stand/1001_A_1.csv",
		pattern: pathPattern(`(\d+)\.[^/]+/(\d+)_([a-z])_(\w+)\.csv`),
		list:    listKuHar,
	}
}

func listKuHar(l *listing) (batches []Batch, err error) {
	// KU-HAR also comes trimmed and interpolated, under the same names.
	l.ignore(func(path string) bool { return strings.Contains(path, "Trimmed_interpolated") })
	files, err := l.data(pathPattern(`\d\d?\.[a-z-]+/[^/]+\.csv`))
	for _, f := range files {
		if activity := f.parts[0]; l.Wants(activity) {
			batches = append(batches, batch(func(s *session) error { return readKuHar(s, f) }))
		} else {
			l.leaveOut(note.UnwantedFile, 1, f.File)
		}
	}
	return batches, err
}

func readKuHar(s *session, f match) error {
	clock := func(column int) *layout.Clock { return &layout.Clock{Column: layout.Numbered(column), Unit: "s"} }
	streams, err := s.readStreams(f.File, delimited.Layout{Columns: 8},
		inColumns(stream.Axes(stream.Accel, "m/s2", false), clock(1), columnsFrom(2)...),
		inColumns(stream.Axes(stream.Gyro, "rad/s", false), clock(5), columnsFrom(6)...))
	if err != nil || streams == nil {
		return err
	}
	return s.yield(&stream.Trial{
		User: f.parts[1], Serial: f.parts[3], Source: f.source, Streams: streams,
		Rate: kuHarRate, Timing: stream.Delivered, Labels: stream.Labelled(f.parts[0]),
	})
}
