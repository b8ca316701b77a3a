package readers

import (
	"maps"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/numeric/dsp"
)

const (
	wisdmRate       = 20
	wisdmActivities = "ABCDEFGHIJKLMOPQRS"
)

func wisdm() reader {
	return reader{
		name:    "wisdm",
		rate:    wisdmRate,
		layout:  "raw/phone/accel/data_1600_accel_phone.txt",
		pattern: pathPattern(`data_(\d+)_(accel|gyro)_phone\.txt`),
		list:    listWISDM,
	}
}

var (
	staleStamp   = Note{Unit: "row", Reason: "stamped no later than an earlier row"}
	loneActivity = Note{Unit: "row", Reason: "of an activity that the other sensor lacks"}
)

func listWISDM(l *listing) (batches []batch, err error) {
	files, err := l.data(pathPattern(`data_[^/]*_phone[^/]*\.txt`))
	pairs := l.pairs(files, 1)
	for i, p := range pairs {
		batches = append(batches, func(s *session) error {
			if s.Published {
				return readPublishedWISDM(s, pairs[:i+1])
			}
			return readWISDM(s, p)
		})
	}
	return batches, err
}

func readWISDM(s *session, p pair) error {
	accel, gyro, err := readWISDMPair(s, p)
	if err != nil {
		return err
	}
	for activity := range strings.SplitSeq(wisdmActivities, "") {
		a, g := accel[activity], gyro[activity]
		if !s.wantsBoth(activity, a, g) {
			continue
		}
		origin := a.stamps[0]
		sensors := [][]run{s.runs(s.advancing(a), origin, maxStep), s.runs(s.advancing(g), origin, maxStep)}
		for _, runs := range sensors {
			for i := range runs {
				runs[i].rate = 1 / runs[i].medianStep()
			}
		}
		err := s.align(sensors, wisdmRate, wholeTime(), func(st stretch) error {
			return s.emit(wisdmRecording(p, st.signal[:3], st.signal[3:], st.rows).labelled(activity))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// wantsBoth reports whether an activity is wanted and both sensors have it. If not, it counts the rows as left out.
func (s *session) wantsBoth(activity string, accel, gyro *stream) bool {
	loss := loneActivity
	if !s.wants(activity) {
		loss = unwantedRows
	} else if accel != nil && gyro != nil {
		return true
	}
	for _, st := range []*stream{accel, gyro} {
		if st != nil {
			s.leaveOut(loss, len(st.rows), st.file, st.line(st.rows[0]))
		}
	}
	return false
}

func wisdmRecording(p pair, accel, gyro dsp.Signal, rows []int) *Recording {
	return &Recording{
		User: p.accel.parts[0], Serial: "1", Source: p.accel.source, Rate: wisdmRate,
		Channels: inertial(MetersPerSecondSquared, true, accel, gyro),
		Origin:   Origin{Rate: wisdmRate, First: rows[0], Rows: rows},
	}
}

func readWISDMPair(s *session, p pair) (accel, gyro map[string]*stream, err error) {
	if accel, err = readWISDMSensor(s, p.accel.File); err == nil {
		gyro, err = readWISDMSensor(s, p.gyro.File)
	}
	if err != nil {
		return nil, nil, err
	}
	s.traceWISDM(p.accel.parts[0], accel, gyro)
	for _, streams := range []map[string]*stream{accel, gyro} {
		for _, activity := range slices.Sorted(maps.Keys(streams)) {
			if streams[activity] = s.complete(streams[activity]); len(streams[activity].rows) == 0 {
				delete(streams, activity)
			}
		}
	}
	return accel, gyro, nil
}

// readWISDMSensor gives the rows of each activity.
func readWISDMSensor(s *session, f *source.File) (map[string]*stream, error) {
	const activityColumn, stampColumn = 1, 2
	all, rows := &stream{file: f, values: make(dsp.Signal, 3)}, map[string][]int{}
	err := s.scan(f, delimited.Layout{Columns: 6, Terminator: ';'}, func(t *delimited.Table) (err error) {
		all.line, all.stamps = t.Line, make([]int64, 0, reserve(all.values, t.Estimate(f.Size)))
		for t.Next() {
			for row := 0; row < t.Len(); {
				activity, end := strings.ToUpper(t.Text(row, activityColumn)), t.RunEnd(row, activityColumn)
				if len(activity) != 1 || !strings.Contains(wisdmActivities, activity) {
					return t.Errorf(row, "%.20q is no activity; use a letter from A to S, but not N", activity)
				}
				list := slices.Grow(rows[activity], end-row)
				for ; row < end; row++ {
					list = append(list, t.Before()+row)
				}
				rows[activity] = list
			}
			if all.stamps, err = t.AppendIntegers(all.stamps, stampColumn, 0); err != nil {
				return err
			}
			if err = appendColumns(all.values, t, []int{3, 4, 5}); err != nil {
				return err
			}
		}
		all.incomplete = t.Missing > 0
		return nil
	})
	if err != nil {
		return nil, err
	}
	streams := map[string]*stream{}
	for activity, list := range rows {
		streams[activity] = all.pick(list)
	}
	return streams, nil
}
