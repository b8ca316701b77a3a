package formats

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
)

func phyphox() app {
	return app{
		name: "phyphox", example: "Raw Data.csv", inputs: phyphoxInputs,
		divide: func(folder export) []export {
			if folder.first("accelerometer", "raw data", "linear accelerometer", "linear acceleration", "meta/time") == nil {
				return eachAlone(folder)
			}
			return []export{folder}
		},
	}
}

// phyphoxInputs reads an export of tables, or of one workbook.
func phyphoxInputs(s *session, e export) ([]input, error) {
	books := slices.Collect(maps.Values(e.files))
	if len(books) != 1 || !source.IsWorkbook(books[0].Path) {
		return phyphoxTables(s, e)
	}
	sheets, err := books[0].Sheets()
	if err != nil {
		return nil, err
	}
	if len(sheets) < 2 { // a table that was saved as a workbook goes by the name of its file
		if inputs, err := phyphoxTables(s, e); inputs != nil || err != nil {
			return inputs, err
		}
	}
	s.closers = append(s.closers, func() { reportAsOne(s.report, books[0]) })
	e.files = map[string]*source.File{}
	for _, sheet := range sheets {
		stem, _ := source.Stem(strings.ToLower(sheet.Name()))
		e.files[strings.Replace(stem, "metadata ", "meta/", 1)] = sheet
	}
	inputs, err := phyphoxTables(s, e)
	if inputs != nil {
		s.leaveOut(note.OtherSensorSheet, len(sheets)-len(inputs), books[0])
	}
	return inputs, err
}

// reportAsOne puts a workbook in the place of its sheets among the files that were read. They have its hash.
func reportAsOne(report *note.Report, book *source.File) {
	for i, f := range report.Files {
		if path.Dir(f.Path) == book.Path {
			report.Files[i].Path = book.Path
		}
	}
	report.Files = slices.Compact(report.Files)
}

func phyphoxTables(s *session, e export) (inputs []input, err error) {
	restarts, zone, err := s.readRestarts(e.first("meta/time"))
	if err != nil {
		return nil, err
	}
	dating := stream.Dating{Zone: zone}
	if restarts != nil {
		dating.Epoch = restarts[0].Time - restarts[0].Stamp
	}
	// An experiment may name its files as it likes. The short headers say nothing, so they count only under known names.
	type place struct{ stem, prefix string }
	withGravity := []place{{"accelerometer", ""}, {"*", "acceleration "}}
	without := []place{{"linear accelerometer", ""}, {"linear acceleration", ""}, {"*", "linear acceleration "}}
	find := func(kind stream.Kind, gravity bool, places ...place) bool {
		for _, p := range places {
			for _, f := range e.candidates(p.stem) {
				h, fault := s.readHeader(f)
				sensor, ok := phoneSensor(h, kind, p.prefix, &layout.Clock{Column: layout.Named("time"), Unit: "s"})
				if err = cmp.Or(err, fault); ok {
					sensor.Gravity = gravity
					inputs = withSensor(inputs, f, sensor)
					inputs[len(inputs)-1].restarts, inputs[len(inputs)-1].dating = restarts, dating
					return true
				}
			}
		}
		return false
	}
	if find(stream.Accel, true, withGravity...) || find(stream.Accel, false, without...) {
		find(stream.Gyro, false, place{"gyroscope", ""}, place{"gyroscope", "gyroscope "}, place{"*", "gyroscope "})
	}
	return inputs, err
}

// candidates gives the file of a stem or, for a star, all of data but that of gravity, whose header is the
// accelerometer's.
func (e export) candidates(stem string) (files []*source.File) {
	for _, name := range slices.Sorted(maps.Keys(e.files)) {
		if name == stem || stem == "*" && name != "gravity" && !strings.Contains(name, "/") && path.Ext(name) != ".xls" {
			files = append(files, e.files[name])
		}
	}
	return files
}

// readRestarts gives each time at which the experiment was started, and the offsets from UTC at those times. Its clock
// stands still during a pause. The file may be nil.
func (s *session) readRestarts(f *source.File) (restarts []stream.Restart, zone record.Zone, err error) {
	if f == nil {
		return nil, zone, nil
	}
	err = s.scan(f, delimited.Layout{}, func(t *table) error {
		event, ownAt := t.find(layout.Named("event")), t.find(layout.Named("experiment time"))
		systemAt := t.find(layout.Named("system time"))
		if t.fault != nil {
			return t.fault
		}
		textAt := slices.IndexFunc(t.Header, func(name string) bool { return layout.Bare(name) == "system time text" })
		own, ownErr := t.AppendIntegers(nil, ownAt, 9)
		world, worldErr := t.AppendIntegers(nil, systemAt, 9)
		for row := range min(len(own), len(world)) {
			if !strings.EqualFold(t.Text(row, event), "start") {
				continue
			}
			if restarts = append(restarts, stream.Restart{Stamp: own[row], Time: world[row]}); textAt < 0 {
				continue
			}
			if seconds, isStated := delimited.OffsetOf(t.Text(row, textAt)); isStated {
				zone.Offsets = append(zone.Offsets, record.Offset{From: world[row], Seconds: seconds})
			}
		}
		return cmp.Or(ownErr, worldErr)
	})
	return restarts, zone, err
}
