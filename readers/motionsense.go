package readers

import (
	"slices"
	"strconv"
	"strings"
)

const motionSenseRate = 50

// motionSenseActivities are the folders' prefixes, in the order of their activity codes.
var motionSenseActivities = []string{"dws", "ups", "sit", "std", "wlk", "jog"}

func motionSense() reader {
	return reader{
		name:    "motionsense",
		rate:    motionSenseRate,
		layout:  "A_DeviceMotion_data/dws_1/sub_1.csv",
		pattern: pathPattern(`(` + strings.Join(motionSenseActivities, "|") + `)_(\d+)/sub_(\d+)\.csv`),
		enter:   func(zip string) bool { return !isOtherMotionSenseData(zip) },
		list:    listMotionSense,
	}
}

// isOtherMotionSenseData knows the two further sets of the MotionSense repository, whose files have the same names.
func isOtherMotionSenseData(path string) bool {
	return strings.Contains(path, "B_Accelerometer_data") || strings.Contains(path, "C_Gyroscope_data")
}

func listMotionSense(l *listing) (batches []batch, err error) {
	l.ignore(isOtherMotionSenseData)
	files, err := l.data(pathPattern(`[a-z]{3}_\d+[^/]*/[^/]+\.csv`))
	for _, f := range files {
		activity := strconv.Itoa(slices.Index(motionSenseActivities, strings.ToLower(f.parts[0])))
		if l.wants(activity) {
			batches = append(batches, func(s *session) error { return readMotionSense(s, f, activity) })
		} else {
			l.leaveOut(unwantedFile, 1, f.File, 0)
		}
	}
	return batches, err
}

func readMotionSense(s *session, f match, activity string) error {
	columns := []string{
		"userAcceleration.x", "userAcceleration.y", "userAcceleration.z",
		"rotationRate.x", "rotationRate.y", "rotationRate.z",
		"attitude.roll", "attitude.pitch", "attitude.yaw",
		"gravity.x", "gravity.y", "gravity.z",
	}
	sh, err := s.readNamed(f.File, columns...)
	if err != nil {
		return err
	}
	r := &Recording{
		User: f.parts[2], Serial: f.parts[1], Source: f.source, Rate: motionSenseRate,
		Channels: inertial(G, false, sh.columns[0:3], sh.columns[3:6]),
	}
	for i := 6; i < len(columns); i++ {
		unit := G
		if strings.HasPrefix(columns[i], "attitude") {
			unit = "rad"
		}
		r.Channels = append(r.Channels, Channel{Name: columns[i], Unit: unit, Values: sh.columns[i]})
	}
	s.traceRows(r.labelled(activity), []sheet{sh})
	if s.Published {
		return s.emitPublishedFile(r, sh)
	}
	return s.emitUnbroken(r, []sheet{sh})
}
