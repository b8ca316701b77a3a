package formats

import (
	"cmp"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

const uscHADRate = 100

func uscHAD() Format {
	return Format{
		name: "usc-had", rate: uscHADRate, example: "Subject1/a1t1.mat",
		pattern: pathPattern(`Subject(\d+)/a(\d+)t(\d+)\.mat`), list: listUSCHAD,
	}
}

// listUSCHAD takes the user, the activity and the trial from the path, because the files' own variables have errors.
func listUSCHAD(l *listing) (batches []Batch, err error) {
	files, err := l.data(pathPattern(`Subject\d+/[^/]+\.mat`))
	for _, f := range files {
		user, activity, trial := f.parts[0], f.parts[1], f.parts[2]
		if !l.Wants(activity) {
			l.leaveOut(note.UnwantedFile, 1, f.File)
			continue
		}
		batches = append(batches, batch(func(s *session) error {
			variables, err := s.readMatlab(f.File, "sensor_readings", &stream.Trial{
				User: user, Serial: trial, Source: f.source, Rate: uscHADRate, Labels: stream.Labelled(activity),
			})
			if cmp.Or(variables["activity_number"].Text, activity) != activity {
				s.leaveOut(note.OtherActivity, 1, f.File)
			}
			return err
		}))
	}
	return batches, err
}
