package readers

import (
	"fmt"
	"math"
	"strconv"

	"daghar/internal/files/source"
)

const uciRate = 50

func uci() reader {
	return reader{
		name:    "uci",
		rate:    uciRate,
		layout:  "RawData/acc_exp01_user01.txt",
		pattern: pathPattern(`(acc|gyro)_exp(\d+)_user(\d+)\.txt`),
		list:    listUCI,
	}
}

// An interval is a row of labels.txt.
type interval struct {
	user, activity string
	first, last    int // rows from 1; both belong
	file           *source.File
	line           int
}

var (
	unlabelledFiles = Note{Unit: "file", Reason: "that labels.txt does not mention", Remedy: "get labels.txt again"}
	idleLabels      = Note{Unit: "label", Reason: "of experiments that have no files", Remedy: "get the dataset again"}
)

func listUCI(l *listing) (batches []batch, err error) {
	if !l.holds(l.reader.pattern) && l.holds(pathPattern(`Inertial Signals/[^/]+`)) {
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
					in.file, in.line, experiment, in.user, p.accel.Name())
			}
		}
		if used[experiment] = true; len(intervals) == 0 {
			l.leaveOut(unlabelledFiles, 2, p.accel.File, 0)
			continue
		}
		batches = append(batches, func(s *session) error { return readUCI(s, p, intervals) })
	}
	for _, experiment := range all {
		if in := experiments[experiment]; !used[experiment] {
			l.leaveOut(idleLabels, len(in), in[0].file, in[0].line)
		}
	}
	return batches, nil
}

// readUCILabels gives the intervals of each experiment, and the experiments as they first appear.
func readUCILabels(l *listing) (intervals map[string][]interval, experiments []string, err error) {
	found, _, err := l.find(pathPattern(`labels\.txt`))
	if err != nil {
		return nil, nil, err
	}
	if len(found) == 0 {
		return nil, nil, fmt.Errorf("%s: RawData/labels.txt is missing; get the dataset again", l.root)
	}
	sh, err := l.readAll(found[0].File, 5)
	if err != nil {
		return nil, nil, err
	}
	intervals = map[string][]interval{}
	for row := range sh.rows() {
		var n [5]int
		for i, column := range sh.columns {
			if v := column[row]; v >= 1 && v < math.MaxInt32 && v == math.Trunc(v) {
				n[i] = int(v)
			}
			if n[i] == 0 || i == 4 && n[4] < n[3] {
				return nil, nil, fmt.Errorf("%s:%d: found %v in column %d; give the experiment, user, activity, first row "+
					"and last row as whole numbers from 1, the last not before the first", sh.file, sh.line(row), column[row], i+1)
			}
		}
		experiment := strconv.Itoa(n[0])
		if intervals[experiment] == nil {
			experiments = append(experiments, experiment)
		}
		intervals[experiment] = append(intervals[experiment],
			interval{strconv.Itoa(n[1]), strconv.Itoa(n[2]), n[3], n[4], sh.file, sh.line(row)})
	}
	return intervals, experiments, nil
}

func readUCI(s *session, p pair, intervals []interval) error {
	accel, gyro, err := s.readPair(p, func(f *source.File) (sheet, error) { return s.readAll(f, 3) })
	if err != nil || accel.rows() == 0 || gyro.rows() == 0 {
		return err
	}
	if accel.rows() != gyro.rows() {
		return fmt.Errorf("%s: has %d rows and %s has %d, though their rows pair by number; get the shorter again",
			p.accel, accel.rows(), p.gyro.Name(), gyro.rows())
	}
	r := &Recording{
		User: p.accel.parts[2], Serial: p.accel.parts[1], Source: p.accel.source, Rate: uciRate,
		Channels: inertial(G, true, accel.columns, gyro.columns),
	}
	for _, in := range intervals {
		if in.last > r.Len() {
			return fmt.Errorf("%s:%d: labels row %d, but %s has only %d; get the dataset again",
				in.file, in.line, in.last, p.accel.Name(), r.Len())
		}
		r.Spans = append(r.Spans, Span{in.activity, float64(in.first-1) / uciRate, float64(in.last) / uciRate})
	}
	s.traceRows(r, []sheet{accel, gyro})
	if s.Published {
		return s.emitPublishedIntervals(r, intervals, accel, gyro)
	}
	return s.emitUnbroken(r, []sheet{accel, gyro})
}
