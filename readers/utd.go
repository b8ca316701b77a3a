package readers

import "strconv"

const utdRate = 50

func utd() reader {
	return reader{
		name: "utd-mhad", rate: utdRate, layout: "Inertial/a1_s1_t1_inertial.mat", positions: []string{"wrist", "thigh"},
		pattern: pathPattern(`a(\d+)_s(\d+)_t(\d+)_inertial\.mat`), list: listUTD,
	}
}

var otherPosition = Note{Unit: "file", Reason: "of the other position"}

func listUTD(l *listing) (batches []batch, err error) {
	const lastOnWrist = 21 // the later actions were recorded on the thigh
	files, err := l.data(pathPattern(`[^/]*inertial[^/]*\.mat`))
	for _, f := range files {
		activity := f.parts[0]
		switch code, _ := strconv.Atoi(activity); { // a number too large for it gives the largest
		case (code <= lastOnWrist) != (l.Position == "wrist"):
			l.leaveOut(otherPosition, 1, f.File, 0)
		case !l.wants(activity):
			l.leaveOut(unwantedFile, 1, f.File, 0)
		default:
			batches = append(batches, func(s *session) error {
				r := &Recording{User: f.parts[1], Serial: f.parts[2], Source: f.source, Rate: utdRate}
				_, err := s.readMatlab(f.File, "d_iner", r, activity)
				return err
			})
		}
	}
	return batches, err
}
