package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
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
			l.leaveOut(note.UnwantedFile, 2, p.accel.File)
		}
	}
	return batches, nil
}

// realWorldStall is more seconds than a phone holds back its samples.
const realWorldStall = 2

// realWorldSurplus is the difference in rows from which two sensors cannot be paired by number, as in the paper's generator.
const realWorldSurplus = 200

// readRealWorld pairs rows by number where both sensors run at the nominal rate for about equally long, and else by their stamps.
// The stamps are delivery times: a stall is followed by a burst, and no sample is lost.
func readRealWorld(s *session, p pair, activity string) error {
	clock := &layout.Clock{Column: layout.Named("attr_time"), Unit: "ms"}
	streams, err := s.readPair(p, delimited.Layout{},
		inColumns(stream.Axes(stream.Accel, "m/s2", true), clock, columnsXYZ("attr_")...),
		inColumns(stream.Axes(stream.Gyro, "rad/s", false), clock, columnsXYZ("attr_")...))
	if err != nil || streams == nil {
		return err
	}
	timing, surplus := stream.Counted, math.Abs(float64(streams[0].Len()-streams[1].Len()))
	a, g := deliveredRate(streams[0]), deliveredRate(streams[1])
	isOff := max(math.Abs(a/realWorldRate-1), math.Abs(g/realWorldRate-1)) > 0.05
	if !s.ByRows && (isOff || surplus >= realWorldSurplus) {
		timing = stream.Stamped
	} else if surplus >= realWorldSurplus {
		s.leaveOut(note.UnequalPair, 2, p.accel.File)
		s.report.LeaveRest(note.UnequalPair)
		return nil
	}
	user := p.accel.parts[realWorldUser]
	return s.yield(&stream.Trial{
		User: user, Serial: cmp.Or(p.accel.parts[realWorldPart], "1"), Position: strings.ToLower(p.accel.parts[realWorldPosition]),
		Source: "proband" + user + "/" + p.accel.Name(), Streams: streams,
		Rate: realWorldRate, Timing: timing, Gap: realWorldStall, Labels: stream.Labelled(activity),
	})
}

// deliveredRate gives the median rate over stretches that are long beside a stall. It gives the nominal rate if the stamps tell
// none.
func deliveredRate(s *stream.Stream) float64 {
	const fewestRows, mostRows = 100, 1000 // of a stretch
	top := s.Peek(1 << 16)
	times, rows := top.Times(top.FirstStamp()), min(top.Len()/2, mostRows)
	var rates []float64
	for i := rows; rows >= fewestRows && i < len(times); i += 10 {
		if span := times[i] - times[i-rows]; span > 0 {
			rates = append(rates, float64(rows)/span)
		}
	}
	// Stamps that stand still, as when a spreadsheet has rounded them, or that keep no pace, tell none.
	if slices.Sort(rates); rates == nil || 20*len(rates) < len(times)-rows || rates[len(rates)*3/4] > 1.25*rates[len(rates)/4] {
		return realWorldRate
	}
	return rates[len(rates)/2]
}
