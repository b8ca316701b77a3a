package readers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/files/source"
	"daghar/internal/names"
)

const realWorldRate = 50

func realWorld() reader {
	inPerson, wanted := pathPattern(`proband\d+(\.zip)?/(data|images|videos)/.*`), pathPattern(`(acc|gyr)_\w+_csv\.zip`)
	return reader{
		name:      "realworld",
		rate:      realWorldRate,
		layout:    "proband1/data/acc_walking_csv.zip",
		pattern:   pathPattern(`proband(\d+)/(?:.*/)?(acc|Gyroscope)_([a-z]+)(?:_(\d+))?_([a-z]+)\.csv`),
		positions: []string{"chest", "forearm", "head", "shin", "thigh", "upperarm", "waist"},
		// Most of the download is other sensors, which are not worth inflating.
		enter: func(zip string) bool { return wanted.MatchString(zip) || !inPerson.MatchString(zip) },
		list:  listRealWorld,
	}
}

// The captures of the pattern.
const (
	realWorldUser = iota
	realWorldSensor
	realWorldActivity
	realWorldPart
	realWorldPosition
)

var unequalPair = Note{
	Unit: "file", Reason: "whose two sensors differ by 200 rows or more", Remedy: "their rows cannot be paired",
}

func listRealWorld(l *listing) (batches []batch, err error) {
	files, err := l.data(pathPattern(`(acc|Gyroscope)_[^/]*` + l.Position + `[^/]*\.csv`))
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(files, func(a, b match) int {
		return cmp.Or(names.Compare(a.parts[realWorldUser], b.parts[realWorldUser]), strings.Compare(a.Name(), b.Name()))
	})
	positions := []string{l.Position}
	if l.Published {
		positions = publishedPositions(l.Position)
	}
	for _, position := range positions {
		here := slices.DeleteFunc(slices.Clone(files), func(f match) bool {
			return !strings.EqualFold(f.parts[realWorldPosition], position)
		})
		if len(here) == 0 && position == l.Position {
			return nil, fmt.Errorf("%s: no file is of the position %s; get the dataset again", l.root, position)
		}
		for _, p := range l.pairs(here, realWorldSensor) {
			if activity := strings.ToLower(p.accel.parts[realWorldActivity]); l.wants(activity) {
				batches = append(batches, func(s *session) error { return readRealWorld(s, p, position, activity) })
			} else {
				l.leaveOut(unwantedFile, 2, p.accel.File, 0)
			}
		}
	}
	return batches, nil
}

// readRealWorld ignores the stamps. They are delivery times: a stall is followed by a burst, and no sample is lost.
func readRealWorld(s *session, p pair, position, activity string) error {
	accel, gyro, err := s.readPair(p, func(f *source.File) (sheet, error) {
		return s.readNamed(f, "attr_x", "attr_y", "attr_z")
	})
	n := min(accel.rows(), gyro.rows())
	if err != nil || n == 0 {
		return err
	}
	user := p.accel.parts[realWorldUser]
	r := &Recording{
		User: user, Serial: cmp.Or(p.accel.parts[realWorldPart], "1"), Position: position,
		Source: "proband" + user + "/" + p.accel.Name(), Rate: realWorldRate,
		Channels: inertial(MetersPerSecondSquared, true, accel.columns, gyro.columns),
	}
	if position == s.Position {
		s.traceRows(r.labelled(activity), []sheet{accel, gyro})
	}
	excess := max(accel.rows(), gyro.rows()) - n
	if excess >= 200 {
		s.leaveOut(unequalPair, 2, accel.file, 0)
		return nil
	}
	s.leaveOut(oneSensorRan, excess, accel.file, 0)
	r = r.part(0, n).labelled(activity)
	if s.Published {
		return s.emitPublishedPosition(r, accel, gyro)
	}
	return s.emitUnbroken(r, []sheet{accel, gyro})
}
