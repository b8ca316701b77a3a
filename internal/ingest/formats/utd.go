package formats

import (
	"strconv"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

const utdRate = 50

func utd() Format {
	return Format{
		name: "utd-mhad", rate: utdRate, example: "Inertial/a1_s1_t1_inertial.mat", positions: []string{"wrist", "thigh"},
		pattern: pathPattern(`a(\d+)_s(\d+)_t(\d+)_inertial\.mat`), list: listUTD,
	}
}

func listUTD(l *listing) (batches []Batch, err error) {
	const lastOnWrist = 21 // the later actions were recorded on the thigh
	files, err := l.data(pathPattern(`[^/]*inertial[^/]*\.mat`))
	for _, f := range files {
		activity := f.parts[0]
		switch code, _ := strconv.Atoi(activity); { // a number too large for it gives the largest
		case (code <= lastOnWrist) != (l.Position == "wrist"):
			l.leaveOut(note.OtherPosition, 1, f.File)
		case !l.Wants(activity):
			l.leaveOut(note.UnwantedFile, 1, f.File)
		default:
			batches = append(batches, batch(func(s *session) error {
				_, err := s.readMatlab(f.File, "d_iner", &stream.Trial{
					User: f.parts[1], Serial: f.parts[2], Source: f.source, Rate: utdRate, Labels: stream.Labelled(activity),
				})
				return err
			}))
		}
	}
	return batches, err
}
