package predict

import (
	"cmp"
	"encoding/csv"
	"io"
	"maps"
	"slices"
	"strconv"
	"time"

	"daghar/internal/names"
)

// Minutes writes CSV with the minutes of each activity for each user and day.
type Minutes struct {
	out     io.Writer
	classes []string
	zone    *time.Location
	seconds map[userDay][]float64 // by class
}

// A userDay's day is a date or, if the files tell none, counts each file's 24 hours from 1.
type userDay struct{ user, day string }

// NewMinutes makes an output that writes to w. Days start at midnight in the zone.
func NewMinutes(w io.Writer, classes []string, zone *time.Location) *Minutes {
	return &Minutes{w, classes, zone, map[userDay][]float64{}}
}

// Add counts each window for the day that holds its middle.
func (m *Minutes) Add(p Piece) error {
	for _, w := range p.Windows {
		middle := (w.Start + w.End) / 2
		key := userDay{p.Recording.User, strconv.Itoa(1 + int(middle/(24*3600)))}
		if !p.Zero.IsZero() {
			key.day = p.Zero.Add(duration(middle)).In(m.zone).Format(time.DateOnly)
		}
		if m.seconds[key] == nil {
			m.seconds[key] = make([]float64, len(m.classes))
		}
		m.seconds[key][w.Class] += w.End - w.Start
	}
	return nil
}

// End writes the table.
func (m *Minutes) End() error {
	rows := [][]string{{"user", "day", "activity", "minutes"}}
	for _, key := range slices.SortedFunc(maps.Keys(m.seconds), func(a, b userDay) int {
		return cmp.Or(names.Compare(a.user, b.user), names.Compare(a.day, b.day))
	}) {
		for class, seconds := range m.seconds[key] {
			rows = append(rows, []string{key.user, key.day, m.classes[class], decimal(seconds / 60)})
		}
	}
	return csv.NewWriter(m.out).WriteAll(rows)
}
