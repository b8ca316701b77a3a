package readers

import (
	"math"
	"strings"

	"daghar/internal/ingest/measure"
)

const kuHarRate = 100

func kuHar() reader {
	return reader{
		name:    "kuhar",
		rate:    kuHarRate,
		layout:  "1.Raw_time_domian_data/0.Stand/1001_A_1.csv",
		pattern: pathPattern(`(\d+)\.[^/]+/(\d+)_([a-z])_(\w+)\.csv`),
		list:    listKuHar,
	}
}

func listKuHar(l *listing) (batches []batch, err error) {
	// KU-HAR also comes trimmed and interpolated, under the same names.
	l.ignore(func(path string) bool { return strings.Contains(path, "Trimmed_interpolated") })
	files, err := l.data(pathPattern(`\d\d?\.[a-z-]+/[^/]+\.csv`))
	for _, f := range files {
		if activity := f.parts[0]; l.wants(activity) {
			batches = append(batches, func(s *session) error { return readKuHar(s, f) })
		} else {
			l.leaveOut(unwantedFile, 1, f.File, 0)
		}
	}
	return batches, err
}

func readKuHar(s *session, f match) error {
	sh, err := s.readAll(f.File, 8)
	if err != nil {
		return err
	}
	activity, accelClock, gyroClock := f.parts[0], sh.columns[0], sh.columns[4]
	r := &Recording{
		User: f.parts[1], Serial: f.parts[3], Source: f.source, Rate: kuHarRate,
		Channels: inertial(MetersPerSecondSquared, false, sh.columns[1:4], sh.columns[5:8]),
	}
	s.traceRows(r.labelled(activity), []sheet{sh}, accelClock, gyroClock)
	if s.Published {
		return s.emitPublishedFile(r, sh)
	}
	// The stamps are delivery times, so the samples count as evenly spaced; but some files run at another rate.
	if measured := measure.RateNear(accelClock, kuHarRate); measured > 0 && math.Abs(measured/kuHarRate-1) > 0.05 {
		r.Rate = measured
	}
	return s.emitUnbroken(r.labelled(activity), []sheet{sh}, accelClock, gyroClock)
}
