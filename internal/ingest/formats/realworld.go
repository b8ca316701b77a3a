package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
)

const realWorldRate = 50

func realWorld() Format {
	inPerson, wanted := pathPattern(`proband\d+(\.zip)?/(data|images|videos)/.*`), pathPattern(`(acc|gyr)_\w+_csv\.zip`)
	return Format{
		name:      "realworld",
		rate:      realWorldRate,
		example:   "proband1/data/acc_walking_csv.zip",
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

// ErrNoPosition is the fault of a dataset that lacks the position that was asked for.
var ErrNoPosition = errors.New("no file is of the position")

var unequalPair = stream.Note{
	Unit: "file", Reason: "whose two sensors differ by 200 rows or more", Remedy: "their rows cannot be paired",
}

func listRealWorld(l *listing) (batches []Batch, err error) {
	files, err := l.data(pathPattern(`(acc|Gyroscope)_[^/]*` + l.Position + `[^/]*\.csv`))
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(files, func(a, b match) int {
		return cmp.Or(names.Compare(a.parts[realWorldUser], b.parts[realWorldUser]), strings.Compare(a.Name(), b.Name()))
	})
	files = slices.DeleteFunc(files, func(f match) bool { return !strings.EqualFold(f.parts[realWorldPosition], l.Position) })
	if len(files) == 0 {
		return nil, fmt.Errorf("%s: %w %s; get the dataset again", l.root, ErrNoPosition, l.Position)
	}
	for _, p := range l.pairs(files, realWorldSensor) {
		if activity := strings.ToLower(p.accel.parts[realWorldActivity]); l.Wants(activity) {
			batches = append(batches, batch(func(s *session) error { return readRealWorld(s, p, activity) }))
		} else {
			l.leaveOut(unwantedFile, 2, p.accel.File)
		}
	}
	return batches, nil
}

// readRealWorld ignores the stamps. They are delivery times: a stall is followed by a burst, and no sample is lost.
func readRealWorld(s *session, p pair, activity string) error {
	streams, err := s.readPair(p, delimited.Layout{},
		inColumns(stream.Axes(stream.Accel, "m/s2", true), nil, columnsXYZ("attr_")...),
		inColumns(stream.Axes(stream.Gyro, "rad/s", false), nil, columnsXYZ("attr_")...))
	if err != nil || streams == nil {
		return err
	}
	if a, g := streams[0].Len(), streams[1].Len(); max(a, g)-min(a, g) >= 200 {
		s.leaveOut(unequalPair, 2, p.accel.File)
		return nil
	}
	user := p.accel.parts[realWorldUser]
	return s.yield(&stream.Trial{
		User: user, Serial: cmp.Or(p.accel.parts[realWorldPart], "1"), Position: strings.ToLower(p.accel.parts[realWorldPosition]),
		Source: "proband" + user + "/" + p.accel.Name(), Streams: streams,
		Rate: realWorldRate, Timing: stream.Even, Labels: stream.Labelled(activity),
	})
}
