package formats

import (
	"fmt"
	"math"
	"strconv"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

const uciRate = 50

func uci() Format {
	return Format{
		name:    "uci",
		rate:    uciRate,
		example: "RawData/acc_exp01_user01.txt",
		pattern: pathPattern(`(acc|gyro)_exp(\d+)_user(\d+)\.txt`),
		list:    listUCI,
	}
}

// A uciLabel is a row of labels.txt.
type uciLabel struct {
	stream.Interval
	user string
}

// uciPeriod is the time of a row in nanoseconds.
const uciPeriod = 1e9 / uciRate

func listUCI(l *listing) (batches []Batch, err error) {
	if !l.holds(l.format.pattern) && l.holds(pathPattern(`Inertial Signals/[^/]+`)) {
		return nil, fmt.Errorf(`%s: holds the "UCI HAR Dataset", which is already cut into windows; put its raw edition `+
			`there, "Smartphone-Based Recognition of Human Activities and Postural Transitions" (UCI dataset 341)`, l.root)
	}
	files, err := l.data(pathPattern(`(acc|gyro)_exp[^/]*`))
	if err != nil {
		return nil, err
	}
	experiments, all, err := readUCILabels(l)
	if err != nil {
		return nil, err
	}
	used := map[string]bool{}
	for _, p := range l.pairs(files, 0) {
		experiment, user := p.accel.parts[1], p.accel.parts[2]
		intervals := experiments[experiment]
		for _, in := range intervals {
			if in.user != user {
				return nil, fmt.Errorf("%s:%d: gives experiment %s to user %s, but its file is %s; correct one of them",
					in.File, in.Line, experiment, in.user, p.accel.Name())
			}
		}
		if used[experiment] = true; len(intervals) == 0 {
			l.leaveOut(note.UnlabelledFile, 2, p.accel.File)
			continue
		}
		batches = append(batches, batch(func(s *session) error { return readUCI(s, p, intervals) }))
	}
	for _, experiment := range all {
		if in := experiments[experiment]; !used[experiment] {
			l.report.Add(note.Of(note.IdleLabel, len(in)).At(in[0].File, in[0].Line))
		}
	}
	return batches, nil
}

// readUCILabels gives the intervals of each experiment, and the experiments as they first appear.
func readUCILabels(l *listing) (intervals map[string][]uciLabel, experiments []string, err error) {
	found, _, err := l.find(pathPattern(`labels\.txt`))
	if err != nil {
		return nil, nil, err
	}
	if len(found) == 0 {
		return nil, nil, fmt.Errorf("%s: RawData/labels.txt is missing; get the dataset again", l.root)
	}
	columns := inColumns(stream.Sensor{}, nil, append(columnsFrom(1), layout.Numbered(4), layout.Numbered(5))...)
	streams, err := l.readStreams(found[0].File, delimited.Layout{Columns: 5}, columns)
	if err != nil || streams == nil {
		return nil, nil, err
	}
	file, rows := streams[0], streams[0].TakeAll()
	l.report.Ledger(file.File).Use(0, rows.Len())
	intervals = map[string][]uciLabel{}
	for row := range rows.Len() {
		var n [5]int
		for i, column := range rows.Values {
			if v := column[row]; v >= 1 && v < math.MaxInt32 && v == math.Trunc(v) {
				n[i] = int(v)
			}
			if n[i] == 0 || i == 4 && n[4] < n[3] {
				return nil, nil, fmt.Errorf("%s:%d: found %v in column %d; give the experiment, user, activity, first row "+
					"and last row as whole numbers from 1, the last not before the first", file.File, file.Line(row), column[row], i+1)
			}
		}
		experiment := strconv.Itoa(n[0])
		if intervals[experiment] == nil {
			experiments = append(experiments, experiment)
		}
		intervals[experiment] = append(intervals[experiment], uciLabel{stream.Interval{
			Activity: strconv.Itoa(n[2]), Start: int64(n[3]-1) * uciPeriod, End: int64(n[4]) * uciPeriod,
			File: file.File, Line: file.Line(row),
		}, strconv.Itoa(n[1])})
	}
	return intervals, experiments, file.Err()
}

func readUCI(s *session, p pair, labels []uciLabel) error {
	streams, err := s.readPair(p, delimited.Layout{Columns: 3},
		inColumns(stream.Axes(stream.Accel, "g", true), nil, columnsFrom(1)...),
		inColumns(stream.Axes(stream.Gyro, "rad/s", false), nil, columnsFrom(1)...))
	if err != nil || streams == nil {
		return err
	}
	rows := streams[0].Len()
	if rows != streams[1].Len() {
		return fmt.Errorf("%s: has %d rows and %s has %d, though their rows pair by number; get the shorter again",
			p.accel, rows, p.gyro.Name(), streams[1].Len())
	}
	var intervals []stream.Interval
	for _, in := range labels {
		if last := int(in.End / uciPeriod); last > rows {
			return fmt.Errorf("%s:%d: labels row %d, but %s has only %d; get the dataset again",
				in.File, in.Line, last, p.accel.Name(), rows)
		}
		intervals = append(intervals, in.Interval)
	}
	return s.yield(&stream.Trial{
		User: p.accel.parts[2], Serial: p.accel.parts[1], Source: p.accel.source, Streams: streams,
		Rate: uciRate, Timing: stream.Even, Intervals: stream.NewIntervals(intervals, true),
	})
}
